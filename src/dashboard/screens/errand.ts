import type { Heard } from '../../visit/listening/heard.js';
import type { Measurement } from '../../visit/measurement.js';
import type { Session } from '../../visit/session/session.js';

/** What the measuring screen is given to do. */
export interface Errand {
  session: Session;
  previous: Measurement | null;
  /** Null for a hand-held meter, whose readings are typed. */
  listen: ((signal: AbortSignal) => AsyncIterable<Heard>) | null;
  /** Gives the record's id, calling `onWait` first if the log is locked. Null when nothing is logged. */
  save: ((measurement: Measurement, onWait: () => void) => string) | null;
  /** On a route, saving or Escape goes back to the list. */
  isOnRoute: boolean;
  /** The demo has nothing worth keeping. */
  offersToSave: boolean;
}
