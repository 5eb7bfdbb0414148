import type { Baseline } from '../drives/baseline.js';
import { describeDifferences } from '../drives/differences.js';
import type { Drive, DriveContext } from '../drives/drive.js';
import { obstaclesTo } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { solve } from '../drives/solve.js';
import type { DriveSpec } from '../drives/spec.js';
import { mergeDriveOptions, parseSpec } from '../drives/spec.js';
import type { Log } from '../log/store/log.js';
import type { Sourced } from '../units/number.js';
import { currentOptions } from './events.js';
import type { Calibrated } from './figures.js';
import { calibrated, storedBaseline } from './figures.js';
import type { RegisteredDrive } from './revisions.js';

/** A drive with all that the log knows of it applied. */
export interface LoggedDrive extends Drive, Pick<Calibrated, 'massSubject' | 'massCalibration'> {
  registered: RegisteredDrive | null;
  /** Those of the register, with the condition that the belt has today. */
  registeredOptions: DriveOptions;
}

/** A plant has many drives that are alike, and a list works each description out only once. */
function solveOnce(
  log: Log | null,
  spec: DriveSpec,
  baseline: Baseline | null,
  context: DriveContext,
  calibratedMass?: Sourced,
): Drive {
  const byContext = log?.remember('solved', () => new Map<DriveContext, Map<string, Drive>>());
  const solved = byContext?.get(context) ?? new Map<string, Drive>();
  const key = JSON.stringify([spec.options, baseline, calibratedMass]);
  const drive = solved.get(key) ?? solve(spec, baseline, { ...context, calibratedMass });
  byContext?.set(context, solved.set(key, drive));
  return drive;
}

/**
 * Works out a registered drive, or with none a described one, for every command, screen and page.
 * Typed options win over a calibration, which wins over the drive's baseline, and that over the catalogue.
 */
export function solveInLog(
  log: Log | null,
  registered: RegisteredDrive | null,
  context: DriveContext,
  typed: DriveOptions = {},
  current: DriveOptions = log && registered ? currentOptions(log, registered) : {},
): LoggedDrive {
  const options = mergeDriveOptions(current, typed);
  let baseline = log && registered && storedBaseline(log, registered, context);
  // A typed target means what it says on the span at hand, even where it repeats the registered one.
  for (const key of ['target', 'targetNew']) {
    if (baseline && typed[key]) baseline = { ...baseline, options: { ...baseline.options, [key]: undefined } };
  }
  const { spec, massSubject, massCalibration, calibratedMass } =
    typed.mass || typed.weighed
      ? { spec: parseSpec(options), massSubject: null, massCalibration: null, calibratedMass: undefined }
      : calibrated(log, registered?.tag ?? null, options, baseline, context);
  const drive = solveOnce(log, spec, baseline, context, calibratedMass);
  return Object.assign({ registered, registeredOptions: current, massSubject, massCalibration }, drive);
}

/** How today's catalogue and methods would differ from a drive's baseline. */
export function differencesToday(log: Log, registered: RegisteredDrive, context: DriveContext): string[] {
  const [held, today] = [registered, { ...registered, kept: null }].map((each) => solveInLog(log, each, context));
  const isSound = (drive?: Drive): drive is Drive => drive !== undefined && obstaclesTo(drive, 'register').length === 0;
  return isSound(held) && isSound(today) ? describeDifferences(held, today, held.units) : [];
}
