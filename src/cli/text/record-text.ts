import { isInFuture } from '../../log/clock.js';
import { idOf } from '../../log/kinds.js';
import { type LogRecord, remarksOf } from '../../log/visits.js';
import { describeBelts, EVIDENCE_WORDS, sourcesOf, wallClock, whenTaken, whenTakenInFull } from '../../log/wording.js';
import { asNamesake, clashWarning, describeConflict } from '../../register/history/doubts.js';
import { formatForce, formatFrequency, formatPercent, type UnitSystem } from '../../units/format.js';
import { headlineAsFound, wasAdjusted } from '../../visit/decision/belt-set.js';
import { headlineOf } from '../../visit/decision/decide.js';
import { describeFinding, limitOf, nameFinding } from '../../visit/findings.js';
import { type Measurement, plucksOf, type Reading } from '../../visit/measurement.js';
import { VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { describeLevel, describeReading } from '../../visit/wording.js';
import { flagOf } from '../../words.js';
import type { Unsettled } from '../../workspace/edit-drive.js';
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
  const result = `${reading.frequencyHz ? `${formatFrequency(reading.frequencyHz)}, ` : ''}${tension}: ${VERDICT_WORDS[reading.verdict]}${reading.isOfOldBelt ? ' (the old belt)' : ''}`;
  return field(label, result, plucks.join(', '));
}

function beltLines(measurement: Measurement, units: UnitSystem): string[] {
  const { belts, drive, setSpread } = measurement;
  const indent = drive.beltCount > 1 ? '  ' : '';
  const lines = belts.flatMap(({ number, beforeAdjustment, asLeft }) => [
    ...(drive.beltCount > 1
      ? [`Belt ${drive.namedBelts?.[number - 1]?.name ?? `${number} of ${drive.beltCount}`}`]
      : []),
    ...readingLines(`${indent}As found`, beforeAdjustment ?? asLeft, measurement, units),
    ...(beforeAdjustment
      ? readingLines(`${indent}As left`, asLeft, measurement, units)
      : field(`${indent}As left`, asLeft.isOfOldBelt ? 'not read' : 'as found')),
  ]);
  return [...lines, ...field('Set spread', setSpread !== null && formatPercent(setSpread))];
}

export function verdictWord({ measurement, voided, isAltered }: LogRecord): string {
  if (isAltered) return 'ALTERED';
  return voided ? 'VOID' : headlineOf(measurement);
}

/** What a visit recorded besides its readings. */
export function eventLines({
  findings = [],
  fixed = [],
  closes,
  corrections = {},
  newBelt,
  drive,
}: Measurement): string[] {
  const other = newBelt?.oldMarking && newBelt.oldMarking !== drive.marking ? ` in place of ${newBelt.oldMarking}` : '';
  return [
    ...field('New belt', newBelt !== undefined && `${drive.marking ?? 'fitted'}${other}`),
    ...findings.flatMap((finding) => field('Finding', describeFinding(finding), limitOf(finding.code, drive) ?? null)),
    ...field('Fixed', (closes?.map(describeFinding) ?? fixed.map((code) => nameFinding({ code }))).join('; ')),
    ...field(
      'Corrected',
      Object.entries(corrections)
        .map(([key, value]) => `${flagOf(key)} ${value || '(none)'}`)
        .join('; '),
    ),
  ];
}

/** One record in full. `replacedBy` is the id of the visit's latest version, where this is an earlier one. */
export function recordText(record: LogRecord, units: UnitSystem, replacedBy: string | null = null): string[] {
  const { id, hash, measurement, voided, isAltered } = record;
  const by = voided?.technician ? ` by ${voided.technician}` : '';
  return [
    `Record ${id}: ${measurement.tag ?? 'no tag'}, ${verdictWord(record)}`,
    ...field('Altered', isAltered && 'It does not match its hash, so nothing below can be trusted.'),
    ...field('Replaced', replacedBy && `This version no longer counts. The visit's latest is record ${replacedBy}.`),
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
    ...eventLines(measurement),
    ...field('Note', measurement.note),
    ...field('Moved from', measurement.movedFrom ? idOf(measurement.movedFrom) : null),
    ...field(
      'Earlier',
      record.earlier.length > 0 && `This visit was saved before as ${record.earlier.map(idOf).join(', ')}.`,
    ),
    '',
    ...sourcesOf(measurement, units).flatMap(([label, text]) => field(label, text)),
    ...field('Hash', hash),
  ];
}

export const RECORD_HEADER = ['Id', 'Time', 'Tag', 'Frequency', 'Tension', 'Verdict', 'Remarks'];

/** One record as a row under `RECORD_HEADER`. */
export function recordRow(record: LogRecord, units: UnitSystem): string[] {
  const { id, measurement, voided } = record;
  const { tag, frequencyHz, tensionN, evidence, gauge, drive } = measurement;
  const remarks = [
    ...remarksOf(record),
    wasAdjusted(measurement) && `found at ${describeLevel(headlineAsFound(measurement), units)}`,
    (evidence === 'typed' || evidence === 'gauge') && EVIDENCE_WORDS[evidence],
  ];
  return [
    id,
    whenTaken(measurement),
    tag ?? '-',
    frequencyHz === null ? '-' : describeReading(measurement, units, drive.target),
    tensionN === null && !gauge ? '-' : describeLevel(measurement, units),
    verdictWord(record),
    voided ? voided.reason : remarks.filter(Boolean).join(', '),
  ];
}

export function unsettledJson({ conflicts, clashes }: Unsettled): Record<string, unknown> {
  return {
    conflicts,
    clashes: clashes.map((drive) => ({ tag: drive.tag, drives: [asNamesake(drive), ...drive.namesakes] })),
  };
}

/** What a merge or a sync has left for someone to settle. */
export function unsettledLines({ conflicts, clashes }: Unsettled): string[] {
  return [
    ...conflicts.flatMap(({ tag, differences }) => labelled('Conflict:', 10, describeConflict(tag, differences))),
    ...(conflicts.length > 0
      ? ['Settle each with `beltsonic drives edit TAG` and the right value for that field.']
      : []),
    ...clashes.flatMap((drive) => labelled('Clash:', 10, clashWarning(drive).message)),
  ];
}
