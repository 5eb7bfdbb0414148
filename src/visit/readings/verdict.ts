import type { DriveSnapshot } from '../../drives/drive.js';
import type { AnyTarget, Level } from '../../drives/targets/target.js';
import type { Verdict } from '../measurement.js';

export const VERDICT_WORDS: Record<Verdict, string> = {
  low: 'too loose',
  ok: 'in range',
  high: 'too tight',
  none: 'no target',
};

// A reading typed exactly on the edge of the band must not fall out of it by rounding.
const ROUNDING = 1e-9;

/** A span's stiffness against a gauge, which is in proportion to its tension. */
function newtonsPerMetre({ gauge }: Level): number {
  return gauge ? gauge.forceN / gauge.deflectionM : Number.NaN;
}

/** One tension over another on the same span, in whichever terms both are known. NaN where there are none. */
export function tensionRatio(level: Level, other: Level): number {
  if (level.frequencyHz && other.frequencyHz) return (level.frequencyHz / other.frequencyHz) ** 2;
  if (level.tensionN && other.tensionN) return level.tensionN / other.tensionN;
  return newtonsPerMetre(level) / newtonsPerMetre(other);
}

/** A figure that is in proportion to the tension, which may itself be unknown. */
export function tightnessOf(level: Level): number {
  return level.tensionN ?? (level.gauge ? newtonsPerMetre(level) : (level.frequencyHz ?? 0) ** 2);
}

export function endsOf({ minN, maxN, minHz, maxHz, pressed }: AnyTarget): [min: Level, max: Level] {
  return [
    { tensionN: minN, frequencyHz: minHz, gauge: pressed?.min },
    { tensionN: maxN, frequencyHz: maxHz, gauge: pressed?.max },
  ];
}

export function verdictBy(level: Level, target: AnyTarget | null): Verdict {
  const [overMin = Number.NaN, overMax = 0] = target ? endsOf(target).map((end) => tensionRatio(level, end)) : [];
  if (Number.isNaN(overMin)) return 'none';
  if (overMin < 1 - ROUNDING) return 'low';
  return overMax > 1 + ROUNDING ? 'high' : 'ok';
}

export function isAboveLimit({ tensionN }: Level, { workingLimitN }: DriveSnapshot): boolean {
  return (tensionN ?? 0) > (workingLimitN ?? Infinity) * (1 + ROUNDING);
}

/** A new belt is slack until it is first tensioned, so only a used one can be worn out. */
export function isWornOut(level: Level, { replaceBelow, condition }: DriveSnapshot): boolean {
  return condition === 'used' && replaceBelow !== undefined && tensionRatio(level, replaceBelow) < 1 - ROUNDING;
}

export function verdictFor(level: Level, drive: DriveSnapshot): Verdict {
  const verdict = verdictBy(level, drive.target);
  if (verdict === 'ok' && isAboveLimit(level, drive)) return 'high';
  return verdict === 'none' && isWornOut(level, drive) ? 'low' : verdict;
}

export function isOutOfRange(verdict: Verdict): boolean {
  return verdict === 'low' || verdict === 'high';
}
