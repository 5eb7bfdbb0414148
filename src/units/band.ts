import { InputError } from '../errors.js';
import type { Wording } from '../words.js';
import { say } from '../words.js';
import type { UnitSystem } from './format.js';
import { formatExactDeflection, formatForce, formatForceRange } from './format.js';
import { parseNumber, plainText } from './number.js';
import type { Dimension } from './quantity.js';
import { dimensionOf, parseQuantity, splitQuantity, splitRange } from './quantity.js';

/** A force at the middle of a span, and how far it moves the belt. */
export interface GaugeCheck {
  deflectionM: number;
  forceN: number;
}

/** A manual's deflection test, which fixes either the force or the deflection. `min` is the slackest belt that passes. */
export interface GaugeBand extends Record<'min' | 'nominal' | 'max', GaugeCheck> {
  /** Set where the force is fixed: that force as it was typed, since a weight in kg is no use in newtons. */
  under?: string;
  /** The manual gives only the most that the belt may move. */
  isOneSided?: true;
}

/** A band in newtons or in hertz. */
export interface TypedBand {
  text: string;
  basis: 'force' | 'frequency';
  min: number;
  nominal: number;
  max: number;
  /** The text gave one value, and the tolerance is this project's. */
  isOwnTolerance: boolean;
  /** Set where the forces are a spring gauge's. */
  gauge?: GaugeBand;
  /** What a number such as 1.200 would be if its point marked thousands. */
  ifThousands?: string;
}

type Ends<Basis> = Pick<TypedBand, 'min' | 'nominal' | 'max' | 'isOwnTolerance'> & { basis: Basis };

const USUAL_TOLERANCE = 0.05;
const EXAMPLES = '400N..450N, 110Hz or 60Hz+-5%';
const GAUGE_EXAMPLES = '5lb..7lb at 3/8in, 1/4in..5/16in at 10lb or max 10mm at 3.5kg';

/** Where a manual gives only the most deflection, the aim is this share of it. Our estimate. */
const AIM_UNDER_MOST = 0.8;

/** The least deflection that can be typed, so that no reading is too tight for a manual that gives only the most. */
const LEAST_DEFLECTION_M = 0.0001;

const AT_MOST = /^(?:max(?:imum|\.)?|at most|up to|no more than|less than|<=?|≤) ?(?=[\d.])| ?max(?:imum|\.)?$/i;

function basisOf<Basis extends Dimension>(text: string, bases: Basis[], name: Wording): Basis {
  // A bare number would pass as a frequency, but here it could as well be a force.
  if (splitQuantity(text, name).unit) return dimensionOf(text, bases, name);
  const examples = bases.some((basis) => basis === 'length') ? GAUGE_EXAMPLES : EXAMPLES;
  throw new InputError(say`${name}: "${text}" has no unit. Write it like ${examples}.`);
}

function parseRange<Basis extends Dimension>(
  [low, high]: [string, string],
  bases: Basis[],
  name: Wording,
): Ends<Basis> {
  const basis = basisOf(low, bases, name);
  const [min, max] = [parseQuantity(low, basis, name), parseQuantity(high, basis, name)];
  if (min >= max) throw new InputError(say`${name}: ${low} is not below ${high}. Write the lower end first.`);
  return { basis, min, nominal: (min + max) / 2, max, isOwnTolerance: false };
}

/** Reads a range, a figure with its tolerance, or a figure alone. */
function parseEnds<Basis extends Dimension>(text: string, bases: Basis[], name: Wording): Ends<Basis> {
  const [centre = '', tolerance, extra] = text.split(/ ?(?:±|\+ ?\/? ?-) ?/);
  if (extra !== undefined) throw new InputError(say`${name} has two tolerances. Write it like ${EXAMPLES}.`);
  const range = tolerance === undefined ? splitRange(centre, name) : null;
  if (range) return parseRange(range, bases, name);

  const unitOf = (text = ''): string => splitQuantity(text, name).unit.replace('%', '');
  const value = unitOf(centre) ? centre : centre + unitOf(tolerance);
  const basis = basisOf(value, bases, name);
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

/** Parts `6lb at 3/8in` or `8mm under 3.5kg` into its two figures. The second is undefined where there is only one. */
export function splitGaugeText(text: string, name: Wording): [first: string, second: string | undefined] {
  const plain = plainText(text, name).replace(/ (?:deflection|force|load)\b/gi, '');
  const [, first = '', second] = /^(.*?)(?:(?: (?:at|under|with) | ?@ ?)(.*))?$/i.exec(plain) ?? [];
  return [first, second];
}

/** One of the two figures of a deflection test. */
interface GaugeFigure extends Ends<'force' | 'length'> {
  text: string;
  isOneSided?: true;
}

function parseGaugeFigure(text: string, name: Wording): GaugeFigure {
  if (!AT_MOST.test(text)) {
    const ends = parseEnds(text, ['force', 'length', 'frequency'], name);
    if (ends.basis !== 'frequency') return { ...ends, basis: ends.basis, text };
    throw new InputError(say`${name}: only a gauge's force is given at a deflection, like 5lb..7lb at 3/8in.`);
  }
  const max = parseQuantity(text.replace(AT_MOST, ''), 'length', name, { min: 0.0005, max: 1 });
  const ends = { min: LEAST_DEFLECTION_M, nominal: AIM_UNDER_MOST * max, max };
  return { basis: 'length', ...ends, isOwnTolerance: false, isOneSided: true, text };
}

/** The figure that has a range is the one that is read. Where neither has, that is the first. */
function parseGaugeBand(texts: [string, string], name: Wording): Omit<TypedBand, 'text'> {
  const first = parseGaugeFigure(texts[0], name);
  const second = parseGaugeFigure(texts[1], say`${name}'s ${first.basis === 'force' ? 'deflection' : 'force'}`);
  const [read, fixed] = second.isOwnTolerance ? [first, second] : [second, first];
  if (read.basis === fixed.basis || !fixed.isOwnTolerance) {
    throw new InputError(
      say`${name} needs a force and a deflection, and a range for only one of them. Write it like ${GAUGE_EXAMPLES}.`,
    );
  }
  const { min, nominal, max, isOwnTolerance, isOneSided } = read;
  if (read.basis === 'force') {
    const pressed = (forceN: number): GaugeCheck => ({ forceN, deflectionM: fixed.nominal });
    const gauge = { min: pressed(min), nominal: pressed(nominal), max: pressed(max) };
    return { basis: 'force', min, nominal, max, isOwnTolerance, gauge };
  }
  const forceN = fixed.nominal;
  const moved = (deflectionM: number): GaugeCheck => ({ forceN, deflectionM });
  // The slackest belt moves furthest.
  const ends = { min: moved(max), nominal: moved(nominal), max: moved(min) };
  const gauge = { ...ends, under: fixed.text, ...(isOneSided && { isOneSided }) };
  return { basis: 'force', min: forceN, nominal: forceN, max: forceN, isOwnTolerance, gauge };
}

/** Reads `400N..450N`, `110Hz`, `60Hz±5%`, `5lb..7lb at 3/8in`, `1/4in..5/16in at 10lb` or `max 10mm at 3.5kg`. */
export function parseTargetBand(text: string, name: Wording): TypedBand {
  const [first, second] = splitGaugeText(text, name);
  const ifThousands = /(\d+)\.(\d{3})(?!\d)/.exec(first)?.slice(1).join('');
  if (second !== undefined) return { text: text.trim(), ifThousands, ...parseGaugeBand([first, second], name) };
  if (/[\d ](mm|cm|in|inch|inches|")(?![a-z/])/i.test(first))
    throw new InputError(say`${name}: a deflection needs the force that gives it. Write it like ${GAUGE_EXAMPLES}.`);
  return { text: text.trim(), ifThousands, ...parseEnds(first, ['force', 'frequency'], name) };
}

/** "6.00 lbf at 3/8 in", or where the `band` fixes the force, "9/32 in under 10lb". */
export function describeGaugeCheck({ forceN, deflectionM }: GaugeCheck, units: UnitSystem, band?: GaugeBand): string {
  const force = formatForce(forceN, units);
  const deflection = formatExactDeflection(deflectionM, units);
  if (!band?.under) return `${force} at ${deflection}`;
  return `${deflection} under ${forceN === band.min.forceN ? band.under : force}`;
}

export function describeGaugeBand(band: GaugeBand, units: UnitSystem): string {
  const { min, max, under, isOneSided } = band;
  if (!under)
    return `${formatForceRange(min.forceN, max.forceN, units)} at ${formatExactDeflection(min.deflectionM, units)}`;
  const from = isOneSided ? 'at most' : `${formatExactDeflection(max.deflectionM, units).replace(/ [a-z]+$/, '')} to`;
  return `${from} ${describeGaugeCheck(min, units, band)}`;
}

/** One figure in newtons or in hertz. */
export function parseLevel(text: string, name: Wording): Pick<TypedBand, 'basis' | 'nominal'> {
  if (!splitQuantity(text, name).unit)
    throw new InputError(say`${name}: "${text}" has no unit. Write it like 15N or 30Hz.`);
  const basis = dimensionOf(text, ['force', 'frequency'], name);
  return { basis, nominal: parseQuantity(text, basis, name) };
}
