import type { Catalogue } from '../belts/catalogue/catalogue.js';
import { InputError, type Warning } from '../errors.js';
import { formatLength } from '../units/format.js';
import type { AnyTarget, Drive, DriveOptions, Target } from './drive.js';
import { givenOptions } from './options.js';
import { guardTarget } from './target-checks.js';
import { driveWarnings, shapeWarnings } from './warnings.js';
import {
  type DriveContext,
  type DrivePlan,
  type DriveShape,
  readBelt,
  workOutDrive,
  workOutShape,
} from './work-out.js';

export type { DriveContext, DrivePlan, DriveShape };

export interface TargetJson {
  massKgPerM: number | null;
  spanM: number | null;
  centreM: number | null;
  target: AnyTarget | null;
  alternatives: Target[];
}

/** Works out a drive from what was typed. Throws an InputError that names the option to add or correct. */
export function planDrive(options: DriveOptions, context: DriveContext = {}): DrivePlan {
  const unchecked = workOutDrive(options, context);
  const plan = context.allowOverload ? unchecked : guardTarget(unchecked);
  plan.drive.warnings.push(...driveWarnings(plan), ...(context.loadWarnings?.(plan) ?? []));
  return plan;
}

/** The belt, pulleys and load alone, for work that needs no mass or target. Unknown pulleys are left out. */
export function planShape(options: DriveOptions, context: DriveContext = {}): DriveShape & { warnings: Warning[] } {
  const inputs = readBelt(givenOptions({ ...options, target: '' }), context);
  const { shape, warnings } = workOutShape(inputs, true, true);
  return { ...shape, warnings: [...warnings, ...shapeWarnings(shape)] };
}

export function resolveDrive(options: DriveOptions, context: DriveContext = {}): Drive {
  return planDrive(options, context).drive;
}

/** The drive, or what stands in the way of it. */
export function tryDrive(options: DriveOptions, context: DriveContext): Drive | InputError {
  try {
    return resolveDrive(options, context);
  } catch (error) {
    if (error instanceof InputError) return error;
    throw error;
  }
}

/** The keys that `target --json` and `drives list --json` share. */
export function targetJson({ drive, geometry, alternatives }: DrivePlan): TargetJson {
  return {
    massKgPerM: drive.massKgPerM?.value ?? null,
    spanM: drive.spanM?.value ?? null,
    centreM: geometry.centreM,
    target: drive.target,
    alternatives: alternatives.map(({ target }) => target),
  };
}

/** The name under which a calibrated mass is kept: belts that differ only in length share it. Null with no marking. */
export function massCalibrationKey(
  options: DriveOptions,
  catalogue?: Catalogue,
  kept?: DriveContext['kept'],
): string | null {
  const { belt, maker } = readBelt(givenOptions(options), { catalogue, kept });
  if (!belt) return null;
  const width = belt.family !== 'v' && belt.widthM && formatLength(belt.widthM, 'metric');
  return [belt.profile, belt.variant, width, belt.ribs && `${belt.ribs} ribs`, maker].filter(Boolean).join(', ');
}
