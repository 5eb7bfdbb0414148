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

/** One tension over another on the same span, in whichever unit both are known. NaN where there is none. */
export function tensionRatio(level: Level, other: Level): number {
  if (level.frequencyHz && other.frequencyHz) return (level.frequencyHz / other.frequencyHz) ** 2;
  return (level.tensionN ?? Number.NaN) / (other.tensionN ?? Number.NaN);
}

export function endsOf({ minN, maxN, minHz, maxHz }: AnyTarget): [min: Level, max: Level] {
  return [
    { tensionN: minN, frequencyHz: minHz },
    { tensionN: maxN, frequencyHz: maxHz },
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
