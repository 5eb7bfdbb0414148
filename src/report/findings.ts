import type { DriveContext } from '../drives/drive.js';
import {
  countRecords,
  type LogRecord,
  type RecordFilter,
  readRecords,
  recentRecords,
  tagsOfRecords,
} from '../log/records.js';
import type { Log } from '../log/store/log.js';
import { dayOf } from '../log/wording.js';
import { type DriveStatus, driveStatus } from '../register/due/status.js';
import { describeLoss, HISTORY_LENGTH, tensionLossBackFrom } from '../register/due/trend.js';
import { compareTags, listDrives, type RegisteredDrive } from '../register/register.js';
import { keyOf } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import type { Measurement } from '../visit/measurement.js';
import { VERDICT_WORDS } from '../visit/readings/verdict.js';
import { EXCEPTION_KINDS, type Exception, measuredExceptions, registeredExceptions } from './exceptions.js';

/** A drive in the report; a record without a tag stands for a drive of its own. */
export interface Finding {
  name: string;
  location: string | null;
  isRetired: boolean;
  /** The latest that matches, judged by today's target where it is the drive's last. Null when there is none. */
  record: LogRecord | null;
  /** Null for a drive that is not registered. */
  status: DriveStatus | null;
  exceptions: Exception[];
}

export interface Findings {
  /** Exceptions first. */
  drives: Finding[];
  /** Newest first. */
  voided: LogRecord[];
}

export interface Scope {
  filter: RecordFilter;
  units: UnitSystem;
  now: Date;
  context?: DriveContext;
}

/** The drive's standing measurements from this one back. A trend needs them whatever the filter. */
export function* historyBackFrom(log: Log, record: LogRecord): Generator<Measurement> {
  const { tag } = record.measurement;
  let count = 0;
  for (const { hash, measurement, voided } of tag === null ? [record] : readRecords(log, { tag }, true)) {
    if (voided || (count === 0 && hash !== record.hash)) continue;
    yield measurement;
    if (++count === HISTORY_LENGTH) return;
  }
}

function recordExceptions(log: Log, record: LogRecord, status: DriveStatus | null, units: UnitSystem): Exception[] {
  const exceptions = measuredExceptions(record.measurement, status, units);
  const loss = tensionLossBackFrom(historyBackFrom(log, record));
  if (loss) exceptions.push({ kind: 'losing', text: describeLoss(loss) });
  // The status tells of the drive's last record.
  if (record.isAltered && record !== status?.last) {
    exceptions.push({ kind: 'altered', text: `Record ${record.id} was altered after it was saved.` });
  }
  return exceptions;
}

function unmeasured(status: DriveStatus | null): Exception {
  const last = status?.last?.measurement;
  const text = last ? `Last checked on ${dayOf(last.takenAt)}: ${VERDICT_WORDS[last.verdict]}.` : 'Never measured.';
  return { kind: 'unmeasured', text };
}

function rankOf({ kind }: Exception): number {
  return EXCEPTION_KINDS.indexOf(kind);
}

function findingOf(log: Log, record: LogRecord | null, status: DriveStatus | null, scope: Scope): Finding {
  const isRetired = status?.drive.isRetired ?? false;
  const exceptions = isRetired
    ? []
    : [
        ...(record ? recordExceptions(log, record, status, scope.units) : [unmeasured(status)]),
        ...(status ? registeredExceptions(status, scope.now) : []),
      ];
  return {
    name: status?.drive.tag ?? record?.measurement.tag ?? `No tag, ${record?.id.slice(0, 6)}`,
    location: status?.drive.location ?? record?.measurement.location ?? null,
    isRetired,
    record,
    status,
    exceptions: exceptions.sort((a, b) => rankOf(a) - rankOf(b)),
  };
}

function matches({ route, verdict, takenAt }: Measurement, filter: RecordFilter): boolean {
  const day = dayOf(takenAt);
  const isOfRoute = filter.route === undefined || keyOf(filter.route) === keyOf(route ?? '');
  return (
    isOfRoute &&
    (filter.verdicts?.includes(verdict) ?? true) &&
    day >= (filter.from ?? day) &&
    day <= (filter.to ?? day)
  );
}

function taggedFinding(log: Log, tag: string, drive: RegisteredDrive | undefined, scope: Scope): Finding[] {
  const { filter, now, context } = scope;
  const isOfRoute = filter.route === undefined || keyOf(filter.route) === keyOf(drive?.route ?? '');
  if (!isOfRoute && countRecords(log, { tag, route: filter.route }) === 0) return [];
  const status = drive ? driveStatus(log, drive, now, context) : null;
  const last = status?.last;
  const [match] = last && matches(last.measurement, filter) ? [last] : recentRecords(log, { ...filter, tag }, 1);
  // The last record may match only by a verdict that no longer holds.
  const record = match && (match === last || match.hash !== last?.hash) ? match : null;
  const isExpected = drive && !drive.isRetired && !filter.verdicts && isOfRoute;
  return record || isExpected ? [findingOf(log, record, status, scope)] : [];
}

function compareFindings(a: Finding, b: Finding): number {
  const [first = 0, second = 0] = [a, b].map(({ exceptions: [gravest], isRetired }) =>
    gravest ? rankOf(gravest) : EXCEPTION_KINDS.length + Number(isRetired),
  );
  return first - second;
}

/** What the report has to say: each drive's latest matching record, and the registered drives that have none. */
export function gatherFindings(log: Log, scope: Scope, onProgress?: (fraction: number) => void): Findings {
  const { filter } = scope;
  const register = new Map(listDrives(log, { orRetired: true }).map((drive) => [keyOf(drive.tag), drive]));
  const tags =
    filter.tag === undefined ? [...new Set([...register.keys(), ...tagsOfRecords(log)])] : [keyOf(filter.tag)];
  const tagged = tags.sort(compareTags).flatMap((tag, index) => {
    onProgress?.(index / tags.length);
    return taggedFinding(log, tag, register.get(tag), scope);
  });
  const untagged = recentRecords(log, { ...filter, only: 'untagged' }, Infinity).reverse();
  return {
    drives: [...tagged, ...untagged.map((record) => findingOf(log, record, null, scope))].sort(compareFindings),
    voided: [...readRecords(log, { ...filter, only: 'void' }, true)],
  };
}
