import type { Errand } from './errand.js';
import type { KeyHelp } from './help.js';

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
