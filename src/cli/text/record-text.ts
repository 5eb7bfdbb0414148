import { isInFuture } from '../../log/clock.js';
import { type LogRecord, remarksOf } from '../../log/records.js';
import { describeBelts, EVIDENCE_WORDS, sourcesOf, wallClock, whenTaken, whenTakenInFull } from '../../log/wording.js';
import { formatForce, formatFrequency, formatPercent, type UnitSystem } from '../../units/format.js';
import { headlineAsFound, wasAdjusted } from '../../visit/decision/belt-set.js';
import { type Measurement, plucksOf, type Reading } from '../../visit/measurement.js';
import { VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { describeLevel } from '../../visit/wording.js';
import { labelled } from './labelled.js';

export function field(label: string, ...paragraphs: (string | null | false)[]): string[] {
  return labelled(label, 13, ...paragraphs);
}

function readingLines(label: string, reading: Reading, measurement: Measurement, units: UnitSystem): string[] {
  const all = plucksOf(measurement);
  const plucks = reading.plucks.map((pluck) => `#${all.indexOf(pluck) + 1} ${formatFrequency(pluck.frequencyHz)}`);
  const { tensionN, uncertaintyN } = reading;
  const tension =
    tensionN === null
      ? 'tension unknown'
      : `${formatForce(tensionN, units)} ± ${formatForce(uncertaintyN ?? 0, units, 2)}`;
  const result = `${reading.frequencyHz ? `${formatFrequency(reading.frequencyHz)}, ` : ''}${tension}: ${VERDICT_WORDS[reading.verdict]}`;
  return field(label, result, plucks.join(', '));
}

function beltLines(measurement: Measurement, units: UnitSystem): string[] {
  const { belts, drive, setSpread } = measurement;
  const indent = drive.beltCount > 1 ? '  ' : '';
  const lines = belts.flatMap(({ number, beforeAdjustment, asLeft }) => [
    ...(drive.beltCount > 1 ? [`Belt ${number} of ${drive.beltCount}`] : []),
    ...readingLines(`${indent}As found`, beforeAdjustment ?? asLeft, measurement, units),
    ...(beforeAdjustment
      ? readingLines(`${indent}As left`, asLeft, measurement, units)
      : field(`${indent}As left`, 'as found')),
  ]);
  return [...lines, ...field('Set spread', setSpread !== null && formatPercent(setSpread))];
}

export function verdictWord({ measurement, voided, isAltered }: LogRecord): string {
  if (isAltered) return 'ALTERED';
  return voided ? 'VOID' : VERDICT_WORDS[measurement.verdict];
}

/** One record in full. */
export function recordText(record: LogRecord, units: UnitSystem): string[] {
  const { id, hash, measurement, voided, isAltered } = record;
  const by = voided?.technician ? ` by ${voided.technician}` : '';
  return [
    `Record ${id}: ${measurement.tag ?? 'no tag'}, ${verdictWord(record)}`,
    ...field('Altered', isAltered && 'It does not match its hash, so nothing below can be trusted.'),
    ...field('Void', voided && `${voided.reason} (${wallClock(voided.takenAt)}${by})`),
    ...field(
      'Taken',
      whenTakenInFull(measurement),
      isInFuture(measurement.takenAt) && 'That is in the future: a clock is wrong.',
    ),
    ...field('Technician', measurement.technician),
    ...field('Location', measurement.location),
    ...field('Route', measurement.route),
    ...field('Belt', describeBelts(measurement.drive)),
    '',
    ...beltLines(measurement, units),
    ...measurement.warnings.flatMap(({ message }) => field('Warning', message)),
    ...field('Note', measurement.note),
    '',
    ...sourcesOf(measurement, units).flatMap(([label, text]) => field(label, text)),
    ...field('Hash', hash),
  ];
}

export const RECORD_HEADER = ['Id', 'Time', 'Tag', 'Frequency', 'Tension', 'Verdict', 'Remarks'];

/** One record as a row under `RECORD_HEADER`. */
export function recordRow(record: LogRecord, units: UnitSystem): string[] {
  const { id, measurement, voided } = record;
  const { tag, frequencyHz, tensionN, evidence } = measurement;
  const remarks = [
    ...remarksOf(record),
    wasAdjusted(measurement) && `found at ${describeLevel(headlineAsFound(measurement), units)}`,
    (evidence === 'typed' || evidence === 'gauge') && EVIDENCE_WORDS[evidence],
  ];
  return [
    id,
    whenTaken(measurement),
    tag ?? '-',
    frequencyHz === null ? '-' : formatFrequency(frequencyHz),
    tensionN === null ? '-' : formatForce(tensionN, units),
    verdictWord(record),
    voided ? voided.reason : remarks.filter(Boolean).join(', '),
  ];
}
