import { wallClock } from '../../log/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { decide } from '../../visit/decision/decide.js';
import { describeFinding } from '../../visit/findings.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { describeBand, describeHertzBand, describeLevel, describeReading, titleOf } from '../../visit/wording.js';

/** A result as a few lines that anyone can read in a message. */
export function describeResult(measurement: Measurement, units: UnitSystem): string {
  const { drive, belts, takenAt, findings = [], note } = measurement;
  const { headline, action } = decide(measurement, units);
  const told = (reading: Reading): string =>
    [...new Set([describeReading(reading, units), describeLevel(reading, units)])].join(', ');
  const lines = [
    `Belt tension of ${titleOf(measurement, units)}, ${wallClock(takenAt)}`,
    ...belts.map(({ number, beforeAdjustment, asLeft }) => {
      const name = drive.beltCount > 1 ? `Belt ${drive.namedBelts?.[number - 1]?.name ?? number}` : 'Reading';
      return `${name}: ${told(asLeft)}${beforeAdjustment ? ` (found at ${told(beforeAdjustment)})` : ''}`;
    }),
    drive.target && `Target: ${describeHertzBand(drive.target) ?? describeBand(drive.target, units)}`,
    `Result: ${headline}; ${action}.`,
    ...findings.map((finding) => `Finding: ${describeFinding(finding)}`),
    note && `Note: ${note}`,
  ];
  return lines.filter(Boolean).join('\n');
}
