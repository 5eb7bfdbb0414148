// The numbers cast or printed on sheaves and timing pulleys.

import type { Belt } from '../../belts/belt.js';
import { dimensionM, type Parts } from '../../belts/markings/form.js';
import { METRES_PER_INCH } from '../../units/format.js';
import { plainText } from '../../units/number.js';
import { splitList, splitQuantity } from '../../units/quantity.js';
import { The } from '../../words.js';

export interface PartNumber {
  text: string;
  part: Sheave | Toothed;
  grooves: number | null;
}

/** What a part number says, for the belt that runs on it. */
interface PartPulley {
  /** Pitch or datum diameter. */
  diameterM: number;
  /** How far that may be off, where it is estimated from the number. */
  toleranceM: number;
  isVariable: boolean;
  fitsBelt: boolean;
}

/** A sheave's diameter in inches for each section that it takes, its own first. */
type Sheave = { inchesBySection: Record<string, number>; toleranceIn?: number; isVariable?: true };
type Toothed = { teeth: number; pitchM: number };

interface PartForm {
  pattern: RegExp;
  read(parts: Parts): Sheave | Toothed | null;
  isNorthAmerican?: true;
}

const ESTIMATE_IN = 0.1;
/** The rule was 0.15 in out for the BK sheaves just below those that it now estimates. */
const SMALL_BK_ESTIMATE_IN = 0.2;
const VARIABLE_IN = 0.6;

/** What a light-duty sheave's outside diameter adds to a tenth of its number, from each number up. */
const OUTSIDE_OVER_NUMBER_IN: Record<string, [from: number, inches: number][]> = {
  A: [
    [0, 0],
    [30, 0.05],
    [39, -0.15],
  ],
  B: [
    [0, 0],
    [28, 0.15],
    [40, -0.05],
    [45, -0.25],
  ],
};
const SMALL_SHEAVES: Record<string, { least: number; most: number }> = {
  A: { least: 17, most: 28 },
  B: { least: 24, most: 27 },
};
const SMALLEST_NARROW_IN: Record<string, number> = { '3V': 2.2, '5V': 4.4, '8V': 12.5 };
/** Martin's figure for 3V, and that of Mott's standard sheaves, at second hand, for 5V and 8V. */
const NARROW_OUTSIDE_OVER_PITCH_IN: Record<string, number> = { '3V': 0.05, '5V': 0.1, '8V': 0.2 };
const NARROW_TWIN: Record<string, string> = { Z: '3V', B: '5V' };

function readLightDuty({ section = '', size }: Parts): Sheave {
  const number = Number(size);
  const outside = number / 10 + (OUTSIDE_OVER_NUMBER_IN[section]?.findLast(([from]) => number >= from)?.[1] ?? 0);
  // Optibelt USA lists the smallest sheaves, whose grooves are shallower.
  const { least, most } = SMALL_SHEAVES[section] ?? {};
  const isSmall = number <= (most ?? 0);
  const isListed = isSmall ? number >= (least ?? 0) : section === 'B' && number >= 34;
  const datum = outside - (isSmall ? 0.2 : section === 'A' ? 0.25 : 0.35);
  return {
    inchesBySection: section === 'A' ? { A: datum, '3L': datum - 0.34 } : { B: datum, A: datum - 0.4 },
    toleranceIn: isListed ? 0 : section === 'B' ? SMALL_BK_ESTIMATE_IN : ESTIMATE_IN,
  };
}

/** The middle of the sheave's range. */
function readVariable({ size, top }: Parts): Sheave {
  const b = top ? (Number(size) + Number(top)) / 20 : Number(size) / 10 - 0.9;
  return {
    inchesBySection: { B: b, A: b - 0.25, '3L': b - 0.6, '5V': b + 0.3 },
    toleranceIn: VARIABLE_IN,
    isVariable: true,
  };
}

/** The number is the datum diameter with a B belt. */
function readCombination({ size }: Parts): Sheave {
  const b = Number(size) / 10;
  return { inchesBySection: { B: b, A: b - 0.2, '5V': b + 0.1 }, toleranceIn: ESTIMATE_IN };
}

/** The number is the outside diameter: in hundredths of an inch, or tenths where the bushing's letter leads. */
function readNarrow({ bushing, section = '', size = '' }: Parts): Sheave | null {
  const scales = size.includes('.') ? [1] : bushing ? [10] : [100, 10, 1];
  const outside = scales
    .map((scale) => Number(size) / scale)
    .find((inches) => inches >= (SMALLEST_NARROW_IN[section] ?? 0));
  if (!outside) return null;
  const pitch = outside - (NARROW_OUTSIDE_OVER_PITCH_IN[section] ?? 0);
  const twin = section === '3V' ? 'SPZ' : 'SPB';
  return { inchesBySection: { [section]: pitch, ...(section !== '8V' && { [twin]: pitch }) } };
}

/** The number is the datum diameter, in tenths of an inch unless it has a point. */
function readClassical({ section = '', size = '' }: Parts): Sheave {
  const datum = Number(size) / (size.includes('.') ? 1 : 10);
  return { inchesBySection: { [section]: datum, ...(section === 'B' && { A: datum - 0.4 }) } };
}

function readWedge({ section = '', size }: Parts): Sheave {
  const datum = Number(size) / 1000 / METRES_PER_INCH;
  return { inchesBySection: { [`SP${section}`]: datum, [section]: datum, [NARROW_TWIN[section] ?? section]: datum } };
}

function readToothed({ teeth, pitch, profile = '' }: Parts): Toothed | null {
  const pitchM = pitch ? Number(pitch) / 1000 : dimensionM(profile, 'pitch');
  return pitchM && Number(teeth) >= 6 ? { teeth: Number(teeth), pitchM } : null;
}

const GROOVES = String.raw`(?:(?<grooves>[1-9]\d?)[ /X-]{0,3})`;
const BUSHING = String.raw`(?:[ -]?(?!IN\b|MM\b|CM\b)[A-Z]{1,3}(?: ?\d{4})?|[ -]\d{4})?`;
const BORE = String.raw`(?: ?[X-] ?\d[\d /.-]*"?)?`;
const SIZE = String.raw`[ -]?(?<size>\d{1,4}(?:\.\d+)?)`;
const TEETH = String.raw`(?:PB?|T[LB]|HTD)?[ -]?(?<teeth>\d{1,3})`;

const whole = (source: string): RegExp => new RegExp(`^${source}$`);
const american = (source: string, read: PartForm['read']): PartForm => ({
  pattern: whole(source + BUSHING + BORE),
  read,
  isNorthAmerican: true,
});

const FORMS: PartForm[] = [
  american(String.raw`${GROOVES}?(?<section>[AB])K[ -]?(?<size>\d{2,3})`, readLightDuty), // 2BK70H
  american(String.raw`${GROOVES}?V[PLM][ -]?(?<size>\d{2})`, readVariable), // 1VP44
  american(String.raw`${GROOVES}?MVP(?<size>\d{2,3})B(?<top>\d{2,3})`, readVariable), // 3MVP60B74P
  american(String.raw`${GROOVES}B5V[ -]?(?<size>\d{2,3})`, readCombination), // 2B5V68
  american(`${GROOVES}?(?<bushing>[PQRSU])?(?<section>[358]V)X?${SIZE}`, readNarrow), // 3/5V9.25, 6-5V-925
  american(`${GROOVES}(?:T|MV)?(?<section>[A-D])${SIZE}`, readClassical), // 3C110, 2TB68
  {
    pattern: whole(String.raw`SP(?<section>[ZABC])[ -]?(?<size>\d{2,4})(?:[ /X-]{1,3}(?<grooves>\d\d?))?${BUSHING}`),
    read: readWedge,
  }, // SPB280-3
  { pattern: whole(String.raw`${GROOVES}SP(?<section>[ZABC])[ -]?(?<size>\d{2,4})${BUSHING}`), read: readWedge }, // 3SPB280
  {
    pattern: whole(String.raw`(?<size>\d{2,4})[ -]?SP(?<section>[ZABC])(?:[ /X-]{0,3}(?<grooves>\d\d?))?${BUSHING}`),
    read: readWedge,
  }, // 280 SPB 3
  {
    pattern: whole(String.raw`${TEETH}[ -][RS]?(?<pitch>20|14|3|5|8)(?:M(?:GT|R)?|GT)(?:[ -]?\d{1,3})?${BUSHING}`),
    read: readToothed,
  }, // P32-8M-30
  { pattern: whole(String.raw`(?<pitch>8|14)MX?[ -](?<teeth>\d{2,3})S(?:[ -]\d+)?`), read: readToothed }, // 14MX-40S-68
  { pattern: whole(String.raw`${TEETH}[ -]?(?<profile>MXL|XXH|XL|XH|L|H)[ -]?\d{3}${BUSHING}`), read: readToothed }, // TL40H150
  {
    pattern: whole(String.raw`(?:AL ?)?\d{2,3} ?(?<profile>A?T(?:2\.5|5|10|20)) ?/ ?(?<teeth>\d+)(?:-\d)?`),
    read: readToothed,
  }, // 21 T5/20-2
  { pattern: whole(String.raw`GT(?<pitch>2)[ -](?<teeth>\d+) ?T`), read: readToothed },
];

/** A plain size has no digit after its letters, and most pulleys are given so. */
const PART_LIKE = /[a-z][ /-]?\d|sp/i;

function match(text: string): { form: PartForm; parts: Parts; part: Sheave | Toothed } | null {
  if (!PART_LIKE.test(text)) return null;
  const upper = text.trim().toUpperCase();
  for (const form of FORMS) {
    const parts = form.pattern.exec(upper)?.groups;
    const part = parts && form.read(parts);
    if (part) return { form, parts, part };
  }
  return null;
}

/** Whether the text is the part number of one pulley. */
export function isPartNumber(text: string): boolean {
  return text.length <= 80 && match(plainText(text, The.pulleys)) !== null;
}

export function hasNorthAmericanPart(pulleys: string): boolean {
  return (
    pulleys.length <= 80 &&
    PART_LIKE.test(pulleys) &&
    splitPulleys(pulleys).some((text) => match(text)?.form.isNorthAmerican)
  );
}

export function hasVariablePitch(pulleys: string): boolean {
  return splitPulleys(pulleys).some((text) => {
    const part = match(text)?.part;
    return part && 'isVariable' in part;
  });
}

/** The pulleys of `--pulleys`. A part number may hold the very signs that part two sizes. */
export function splitPulleys(text: string): string[] {
  const typed = plainText(text, The.pulleys);
  if (!PART_LIKE.test(typed)) return splitList(typed, The.pulleys);
  if (match(typed)) return [typed];
  const isPulley = (side: string): boolean => !!match(side) || /^[a-z"]+$/i.test(splitQuantity(side, The.pulleys).unit);
  for (const { index, 0: separator } of typed.matchAll(/ ?[;,] ?| (?:and|x|×|\/|&) |[/& ]/gi)) {
    const sides = [typed.slice(0, index), typed.slice(index + separator.length)];
    if (sides.some(match) && sides.every(isPulley)) return sides;
  }
  const items = typed.split(/ ?[;,] ?/);
  return items.some(match) ? items : splitList(typed, The.pulleys);
}

/** The section whose grooves a belt runs in. */
function grooveOf({ profile }: Belt): string {
  return { '4L': 'A', '5L': 'B' }[profile] ?? profile.replace(/^XP/, 'SP').replace(/[XT]$/, '');
}

/** What a narrow belt's sheave, which goes by its outside diameter, adds to the pitch diameter. Zero for other belts. */
export function outsideOverPitchM(profile: string): number {
  return (NARROW_OUTSIDE_OVER_PITCH_IN[profile.slice(0, 2)] ?? 0) * METRES_PER_INCH;
}

/** Null where the text is no part number. */
export function parsePartNumber(text: string): PartNumber | null {
  const { parts, part } = match(text) ?? {};
  // A light-duty sheave has one groove unless its number says more.
  return part ? { text, part, grooves: Number(parts?.grooves) || (/^[AB]K|^V/i.test(text) ? 1 : null) } : null;
}

export function sizeOfPart({ part }: PartNumber, belt: Belt | null): PartPulley {
  if ('teeth' in part) {
    const fitsBelt = !belt?.family || belt.pitchM === part.pitchM;
    return {
      diameterM: (part.teeth * part.pitchM) / Math.PI,
      toleranceM: 0,
      isVariable: false,
      fitsBelt,
    };
  }
  const { inchesBySection, toleranceIn = 0, isVariable = false } = part;
  const withBelt = belt && Object.entries(inchesBySection).find(([section]) => section === grooveOf(belt))?.[1];
  const inches = withBelt ?? Object.values(inchesBySection)[0] ?? 0;
  return {
    diameterM: Number((inches * METRES_PER_INCH).toFixed(7)),
    toleranceM: toleranceIn * METRES_PER_INCH,
    isVariable,
    fitsBelt: !belt?.family || withBelt !== undefined,
  };
}
