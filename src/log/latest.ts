import { isOutOfRange } from '../visit/readings/verdict.js';
import { aboutDrive } from './names.js';
import type { LogRecord } from './records.js';
import { measuredRecords } from './records.js';
import { follows } from './store/links.js';
import type { Log } from './store/log.js';
import { earlyEntries } from './store/notes.js';
import { inLogOrder, isOrderPlain } from './store/order.js';

// Which of a drive's records is its latest, when clocks may have been wrong.

/** It was typed in or moved later, and belongs under its own day. */
export function isFiledBack({ measurement }: LogRecord): boolean {
  return Boolean(measurement.enteredAt || measurement.movedFrom);
}

/** Whether `record` was surely made after `earlier`, whose date cannot be trusted. */
export function isSurelyAfter(log: Log, record: LogRecord, earlier: LogRecord): boolean {
  if (isFiledBack(record)) return false;
  if (follows(log, record.hash, earlier.hash)) return true;
  // A phone's record follows nothing, but `earlier` was made before it arrived.
  const takenMs = Date.parse(record.measurement.takenAt);
  const arrivals = record.isEarly ? [] : (earlyEntries(log).byHash.get(earlier.hash) ?? []);
  return arrivals.some(({ hash, arrivedMs }) => takenMs >= arrivedMs && !follows(log, hash, record.hash));
}

/** Records that may be later than a drive's `newest`: a clock is known to be wrong, and nothing says which came first. */
function concurrentWith(log: Log, tag: string, newest: LogRecord): LogRecord[] {
  const { where, parameters } = aboutDrive(log, tag);
  const ofDrive = `kind IN ('measurement', 'drive') AND ${where}`;

  if (!isFiledBack(newest) && isOrderPlain(log, ofDrive, parameters)) return [];
  const { misdated } = inLogOrder(log, ofDrive, parameters);
  if (misdated.length === 0) return [];
  const inDoubt =
    'SELECT 1 FROM entries WHERE hash IN (:newest, :hash) AND seq IN (SELECT value FROM json_each(:misdated))';
  const records = [...measuredRecords(log, { tag })].filter((record) => !isFiledBack(record)).reverse();
  return records.filter(
    (record) =>
      record.hash !== newest.hash &&
      !records.findLast((later) => isSurelyAfter(log, later, record)) &&
      log.row(inDoubt, { newest: newest.hash, hash: record.hash, misdated: JSON.stringify(misdated) }),
  );
}

/** The end of a drive's records that stand and hold a reading. */
export interface LatestRecords {
  last: LogRecord;
  previous: LogRecord | null;
  /** A wrong clock leaves open which is the latest. `last` is then one that is out of range, if any is. */
  isOrderInDoubt: boolean;
}

export function latestRecords(
  log: Log,
  tag: string,
  [newest, previous]: Iterable<LogRecord> = measuredRecords(log, { tag }),
): LatestRecords | null {
  if (!newest) return null;
  const rivals = concurrentWith(log, tag, newest);
  const last = [...rivals, newest].findLast(({ measurement }) => isOutOfRange(measurement.verdict)) ?? newest;
  return { last, previous: previous ?? null, isOrderInDoubt: rivals.length > 0 };
}

export function latestRecord(log: Log, tag: string): LogRecord | null {
  return latestRecords(log, tag)?.last ?? null;
}
