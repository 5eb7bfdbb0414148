import type { Warning } from '../../errors.js';
import type { MeterEvent } from '../../meters/meter.js';
import type { Band, Rejection } from '../../signal/types.js';
import type { Calibration } from '../measurement.js';
import type { MeasuredPluck } from '../plucks.js';
import type { Levels } from './input-watch.js';

/** Hand-held meters promise ±1 %, and say nothing more of a single reading. */
const FINISHED_READING_UNCERTAINTY = 0.01;

export interface HeardPluck extends MeasuredPluck {
  warnings: Warning[];
}

export type Heard =
  | Exclude<MeterEvent, { kind: 'reading' | 'rate' | 'burst' }>
  /** The correction that applies to the plucks from here on. */
  | { kind: 'clock'; calibration: Calibration | null }
  | { kind: 'levels'; levels: Levels }
  | { kind: 'pluck'; pluck: HeardPluck }
  | { kind: 'rejected'; rejection: Rejection };

export interface ListeningBand extends Band {
  /** The top of the drive's target. It never chooses a reading, but tells when the meter is too slow to give one. */
  targetMaxHz?: number;
}

export interface ListenOptions {
  band: ListeningBand;
  /** From 1; every channel when null. */
  channel: number | null;
  calibrations: { clockCalibration(meterSerial: string): Calibration | null };
}

export function finishedReading(frequencyHz: number, atS = 0): HeardPluck {
  return { atS, frequencyHz, uncertaintyHz: frequencyHz * FINISHED_READING_UNCERTAINTY, warnings: [] };
}
