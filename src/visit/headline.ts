import { asFound, type Measurement, type Reading } from './measurement.js';
import { isOutOfRange } from './verdict/verdict.js';

export function wasAdjusted(measurement: Measurement): boolean {
  return measurement.belts.some((belt) => belt.beforeAdjustment !== null);
}

/** The reading that stands for a whole set as it was left: the one whose figures the measurement repeats. */
export function headlineAsLeft(measurement: Measurement): Reading {
  const readings = measurement.belts.map((belt) => belt.asLeft);
  return readings.reduce((chosen, reading) => (reading.frequencyHz === measurement.frequencyHz ? reading : chosen));
}

/** The same as it was found: the belt furthest out of range, else furthest from the target. */
export function headlineAsFound(measurement: Measurement): Reading {
  if (!wasAdjusted(measurement)) return headlineAsLeft(measurement);
  const { target } = measurement.drive;
  const readings = measurement.belts.map(asFound);
  const outOfRange = readings.filter((reading) => isOutOfRange(reading.verdict));
  const distance = ({ frequencyHz }: Reading): number =>
    target?.nominalHz ? Math.abs(Math.log(frequencyHz / target.nominalHz)) : 0;
  return (outOfRange.length > 0 ? outOfRange : readings).reduce((a, b) => (distance(b) > distance(a) ? b : a));
}
