import type { Command } from 'commander';
import { sourcesOf } from '../../log/wording.js';
import { formatFrequency, formatPercent, frequencyDigits, type UnitSystem } from '../../units/format.js';
import type { BeltReadings, Measurement, Reading } from '../../visit/measurement.js';
import { measurementJson } from '../../visit/measurement-json.js';
import { actionOf, adviceOf } from '../../visit/verdict/advice.js';
import { doubtsTarget } from '../../visit/verdict/target-doubts.js';
import { isOutOfRange, VERDICT_WORDS } from '../../visit/verdict/verdict.js';
import { describeJob, describeTension } from '../../visit/wording.js';
import { EXIT, noteExitStatus } from '../exit-status.js';
import { settingsOf } from '../options/settings.js';
import { print, printJson } from './output.js';
import { field } from './record-text.js';

/** Prints a measurement's result and notes its exit status. `id` is null when it was not saved. */
export function reportMeasurement(command: Command, measurement: Measurement, id: string | null): void {
  const { json, units } = settingsOf(command, measurement.drive.options);
  noteVerdict(measurement);
  if (json) printJson(advisedJson(measurement, id, units));
  else print(...measurementText(measurement, units), id === null ? 'Not saved.' : `Saved as record ${id}.`);
}

export function noteVerdict({ verdict }: Measurement): void {
  if (isOutOfRange(verdict)) noteExitStatus(EXIT.outOfRange);
}

export function advisedJson(measurement: Measurement, id: string | null, units: UnitSystem): Record<string, unknown> {
  return {
    ...measurementJson(measurement, id),
    action: actionOf(measurement, units),
    advice: adviceOf(measurement),
  };
}

export function measurementText(measurement: Measurement, units: UnitSystem): string[] {
  const { drive, gauge, belts, verdict, frequencyHz, setSpread, warnings, note, takenAt, enteredAt } = measurement;
  const deciding =
    belts.length > 1 && isOutOfRange(verdict) && belts.find((belt) => belt.asLeft.frequencyHz === frequencyHz);
  const verdictWords = `${VERDICT_WORDS[verdict]}${deciding ? ` (belt ${deciding.number})` : ''}`;
  const warningLines = (isOfVerdict: boolean): string[] =>
    warnings.flatMap((warning) => (doubtsTarget(warning) === isOfVerdict ? field('Warning', warning.message) : []));
  return [
    describeJob(measurement, units),
    ...belts.flatMap((belt) =>
      gauge ? field('Tension', describeTension(belt.asLeft, units, 4)) : beltLines(belt, belts.length > 1, units),
    ),
    ...field('Set spread', setSpread !== null && formatPercent(setSpread)),
    ...field('Verdict', `${verdictWords}: ${actionOf(measurement, units)}`, adviceOf(measurement)),
    ...warningLines(true),
    ...sourcesOf(measurement, units).flatMap(([label, text]) => field(label, text)),
    ...warningLines(false),
    ...field('Note', ...(drive.notes ?? [])),
    ...field('Note', note),
    ...field('Taken', enteredAt !== undefined && `${takenAt.slice(0, 10)}, entered later`),
  ];
}

function beltLines({ number, beforeAdjustment, asLeft }: BeltReadings, isInSet: boolean, units: UnitSystem): string[] {
  const told = (reading: Reading): string =>
    `${reading.tensionN === null ? 'unknown,' : describeTension(reading, units, 4)} at ${formatFrequency(reading.frequencyHz)}`;
  const plucks = asLeft.plucks.map((pluck) => frequencyDigits(pluck.frequencyHz));
  return field(
    isInSet ? `Belt ${number}` : 'Tension',
    told(asLeft) + (plucks.length > 1 ? ` (plucks ${plucks.join(', ')})` : ''),
    beforeAdjustment && `as found ${told(beforeAdjustment)}`,
  );
}
