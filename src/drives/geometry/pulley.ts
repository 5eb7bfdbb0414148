import { IncompleteError, InputError } from '../../errors.js';
import { parseWholeNumber } from '../../units/number.js';
import { parseQuantity, splitQuantity } from '../../units/quantity.js';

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

/** The pitch diameter of a pulley given as `280mm` or as `48T`. */
export function parsePulleySize(text: string, pitchM: number | null, optionName: string): number {
  const { sign, digits, unit } = splitQuantity(text, optionName);
  if (digits && !unit) {
    throw new InputError(
      `${optionName}: "${text}" has no unit. Write teeth like 48T,72T or diameters like 280mm,1000mm.`,
    );
  }
  if (/\d/.test(unit) && /^[a-z]/i.test(unit)) {
    throw new InputError(
      `${optionName}: "${text}" is not a size or a known part number. Write it like 280mm, 5.4in, 48T or 2BK70.`,
    );
  }
  if (sign < 0 || !/^(t|z|teeth|tooth)$/i.test(unit)) {
    return parseQuantity(text, 'length', optionName, PULLEY_DIAMETER_M);
  }
  const teeth = parseWholeNumber(digits, `${optionName}: the number of teeth`, { min: 6, max: 1000 });
  if (pitchM) return (teeth * pitchM) / Math.PI;
  throw new IncompleteError(
    `${optionName}: ${text} needs a timing belt's pitch. Add its --belt, or give a diameter like 120mm.`,
  );
}

/** Whole teeth engaged with the belt; null without teeth. */
export function teethInMesh({ diameterM, wrapRad, role }: Pulley, pitchM: number | null): number | null {
  if (!pitchM || wrapRad === null || role === 'back idler') return null;
  return Math.floor((wrapRad * diameterM) / 2 / pitchM + 1e-9);
}
