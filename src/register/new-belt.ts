import type { DriveOptions } from '../drives/options.js';
import { type LogRecord, readRecords } from '../log/records.js';
import type { Log } from '../log/store/log.js';
import { inLogOrder } from '../log/store/order.js';
import { DAY_MS } from '../units/format.js';
import { isOutOfRange } from '../visit/readings/verdict.js';
import { type RegisteredDrive, revisionsOf } from './register.js';

export const RUN_IN_DAYS = 1;

/** Whether a record was made before the drive's present belt was registered as new. */
export function isOfFormerBelt(log: Log, { tag, newBeltAt }: RegisteredDrive, record: LogRecord): boolean {
  const renewal = newBeltAt && revisionsOf(log, tag).find(({ data }) => data.newBeltAt === newBeltAt);
  if (!renewal) return false;
  const parameters = { renewal: renewal.hash, record: record.hash };
  const [first = null] = inLogOrder(log, 'hash IN (:renewal, :record)', parameters).seqs;
  return log.row('SELECT 1 FROM entries WHERE seq = :first AND hash = :record', { ...parameters, first }) !== undefined;
}

/**
 * The options to measure with today. A belt registered as new counts as used once it has been left in range,
 * or a day after it was first measured: the new-belt tension would overload the bearings of a belt that has run in.
 */
export function currentOptions(log: Log, drive: RegisteredDrive, now: Date = new Date()): DriveOptions {
  if (drive.newBeltAt === null) return drive.options;
  for (const record of readRecords(log, { tag: drive.tag }, true)) {
    if (isOfFormerBelt(log, drive, record)) break;
    const { takenAt, verdict } = record.measurement;
    const hasRunIn = Math.abs(now.getTime() - Date.parse(takenAt)) > RUN_IN_DAYS * DAY_MS;
    if ((hasRunIn || !isOutOfRange(verdict)) && !record.voided) return { ...drive.options, condition: 'used' };
  }
  return drive.options;
}
