import { waveSpeeds } from '../belts/limits.js';
import { formatForce, formatFrequency, type UnitSystem } from '../units/format.js';
import type { Wording, Words } from '../words.js';
import { say, the } from '../words.js';
import type { Drive } from './drive.js';
import type { Recommendation } from './targets/method.js';
import type { AnyTarget } from './targets/target.js';
import { aimOf } from './targets/target.js';
import { methodTargets, typedBand } from './targets/targets.js';

/** SDP/SI's limit is cautious, so only a target this many times past it must be a typo. A nearer one is held down to it. */
const TYPO_OVER_ALLOWABLE = 2;

/** A band that is held down to the limit keeps at least this much room under it. */
const NARROWEST_BAND = 1.1;

/** How far above the top of the makers' tables a V-belt's target is likelier a typo than meant. */
const ABOVE_TABLES = { load: 1.3, forNewBelt: 1.3, setTotal: 1.35 };

/** A motor whose pull is this small beside the belt's mass, as a wave speed in m/s, was typed in the wrong unit. */
const LEAST_PULL_M_PER_S = 5;

interface Aim {
  target: AnyTarget;
  frequencyHz: number;
  kgPerM: number | null;
  mPerS: number;
  forceN: number | null;
}

/** The tension aimed at. Where the mass is unknown, so is the force, but not the wave speed. */
function aimed({ target, spanM, massKgPerM, likelyKgPerM }: Drive): Aim | null {
  if (!target) return null;
  const { frequencyHz, tensionN } = aimOf(target);
  const kgPerM = likelyKgPerM ?? massKgPerM?.value ?? null;
  const isForce = target.basis === 'force' && tensionN && kgPerM;
  const mPerS = isForce ? Math.sqrt(tensionN / kgPerM) : 2 * (spanM?.value ?? 0) * (frequencyHz ?? 0);
  return mPerS ? { target, frequencyHz: frequencyHz ?? 0, kgPerM, mPerS, forceN: kgPerM && kgPerM * mPerS ** 2 } : null;
}

/** The most that the belt bears, as a wave speed. */
function bearableMPerS({ belt, limit }: Drive, { kgPerM }: Aim): number {
  if (!limit || !kgPerM) return waveSpeeds(belt).most;
  return Math.sqrt((limit.forceN * (limit.source === 'SDP/SI' ? TYPO_OVER_ALLOWABLE : 1)) / kgPerM);
}

function describe({ target, frequencyHz, forceN }: Aim, units: UnitSystem): string {
  const force = forceN && formatForce(forceN, units);
  if (target.basis === 'force') return `The target of ${force}`;
  return `The target of ${formatFrequency(frequencyHz)}${force ? `, which is ${force} on this span,` : ' on this span'}`;
}

/** What to check when a target is too high. */
function likelyCause(drive: Drive, { target, frequencyHz, kgPerM }: Aim, usualMPerS: number): Words {
  const { spec, duty, family } = drive;
  if (target.kind === 'load') {
    const load = spec.torqueNm ? the.torque : say`${the.power} and ${the.rpm}`;
    return spec.beltCount || duty.beltCount > 1 || family !== 'v'
      ? say`Check ${load}, and that the driver comes first in ${the.pulleys}.`
      : say`It assumes that one belt carries the whole load: give ${the.belts} if there are more, and check ${load}.`;
  }
  if (target.basis === 'force')
    return say`Check ${typedAs(drive)} and its unit: it is for one span of one belt, not for the set.`;
  const isForceLike = kgPerM && frequencyHz <= kgPerM * usualMPerS ** 2 && frequencyHz >= kgPerM * 20 ** 2;
  const asForce = isForceLike ? `If it is a force, write ${Math.round(frequencyHz)}N. ` : '';
  return say`${asForce}Check ${typedAs(drive)}, and that it is meant for this span.`;
}

function typedAs({ spec, condition }: Drive): Words {
  return condition === 'new' && spec.targetNew ? the.targetNew : the.target;
}

function withoutTarget(drive: Drive, why: Words): Drive {
  const plain = { targetHint: why.plain, notes: (drive.plain ?? drive).notes };
  const missing = [...drive.missing, { ...why, part: 'target' as const }];
  return {
    ...drive,
    target: null,
    chosen: null,
    alternatives: [],
    otherTargets: undefined,
    targetHint: why.message,
    plain,
    missing,
  };
}

function heldDown(recommendation: Recommendation, limitN: number): Recommendation {
  const { target, working } = recommendation;
  if (target.maxN === null || target.maxN <= limitN) return recommendation;
  const minN = Math.min(target.minN, limitN / NARROWEST_BAND);
  const forces = { minN, nominalN: Math.min(target.nominalN, (minN + limitN) / 2), maxN: limitN };
  const hertz = (forceN: number): number | null => target.minHz && target.minHz * Math.sqrt(forceN / target.minN);
  const frequencies = { minHz: hertz(minN), nominalHz: hertz(forces.nominalN), maxHz: hertz(limitN) };
  const lowered = { ...target, ...forces, ...frequencies } as AnyTarget;
  return {
    ...recommendation,
    target: lowered,
    working: [...working, 'The range is held down to what the belt can bear.'],
  };
}

/** No band passes the belt's limit. One that lies beyond it altogether is warned of. */
function underLimit(drive: Drive): Drive {
  const { chosen, massKgPerM, belt, units } = drive;
  // A tension that rests on a wrong mass says nothing of the limit.
  if (
    !chosen ||
    (chosen.target.basis === 'frequency' && drive.warnings.some(({ code }) => code === 'implausible-mass'))
  )
    return drive;
  // A maker's table is published for this very belt, so the belt bears at least that.
  const tables = [chosen, ...drive.alternatives].flatMap(
    ({ target }) => (target.kind === 'table' && target.maxN) || [],
  );
  const kgPerM = drive.likelyKgPerM ?? massKgPerM?.value;
  const limitN = Math.max(
    drive.limit?.forceN ?? (kgPerM && belt ? kgPerM * waveSpeeds(belt).most ** 2 : Infinity),
    ...tables,
  );
  const limit =
    drive.limit &&
    (limitN > drive.limit.forceN ? { forceN: limitN, source: "the top of the makers' tables" } : drive.limit);
  const lowered = heldDown(chosen, limitN);
  const alternatives = drive.alternatives.map((each) => heldDown(each, limitN));
  const { kind, minN, nominalN } = chosen.target;
  // A load is carried at the bottom of its band.
  const wantedN = kind === 'load' ? minN : nominalN;
  const warnings = [...drive.warnings];
  if (wantedN && wantedN > limitN) {
    const [wanted, most] = [wantedN, limitN].map((forceN) => formatForce(forceN, units));
    const message = `The target of ${wanted} is above the belt's working limit of ${most}, so it is held down to that. Check the inputs, or ask the belt's maker.`;
    warnings.push({ code: 'target-above-limit', message });
  }
  return {
    ...drive,
    chosen: lowered,
    target: lowered.target,
    alternatives,
    otherTargets: methodTargets(alternatives),
    limit,
    workingLimitN: limit?.forceN ?? null,
    warnings,
  };
}

/** Holds a target to what the belt can bear. One far past that is refused, or withheld where a wrong mass makes it so. */
export function withinLimit(drive: Drive): Drive {
  const aim = aimed(drive);
  if (!aim) return underLimit(drive);
  const { belt, limit, units } = drive;
  const mostMPerS = bearableMPerS(drive, aim);
  const leastShare =
    aim.target.kind === 'load' && limit ? Math.sqrt((aim.target.minN ?? 0) / (aimOf(aim.target).tensionN ?? 1)) : 1;
  // A maker's table is published for this very belt.
  if (aim.mPerS * leastShare > mostMPerS && aim.target.kind !== 'table') {
    const most = limit
      ? ` (its working limit is ${formatForce(limit.forceN, units)})`
      : belt && aim.kgPerM && ` (about ${formatForce(aim.kgPerM * mostMPerS ** 2, units)} at most)`;
    const found = `${describe(aim, units)} is more than ${belt?.marking ?? 'any belt'} can bear${most || ''}.`;
    const words = say`${found}\n${likelyCause(drive, aim, waveSpeeds(belt).usual)}`;
    return { ...withoutTarget(drive, words), problems: [...drive.problems, { ...words, part: 'limit' }] };
  }
  if (!drive.likelyKgPerM || 2 * (drive.spanM?.value ?? 0) * aim.frequencyHz <= mostMPerS) return underLimit(drive);
  return withoutTarget(
    drive,
    say`With this mass the target would overtighten the belt, so none is given. Correct the mass.`,
  );
}

/** The top of the makers' tables for a V-belt or ribbed belt on these pulleys. A timing belt's tables say less. */
function topOfTablesN({ belt, alternatives }: Drive): number | null {
  const tables = alternatives.filter(({ target }) => target.kind === 'table');
  return belt?.family !== 'timing' && tables.length > 0
    ? Math.max(...tables.map(({ target }) => target.maxN ?? 0))
    : null;
}

function tooHigh(drive: Drive, aim: Aim): Wording | null {
  const { belt, duty, limit, units } = drive;
  const { target, forceN } = aim;
  const { usual } = waveSpeeds(belt);
  const topN = topOfTablesN(drive);
  if (!topN || !forceN) {
    if (limit || aim.mPerS <= usual) return null;
    return say`${describe(aim, units)} is unusually high for ${belt?.marking ?? 'a belt'}. ${likelyCause(drive, aim, usual)}`;
  }
  const isTyped = target.kind !== 'load';
  const wanted = isTyped ? describe(aim, units) : 'The tension that the load needs';
  const found = `${wanted} is well above the makers' tables, which reach ${formatForce(topN, units)} here.`;
  if (isTyped && target.basis === 'force' && duty.beltCount > 1 && forceN > ABOVE_TABLES.setTotal * topN) {
    const each = formatForce(forceN / duty.beltCount, units);
    return say`${found} If it is the total for all ${duty.beltCount} belts, give ${each} as ${typedAs(drive)}.`;
  }
  // A typed figure may be the one for a new belt, whatever --condition says.
  const allowance = ABOVE_TABLES.load * (isTyped && duty.condition === 'used' ? ABOVE_TABLES.forNewBelt : 1);
  return forceN > allowance * topN ? say`${found} ${likelyCause(drive, aim, usual)}` : null;
}

function tooLow(drive: Drive, aim: Aim): Wording | null {
  const { belt, duty, spec, units } = drive;
  const { target, kgPerM, mPerS } = aim;
  if (target.kind === 'load') {
    const pullN = duty.peakForceN ?? duty.pullN;
    if (!pullN || !kgPerM || pullN / duty.beltCount >= kgPerM * LEAST_PULL_M_PER_S ** 2) return null;
    const load = duty.peakForceN ? the.peakForce : spec.torqueNm ? the.torque : the.power;
    return say`The load pulls only ${formatForce(pullN, units)}, which is next to nothing for ${drive.marking}. Check ${load} and its unit.`;
  }
  if (mPerS >= waveSpeeds(belt).least) return null;
  const found = `${describe(aim, units)} would leave ${belt?.marking ?? 'a belt'} slack.`;
  const { ifThousands, gauge: test } = typedBand(spec, duty.condition) ?? {};
  if (ifThousands) return `${found} The point is read as a decimal point: for thousands write ${ifThousands}.`;
  const isGaugeLike = !test && target.basis === 'force' && aim.forceN && 4 * mPerS >= waveSpeeds(belt).least;
  const gauge =
    isGaugeLike &&
    ` If it is a spring gauge's force, the tension is 16 times it: ${formatForce(16 * (aim.forceN ?? 0), units)}. Or add its deflection, like 5lb..7lb at 3/8in.`;
  return say`${found} Check ${typedAs(drive)} and its unit.${gauge || ''}`;
}

/** A target that the belt bears, but that is likelier a typo than meant. */
export function implausibleTarget(drive: Drive): Wording | null {
  const aim = aimed(drive);
  if (!aim || aim.target.kind === 'table') return null;
  return tooHigh(drive, aim) ?? tooLow(drive, aim);
}
