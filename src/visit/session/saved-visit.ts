// A saved visit as steps again, so that it can be continued or corrected on any screen that holds its record.

import type { DriveSnapshot } from '../../drives/drive.js';
import type { BeltReadings, Measurement, Reading } from '../measurement.js';
import { asFound } from '../measurement.js';
import { heardWarnings } from '../record.js';
import type { ReadingStep, Visit, VisitStep } from '../visit.js';
import { adjustmentAt, isAdjustment, newVisit, withFittedBelt } from '../visit.js';
import { withAnswer, withReading } from './taking.js';

function stepOf({ plucks, tensionN, gauge, isUnfinished }: Reading, number: number, record: Measurement): ReadingStep {
  const belt = number - 1;
  if (plucks.length === 0) return { belt, tensionN, gauge };
  const evidence = record.evidence === 'typed' || record.evidence === 'meter-readings' ? record.evidence : 'plucks';
  return {
    belt,
    plucks: plucks.map((pluck) => ({ evidence, ...pluck, warnings: [] })),
    meter: record.meter ?? undefined,
    clock: record.calibrations.find(({ kind }) => kind === 'clock'),
    isUnfinished,
  };
}

/** Readings as found, then those that an adjustment has made stale, then those that hold. */
function stepsOf(belts: BeltReadings[], record: Measurement): VisitStep[] {
  const found = belts.flatMap(({ beforeAdjustment, number }) =>
    beforeAdjustment && !beforeAdjustment.isOfOldBelt ? stepOf(beforeAdjustment, number, record) : [],
  );
  const left = (some: BeltReadings[]): ReadingStep[] =>
    some.map(({ asLeft, number }) => stepOf(asLeft, number, record));
  const adjusted = (steps: ReadingStep[]): VisitStep[] => [...steps, ...steps.map(({ belt }) => adjustmentAt(belt))];
  return [
    ...adjusted(found),
    ...adjusted(left(belts.filter(({ isStale }) => isStale))),
    ...left(belts.filter(({ isStale }) => !isStale)),
  ];
}

/** `record` has its rings, which the next version keeps. */
export function visitOf(record: Measurement, plucksWanted: number): Visit {
  const { belts, drive, calibrations, note, findings, closes, notMeasured, corrections, newBelt } = record;
  const saved = (steps: VisitStep[]): VisitStep[] => steps.map((step) => ({ ...step, isSaved: true }));
  const oldSteps = belts.flatMap((belt) =>
    asFound(belt).isOfOldBelt ? stepOf(asFound(belt), belt.number, record) : [],
  );
  return {
    steps: saved(
      stepsOf(
        belts.filter(({ asLeft }) => !asLeft.isOfOldBelt),
        record,
      ),
    ),
    plucksWanted,
    isSpotCheck: belts.length > 0 && belts.length < drive.beltCount && !record.unread,
    note,
    // A finding with no note of its own was given the visit's.
    findings: findings?.map((finding) => ({ ...finding, note: finding.note === note ? null : finding.note })),
    closes: closes ?? record.fixed?.map((code) => ({ id: '', code, note: null })),
    // A note alone is saved as a visit with no reading, which a reading may yet replace.
    notMeasured: notMeasured === 'other' && note ? undefined : notMeasured,
    corrections,
    savedWarnings: heardWarnings(record),
    newBelt: newBelt && {
      marking: newBelt.marking ?? '',
      changes: newBelt.changes,
      drive,
      calibrations: calibrations.filter(({ kind }) => kind === 'mass'),
      oldSteps: saved(oldSteps),
    },
  };
}

/** Whether two versions record the same readings, findings and changes. */
export function saysTheSame(...versions: [Measurement, Measurement]): boolean {
  const ofReading = (reading: Reading | null): unknown =>
    reading &&
    (reading.plucks.length > 0
      ? reading.plucks.map(({ frequencyHz }) => frequencyHz)
      : [reading.tensionN, reading.gauge?.forceN, reading.gauge?.deflectionM]);
  const sorted = (items: unknown[] = []): string[] => items.map((item) => JSON.stringify(item)).sort();
  const [a, b] = versions.map(({ belts, note, findings, closes, notMeasured, newBelt, corrections, drive }) =>
    JSON.stringify([
      belts.map((belt) => [belt.number, ofReading(belt.beforeAdjustment), ofReading(belt.asLeft), belt.isStale]),
      sorted(findings?.map((finding) => [finding.code, finding.note])),
      sorted(closes?.map(({ id, code }) => [id, code])),
      sorted(Object.entries(corrections ?? {})),
      [note, notMeasured, newBelt && (newBelt.marking ?? ''), drive.marking, drive.spanM?.value, drive.target?.minHz],
    ]),
  );
  return a === b;
}

/** The readings that were taken since a visit was saved, as a visit of their own. Null where there are none. */
export function splitVisit({ steps, pending = [], queried = [], plucksWanted }: Visit): Visit | null {
  const since = [...steps.filter(({ isSaved }) => !isSaved), ...queried.slice(-1)];
  const first = since.findIndex((step) => !isAdjustment(step));
  if (first < 0 && pending.length === 0) return null;
  return { ...newVisit({ plucksWanted, note: null }), steps: first < 0 ? [] : since.slice(first), pending };
}

/** Takes steps into a visit as if they were made now. A change is queried only where it is the last of them. */
export function withSteps(visit: Visit, steps: VisitStep[], drive: DriveSnapshot): Visit {
  return steps.reduce((before, step) => {
    const answered = withAnswer(before, 'adjusted', drive);
    return isAdjustment(step) ? { ...answered, steps: [...answered.steps, step] } : withReading(answered, step, drive);
  }, visit);
}

/** `earlier` with all that `later` holds. */
export function joinedVisits(earlier: Visit, later: Visit, drive: DriveSnapshot): Visit {
  const { newBelt } = later;
  const withOldBelt = newBelt ? withFittedBelt(withSteps(earlier, newBelt.oldSteps, drive), newBelt) : earlier;
  return {
    ...withSteps(withOldBelt, [...later.steps, ...(later.queried ?? [])], newBelt?.drive ?? drive),
    pending: later.pending,
    note: [earlier.note, later.note].filter(Boolean).join(' ') || null,
    findings: [...(earlier.findings ?? []), ...(later.findings ?? [])],
    closes: [...(earlier.closes ?? []), ...(later.closes ?? [])],
    corrections: { ...earlier.corrections, ...later.corrections },
  };
}
