import type { DriveContext } from '../drives/drive.js';
import { typedUnits } from '../drives/spec.js';
import { driveKey } from '../log/names.js';
import {
  countRecords,
  type LogRecord,
  measuredRecords,
  type RecordFilter,
  readRecords,
  tagsOfRecords,
} from '../log/records.js';
import type { Log } from '../log/store/log.js';
import { dayOf } from '../log/wording.js';
import type { History } from '../register/history/history.js';
import { historyOf } from '../register/history/history.js';
import { HISTORY_LENGTH } from '../register/history/trend.js';
import { nameOfUnit } from '../register/history/unregistered.js';
import { compareTags, listDrives } from '../register/register.js';
import type { RegisteredDrive } from '../register/revisions.js';
import { keyOf } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { headlineOf } from '../visit/decision/decide.js';
import type { Measurement } from '../visit/measurement.js';
import { EXCEPTION_KINDS, type Exception, measuredExceptions, registeredExceptions } from './exceptions.js';

/** A drive in the report; a record without a tag stands for a drive of its own. */
export interface ReportedDrive {
  name: string;
  location: string | null;
  isRetired: boolean;
  /** The latest that matches, judged by today's target where it is the drive's last. Null when there is none. */
  record: LogRecord | null;
  /** Null for a drive that is not registered. */
  history: History | null;
  exceptions: Exception[];
  units: UnitSystem;
}

export interface ReportedDrives {
  /** Exceptions first. */
  drives: ReportedDrive[];
  /** Newest first. */
  voided: LogRecord[];
}

export interface Scope {
  filter: RecordFilter;
  /** Undefined shows each drive in its own. */
  units?: UnitSystem;
  now: Date;
  context?: DriveContext;
}

/** The drive's standing measurements up to this one, oldest first. A trend needs them whatever the filter. */
export function measurementsUpTo(log: Log, record: LogRecord): Measurement[] {
  const { tag } = record.measurement;
  const measurements: Measurement[] = [];
  for (const { hash, measurement } of tag === null ? [record] : measuredRecords(log, { tag })) {
    if ((measurements.length > 0 || hash === record.hash) && measurements.unshift(measurement) === HISTORY_LENGTH)
      break;
  }
  return measurements;
}

function recordExceptions(record: LogRecord, history: History | null, units: UnitSystem): Exception[] {
  const exceptions = measuredExceptions(record.measurement, history, units);
  // The history tells of the drive's last record.
  if (record.isAltered && record !== history?.last) {
    exceptions.push({ kind: 'altered', text: `Record ${record.id} was altered after it was saved.` });
  }
  return exceptions;
}

function unmeasured(history: History | null): Exception {
  const last = history?.last?.measurement;
  const text = last ? `Last checked on ${dayOf(last.takenAt)}: ${headlineOf(last)}.` : 'Never measured.';
  return { kind: 'unmeasured', text };
}

function rankOf({ kind }: Exception): number {
  return EXCEPTION_KINDS.indexOf(kind);
}

function reportedDrive(record: LogRecord | null, history: History | null, scope: Scope): ReportedDrive {
  const isRetired = history?.drive.isRetired ?? false;
  const units = scope.units ?? history?.today.units ?? typedUnits(record?.measurement.drive.options ?? {});
  const exceptions = isRetired
    ? []
    : [
        ...(record ? recordExceptions(record, history, units) : [unmeasured(history)]),
        ...(history ? registeredExceptions(history, scope.now) : []),
      ];
  return {
    name: history?.drive.tag ?? (record ? nameOfUnit(record) : ''),
    location: history?.drive.location ?? record?.measurement.location ?? null,
    isRetired,
    record,
    history,
    units,
    exceptions: exceptions.sort((a, b) => rankOf(a) - rankOf(b)),
  };
}

function matches({ route, verdict, takenAt, technician }: Measurement, filter: RecordFilter): boolean {
  const day = dayOf(takenAt);
  const isOfRoute = filter.route === undefined || keyOf(filter.route) === keyOf(route ?? '');
  return (
    isOfRoute &&
    (filter.by === undefined || keyOf(filter.by) === keyOf(technician ?? '')) &&
    (filter.verdicts?.includes(verdict) ?? true) &&
    day >= (filter.from ?? day) &&
    day <= (filter.to ?? day)
  );
}

function taggedDrive(log: Log, tag: string, drive: RegisteredDrive | undefined, scope: Scope): ReportedDrive[] {
  const { filter, now, context } = scope;
  const isOfRoute = filter.route === undefined || keyOf(filter.route) === keyOf(drive?.route ?? '');
  if (!isOfRoute && countRecords(log, { tag, route: filter.route }) === 0) return [];
  const history = drive ? historyOf(log, drive, now, context) : null;
  const last = history?.last;
  const [match] = last && matches(last.measurement, filter) ? [last] : measuredRecords(log, { ...filter, tag });
  // The last record may match only by a verdict that no longer holds.
  const record = match && (match === last || match.hash !== last?.hash) ? match : null;
  const isExpected =
    drive &&
    !drive.isRetired &&
    !filter.verdicts &&
    isOfRoute &&
    (filter.by === undefined || countRecords(log, { ...filter, tag }) > 0);
  return record || isExpected ? [reportedDrive(record, history, scope)] : [];
}

function compareGravity(a: ReportedDrive, b: ReportedDrive): number {
  const [first = 0, second = 0] = [a, b].map(({ exceptions: [gravest], isRetired }) =>
    gravest ? rankOf(gravest) : EXCEPTION_KINDS.length + Number(isRetired),
  );
  return first - second;
}

/** What the report has to say: each drive's latest matching record, and the registered drives that have none. */
export function gatherDrives(log: Log, scope: Scope, onProgress?: (fraction: number) => void): ReportedDrives {
  const { filter } = scope;
  const register = new Map(listDrives(log, { orRetired: true }).map((drive) => [keyOf(drive.tag), drive]));
  const tags =
    filter.tag === undefined ? [...new Set([...register.keys(), ...tagsOfRecords(log)])] : [driveKey(log, filter.tag)];
  const tagged = tags.sort(compareTags).flatMap((tag, index) => {
    onProgress?.(index / tags.length);
    return taggedDrive(log, tag, register.get(tag), scope);
  });
  const untagged = [...measuredRecords(log, { ...filter, only: 'untagged' })];
  return {
    drives: [...tagged, ...untagged.map((record) => reportedDrive(record, null, scope))].sort(compareGravity),
    voided: [...readRecords(log, { ...filter, only: 'void' }, true)],
  };
}
