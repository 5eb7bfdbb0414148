import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import { targetToSet } from '../../drives/meantime.js';
import { ALL_MAKERS } from '../../drives/targets/makers-range.js';
import type { AnyTarget, Level } from '../../drives/targets/target.js';
import { aimOf } from '../../drives/targets/target.js';
import { gaugeForce } from '../../drives/targets/tension.js';
import { describeGaugeCheck } from '../../units/band.js';
import type { UnitSystem } from '../../units/format.js';
import { formatDeflection, formatForce, formatForceRange, formatFrequency } from '../../units/format.js';
import { listOf } from '../../words.js';
import type { BeltReadings, Reading } from '../measurement.js';
import { isAboveLimit, isOutOfRange, tensionRatio, verdictBy } from '../readings/verdict.js';
import { describeReading } from '../wording.js';
import type { ReadDrive } from './belt-set.js';
import { bandShares, decidingBelt, freshBelts, isUneven, shareOfAim, sharesAsLeft, wasAdjusted } from './belt-set.js';

// How far to adjust, in words.

export interface Adjustment {
  code: 'tighten' | 'slacken';
  action: string;
  /** The action names the one belt that it is for. */
  isOfOneBelt: boolean;
  /** How far to go, beside the adjustment that was last made. Null before the first. */
  more: string | null;
}

/** With no target, a belt above its limit is brought this far under it. */
const UNDER_LIMIT = 0.9;

/** A smaller change of tension than this is too uncertain to scale from. */
const LEAST_TELLING_CHANGE = 0.04;

const AMOUNTS: [times: number, words: string][] = [
  [0.1, 'a tenth of that'],
  [0.15, 'a sixth of that'],
  [0.25, 'a quarter of that'],
  [1 / 3, 'a third of that'],
  [0.5, 'half of that'],
  [2 / 3, 'two thirds of that'],
  [0.8, 'three quarters of that'],
  [1, 'as much as that'],
  [1.25, '1¼ times that'],
  [1.5, '1½ times that'],
  [2, 'twice that'],
  [2.5, '2½ times that'],
];

function describeAmount(times: number): string {
  if (times >= 2.75) return `${Math.round(times)} times that`;
  const miss = ([near]: [number, string]): number => Math.abs(Math.log(near / times));
  return AMOUNTS.reduce((best, next) => (miss(next) < miss(best) ? next : best))[1];
}

/** Tension is nearly linear in the adjuster's travel, so the last adjustment measures the next. */
function howMuchMore({ beforeAdjustment, previous, asLeft }: BeltReadings, goal: Level): string | null {
  const before = previous ?? (beforeAdjustment?.isOfOldBelt ? null : beforeAdjustment);
  const change = before && 1 - tensionRatio(before, asLeft);
  if (!change || Math.abs(change) < LEAST_TELLING_CHANGE) return null;
  const times = (tensionRatio(goal, asLeft) - 1) / change;
  const amount = describeAmount(Math.abs(times));
  return `From your last adjustment: ${times > 0 ? `about ${amount} again` : `back by ${amount}`}.`;
}

function scaled({ tensionN, frequencyHz, gauge }: Level, share: number): Level {
  return {
    tensionN: tensionN && tensionN * share,
    frequencyHz: frequencyHz && frequencyHz * Math.sqrt(share),
    gauge: gauge && { ...gauge, forceN: gauge.forceN * share },
  };
}

/** The share of the aim to set the deciding belt to. It is not 1 where that would put another of the set out of range. */
function shareForSet(read: ReadDrive, { asLeft, number }: BeltReadings, target: AnyTarget): number {
  if (read.drive.isAdjustedSeparately) return 1;
  const [shares, own, [min, max]] = [sharesAsLeft(read), shareOfAim(asLeft, read.drive, number), bandShares(target)];
  const [below, above] = [own - Math.min(...shares), Math.max(...shares) - own];
  const [least, most] = [min + below, max - above];
  // A figure that is printed is rounded, so it must not lie on the edge of what is allowed.
  const margin = Math.min(1 - min, max - 1) / 2;
  if (least > most || (least <= 1 - margin && most >= 1 + margin)) return 1;
  // The middle of a wide range may be far from the aim, so go only as far towards it as the set needs.
  const middle = (least + most) / 2;
  return middle > 1
    ? Math.min(middle, Math.max(1, least + 2 * margin))
    : Math.max(middle, Math.min(1, most - 2 * margin));
}

function describeGoal(goal: Level, units: UnitSystem): string {
  const { frequencyHz, tensionN } = goal;
  if (!frequencyHz || !tensionN) return describeReading(goal, units);
  return `${formatFrequency(frequencyHz)} (${formatForce(tensionN, units)})`;
}

/** The goal in the terms of a manual's own deflection test. Null where that is not how the belt was read. */
function goalByTest({ gauge }: Reading, goal: Level, { target }: DriveSnapshot, units: UnitSystem): string | null {
  const test = target?.pressed;
  if (!gauge || !test || !goal.gauge || (!test.under && target.minN !== null)) return null;
  const share = tensionRatio(goal, aimOf(target));
  const { forceN, deflectionM } = test.nominal;
  const check = test.under ? { forceN, deflectionM: deflectionM / share } : { forceN: forceN * share, deflectionM };
  return `to ${describeGaugeCheck(check, units, test)}`;
}

/** Whoever has only a spring gauge needs the force to aim for, at the deflection that they used. */
function goalFor({ gauge }: Reading, goal: Level, drive: DriveSnapshot, units: UnitSystem): string {
  const { target, spanM, gaugeStretchN = 0 } = drive;
  if (!gauge || !spanM || !target?.minN || !goal.tensionN) return `to ${describeGoal(goal, units)}`;
  const pressed = (tensionN: number): number => gaugeForce(tensionN, gauge.deflectionM / spanM.value, gaugeStretchN);
  const force = `${formatForce(pressed(goal.tensionN), units)} (${formatForceRange(pressed(target.minN), pressed(target.maxN), units)})`;
  return `until it takes ${force} to deflect the span ${formatDeflection(gauge.deflectionM, units)}`;
}

/** "belts 2 and 3", or a preset's own names for them. */
export function nameBelts(numbers: number[], { namedBelts }: DriveSnapshot): string {
  const names = numbers.map((number) => namedBelts?.[number - 1]?.name ?? String(number));
  return `belt${numbers.length > 1 ? 's' : ''} ${listOf(names).message}`;
}

/** Null where the deciding belt needs none. */
export function adjustmentOf(read: ReadDrive, units: UnitSystem): Adjustment | null {
  const belt = decidingBelt(read);
  const { asLeft } = belt;
  const drive = forBelt(read.drive, belt.number);
  const { target, workingLimitN } = drive;
  const isOver = isAboveLimit(asLeft, drive);
  const isToEvenUp = drive.isAdjustedSeparately && isUneven(read);
  const share = target && (isOutOfRange(asLeft.verdict) || isToEvenUp) && shareForSet(read, belt, target);
  const underLimit = isOver && scaled(asLeft, (UNDER_LIMIT * (workingLimitN ?? 0)) / (asLeft.tensionN ?? 1));
  const aim = target && share && scaled(aimOf(target), share);
  const goal = aim && !isAboveLimit(aim, drive) ? aim : underLimit || aim;
  if (!goal) return null;

  const code = tensionRatio(goal, asLeft) > 1 ? 'tighten' : 'slacken';
  const isAlike =
    !drive.isAdjustedSeparately &&
    share === 1 &&
    freshBelts(read).every((each) => each.asLeft.verdict === asLeft.verdict);
  const isOfOneBelt = !isAlike && read.belts.length > 1;
  const which = isOfOneBelt ? `${nameBelts([belt.number], drive)} ` : '';
  const action = `${code} ${which}${goalByTest(asLeft, goal, drive, units) ?? goalFor(asLeft, goal, drive, units)}`;
  return { code, action, isOfOneBelt, more: howMuchMore(belt, goal) };
}

/** Which way the readings ask for one belt to be moved; null where they do not. `number` is from 1. */
export function directionAsked(read: ReadDrive, number: number): Adjustment['code'] | null {
  const asked = adjustmentOf(read, 'metric')?.code ?? null;
  if (!read.drive.isAdjustedSeparately || decidingBelt(read).number === number) return asked;
  const own = { ...read, belts: read.belts.filter((belt) => belt.number === number) };
  return adjustmentOf(own, 'metric')?.code ?? null;
}

/** The makers' range is wide, so whoever has just adjusted a belt into it is told how far off the aim it is. */
export function distanceFromAim(read: ReadDrive, units: UnitSystem): string | null {
  const { target } = read.drive;
  if (target?.method !== ALL_MAKERS || !wasAdjusted(read)) return null;
  const belt = decidingBelt(read);
  const aim = aimOf(target);
  const off = tensionRatio(belt.asLeft, aim) - 1;
  if (Math.abs(off) < LEAST_TELLING_CHANGE) return `It is on the aim of ${describeGoal(aim, units)}.`;
  const distance = `${Math.round(100 * Math.abs(off))} % ${off < 0 ? 'below' : 'above'}`;
  const found = `That will do, though its tension is ${distance} the aim of ${describeGoal(aim, units)}.`;
  return [found, howMuchMore(belt, aim)].filter(Boolean).join(' ');
}

/** What to do with an overloaded drive until it is changed. */
export function meantimeAction(read: ReadDrive, units: UnitSystem): string | null {
  const best = targetToSet(read.drive);
  if (!best) return null;
  const judged = read.belts.map((belt) => ({
    ...belt,
    asLeft: { ...belt.asLeft, verdict: verdictBy(belt.asLeft, best) },
  }));
  const adjustment = adjustmentOf({ drive: { ...read.drive, target: best }, belts: judged }, units);
  return adjustment?.action ?? `keep it at ${describeGoal(aimOf(best), units)}`;
}
