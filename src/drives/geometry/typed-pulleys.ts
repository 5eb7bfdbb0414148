import type { Belt } from '../../belts/belt.js';
import { InputError, type Warning } from '../../errors.js';
import { formatLength, type UnitSystem } from '../../units/format.js';
import { readPartNumber, splitPulleys } from './part-numbers.js';
import { PULLEY_DIAMETER_M, parsePulleySize } from './pulley.js';

/** What `--pulleys` says, in sizes or part numbers. */
export interface TypedPulleys {
  /** The driver's first. */
  diametersM: number[];
  /** How far the sum of the diameters may be off. */
  toleranceM: number;
  /** The number of a variable-pitch sheave among them. */
  variable: string | null;
  /** Of the sheave that has fewer. */
  grooves: number | null;
  notes: string[];
  warnings: Warning[];
}

export function parsePulleys(text: string | undefined, belt: Belt | null, units: UnitSystem): TypedPulleys {
  const sizes = text ? splitPulleys(text) : [];
  if (sizes.length > 2) throw new InputError('--pulleys takes two pulleys. Describe three or more with --layout FILE.');
  if (sizes.length === 1 && sizes[0]?.includes(',')) {
    throw new InputError('--pulleys needs a unit on each pulley, like 280mm,1000mm or 48T,72T.');
  }
  const found: TypedPulleys = { diametersM: [], toleranceM: 0, variable: null, grooves: null, notes: [], warnings: [] };
  const estimates: string[] = [];
  for (const size of sizes) {
    const part = readPartNumber(size, belt);
    found.diametersM.push(part?.diameterM ?? parsePulleySize(size, belt?.pitchM ?? null, '--pulleys'));
    if (!part) continue;
    if (part.diameterM < PULLEY_DIAMETER_M.min || part.diameterM > PULLEY_DIAMETER_M.max) {
      throw new InputError(`--pulleys: no pulley is numbered ${size}. Check it, or give the diameter, like 5.4in.`);
    }
    found.toleranceM = Math.hypot(found.toleranceM, part.toleranceM);
    if (part.isVariable) found.variable = size;
    if (part.grooves) found.grooves = Math.min(part.grooves, found.grooves ?? Infinity);
    if (part.toleranceM)
      estimates.push(`${size} as ${formatLength(part.diameterM, units)} ±${formatLength(part.toleranceM, units)}`);
    if (!part.fitsBelt) {
      found.warnings.push({
        code: 'inputs-disagree',
        message: `${size} is not a pulley for ${belt?.marking}. Check --pulleys and --belt.`,
      });
    }
  }
  if (estimates.length > 0) found.notes.push(`Estimated from the part number: ${estimates.join(', and ')}.`);
  return found;
}
