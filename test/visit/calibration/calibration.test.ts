import fc from 'fast-check';
import { expect, test } from 'vitest';
import type { MeterEvent } from '../../../src/meters/meter.js';
import { noise, seededRandom } from '../../../src/meters/simulator/sounds.js';
import { checkMeter } from '../../../src/visit/calibration/clock-calibration.js';
import { effectiveMass } from '../../../src/visit/calibration/mass-calibration.js';
import { finishedReading } from '../../../src/visit/listening/heard.js';

const RATE_HZ = 4000;
const sine = (hz: number) => (t: number) => Math.sin(2 * Math.PI * hz * t);

async function* meterHearing(sound: (t: number) => number, serial: string | null = 'A1'): AsyncGenerator<MeterEvent> {
  const random = seededRandom(3);
  yield {
    kind: 'identity',
    info: { kind: 'serial', name: 'p', protocol: 'native', sensor: null, model: null, serial },
  };
  yield { kind: 'stream', sampleRateHz: RATE_HZ, channelCount: 1, fullScale: 1 };
  for (let startIndex = 0; startIndex < 3 * RATE_HZ; startIndex += 64) {
    const level = (_: unknown, index: number) => sound((startIndex + index) / RATE_HZ) + 0.02 * noise(random);
    yield { kind: 'samples', block: { startIndex, channels: [Float32Array.from({ length: 64 }, level)] } };
  }
}

test('a clock error is found from a fading fork over mains hum, within the stated uncertainty', async () => {
  const cases = fc.tuple(fc.double({ min: 0.985, max: 1.015, noNaN: true }), fc.constantFrom(128, 440, 1000));
  const property = fc.asyncProperty(cases, async ([factor, toneHz]) => {
    const fork = (t: number) => Math.exp(-t / 2) * sine(toneHz / factor)(t) + sine(50)(t);
    const { value, uncertainty, subject } = await checkMeter(meterHearing(fork), toneHz);
    expect(Math.abs(value / factor - 1)).toBeLessThan(uncertainty);
    expect([subject, uncertainty < 0.0006]).toEqual(['A1', true]);
  });
  await fc.assert(property, { seed: 2, numRuns: 15 });
});

test.each([
  ['noise', () => 0, /No steady tone/],
  ['a rising tone', (t: number) => sine(436 + 2 * t)(t), /No steady tone/],
  ['two tones', (t: number) => sine(440)(t) + sine(446)(t), /No steady tone/],
])('%s calibrates nothing', async (_, sound, reason) => {
  await expect(checkMeter(meterHearing(sound), 440)).rejects.toThrow(reason);
});

test.each([
  ['A1', 450, 'failed'],
  [null, 441, 'passed'],
  [null, 444, 'failed'],
])('the meter %s that hears 440 Hz as %d has %s, and is not corrected', async (serial, heardHz, result) => {
  expect(await checkMeter(meterHearing(sine(heardHz), serial), 440)).toMatchObject({ result, value: 1 });
});

test('a tone that the meter would alias is refused', async () => {
  await expect(checkMeter(meterHearing(sine(440)), 1900)).rejects.toThrow(/cannot hear a tone above/);
});

test('the effective mass makes the plucks read as the known tension, unless they cannot be trusted', () => {
  const span = { value: 0.4, uncertainty: 0.005, source: 'typed' };
  const massFrom = (...hz: number[]) =>
    effectiveMass(
      hz.map((each) => finishedReading(each)),
      480,
      span,
      0.312,
    );
  expect(massFrom(50, 50, 50).value).toBeCloseTo(0.3, 9);
  expect(() => massFrom(50, 53, 50)).toThrow(/apart/);
  expect(() => massFrom(100, 100, 100)).toThrow(/times as heavy as expected/);
});
