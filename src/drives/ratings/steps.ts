import type { Warning } from '../../errors.js';
import { formatLength, significant } from '../../units/format.js';
import factors from '../duty/factors.json' with { type: 'json' };
import { workingLimit } from '../targets/tables.js';
import polyurethane from './data/polyurethane.json' with { type: 'json' };
import type { LoadedDrive } from './loaded-drive.js';
import {
  interpolate,
  numbersIn,
  pointsIn,
  rangesIn,
  ratedPower,
  ratioAddition,
  SAME_WIDTH_MM,
  type SectionTables,
  stepFrom,
  stepUpTo,
} from './tables.js';

/** One figure of the working. Where the tables have none the value is null, and `basis` says why. */
export interface Step {
  name: string;
  value: number | null;
  basis: string;
  /** A generous figure to stand for a null value, fit only to tell a gross overload. */
  rough?: number;
  warning?: Warning;
}

export const POLYURETHANE: Record<string, { shearByRpm: string; stretchByWidthMm?: string; mostMPerS2?: number }> =
  polyurethane['Cross & Morse'];

const MOST_TEETH_CARRYING = 12;

export const NEEDS_LENGTH: Step = { name: 'Length', value: null, basis: "needs the belt's length: add --length" };

function rpmOf({ smallRpm }: LoadedDrive): string {
  return `${significant(smallRpm, 2)} rpm`;
}

function widthOf({ belt, units }: LoadedDrive): string {
  return formatLength(belt.widthM ?? 0, units);
}

/** The rating on a small pulley of `size`, in teeth or millimetres, or why a maker that lists `least` to `most` has none. */
export function ratingStep(
  drive: LoadedDrive,
  value: number | null,
  { size, least, most, baseWidthMm }: { size: number; least: number; most: number; baseWidthMm?: number },
): Step {
  const { teeth, smallM, belt, units } = drive;
  const sizeText = (each: number): string => (teeth ? `${each} teeth` : formatLength(each / 1000, units));
  const isOutside = !teeth && size > smallM * 1000;
  const pulley = sizeText(size) + (isOutside ? ' outside' : '');
  const one = belt.ribs ? 'one rib' : 'one belt';
  const forOne = baseWidthMm ? `${formatLength(baseWidthMm / 1000, units)} of width` : one;
  if (value !== null) return { name: 'Rating', value, basis: `for ${forOne}, on ${pulley} at ${rpmOf(drive)}` };
  const basis =
    size < least || size > most
      ? `rates small pulleys of ${sizeText(least)} to ${sizeText(most)}, and this one is ${pulley}`
      : `gives no rating for a speed as high as this: ${pulley} at ${rpmOf(drive)}`;
  return { name: 'Rating', value, basis };
}

export function tableRating(drive: LoadedDrive, { rating, baseWidthMm }: SectionTables): Step {
  const [size, sizes] = [drive.teeth ?? drive.smallM * 1000, numbersIn(rating.columns)];
  const listed = { size, least: Math.min(...sizes), most: Math.max(...sizes), baseWidthMm };
  return ratingStep(drive, ratedPower(rating, size, drive.smallRpm), listed);
}

export function ratioStep({ ratio, smallRpm }: LoadedDrive, { ratioAddition: grid }: SectionTables): Step {
  const value = grid ? ratioAddition(grid, ratio, smallRpm) : 0;
  return { name: 'Speed ratio', value, basis: `for a ratio of ${ratio.toFixed(2)}` };
}

export function widthFactor(drive: LoadedDrive, { widthFactors = '' }: Partial<SectionTables>): Step {
  const points = pointsIn(widthFactors);
  const value = interpolate(points, (drive.belt.widthM ?? 0) * 1000, SAME_WIDTH_MM);
  if (value !== null) return { name: 'Width', value, basis: `for ${widthOf(drive)}` };
  const ends = new Set([points[0], points.at(-1)].map((point) => formatLength((point?.[0] ?? 0) / 1000, drive.units)));
  return {
    name: 'Width',
    value,
    basis: `rates belts ${[...ends].join(' to ')} wide, and this one is ${widthOf(drive)}`,
  };
}

function noLengthFactor(message: string): Warning {
  return { code: 'no-length-factor', message };
}

/** No step for a section whose rating does not depend on the length. */
export function lengthFactor({ lengthM, belt, units }: LoadedDrive, { lengthFactors }: Partial<SectionTables>): Step[] {
  const name = 'Length';
  if (belt.profile === '2GT') {
    const message =
      "2GT's length factor is not available, so none is applied. Those of 3GT and 5GT run from 0.65 for the shortest belts to 1.4 for the longest: the capacity is uncertain by that much.";
    return [{ name, value: 1, basis: 'for want of a figure', warning: noLengthFactor(message) }];
  }
  if (!lengthFactors) return [];
  if (!lengthM) return [NEEDS_LENGTH];
  const [ranges, mm, length] = [rangesIn(lengthFactors), Math.round(lengthM * 1000), formatLength(lengthM, units)];
  const range = ranges.findLast(({ from }) => mm >= from);
  if (range) {
    const rule = mm > range.to ? ", as for the next shorter range (beltsonic's rule)" : '';
    return [{ name, value: range.factor, basis: `for ${length}${rule}` }];
  }
  const [{ from, factor } = { from: 0, factor: 1 }] = ranges;
  const shortest = formatLength(from / 1000, units);
  const message = `There is no length factor for a belt shorter than ${shortest}. That length's is used, so the true capacity may be lower.`;
  return [{ name, value: factor, basis: `for ${shortest}, the shortest listed`, warning: noLengthFactor(message) }];
}

/** The factor for the arc of contact, which makers list by (D − d)/C. On two pulleys that is 2·cos(wrap/2). */
export function wrapOf({ wrapRad }: LoadedDrive, factorFor: (ratio: number) => number | null): Step {
  const value = factorFor(Math.max(0, 2 * Math.cos(wrapRad / 2)));
  const wrap = `${((wrapRad * 180) / Math.PI).toFixed(0)}° of wrap`;
  return { name: 'Arc', value, rough: 1, basis: value ? `for ${wrap}` : `gives no rating for as little as ${wrap}` };
}

export function challengeArc(drive: LoadedDrive): Step {
  return wrapOf(drive, (ratio) => {
    const [row] = pointsIn(factors.arc.Challenge).toSorted(([a], [b]) => Math.abs(a - ratio) - Math.abs(b - ratio));
    return row && ratio <= row[0] + (row[0] > 1.4 ? 0.025 : 0.051) ? row[1] : null;
  });
}

export function meshFactor({ teethInMesh }: LoadedDrive, maker: keyof typeof factors.teethInMesh): Step {
  const teeth = teethInMesh ?? 0;
  // Cross & Morse's row for 2 covers anything under 3.
  const value = stepFrom(factors.teethInMesh[maker], maker === 'Cross & Morse' ? Math.max(2, teeth) : teeth);
  const basis = value ? `for ${teeth} in mesh` : `gives no rating with only ${teeth} in mesh: redesign it for 6 teeth`;
  return { name: 'Teeth in mesh', value, basis };
}

/** For a factor that a maker applies to the load, shown here as a share of the rating. */
export function inverted(step: Step): Step {
  if (!step.value || step.value === 1) return step;
  return { ...step, value: 1 / step.value, basis: `${step.basis}; printed as ${step.value} on the load` };
}

/** What one tooth carries on a centimetre of width. */
export function toothShear(drive: LoadedDrive): Step {
  const { belt, smallRpm, speedMPerS } = drive;
  const table = POLYURETHANE[belt.profile]?.shearByRpm ?? '';
  const shearN = belt.openEnded ? stepUpTo(table, smallRpm) : interpolate(pointsIn(table), smallRpm);
  const basis = shearN ? `for one tooth and 1 cm of width, at ${rpmOf(drive)}` : `gives no rating at ${rpmOf(drive)}`;
  return { name: 'Tooth shear', value: shearN && shearN * speedMPerS, basis };
}

export function carryingTeeth(drive: LoadedDrive): Step[] {
  const teeth = drive.teethInMesh ?? 0;
  const most = teeth > MOST_TEETH_CARRYING ? `, the most that count, of ${teeth}` : '';
  return [
    { name: 'Teeth in mesh', value: Math.min(teeth, MOST_TEETH_CARRYING), basis: `teeth that carry the load${most}` },
    { name: 'Width', value: (drive.belt.widthM ?? 0) * 100, basis: `for ${widthOf(drive)}` },
  ];
}

/** What the cords allow of the load. On a linear drive the tension, itself at least the load, takes its share. */
export function cordLimit(drive: LoadedDrive): Step {
  const { belt, isLinear, tensionN, speedMPerS } = drive;
  const name = 'Cords';
  const { forceN: limitN, source } = workingLimit(belt.profile, belt.widthM) ?? {};
  if (!limitN) {
    const message = `No working limit is published for ${belt.profile} at ${widthOf(drive)} wide, so only the teeth are rated. The cords may carry less.`;
    return { name, value: Infinity, basis: 'have no published limit', warning: { code: 'no-working-limit', message } };
  }
  if (!isLinear) return { name, value: limitN * speedMPerS, basis: `the working limit (${source})` };
  const leftN = Math.max(0, limitN - (tensionN ?? 0));
  if (leftN < limitN / 2)
    return { name, value: leftN * speedMPerS, basis: 'the working limit, less the target tension' };
  return {
    name,
    value: (limitN / 2) * speedMPerS,
    basis: 'half the working limit, as the tension takes the other half',
  };
}
