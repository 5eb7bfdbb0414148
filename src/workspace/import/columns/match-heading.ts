import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { parseInterval } from '../../../register/interval.js';
import { folded, lexicon } from '../../../sheets/spelling.js';
import { type Dimension, dimensionOf } from '../../../units/quantity.js';
import { withPlainUnits } from '../cell-words.js';
import { type Clue, passes } from './clues.js';
import { HEADINGS, OTHERS, SIDES, SYNONYMS, UNIT_WORDS } from './headings.js';
import { LANGUAGES } from './languages.js';

/** One thing that a heading may mean. */
export interface Meaning {
  /** A drive option, or another key of `HEADINGS`. */
  key: string;
  /** For cells that have none. */
  unit: string | null;
  /** 0 for the surest heading of its key. */
  rank: number;
  clue?: Clue;
}

const LONGEST_HEADING = 120;
const LONGEST_GLUED_WORD = 32;
const MOST_WORDS = 12;
/** As in lb/ft/in. */
const MOST_WORDS_IN_UNIT = 3;
/** A heading that fits only without its remark in brackets comes after all that fit whole. */
const REMARK_RANK = 100;

const OWN_NAMES = Object.fromEntries(DRIVE_OPTIONS.map(({ key, flag }) => [key, [flag.replaceAll('-', ' ')]]));
const ALL_HEADINGS = { ...HEADINGS, ...OWN_NAMES, ...HEADINGS };
export const KEYS = Object.keys(ALL_HEADINGS);

const RULES = Object.entries(ALL_HEADINGS).flatMap(([key, patterns]) =>
  patterns.flatMap((equals, rank) =>
    [equals].flat().map((pattern) => {
      const [words = '', clue] = pattern.split(': ');
      const needed = words
        .trim()
        .split(/ +/)
        .flatMap((choice) => (choice.endsWith('?') ? [] : [choice.split('|')]));
      return { key, rank, clue: clue as Clue | undefined, needed, allowed: new Set(words.split(/[ |?]+/)) };
    }),
  ),
);

const SIDE_NAMES = lexicon(SIDES);
const MEANT = new Map([
  ...RULES.flatMap(({ allowed }) => [...allowed].map((word) => [word, word] as const)),
  ...[...SIDE_NAMES.keys()].map((side) => [side, ''] as const),
  ...lexicon(...LANGUAGES, SYNONYMS),
]);
/** Words as short as "de" and "la" would be found inside too many others. */
const NEVER_GLUED = new Set([...lexicon(SIDES, ...LANGUAGES).keys()].filter((word) => word.length < 3));
const PHRASES = [...MEANT.keys()].filter((phrase) => phrase.includes(' ')).sort((a, b) => b.length - a.length);
const TERM = new RegExp(`(?:${PHRASES.join('|')})(?= |$)|\\S+`, 'g');

/** ASSETNUM as the known words that it is made of, or as it is. */
function unglued(word: string): string {
  const splits: (string | undefined)[] = [''];
  for (let end = 2; end <= Math.min(word.length, LONGEST_GLUED_WORD) && !MEANT.has(word); end++) {
    const isKnown = (part: string): boolean => part.length > 1 && MEANT.has(part) && !NEVER_GLUED.has(part);
    const start = splits.findIndex((split, at) => split !== undefined && isKnown(word.slice(at, end)));
    if (start >= 0) splits[end] = `${splits[start]} ${word.slice(start, end)}`.trim();
  }
  return splits[word.length] ?? word;
}

function tokensOf(text: string): string[] {
  const spelled = folded(withPlainUnits(text).replace(/#|\bn\.?[°º]/gi, ' no '))
    .replace(/(?<=\b[dl])['’]/g, ' ')
    .replace(/\(s\)|['’]|(?<=\bh)\.? ?(?=p\b)/g, '')
    .replace(/±|\+\/-/, ' tol ');
  return (spelled.match(/[\p{L}\p{N}]+/gu) ?? []).flatMap((token) => unglued(token).split(' '));
}

function termsOf(heading: string): string[] {
  return tokensOf(heading.slice(0, LONGEST_HEADING)).join(' ').match(TERM) ?? [];
}

/** A heading in the words that the patterns use: "No. of V-belts" is "qty belts". */
export function headingWords(heading: string): string {
  return termsOf(heading)
    .flatMap((term) => (MEANT.get(term) ?? term) || [])
    .join(' ');
}

export function isKnownWord(word: string): boolean {
  return termsOf(word).every((term) => MEANT.has(term));
}

/** Which of a machine's drives a heading names, such as Supply; '' if none. */
export function sideOf(heading: string): string {
  return termsOf(heading).flatMap((term) => SIDE_NAMES.get(term) ?? [])[0] ?? '';
}

/** The deflection in "Force at 3/8 in (lb)". */
export const AT_DEFLECTION = /(?:\b(?:at|bei|a)|@|à) ?(\d[\d.,/ ]*(?:mm|inch|in\b\.?|["″”]))(?: deflection)?/i;

const WHOLES: [parts: RegExp, option: string][] = [
  [/^drive[rn]$/, 'pulleys'],
  [/^(target|force)New/, 'targetNew'],
  [/^(target|force)/, 'target'],
];
const ALSO: Record<string, Dimension[]> = {
  target: ['frequency'],
  targetNew: ['frequency'],
  replaceBelow: ['frequency'],
  mass: ['massPerArea'],
};

/** The option that a column gives all or part of. */
export function optionOf(key: string): string {
  return WHOLES.find(([parts]) => parts.test(key))?.[1] ?? key;
}

export function dimensionsOf(key: string): Dimension[] {
  if (key.startsWith('deflection')) return ['length'];
  if (key.startsWith('force')) return ['force'];
  const option = key === 'tolerance' ? 'target' : optionOf(key);
  const dimension = DRIVE_OPTIONS.find((other) => other.key === option)?.dimension;
  return dimension ? [dimension, ...(ALSO[option] ?? [])] : [];
}

export function takesUnit(key: string): boolean {
  return key === 'interval' || dimensionsOf(key).length > 0;
}

export function isUnitOf(key: string, unit: string): boolean {
  if (!/^[^\d\s]/.test(unit) || !takesUnit(key)) return false;
  if (key === 'interval') return passes(() => parseInterval(`1 ${unit}`));
  if (/^(t|teeth)$/i.test(unit)) return optionOf(key) === 'pulleys';
  return (key === 'tolerance' && unit === '%') || passes(() => dimensionOf(`1 ${unit}`, dimensionsOf(key), key));
}

interface Reading {
  name: string;
  unit: string | null;
  /** The unit is whatever stood in brackets, so that a bare number under it is refused and not misread. */
  isRemark?: boolean;
}

/** The ways to part a heading into a name and a unit: "Span (mm)", "span_mm", "Span in mm", "Motor HP". */
export function readingsOf(typed: string): Reading[] {
  const plain = withPlainUnits(typed.slice(0, LONGEST_HEADING)).normalize('NFKC');
  const heading = AT_DEFLECTION.test(plain) ? `deflection ${plain.replace(AT_DEFLECTION, '')}`.trim() : plain;
  const brackets = Array.from(heading.matchAll(/[([]([^()[\]]+)[)\]]/g), ({ 0: whole, 1: inside = '' }) => ({
    name: heading.replace(whole, ' '),
    unit: inside.trim().replace(/^[ie]n (?=.)/, ''),
  }));
  const open = heading.replace(/[)\]]\W*$/, '');
  const endings = Array.from(open.matchAll(/[\s_,/(-]+(?:[ie]n (?=.))?/g), (gap) => ({
    name: open.slice(0, gap.index),
    unit: open.slice(gap.index + gap[0].length),
  }));
  const unitWord = tokensOf(heading).find((token) => UNIT_WORDS.test(token)) ?? null;
  const unit = unitWord?.replace('horsepower', 'hp').replace('tooth', 'teeth').replace('hz', 'Hz').replace('kw', 'kW');
  const remarks = brackets.length === 1 ? brackets.map((reading) => ({ ...reading, isRemark: true })) : [];
  return [...brackets, ...endings, { name: heading, unit: unit ?? null }, ...remarks];
}

/** "Span (mm/in)" and "kW (HP)" leave it to each cell to say which. */
function offersTwoUnits(heading: string, key: string): boolean {
  const tokens = tokensOf(heading.replace(AT_DEFLECTION, '').replace(/\bin (?=\p{L})/giu, ''));
  return key !== 'mass' && new Set(tokens.filter((token) => isUnitOf(key, token))).size > 1;
}

/** Most cells that are tried as headings are data. This tells them quickly. */
function mayBeHeading(text: string): boolean {
  if (text.length > LONGEST_HEADING) return false;
  const name = text.replace(AT_DEFLECTION, '').replace(/[([][^()[\]]*[)\]]/g, ' ');
  if (name.split(/[\s_,/-]+/).length > MOST_WORDS) return false;
  const terms = (headingWords(name) || headingWords(text)).split(' ');
  const known = terms.filter((word) => word && MEANT.has(word)).length;
  return known > 0 && terms.length - known <= MOST_WORDS_IN_UNIT;
}

/** Every way to read a heading, whatever stands under it. */
export function meaningsOf(heading: string): Meaning[] {
  if (!mayBeHeading(heading)) return [];
  // "Supply RPM" and "SF Hz" are the fan's speed and its inverter's.
  if (sideOf(heading) && /^((rpm|speed|frequency|min|max) ?)+$/.test(headingWords(heading))) return [];
  const readings = readingsOf(heading).map((reading) => ({ ...reading, words: headingWords(reading.name).split(' ') }));
  return RULES.flatMap(({ key, rank, clue, needed, allowed }): Meaning[] => {
    const found = readings.find(({ words, unit, isRemark }) => {
      if (!words.every((word) => allowed.has(word))) return false;
      if (!needed.every((choice) => choice.some((word) => words.includes(word)))) return false;
      if (unit === null || !isRemark) return unit === null || isUnitOf(key, unit);
      const isNumeric = takesUnit(key) || key === 'belts';
      return (!clue || rank === 0) && !(isNumeric && OTHERS.test(headingWords(unit)));
    });
    if (!found) return [];
    const unit = takesUnit(key) && !offersTwoUnits(heading, key) ? found.unit : null;
    return [{ key, clue, unit, rank: rank + (found.isRemark ? REMARK_RANK : 0) }];
  });
}
