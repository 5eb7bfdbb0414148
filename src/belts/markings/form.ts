import { InputError } from '../../errors.js';
import { parseQuantity } from '../../units/quantity.js';
import type { Wording } from '../../words.js';
import { BUILT_IN, nameKey } from '../catalogue/catalogue.js';

/** What one way of writing a marking says of a belt. */
export interface Decoded {
  /** The marking in its usual spelling. */
  marking: string;
  /** The section's name in the catalogue. */
  profile: string;
  pitchLengthM?: number | null;
  widthM?: number | null;
  ribs?: number | null;
  variant?: 'polyurethane' | 'banded';
  openEnded?: boolean;
  line?: string;
  /** Something that had to be assumed. */
  note?: Wording;
  assumed?: 'length' | 'family';
}

/** The named groups of a pattern, and what the words round it say: the maker's `brand`, and whether it is an `htd` or a `band`. */
export type Parts = Partial<Record<string, string>>;

/**
 * One way of writing a marking. The pattern sees upper-case text whose only spaces stand between two digits.
 * `read` gives null where the numbers make no such belt.
 */
export interface MarkingForm {
  pattern: RegExp;
  read(parts: Parts): Decoded | null;
}

/** A built-in section's dimension in metres. */
export function dimensionM(profile: string, name: 'pitch' | 'width' | 'topWidth' | 'pitchOverInside'): number | null {
  const text = BUILT_IN.get(nameKey(profile))?.[name];
  return text ? parseQuantity(text, 'length', name) : null;
}

/** The numbers that stand round a profile, in the order written. */
export function numbersOf({ before, after, last }: Parts): number[] {
  return [before, after, last].filter((part) => part !== undefined).map(Number);
}

export function millimetres(count: number | undefined): number | null {
  return count === undefined ? null : count / 1000;
}

export function ambiguous(what: string, ...candidates: string[]): InputError {
  return new InputError(`${what} is ambiguous. Write ${candidates.join(' or ')}.`);
}
