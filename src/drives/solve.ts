import type { Catalogue } from '../belts/catalogue/catalogue.js';
import type { Baseline } from './baseline.js';
import { heldBelt, heldFigures } from './baseline.js';
import type { Drive, DriveContext } from './drive.js';
import { withMeantimeDefault } from './meantime.js';
import type { DriveSpec } from './spec.js';
import { withinLimit } from './target-checks.js';
import { withWarnings } from './warnings.js';
import { readBelt, workOut } from './work-out.js';

/**
 * All that is known of a drive, with what is missing and what is wrong as values. It never throws.
 * A registered drive's `baseline` wins wherever the options that a figure came from are unchanged.
 */
export function solve(spec: DriveSpec, baseline: Baseline | null = null, context: DriveContext = {}): Drive {
  return withMeantimeDefault(withWarnings(withinLimit(workOut(spec, heldFigures(baseline, spec, context), context))));
}

/** The name under which a calibrated mass is kept: belts that differ only in length share it. Null with no known belt. */
export function massCalibrationKey(spec: DriveSpec, baseline: Baseline | null, catalogue?: Catalogue): string | null {
  const { belt, maker } = readBelt(spec, heldBelt(baseline, spec), catalogue);
  if (!belt) return null;
  // Logs hold these keys, so their spelling must never change.
  const width = belt.family !== 'v' && belt.widthM && `${Number((belt.widthM * 1000).toFixed(1))} mm`;
  return [belt.profile, belt.variant, width, belt.ribs && `${belt.ribs} ribs`, maker].filter(Boolean).join(', ');
}
