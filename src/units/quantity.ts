import { InputError } from '../errors.js';
import type { Wording } from '../words.js';
import { say } from '../words.js';
import { KG_PER_POUND, METRES_PER_INCH, NEWTONS_PER_KGF, NEWTONS_PER_LBF } from './format.js';
import { plainText, type Range, readDigits } from './number.js';

const METRES_PER_FOOT = 12 * METRES_PER_INCH;
const WATTS_PER_HORSEPOWER = 550 * NEWTONS_PER_LBF * METRES_PER_FOOT;

interface DimensionRules {
  noun: string;
  example: string;
  /** SI units in one of each, by spellings: lower case, with no spaces or dots. An empty spelling allows a bare number. */
  units: Record<string, number>;
  /** Beyond this range, in SI units, no belt drive goes. */
  range: Range;
  /** The unit in which a message gives the range. */
  shownIn: [name: string, size: number];
}

const DIMENSIONS = {
  length: {
    noun: 'a length',
    example: '400mm or 15.75in',
    units: {
      'mm|millimetre|millimetres|millimeter|millimeters': 0.001,
      cm: 0.01,
      'm|metre|metres|meter|meters': 1,
      'in|inch|inches|"': METRES_PER_INCH,
      "ft|foot|feet|'": METRES_PER_FOOT,
    },
    range: { min: 0.0001, max: 200 },
    shownIn: ['mm', 0.001],
  },
  force: {
    noun: 'a force',
    example: '450N or 100lbf',
    units: {
      'n|newton|newtons': 1,
      dan: 10,
      kn: 1000,
      'kgf|kg|kp': NEWTONS_PER_KGF,
      gf: NEWTONS_PER_KGF / 1000,
      'lbf|lb|lbs': NEWTONS_PER_LBF,
      'ozf|oz': NEWTONS_PER_LBF / 16,
    },
    range: { min: 0.01, max: 500_000 },
    shownIn: ['N', 1],
  },
  frequency: {
    noun: 'a frequency',
    example: '110Hz',
    units: { '|hz|hertz|cps': 1, khz: 1000 },
    range: { min: 1, max: 1_000_000 },
    shownIn: ['Hz', 1],
  },
  mass: {
    noun: 'a mass',
    example: '325g or 11.5oz',
    units: { 'g|gram|grams': 0.001, kg: 1, 'lb|lbs': KG_PER_POUND, oz: KG_PER_POUND / 16 },
    range: { min: 0.00001, max: 1000 },
    shownIn: ['g', 0.001],
  },
  massPerLength: {
    noun: 'a mass per length',
    example: '0.31kg/m',
    units: {
      'kg/m|g/mm': 1,
      'g/m': 0.001,
      'g/cm': 0.1,
      'lb/ft|lbs/ft': KG_PER_POUND / METRES_PER_FOOT,
      'lb/in|lbs/in': KG_PER_POUND / METRES_PER_INCH,
      'oz/ft': KG_PER_POUND / 16 / METRES_PER_FOOT,
      'oz/in': KG_PER_POUND / 16 / METRES_PER_INCH,
    },
    range: { min: 0.0001, max: 50 },
    shownIn: ['kg/m', 1],
  },
  massPerArea: {
    noun: 'a mass per length and width',
    example: '8.4g/m/mm or 34g/m/10mm',
    units: {
      'g/m/mm|g/mm/m|kg/m2': 1,
      'kg/m/mm|kg/mm/m': 1000,
      'lb/ft/in|lb/in/ft': KG_PER_POUND / METRES_PER_FOOT / METRES_PER_INCH,
    },
    range: { min: 0.05, max: 100 },
    shownIn: ['g/m/mm', 1],
  },
  power: {
    noun: 'a power',
    example: '15kW or 20hp',
    units: { 'w|watt|watts': 1, kw: 1000, 'hp|bhp': WATTS_PER_HORSEPOWER, 'ps|cv': 75 * NEWTONS_PER_KGF },
    range: { min: 0.01, max: 5_000_000 },
    shownIn: ['kW', 1000],
  },
  torque: {
    noun: 'a torque',
    example: '95Nm or 70lbf.ft',
    units: {
      nm: 1,
      ncm: 0.01,
      'nmm|mnm': 0.001,
      knm: 1000,
      'kgfm|kgm': NEWTONS_PER_KGF,
      'kgfcm|kgcm': NEWTONS_PER_KGF / 100,
      'lbfin|lbin|inlbf|inlb|inlbs': NEWTONS_PER_LBF * METRES_PER_INCH,
      'lbfft|lbft|ftlbf|ftlb|ftlbs': NEWTONS_PER_LBF * METRES_PER_FOOT,
      'ozfin|ozin|inoz': (NEWTONS_PER_LBF / 16) * METRES_PER_INCH,
    },
    range: { min: 0.0001, max: 500_000 },
    shownIn: ['Nm', 1],
  },
  /** In revolutions a second. */
  rotation: {
    noun: 'a shaft speed',
    example: '1450',
    units: { '|rpm|r/min|rev/min|/min|min1': 1 / 60 },
    // The floor stops "1.450", written with a thousands point, from passing as a crawl.
    range: { min: 5 / 60, max: 2000 },
    shownIn: ['rpm', 1 / 60],
  },
  /** In seconds. */
  time: {
    noun: 'a time',
    example: '30 or 2min',
    units: {
      '|s|sec|second|seconds': 1,
      ms: 0.001,
      'min|mins|minute|minutes': 60,
      'h|hr|hrs|hour|hours': 3600,
      'd|day|days': 86_400,
    },
    range: { min: 0.001, max: 604_800 },
    shownIn: ['s', 1],
  },
} satisfies Record<string, DimensionRules>;

export type Dimension = keyof typeof DIMENSIONS;

const UNIT_SIZES = new Map(
  Object.entries(DIMENSIONS).flatMap(([dimension, { units }]) =>
    Object.entries(units).flatMap(([names, size]) => names.split('|').map((name) => [`${dimension} ${name}`, size])),
  ),
);

/** Splits `10 1/2 in` into its sign, digits and unit. */
export function splitQuantity(text: string, name: Wording): { sign: number; digits: string; unit: string } {
  const typed = plainText(text, name);
  const [, sign, digits = '', unit = ''] = /^([+-]?) ?((?:[\d.,/' -]*\d(?:e[+-]?\d+)?)?)(.*)$/i.exec(typed) ?? [];
  return { sign: sign === '-' ? -1 : 1, digits, unit: unit.trim() };
}

/** The size of a unit such as `g/m per 10 mm`, in which makers give a timing belt's mass for a stated width. */
function sizeByStatedWidth(unit: string): number | undefined {
  const [, perLength = '', digits = '', widthUnit = ''] =
    /^(.*?[a-z]) ?(?:\/|per|for) ?(\d[\d.,/]*) ?([a-z"]+)(?: (?:of )?(?:belt )?(?:width|wide))?$/i.exec(unit) ?? [];
  const kgPerM = sizeOf(perLength, 'massPerLength');
  const widthM = readDigits(digits, 'The width') * (sizeOf(widthUnit, 'length') ?? 0);
  return kgPerM && widthM ? kgPerM / widthM : undefined;
}

function sizeOf(unit: string, dimension: Dimension): number | undefined {
  const spelling = unit
    .toLowerCase()
    .replace(/\bper\b/g, '/')
    .replace(/[ ·⋅*^]|(?<!\.)\.(?!\.)|-(?=.)/g, '');
  const size = UNIT_SIZES.get(`${dimension} ${spelling}`);
  return size ?? (dimension === 'massPerArea' ? sizeByStatedWidth(unit) : undefined);
}

function notA(dimensions: Dimension[], text: string, name: Wording): InputError {
  const { digits, unit } = splitQuantity(text, name);
  const rules = dimensions.map((dimension) => DIMENSIONS[dimension]);
  const lacksUnit = digits && !unit && dimensions.every((dimension) => !sizeOf('', dimension));
  const problem = lacksUnit ? 'has no unit' : `is not ${rules.map(({ noun }) => noun).join(' or ')}`;
  const examples = rules.map(({ example }) => example).join(' or ');
  return new InputError(say`${name}: "${plainText(text, name)}" ${problem}. Write it like ${examples}.`);
}

/** Which of `dimensions` the text's unit belongs to. */
export function dimensionOf<D extends Dimension>(text: string, dimensions: D[], name: Wording): D {
  const { unit } = splitQuantity(text, name);
  const found = dimensions.find((dimension) => sizeOf(unit, dimension));
  if (found) return found;
  throw notA(dimensions, text, name);
}

/** A quantity as typed, in SI units. `range`, also in SI units, replaces the dimension's own. */
export function parseQuantity(text: string, dimension: Dimension, name: Wording, range?: Range): number {
  const { sign, digits, unit } = splitQuantity(text, name);
  const exact = sign * readDigits(digits, name) * (sizeOf(unit, dimension) ?? Number.NaN);
  if (Number.isNaN(exact)) throw notA([dimension], text, name);
  // Rounding to 15 figures makes 9 mm exactly 0.009 m.
  const value = Number(exact.toPrecision(15));
  const { min, max } = range ?? DIMENSIONS[dimension].range;
  if (value >= min && value <= max) return value;
  const [unitName, size] = DIMENSIONS[dimension].shownIn;
  const limits = [min, max].map((limit) => Number((limit / size).toPrecision(6))).join(' to ');
  const typed = plainText(text, name);
  throw new InputError(say`${name}: "${typed}" is outside ${limits} ${unitName}. Check the number and its unit.`);
}

/** The items of `280mm,1000mm`. A comma between two digits is a decimal comma, not a separator. */
export function splitList(text: string, name: Wording): string[] {
  return plainText(text, name)
    .split(/ ?; ?|, |(?<=\D),|(?<=[a-z"])(?: ?[/:x×&] ?| (?:and )?)(?=-?[\d.])/i)
    .map((item) => item.trim());
}

/** The ends of `400N..450N`, `400-450 N`, `90 ~ 110 N`, `40 ÷ 47 N` or `20 to 200 Hz`, each with its unit; null if the text is no range. */
export function splitRange(text: string, name: Wording): [low: string, high: string] | null {
  // The hyphen of "10-1/2 in" joins a fraction, but that of "1/4-5/16 in" does not.
  const ends = /^(.+?) ?(?:\.{2,3}|to|[~〜÷]|-(?!\d+\/)|(?<=\/\d+|[a-z"])-) ?([\d.].*)$/i.exec(plainText(text, name));
  if (!ends) return null;
  const [, low = '', high = ''] = ends;
  const [lowUnit, highUnit] = [splitQuantity(low, name).unit, splitQuantity(high, name).unit];
  return [lowUnit ? low : low + highUnit, highUnit ? high : high + lowUnit];
}
