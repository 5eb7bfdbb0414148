import type { DriveOptions } from '../drives/options.js';
import { isSurelyAfter } from '../log/latest.js';
import type { LogRecord } from '../log/records.js';
import { eventfulRecords, measuredRecords } from '../log/records.js';
import type { Log } from '../log/store/log.js';
import { sortEntries } from '../log/store/order.js';
import { dayOf } from '../log/wording.js';
import { DAY_MS } from '../units/format.js';
import type { OpenFinding } from '../visit/findings.js';
import { openAfter } from '../visit/findings.js';
import type { Measurement } from '../visit/measurement.js';
import { isOutOfRange } from '../visit/readings/verdict.js';
import type { RegisteredDrive } from './revisions.js';

// What has happened to a drive besides its readings: findings, repairs and new belts.

export const RUN_IN_DAYS = 1;

/** A visit that had such news, or an edit of the register that said that the belt is new. */
export interface DriveEvent extends Pick<Measurement, 'takenAt' | 'findings' | 'fixed'> {
  hash: string;
  record: LogRecord | null;
  newBelt: { marking: string | null } | null;
}

/** One belt's time on a drive. The first belt was fitted before the log knew of it. */
export interface BeltLife {
  marking: string | null;
  fitted: string | null;
  /** Null for the belt that is on the drive. */
  removed: string | null;
  /** From `fitted`, or else from the day of registering. */
  days: number;
}

/** Oldest first. */
export function eventsOf(log: Log, { tag, revisions }: RegisteredDrive): DriveEvent[] {
  const ofVisits = eventfulRecords(log, tag).map(eventOf);
  const ofEdits = revisions.flatMap(({ hash, data: { newBeltAt, options } }, at): DriveEvent[] =>
    newBeltAt && revisions.findIndex(({ data }) => data.newBeltAt === newBeltAt) === at
      ? [{ hash, takenAt: newBeltAt, record: null, newBelt: { marking: options.belt ?? null } }]
      : [],
  );
  const all = [...ofEdits, ...ofVisits];
  return ofEdits.length > 0 && ofVisits.length > 0 ? sortEntries(log, all) : all;
}

export function eventOf(record: LogRecord): DriveEvent {
  const { takenAt, findings, fixed, newBelt, drive } = record.measurement;
  return { hash: record.hash, takenAt, findings, fixed, record, newBelt: newBelt ? { marking: drive.marking } : null };
}

export function openFindings(log: Log, events: DriveEvent[]): OpenFinding[] {
  const openAfterAll = (some: DriveEvent[]): OpenFinding[] =>
    some.reduce<OpenFinding[]>((open, event) => openAfter(open, event, dayOf(event.takenAt)), []);
  // Where a wrong clock hides when something was found, only a repair that surely came later closes it.
  const unclosed = events.flatMap((early, at) => {
    const { record } = early;
    if (!record?.isEarly) return [];
    const later = events.slice(at + 1).filter((event) => !event.record || isSurelyAfter(log, event.record, record));
    return openAfterAll([early, ...later]);
  });
  const open = openAfterAll(events);
  for (const finding of unclosed) if (!open.some(({ code }) => code === finding.code)) open.push(finding);
  return open;
}

/** When the belt that is on the drive was fitted. An edit counts only while the register still calls that belt new. */
export function presentFitting({ newBeltAt }: RegisteredDrive, events: DriveEvent[]): DriveEvent | undefined {
  return events.findLast(({ newBelt, record, takenAt }) => newBelt && (record || takenAt === newBeltAt));
}

export function isOfFormerBelt(log: Log, fitting: DriveEvent, record: LogRecord): boolean {
  return record.hash !== fitting.hash && sortEntries(log, [fitting, record])[0] === record;
}

/**
 * The options to measure with today. A new belt counts as used once it has been left in range, or a day after it was
 * first measured: the new-belt tension would overload the bearings of a belt that has run in.
 */
export function currentOptions(
  log: Log,
  drive: RegisteredDrive,
  now: Date = new Date(),
  events = eventsOf(log, drive),
): DriveOptions {
  const { tag, options, newBeltAt } = drive;
  const fitting = presentFitting(drive, events);
  if (!fitting) return options;
  for (const record of measuredRecords(log, { tag })) {
    if (isOfFormerBelt(log, fitting, record)) break;
    const { takenAt, verdict } = record.measurement;
    const hasRunIn = Math.abs(now.getTime() - Date.parse(takenAt)) > RUN_IN_DAYS * DAY_MS;
    if (hasRunIn || !isOutOfRange(verdict)) return newBeltAt ? { ...options, condition: 'used' } : options;
  }
  return { ...options, condition: 'new' };
}

/** Oldest first. Empty where no belt is known to have been fitted. */
export function beltLives({ revisions: [first] }: RegisteredDrive, events: DriveEvent[], today: string): BeltLife[] {
  const fitted = events.flatMap(({ newBelt, takenAt }) => (newBelt ? { ...newBelt, fitted: dayOf(takenAt) } : []));
  if (!first || fitted.length === 0) return [];
  const isOriginalKnown = first.data.newBeltAt !== null;
  const belts = [...(isOriginalKnown ? [] : [{ marking: first.data.options.belt ?? null, fitted: null }]), ...fitted];
  return belts
    .map((belt, at) => {
      const removed = belts[at + 1]?.fitted ?? null;
      const days = (Date.parse(removed ?? today) - Date.parse(belt.fitted ?? dayOf(first.data.takenAt))) / DAY_MS;
      return { ...belt, removed, days: Math.max(0, days) };
    })
    .filter(({ fitted: day, removed }) => day === null || day !== removed);
}
