import type { Belt } from '../../belts/belt.js';
import type { Warning } from '../../errors.js';
import { disagreement, InputError } from '../../errors.js';
import type { UnitSystem } from '../../units/format.js';
import { formatLength } from '../../units/format.js';
import type { Wording } from '../../words.js';
import { onTerminal, say, The, the } from '../../words.js';
import type { PartNumber } from './part-numbers.js';
import { parsePartNumber, sizeOfPart, splitPulleys } from './part-numbers.js';
import type { PulleySize } from './pulley.js';
import { diameterOf, PULLEY_DIAMETER_M, parsePulleySize } from './pulley.js';

/** One of `--pulleys`: a size, or a part number, whose diameter depends on the belt that runs on it. */
export type TypedPulley = PulleySize | PartNumber;

/** What the pulleys come to with one belt. */
export interface SizedPulleys {
  /** The driver's first. None where they are counted in teeth, and the belt's pitch is unknown. */
  diametersM: number[];
  /** How far the sum of the diameters may be off. */
  toleranceM: number;
  /** The number of a variable-pitch sheave among them. */
  variable: string | null;
  /** Of the sheave that has fewer. */
  grooves: number | null;
  notes: Wording[];
  warnings: Warning[];
}

export function parsePulleys(text: string): TypedPulley[] {
  const sizes = splitPulleys(text);
  if (sizes.length > 2) {
    const remedy = onTerminal('Describe three or more with --layout FILE.', 'Leave out any idlers, and tape the span.');
    throw new InputError(say`${onTerminal('--pulleys takes', 'Give at most')} two pulleys. ${remedy}`);
  }
  if (sizes.length === 1 && sizes[0]?.includes(',')) {
    throw new InputError(
      say`${onTerminal('--pulleys needs', 'Give')} a unit on each pulley, like 280mm,1000mm or 48T,72T.`,
    );
  }
  return sizes.map((size) => {
    const part = parsePartNumber(size);
    if (!part) return parsePulleySize(size, The.pulleys);
    const { diameterM } = sizeOfPart(part, null);
    if (diameterM >= PULLEY_DIAMETER_M.min && diameterM <= PULLEY_DIAMETER_M.max) return part;
    throw new InputError(
      say`${The.pulleys}: no pulley is numbered ${size}. Check it, or give the diameter, like 5.4in.`,
    );
  });
}

export function sizePulleys(pulleys: TypedPulley[], belt: Belt | null, units: UnitSystem): SizedPulleys {
  const found: SizedPulleys = { diametersM: [], toleranceM: 0, variable: null, grooves: null, notes: [], warnings: [] };
  const estimates: string[] = [];
  for (const pulley of pulleys) {
    if (!('part' in pulley)) {
      found.diametersM.push(diameterOf(pulley, belt));
      continue;
    }
    const { diameterM, toleranceM, isVariable, fitsBelt } = sizeOfPart(pulley, belt);
    found.diametersM.push(diameterM);
    found.toleranceM = Math.hypot(found.toleranceM, toleranceM);
    if (isVariable) found.variable = pulley.text;
    if (pulley.grooves) found.grooves = Math.min(pulley.grooves, found.grooves ?? Infinity);
    if (toleranceM)
      estimates.push(`${pulley.text} as ${formatLength(diameterM, units)} ±${formatLength(toleranceM, units)}`);
    if (!fitsBelt) {
      found.warnings.push(
        disagreement(say`${pulley.text} is not a pulley for ${belt?.marking}. Check ${the.pulleys} and ${the.belt}.`),
      );
    }
  }
  if (estimates.length > 0) found.notes.push(`Estimated from the part number: ${estimates.join(', and ')}.`);
  return found.diametersM.includes(0) ? { ...found, diametersM: [] } : found;
}
