import type { DriveOptions } from '../../drives/options.js';
import type { Heard } from '../../visit/listening/heard.js';
import type { Measurement } from '../../visit/measurement.js';
import type { Job } from '../../visit/record.js';
import type { Session } from '../../visit/session/session.js';

/** What the measuring screen is given to do. */
export interface Errand {
  session: Session;
  previous: Measurement | null;
  /** Null for a hand-held meter, whose readings are typed. */
  listen: ((signal: AbortSignal) => AsyncIterable<Heard>) | null;
  /** Gives the record's id, calling `onWait` first if the log is locked. Null when nothing is logged. */
  save: ((measurement: Measurement, onWait: () => void) => string) | null;
  /** Where the drive as the command describes it differs from the register. */
  differences: DriveOptions;
  /** The drive with a new belt, of the same marking unless another is given. */
  withNewBelt(marking: string): Pick<Job, 'drive' | 'calibrations'>;
  /** Corrects the description, in the register too if the drive is in it. */
  correct(options: DriveOptions): Job;
  /** On a route, saving or Escape goes back to the list. */
  isOnRoute: boolean;
  /** The demo has nothing worth keeping. */
  offersToSave: boolean;
}
