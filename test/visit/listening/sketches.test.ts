// Sketches of the kinds that people run, played through the port's decoder and the listening layer on a clock of their own.

import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { crc16 } from '../../../device-protocol/codec.js';
import { noise, seededRandom } from '../../../src/meters/simulator/sounds.js';
import { WireDecoder } from '../../../src/meters/wire/wire-decoder.js';
import { FULL_BAND } from '../../../src/signal/types.js';
import { listen } from '../../../src/visit/listening/listen.js';
import { readContent, transmissionsOf } from '../../meters/collect.js';
import { needPublicData } from '../../support/needs.js';

/** `lines` are [seconds, text]. The port delivers them every 4 ms. */
async function hear(lines, { protocol = 'auto', targetMaxHz = undefined } = {}) {
  async function* meter() {
    const decoder = new WireDecoder({ kind: 'serial', name: 'COM3' }, { protocol, baud: 115200 });
    let next = 0;
    for (let nowS = 0; nowS < lines.at(-1)[0] + 8; nowS += 0.004) {
      let text = '';
      for (; lines[next]?.[0] + 1 <= nowS; next++) text += `${lines[next][1]}\r\n`;
      yield* decoder.push(Buffer.from(text), nowS);
    }
  }
  const options = {
    band: { ...FULL_BAND, targetMaxHz },
    channel: null,
    calibrations: { clockCalibration: () => null },
  };
  const events = [];
  for await (const event of listen(meter(), options)) events.push(event);
  const of = (kind) => events.filter((event) => event.kind === kind);
  return {
    plucks: of('pluck').map(({ pluck }) => pluck),
    plucksHz: of('pluck').map(({ pluck }) => pluck.frequencyHz),
    rejections: of('rejected').map(({ rejection }) => rejection.code),
    problems: of('input').flatMap(({ problem }) => problem?.code ?? []),
    lastProblem: of('input').at(-1)?.problem,
  };
}

function belt(hz, { plucksAtS = [2.5, 4.5], gain = 400 } = {}) {
  const random = seededRandom(7);
  const ring = (ageS) =>
    [0.6, 0.2, 0.08].reduce(
      (sum, level, at) =>
        sum + level * Math.exp((-ageS * (at + 1)) / 0.35) * Math.sin(2 * Math.PI * hz * (at + 1) * ageS),
      0,
    );
  return (atS) => {
    const level = plucksAtS.reduce((sum, pluckS) => sum + (atS < pluckS ? 0 : ring(atS - pluckS)), 0);
    return Math.min(1023, Math.max(0, Math.round(512 + gain * level + 2.4 * noise(random))));
  };
}

/** Fills a buffer and prints it. A sketch that `stops` takes no samples while it prints. */
function sampler(countAt, { rate = 2000, block = 1, lineS = 0.0001, stops = false, seconds = 6.5 } = {}) {
  const lines = [];
  for (let atS = 0; atS < seconds; atS += block / rate + (stops ? block * lineS : 0)) {
    for (let n = 0; n < block; n++) lines.push([atS + block / rate + n * lineS, countAt(atS + n / rate)]);
  }
  return lines;
}

/** Prints its pitch while the belt rings, and its idle pitch, if any, between. */
function tuner({
  hz = 85,
  idleHz = undefined,
  line = '{hz:.2f}',
  linesPerS,
  ringS = 0.9,
  plucksAtS = [],
  seconds = 10,
}) {
  const random = seededRandom(2);
  return Array.from({ length: Math.ceil(seconds * linesPerS) }, (_, n) => n / linesPerS).flatMap((atS) => {
    const pitchHz = plucksAtS.some((pluckS) => atS >= pluckS && atS < pluckS + ringS) ? hz : idleHz;
    if (pitchHz === undefined) return [];
    const printed = (_, digits) => (pitchHz && pitchHz + 0.15 * noise(random)).toFixed(digits);
    return [[atS, line.replace(/{hz:\.(\d)f}/, printed)]];
  });
}

const about = (...frequenciesHz) => frequenciesHz.map((hz) => expect.closeTo(hz, 0));

describe('a sketch that prints in bursts', () => {
  const BUFFERS = [
    [87.3, 2350, 100, 0.0001],
    // The pause lasts exactly one cycle.
    [100, 2350, 100, 0.0001],
    [112, 4000, 64, 0.0002],
    [47.3, 1000, 128, 0.00043],
    [140, 4000, 256, 0.0001],
    [63, 2000, 512, 0.0002],
  ];

  test.for(BUFFERS)(
    'and stops sampling gives no reading: %d Hz at %d, %d at a time',
    async ([hz, rate, block, lineS]) => {
      const { plucksHz, problems } = await hear(sampler(belt(hz), { rate, block, lineS, stops: true }));
      expect([plucksHz, problems]).toEqual([[], ['pauses']]);
    },
  );

  test.for(BUFFERS)('and goes on sampling is read: %d Hz at %d, %d at a time', async ([hz, rate, block, lineS]) => {
    const { plucksHz, problems } = await hear(sampler(belt(hz), { rate, block, lineS }));
    expect([plucksHz, problems]).toEqual([about(hz, hz), []]);
  });

  test.for([
    ['clipping', sampler(belt(100, { gain: 2500 }), { block: 100 })],
    [
      'a sensor that is polled faster than it updates',
      sampler(belt(30), { rate: 500 }).flatMap(([atS, count]) => [0, 1, 2, 3].map((n) => [atS + n / 2000, count])),
    ],
  ])('%s is not taken for pauses', async ([, lines]) => {
    expect((await hear(lines)).problems).not.toContain('pauses');
  });
});

test.for([
  [192, 115],
  [402, 115],
])('%d samples a second give no pluck against a target of %d Hz', async ([rate, hz]) => {
  const { plucksHz, lastProblem } = await hear(sampler(belt(hz), { rate }), { targetMaxHz: hz });
  expect([plucksHz, lastProblem.code]).toEqual([[], 'slow-rate']);
});

describe('the input', () => {
  const random = seededRandom(1);
  const sine = (hz, counts) => (atS) =>
    Math.min(1023, Math.max(0, Math.round(512 + counts * Math.sin(2 * Math.PI * hz * atS) + noise(random))));

  test.for([
    ['flat at 0', () => 0, ['no-signal']],
    ['flat in the middle', () => 512, ['no-signal']],
    ['stuck at 1023', () => 1023, ['saturated']],
    ['always overdriven', sine(333, 2000), ['saturated']],
    ['loud hum', sine(50, 200), ['hum']],
    ['loud hum in volts', (atS) => (sine(60, 200)(atS) / 204.8).toFixed(3), ['hum']],
    ['faint hum', sine(60, 6), []],
    ['a belt that rings at the mains frequency', belt(60, { plucksAtS: [0.2, 1.1, 2, 2.9] }), []],
  ])('%s', async ([, countAt, codes]) => {
    expect((await hear(sampler(countAt, { seconds: 3.5 }))).problems).toEqual(codes);
  });

  test('a problem is taken back once it is put right, and the plucks are read', async () => {
    const plucked = belt(87.3, { plucksAtS: [4.5] });
    const { problems, lastProblem, plucksHz } = await hear(sampler((atS) => (atS < 3 ? 0 : plucked(atS))));
    expect([problems[0], lastProblem, plucksHz]).toEqual(['no-signal', null, about(87.3)]);
  });
});

describe('a meter that prints frequencies', () => {
  const plucksAtS = [1, 3, 5];

  test.for([
    ['{hz:.2f} Hz', 1150],
    ['{hz:.2f} Hz', 3],
    ['{hz:.1f}', 8],
    ['{hz:.1f}', 25],
    ['Pitch: {hz:.2f} | Confidence: 0.97', 100],
  ])('one ring is one pluck: %j, %d times a second', async ([line, linesPerS]) => {
    expect((await hear(tuner({ line, linesPerS, plucksAtS }))).plucksHz).toEqual(about(85, 85, 85));
  });

  test('0 Hz between the rings is silence', async () => {
    const lines = tuner({ line: '{hz:.2f} Hz', linesPerS: 10, plucksAtS, idleHz: 0 });
    expect((await hear(lines)).plucksHz).toEqual(about(85, 85, 85));
  });

  test('the same holds for FREQ frames', async () => {
    const lines = tuner({ line: 'FREQ,{hz:.2f}', linesPerS: 20, plucksAtS });
    expect((await hear(lines.map(([atS, body]) => [atS, `$${body}*${crc16(body)}`]))).plucksHz).toEqual(
      about(85, 85, 85),
    );
  });

  test.for([
    [60, 0.25],
    [50, 1],
    [47, 0.74],
    [100, 5],
    [73, 200],
  ])('a pitch of %d Hz that never stops, %d times a second, is no pluck', async ([idleHz, linesPerS]) => {
    const { plucksHz, problems } = await hear(tuner({ line: '{hz:.2f} Hz', idleHz, linesPerS, seconds: 20 }));
    expect([plucksHz, problems]).toEqual([[], ['endless-pitch']]);
  });

  test.for([
    ['on a steady beat', [1, 2.5, 4], 87.3],
    ['at a mains frequency', [1, 3, 7, 9, 11, 13], 60],
    ['for a long time', Array.from({ length: 20 }, (_, n) => 2 * n + (n % 3) / 2), 87.3],
  ])("a hand-held meter's plucks all count, %s", async ([, times, hz]) => {
    expect((await hear(times.map((atS) => [atS, `${hz} Hz`]))).plucksHz).toEqual(times.map(() => hz));
  });

  test("in a capture, a tuner's run of lines is one pluck", async () => {
    expect((await readContent('85.00 Hz\n'.repeat(800))).readings).toEqual([85]);
  });
});

test("a board's unchecked clock adds 0.5 % to the uncertainty, with no warning", async () => {
  const { plucks } = await hear(transmissionsOf([100]).map(({ atS, text }) => [atS, text]));
  expect(plucks).toMatchObject([{ uncertaintyHz: expect.closeTo(0.5, 1), warnings: [] }]);
});

test.for([
  ['blocks', [], ['pauses']],
  ['one-pluck', [85], []],
  ['idle-hum', [], ['endless-pitch']],
  ['labelled-pitch', [85, 85, 85], []],
])('the reported sketch %s', async ([name, frequenciesHz, codes], context) => {
  const sketch = JSON.parse(readFileSync(needPublicData(context, `faults/sketches/${name}.json`), 'utf8'));
  const lines = sketch.kind === 'blocks' ? sampler(belt(sketch.hz, sketch), { ...sketch, stops: true }) : tuner(sketch);
  const { plucksHz, problems } = await hear(lines);
  expect([plucksHz, problems]).toEqual([about(...frequenciesHz), codes]);
});
