import { describe, expect, test } from 'vitest';
import { BACKGROUNDS, scoreBackground } from '../bench/signal/backgrounds.js';
import { shapeOf } from '../bench/signal/conditions.js';
import { Random } from '../bench/signal/random.js';
import { fromDb, Scene } from '../bench/signal/scene.js';
import { eventsOf } from '../bench/signal/score.js';

const RATE_HZ = 8000;
const BAND = { minHz: 15, maxHz: 120 };

const scene = (seconds: number) => new Scene(RATE_HZ, seconds, new Random(1)).whiteNoise(fromDb(-50));
const shape = (hz: number, q: number) => shapeOf(new Random(hz), { hz, q, amplitudes: [1, 0.4, 0.2], glide: 0 });
const samplesOf = (made: Scene) => [Float32Array.from(made.samples)];

describe('a file that starts on its ring gives a reading or a reason', () => {
  test.for([0.01, 0.05, 0.1, 0.2, 0.4, 0.8, 3])('of %f s', (seconds) => {
    for (const hz of [12, 30, 80, 400]) {
      for (const q of [20, 400, 20_000]) {
        const events = eventsOf(samplesOf(scene(seconds).pluck(-0.02, shape(hz, q))), RATE_HZ);
        expect(events, `${hz} Hz with a Q of ${q}`).toHaveLength(1);
      }
    }
  });

  test('that names the remedy', () => {
    expect(eventsOf(samplesOf(scene(0.1).pluck(-0.02, shape(30, 40))), RATE_HZ)).toMatchObject([
      { rejection: { code: 'incomplete-ring', reason: expect.stringContaining('record from before the pluck') } },
    ]);
  });
});

test('silence and hiss give nothing', () => {
  expect(eventsOf([new Float32Array(RATE_HZ / 10)], RATE_HZ)).toEqual([]);
  expect(eventsOf(samplesOf(scene(3)), RATE_HZ)).toEqual([]);
});

describe('a rejection says whether it may be a pluck', () => {
  test.for([
    ['a knock', false, () => scene(3).knock(1, 2, 0.01)],
    ['a tone', false, () => scene(5).tones(1, [1], () => 110)],
    ['a drip', false, () => scene(3).ring(1, 900, 22, 1)],
    ['a belt above the band', true, () => scene(3).pluck(1, shape(200, 50))],
    ['two belts at once', true, () => scene(3).pluck(1, shape(70, 50)).pluck(1, shape(93, 50))],
  ] as const)('%s: %s', ([, mayBePluck, make]) => {
    expect(eventsOf(samplesOf(make()), RATE_HZ, BAND)).toMatchObject([{ rejection: { mayBePluck } }]);
  });

  test.for(['fan', 'wind', 'traffic', 'footsteps'])('a minute of %s is mentioned once at most', (name) => {
    const { readings, mentioned } = scoreBackground(BACKGROUNDS[name]!, 2026, 1);
    expect(readings).toBe(0);
    expect(mentioned).toBeLessThanOrEqual(1);
  });
});
