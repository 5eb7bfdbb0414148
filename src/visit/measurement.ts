import type * as z from 'zod/mini';
import type { DriveOptions } from '../drives/options.js';
import type * as shapes from './measurement-shape.js';
import type { MeasuredPluck } from './plucks.js';

export type Measurement = z.infer<typeof shapes.measurementShape>;
export type BeltReadings = z.infer<typeof shapes.beltShape>;
export type Reading = z.infer<typeof shapes.readingShape>;
export type Calibration = z.infer<typeof shapes.calibrationShape>;
export type Finding = z.infer<typeof shapes.findingShape>;
export type Verdict = z.infer<typeof shapes.verdictShape>;
export type DecisionCode = z.infer<typeof shapes.decisionShape>;
export type Evidence = Measurement['evidence'];

export function asFound(belt: BeltReadings): Reading {
  return belt.beforeAdjustment ?? belt.asLeft;
}

/** Whether a record holds a reading of the belt that was left on the drive. */
export function isMeasured({ belts }: Pick<Measurement, 'belts'>): boolean {
  return belts.some(({ asLeft }) => !asLeft.isOfOldBelt);
}

/** A record's plucks, in the order in which their rings are stored and `log show` numbers them. */
export function plucksOf(measurement: Measurement): MeasuredPluck[] {
  return measurement.belts.flatMap((belt) => [...(belt.beforeAdjustment?.plucks ?? []), ...belt.asLeft.plucks]);
}

/** The drive options that a visit changes in the register. */
export function changesOf({
  corrections,
  newBelt,
}: {
  corrections?: DriveOptions;
  newBelt?: { marking?: string; changes?: DriveOptions };
}): DriveOptions {
  return { ...corrections, ...newBelt?.changes, ...(newBelt?.marking && { belt: newBelt.marking }) };
}
