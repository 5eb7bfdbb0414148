import { credit, leastPulley, topSpeed } from '../belts/limits.js';
import { formatBeltSpeed, formatLength } from '../units/format.js';
import type { Wording } from '../words.js';
import { say, the } from '../words.js';
import type { Drive } from './drive.js';
import { isLoaded, teethInMesh } from './geometry/pulley.js';
import { centreForLength } from './geometry/two-pulleys.js';

// SDP/SI's least engagement of a loaded pulley.
const LEAST_ENGAGEMENT = { teeth: 6, wrapRad: Math.PI / 3 };
const FASTEST_BELT_M_PER_S = 100;
/** Small fans run V-belts on sheaves well under the tables' first row, so only a far smaller one is a typo. */
const V_PULLEY_RATIO = { least: 0.7, most: 20 };
/** A timing pulley's outside diameter is less than its pitch diameter by about this share of the pitch. */
const OUTSIDE_DROP = 0.18;

/** The tooth counts, where a timing belt's pulleys are whole millimetres that would fit the belt as teeth. */
function teethTypedAsMm({ spec: { pulleys = [] }, belt }: Drive): number[] | null {
  const counts = pulleys.flatMap((size) => ('wholeMm' in size && size.wholeMm) || []);
  const pitchM = belt?.pitchM;
  if (counts.length < 2 || !pitchM || counts.some((count) => count < 10 || count > 216)) return null;
  const [d1 = 0, d2 = 0] = counts.map((count) => (count * pitchM) / Math.PI);
  return !belt.pitchLengthM || centreForLength(belt.pitchLengthM, d1, d2) ? counts : null;
}

function asTeeth(counts: number[]): string {
  return `If the numbers are teeth, write ${counts.map((count) => `${count}T`).join(',')}.`;
}

export function smallPulley(drive: Drive): Wording | null {
  const { belt, geometry, units } = drive;
  const least = belt && leastPulley(belt);
  const smallestM = Math.min(...geometry.pulleys.filter(isLoaded).map(({ diameterM }) => diameterM));
  if (!least || smallestM === Infinity) return null;
  const size = formatLength(smallestM, units);
  if (least.teeth && belt.pitchM) {
    const teeth = (Math.PI * smallestM) / belt.pitchM;
    // An outside diameter falls short of the pitch diameter by over half a tooth.
    if (teeth > least.teeth - 0.7) return null;
    const counts = teethTypedAsMm(drive);
    const found = `The small pulley has ${Number(teeth.toFixed(1))} teeth (${size}), and ${belt.profile} needs at least ${least.teeth} (${credit(least.source)}).`;
    return say`${found} ${counts ? asTeeth(counts) : say`Check ${the.pulleys}: so small a pulley shortens the life of the belt.`}`;
  }
  if (smallestM >= V_PULLEY_RATIO.least * least.diameterM) return null;
  return say`A pulley of ${size} is far too small for ${belt.profile}, whose pulleys start at ${formatLength(least.diameterM, units)} (${credit(least.source)}). Check the unit and the decimal point in ${the.pulleys}.`;
}

export function implausiblePulley(drive: Drive): Wording | null {
  const { belt, geometry, spec, units } = drive;
  const least = belt && leastPulley(belt);
  if (!least || geometry.pulleys.length === 0) return null;
  const smallestM = Math.min(...geometry.pulleys.map(({ diameterM }) => diameterM));
  if (geometry.pulleys.length > 1 && smallestM > V_PULLEY_RATIO.most * least.diameterM) {
    return say`Even the small pulley is ${formatLength(smallestM, units)}, which is far too large for ${belt.profile}. Check the unit in ${the.pulleys}.`;
  }
  const counts = teethTypedAsMm(drive);
  // Taped centres that fit the belt's length bear the diameters out.
  const isBorneOut = belt.pitchLengthM && (spec.centreM || spec.spanM);
  if (!counts || isBorneOut || smallPulley(drive)) return null;
  const pitchMm = (belt.pitchM ?? 0) * 1000;
  const teethOf = (mm: number): number => (Math.PI * mm) / pitchMm;
  const isWhole = (mm: number): boolean => Math.abs(teethOf(mm) - Math.round(teethOf(mm))) <= teethOf(0.5);
  if ([0, OUTSIDE_DROP * pitchMm].some((dropMm) => counts.every((mm) => isWhole(mm + dropMm)))) return null;
  const teeth = counts.map((mm) => teethOf(mm).toFixed(1)).join(' and ');
  return `These diameters would be ${teeth} teeth of ${belt.profile}. ${asTeeth(counts)} Otherwise count the teeth, which is exact.`;
}

export function poorEngagement({ belt, geometry }: Drive): Wording | null {
  const { teeth, wrapRad } = LEAST_ENGAGEMENT;
  const problems = geometry.pulleys.filter(isLoaded).flatMap((pulley) => {
    if ((pulley.wrapRad ?? wrapRad) < wrapRad) return [`less than 60° of wrap on ${pulley.name}`];
    const isFewTeeth = (teethInMesh(pulley, belt?.pitchM ?? null) ?? teeth) < teeth;
    return isFewTeeth ? [`fewer than ${teeth} teeth in mesh on ${pulley.name}`] : [];
  });
  return problems.length > 0 ? `The belt has ${problems.join(', and ')}. It may jump or slip at any tension.` : null;
}

export function implausibleSpeed({ belt, duty, units }: Drive): Wording | null {
  const { mPerS, source } = (belt && topSpeed(belt)) ?? { mPerS: FASTEST_BELT_M_PER_S, source: 'beltsonic' };
  if (!duty.beltSpeedMPerS || duty.beltSpeedMPerS <= mPerS) return null;
  const [speed, top] = [duty.beltSpeedMPerS, mPerS].map((value) => formatBeltSpeed(value, units));
  return say`The belt would run at ${speed}, and its limit is ${top} (${credit(source)}). Check ${the.rpm}, and that the driver comes first in ${the.pulleys}.`;
}
