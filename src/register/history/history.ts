// One drive's past and present. Every list, report, route and SQL view draws on this, and works nothing out for itself.

import { runInMs } from '../../drives/run-in.js';
import { isInFuture } from '../../log/clock.js';
import { dayOf } from '../../log/wording.js';
import { DAY_MS } from '../../units/format.js';
import { isRepair } from '../../visit/decision/decide.js';
import { isOutOfRange } from '../../visit/readings/verdict.js';
import { RUN_IN_DAYS } from '../events.js';
import { dayAfter, dayAt, intervalOf } from '../interval.js';
import type { Plant, RegisteredDrive } from '../registered-drive.js';
import type { Status } from './status.js';
import { isDamaged, statusOf } from './status.js';

export type DueReason =
  | 'never-measured'
  | 'out-of-range'
  | 'needs-work'
  | 'finding'
  | 'not-measured'
  | 'new-belt'
  | 'interval'
  | 'record-in-doubt'
  | 'losing-tension';

export interface History extends Status {
  /** Every reason for which the drive is due, the most pressing first. */
  reasons: DueReason[];
  /** The first of the reasons. */
  why: DueReason | null;
  isDue: boolean;
  /** The day by which it is to be seen to, as YYYY-MM-DD. Null when it is retired, or due with no day to count from. */
  dueAt: string | null;
  /** When its interval is up. */
  routineAt: string | null;
}

/** A reason with the day from which it holds; null where there is no day to count from. */
type Due = [why: DueReason, from: string | null];

/** A unit that is not registered has no interval, but work that was left at one must not be lost. */
const LEFT_UNDONE: DueReason[] = ['out-of-range', 'needs-work', 'finding'];

function dueOf(status: Status, now: Date): { reasons: Due[]; routineAt: string | null } {
  const { drive, last, lastVisitAt, decision, corrected, findings, beltEndedAt } = status;
  if (drive.isRetired) return { reasons: [], routineAt: null };
  const takenAt = last?.measurement.takenAt ?? beltEndedAt ?? drive.registeredAt ?? lastVisitAt;
  const after = (days: number): string | null => (!takenAt || last?.isEarly ? null : dayAfter(takenAt, days));
  const routineAt = after(intervalOf(drive));
  const hasPassed = routineAt !== null && routineAt <= dayAt(now);
  // A record that passed against a target which the belt cannot bear proves nothing.
  const isInDoubt = last?.isEarly || status.isOrderInDoubt || status.isOverLimit || decision?.code === 'read-again';
  const stands = last !== null && !corrected;

  const runInDays = Math.max(RUN_IN_DAYS, Math.ceil(runInMs(drive.options) / DAY_MS));

  const when = (holds: unknown, ...due: Due): Due[] => (holds ? [due] : []);
  const all = [
    ...when(isDamaged(status) || corrected, 'record-in-doubt', null),
    ...when(
      beltEndedAt && decision?.code === 'read-again',
      'new-belt',
      beltEndedAt && !isInFuture(beltEndedAt, now) ? dayOf(beltEndedAt) : null,
    ),
    ...when(stands && isOutOfRange(last.measurement.verdict), 'out-of-range', after(0)),
    ...when(stands && decision && isRepair(decision.code), 'needs-work', after(0)),
    ...when(findings.length > 0, 'finding', findings.map(({ since }) => since).sort()[0] ?? null),
    ...when(status.notMeasured, 'not-measured', lastVisitAt && dayOf(lastVisitAt)),
    ...when(!decision, 'never-measured', hasPassed ? routineAt : null),
    ...when(stands && last.measurement.drive.condition === 'new', 'new-belt', after(runInDays)),
    ...when(stands && isInDoubt && !isDamaged(status), 'record-in-doubt', null),
    ...when(last && hasPassed, 'interval', routineAt),
    ...when(stands && status.losingTension, 'losing-tension', after(0)),
  ];
  if (drive.registeredAt !== null) return { reasons: all, routineAt };
  return { reasons: all.filter(([why]) => LEFT_UNDONE.includes(why)), routineAt: null };
}

/** A stored status on a given day. Only whether its interval has passed depends on that day. */
export function historyAt(status: Status, now: Date): History {
  const { reasons, routineAt } = dueOf(status, now);
  const [earliest = null] = reasons.flatMap(([, from]) => from ?? []).sort();
  return {
    ...status,
    reasons: reasons.map(([why]) => why),
    why: reasons[0]?.[0] ?? null,
    isDue: reasons.length > 0,
    dueAt: reasons.length > 0 ? earliest : routineAt,
    routineAt,
  };
}

/** @example historyOf(driveOf(entries), plant, new Date()).why // 'out-of-range' */
export function historyOf(drive: RegisteredDrive, plant: Plant, now: Date = new Date()): History {
  return historyAt(statusOf(drive, plant, now), now);
}

export const isInRegister = ({ drive }: Pick<Status, 'drive'>): boolean => drive.registeredAt !== null;

/** Whether a visit was on a round that began at `sinceMs`. The drive may be due all the same. */
export function isVisitedSince(visitedAt: string | null, sinceMs: number, now: Date): boolean {
  // A record that is dated in the future was not made on this round.
  const takenMs = Date.parse(visitedAt ?? '');
  return takenMs >= sinceMs && takenMs <= now.getTime();
}

/** Zero for a drive that is not due, or has only today become so. */
export function daysOverdue({ dueAt, isDue }: History, now: Date): number {
  return isDue && dueAt ? Math.max(0, (Date.parse(dayAt(now)) - Date.parse(dueAt)) / DAY_MS) : 0;
}

export function isDueWithin({ isDue, dueAt }: History, days: number, now: Date): boolean {
  return isDue || (dueAt !== null && dueAt <= dayAfter(dayAt(now), days));
}
