import { finishedReading } from '../../src/visit/listening/heard.js';
import { Session } from '../../src/visit/session/session.js';
import { withReading } from '../../src/visit/session/taking.js';
import { snapshot } from '../support/drives.js';

/** 44.8 to 49.0 Hz is in range. */
export const CONVEYOR = { belt: '1040-8M-50', span: '400mm', target: '400N..480N' };

export function jobOf(options = {}, details = {}) {
  const drive = snapshot({ ...CONVEYOR, ...options });
  return { tag: null, location: null, route: null, technician: null, calibrations: [], drive, ...details };
}

let clockS = 0;

export function pluck(session: Session, ...frequenciesHz: number[]) {
  for (const hz of frequenciesHz)
    session.hear({ kind: 'pluck', pluck: { ...finishedReading(hz, ++clockS), modeCount: 4 } });
  return session;
}

export const sessionOf = (options = {}, details = {}) =>
  new Session(jobOf(options, details), { plucksWanted: 3, note: null });

/** Readings that are given together, as with --hz. */
export function give(session: Session, ...frequenciesHz: number[]) {
  const plucks = frequenciesHz.map((hz) => ({ ...finishedReading(hz), evidence: 'typed' as const }));
  session.change((visit) => withReading(visit, { belt: session.beltIndex, plucks }, session.job.drive));
  return session;
}

export function type(session: Session, ...texts: (string | number)[]) {
  for (const text of texts) session.type(String(text));
  return session;
}

/** One typed reading for each belt in turn. */
export function typeEach(session: Session, ...frequenciesHz: number[]) {
  const first = session.beltIndex;
  for (const [at, hz] of frequenciesHz.entries()) {
    session.turnTo(first + at);
    type(session, hz);
  }
  return session;
}
