import fc from 'fast-check';
import { expect, test } from 'vitest';
import { weighWithClip } from '../../../src/visit/calibration/clip-weighing.js';
import { finishedReading } from '../../../src/visit/listening/heard.js';

/** The first mode of a string of beads with a clip on the middle one, by inverse iteration: no use of the formula. */
function beadedHz(kgPerM: number, spanM: number, tensionN: number, clipKg: number) {
  const gaps = 200;
  const masses = Array.from({ length: gaps + 1 }, (_, at) => (kgPerM * spanM) / gaps + (at === gaps / 2 ? clipKg : 0));
  let shape = masses.map(() => 1);
  let sag = 0;
  for (let round = 0; round < 12; round++) {
    const loads = shape.map((height, at) => height * masses[at]!);
    shape = loads.map((_, at) =>
      loads.reduce(
        (sum, load, on) => sum + (load * Math.min(at, on) * (gaps - Math.max(at, on)) * spanM) / gaps ** 2 / tensionN,
        0,
      ),
    );
    sag = shape[gaps / 2]!;
    shape = shape.map((height) => height / sag);
  }
  return Math.sqrt(1 / sag) / (2 * Math.PI);
}

const weigh = (
  bareHz: number[],
  clippedHz: number[],
  clipKg: number,
  spanM = 0.4,
  expectedKgPerM: number | null = null,
) =>
  weighWithClip({
    bare: bareHz.map((hz) => finishedReading(hz)),
    clipped: clippedHz.map((hz) => finishedReading(hz)),
    clipKg,
    spanM: { value: spanM, uncertainty: 0.005, source: 'typed' },
    expectedKgPerM,
  });

test('mass and tension come back from the two pitches of any belt', () => {
  const within = (min: number, max: number) => fc.double({ min, max, noNaN: true });
  fc.assert(
    fc.property(within(0.005, 1), within(0.1, 2), within(20, 120), within(0.05, 0.8), (kgPerM, spanM, speed, share) => {
      const [tensionN, clipKg] = [kgPerM * speed ** 2, share * kgPerM * spanM];
      const found = weigh(
        [beadedHz(kgPerM, spanM, tensionN, 0)],
        [beadedHz(kgPerM, spanM, tensionN, clipKg)],
        clipKg,
        spanM,
      );
      expect([found.value / kgPerM, found.tensionN / tensionN]).toEqual([expect.closeTo(1, 2), expect.closeTo(1, 2)]);
    }),
    { seed: 1, numRuns: 20 },
  );
});

test("the uncertainty covers the clip's place, and grows with a coarse weight or a light clip", () => {
  const [fine, coarse, light] = [weigh([50], [42], 0.0051), weigh([50], [42], 0.005), weigh([50], [47.5], 0.0051)];
  expect(fine.uncertainty).toBeGreaterThan(0.025);
  expect(coarse.uncertainty).toBeGreaterThan(0.1);
  expect(light.uncertainty).toBeGreaterThan(1.5 * fine.uncertainty);
});

test.each([
  ['too light', [50], [49.5], 0.001, null],
  ['too light', [50], [50], 0.001, null],
  ['about 30 g suits this span (12 g to 48 g)', [50], [49.5], 0.001, 0.3],
  ['a clip lowers it', [42], [50], 0.02, null],
  ['too heavy', [50], [20], 0.5, null],
  ['no belt is', [50], [42], 12, null],
  ['times as heavy as expected', [50], [42], 0.1, 0.3],
  ['too far to calibrate', [50, 53], [42], 0.02, null],
])('it refuses: %s', (reason, bareHz, clippedHz, clipKg, expectedKgPerM) => {
  expect(() => weigh(bareHz, clippedHz, clipKg, 0.4, expectedKgPerM)).toThrow(reason);
});
