import { baselineOf } from '../../drives/baseline.js';
import type { DriveContext } from '../../drives/drive.js';
import { driveKey } from '../../log/names.js';
import type { LogRecord } from '../../log/records.js';
import { latestOf, standingRecords, tagsOfRecords } from '../../log/records.js';
import { subjectsOf } from '../../log/store/entries.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import type { RegisteredDrive } from '../revisions.js';
import type { DueReason } from './due.js';
import type { History } from './history.js';
import { historyOf } from './history.js';

// Units that were measured but never registered. They have no interval, but work that was left at one must not be lost.

const LEFT_UNDONE: DueReason[] = ['out-of-range', 'finding'];

export function nameOfUnit({ id, measurement }: LogRecord): string {
  return measurement.tag ?? `No tag, ${id.slice(0, 6)}`;
}

/** The unit as a record describes it. It has no revisions, by which it is told from a registered drive. */
function asDescribed(record: LogRecord): RegisteredDrive {
  const { location, route, drive, takenAt, technician } = record.measurement;
  return {
    ...{
      tag: nameOfUnit(record),
      location,
      route,
      intervalDays: null,
      options: drive.options,
      kept: baselineOf(drive),
    },
    ...{ isRetired: false, newBeltAt: null, replaces: [], revisions: [], takenAt, technician },
  };
}

export const isRegistered = ({ drive }: Pick<History, 'drive'>): boolean => drive.revisions.length > 0;

/** Those that were left out of range or with a finding. Records with no tag are of one unit if they describe it alike. */
export function unregisteredWork(log: Log, route: string | undefined, now: Date, context: DriveContext): History[] {
  const registered = new Set(subjectsOf(log, 'drive').map((tag) => driveKey(log, tag)));
  const tagged = tagsOfRecords(log)
    .filter((key) => !registered.has(key))
    .flatMap((tag) => latestOf(standingRecords(log, { tag }), 1))
    .map((record) => historyOf(log, asDescribed(record), now, context));
  const unitOf = ({ measurement: { drive, location } }: LogRecord): string =>
    JSON.stringify([Object.entries(drive.options).sort(), location]);
  const untagged = new Map(
    latestOf(standingRecords(log, { only: 'untagged' }), Infinity).map((record) => [unitOf(record), record]),
  );
  return [
    ...tagged,
    ...Array.from(untagged.values(), (record) => historyOf(log, asDescribed(record), now, context, record)),
  ]
    .filter(({ reasons }) => reasons.some((why) => LEFT_UNDONE.includes(why)))
    .filter(({ drive }) => route === undefined || keyOf(drive.route ?? '') === keyOf(route));
}
