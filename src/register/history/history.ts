import type { DriveContext } from '../../drives/drive.js';
import { obstaclesTo, whyIncomplete } from '../../drives/obstacles.js';
import type { LogRecord } from '../../log/records.js';
import type { Log } from '../../log/store/log.js';
import { DAY_MS } from '../../units/format.js';
import type { Words } from '../../words.js';
import { dayAfter, dayAt } from '../interval.js';
import type { DriveFilter } from '../register.js';
import { listDrives } from '../register.js';
import type { RegisteredDrive } from '../revisions.js';
import type { DueReason } from './due.js';
import { dueOf } from './due.js';
import type { Facts } from './facts.js';
import { factsOf } from './facts.js';

// One drive's past and present. Every list, report, route and SQL view draws on this, and works nothing out for itself.

export interface History extends Facts {
  /** What stands in the way of measuring it, if anything. */
  obstacle: Words | null;
  /** What must be added before it can be judged; null when nothing is missing. */
  incomplete: Words | null;
  /** Every reason for which it is due, the most pressing first. */
  reasons: DueReason[];
  /** The first of them. */
  why: DueReason | null;
  isDue: boolean;
  /** The day by which it is to be seen to, as YYYY-MM-DD. Null when it is retired, or due with no day to count from. */
  dueAt: string | null;
  /** When its interval is up. */
  routineAt: string | null;
}

export function historyOf(
  log: Log,
  drive: RegisteredDrive,
  now: Date,
  context: DriveContext = {},
  lone?: LogRecord,
): History {
  const facts = factsOf(log, drive, now, context, lone);
  const { reasons, routineAt } = dueOf(facts, now);
  const [earliest = null] = reasons.flatMap(({ from }) => from ?? []).sort();
  return Object.assign(facts, {
    obstacle: obstaclesTo(facts.today, 'register')[0] ?? null,
    incomplete: whyIncomplete(facts.today),
    reasons: reasons.map(({ why }) => why),
    why: reasons[0]?.why ?? null,
    isDue: reasons.length > 0,
    dueAt: reasons.length > 0 ? earliest : routineAt,
    routineAt,
  });
}

export function historiesOf(log: Log, filter: DriveFilter, now: Date, context: DriveContext = {}): History[] {
  return listDrives(log, filter).map((drive) => historyOf(log, drive, now, context));
}

/** Zero for a drive that is not due, or has only today become so. */
export function daysOverdue({ dueAt, isDue }: History, now: Date): number {
  return isDue && dueAt ? Math.max(0, (Date.parse(dayAt(now)) - Date.parse(dueAt)) / DAY_MS) : 0;
}

export function isDueWithin({ isDue, dueAt }: History, days: number, now: Date): boolean {
  return isDue || (dueAt !== null && dueAt <= dayAfter(dayAt(now), days));
}
