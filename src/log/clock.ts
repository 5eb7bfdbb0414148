// The log's own order, by a hybrid logical clock (Kulkarni and others, 2014). An entry comes after all that its log held
// when it was saved, whatever the clocks said. The clocks decide only between entries that were saved apart. A stamp
// depends on the entry and its ancestors alone, so it is the same in every copy.

import type { Measurement } from '../visit/measurement.js';
import type { EntryContent } from './kinds.js';
import { rulesOf } from './kinds.js';

/** What two well-set clocks may differ by. */
export const CLOCK_SLACK_MS = 10 * 60_000;

export function isInFuture(takenAt: string, now: Date = new Date()): boolean {
  return Date.parse(takenAt) > now.getTime() + CLOCK_SLACK_MS;
}

/** Whether a record was typed in, moved or saved after its own time, and so belongs under that time. */
export function isFiledBack({ takenAt, enteredAt, movedFrom, visit }: Measurement): boolean {
  return Boolean(enteredAt || movedFrom || (visit && visit.savedAt !== takenAt));
}

const MS_DIGITS = 15;
const STEP_DIGITS = 7;

/** Milliseconds and a counter, as text that sorts in time: `001767225600000.0000002`. */
function stamp(ms: number, step: number): string {
  return `${String(ms).padStart(MS_DIGITS, '0')}.${String(step).padStart(STEP_DIGITS, '0')}`;
}

const msOf = (stamped: string): number => Number(stamped.slice(0, MS_DIGITS));
const stepOf = (stamped: string): number => Number(stamped.slice(MS_DIGITS + 1, MS_DIGITS + 1 + STEP_DIGITS));

export interface Stamps {
  /** What the entry passes on to those that follow it. */
  clock: string;
  /** Where the entry itself belongs. */
  order: string;
}

/** `inherited` is the latest clock among the entries that this one follows, or ''. An early entry's date is ignored. */
export function stampsFor(content: EntryContent, inherited: string, isEarly = false): Stamps {
  const isDated = !isEarly && rulesOf(content.kind)?.isDated;
  const ownMs = isDated ? Math.max(0, Date.parse(content.data.takenAt) || 0) : 0;
  const clock = ownMs > msOf(inherited) ? stamp(ownMs, 0) : stamp(msOf(inherited), stepOf(inherited) + 1);
  if (!isDated || content.kind !== 'measurement' || !isFiledBack(content.data)) return { clock, order: clock };
  // Records that are typed in for one day all stand at noon, in the order in which they were typed.
  return { clock, order: `${stamp(ownMs, 0)} ${content.data.enteredAt ?? ''}`.trim() };
}

export function compareOrder(a: { order: string; hash: string }, b: { order: string; hash: string }): number {
  if (a.order !== b.order) return a.order < b.order ? -1 : 1;
  return Number(a.hash > b.hash) - Number(a.hash < b.hash);
}

/** Whether the order shows a date to be wrong: it lies before that of an entry which was already in the log. */
export function isDisplaced(order: string, takenAt: string): boolean {
  return Math.abs(msOf(order) - Date.parse(takenAt)) > CLOCK_SLACK_MS;
}
