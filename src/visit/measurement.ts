import type { DriveSnapshot } from '../drives/drive.js';
import type { Level } from '../drives/targets/target.js';
import type { Warning } from '../errors.js';
import type { MeterInfo } from '../meters/meter.js';
import type { GaugeCheck } from '../units/band.js';
import type { MeasuredPluck, PluckEvidence } from './plucks.js';

// These shapes are what the log stores: add to them, but never rename a key or change its meaning.

export type Verdict = 'low' | 'ok' | 'high' | 'none';

export type DecisionCode =
  | 'read-again'
  | 'change-drive'
  | 'check-description'
  | 'replace'
  | 'even-up'
  | 'tighten'
  | 'slacken'
  | 'leave'
  | 'none';

/** `gauge` is one that reads force, and `none` a visit with no reading. */
export type Evidence = PluckEvidence | 'gauge' | 'none';

/** One belt at one moment. */
export interface Reading {
  /** The median of the plucks; for a gauge, what the span would ring at, or null where its mass is unknown. */
  frequencyHz: number | null;
  /** Null where the drive's mass or span is unknown. */
  tensionN: number | null;
  /** 95 % half-width from frequency, span and mass together. */
  uncertaintyN: number | null;
  verdict: Verdict;
  plucks: MeasuredPluck[];
  gauge?: GaugeCheck;
  /** It was taken on a live screen, from fewer plucks than were wanted. */
  isUnfinished?: true;
  /** Its belt was then replaced. It keeps the verdict of that belt's own target. */
  isOfOldBelt?: true;
}

export interface BeltReadings {
  /** Its place in the set, from 1. */
  number: number;
  /** The reading before an adjustment; null when there was none, so that it was left as found. */
  beforeAdjustment: Reading | null;
  /** The level before the last adjustment, where there were several. */
  previous?: Level;
  asLeft: Reading;
  /** The drive was adjusted after this belt was last read. */
  isStale?: true;
}

export function asFound(belt: BeltReadings): Reading {
  return belt.beforeAdjustment ?? belt.asLeft;
}

export interface Calibration {
  kind: 'clock' | 'mass';
  /** The meter's serial, or the belt that was calibrated. */
  subject: string;
  /** Clock: true frequency over indicated frequency. Mass: kg/m. */
  value: number;
  /** Relative 95 % half-width. */
  uncertainty: number;
  /** What it was checked against, such as "440 Hz". */
  reference: string;
  /** ISO 8601 with offset. */
  takenAt: string;
  technician: string | null;
}

/** Something other than the tension that needs attention. The codes are in findings.json. */
export interface Finding {
  code: string;
  note: string | null;
}

/** The record of one visit to a drive. */
export interface Measurement {
  /** ISO 8601 local time with its offset, to the millisecond. */
  takenAt: string;
  /** When a reading from an earlier day was typed in; `takenAt` then tells only that day. Absent for any other. */
  enteredAt?: string;
  /** IANA name. */
  timeZone: string;
  technician: string | null;
  tag: string | null;
  location: string | null;
  route: string | null;
  evidence: Evidence;
  gauge: GaugeCheck | null;
  meter: MeterInfo | null;
  /** Those that were applied. */
  calibrations: Calibration[];
  drive: DriveSnapshot;
  /** The belts that were measured, if any. */
  belts: BeltReadings[];
  /** As left, of the belt furthest from its target; with no target, of the first. */
  frequencyHz: number | null;
  tensionN: number | null;
  verdict: Verdict;
  /** Absent in a record of format 1. */
  decision?: DecisionCode;
  /** (tightest − slackest) / mean tension as left; null for one belt. */
  setSpread: number | null;
  warnings: Warning[];
  note: string | null;
  findings?: Finding[];
  /** The codes of the findings that were put right. */
  fixed?: string[];
  /** Why no reading could be taken. */
  notMeasured?: string;
  /** The belt was replaced at this visit, and `drive` has the new one. */
  newBelt?: { oldMarking: string | null };
  /** The hash of the record, since voided, that held these readings under another drive. */
  movedFrom?: string;
}

/** Whether it holds a reading of the belt that was left on the drive. */
export function isMeasured({ belts }: Pick<Measurement, 'belts'>): boolean {
  return belts.some(({ asLeft }) => !asLeft.isOfOldBelt);
}

/** In the order in which their rings are stored and `log show` numbers them. */
export function plucksOf(measurement: Measurement): MeasuredPluck[] {
  return measurement.belts.flatMap((belt) => [...(belt.beforeAdjustment?.plucks ?? []), ...belt.asLeft.plucks]);
}
