import type { DriveOptions } from '../../drives/options.js';
import type { Heard } from '../../visit/listening/heard.js';
import type { Measurement } from '../../visit/measurement.js';
import type { Job } from '../../visit/record.js';
import type { Session } from '../../visit/session/session.js';
import type { KeyHelp } from './help.js';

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

/** The keys that fit under the measuring screen at 80 columns. */
export function keysLine({ session, isOnRoute }: Errand): string {
  const mostUseful = session.job.drive.beltCount > 1 ? 'tab belt' : isOnRoute ? 'esc route' : 'u units';
  return `enter save · f findings · b new belt · ${mostUseful} · n note · ? keys · q quit`;
}

export function keyHelp({ isOnRoute }: Errand): KeyHelp[] {
  const when = (applies: boolean, help: KeyHelp): KeyHelp[] => (applies ? [help] : []);
  return [
    ['0–9', "type a reading in Hz, or a gauge's, like 380N or 6lb at 3/8in"],
    ['enter', 'save the measurement'],
    ['backspace', 'drop the last pluck'],
    ['r', 'start this belt again, forgetting its as-found reading'],
    ['tab', 'next belt of a set; shift-tab goes back'],
    ['n', 'add a note'],
    ['f', 'tick findings, such as a worn sheave, or mark them as fixed'],
    ['b', "the belt was replaced: the readings so far are the old belt's"],
    ['x', 'no reading can be taken: no access, or it cannot be stopped'],
    ['e', "correct what is fitted; after b, give the new belt's marking"],
    ['w', 'all warnings and advice, and the other method where two disagree'],
    ['u', 'metric or imperial units'],
    ['m', 'mute or unmute the bell that marks an accepted reading'],
    ...when(isOnRoute, ['esc', 'back to the route']),
    ['?', 'these keys'],
    ['q, ctrl-c', 'quit'],
  ];
}
