import { keptDifferences } from '../drives/baseline.js';
import type { DriveOptions } from '../drives/drive.js';
import { mergeDriveOptions } from '../drives/options.js';
import { type DriveContext, type DrivePlan, planDrive } from '../drives/solve.js';
import { InputError } from '../errors.js';
import type { Log } from '../log/store/log.js';
import { type Calibrated, calibrated, keptFiguresOf } from './figures.js';
import { currentOptions } from './new-belt.js';
import type { RegisteredDrive } from './register.js';

/** All that `resolveDrive` needs, with what the log knows of the drive applied. */
export interface DriveSetup extends Calibrated {
  registered: RegisteredDrive | null;
}

/** Typed options win over a calibration, which wins over the drive's kept figures, and those over the catalogue. */
export function setUpDrive(
  log: Log | null,
  registered: RegisteredDrive | null,
  typed: DriveOptions,
  given: DriveContext,
): DriveSetup {
  const options = mergeDriveOptions(log && registered ? currentOptions(log, registered) : {}, typed);
  let kept = log && registered && keptFiguresOf(log, registered, given);
  // A typed target means what it says on the span at hand, even where it repeats the registered one.
  if (kept && typed.target) kept = { ...kept, options: { ...kept.options, target: undefined } };
  const context = { ...given, kept };
  if (typed.mass || typed.weighed) return { registered, options, context, massSubject: null, massCalibration: null };
  return { registered, ...calibrated(log, registered?.tag ?? null, options, context) };
}

/** How today's catalogue and methods would differ from the figures that a drive keeps. */
export function differencesToday(log: Log, drive: RegisteredDrive, context: DriveContext): string[] {
  const setup = setUpDrive(log, drive, {}, context);
  return keptDifferences(setup.options, setup.context);
}

/**
 * Works a registered drive out as `measure` would, or says what stands in the way: it may be incomplete, or have been
 * merged from a laptop with belts of its own.
 */
export function planRegistered(
  log: Log,
  drive: RegisteredDrive,
  context: DriveContext,
  typed: DriveOptions = {},
): DrivePlan | InputError {
  try {
    const setup = setUpDrive(log, drive, typed, context);
    return planDrive(setup.options, setup.context);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}
