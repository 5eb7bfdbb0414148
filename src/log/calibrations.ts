import type { Calibration } from '../visit/measurement.js';
import { appendEntry, calibrationKey, latestEntry, readEntries } from './store/entries.js';
import type { Log } from './store/log.js';

export function saveCalibration(log: Log, calibration: Calibration): void {
  appendEntry(log, { kind: 'calibration', data: calibration });
}

export function latestCalibration(log: Log, kind: Calibration['kind'], subject: string): Calibration | null {
  return latestEntry(log, 'calibration', calibrationKey(kind, subject))?.data ?? null;
}

/** Oldest first, superseded ones too. */
export function listCalibrations(log: Log): Calibration[] {
  return Array.from(readEntries(log, 'calibration'), (entry) => entry.data);
}
