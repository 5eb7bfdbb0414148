import type { Obstacle } from '../../errors.js';
import { formatForce, METRES_PER_INCH, NEWTONS_PER_LBF, significant, type UnitSystem } from '../../units/format.js';
import type { Wording, Words } from '../../words.js';
import { bare, listOf, onTerminal, say, the } from '../../words.js';
import type { DutySpec } from '../duty/duty.js';
import { lightest } from '../duty/service.js';
import type { GeometrySpec } from '../geometry/geometry.js';
import { isLoaded } from '../geometry/pulley.js';
import type { LoadedParts, RatedBelt } from './loaded-drive.js';
import { isLinearDrive, type LoadedDrive, loadedDrive } from './loaded-drive.js';
import { isBy } from './procedures.js';
import { isRated, type Rated, rate, ratingsOf } from './rate.js';

/**
 * With no duty given, a drive must be this far over its rating before it is called overloaded unasked.
 * A motor is chosen with power to spare, and makers' ratings of one belt differ by up to a fifth. Our estimate.
 */
const BENEFIT_OF_DOUBT = 0.15;

/** With no rating, the motor must be this many times a rough figure. Our estimates. */
const GROSS_OVERLOAD = { beyondTables: 1.3, unconfirmed: 2 };

const LBF_IN_NM = NEWTONS_PER_LBF * METRES_PER_INCH;
export const WATTS_PER_HP = 550 * 12 * LBF_IN_NM;

/** The drive under its load, or the inputs that it still needs. */
export function underLoad(
  spec: DutySpec & GeometrySpec,
  { belt, ...parts }: Omit<LoadedParts, 'belt'> & { belt: RatedBelt | null },
): LoadedDrive | Obstacle<'load'> {
  const lacking = (needs: Words[]): Obstacle<'load'> => ({ ...listOf(needs), part: 'load' });
  if (!belt) return lacking([the.belt]);
  const isLinear = isLinearDrive(belt, parts.duty.peakForceN);
  const hasLoad = spec.powerW || spec.torqueNm || (isLinear && spec.peakForceN);
  const needs = [
    belt.family === 'timing' && !belt.widthM && the.width,
    parts.pulleys.filter(isLoaded).length < (isLinear ? 1 : 2) &&
      (spec.pulleys ? say`both ${bare.pulleys} with their ${bare.centre}` : the.pulleys),
    !hasLoad && (isLinear ? the.peakForce : the.power),
    !spec.revsPerS && the.rpm,
  ].filter((need) => need !== false);
  return needs.length > 0 ? lacking(needs) : (loadedDrive({ belt, ...parts }) ?? lacking([the.power, the.rpm]));
}

export function formatPower(watts: number, units: UnitSystem): string {
  if (units === 'imperial') return `${significant(watts / WATTS_PER_HP, 3)} hp`;
  return watts < 100 ? `${significant(watts, 3)} W` : `${significant(watts / 1000, 3)} kW`;
}

/** A load in the terms that the maker rates the belt in: power, torque at the small pulley, or the belt's pull. */
export function formatLoad(
  watts: number,
  { speedMPerS, smallM, isLinear, units }: LoadedDrive,
  { procedure }: Rated,
): string {
  if (isLinear || procedure.ratedBy === 'force') return formatForce(watts / speedMPerS, units);
  if (procedure.ratedBy === 'power') return formatPower(watts, units);
  const torqueNm = (watts * smallM) / (2 * speedMPerS);
  return units === 'metric' ? `${significant(torqueNm, 3)} N·m` : `${significant(torqueNm / LBF_IN_NM, 3)} lbf·in`;
}

export function describeCapacity(drive: LoadedDrive, rating: Rated): string {
  const [capacity, design] = [rating.capacityW, rating.designPowerW].map((watts) => formatLoad(watts, drive, rating));
  return `${drive.beltCount > 1 ? 'The belts are' : 'The belt is'} rated for ${capacity}, and the duty needs ${design}.`;
}

/** The named maker's rating, else the highest, if even the easiest duty that agrees with the options is too much for it. */
export function certainOverload(drive: LoadedDrive): Rated | null {
  const { belt, beltCount } = drive;
  // Only Optibelt rates bands, and other makers' single belts show that their bands may be stronger.
  const singles = { belt: { ...belt, variant: null, ribs: null }, beltCount: beltCount * (belt.ribs ?? 1) };
  if (belt.variant === 'banded' && !certainOverload({ ...drive, ...singles })) return null;
  const ratings = ratingsOf({ ...drive, service: lightest(drive.service) }).filter(isRated);
  const rating =
    ratings.find(({ procedure }) => isBy(procedure, drive.maker)) ?? ratings.sort((a, b) => b.margin - a.margin)[0];
  if (rating?.verdict !== 'overloaded') return null;
  const isDutyKnown = drive.isPeak || drive.service.factor || drive.service.machine;
  return isDutyKnown || rating.designPowerW > (1 + BENEFIT_OF_DOUBT) * rating.capacityW ? rating : null;
}

/** For a drive that has no rating, but whose motor is far beyond any that it could have. */
export function grossOverload(drive: LoadedDrive): string | null {
  const rating = rate(drive);
  if (isRated(rating) || !rating.rough) return null;
  const { capacityW, isUnconfirmed } = rating.rough;
  if (drive.loadW < GROSS_OVERLOAD[isUnconfirmed ? 'unconfirmed' : 'beyondTables'] * capacityW) return null;
  const [rough, load] = [capacityW, drive.loadW].map((watts) => formatPower(watts, drive.units));
  return `The drive is overloaded: its load is ${load}, and a rough, unconfirmed rating is only about ${rough}. No tension cures that.`;
}

/** For every command that works a drive out. It claims nothing that rests on an assumed duty: `check` does that. */
export function overRating(drive: LoadedDrive): Wording | null {
  const rating = certainOverload(drive);
  if (!rating) return grossOverload(drive);
  // A peak force that is too much for the cords has its own warning, which needs no ratings.
  const isOverCords =
    drive.isPeak && !drive.tensionN && drive.loadW >= drive.beltCount * (rating.ceiling?.value ?? Infinity);
  if (isOverCords) return null;
  const [capacity, design] = [rating.capacityW, rating.designPowerW].map((watts) => formatLoad(watts, drive, rating));
  const { factor, machine, start, hours } = drive.service;
  const least = drive.isPeak || factor || (machine && start && hours) ? '' : 'at least ';
  return say`The drive is overloaded: ${rating.procedure.maker} rates it for ${capacity}, and its duty needs ${least}${design}. No tension cures that.${onTerminal(' `beltsonic check` says what would carry it.')}`;
}
