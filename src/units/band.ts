import { InputError } from '../errors.js';
import { parseNumber, plainText } from './number.js';
import { dimensionOf, parseQuantity, splitQuantity, splitRange } from './quantity.js';

/** A band in newtons or in hertz. */
interface TypedBand {
  basis: 'force' | 'frequency';
  min: number;
  nominal: number;
  max: number;
  /** The text gave one value, and the tolerance is this project's. */
  isOwnTolerance: boolean;
}

const USUAL_TOLERANCE = 0.05;
const EXAMPLES = '400N..450N, 110Hz or 60Hz+-5%';

function basisOf(text: string, optionName: string): TypedBand['basis'] {
  // A bare number would pass as a frequency, but here it could as well be a force.
  if (splitQuantity(text, optionName).unit) return dimensionOf(text, ['force', 'frequency'], optionName);
  throw new InputError(`${optionName}: "${text}" has no unit. Write it like ${EXAMPLES}.`);
}

function parseRange([low, high]: [string, string], optionName: string): TypedBand {
  const basis = basisOf(low, optionName);
  const [min, max] = [parseQuantity(low, basis, optionName), parseQuantity(high, basis, optionName)];
  if (min >= max) throw new InputError(`${optionName}: ${low} is not below ${high}. Write the lower end first.`);
  return { basis, min, nominal: (min + max) / 2, max, isOwnTolerance: false };
}

function parseCentred(centre: string, tolerance: string | undefined, optionName: string): TypedBand {
  const unitOf = (text = ''): string => splitQuantity(text, optionName).unit.replace('%', '');
  const value = unitOf(centre) ? centre : centre + unitOf(tolerance);
  const basis = basisOf(value, optionName);
  const nominal = parseQuantity(value, basis, optionName);
  let half = nominal * USUAL_TOLERANCE;
  if (tolerance?.endsWith('%')) {
    half = (nominal * parseNumber(tolerance.slice(0, -1), `${optionName}'s percentage`, { min: 0.1, max: 90 })) / 100;
  } else if (tolerance !== undefined) {
    const typed = unitOf(tolerance) ? tolerance : tolerance + unitOf(value);
    half = parseQuantity(typed, basis, optionName, { min: nominal / 1000, max: nominal * 0.9 });
  }
  return { basis, min: nominal - half, nominal, max: nominal + half, isOwnTolerance: tolerance === undefined };
}

/** Reads `400N..450N`, `110Hz`, `60Hz±5%` or `450N +-20N`. */
export function parseTargetBand(text: string, optionName: string): TypedBand {
  const [centre = '', tolerance, extra] = plainText(text, optionName).split(/ ?(?:±|\+ ?\/? ?-) ?/);
  if (extra !== undefined) throw new InputError(`${optionName} has two tolerances. Write it like ${EXAMPLES}.`);
  const range = tolerance === undefined ? splitRange(centre, optionName) : null;
  return range ? parseRange(range, optionName) : parseCentred(centre, tolerance, optionName);
}
