import type { DriveDetails, DriveRevision } from '../log/kinds.js';
import { namesOf } from '../log/names.js';
import { measuredRecords } from '../log/records.js';
// The figures that the log holds for a drive besides its options: a calibrated mass, and its baseline.

import type { Baseline } from '../drives/baseline.js';
import { baselineFor, baselineOf } from '../drives/baseline.js';
import type { DriveContext } from '../drives/drive.js';
import { format1Baseline } from '../drives/format-1-baseline.js';
import type { DriveOptions } from '../drives/options.js';
import { massCalibrationKey } from '../drives/solve.js';
import type { DriveSpec } from '../drives/spec.js';
import { changedOptions, mergeDriveOptions, parseSpec } from '../drives/spec.js';
import { latestCalibration } from '../log/calibrations.js';
import type { Log } from '../log/store/log.js';
import type { Sourced } from '../units/number.js';
import type { Calibration, Measurement } from '../visit/measurement.js';

export interface Calibrated {
  /** Without the mass that a calibration replaces. */
  spec: DriveSpec;
  calibratedMass: Sourced | undefined;
  /** What a calibration of this belt's mass is kept under; null when there is nothing to keep it under. */
  massSubject: string | null;
  massCalibration: Calibration | null;
}

function massSubjectOf(
  tag: string | null,
  spec: DriveSpec,
  baseline: Baseline | null,
  { catalogue }: DriveContext,
): string | null {
  const { mass, weighed, belt } = spec.options;
  // Naming the registered mass makes the calibration lapse when that is edited, as it is for a different belt.
  if (tag !== null && (mass ?? weighed)) return `${tag}, registered as ${mass ?? weighed}`;
  return massCalibrationKey(spec, baseline, catalogue) ?? (tag === null ? null : `${tag}, ${belt ?? 'unmarked belt'}`);
}

/** A calibration wins over the register and the catalogue. */
export function calibrated(
  log: Log | null,
  tag: string | null,
  options: DriveOptions,
  baseline: Baseline | null,
  context: DriveContext,
): Calibrated {
  const spec = parseSpec(options);
  // A calibration outlasts a new tag.
  const firstTag = log && tag !== null ? (namesOf(log, tag)?.first ?? tag) : tag;
  const massSubject = massSubjectOf(firstTag, spec, baseline, context);
  const massCalibration = log && massSubject !== null ? latestCalibration(log, 'mass', massSubject) : null;
  if (!massCalibration) return { spec, calibratedMass: undefined, massSubject, massCalibration };

  const { value, uncertainty, reference, takenAt } = massCalibration;
  const source = `calibrated ${reference.endsWith('clip') ? 'against' : 'at'} ${reference} on ${takenAt.slice(0, 10)}`;
  const withoutMass = parseSpec(mergeDriveOptions(options, { mass: '', weighed: '' }));
  return { spec: withoutMass, calibratedMass: { value, uncertainty, source }, massSubject, massCalibration };
}

/** Where a record of the same options had another mass or target, they came from a catalogue that is not at hand. */
function withOwnFigures(baseline: Baseline, { drive, calibrations }: Measurement): Baseline {
  const { options } = drive;
  if (baseline.ownBelt || changedOptions(baseline.options, options).some(({ key }) => key !== 'condition'))
    return baseline;
  const { mass, target } = baselineOf(drive);
  const isListed = !options.mass && !options.weighed && !calibrations.some(({ kind }) => kind === 'mass');
  return {
    ...baseline,
    ...(isListed && mass && mass.value !== baseline.mass?.value && { mass }),
    ...(target?.method === 'catalogue' && { target, newTarget: undefined }),
  };
}

/** A drive that was stored with no baseline keeps the figures that the version which stored it gave. */
export function storedBaseline(log: Log, drive: DriveRevision, context: DriveContext): Baseline | null {
  if (drive.kept !== undefined) return drive.kept;
  const { spec, calibratedMass } = calibrated(log, drive.tag, drive.options, null, context);
  const baseline = format1Baseline(spec.options, { ...context, calibratedMass });
  // A target in hertz with no mass or span has no figures to keep.
  if (!baseline || (spec.target && !(baseline.span && (baseline.mass || spec.mass || spec.weighed || calibratedMass))))
    return null;
  const [last] = measuredRecords(log, { tag: drive.tag });
  return last && !last.isAltered ? withOwnFigures(baseline, last.measurement) : baseline;
}

/** What to store with a revision. Of the baseline of `previous`, only what the edit touches is worked out again. */
export function baselineAfter(
  log: Log,
  previous: DriveRevision | undefined,
  { tag, options }: DriveDetails,
  context: DriveContext,
): Baseline | null | undefined {
  const madeFor = previous?.kept === undefined ? previous?.options : previous.kept?.options;
  if (madeFor && changedOptions(madeFor, options).length === 0) return previous?.kept;
  const before = previous ? storedBaseline(log, previous, context) : null;
  const { spec, calibratedMass } = calibrated(log, tag, options, before, context);
  return baselineFor(spec, before, { ...context, calibratedMass });
}
