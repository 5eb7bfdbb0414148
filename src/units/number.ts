import { InputError } from '../errors.js';
import type { Wording } from '../words.js';
import { say } from '../words.js';

/** A figure in SI units, with where it came from. */
export interface Sourced {
  value: number;
  /** Relative 95 % half-width. */
  uncertainty: number;
  source: string;
}

export interface Range {
  min: number;
  max: number;
}

/** Longer than any real value, and short enough to keep every pattern quick and every message one line. */
const LONGEST_TEXT = 80;

/** Typed text with look-alike characters made plain: `10½″` becomes `10 1/2"`. */
export function plainText(text: string, name: Wording): string {
  if (text.trim().length > LONGEST_TEXT) {
    throw new InputError(say`${name} is longer than ${LONGEST_TEXT} characters. Check what was pasted.`);
  }
  // Most text is plain already, and a register has thousands of values.
  if (/^[\w.,/-]+(?: [\w/]+)?$/.test(text)) return text;
  return text
    .replace(/[¼-¾⅐-⅞]/g, ' $&')
    .replace(/[″“”]|''|’’/g, '"')
    .normalize('NFKC')
    .replace(/\p{Cf}/gu, '')
    .replace(/[\p{Pd}−]/gu, '-')
    .replace(/⁄/g, '/')
    .replace(/[′’]/g, "'")
    .replace(/\s+/g, ' ')
    .trim();
}

/** Unsigned digits as people write them: `12,5`, `1 200`, `1,200.5`, `10 1/2`. NaN if they are no number. */
export function readDigits(digits: string, name: Wording): number {
  const fraction = /^(?:(\d+)[ -]+)?(\d+) ?\/ ?(\d+)$/.exec(digits);
  if (fraction) {
    const part = Number(fraction[2]) / Number(fraction[3]);
    return part < 1 ? Number(fraction[1] ?? 0) + part : Number.NaN;
  }
  if (/^[1-9]\d{0,2},\d{3}$/.test(digits)) {
    const [thousands, decimal] = [digits.replace(',', ''), Number(digits.replace(',', '.'))];
    throw new InputError(say`${name}: "${digits}" could be ${thousands} or ${decimal}. Write the one you mean.`);
  }
  if (/^(\d+[.,]?\d*|[.,]\d+)(e[+-]?\d+)?$/i.test(digits)) return Number(digits.replace(',', '.'));
  const grouped = /^([1-9]\d{0,2}([ ',.])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?$/.exec(digits);
  return grouped ? Number(`${grouped[1]?.replace(/\D/g, '')}.${grouped[3] ?? 0}`) : Number.NaN;
}

function parseInRange(text: string, name: Wording, { min, max }: Range, isWhole: boolean): number {
  const typed = plainText(text, name);
  const value = readDigits(typed, name);
  if (value >= min && value <= max && (!isWhole || Number.isInteger(value))) return value;
  throw new InputError(say`${name} must be a ${isWhole ? 'whole ' : ''}number from ${min} to ${max}, not "${typed}".`);
}

export function parseNumber(text: string, name: Wording, range: Range): number {
  return parseInRange(text, name, range, false);
}

export function parseWholeNumber(text: string, name: Wording, range: Range): number {
  return parseInRange(text, name, range, true);
}
