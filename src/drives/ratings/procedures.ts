import { nameKey } from '../../belts/catalogue/catalogue.js';
import factors from '../duty/factors.json' with { type: 'json' };
import { isUnstated, powerGripFactor, type ServiceFactor, sdpFactor, USUAL, vBeltFactor } from '../duty/service.js';
import {
  FORMULAS,
  type FormulaName,
  formulaRating,
  gatesArc,
  idlerFactor,
  lengthFactorOf,
  optibeltArc,
  ratioAdditionOf,
  ribsOf,
  sectionsOf,
} from './formulas.js';
import type { LoadedDrive, RatedBelt } from './loaded-drive.js';
import {
  carryingTeeth,
  challengeArc,
  cordLimit,
  inverted,
  lengthFactor,
  meshFactor,
  POLYURETHANE,
  ratioStep,
  type Step,
  tableRating,
  toothShear,
  widthFactor,
} from './steps.js';
import { type Maker, RATINGS, type SectionTables, stepFrom } from './tables.js';

/** The shape that every maker's procedure has. One belt carries the sum of `ratings` times all the `corrections`. */
export interface Working {
  /** On the load, besides the service factor. */
  loadFactors?: Step[];
  /** In watts. */
  ratings: Step[];
  corrections: Step[];
  /** In watts: the most that a belt carries, whatever its rating. */
  ceiling?: Step;
}

export interface Procedure {
  id: string;
  maker: string;
  /** A key of catalogue/sources.json, where the figures are not simply the maker's own. */
  source?: string;
  /** Its figures serve only to tell a gross overload. */
  isUnconfirmed?: boolean;
  /** What the maker states its figures in. */
  ratedBy: 'power' | 'torque' | 'force';
  /** Each section that it rates, with the name that its tables give it. */
  sections: Record<string, string>;
  variants?: RatedBelt['variant'][];
  /** The widths that it has factors for, where no stock is listed. */
  widthFactors?(section: string): string | undefined;
  serviceFactor(drive: LoadedDrive): ServiceFactor;
  /** Replaces the usual service factor where no duty is given. */
  unstatedFactor?: number;
  work(drive: LoadedDrive, section: string): Working;
}

const IDLER_ADDS = 0.2;
/** Cross & Morse's range for an electric motor's starting torque. */
const STARTING = { least: 2, most: 2.5 };

function named(...sections: string[]): Record<string, string> {
  return Object.fromEntries(sections.map((section) => [section, section]));
}

function fromTables(
  maker: Maker,
  work: (drive: LoadedDrive, tables: SectionTables) => Working,
): Pick<Procedure, 'maker' | 'work'> {
  return { maker, work: (drive, section) => work(drive, RATINGS[maker][section] as SectionTables) };
}

function fromFormula(
  name: FormulaName,
  rest: (drive: LoadedDrive) => Partial<Working>,
): Pick<Procedure, 'ratedBy' | 'sections' | 'isUnconfirmed' | 'work'> {
  return {
    ratedBy: 'power',
    sections: named(...sectionsOf(name)),
    isUnconfirmed: FORMULAS[name].isUnconfirmed,
    work: (drive) => {
      const { ratings = [], corrections = [], loadFactors } = rest(drive);
      return { loadFactors, ratings: [formulaRating(drive, name), ...ratings], corrections };
    },
  };
}

function gatesSteps(drive: LoadedDrive): Working {
  return { ratings: [ratioAdditionOf(drive, 'Gates')], corrections: [lengthFactorOf(drive, 'Gates'), gatesArc(drive)] };
}

/** RMA's own additions and factors are not available. */
function rmaSteps(drive: LoadedDrive): Working {
  const { ratings, corrections } = gatesSteps(drive);
  const from = drive.belt.profile.endsWith('X') ? "Gates' figure for the wrapped belt" : "Gates' figure";
  const borrowed = (step: Step): Step => (step.value ? { ...step, basis: `${step.basis}, taken as ${from}` } : step);
  return { ratings: ratings.map(borrowed), corrections: corrections.map(borrowed) };
}

const optibeltFactor = ({ service, loadW }: LoadedDrive): ServiceFactor => vBeltFactor('Optibelt', service, loadW);

function borrowedVFactor(drive: LoadedDrive): ServiceFactor {
  const { value, basis } = optibeltFactor(drive);
  return { value, basis: `${basis}, from Optibelt's table for want of this source's` };
}

const GT_FACTORS = FORMULAS['Gates GT'].factors?.['8GT'] ?? {};
const POLY_CHAIN_BASE_MM = FORMULAS['Gates Poly Chain'].factors?.G8M?.baseWidthMm ?? 0;

/** PowerGrip HTD's factor, with what a maker adds for a speed-up and for an idler. */
function timingFactor(drive: LoadedDrive, speedUpBy: keyof typeof factors.speedUp = 'PowerGrip HTD'): ServiceFactor {
  const { value, basis } = powerGripFactor(drive.service);
  const speedUp = (drive.isSpeedUp && stepFrom(factors.speedUp[speedUpBy], drive.ratio)) || 0;
  const idler = drive.idlers > 0 ? IDLER_ADDS : 0;
  const added = [speedUp && `, plus ${speedUp} for the speed-up`, idler && `, plus ${idler} for the idler`];
  return { value: Number((value + speedUp + idler).toFixed(2)), basis: basis + added.filter(Boolean).join('') };
}

/** Cross & Morse's own service factors are not available. */
function crossMorseFactor(drive: LoadedDrive, speedUpBy?: 'Cross & Morse'): ServiceFactor {
  const { value, basis } = timingFactor(drive, speedUpBy);
  return { value, basis: `${basis}, from PowerGrip HTD's table for want of Cross & Morse's` };
}

function polyurethaneFactor(drive: LoadedDrive): ServiceFactor {
  const duty = crossMorseFactor(drive, 'Cross & Morse');
  const { start } = drive.service;
  const starting = start === 'soft' ? 0 : start ? STARTING.most : STARTING.least;
  return starting > duty.value
    ? { value: starting, basis: `for the motor's starting torque, which exceeds the ${duty.value} for its duty` }
    : duty;
}

function byToothShear(drive: LoadedDrive): Working {
  return { ratings: [toothShear(drive)], corrections: carryingTeeth(drive), ceiling: cordLimit(drive) };
}

const isOpenEnded = (section: string): boolean => section.includes('U');

/** Where several rate the same belt, the first that has a figure is used, unless `--maker` names another. */
export const PROCEDURES: Procedure[] = [
  {
    id: 'wedge',
    ratedBy: 'power',
    sections: { ...named('SPZ', 'SPA', 'SPB', 'SPC'), '3V': 'SPZ', '5V': 'SPB' },
    serviceFactor: ({ service, loadW }) => vBeltFactor('Challenge', service, loadW),
    ...fromTables('Challenge', (drive, tables) => ({
      ratings: [tableRating(drive, tables), ratioStep(drive, tables)],
      corrections: [...lengthFactor(drive, tables), challengeArc(drive)],
    })),
  },
  {
    id: 'optibelt-v',
    maker: 'Optibelt',
    source: 'Optibelt ratings',
    variants: ['banded'],
    serviceFactor: optibeltFactor,
    ...fromFormula('Optibelt', (drive) => ({
      ratings: [ratioAdditionOf(drive, 'Optibelt')],
      corrections: [lengthFactorOf(drive, 'Optibelt'), optibeltArc(drive), ...idlerFactor(drive), ...ribsOf(drive)],
    })),
  },
  {
    id: 'gates-v',
    maker: 'Gates',
    source: 'Gates ratings',
    serviceFactor: borrowedVFactor,
    ...fromFormula('Gates', gatesSteps),
  },
  { id: 'rma', maker: 'RMA', serviceFactor: borrowedVFactor, ...fromFormula('RMA', rmaSteps) },
  {
    id: 'rma-light',
    maker: 'RMA',
    serviceFactor: borrowedVFactor,
    ...fromFormula('RMA light', (drive) => ({ corrections: ribsOf(drive) })),
  },
  {
    id: 'gates-gt',
    maker: 'Gates',
    source: 'Gates GT ratings',
    widthFactors: () => GT_FACTORS.widthFactors,
    serviceFactor: timingFactor,
    ...fromFormula('Gates GT', (drive) => ({
      loadFactors: [meshFactor(drive, 'PowerGrip HTD')],
      corrections: [widthFactor(drive, GT_FACTORS), ...lengthFactor(drive, GT_FACTORS)],
    })),
  },
  {
    id: 'poly-chain',
    maker: 'Gates',
    serviceFactor: timingFactor,
    ...fromFormula('Gates Poly Chain', ({ belt }) => ({
      corrections: [{ name: 'Width', value: (1000 * (belt.widthM ?? 0)) / POLY_CHAIN_BASE_MM, basis: 'in proportion' }],
    })),
  },
  {
    id: 'htd',
    ratedBy: 'power',
    sections: named('3M', '5M', '8M', '14M', '20M'),
    variants: ['double-sided'],
    serviceFactor: timingFactor,
    ...fromTables('PowerGrip HTD', (drive, tables) => ({
      loadFactors: [meshFactor(drive, 'PowerGrip HTD')],
      ratings: [tableRating(drive, tables)],
      corrections: [widthFactor(drive, tables), ...lengthFactor(drive, tables)],
    })),
  },
  {
    id: 'r-profile',
    ratedBy: 'power',
    sections: { R3M: '3M', R5M: '5M', R8M: '8M', R14M: '14M', ...named('8S', '8G', '14S', '14G', 'XL', 'L', 'H') },
    serviceFactor: crossMorseFactor,
    ...fromTables('Cross & Morse', (drive, tables) => ({
      ratings: [tableRating(drive, tables)],
      corrections: [
        widthFactor(drive, tables),
        ...[...lengthFactor(drive, tables), meshFactor(drive, 'Cross & Morse')].map(inverted),
      ],
    })),
  },
  {
    id: 'small-pitch',
    ratedBy: 'torque',
    sections: named('2GT', '3GT', '5GT', '3M', '5M', 'MXL', 'XL'),
    widthFactors: (section) => RATINGS['SDP/SI'][section]?.widthFactors,
    serviceFactor: ({ service }) => sdpFactor(service),
    ...fromTables('SDP/SI', (drive, tables) => ({
      ratings: [tableRating(drive, tables)],
      corrections: [widthFactor(drive, tables), ...lengthFactor(drive, tables), meshFactor(drive, 'SDP/SI')],
    })),
  },
  {
    id: 'polyurethane',
    maker: 'Cross & Morse',
    ratedBy: 'force',
    sections: named(...Object.keys(POLYURETHANE).filter((section) => !isOpenEnded(section))),
    variants: ['polyurethane'],
    serviceFactor: polyurethaneFactor,
    unstatedFactor: STARTING.least,
    work: byToothShear,
  },
  {
    id: 'open-ended',
    maker: 'Cross & Morse',
    ratedBy: 'force',
    sections: named(...Object.keys(POLYURETHANE).filter(isOpenEnded)),
    serviceFactor: crossMorseFactor,
    work: byToothShear,
  },
];

/** Whether a maker's name, however it was typed, is the procedure's. */
export function isBy({ maker }: Procedure, typed: string | null): boolean {
  const [key, typedKey] = [nameKey(maker), nameKey(typed ?? '')];
  return typedKey.length >= 3 && (key.startsWith(typedKey) || typedKey.startsWith(key));
}

/** The procedures that rate this belt, the named maker's first. */
export function proceduresFor({ profile, variant, line }: RatedBelt, maker: string | null): Procedure[] {
  if (line) return [];
  // Cross & Morse marks its R-profile belts as plain 8M and the like.
  const section = maker === 'Cross & Morse' && /^(3|5|8|14)M$/.test(profile) && !variant ? `R${profile}` : profile;
  return PROCEDURES.filter(
    ({ sections, variants }) => Object.hasOwn(sections, section) && (!variant || variants?.includes(variant)),
  ).sort((a, b) => Number(isBy(b, maker)) - Number(isBy(a, maker)));
}

/** The user's own factor stands for the whole duty. A peak force has the duty in it already. */
export function serviceFactorOf(drive: LoadedDrive, procedure: Procedure | null): ServiceFactor {
  const { service, isPeak, belt, loadW } = drive;
  if (service.factor) return { value: service.factor, basis: 'as given' };
  if (isPeak) return { value: 1, basis: 'as the load is the peak force' };
  if (isUnstated(service)) return { value: procedure?.unstatedFactor ?? USUAL.factor, basis: 'assumed' };
  if (procedure) return procedure.serviceFactor(drive);
  return belt.family === 'timing' ? timingFactor(drive) : vBeltFactor('Challenge', service, loadW);
}
