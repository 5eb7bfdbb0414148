// A new belt is fitted tighter than it will run, since it beds into its pulleys and stretches. Until it has, the used
// belt's target would only undo the fitting.

import { attempt, InputError } from '../errors.js';
import { plural } from '../text.js';
import { parseQuantity, splitQuantity } from '../units/quantity.js';
import type { Wording } from '../words.js';
import { say, The } from '../words.js';

/** The options that the run-in time follows from. */
type RunInOptions = Partial<Record<'runIn' | 'targetNew', string>>;

const HOUR_S = 3600;
const LONGEST_S = 30 * 24 * HOUR_S;

/** Belt makers ask for about half an hour. Machine builders who give a new belt's figure allow half a day. */
const USUAL_S = { byMaker: HOUR_S / 2, withNewTarget: 12 * HOUR_S };

/** In seconds. */
export function parseRunIn(text: string, name: Wording): number {
  const seconds = attempt(() => parseQuantity(text, 'time', name, { min: 0, max: LONGEST_S }));
  // A bare number would pass as seconds.
  if (typeof seconds === 'number' && (seconds === 0 || splitQuantity(text, name).unit)) return seconds;
  throw new InputError(
    say`${name} must be a time of up to 30 days with its unit, like 30min or 12h, not "${text.slice(0, 40)}".`,
  );
}

/** How long after its fitting a belt keeps the new belt's target. A time that cannot be read counts as not given. */
export function runInMs({ runIn, targetNew }: RunInOptions): number {
  const typedS = runIn && attempt(() => parseRunIn(runIn, The.runIn));
  return 1000 * (typeof typedS === 'number' ? typedS : USUAL_S[targetNew ? 'withNewTarget' : 'byMaker']);
}

/** Whether a belt that was fitted at `fittedAt`, in ISO 8601, is still within its run-in time. */
export function isRunningIn(options: RunInOptions, fittedAt: string, now: Date): boolean {
  return Math.abs(now.getTime() - Date.parse(fittedAt)) < runInMs(options);
}

/** "30 minutes" or "12 hours". Null for a new belt that needs no running in, as a timing belt does unless it is typed. */
export function describeRunIn({ options, family }: { options: RunInOptions; family: string | null }): string | null {
  const minutes = Math.ceil(runInMs(options) / 60_000);
  if (minutes === 0 || (family === 'timing' && !options.runIn && !options.targetNew)) return null;
  return minutes % 60 === 0 ? plural(minutes / 60, 'hour') : plural(minutes, 'minute');
}
