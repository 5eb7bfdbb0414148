import type { Calibration } from '../visit/measurement.js';
import { calibrationKey } from './kinds.js';
import type { Entry } from './store/entries.js';
import { appendEntry, idOf, readEntries } from './store/entries.js';
import type { Log } from './store/log.js';

/** Returns its id. */
export function saveCalibration(log: Log, calibration: Calibration): string {
  return idOf(appendEntry(log, { kind: 'calibration', data: calibration }));
}

/** Oldest first, superseded and void ones too. */
export function calibrationEntries(log: Log): Entry<'calibration'>[] {
  return [...readEntries(log, 'calibration')];
}

/** The latest of each subject that is not void. */
export function calibrationsInForce(log: Log): Map<string, Calibration> {
  return log.remember('calibration', () => {
    const standing = calibrationEntries(log).filter(({ isVoid }) => !isVoid);
    return new Map(standing.map(({ data }) => [calibrationKey(data.kind, data.subject), data]));
  });
}

export function latestCalibration(log: Log, kind: Calibration['kind'], subject: string): Calibration | null {
  return calibrationsInForce(log).get(calibrationKey(kind, subject)) ?? null;
}
