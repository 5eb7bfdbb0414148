import type { DriveSnapshot } from '../../drives/drive.js';
import { aimOf } from '../../drives/targets/target.js';
import { gaugeForce } from '../../drives/targets/tension.js';
import { doubtsDescription } from '../../drives/warnings.js';
import {
  formatDeflection,
  formatForce,
  formatForceRange,
  formatFrequency,
  type UnitSystem,
} from '../../units/format.js';
import type { Measurement, Verdict } from '../measurement.js';
import { isUneven } from './reading-warnings.js';
import { isOutOfRange } from './verdict.js';

const directionOf = (verdict: Verdict): string => (verdict === 'low' ? 'tighten' : 'slacken');

/** Which way to adjust and how far, in a few words. */
export function actionFor(verdict: Verdict, { target }: DriveSnapshot, units: UnitSystem): string {
  if (!target?.minHz) return 'nothing to compare with';
  if (verdict === 'ok') return 'no adjustment needed';
  const { frequencyHz, tensionN } = aimOf(target);
  return `${directionOf(verdict)} to ${formatFrequency(frequencyHz ?? 0)}${tensionN === null ? '' : ` (${formatForce(tensionN, units)})`}`;
}

/** What else to do about a verdict, as one or two sentences. */
export function adviceFor(
  verdict: Verdict,
  { family, condition, targetHint }: DriveSnapshot,
  again = 'pluck again',
): string {
  const reseat = `Adjust, turn the drive by hand, and ${again}.`;
  switch (verdict) {
    case 'low':
      return `A loose belt ${family === 'timing' ? 'jumps teeth' : 'slips and overheats'}. ${reseat}`;
    case 'high':
      return `A tight belt overloads the bearings and its own cords. ${reseat}`;
    case 'ok':
      return condition === 'new' && family !== 'timing'
        ? 'A new belt beds in: run it for about 30 minutes, then stop and recheck it as a used belt.'
        : 'Lock the adjustment and refit the guard before starting the machine.';
    case 'none':
      return targetHint ?? 'Give --target to get a verdict.';
  }
}

/** Whoever has only a spring gauge needs the force to aim for, at the deflection that they used. */
function gaugeAction({ verdict, gauge, drive }: Measurement, units: UnitSystem): string | null {
  const { target, spanM, gaugeStretchN = 0 } = drive;
  if (!gauge || !spanM || !target?.minN || !isOutOfRange(verdict)) return null;
  const pressed = (tensionN: number): number => gaugeForce(tensionN, gauge.deflectionM / spanM.value, gaugeStretchN);
  const force = `${formatForce(pressed(aimOf(target).tensionN ?? 0), units)} (${formatForceRange(pressed(target.minN), pressed(target.maxN), units)})`;
  return `${directionOf(verdict)} until it takes ${force} to deflect the span ${formatDeflection(gauge.deflectionM, units)}`;
}

function needsEvening({ drive, setSpread }: Measurement): boolean {
  return drive.isAdjustedSeparately === true && isUneven(setSpread, drive);
}

/** `actionFor`, for a whole measurement. */
export function actionOf(measurement: Measurement, units: UnitSystem): string {
  const { verdict, drive } = measurement;
  if (drive.target && needsEvening(measurement))
    return `even up the belts at ${formatFrequency(aimOf(drive.target).frequencyHz ?? 0)}`;
  return gaugeAction(measurement, units) ?? actionFor(verdict, drive, units);
}

export function adviceOf(measurement: Measurement): string {
  const { verdict, drive, gauge } = measurement;
  if (verdict !== 'none' && drive.warnings.some(doubtsDescription)) {
    return 'Do not act on this until you have checked the warning: the drive may be described wrongly.';
  }
  if (needsEvening(measurement))
    return 'Adjusting one belt changes the other a little. Move the drive through its travel, and pluck each again.';
  return adviceFor(verdict, drive, gauge ? 'press it again' : undefined);
}
