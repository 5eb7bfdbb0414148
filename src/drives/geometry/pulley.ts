import type { Belt } from '../../belts/belt.js';
import { InputError } from '../../errors.js';
import { parseWholeNumber } from '../../units/number.js';
import { parseQuantity, splitQuantity } from '../../units/quantity.js';
import type { Wording } from '../../words.js';
import { say } from '../../words.js';

export interface Pulley {
  name: string;
  /** Pitch diameter. */
  diameterM: number;
  role: 'driver' | 'driven' | 'idler' | 'back idler';
  /** Null where the other pulley is unknown. */
  wrapRad: number | null;
}

export const PULLEY_DIAMETER_M = { min: 0.003, max: 6 };

export function isLoaded({ role }: Pick<Pulley, 'role'>): boolean {
  return role === 'driver' || role === 'driven';
}

/** `wholeMm` is set for a whole number of millimetres, which may have been meant as teeth. */
export type PulleySize = { diameterM: number; wholeMm?: number } | { teeth: number };

/** Reads `280mm` or `48T`. */
export function parsePulleySize(text: string, name: Wording): PulleySize {
  const { sign, digits, unit } = splitQuantity(text, name);
  if (digits && !unit) {
    throw new InputError(say`${name}: "${text}" has no unit. Write teeth like 48T,72T or diameters like 280mm,1000mm.`);
  }
  if (/\d/.test(unit) && /^[a-z]/i.test(unit)) {
    throw new InputError(
      say`${name}: "${text}" is not a size or a known part number. Write it like 280mm, 5.4in, 48T or 2BK70.`,
    );
  }
  if (sign > 0 && /^(t|z|teeth|tooth)$/i.test(unit)) {
    return { teeth: parseWholeNumber(digits, say`${name}: the number of teeth`, { min: 6, max: 1000 }) };
  }
  const diameterM = parseQuantity(text, 'length', name, PULLEY_DIAMETER_M);
  return /^\d+mm$/i.test(digits + unit) ? { diameterM, wholeMm: Number(digits) } : { diameterM };
}

/** The pitch diameter. It is zero for teeth on a belt of unknown pitch. */
export function diameterOf(size: PulleySize, belt: Belt | null): number {
  return 'teeth' in size ? (size.teeth * (belt?.pitchM ?? 0)) / Math.PI : size.diameterM;
}

/** Whole teeth engaged with the belt; null without teeth. */
export function teethInMesh({ diameterM, wrapRad, role }: Pulley, pitchM: number | null): number | null {
  if (!pitchM || wrapRad === null || role === 'back idler') return null;
  return Math.floor((wrapRad * diameterM) / 2 / pitchM + 1e-9);
}
