import type { Calibration } from '../visit/measurement.js';
import { compareOrder } from './clock.js';
import type { Entry } from './kinds.js';
import { calibrationKey, entriesOfKind, idOf } from './kinds.js';
import { appendEntry, damagedEntry, findEntries } from './store/entries.js';
import type { Log } from './store/log.js';

/** Returns the calibration's id. */
export function saveCalibration(log: Log, calibration: Calibration): string {
  return idOf(appendEntry(log, { kind: 'calibration', data: calibration }));
}

/** Oldest first, superseded and void ones too. */
export function calibrationEntries(log: Log): (Entry<'calibration'> & { isVoid: boolean })[] {
  return log.remember('calibration', () => {
    const { entries, unreadable } = findEntries(log, "kind = 'calibration'");
    if (unreadable[0]) throw damagedEntry(log, unreadable[0]);
    const isVoid = (hash: string): boolean =>
      log.row("SELECT 1 FROM entries WHERE kind = 'void' AND subject = :hash", { hash }) !== undefined;
    return entriesOfKind(entries, 'calibration')
      .sort(compareOrder)
      .map((entry) => ({ ...entry, isVoid: isVoid(entry.hash) }));
  });
}

/** The latest of each subject that is not void, up to `lastDay` if that is given. */
export function calibrationsInForce(log: Log, lastDay = '9999'): Calibration[] {
  const standing = calibrationEntries(log).filter(
    ({ isVoid, data }) => !isVoid && data.takenAt.slice(0, 10) <= lastDay,
  );
  return [...new Map(standing.map(({ data }) => [calibrationKey(data.kind, data.subject), data])).values()];
}

export function latestCalibration(log: Log, kind: Calibration['kind'], subject: string): Calibration | null {
  return calibrationsInForce(log).find((each) => each.kind === kind && each.subject === subject) ?? null;
}
