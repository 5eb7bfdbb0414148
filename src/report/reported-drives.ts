import type { DriveContext } from '../drives/drive.js';
import { voidRecords } from '../log/records.js';
import type { Log } from '../log/store/log.js';
import type { LogRecord, RecordFilter } from '../log/visits.js';
import { matches } from '../log/visits.js';
import { dayOf } from '../log/wording.js';
import type { History } from '../register/history/history.js';
import { isInRegister } from '../register/history/history.js';
import type { Outcome } from '../register/history/status.js';
import { dayAt } from '../register/interval.js';
import { driveOf } from '../register/registered-drive.js';
import { capitalised, keyOf } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { decide } from '../visit/decision/decide.js';
import { isMeasured } from '../visit/measurement.js';
import { entriesOf } from '../workspace/directory.js';
import { idsCalled, listingOf, visitsTo } from '../workspace/drives.js';
import { freshHistories, historiesOf } from '../workspace/statuses.js';
import { EXCEPTION_KINDS, type Exception, measuredExceptions, registeredExceptions } from './exceptions.js';

/** A drive in the report, or a unit that is not registered. */
export interface ReportedDrive {
  name: string;
  location: string | null;
  isRetired: boolean;
  /** The latest reading that matches, judged by the present target where it is the drive's last. */
  record: LogRecord | null;
  /** What the lists say of the drive, or what an earlier `record` came to. Null where nothing is known. */
  outcome: Outcome | null;
  history: History;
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
  /** When the report is issued. */
  now: Date;
  context?: DriveContext;
  /** The log does not verify, so no stored status is relied on. */
  isDamaged?: boolean;
}

/** The last day of a report that ends in the past. */
function lastDayOf({ filter: { to }, now }: Scope): string | undefined {
  return to !== undefined && to < dayAt(now) ? to : undefined;
}

/** The moment that the report speaks of: the end of its last day, or now. */
export function momentOf(scope: Scope): Date {
  const lastDay = lastDayOf(scope);
  return lastDay ? new Date(`${lastDay}T23:59:59.999`) : scope.now;
}

/** The drive's visits that stand, up to the report's last day, oldest first. */
export function visitsOf(log: Log, { drive }: History, scope: Scope): LogRecord[] {
  return driveOf(entriesOf(log, listingOf(log, drive.id)), { lastDay: lastDayOf(scope) })?.records ?? [];
}

function unmeasured({ last, decision }: History): Exception {
  if (!decision) return { kind: 'unmeasured', text: 'Never measured.' };
  const text = last
    ? `Last checked on ${dayOf(last.measurement.takenAt)}: ${decision.headline}.`
    : `${capitalised(decision.headline)}.`;
  return { kind: 'unmeasured', text };
}

function rankOf({ kind }: Exception): number {
  return EXCEPTION_KINDS.indexOf(kind);
}

function reportedDrive(record: LogRecord | null, history: History, scope: Scope): ReportedDrive {
  const { tag: name, location, isRetired } = history.drive;
  const units = scope.units ?? history.today.units;
  const outcome = record === history.last ? history.decision : record && decide(record.measurement);
  const exceptions = isRetired
    ? []
    : [
        ...(record && outcome ? measuredExceptions(record.measurement, outcome, history, units) : []),
        ...(record || !isInRegister(history) ? [] : [unmeasured(history)]),
        ...registeredExceptions(history, momentOf(scope)),
      ];
  exceptions.sort((a, b) => rankOf(a) - rankOf(b));
  return { name, location, isRetired, record, outcome, history, units, exceptions };
}

/** The drive with its latest reading that matches the filter; nothing where the filter leaves the drive out. */
function reportedIfChosen(log: Log, history: History, scope: Scope): ReportedDrive[] {
  const { filter } = scope;
  const { drive, last } = history;
  if (last && matches(last.measurement, filter)) return [reportedDrive(last, history, scope)];
  const isOfRoute = filter.route === undefined || keyOf(filter.route) === keyOf(drive.route ?? '');
  const isNarrowed = filter.by !== undefined || filter.verdicts !== undefined || filter.route !== undefined;
  const visits =
    isNarrowed && history.lastVisitAt
      ? visitsOf(log, history, scope).filter(({ measurement }) => matches(measurement, filter))
      : [];
  // The last record may match only by a verdict that no longer holds, and a belt that is gone has no say.
  const record = last && visits.findLast(({ measurement }) => isMeasured(measurement));
  if (record && record.hash !== last.hash) return [reportedDrive(record, history, scope)];
  const isExpected = !drive.isRetired && (isInRegister(history) || history.isDue) && isOfRoute && !filter.verdicts;
  return isExpected && (filter.by === undefined || visits.length > 0) ? [reportedDrive(null, history, scope)] : [];
}

function compareGravity(a: ReportedDrive, b: ReportedDrive): number {
  const [first = 0, second = 0] = [a, b].map(({ exceptions: [gravest], isRetired }) =>
    gravest ? rankOf(gravest) : EXCEPTION_KINDS.length + Number(isRetired),
  );
  return first - second;
}

/** What the report has to say: each drive's status, with its latest matching reading. */
export function gatherDrives(log: Log, scope: Scope, onProgress?: (fraction: number) => void): ReportedDrives {
  const { filter, context, isDamaged } = scope;
  const all = {
    orRetired: true,
    orUnregistered: true,
    ids: filter.tag === undefined ? undefined : idsCalled(log, filter.tag),
  };
  const lastDay = lastDayOf(scope);
  const histories =
    lastDay || isDamaged || all.ids
      ? freshHistories(log, all, momentOf(scope), context, lastDay)
      : historiesOf(log, all, scope.now, context);
  const drives = histories.flatMap((history, index) => {
    onProgress?.(index / histories.length);
    return reportedIfChosen(log, history, scope);
  });
  const visits = filter.tag === undefined ? null : visitsTo(log, filter.tag);
  const voided = voidRecords(log).filter(
    ({ visitId, measurement }) => matches(measurement, filter) && (visits?.includes(visitId) ?? true),
  );
  return { drives: drives.sort(compareGravity), voided };
}
