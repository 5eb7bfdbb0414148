// Ratings that are held as the constants of one formula. With d the small pulley's size and u = d × rpm/1000,
// a belt carries u·(C1/u^exponent − C2/d − C3·u² − C4·log u).

import { dimensionM } from '../../belts/markings/form.js';
import { formatBeltSpeed, formatLength } from '../../units/format.js';
import { parseQuantity } from '../../units/quantity.js';
import { outsideOverPitchM } from '../geometry/part-numbers.js';
import { arcOfContactFactor } from '../targets/tables.js';
import formulas from './data/formulas.json' with { type: 'json' };
import type { LoadedDrive } from './loaded-drive.js';
import { NEEDS_LENGTH, ratingStep, type Step, wrapOf } from './steps.js';
import { remembered, type SectionTables, stepFrom } from './tables.js';

export type FormulaName = keyof typeof formulas;

interface Limits {
  /** The least and the most, in millimetres or teeth. */
  sizes: number[];
  slowestRpm?: number;
  rpm?: number;
  mPerS?: number;
  lengthsMm?: number[];
}

/** In each table a key lists the sections that share a row. */
interface Formula {
  unit: string;
  /** The formula's unit of diameter. */
  sizeMm?: number;
  exponent?: number;
  isUnconfirmed?: boolean;
  constants: Record<string, number[]>;
  /** For each 1000 rpm, from a speed ratio upwards. */
  additions?: Record<string, string>;
  /** The factor is 1 + slope·log(length/unity). */
  lengths?: Record<string, { unityMm: number; slope: number; most?: number; isInside?: boolean }>;
  limits?: Record<string, Limits>;
  factors?: Record<string, Omit<SectionTables, 'rating'>>;
}

export const FORMULAS: Record<FormulaName, Formula> = formulas;

/** The formula's torque rises without end as the speed falls, so below this it is held. Our rule. */
const SLOWEST_RPM = 100;
/** Optibelt's c4, by the number of idlers. */
const IDLER_FACTORS = [1, 0.91, 0.86, 0.81];
const GATES_LEAST_WRAP_DEG = 83;

const wattsIn = remembered((unit: string) => parseQuantity(`1 ${unit}`, 'power', 'unit'));
const indexed = remembered(
  (table: Record<string, unknown>) =>
    new Map(Object.keys(table).flatMap((key) => key.split(' ').map((section) => [section, key]))),
);

function rowOf<Row>(table: Record<string, Row> | undefined, section: string): Row | undefined {
  return table?.[indexed(table).get(section) ?? ''];
}

export function sectionsOf(name: FormulaName): string[] {
  return [...indexed(FORMULAS[name].constants).keys()];
}

/** Optibelt's stand in for those that a source does not give. */
function limitsOf(name: FormulaName, section: string): Limits {
  return { sizes: [], ...rowOf(FORMULAS.Optibelt.limits, section), ...rowOf(FORMULAS[name].limits, section) };
}

/** The smallest pitch diameter that any maker rates a V-belt on. */
export function leastRated(section: string): { diameterM: number; source: string } | null {
  const listed = (['Optibelt', 'Gates'] as const).flatMap((maker) => {
    const [leastMm] = rowOf(FORMULAS[maker].limits, section)?.sizes ?? [];
    return leastMm ? { diameterM: leastMm / 1000 - outsideOverPitchM(section), source: `${maker} ratings` } : [];
  });
  return listed.sort((a, b) => a.diameterM - b.diameterM)[0] ?? null;
}

/** Narrow belts go by the sheave's outside diameter, except in RMA's formula. */
export function formulaRating(drive: LoadedDrive, name: FormulaName): Step {
  const { belt, teeth, smallM, smallRpm, speedMPerS, units } = drive;
  const { unit, sizeMm = 1, exponent = 0, constants, factors, isUnconfirmed } = FORMULAS[name];
  const { sizes, slowestRpm = SLOWEST_RPM, rpm = Infinity, mPerS = Infinity } = limitsOf(name, belt.profile);
  const [c1 = 0, c2 = 0, c3 = 0, c4 = 0] = rowOf(constants, belt.profile) ?? [];
  const [least = 0, most = Infinity] = sizes;
  const overMm = 1000 * outsideOverPitchM(belt.profile);
  const size = teeth ?? smallM * 1000 + overMm;
  const wattsOn = (listedSize: number): number => {
    const d = (listedSize - (name === 'RMA' ? overMm : 0)) / sizeMm;
    const u = (d * Math.max(smallRpm, slowestRpm)) / 1000;
    const power = u * (c1 / u ** exponent - c2 / d - c3 * u ** 2 - c4 * Math.log10(u));
    return power * wattsIn(unit) * Math.min(1, smallRpm / slowestRpm);
  };
  if (speedMPerS > mPerS)
    return { name: 'Rating', value: null, basis: `gives no rating above ${formatBeltSpeed(mPerS, units)}` };
  const isListed = size >= least - 0.5 && size <= most + 0.5 && smallRpm <= rpm + 0.5 && wattsOn(size) > 0;
  const { baseWidthMm } = factors?.[belt.profile] ?? {};
  const step = ratingStep(drive, isListed && !isUnconfirmed ? wattsOn(size) : null, { size, least, most, baseWidthMm });
  // A pulley under the least carries less than the least does.
  return { ...step, rough: wattsOn(Math.max(size, least)) };
}

export function ratioAdditionOf({ belt, ratio, smallRpm }: LoadedDrive, name: FormulaName): Step {
  const { additions, unit } = FORMULAS[name];
  const perThousand = stepFrom(rowOf(additions, belt.profile) ?? '', Number(ratio.toFixed(2))) ?? 0;
  const value = (perThousand * wattsIn(unit) * smallRpm) / 1000;
  return { name: 'Speed ratio', value, basis: `for a ratio of ${ratio.toFixed(2)}` };
}

export function lengthFactorOf({ belt: { profile }, lengthM, units }: LoadedDrive, name: FormulaName): Step {
  if (!lengthM) return { ...NEEDS_LENGTH, rough: 1 };
  const { unityMm = 1, slope = 0, most = Infinity, isInside } = rowOf(FORMULAS[name].lengths, profile) ?? {};
  const [shortestMm = 0, longestMm = Infinity] = limitsOf(name, profile).lengthsMm ?? [];
  const listedM = lengthM - ((isInside && dimensionM(profile, 'pitchOverInside')) || 0);
  const factor = Math.min(most, 1 + slope * Math.log10((listedM * 1000) / unityMm));
  const [length, shortest, longest] = [lengthM, shortestMm / 1000, longestMm / 1000].map((m) => formatLength(m, units));
  return lengthM * 1000 >= shortestMm - 0.5 && lengthM * 1000 <= longestMm + 0.5
    ? { name: 'Length', value: factor, basis: `for ${length}` }
    : {
        name: 'Length',
        value: null,
        rough: factor,
        basis: `rates belts ${shortest} to ${longest} long, and this one is ${length}`,
      };
}

export function optibeltArc(drive: LoadedDrive): Step {
  return wrapOf(drive, arcOfContactFactor);
}

export function gatesArc(drive: LoadedDrive): Step {
  const degrees = (drive.wrapRad * 180) / Math.PI;
  return wrapOf(drive, () => (degrees < GATES_LEAST_WRAP_DEG ? null : 1.25 * (1 - 5 ** -Math.min(1, degrees / 180))));
}

export function idlerFactor({ idlers }: LoadedDrive): Step[] {
  const value = IDLER_FACTORS[idlers] ?? null;
  const basis = value ? `for ${idlers}` : `gives no rating with ${idlers} idlers`;
  return idlers > 0 ? [{ name: 'Idlers', value, basis, rough: 1 }] : [];
}

export function ribsOf({ belt: { ribs, family } }: LoadedDrive): Step[] {
  return ribs || family === 'ribbed' ? [{ name: 'Ribs', value: ribs, basis: 'ribs, each rated as a belt' }] : [];
}
