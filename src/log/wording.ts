import type { DriveSnapshot } from '../drives/drive.js';
import { targetToSet } from '../drives/meantime.js';
import { describeGaugeCheck } from '../units/band.js';
import { formatLength, formatMassPerLength, formatTolerance, type UnitSystem } from '../units/format.js';
import type { Sourced } from '../units/number.js';
import { describeCheck } from '../visit/listening/meter-check.js';
import type { Calibration, Measurement } from '../visit/measurement.js';
import { PLUCKS_DISAGREE } from '../visit/readings/agreement.js';
import { describeBand, describeHertzBand, describeLevel, describeSet } from '../visit/wording.js';

// The words for a record that the terminal, the exports and the report share.

export const EVIDENCE_WORDS: Record<Measurement['evidence'], string> = {
  plucks: 'plucks',
  'meter-readings': 'meter readings',
  typed: 'typed reading',
  gauge: 'gauge check',
  none: 'no reading',
};

/** "2026-03-02", by the clock of whoever measured. */
export function dayOf(takenAt: string): string {
  return takenAt.slice(0, 10);
}

/** "2026-03-02 14:05", by the same clock. */
export function wallClock(takenAt: string): string {
  return takenAt.slice(0, 16).replace('T', ' ');
}

export function timeWithZone({ takenAt, timeZone }: Pick<Measurement, 'takenAt' | 'timeZone'>): string {
  return `${wallClock(takenAt)} ${takenAt.slice(23)} (${timeZone})`;
}

/** When a record was made. Of one that was entered later only the day is known. */
export function whenTaken({ takenAt, enteredAt }: Measurement): string {
  return enteredAt ? dayOf(takenAt) : wallClock(takenAt);
}

export function whenTakenInFull(measurement: Measurement): string {
  const { takenAt, enteredAt } = measurement;
  return enteredAt ? `${dayOf(takenAt)}, entered later, on ${wallClock(enteredAt)}` : timeWithZone(measurement);
}

/** What must be said beside a verdict wherever the warnings are not given in full. */
export function caveatsOf({ warnings, enteredAt, movedFrom }: Measurement): string[] {
  return [
    ...(warnings.some(({ code }) => code === PLUCKS_DISAGREE) ? ['plucks disagreed'] : []),
    ...(enteredAt ? ['entered later'] : []),
    ...(movedFrom ? ['moved here'] : []),
  ];
}

export function describeBelts(drive: DriveSnapshot): string {
  return `${describeSet(drive)}, ${drive.condition}`;
}

function describeEvidence({ evidence, gauge, meter }: Measurement, units: UnitSystem): string {
  const words = EVIDENCE_WORDS[evidence];
  if (gauge) return `${words}: ${describeGaugeCheck(gauge, units)}`;
  if (!meter || meter.kind === 'typed' || evidence === 'none') return words;
  const { model, serial, sensor, protocol } = meter;
  const details = [model, serial && `serial ${serial}`, sensor, protocol && `${protocol} protocol`]
    .filter(Boolean)
    .join(', ');
  const check = meter.lastCheck ? `; its last check ${describeCheck(meter.lastCheck)}` : '';
  return `${words} from ${meter.kind === 'serial' ? '' : `${meter.kind} `}${meter.name}${details && ` (${details})`}${check}`;
}

function describeCalibration({ kind, subject, value, reference, takenAt }: Calibration, units: UnitSystem): string {
  const figure = kind === 'clock' ? `× ${value.toFixed(5)}` : formatMassPerLength(value, units);
  return `${kind} of ${subject} ${figure}, against ${reference} on ${dayOf(takenAt)}`;
}

type Fact = [label: string, text: string];

/** The figures that a drive is judged by, each with its source. */
export function driveFacts(drive: DriveSnapshot, units: UnitSystem): Fact[] {
  const { replaceBelow, spanM, massKgPerM } = drive;
  const target = targetToSet(drive);
  const sourced = ({ uncertainty, source }: Sourced): string => `${formatTolerance(uncertainty)} (${source})`;
  const bands = target && new Set([describeBand(target, units), describeHertzBand(target)]);
  const facts: (Fact | null)[] = [
    ['Target', bands ? `${[...bands].filter(Boolean).join(', ')} (${target.source})` : 'none'],
    replaceBelow ? ['Replace', `below ${describeLevel(replaceBelow, units)}`] : null,
    spanM && ['Span', `${formatLength(spanM.value, units)} ${sourced(spanM)}`],
    massKgPerM && ['Mass', `${formatMassPerLength(massKgPerM.value, units)} ${sourced(massKgPerM)}`],
  ];
  return facts.filter((fact) => fact !== null);
}

/** Where every figure of a measurement came from. */
export function sourcesOf(measurement: Measurement, units: UnitSystem): Fact[] {
  return [
    ...driveFacts(measurement.drive, units),
    ['Evidence', describeEvidence(measurement, units)],
    ...measurement.calibrations.map((calibration): Fact => ['Calibration', describeCalibration(calibration, units)]),
  ];
}
