// A drive worked out with all that the register holds for it besides its options: a calibrated mass, and its baseline.

import type { Baseline } from '../drives/baseline.js';
import { baselineFor, baselineOf } from '../drives/baseline.js';
import { describeDifferences } from '../drives/differences.js';
import type { Drive } from '../drives/drive.js';
import { format1Baseline } from '../drives/format-1-baseline.js';
import { obstaclesTo } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { massCalibrationKey, solve } from '../drives/solve.js';
import type { DriveSpec } from '../drives/spec.js';
import { changedOptions, mergeDriveOptions, parseSpec } from '../drives/spec.js';
import type { Sourced } from '../units/number.js';
import type { Calibration, Measurement } from '../visit/measurement.js';
import { isMeasured } from '../visit/measurement.js';
import { currentOptions } from './events.js';
import type { Plant, RegisteredDrive } from './registered-drive.js';

interface Calibrated {
  /** Without the mass that a calibration replaces. */
  spec: DriveSpec;
  calibratedMass?: Sourced;
  /** What a calibration of this belt's mass is kept under; null when there is nothing to keep it under. */
  massSubject: string | null;
  massCalibration: Calibration | null;
}

/** A drive with all that the register knows of it applied. */
export interface LoggedDrive extends Drive, Pick<Calibrated, 'massSubject' | 'massCalibration'> {
  /** Null for a drive that is not in the register. */
  tag: string | null;
  /** The register's options, with the condition that the belt has today. */
  registeredOptions: DriveOptions;
}

/** A calibration that is kept under a drive's tag outlasts a new tag. */
function firstTagOf(drive: RegisteredDrive | null): string | null {
  return drive && (drive.revisions[0]?.data.tag ?? drive.tag);
}

function massSubjectOf(tag: string | null, spec: DriveSpec, baseline: Baseline | null, plant: Plant): string | null {
  const { mass, weighed, belt } = spec.options;
  // Naming the registered mass makes the calibration lapse when that is edited, as it is for a different belt.
  if (tag !== null && (mass ?? weighed)) return `${tag}, registered as ${mass ?? weighed}`;
  const key = massCalibrationKey(spec, baseline, plant.catalogue);
  return key ?? (tag === null ? null : `${tag}, ${belt ?? 'unmarked belt'}`);
}

/** A calibration wins over the register and the catalogue. */
function calibrated(tag: string | null, options: DriveOptions, baseline: Baseline | null, plant: Plant): Calibrated {
  const spec = parseSpec(options);
  const massSubject = massSubjectOf(tag, spec, baseline, plant);
  const massCalibration = plant.calibrations.find(({ kind, subject }) => kind === 'mass' && subject === massSubject);
  if (!massCalibration) return { spec, massSubject, massCalibration: null };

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
function storedBaseline(drive: RegisteredDrive, plant: Plant): Baseline | null {
  if (drive.kept !== undefined) return drive.kept;
  const { spec, calibratedMass } = calibrated(firstTagOf(drive), drive.options, null, plant);
  const baseline = format1Baseline(spec.options, { ...plant, calibratedMass });
  // A target in hertz with no mass or span has no figures to keep.
  if (!baseline || (spec.target && !(baseline.span && (baseline.mass || spec.mass || spec.weighed || calibratedMass))))
    return null;
  const last = drive.records.findLast(({ measurement }) => isMeasured(measurement));
  return last && !last.isAltered ? withOwnFigures(baseline, last.measurement) : baseline;
}

/** What to store with a revision. Of the drive's baseline, only what the edit touches is worked out again. */
export function baselineAfter(
  drive: RegisteredDrive | null,
  { tag, options }: { tag: string; options: DriveOptions },
  plant: Plant,
  adoptsFigures = false,
): Baseline | null | undefined {
  const previous = adoptsFigures ? null : drive;
  const madeFor = previous?.kept === undefined ? previous?.options : previous.kept?.options;
  if (madeFor && changedOptions(madeFor, options).length === 0) return previous?.kept;
  const before = previous && storedBaseline(previous, plant);
  const { spec, calibratedMass } = calibrated(firstTagOf(drive) ?? tag, options, before, plant);
  return baselineFor(spec, before, { ...plant, calibratedMass });
}

const solvedByPlant = new WeakMap<Plant, Map<string, Drive>>();
const MOST_REMEMBERED = 500;

/** A plant has many drives that are alike, and a list works each description out only once. */
function solveOnce({ spec, calibratedMass }: Calibrated, baseline: Baseline | null, plant: Plant): Drive {
  const known = solvedByPlant.get(plant);
  const solved = known && known.size < MOST_REMEMBERED ? known : new Map<string, Drive>();
  const key = JSON.stringify([spec.options, baseline, calibratedMass]);
  const drive = solved.get(key) ?? solve(spec, baseline, { ...plant, calibratedMass });
  solvedByPlant.set(plant, solved.set(key, drive));
  return drive;
}

/**
 * Works out a registered drive, or with none a described one, for every command, screen and page.
 * Typed options win over a calibration, which wins over the drive's baseline, and that over the catalogue.
 */
export function solveDrive(
  registered: RegisteredDrive | null,
  plant: Plant,
  typed: DriveOptions = {},
  current: DriveOptions = registered ? currentOptions(registered) : {},
): LoggedDrive {
  const options = mergeDriveOptions(current, typed);
  let baseline = registered && storedBaseline(registered, plant);
  // A typed target means what it says on the span at hand, even where it repeats the registered one.
  for (const key of ['target', 'targetNew']) {
    if (baseline && typed[key]) baseline = { ...baseline, options: { ...baseline.options, [key]: undefined } };
  }
  const figures =
    typed.mass || typed.weighed
      ? { spec: parseSpec(options), massSubject: null, massCalibration: null }
      : calibrated(firstTagOf(registered), options, baseline, plant);
  const { massSubject, massCalibration } = figures;
  return Object.assign(
    { tag: registered?.tag ?? null, registeredOptions: current, massSubject, massCalibration },
    solveOnce(figures, baseline, plant),
  );
}

/** How today's catalogue and methods would differ from a drive's baseline. */
export function differencesToday(registered: RegisteredDrive, plant: Plant): string[] {
  const held = solveDrive(registered, plant);
  const today = solveDrive({ ...registered, kept: null }, plant);
  const isSound = (drive: Drive): boolean => obstaclesTo(drive, 'register').length === 0;
  return isSound(held) && isSound(today) ? describeDifferences(held, today, held.units) : [];
}
