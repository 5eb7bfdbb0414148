import { isInFuture } from '../../log/clock.js';
import { dayOf } from '../../log/wording.js';
import type { DecisionCode } from '../../visit/measurement.js';
import { isOutOfRange } from '../../visit/readings/verdict.js';
import { RUN_IN_DAYS } from '../events.js';
import { dayAfter, dayAt, intervalOf } from '../interval.js';
import type { Facts } from './facts.js';

// Why a drive needs a visit, and from which day.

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

export interface Due {
  why: DueReason;
  /** Null where there is no day to count from. */
  from: string | null;
}

/** Decisions that leave work to do, whatever the tension. */
const WORK: DecisionCode[] = ['change-drive', 'check-description', 'replace', 'even-up'];

/** Every reason that holds, the most pressing first, and the day of the next routine check. */
export function dueOf(facts: Facts, now: Date): { reasons: Due[]; routineAt: string | null } {
  const { drive, today, last, lastVisit, decision, corrected, findings, unreadBelt, losingTension, isOrderInDoubt } =
    facts;
  const takenAt = last?.measurement.takenAt ?? drive.revisions[0]?.data.takenAt ?? drive.takenAt;
  const after = (days: number): string | null => (last?.isEarly ? null : dayAfter(takenAt, days));
  const routineAt = after(intervalOf(drive));
  const hasPassed = routineAt !== null && routineAt <= dayAt(now);
  // A record that passed against a target which the belt cannot bear proves nothing.
  const isRefused = today.problems.some(({ part }) => part === 'limit');
  const isInDoubt = last?.isEarly || last?.isAltered || isOrderInDoubt || isRefused || decision?.code === 'read-again';
  const stands = last !== null && !unreadBelt && !corrected;

  const when = (holds: unknown, why: DueReason, from: string | null): Due[] => (holds ? [{ why, from }] : []);
  const reasons = [
    ...when(
      last && unreadBelt,
      'new-belt',
      unreadBelt && !isInFuture(unreadBelt.takenAt, now) ? dayOf(unreadBelt.takenAt) : null,
    ),
    ...when(corrected && !unreadBelt, 'record-in-doubt', null),
    ...when(stands && isOutOfRange(last.measurement.verdict), 'out-of-range', after(0)),
    ...when(stands && decision && WORK.includes(decision.code), 'needs-work', after(0)),
    ...when(findings.length > 0, 'finding', findings.map(({ since }) => since).sort()[0] ?? null),
    ...when(facts.notMeasured, 'not-measured', lastVisit && dayOf(lastVisit.measurement.takenAt)),
    ...when(!last, 'never-measured', hasPassed ? routineAt : null),
    ...when(stands && last.measurement.drive.condition === 'new', 'new-belt', after(RUN_IN_DAYS)),
    ...when(stands && isInDoubt, 'record-in-doubt', null),
    ...when(last && hasPassed, 'interval', routineAt),
    ...when(stands && losingTension, 'losing-tension', after(0)),
  ];
  return { reasons: drive.isRetired ? [] : reasons, routineAt: drive.isRetired ? null : routineAt };
}
