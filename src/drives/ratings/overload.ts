import type { Warning } from '../../errors.js';
import { parseTargetBand } from '../../units/band.js';
import { formatForce, METRES_PER_INCH, NEWTONS_PER_LBF, significant, type UnitSystem } from '../../units/format.js';
import { lightest, parseService } from '../duty/service.js';
import { isLoaded } from '../geometry/pulley.js';
import type { DriveShape } from '../solve.js';
import { isLinearDrive, type LoadedDrive, loadedDrive } from './loaded-drive.js';
import { type Rated, rate } from './rate.js';

/**
 * With no duty given, a drive must be this far over its rating before it is called overloaded unasked.
 * A motor is chosen with power to spare, and makers' ratings of one belt differ by up to a fifth. Our estimate.
 */
const BENEFIT_OF_DOUBT = 0.15;

const LBF_IN_NM = NEWTONS_PER_LBF * METRES_PER_INCH;
const WATTS_PER_HP = 550 * 12 * LBF_IN_NM;

/** The drive under its load, or the options that it still needs. Throws where the duty is mistyped. */
export function underLoad({ options, belt, maker, geometry, duty, units }: DriveShape): LoadedDrive | string[] {
  const service = parseService(options);
  if (!belt) return ['--belt'];
  const { pulleys, lengthM } = geometry;
  const isLinear = isLinearDrive(belt, duty.peakForceN);
  const hasLoad = options.power || options.torque || (isLinear && duty.peakForceN);
  const needs = [
    belt.family === 'timing' && !belt.widthM && '--width',
    pulleys.filter(isLoaded).length < (isLinear ? 1 : 2) &&
      (options.pulleys ? 'both --pulleys with their --centre' : '--pulleys'),
    !hasLoad && (isLinear ? '--peak-force' : '--power'),
    !options.rpm && '--rpm',
  ].filter((need) => need !== false);
  if (needs.length > 0) return needs;
  const band = options.target ? parseTargetBand(options.target, '--target') : null;
  const tensionN = band?.basis === 'force' ? band.nominal : null;
  return loadedDrive({ belt, maker, pulleys, lengthM, duty, service, tensionN, units }) ?? ['--power', '--rpm'];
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

/** The rating at the easiest duty that agrees with the options, if even that overloads the drive. */
export function certainOverload(drive: LoadedDrive): Rated | null {
  const rating = rate({ ...drive, service: lightest(drive.service) });
  if (rating.verdict !== 'overloaded') return null;
  const isDutyKnown = drive.isPeak || drive.service.factor || drive.service.machine;
  return isDutyKnown || rating.designPowerW > (1 + BENEFIT_OF_DOUBT) * rating.capacityW ? rating : null;
}

/** For every command that works a drive out. It claims nothing that rests on an assumed duty: `check` does that. */
export function overloadWarnings(shape: DriveShape): Warning[] {
  const drive = underLoad(shape);
  if (Array.isArray(drive)) return [];
  const rating = certainOverload(drive);
  // A peak force that is too much for the cords has its own warning, which needs no ratings.
  const isOverCords =
    drive.isPeak && !drive.tensionN && drive.loadW >= drive.beltCount * (rating?.ceiling?.value ?? Infinity);
  if (!rating || isOverCords) return [];
  const [capacity, design] = [rating.capacityW, rating.designPowerW].map((watts) => formatLoad(watts, drive, rating));
  const { factor, machine, start, hours } = drive.service;
  const least = drive.isPeak || factor || (machine && start && hours) ? '' : 'at least ';
  const message = `The drive is overloaded: ${rating.procedure.maker} rates it for ${capacity}, and its duty needs ${least}${design}. No tension cures that. \`beltsonic check\` says what would carry it.`;
  return [{ code: 'overloaded', message }];
}
