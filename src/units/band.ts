import { InputError } from '../errors.js';
import type { Wording } from '../words.js';
import { say } from '../words.js';
import { parseNumber, plainText } from './number.js';
import { dimensionOf, parseQuantity, splitQuantity, splitRange } from './quantity.js';

/** A band in newtons or in hertz. */
export interface TypedBand {
  text: string;
  basis: 'force' | 'frequency';
  min: number;
  nominal: number;
  max: number;
  /** The text gave one value, and the tolerance is this project's. */
  isOwnTolerance: boolean;
  /** Set where the forces are a spring gauge's, at this deflection. */
  deflectionM?: number;
  /** What a number such as 1.200 would be if its point marked thousands. */
  ifThousands?: string;
}

type Ends = Omit<TypedBand, 'text'>;

const USUAL_TOLERANCE = 0.05;
const EXAMPLES = '400N..450N, 110Hz or 60Hz+-5%';

function basisOf(text: string, name: Wording): TypedBand['basis'] {
  // A bare number would pass as a frequency, but here it could as well be a force.
  if (splitQuantity(text, name).unit) return dimensionOf(text, ['force', 'frequency'], name);
  throw new InputError(say`${name}: "${text}" has no unit. Write it like ${EXAMPLES}.`);
}

function parseRange([low, high]: [string, string], name: Wording): Ends {
  const basis = basisOf(low, name);
  const [min, max] = [parseQuantity(low, basis, name), parseQuantity(high, basis, name)];
  if (min >= max) throw new InputError(say`${name}: ${low} is not below ${high}. Write the lower end first.`);
  return { basis, min, nominal: (min + max) / 2, max, isOwnTolerance: false };
}

function parseCentred(centre: string, tolerance: string | undefined, name: Wording): Ends {
  const unitOf = (text = ''): string => splitQuantity(text, name).unit.replace('%', '');
  const value = unitOf(centre) ? centre : centre + unitOf(tolerance);
  const basis = basisOf(value, name);
  const nominal = parseQuantity(value, basis, name);
  let half = nominal * USUAL_TOLERANCE;
  if (tolerance?.endsWith('%')) {
    half = (nominal * parseNumber(tolerance.slice(0, -1), say`${name}'s percentage`, { min: 0.1, max: 90 })) / 100;
  } else if (tolerance !== undefined) {
    const typed = unitOf(tolerance) ? tolerance : tolerance + unitOf(value);
    half = parseQuantity(typed, basis, name, { min: nominal / 1000, max: nominal * 0.9 });
  }
  return { basis, min: nominal - half, nominal, max: nominal + half, isOwnTolerance: tolerance === undefined };
}

/** Parts `6lb at 3/8in` into the force and the deflection. */
export function splitDeflection(text: string, name: Wording): [force: string, deflection: string | undefined] {
  const [, force = '', deflection] =
    /^(.*?)(?:(?: at | ?@ ?)(.*?)(?: deflection)?)?$/i.exec(plainText(text, name)) ?? [];
  return [force, deflection];
}

/** Reads `400N..450N`, `110Hz`, `60Hz±5%`, `450N +-20N` or `5lb..7lb at 3/8in`. */
export function parseTargetBand(text: string, name: Wording): TypedBand {
  const [band, deflection] = splitDeflection(text, name);
  const [centre = '', tolerance, extra] = band.split(/ ?(?:±|\+ ?\/? ?-) ?/);
  if (extra !== undefined) throw new InputError(say`${name} has two tolerances. Write it like ${EXAMPLES}.`);
  const range = tolerance === undefined ? splitRange(centre, name) : null;
  const ifThousands = /(\d+)\.(\d{3})(?!\d)/.exec(band)?.slice(1).join('');
  const ends = {
    text: text.trim(),
    ifThousands,
    ...(range ? parseRange(range, name) : parseCentred(centre, tolerance, name)),
  };
  if (deflection === undefined) return ends;
  if (ends.basis === 'force')
    return { ...ends, deflectionM: parseQuantity(deflection, 'length', say`${name}'s deflection`) };
  throw new InputError(say`${name}: only a gauge's force is given at a deflection, like 5lb..7lb at 3/8in.`);
}

/** One figure in newtons or in hertz. */
export function parseLevel(text: string, name: Wording): Pick<TypedBand, 'basis' | 'nominal'> {
  if (!splitQuantity(text, name).unit)
    throw new InputError(say`${name}: "${text}" has no unit. Write it like 15N or 30Hz.`);
  const basis = dimensionOf(text, ['force', 'frequency'], name);
  return { basis, nominal: parseQuantity(text, basis, name) };
}
