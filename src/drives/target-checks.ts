import { waveSpeeds } from '../belts/limits.js';
import { InputError } from '../errors.js';
import { formatForce, formatFrequency, type UnitSystem } from '../units/format.js';
import { aimOf } from './targets/tension.js';
import type { DrivePlan } from './work-out.js';

/** SDP/SI's allowable tension is for the load's pull. It is no limit of the cords: other makers set 1.6 times it. */
const MARGIN_OVER_ALLOWABLE = 2;

/** How far above the top of the makers' tables a V-belt's target is likelier a slip than meant. */
const ABOVE_TABLES = { load: 1.3, forNewBelt: 1.3, setTotal: 1.35 };

/** A motor whose pull is this small beside the belt's mass, as a wave speed in m/s, was typed in the wrong unit. */
const LEAST_PULL_M_PER_S = 5;

/** The tension aimed at. Where the mass is unknown, so is the force, but not the wave speed. */
function aimed({ drive: { target, spanM, massKgPerM }, likelyKgPerM }: DrivePlan) {
  if (!target || !spanM) return null;
  const { frequencyHz, tensionN } = aimOf(target);
  const kgPerM = likelyKgPerM ?? massKgPerM?.value ?? null;
  const isForce = target.basis === 'force' && tensionN && kgPerM;
  const mPerS = isForce ? Math.sqrt(tensionN / kgPerM) : 2 * spanM.value * frequencyHz;
  return { target, frequencyHz, kgPerM, mPerS, forceN: kgPerM && kgPerM * mPerS ** 2 };
}

type Aim = NonNullable<ReturnType<typeof aimed>>;

/** The most that the belt bears, as a wave speed. */
function bearableMPerS({ belt, limit }: DrivePlan, { kgPerM }: Aim): number {
  if (!limit || !kgPerM) return waveSpeeds(belt).most;
  return Math.sqrt((limit.forceN * (limit.source === 'SDP/SI' ? MARGIN_OVER_ALLOWABLE : 1)) / kgPerM);
}

function describe({ target, frequencyHz, forceN }: Aim, units: UnitSystem): string {
  const force = forceN && formatForce(forceN, units);
  if (target.basis === 'force') return `The target of ${force}`;
  return `The target of ${formatFrequency(frequencyHz)}${force ? `, which is ${force} on this span,` : ' on this span'}`;
}

/** What to check when a target is too high. */
function likelyCause({ drive, duty }: DrivePlan, { target, frequencyHz, kgPerM }: Aim, usualMPerS: number): string {
  if (target.kind === 'load') {
    const load = drive.options.torque ? '--torque' : '--power and --rpm';
    return drive.options.belts || duty.beltCount > 1 || drive.family !== 'v'
      ? `Check ${load}, and that the driver comes first in --pulleys.`
      : `It assumes that one belt carries the whole load: give --belts if there are more, and check ${load}.`;
  }
  if (target.basis === 'force') return 'Check --target and its unit: it is for one span of one belt, not for the set.';
  const isForceLike = kgPerM && frequencyHz <= kgPerM * usualMPerS ** 2 && frequencyHz >= kgPerM * 20 ** 2;
  const asForce = isForceLike ? `If it is a force, write ${Math.round(frequencyHz)}N. ` : '';
  return `${asForce}Check --target, and that it is meant for this span.`;
}

/** Refuses a target past what the belt can bear, and withholds one that a wrong mass would make so. */
export function guardTarget(plan: DrivePlan): DrivePlan {
  const aim = aimed(plan);
  if (!aim) return plan;
  const { drive, belt, limit, units } = plan;
  const mostMPerS = bearableMPerS(plan, aim);
  // A maker's table is published for this very belt.
  if (aim.mPerS > mostMPerS && aim.target.kind !== 'table') {
    const most = limit
      ? ` (its working limit is ${formatForce(limit.forceN, units)})`
      : belt && aim.kgPerM && ` (about ${formatForce(aim.kgPerM * mostMPerS ** 2, units)} at most)`;
    const found = `${describe(aim, units)} is more than ${belt?.marking ?? 'any belt'} can bear${most || ''}.`;
    throw new InputError(`${found}\n${likelyCause(plan, aim, waveSpeeds(belt).usual)}`);
  }
  if (!plan.likelyKgPerM || 2 * (drive.spanM?.value ?? 0) * aim.frequencyHz <= mostMPerS) return plan;
  const targetHint = 'With this mass the target would overtighten the belt, so none is given. Correct the mass.';
  const { otherTargets: _otherTargets, ...rest } = drive;
  return { ...plan, chosen: null, alternatives: [], drive: { ...rest, target: null, targetHint } };
}

/** The top of the makers' tables for a V-belt or ribbed belt on these pulleys. A timing belt's tables say less. */
function topOfTablesN({ belt, alternatives }: DrivePlan): number | null {
  const tables = alternatives.filter(({ target }) => target.kind === 'table');
  return belt?.family !== 'timing' && tables.length > 0 ? Math.max(...tables.map(({ target }) => target.maxN)) : null;
}

function tooHigh(plan: DrivePlan, aim: Aim): string | null {
  const { belt, duty, limit, units } = plan;
  const { target, forceN } = aim;
  const { usual } = waveSpeeds(belt);
  const topN = topOfTablesN(plan);
  if (!topN || !forceN) {
    if (limit || aim.mPerS <= usual) return null;
    return `${describe(aim, units)} is unusually high for ${belt?.marking ?? 'a belt'}. ${likelyCause(plan, aim, usual)}`;
  }
  const found = `${describe(aim, units)} is well above the makers' tables, which reach ${formatForce(topN, units)} here.`;
  const isTyped = target.kind !== 'load';
  if (isTyped && target.basis === 'force' && duty.beltCount > 1 && forceN > ABOVE_TABLES.setTotal * topN) {
    const each = formatForce(forceN / duty.beltCount, units);
    return `${found} If it is the total for all ${duty.beltCount} belts, give ${each} as --target.`;
  }
  // A typed figure may be the one for a new belt, whatever --condition says.
  const allowance = ABOVE_TABLES.load * (isTyped && duty.condition === 'used' ? ABOVE_TABLES.forNewBelt : 1);
  return forceN > allowance * topN ? `${found} ${likelyCause(plan, aim, usual)}` : null;
}

function tooLow({ belt, duty, drive, units }: DrivePlan, aim: Aim): string | null {
  const { target, kgPerM, mPerS } = aim;
  if (target.kind === 'load') {
    const pullN = duty.peakForceN ?? duty.pullN;
    if (!pullN || !kgPerM || pullN / duty.beltCount >= kgPerM * LEAST_PULL_M_PER_S ** 2) return null;
    const load = duty.peakForceN ? '--peak-force' : drive.options.torque ? '--torque' : '--power';
    return `The load pulls only ${formatForce(pullN, units)}, which is next to nothing for ${drive.marking}. Check ${load} and its unit.`;
  }
  if (mPerS >= waveSpeeds(belt).least) return null;
  const found = `${describe(aim, units)} would leave ${belt?.marking ?? 'a belt'} slack.`;
  const [, whole, thousandths] = /(\d+)\.(\d{3})(?!\d)/.exec(drive.options.target ?? '') ?? [];
  if (whole) return `${found} The point is read as a decimal point: for thousands write ${whole}${thousandths}.`;
  const isGaugeLike = target.basis === 'force' && aim.forceN && 4 * mPerS >= waveSpeeds(belt).least;
  const gauge =
    isGaugeLike &&
    ` If it is a spring gauge's force, the tension is 16 times it: ${formatForce(16 * (aim.forceN ?? 0), units)}.`;
  return `${found} Check --target and its unit.${gauge || ''}`;
}

/** A target that the belt bears, but that is likelier a slip than meant. */
export function implausibleTarget(plan: DrivePlan): string | null {
  const aim = aimed(plan);
  if (!aim || aim.target.kind === 'table') return null;
  return tooHigh(plan, aim) ?? tooLow(plan, aim);
}
