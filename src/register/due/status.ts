import type { DriveContext } from '../../drives/drive.js';
import { obstaclesTo, whyIncomplete } from '../../drives/obstacles.js';
import type { Warning } from '../../errors.js';
import { isInFuture } from '../../log/clock.js';
import { type LatestRecords, type LogRecord, latestRecords } from '../../log/records.js';
import type { Log } from '../../log/store/log.js';
import { dayOf } from '../../log/wording.js';
import { DAY_MS } from '../../units/format.js';
import type { Verdict } from '../../visit/measurement.js';
import { isOutOfRange } from '../../visit/readings/verdict.js';
import type { Words } from '../../words.js';
import type { LoggedDrive } from '../drive-setup.js';
import { solveInLog } from '../drive-setup.js';
import { DEFAULT_INTERVAL_DAYS } from '../interval.js';
import { isOfFormerBelt, RUN_IN_DAYS } from '../new-belt.js';
import { type DriveFilter, listDrives, type RegisteredDrive } from '../register.js';
import { driveDoubts, recordDoubts } from './doubts.js';
import { isOfOtherBelt, judgedToday } from './rejudge.js';

export type DueReason = 'never-measured' | 'out-of-range' | 'new-belt' | 'interval' | 'record-in-doubt';

export const DUE_WORDS: Record<DueReason, string> = {
  'never-measured': 'never measured',
  'out-of-range': 'left out of range',
  'new-belt': 'new belt awaiting its recheck',
  interval: 'interval passed',
  'record-in-doubt': 'last record in doubt',
};

export interface DriveStatus {
  drive: RegisteredDrive;
  /** As it would be measured today. */
  today: LoggedDrive;
  /** What stands in the way of that, if anything. */
  obstacle: Words | null;
  /** What must be added before it can be judged; null when nothing is missing. */
  incomplete: Words | null;
  /** Judged by the target that the drive has today. */
  last: LogRecord | null;
  /** The verdict that `last` was saved with, where that is another. */
  formerVerdict: Verdict | null;
  /** A conflict, a wrong clock or an altered entry. */
  doubts: Warning[];
  /** The day by which it is to be checked, as YYYY-MM-DD; null when it is retired, or has no record to count from. */
  dueAt: string | null;
  isDue: boolean;
  /** Null when it is not due. */
  why: DueReason | null;
}

type Due = Pick<DriveStatus, 'dueAt' | 'why'>;

function dayAfter(takenAt: string, days: number): string {
  return new Date(Date.parse(dayOf(takenAt)) + days * DAY_MS).toISOString().slice(0, 10);
}

export function dayAt(now: Date): string {
  return new Date(now.getTime() - now.getTimezoneOffset() * 60_000).toISOString().slice(0, 10);
}

/** Zero for a drive that is not due, or has only today become so. */
export function daysOverdue({ dueAt, isDue }: DriveStatus, now: Date): number {
  return isDue && dueAt ? Math.max(0, (Date.parse(dayAt(now)) - Date.parse(dueAt)) / DAY_MS) : 0;
}

function dueAfter(log: Log, drive: RegisteredDrive, { last, isOrderInDoubt }: LatestRecords, now: Date): Due {
  const { takenAt, verdict } = last.measurement;
  const from = (time: string, days = 0): string | null => (isInFuture(time, now) ? null : dayAfter(time, days));
  if (drive.newBeltAt && isOfFormerBelt(log, drive, last)) return { dueAt: from(drive.newBeltAt), why: 'new-belt' };
  if (isOutOfRange(verdict)) return { dueAt: from(takenAt), why: 'out-of-range' };
  if (last.measurement.drive.condition === 'new') return { dueAt: from(takenAt, RUN_IN_DAYS), why: 'new-belt' };
  const dueAt = from(takenAt, drive.intervalDays ?? DEFAULT_INTERVAL_DAYS);
  if (dueAt === null || last.isAltered || isOrderInDoubt) return { dueAt: null, why: 'record-in-doubt' };
  return { dueAt, why: dueAt <= dayAt(now) ? 'interval' : null };
}

export function driveStatus(log: Log, drive: RegisteredDrive, now: Date, context: DriveContext = {}): DriveStatus {
  const today = solveInLog(log, drive, context);
  const [obstacle = null] = obstaclesTo(today, 'register');
  const latest = latestRecords(log, drive.tag);
  const saved = latest?.last;
  const last = saved ? { ...saved, measurement: judgedToday(log, drive, saved.measurement, today, context) } : null;
  let due: Due = { dueAt: null, why: drive.isRetired ? null : 'never-measured' };
  if (latest && last && !drive.isRetired) due = dueAfter(log, drive, { ...latest, last }, now);
  // A record that passed against a target which the belt cannot bear proves nothing.
  const isRefused = today.problems.some(({ part }) => part === 'limit');
  if (isRefused && !drive.isRetired && due.why === null) due = { dueAt: null, why: 'record-in-doubt' };
  if (saved && isOfOtherBelt(saved.measurement, today) && !drive.isRetired && due.why !== 'new-belt') {
    due = { dueAt: null, why: 'record-in-doubt' };
  }
  return {
    drive,
    today,
    obstacle,
    incomplete: whyIncomplete(today),
    last,
    formerVerdict: saved && saved.measurement.verdict !== last?.measurement.verdict ? saved.measurement.verdict : null,
    doubts: [...driveDoubts(drive), ...(latest ? recordDoubts(latest, now) : [])],
    ...due,
    isDue: due.why !== null,
  };
}

export function driveStatuses(log: Log, filter: DriveFilter, now: Date, context: DriveContext = {}): DriveStatus[] {
  return listDrives(log, filter).map((drive) => driveStatus(log, drive, now, context));
}
