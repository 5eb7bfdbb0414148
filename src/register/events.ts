// What has happened to a drive besides its readings: findings, repairs and new belts.

import type { DriveOptions } from '../drives/options.js';
import { isRunningIn } from '../drives/run-in.js';
import { compareOrder, isFiledBack } from '../log/clock.js';
import { isDescriptionName } from '../log/identity.js';
import type { LogRecord } from '../log/visits.js';
import { dayOf } from '../log/wording.js';
import { keyOf } from '../text.js';
import { DAY_MS } from '../units/format.js';
import type { OpenFinding, Sighting } from '../visit/findings.js';
import { foundAt, openAfter } from '../visit/findings.js';
import { isMeasured } from '../visit/measurement.js';
import { isOutOfRange } from '../visit/readings/verdict.js';
import type { RegisteredDrive } from './registered-drive.js';

export const RUN_IN_DAYS = 1;

/** A visit that had such news, or an edit of the register that said that the belt is new. */
export interface DriveEvent {
  hash: string;
  order: string;
  takenAt: string;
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
function eventsOf({ revisions, records }: RegisteredDrive): DriveEvent[] {
  const ofVisits = records.flatMap((record): DriveEvent[] => {
    const { takenAt, findings, fixed, newBelt, drive } = record.measurement;
    if (!findings?.length && !fixed?.length && !newBelt) return [];
    const { hash, order } = record;
    return [{ hash, order, takenAt, record, newBelt: newBelt ? { marking: drive.marking } : null }];
  });
  const ofEdits = revisions.flatMap(({ hash, order, data: { newBeltAt, options } }, at): DriveEvent[] =>
    newBeltAt && revisions.findIndex(({ data }) => data.newBeltAt === newBeltAt) === at
      ? [{ hash, order, takenAt: newBeltAt, record: null, newBelt: { marking: options.belt ?? null } }]
      : [],
  );
  return [...ofEdits, ...ofVisits].sort(compareOrder);
}

/** Whether `record` was surely made after `earlier`, whose date cannot be trusted. */
export function isSurelyAfter(record: LogRecord, earlier: LogRecord): boolean {
  const first = earlier.earlier[0] ?? earlier.hash;
  return !isFiledBack(record.measurement) && (record.follows?.includes(first) ?? false);
}

function sightingAt({ record, takenAt, newBelt }: DriveEvent): Sighting {
  const day = dayOf(takenAt);
  if (!record) return { visitId: '', day, newBelt };
  const { findings, fixed, closes, note, visit } = record.measurement;
  // A record that was altered may be trusted with a fault, but not with a repair.
  return { visitId: record.visitId, day, findings, note, visit, ...(!record.isAltered && { fixed, closes, newBelt }) };
}

/** Machines with no tag are told apart by nothing, so each finding is one of its own, and only naming it closes it. */
function openAmongLikeUnits(sightings: Sighting[]): OpenFinding[] {
  const closed = new Set(sightings.flatMap(({ closes = [] }) => closes.map(({ id }) => id)));
  return sightings.reduce<OpenFinding[]>((open, sighting) => {
    const unnamed = sighting.closes ? [] : (sighting.fixed ?? []);
    const own = openAfter([], sighting).map(({ id }) => id);
    const found = foundAt(sighting).filter(({ id }) => own.includes(id) && !closed.has(id));
    return [...open.filter(({ code }) => !unnamed.includes(code)), ...found];
  }, []);
}

export function openFindings(drive: RegisteredDrive): OpenFinding[] {
  const events = eventsOf(drive);
  if (isDescriptionName(drive.id)) return openAmongLikeUnits(events.map(sightingAt));
  const openAfterAll = (some: DriveEvent[]): OpenFinding[] => some.map(sightingAt).reduce(openAfter, []);
  // Where a wrong clock hides when something was found, only a repair that surely came later closes it.
  const unclosed = events.flatMap((early, at) => {
    const { record } = early;
    if (!record?.isEarly) return [];
    const later = events.slice(at + 1).filter((event) => !event.record || isSurelyAfter(event.record, record));
    return openAfterAll([early, ...later]);
  });
  const open = openAfterAll(events);
  for (const finding of unclosed) if (!open.some(({ code }) => code === finding.code)) open.push(finding);
  return open;
}

/** When the belt that is on the drive was fitted. An edit counts only while the register still calls that belt new. */
export function presentFitting(drive: RegisteredDrive): DriveEvent | undefined {
  return eventsOf(drive).findLast(({ newBelt, record, takenAt }) => newBelt && (record || takenAt === drive.newBeltAt));
}

export function isOfFormerBelt(fitting: DriveEvent, record: LogRecord): boolean {
  return compareOrder(record, fitting) < 0;
}

/** Whether an edit after the fitting changed the belt's condition to used, which ends its run-in. */
function isCalledUsedSince(fitting: DriveEvent, { options, revisions }: RegisteredDrive): boolean {
  const isUsed = ({ condition = '' }: DriveOptions): boolean => keyOf(condition) === 'used';
  const firstAsUsed = revisions[revisions.findLastIndex(({ data }) => !isUsed(data.options)) + 1];
  return isUsed(options) && Date.parse(firstAsUsed?.data.takenAt ?? '') > Date.parse(fitting.takenAt);
}

/**
 * The options to measure with today. Once its run-in time has passed, a new belt counts as used if it has been left in
 * range, or was first measured over a day ago: the new-belt tension would overload the bearings of a belt that has run in.
 */
export function currentOptions(drive: RegisteredDrive, now: Date = new Date()): DriveOptions {
  const { options, newBeltAt, records } = drive;
  const fitting = presentFitting(drive);
  if (!fitting) return options;
  if (isCalledUsedSince(fitting, drive)) return options;
  const isTooSoon = isRunningIn(options, fitting.takenAt, now);
  for (const record of records.toReversed()) {
    if (isOfFormerBelt(fitting, record)) break;
    if (!isMeasured(record.measurement)) continue;
    const { takenAt, verdict, drive: measured } = record.measurement;
    // Whoever measured the belt as a used one has said that it has run in.
    if (isTooSoon && measured.condition === 'new') continue;
    const hasRunIn = Math.abs(now.getTime() - Date.parse(takenAt)) > RUN_IN_DAYS * DAY_MS;
    if (hasRunIn || !isOutOfRange(verdict))
      return options.condition || newBeltAt ? { ...options, condition: 'used' } : options;
  }
  return { ...options, condition: 'new' };
}

/** Oldest first. Empty where no belt is known to have been fitted. */
export function beltLives(drive: RegisteredDrive, today: string): BeltLife[] {
  const [first] = drive.revisions;
  const fitted = eventsOf(drive).flatMap(({ newBelt, takenAt }) =>
    newBelt ? { ...newBelt, fitted: dayOf(takenAt) } : [],
  );
  if (!first || fitted.length === 0) return [];
  // Readings may have been typed in for a day before the drive was registered.
  const [knownSince = today] = [first.data, ...drive.records.slice(0, 1).map(({ measurement }) => measurement)]
    .map(({ takenAt }) => dayOf(takenAt))
    .sort();
  const isOriginalKnown = first.data.newBeltAt !== null;
  const belts = [...(isOriginalKnown ? [] : [{ marking: first.data.options.belt ?? null, fitted: null }]), ...fitted];
  return belts
    .map((belt, at) => {
      const removed = belts[at + 1]?.fitted ?? null;
      const days = (Date.parse(removed ?? today) - Date.parse(belt.fitted ?? knownSince)) / DAY_MS;
      return { ...belt, removed, days: Math.max(0, days) };
    })
    .filter(({ fitted: day, removed }) => day === null || day !== removed);
}
