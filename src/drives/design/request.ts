import { nameKey } from '../../belts/catalogue/catalogue.js';
import { InputError } from '../../errors.js';
import type { UnitSystem } from '../../units/format.js';
import { parseNumber, parseWholeNumber, plainText, type Range } from '../../units/number.js';
import { type Dimension, parseQuantity, splitRange } from '../../units/quantity.js';
import { type Service, serviceOf } from '../duty/service.js';
import type { DriveOptions } from '../options.js';
import { isClassical, STOCK_SECTIONS, type Stock, stockOf } from '../ratings/index.js';
import { givenOptions, parseSpec, typedUnits } from '../spec.js';
import type { Motion } from './linear.js';

/** The options of `select` as typed, by name in camelCase. `lift` is set by any text. */
export type SelectOptions = Partial<Record<string, string>>;

/** What the user will accept. */
export interface Limits {
  sections: Stock[];
  centresM: Range | null;
  /** On the driven speed, as a fraction. */
  speedTolerance: number;
  /** Zero where none is given, and the motor's least pulley then holds. */
  smallestM: number;
  largestM: number;
  mostBelts: number;
}

export interface Request extends Limits {
  isLinear: boolean;
  /** The job was typed in inches, or in horsepower with no lengths. */
  isInInches: boolean;
  /** V-belts would not suit the job. */
  needsTeeth: boolean;
  /** Null leaves the centres to the pulleys. */
  wantedCentreM: number | null;
  /** The options that every candidate keeps as they were typed. */
  kept: DriveOptions;
  service: Service;
  powerW: number | null;
  peakForceN: number | null;
  motion: Motion | null;
  /** A linear drive may give the belt's speed in place of it. */
  rpm: number | null;
  speedMPerS: number | null;
  drivenRpm: number | null;
  count: number;
  units: UnitSystem;
}

export const DEFAULTS = { speedPercent: 2, centrePercent: 10, mostBelts: 8, count: 8 };

const CENTRE_M = { min: 0.01, max: 30 };
/** V-belts creep by up to 1 % (Optibelt). That they suit neither tiny nor crawling drives is our judgement. */
const V_BELTS = { leastTolerance: 0.005, leastW: 100, slowestRpm: 100 };
const ALL_STOCK = STOCK_SECTIONS.flatMap((name) => stockOf(name) ?? []).filter(
  ({ widths }) => widths[0]?.pulleys.length,
);

/** R-profile belts come in HTD's sizes, so they would only repeat its candidates. */
export function usualSections(isLinear: boolean): Stock[] {
  return ALL_STOCK.filter(({ belt }) => belt.openEnded === isLinear && !belt.profile.startsWith('R'));
}

/** What kind of belt a section is, in words. */
export function kindOf({ belt, isInInches }: Stock): string {
  const { family, profile, openEnded } = belt;
  if (family === 'timing')
    return `${openEnded ? 'open-ended ' : ''}${openEnded || /^A?T/.test(profile) ? 'polyurethane' : 'rubber'} timing belt`;
  const shape = isClassical(belt) ? 'classical' : isInInches ? 'narrow' : 'wedge';
  return `${profile.includes('X') ? 'cogged' : 'wrapped'} ${shape} V-belt`;
}

/** The words for `--section`, each with the kinds that it stands for. */
const GROUPS: Record<string, RegExp> = {
  V: /V-belt/,
  VBELT: /V-belt/,
  WEDGE: /wrapped wedge/,
  CLASSICAL: /classical/,
  NARROW: /narrow/,
  COGGED: /cogged/,
  TIMING: /timing/,
};

function parseSection(text: string): Stock[] {
  const key = nameKey(text).replace(/^HTD(?=\d)/, '');
  const group = GROUPS[key];
  const found = group
    ? usualSections(false).filter((stock) => group.test(kindOf(stock)))
    : ALL_STOCK.filter(({ belt }) => nameKey(belt.profile) === key);
  if (found.length > 0) return found;
  const names = ALL_STOCK.map(({ belt }) => belt.profile).join(' ');
  throw new InputError(
    `--section: "${text}" is not one for which both ratings and stock sizes are held.\nChoose v, wedge, classical, narrow, cogged, timing, or any of ${names}.`,
  );
}

/** A length in a second or a minute: `3m/s`, `600 ft/min`. */
function parseSpeed(text: string): number {
  const [, length, per] = /^(.+?) ?\/ ?(s|sec|min)$/i.exec(plainText(text, '--speed').replace(/fpm$/i, 'ft/min')) ?? [];
  const speed = length
    ? parseQuantity(length, 'length', '--speed', { min: 0, max: Infinity }) / (per?.toLowerCase() === 'min' ? 60 : 1)
    : 0;
  if (speed >= 0.001 && speed <= 100) return speed;
  throw new InputError(`--speed must be a belt speed up to 100 m/s, like 3m/s or 600ft/min, not "${text}".`);
}

function parseAcceleration(text: string): number {
  const [, length] = /^(.+?) ?\/ ?s(?:ec)?\^?2$/i.exec(plainText(text, '--acceleration')) ?? [];
  const value = length ? parseQuantity(length, 'length', '--acceleration', { min: 0, max: Infinity }) : 0;
  if (value > 0 && value <= 1000) return value;
  throw new InputError(`--acceleration must be above 0 and up to 1000 m/s2, like 10m/s2 or 3000mm/s2, not "${text}".`);
}

function parseMotion({
  carriage,
  acceleration,
  friction,
  lift,
  peakForce,
  power,
  torque,
}: SelectOptions): Motion | null {
  if ([carriage, peakForce, power, torque].filter(Boolean).length > 1) {
    throw new InputError('Give the load once: --power, --torque, --peak-force or --carriage.');
  }
  if (!carriage && !acceleration && !friction && !lift) return null;
  if (!carriage || !acceleration) {
    throw new InputError('A moving load needs its mass and acceleration, like --carriage 100kg --acceleration 10m/s2.');
  }
  return {
    massKg: parseQuantity(carriage, 'mass', '--carriage', { min: 0.001, max: 10_000 }),
    accelerationMPerS2: parseAcceleration(acceleration),
    frictionN: friction ? parseQuantity(friction, 'force', '--friction', { min: 0, max: 500_000 }) : 0,
    isLifting: Boolean(lift),
  };
}

function parseCentres(text: string): Range {
  const ends = splitRange(text, '--centre') ?? [text];
  const [lowM = 0, highM] = ends.map((end) => parseQuantity(end, 'length', '--centre', CENTRE_M));
  const share = DEFAULTS.centrePercent / 100;
  if (highM === undefined) return { min: lowM * (1 - share), max: lowM * (1 + share) };
  return { min: Math.min(lowM, highM), max: Math.max(lowM, highM) };
}

function refuseIncomplete(
  { isLinear, powerW, peakForceN, motion, rpm, speedMPerS, drivenRpm, centresM }: Request,
  options: SelectOptions,
): void {
  if (isLinear && (drivenRpm ?? rpm) !== rpm)
    throw new InputError('A linear drive has equal pulleys. Leave out --driven-rpm.');
  if (rpm && speedMPerS) throw new InputError('--rpm and --speed both give the speed. Keep one of them.');
  const needs = isLinear
    ? [
        !powerW && !options.torque && !peakForceN && !motion && '--peak-force 2000N (or --carriage and --acceleration)',
        !rpm && (!speedMPerS || options.torque) && (options.torque ? '--rpm 750' : '--speed 3m/s (or --rpm)'),
        !centresM && '--centre 2500mm',
      ]
    : [!powerW && !options.torque && '--power 15kW', !rpm && '--rpm 1440', !drivenRpm && '--driven-rpm 720'];
  const missing = needs.filter(Boolean);
  if (missing.length > 0) throw new InputError(`More is needed to choose a drive. Add ${missing.join(' and ')}.`);
}

function isTypedInInches({ centre, maxPulley, minPulley, power = '', torque = '' }: SelectOptions): boolean {
  const lengths = [centre, maxPulley, minPulley].join(' ').trim();
  return lengths ? typedUnits({ centre: lengths }) === 'imperial' : /hp|horse|lb|oz/i.test(power + torque);
}

/** Instruments and office machines, which PowerGrip HTD's first class holds, need the shafts kept in step. */
function needsTeeth({ speedTolerance, service, powerW, rpm, drivenRpm }: Omit<Request, 'needsTeeth'>): boolean {
  const { leastTolerance, leastW, slowestRpm } = V_BELTS;
  const isSlight = (powerW ?? 0) < leastW || Math.max(rpm ?? 0, drivenRpm ?? 0) < slowestRpm;
  return isSlight || speedTolerance < leastTolerance || service.machine?.timing === '1';
}

/** `units` are those to answer in; by default those that the job was typed in. */
export function parseRequest(typed: SelectOptions, units?: UnitSystem): Request {
  const options = givenOptions(typed);
  const quantity = (key: string, dimension: Dimension, flag: string): number | null => {
    const text = options[key];
    return text ? parseQuantity(text, dimension, flag) : null;
  };
  const rpmOf = (key: string, flag: string): number | null => {
    const revsPerS = quantity(key, 'rotation', flag);
    return revsPerS && Number((revsPerS * 60).toPrecision(12));
  };
  const { power, torque, peakForce, serviceFactor, machine, start, hours, section, speed, speedTolerance } = options;
  const named = section
    ? [
        ...new Set(
          plainText(section, '--section')
            .split(/[,; ]+/)
            .filter(Boolean)
            .flatMap(parseSection),
        ),
      ]
    : [];
  const motion = parseMotion(options);
  const isLinear = Boolean(peakForce || motion || speed) || named.some(({ belt }) => belt.openEnded);
  if (named.some(({ belt }) => belt.openEnded !== isLinear)) {
    const names = usualSections(true).map(({ belt }) => belt.profile);
    throw new InputError(`A linear drive takes an open-ended belt. For --section choose from ${names.join(', ')}.`);
  }
  const kept = givenOptions({ power, torque, peakForce, rpm: options.rpm, serviceFactor, machine, start, hours });
  const { problems, torqueNm, powerW = null, peakForceN = null, ...spec } = parseSpec(kept);
  if (problems[0]) throw new InputError(problems[0]);
  const rpm = rpmOf('rpm', '--rpm');
  const centresM = options.centre ? parseCentres(options.centre) : null;
  const isInInches = isTypedInInches(options);
  const job: Omit<Request, 'needsTeeth'> = {
    isLinear,
    isInInches,
    wantedCentreM: centresM && (centresM.min + centresM.max) / 2,
    kept,
    service: serviceOf(spec),
    powerW: torqueNm && rpm ? (torqueNm * rpm * Math.PI) / 30 : powerW,
    peakForceN,
    motion,
    rpm,
    speedMPerS: speed ? parseSpeed(speed) : null,
    drivenRpm: rpmOf('drivenRpm', '--driven-rpm'),
    sections: named.length > 0 ? named : usualSections(isLinear),
    centresM,
    speedTolerance:
      parseNumber(
        speedTolerance?.replace(/^(±|\+-) ?| ?%$/g, '') ?? `${DEFAULTS.speedPercent}`,
        '--speed-tolerance (in %)',
        { min: 0, max: 25 },
      ) / 100,
    smallestM: quantity('minPulley', 'length', '--min-pulley') ?? 0,
    largestM: quantity('maxPulley', 'length', '--max-pulley') ?? Infinity,
    mostBelts: parseWholeNumber(options.maxBelts ?? `${DEFAULTS.mostBelts}`, '--max-belts', { min: 1, max: 50 }),
    count: parseWholeNumber(options.top ?? `${DEFAULTS.count}`, '--top', { min: 1, max: 100 }),
    units: units ?? (isInInches ? 'imperial' : 'metric'),
  };
  const request = { ...job, needsTeeth: needsTeeth(job) };
  refuseIncomplete(request, options);
  return request;
}
