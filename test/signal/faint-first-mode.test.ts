import { describe, expect, test } from 'vitest';
import { shapeOf } from '../bench/signal/conditions.js';
import { Random } from '../bench/signal/random.js';
import { samplesIn } from '../bench/signal/recordings.js';
import { fromDb, Scene } from '../bench/signal/scene.js';
import { eventsOf, plucksIn } from '../bench/signal/score.js';
import { BY_PHONE, scoreVisits, THROUGH_FRAME, verdictOn } from '../bench/signal/visits.js';
import { needPublicData } from '../support/needs.js';

const SEED = 2026;
const VISITS = 12;

function eventsThroughBassCut(hz: number, amplitudes: number[], cutOrder: number) {
  const random = new Random(hz, cutOrder);
  const { samples, rateHz } = new Scene(8000, 4, random)
    .pluck(1, shapeOf(random, { hz, q: 40, amplitudes, stiffness: 0.002, glide: 0, click: 0 }))
    .butterworth('high', 100, cutOrder);
  // The filter's own thump is over by then, and is far louder than the ring.
  const ring = samples.subarray(1.1 * rateHz);
  const hiss = fromDb(-40) * ring.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  return eventsOf([Float32Array.from(samples, (sample) => sample + hiss * random.normal())], rateHz);
}

describe('by phone', () => {
  test.for(BY_PHONE)('$name: most visits are read, and none wrongly', { timeout: 120_000 }, (kind) => {
    const { verdicts } = scoreVisits(kind, SEED, VISITS);
    expect(verdicts).toMatchObject({ off: 0, 'far off': 0 });
    expect(verdicts.read / VISITS).toBeGreaterThan(0.8);
  });

  test('the odd modes alone give the first', () => {
    const plucks = plucksIn(eventsThroughBassCut(31, [0, 0, 1, 0, 0.5, 0, 0.2], 4));
    expect(verdictOn(plucks, 31)).toBe('read');
    expect(plucks).toMatchObject([{ modeCount: 3, warnings: [{ code: 'first-mode-inferred' }] }]);
  });

  test('a third and a fifth mode alone are refused, with the remedy', () => {
    expect(eventsThroughBassCut(31, [0, 0, 1, 0, 0.5], 4)).toMatchObject([
      { rejection: { reason: expect.stringContaining('a quarter of the way along'), mayBePluck: true } },
    ]);
  });

  test.for([[[1, 0.5]], [[1, 1]], [[1, 0.5, 0.3]], [[1, 0.6, 0.4, 0.2]]])(
    'a 22 Hz belt with modes of levels %j, through a sixth-order cut, is not read at its second',
    ([amplitudes]) => {
      const events = eventsThroughBassCut(22, amplitudes!, 6);
      expect(events).toHaveLength(1);
      expect(['read', 'refused']).toContain(verdictOn(plucksIn(events), 22));
    },
  );

  test('where the cut leaves nothing but the second mode, the pluck says that one mode vouches for it', () => {
    expect(plucksIn(eventsThroughBassCut(22, [0, 1], 6))).toMatchObject([{ modeCount: 1 }]);
  });
});

test.for(THROUGH_FRAME)('$name: two thirds are read, and none wrongly', { timeout: 120_000 }, (kind) => {
  const { verdicts } = scoreVisits(kind, SEED, VISITS);
  expect(verdicts).toMatchObject({ off: 0, 'far off': 0 });
  expect(verdicts.read / VISITS).toBeGreaterThanOrEqual(2 / 3);
});

test.for([
  ['third-mode-45Hz.wav', 45, ['read', 'refused']],
  ['frame-octave-80Hz.csv', 80, ['read', 'refused']],
  ['frame-refused-80Hz.csv', 80, ['read']],
] as const)('%s is not read at an overtone', async ([name, hz, allowed], context) => {
  const { channels, rateHz } = await samplesIn(needPublicData(context, `faults/sounds/${name}`));
  const events = eventsOf(channels, rateHz);
  expect(events).not.toEqual([]);
  expect(allowed).toContain(verdictOn(plucksIn(events), hz));
});
