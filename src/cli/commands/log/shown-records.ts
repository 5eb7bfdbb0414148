import { StorageError } from '../../../errors.js';
import { isInFuture } from '../../../log/clock.js';
import type { LogRecord } from '../../../log/visits.js';
import { plural } from '../../../text.js';
import { printAside } from '../../text/output.js';

/** Notes what is amiss with the records that a command shows, to be told once they are all out. */
export class ShownRecords {
  private readonly alteredIds: string[] = [];
  private futureCount = 0;

  readonly note = (record: LogRecord): LogRecord => {
    if (record.isAltered) this.alteredIds.push(record.id);
    if (!record.voided && isInFuture(record.measurement.takenAt)) this.futureCount++;
    return record;
  };

  /** Throws if any was altered. */
  finish(): void {
    if (this.futureCount > 0) {
      printAside(
        `Warning: a clock is wrong, with ${plural(this.futureCount, 'record')} dated in the future. Records count in the order in which they were saved.`,
      );
    }
    const [first, ...others] = this.alteredIds;
    if (first === undefined) return;
    const which = others.length > 0 ? `Record ${first} and ${others.length} more were` : `Record ${first} was`;
    throw new StorageError(`${which} altered after being saved, and cannot be trusted. Run: beltsonic log verify`);
  }
}
