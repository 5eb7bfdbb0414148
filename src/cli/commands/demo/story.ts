import type { SoundStep } from '../../../meters/simulator/transmit.js';
import { isOutOfRange, verdictFor } from '../../../visit/readings/verdict.js';
import type { Job } from '../../../visit/record.js';
import { sampleFrequencies } from './sample-plant.js';

const FIRST_PLUCK_S = 0.4;
const BETWEEN_PLUCKS_S = 1;
/** Time to read the screen, and for the autopilot to move on to the next belt. */
const PAUSE_S = 5;
const SPANNER_S = 2.5;

/** No two plucks of a real belt are quite alike. */
const SCATTER = [1, 1.002, 0.999];

function plucks(frequencyHz: number, afterS: number): SoundStep[] {
  return SCATTER.map((ratio, index) => ({
    sound: 'pluck',
    frequencyHz: frequencyHz * ratio,
    afterS: index === 0 ? afterS : BETWEEN_PLUCKS_S,
  }));
}

/** What the meter hears at a drive: each belt plucked, and one out of range knocked by the spanner and put right. */
export function* storyOf(job: Job): Generator<SoundStep> {
  const { beltCount } = job.drive;
  for (let beltIndex = 0; beltIndex < beltCount; beltIndex++) {
    const { foundHz, aimHz } = sampleFrequencies(job, beltIndex);
    yield* plucks(foundHz, beltIndex === 0 ? FIRST_PLUCK_S : PAUSE_S);
    if (!isOutOfRange(verdictFor({ frequencyHz: foundHz, tensionN: null }, job.drive))) continue;
    yield { sound: 'knock', afterS: SPANNER_S };
    yield* plucks((2 * foundHz + aimHz) / 3, SPANNER_S);
    yield* plucks(aimHz, SPANNER_S);
  }
}
