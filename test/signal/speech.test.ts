import fc from 'fast-check';
import { describe, expect, type TestContext, test } from 'vitest';
import { BACKGROUNDS, scoreBackground } from '../bench/signal/backgrounds.js';
import { shapeOf } from '../bench/signal/conditions.js';
import { Random } from '../bench/signal/random.js';
import { fromDb, Scene } from '../bench/signal/scene.js';
import { eventsOf, plucksIn } from '../bench/signal/score.js';
import {
  SPEAKERS,
  SPEECH_FOLDER,
  scoreAmongWords,
  scoreSentences,
  scoreUnderWord,
  scoreWords,
} from '../bench/signal/speech.js';
import { verdictOn } from '../bench/signal/visits.js';
import { needInstalled } from '../support/needs.js';

const SEED = 2026;
const RATE_HZ = 8000;

describe.for([
  ['close', false],
  ['in an echoing room', true],
] as const)('real speech, %s', ([, hasEchoes]) => {
  function talkOf(context: TestContext) {
    const speakers = Object.values(SPEAKERS).flat();
    for (const speaker of speakers) needInstalled(context, `${SPEECH_FOLDER}/${speaker}`);
    return { speakers, hasEchoes };
  }

  test.for([
    ['isolated words', scoreWords],
    ['running speech', scoreSentences],
  ] as const)('%s: at most 1 word in 100 is read or mentioned', async ([, score], context) => {
    const { words, read, mentioned } = await score(talkOf(context), SEED, 200);
    expect(read / words).toBeLessThanOrEqual(0.01);
    expect(mentioned / words).toBeLessThanOrEqual(0.01);
  });

  test('three plucks among words are read', async (context) => {
    const { read, wrong } = await scoreAmongWords(talkOf(context), SEED, 20);
    expect(wrong).toBe(0);
    expect(read).toBeGreaterThanOrEqual(19);
  });

  test('a word over the ring leaves the right frequency or none', async (context) => {
    const { read, wrong } = await scoreUnderWord(talkOf(context), SEED, 40);
    expect(wrong).toBe(0);
    expect(read).toBeGreaterThan(20);
  });
});

describe('a sound is refused only if both its level and its pitch depart from a free decay', () => {
  const quiet = (seed: number) => new Scene(RATE_HZ, 3, new Random(seed)).whiteNoise(fromDb(-50));
  const heardIn = ({ samples }: Scene) => eventsOf([Float32Array.from(samples)], RATE_HZ);
  const anyHz = fc.integer({ min: 80, max: 250 });

  test('a swelling, wandering tone is not a free ring, and is not mentioned', () => {
    const swell = (t: number) => (t / 0.05) ** 2 * Math.exp(-t / 0.04);
    fc.assert(
      fc.property(anyHz, (hz) => {
        const made = quiet(hz).tones(1, [1, 0.7, 0.5, 0.3], (t) => hz * (1 + 0.02 * Math.sin(30 * t)), swell);
        expect(heardIn(made)).toMatchObject([{ rejection: { code: 'not-a-free-ring', mayBePluck: false } }]);
      }),
      { seed: SEED, numRuns: 10 },
    );
  });

  test.for([
    ['swells under a swaying hand', { attackS: 0.03 }, (t: number) => 1 + 0.6 * Math.sin(15 * (t - 1))],
    ['starts 5 % sharp', { glide: 0.05 }, () => 1],
  ] as const)('a pluck that %s is read', ([, changes, gainAt]) => {
    fc.assert(
      fc.property(anyHz, (hz) => {
        const shape = shapeOf(new Random(hz), { hz, q: 70, amplitudes: [1, 0.7, 0.5, 0.3], ...changes });
        const made = quiet(hz)
          .pluck(1, shape)
          .map((sample, t) => sample * gainAt(t));
        expect(verdictOn(plucksIn(heardIn(made)), hz)).toBe('read');
      }),
      { seed: SEED, numRuns: 10 },
    );
  });
});

test('drips ring freely, but no three in a row agree', () => {
  expect(scoreBackground(BACKGROUNDS.rain!, SEED, 1)).toMatchObject({ agreed: 0, mentioned: 0 });
});
