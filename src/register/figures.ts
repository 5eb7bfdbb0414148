import { figuresToKeep } from '../drives/baseline.js';
import type { DriveOptions } from '../drives/drive.js';
import { releasedFigures } from '../drives/format-1-baseline.js';
import type { KeptFigures } from '../drives/kept-figures.js';
import { changedOptions, mergeDriveOptions } from '../drives/options.js';
import { type DriveContext, massCalibrationKey } from '../drives/solve.js';
import { InputError } from '../errors.js';
import { latestCalibration } from '../log/calibrations.js';
import { recentRecords } from '../log/records.js';
import type { DriveDetails, DriveRevision } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import type { Calibration, Measurement } from '../visit/measurement.js';

// The figures that the log holds for a drive besides its options: a calibrated mass, and those it was registered with.

export interface Calibrated {
  options: DriveOptions;
  context: DriveContext;
  /** What a calibration of this belt's mass is kept under; null when there is nothing to keep it under. */
  massSubject: string | null;
  massCalibration: Calibration | null;
}

function massSubjectOf(tag: string | null, options: DriveOptions, { catalogue, kept }: DriveContext): string | null {
  if (tag === null) return massCalibrationKey(options, catalogue);
  const ownMass = options.mass ?? options.weighed;
  // Naming the registered mass makes the calibration lapse when that is edited, as it is for a different belt.
  if (ownMass) return `${tag}, registered as ${ownMass}`;
  const ofThisDrive = `${tag}, ${options.belt ?? 'unmarked belt'}`;
  try {
    return massCalibrationKey(options, catalogue, kept) ?? ofThisDrive;
  } catch (error) {
    if (error instanceof InputError) return ofThisDrive;
    throw error;
  }
}

/** A calibration wins over the register and the catalogue. */
export function calibrated(
  log: Log | null,
  tag: string | null,
  options: DriveOptions,
  context: DriveContext,
): Calibrated {
  const massSubject = massSubjectOf(tag, options, context);
  const massCalibration = log && massSubject !== null ? latestCalibration(log, 'mass', massSubject) : null;
  if (!massCalibration) return { options, context, massSubject, massCalibration };
  const { value, uncertainty, reference, takenAt } = massCalibration;
  const source = `calibrated ${reference.endsWith('clip') ? 'against' : 'at'} ${reference} on ${takenAt.slice(0, 10)}`;
  return {
    options: mergeDriveOptions(options, { mass: '', weighed: '' }),
    context: { ...context, calibratedMass: { value, uncertainty, source } },
    massSubject,
    massCalibration,
  };
}

/** Where a record of the same options had another mass or target, they came from a catalogue that is not at hand. */
function withOwnFigures(figures: KeptFigures, { drive, calibrations }: Measurement): KeptFigures {
  const { massKgPerM, target, options } = drive;
  if (figures.ownBelt || changedOptions(figures.options, options).some((key) => key !== 'condition')) return figures;
  const isListed = !options.mass && !options.weighed && !calibrations.some(({ kind }) => kind === 'mass');
  const hasOwnMass = isListed && massKgPerM && massKgPerM.value !== figures.mass?.value;
  const own = hasOwnMass ? { ...figures, mass: { ...massKgPerM, isEstimate: false } } : figures;
  if (target?.method !== 'catalogue' || target.minN === null) return own;
  const { method, label, source, basis } = target;
  const band =
    basis === 'force'
      ? { min: target.minN, nominal: target.nominalN, max: target.maxN }
      : { min: target.minHz, nominal: target.nominalHz, max: target.maxHz, onSpanM: drive.spanM?.value };
  return { ...own, target: { method, label, source, basis, ...band }, newTarget: undefined };
}

/** What a drive keeps. One that was stored with no figures keeps those that the version which stored it gave. */
export function keptFiguresOf(log: Log, drive: DriveRevision, context: DriveContext): KeptFigures | null {
  if (drive.kept !== undefined) return drive.kept;
  const setup = calibrated(log, drive.tag, drive.options, context);
  const figures = releasedFigures(setup.options, setup.context);
  // A target in hertz with no mass or span has no figures to keep.
  if (!figures || (drive.options.target && !figures.target)) return null;
  const [last] = recentRecords(log, { tag: drive.tag }, 1);
  return last && !last.isAltered ? withOwnFigures(figures, last.measurement) : figures;
}

/** What to store with a revision. Of the figures of `previous`, only those that the edit touches are worked out again. */
export function figuresAfter(
  log: Log,
  previous: DriveRevision | undefined,
  { tag, options }: DriveDetails,
  context: DriveContext,
): KeptFigures | null | undefined {
  const keptFor = previous?.kept === undefined ? previous?.options : previous.kept?.options;
  if (keptFor && changedOptions(keptFor, options).length === 0) return previous?.kept;
  const setup = calibrated(log, tag, options, { ...context, kept: previous && keptFiguresOf(log, previous, context) });
  return figuresToKeep(setup.options, setup.context);
}
