import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { crc16, encodeFrame, packSamples } from '../../../device-protocol/codec.js';
import { InputError, NoReadingError } from '../../../src/errors.js';
import { seededRandom } from '../../../src/meters/simulator/sounds.js';
import { WireDecoder } from '../../../src/meters/wire/wire-decoder.js';
import { summarise, textOf, transmissionsOf } from '../collect.js';

/** Decodes timed text, with the ticks that a port gives, on a clock of its own. */
function receive(transmissions, { untilS = transmissions.at(-1).atS + 4, ...options } = {}) {
  const decoder = new WireDecoder({ kind: 'serial', name: 'COM3' }, { protocol: 'auto', baud: 115200, ...options });
  const ticks = Array.from({ length: Math.ceil(untilS * 10) }, (_, tick) => ({ atS: (tick + 0.5) / 10, text: '' }));
  const all = [...transmissions, ...ticks].sort((a, b) => a.atS - b.atS);
  return summarise(all.flatMap(({ atS, text }) => decoder.push(Buffer.from(text, 'latin1'), atS)));
}

const at = (atS, ...texts) => texts.map((text) => ({ atS, text }));
const framed = (body) => `$${body}*${crc16(body)}\n`;
const HELLO = framed('HELLO,1,4000,10,1,mic,uno,0001');
const data = (index, ...samples) => encodeFrame({ type: 'data', index, digits: packSamples(samples, 10) });

describe('native', () => {
  test('names the meter and centres its samples', () => {
    const { info, streams, channels, health } = receive(at(1, HELLO, data(128, 512, 513, 0, 1023)));
    expect(info).toEqual({
      kind: 'serial',
      name: 'COM3',
      protocol: 'native',
      sensor: 'mic',
      model: 'uno',
      serial: '0001',
    });
    expect(streams).toEqual([{ kind: 'stream', sampleRateHz: 4000, channelCount: 1, fullScale: 512 }]);
    expect(channels).toEqual([[0, 1, -512, 511]]);
    expect(health).toEqual({ state: 'live', lossRatio: 0, problem: null });
  });

  test('keeps what came before the first HELLO', () => {
    expect(receive(at(1, data(8, 513), data(9, 514), HELLO, data(10, 515))).channels).toEqual([[1, 2, 3]]);
  });

  test('a damaged frame is a gap, and shows in the health', () => {
    const result = receive(at(1, HELLO, data(0, 1, 2), data(2, 3, 4).replace('AD', 'AE'), data(4, 5, 6, 7, 8)));
    expect(result.gaps).toEqual([{ at: 2, lost: 2 }]);
    expect(result.health.lossRatio).toBe(0.25);
  });

  test('INDEX wraps without a gap, and going back is a restart', () => {
    const wrapped = receive(at(1, HELLO, data(2 ** 32 - 1, 1, 2), data(1, 3)));
    expect([wrapped.streams.length, wrapped.gaps]).toEqual([1, []]);
    expect(receive(at(1, HELLO, data(640, 1), HELLO, data(0, 2))).streams).toHaveLength(2);
  });

  test('a HELLO with another rate begins a new run', () => {
    const { streams } = receive(at(1, HELLO, data(0, 1), framed('HELLO,1,8000,10,1,mic,uno,0001'), data(1, 1)));
    expect(streams.map(({ sampleRateHz }) => sampleRateHz)).toEqual([4000, 8000]);
  });

  test('passes on readings, and each fault once', () => {
    const result = receive(at(1, ...['FREQ,87.3', 'FAULT,low', 'FAULT,low', 'NEW,1', 'FREQ,0'].map(framed)));
    expect([result.readings, result.warnings]).toEqual([[87.3], ['meter-fault', 'reading-ignored']]);
  });

  test('says when HELLO never comes', () => {
    expect(receive(at(3, data(0, 1))).health.problem).toMatch(/No HELLO/);
  });

  test.for([
    ['HELLO,2,4000,10,1,mic,uno,1', /version 2.*Update/],
    ['HELLO,1,4000,32,1,mic,uno,1', /bits/],
    ['HELLO,1,9999999,10,1,mic,uno,1', /outside the limits/],
  ])('refuses %s', ([body, message]) => {
    expect(() => receive(at(1, framed(body), data(0, 1)))).toThrow(message);
  });

  test('whatever is lost, added or changed, every sample given out is the right one in the right place', () => {
    const frames = Array.from({ length: 40 }, (_, frame) =>
      data(4 * frame, ...[0, 1, 2, 3].map((n) => 512 + 4 * frame + n)),
    );
    const damage = fc.array(fc.tuple(fc.nat(), fc.nat(30), fc.string({ unit: 'binary-ascii' })), { maxLength: 8 });
    const property = fc.property(damage, fc.integer({ min: 1, max: 200 }), (edits, chunkLength) => {
      let text = frames.slice(1).join('');
      for (const [place, cut, added] of edits) {
        text = text.slice(0, place % text.length) + added + text.slice((place % text.length) + cut);
      }
      const chunks = (HELLO + frames[0] + text).match(new RegExp(`.{1,${chunkLength}}`, 'gs'));
      const { channels, gaps } = receive(at(1, ...chunks));
      const isLost = (index) => gaps.some((gap) => index >= gap.at && index < gap.at + gap.lost);
      const places = Array.from({ length: 160 }, (_, index) => index).filter((index) => !isLost(index));
      expect(channels[0]).toEqual(places.slice(0, channels[0].length));
    });
    fc.assert(property, { seed: 21, numRuns: 200 });
  });
});

describe('samples', () => {
  /** A sketch that prints `lineOf(n)` at `rateHz`, through an adapter that delivers every 16 ms. */
  function sketch(rateHz, { forS = 4, fromS = 0.2, lineOf = (n) => `${500 + ((n * 7) % 23)}\r\n` } = {}) {
    const countAt = (chunk) => Math.floor(chunk * 0.016 * rateHz);
    return Array.from({ length: forS / 0.016 }, (_, chunk) => ({
      atS: fromS + (chunk + 1) * 0.016,
      text: Array.from({ length: countAt(chunk + 1) - countAt(chunk) }, (_, n) => lineOf(countAt(chunk) + n)).join(''),
    }));
  }

  test.for([700, 1000, 1923.4, 8000])('measures %d Hz, and loses only the first line', (rateHz) => {
    const { info, rates, channels, gaps } = receive(sketch(rateHz));
    expect(info.protocol).toBe('samples');
    expect(Math.abs(rates.at(-1).sampleRateHz / rateHz - 1)).toBeLessThan(rates.at(-1).uncertainty);
    expect(rates.at(-1).uncertainty).toBeLessThan(0.002);
    expect([channels[0].length, gaps]).toEqual([Math.floor(4 * rateHz) - 1, []]);
  });

  test('stalls and a backlog at the start do not move the rate', () => {
    const random = seededRandom(3);
    const stalls = [
      [0, 0.9],
      [1.7, 2.1],
      [3, 3.2],
    ];
    const late = sketch(2000, { forS: 6 }).map(({ atS, text }) => {
      const stall = stalls.find(([fromS, toS]) => atS > fromS && atS < toS);
      return { text, atS: stall ? stall[1] - 1e-4 + atS * 1e-5 : atS + 0.004 * random() };
    });
    const { rates } = receive(late);
    expect(rates.length).toBeGreaterThan(5);
    for (const { sampleRateHz, uncertainty } of rates) {
      expect(Math.abs(sampleRateHz / 2000 - 1)).toBeLessThan(Math.min(uncertainty, 0.002));
    }
  });

  test('gives nothing out until --rate has been checked, and names both rates when it fails', () => {
    expect(receive(sketch(2920, { forS: 1.2 }), { rateHz: 4000 }).channels).toEqual([]);
    expect(() => receive(sketch(2920), { rateHz: 4000 })).toThrow(/at 29[12]\d Hz where --rate says 4000 Hz/);
    expect(() => receive(sketch(975), { rateHz: 1000 })).toThrow(NoReadingError);
  });

  test('a --rate that is right is used, and one that is nearly right is corrected', () => {
    expect(receive(sketch(1000), { rateHz: 1000 })).toMatchObject({ sampleRateHz: 1000, warnings: [] });
    const { sampleRateHz, warnings } = receive(sketch(985), { rateHz: 1000 });
    expect([Math.round(sampleRateHz), warnings]).toEqual([985, ['rate-differs']]);
  });

  test('a stretch of lost lines shows as doubt about the rate', () => {
    const lossy = sketch(2000, { forS: 6 }).filter(({ atS }) => atS < 4 || atS > 4.1);
    expect(receive(lossy).rates.at(-1).uncertainty).toBeGreaterThan(0.01);
  });

  test('a burst has no rate, so it gives no samples', () => {
    const { channels, health } = receive(at(1, textOf(sketch(1000))), { rateHz: 1000, untilS: 4 });
    expect([channels, health.state]).toEqual([[], 'waiting']);
  });

  test('bursts with long pauses are named', () => {
    const bursts = [1, 2.5, 4, 5.5, 7].flatMap((fromS) => sketch(2000, { fromS, forS: 0.4 }));
    expect(receive(bursts)).toMatchObject({ channels: [], health: { code: 'pauses' } });
  });

  test('text between lines is passed over, and a damaged line is a gap', () => {
    const odd = { 900: 'AT\r7\r\n', 1500: '\xff\xfe\x00tail 8\r\n7\r\n', 2000: '5\xff2\r\n', 3000: '5AT\r12\r\n' };
    const { channels, gaps } = receive(sketch(1000, { lineOf: (n) => odd[n] ?? '7\r\n' }));
    expect(new Set(channels[0])).toEqual(new Set([7]));
    expect(gaps).toEqual([1999, 2999].map((index) => ({ at: index, lost: 1 })));
  });

  test.for([',', ', ', '\t', ' '])('channels apart by %j, without the millis() column', (separator) => {
    const lineOf = (n) => `${[n, n % 3, -0.5 * (n % 2)].join(separator)}\n`;
    const { channels } = receive(sketch(1000, { lineOf }));
    expect(channels.map((channel) => channel.slice(0, 3))).toEqual([
      [1, 2, 0],
      [-0.5, 0, -0.5],
    ]);
  });

  test.for([
    ['commas', (n) => `Min:0,Max:1023,Sensor:${n % 5}\r\n`, 3],
    ['spaces and units', (n) => `X: 0.1 g \tAxis 2: ${n % 5} m/s^2\n`, 2],
    ['a tuple', (n) => `(${n % 5},)\r\n`, 1],
    ['a clock', (n) => `t=${n} A0=${n % 5}\n`, 1],
    ['a bare clock', (n) => `${n},mic:${n % 5}\n`, 1],
    ['a line for each axis', (n) => `x:1\ny:2\nz:${n % 5}\n`, 3],
    ['a magnitude', (n) => `x:${n % 5},total:${n % 3}\n`, 1],
    ['a label that readings have too', (n) => `f:${n % 5}\n`, 1],
    ['messages between', (n) => `${n % 90 ? '' : 'Battery: 3.7\nstill here\n'}Sensor:${n % 5}\n`, 1],
  ])('labelled for the plotter, with %s', ([, lineOf, channelCount]) => {
    const { sampleRateHz, channels, gaps } = receive(sketch(1000, { lineOf }));
    expect([Math.round(sampleRateHz / 10), channels.length, gaps]).toEqual([100, channelCount, []]);
    const signal = channels.at(-1);
    expect(signal.length).toBeGreaterThan(3900);
    expect(signal).toEqual(signal.map((_, n) => (signal[0] + n) % 5));
  });

  test.for(['Min:0,Sen\n', 'sor:7\n', 'Min:0,Sensor:\xff7\n', 'Min:0\n'])(
    'a labelled line cut to %j is one lost sample',
    (cut) => {
      const { gaps } = receive(sketch(1000, { lineOf: (n) => (n === 2000 ? cut : 'Min:0,Sensor:7\n') }));
      expect(gaps.map(({ lost }) => lost)).toEqual([1]);
    },
  );

  test('a labelled line among bare samples is a message', () => {
    const { channels, gaps } = receive(sketch(1000, { lineOf: (n) => `${n % 20 ? '' : 'Temp: 23.5\n'}7\n` }));
    expect([new Set(channels.flat()), gaps]).toEqual([new Set([7]), []]);
  });

  test('what was left from before a reset is not joined to what follows', () => {
    const { channels } = receive([...at(0.01, '999\n'.repeat(50)), ...sketch(1000, { fromS: 2 })]);
    expect(channels[0]).not.toContain(999);
  });

  test('a sketch that is too slow is never taken for a hand-held meter', () => {
    const everyHalfSecond = sketch(2, { forS: 8, lineOf: () => '512\r\n' });
    const { readings, health } = receive(everyHalfSecond, { untilS: 9 });
    expect([readings, health.problem]).toEqual([[], expect.stringMatching(/too slowly/)]);
    expect(() => receive(sketch(20, { lineOf: () => '9.81\r\n' }))).toThrow(/too slowly/);
  });

  test('--protocol that the stream contradicts is refused', () => {
    expect(() => receive(sketch(1000), { protocol: 'readings' })).toThrow(/--protocol samples/);
    expect(() => receive(sketch(1000), { protocol: 'native' })).toThrow(/uses the samples protocol/);
    expect(() => receive(transmissionsOf([50]), { protocol: 'samples' })).toThrow(/uses the native protocol/);
  });
});

describe('readings', () => {
  test.for([
    ['87.3\r', 87.3],
    ['87,3\r\n', 87.3],
    ['87.3 Hz\n', 87.3],
    ['  087.30Hz\r', 87.3],
    ['F= 112 HZ\r\n', 112],
    ['0112\r', 112],
    ['112\r\n', 112],
    ['Pitch: 85.02 | Confidence: 0.97\r\n', 85.02],
    ['115.2 Hz 140 N\r\n', 115.2],
    ['140 N, 115.2 Hz\r\n', 115.2],
    ['Freq: 87.3 Hz  Tension: 45.1 N\r\n', 87.3],
    ['Peak frequency (Hz): 45.23\r\n', 45.23],
    ['amp=312,freq=87.3\r\n', 87.3],
    ['Frequency: 87.3 Hz - too loose\r\n', 87.3],
    ['Peak: 45.23 Hz\r\n', 45.23],
  ])('%j', ([text, frequencyHz]) => {
    const { info, readings } = receive([...at(0.5, 'Meter V2.1\r'), ...at(1, text)], { untilS: 5 });
    expect([info.protocol, readings]).toEqual(['readings', [frequencyHz]]);
  });

  test.for([
    'Sampling frequency: 4000 Hz',
    'Sample rate: 4000 Hz',
    'Target: 110 Hz',
    '4000 Hz sampling',
    '85.1 Hz 170.3 Hz',
    'Freq: 2.5 kHz',
    'Pitch: 2 mm',
    'Roll: 3.1, Pitch: 12.5',
    'Level: 45.23',
  ])('%j is quoted, and not read', (text) => {
    for (const protocol of ['auto', 'readings']) {
      const { readings, health } = receive(at(1, `${text}\r\n`), { protocol });
      expect([readings, health.problem]).toEqual([[], expect.stringContaining(`"${text}"`)]);
    }
  });

  test('a label that could name a level is read only on request', () => {
    expect(receive(at(1, 'Peak: 45.23\n')).health.problem).toContain('"Peak: 45.23"');
    expect(receive(at(1, 'Peak: 45.23\n'), { protocol: 'readings' }).readings).toEqual([45.23]);
  });

  test.for(['446 N\r', '100.4lbf\r\n', '45,5 kgf\n'])('%j is a force', (text) => {
    expect(() => receive(at(1, text))).toThrow(/force.*Set the meter to show Hz/);
  });

  test.for(['auto', 'readings'])('the end of a line that was cut is dropped (%s)', (protocol) => {
    expect(receive([...at(0.004, '7.3\r'), ...at(2, '87.1\r')], { protocol }).readings).toEqual([87.1]);
    expect(receive(at(1, '7.3\r87.1\r'), { protocol }).readings).toEqual([87.1]);
    expect(receive(at(1, '99.8\r100.1\r10'), { protocol }).readings).toEqual([99.8, 100.1]);
  });

  test('a long list of settings is not taken for labelled samples', () => {
    const settings = Array.from('abcdefghijklmnop', (letter) => `Setting ${letter}: 4\r\n`);
    expect(receive([...at(0.5, ...settings), ...at(1, '87.3 Hz\r\n')]).readings).toEqual([87.3]);
  });

  test('a number in a banner is no reading when frames follow', () => {
    const { info, readings } = receive([...at(0.5, 'boot\r\n1.2\r\n'), ...at(0.8, HELLO)]);
    expect([info.protocol, readings]).toEqual(['native', []]);
  });
});

describe('what makes no sense', () => {
  test('a few odd bytes suggest the baud rate', () => {
    expect(receive(at(3, '\x00\x80\xf8')).health.problem).toMatch(/--baud 9600/);
  });

  test('a banner alone is not blamed on the baud rate first', () => {
    expect(receive(at(3, 'Meter V2.1\r')).health.problem).toMatch(/text but no samples or readings/);
  });

  test.for(['auto', 'readings'])('digits that noise happens to spell are no reading (%s)', (protocol) => {
    expect(receive(at(1, '\xf8\x80\r78\r\xe0'), { protocol, untilS: 6 }).readings).toEqual([]);
  });

  test('an overlong line is no number, and the next line is read', () => {
    const { readings } = receive(at(1, `${' '.repeat(510)}87.3\r`, '0'.repeat(100_000), '50.5\r', '87.1\r'));
    expect(readings).toEqual([87.1]);
  });

  test('ten seconds of it end the wait', () => {
    const noise = Array.from({ length: 12 }, (_, second) => ({ atS: second, text: '\xf0'.repeat(900) }));
    expect(() => receive(noise, { baud: 9600 })).toThrow(/at 9600 baud.*--baud 115200/);
  });

  test('no bytes make the decoder crash', () => {
    const piece = fc.oneof(
      fc.string({ unit: 'binary-ascii' }),
      fc.constantFrom(HELLO, data(0, 1), '5\n'.repeat(30), '1,2\r', 'a:1,b:2\n'.repeat(30), '8 Hz\r'),
      fc.string().map((fields) => framed(`HELLO,1,${fields}`)),
      fc.string().map((fields) => framed(`DATA,${fields}`)),
    );
    const property = fc.property(fc.array(piece, { minLength: 1, size: 'medium' }), (pieces) => {
      try {
        const { channels } = receive(pieces.map((text, index) => ({ atS: index / 20, text })));
        expect(channels.flat().every(Number.isFinite)).toBe(true);
      } catch (error) {
        expect([InputError, NoReadingError]).toContain(error.constructor);
      }
    });
    fc.assert(property, { seed: 22, numRuns: 300 });
  });
});
