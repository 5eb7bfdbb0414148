import type { Catalogue } from '../../belts/catalogue/catalogue.js';
import { BUILT_IN } from '../../belts/catalogue/catalogue.js';
import { makersIn } from '../../belts/mass.js';
import type { Baseline } from '../../drives/baseline.js';
import type { Drive } from '../../drives/drive.js';
import { MACHINE_NAMES } from '../../drives/duty/service.js';
import { obstaclesTo } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import { DRIVE_OPTIONS } from '../../drives/options.js';
import type { Question } from '../../drives/questions.js';
import { QUESTIONS } from '../../drives/questions.js';
import { solve } from '../../drives/solve.js';
import { givenOptions, parseSpec } from '../../drives/spec.js';
import { PRESETS } from '../../drives/targets/presets.js';
import { METHODS } from '../../drives/targets/targets.js';
import type { Obstacle } from '../../errors.js';
import { capitalised } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import type { Dimension } from '../../units/quantity.js';
import { bare } from '../../words.js';

// The page's form for a drive: which fields it shows, and what they come to.

export interface Field {
  key: string;
  label: string;
  hint: string;
  /** The only values, or with `isOpen` some to start from. */
  choices?: [value: string, label: string][];
  isOpen?: boolean;
  /** What a bare number is taken in. */
  unit?: string;
  problem?: string;
}

const BARE_UNITS: Partial<Record<Dimension, Record<UnitSystem, string>>> = {
  length: { metric: 'mm', imperial: 'in' },
  mass: { metric: 'g', imperial: 'oz' },
  massPerLength: { metric: 'kg/m', imperial: 'lb/ft' },
  power: { metric: 'kW', imperial: 'hp' },
};

const named = (values: string[]): [string, string][] => values.map((value) => [value, value]);

const LISTS: Record<string, Pick<Field, 'choices' | 'isOpen'>> = {
  belts: { choices: named(Array.from({ length: 20 }, (_, index) => String(index + 1))) },
  condition: { choices: named(['used', 'new']) },
  adjusters: { choices: named(['one', 'each']) },
  start: { choices: named(['soft', 'direct', 'heavy']) },
  method: { choices: METHODS.map(({ id, label }) => [id, `${label} (${id})`]) },
  preset: { choices: PRESETS.map(({ name, machine }) => [name, machine]) },
  maker: { choices: named(makersIn(BUILT_IN).sort()), isOpen: true },
  machine: { choices: named(MACHINE_NAMES.toSorted()), isOpen: true },
};

/** A bare number for a toothed pulley is its teeth. */
function unitOf(key: string, units: UnitSystem, family: Drive['family']): string | undefined {
  if (key === 'pulleys' && family === 'timing') return 'T';
  const dimension = DRIVE_OPTIONS.find((option) => option.key === key)?.dimension;
  return dimension && BARE_UNITS[dimension]?.[units];
}

function withUnit(key: string, text: string, unit: string | undefined): string {
  const isList = key === 'pulleys' || key === 'bearings';
  const parts = isList ? text.split(/;|, +|\s+(?=\d+(?:[.,]\d+)?$)/) : [text];
  const items = isList && parts.length === 1 ? text.split(',') : parts;
  const isBare = (item: string): boolean => /^-?[\d.,]+( \d+\/\d+)?$/.test(item);
  if (!unit || !items.some((item) => isBare(item.trim()))) return text.trim();
  return items
    .map((item) => item.trim())
    .map((item) => (isBare(item) ? `${isList ? item.replace(',', '.') : item}${unit}` : item))
    .join(',');
}

/** The target that the two fields of a range in hertz give. One figure alone takes the usual tolerance. */
export function hertzTarget(from = '', to = ''): string {
  const ends = new Set([from, to].map((text) => text.trim().replace(/\d$/, '$&Hz')).filter(Boolean));
  return [...ends].join('..');
}

export interface Form {
  options: DriveOptions;
  drive: Drive;
  /** Those that this drive needs, so far as is known yet. */
  asked: Field[];
  others: Field[];
  /** What stands in the way, where no field shows it. */
  problem: string | null;
  isReady: boolean;
}

/** `baseline` is that of a registered drive which is being corrected. */
export function formOf(
  typed: DriveOptions,
  units: UnitSystem,
  baseline: Baseline | null = null,
  catalogue?: Catalogue,
): Form {
  const { family } = solve(parseSpec({ belt: typed.belt, preset: typed.preset }));
  const given = Object.entries(givenOptions(typed));
  const options = Object.fromEntries(
    given.map(([key, text = '']) => [key, withUnit(key, text, unitOf(key, units, family))]),
  );
  const drive = solve(parseSpec(options), baseline, { units, catalogue });
  const obstacles = obstaclesTo(drive, 'register');
  const keyOfFault = ({ inputs: [input], part }: Obstacle<string>): string | undefined =>
    part === 'marking' ? 'belt' : (input ?? (part === 'geometry' ? 'pulleys' : 'target'));
  const fieldOf = ({ key, label, hint }: Pick<Field, 'key' | 'label' | 'hint'>): Field => ({
    ...{ key, label, hint, ...LISTS[key] },
    unit: unitOf(key, units, family),
    problem: drive.problems.find((fault) => keyOfFault(fault) === key)?.plain,
  });

  // A field stays once it is filled, though the drive no longer lacks it. The first two lead to the rest.
  const isShown = (question: Question): boolean =>
    given.length > 0
      ? question.isAsked(drive) || Boolean(options[question.key])
      : ['belt', 'target'].includes(question.key);
  const questions = QUESTIONS.filter(isShown).filter(
    ({ key }) => key !== 'centre' || options.pulleys || options.centre,
  );
  const asked = questions.filter(({ key }, at) => questions.findIndex((each) => each.key === key) === at).map(fieldOf);
  const others = DRIVE_OPTIONS.filter(
    ({ key }) => !asked.some((field) => field.key === key) && (key !== 'layout' || options.layout),
  ).map(({ key, help }) =>
    fieldOf({
      key,
      label: capitalised(bare[key].plain),
      hint: LISTS[key] ? '' : help,
    }),
  );
  const [first] = obstacles;
  const isBeside = [...asked, ...others].some(({ problem }) => problem === first?.plain);
  return {
    options,
    drive,
    asked,
    others,
    problem: first && !isBeside && given.length > 0 ? first.plain : null,
    isReady: !first,
  };
}
