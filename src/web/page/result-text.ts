import { targetToSet } from '../../drives/meantime.js';
import { wallClock } from '../../log/wording.js';
import { capitalised } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { nameBelts } from '../../visit/decision/advice.js';
import { decide } from '../../visit/decision/decide.js';
import { describeFinding } from '../../visit/findings.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { describeBand, describeHertzBand, describeLevel, describeReading, titleOf } from '../../visit/wording.js';

/** Each belt by name, as left and as found. */
export function describeBelts(
  { drive, belts, unread = [] }: Measurement,
  told: (reading: Reading) => string,
): string[] {
  const named = (number: number, words: string): string =>
    drive.beltCount > 1 ? `${capitalised(nameBelts([number], drive))}: ${words}` : words;
  return [
    ...belts.map(({ number, beforeAdjustment, asLeft }) =>
      named(number, `${told(asLeft)}${beforeAdjustment ? ` (found at ${told(beforeAdjustment)})` : ''}`),
    ),
    ...unread
      .filter((number) => !belts.some((belt) => belt.number === number))
      .map((number) => named(number, 'not read')),
  ];
}

/** A result as a few lines that anyone can read in a message. */
export function describeResult(measurement: Measurement, units: UnitSystem): string {
  const { drive, takenAt, findings = [], note } = measurement;
  const target = targetToSet(drive);
  const { headline, action } = decide(measurement, units);
  const told = (reading: Reading): string =>
    [...new Set([describeReading(reading, units), describeLevel(reading, units)])].join(', ');
  const lines = [
    `Belt tension of ${titleOf(measurement, units)}, ${wallClock(takenAt)}`,
    ...describeBelts(measurement, told).map((line) => (drive.beltCount > 1 ? line : `Reading: ${line}`)),
    target && `Target: ${describeHertzBand(target) ?? describeBand(target, units)}`,
    `Result: ${headline}; ${action}.`,
    ...findings.map((finding) => `Finding: ${describeFinding(finding)}`),
    note && `Note: ${note}`,
  ];
  return lines.filter(Boolean).join('\n');
}
