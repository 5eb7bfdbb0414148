// What the belts of one drive say together.

import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import type { AnyTarget, Level } from '../../drives/targets/target.js';
import { aimOf } from '../../drives/targets/target.js';
import { BROKEN_BELT } from '../findings.js';
import type { BeltReadings, Measurement, Reading } from '../measurement.js';
import { asFound } from '../measurement.js';
import { endsOf, isOutOfRange, isWornOut, tensionRatio, tightnessOf } from '../readings/verdict.js';

/** The belts of a set share the load by their tension, so beyond this the tightest does the others' work. */
const SET_SPREAD_LIMIT = 0.15;

/** Belts with a tensioner each can be matched as closely as plucks can tell, and pull a gantry askew if they are not. */
const PAIR_SPREAD_LIMIT = 0.05;

/** A drive with what was read at it. A measurement is one. */
export type ReadDrive = Pick<
  Measurement,
  'drive' | 'belts' | 'unread' | 'findings' | 'fixed' | 'notMeasured' | 'newBelt'
>;

/** Stands for the drive where no belt was read. */
const UNREAD: BeltReadings = {
  number: 1,
  beforeAdjustment: null,
  asLeft: { frequencyHz: null, tensionN: null, uncertaintyN: null, verdict: 'none', plucks: [] },
};

const left = ({ asLeft }: BeltReadings): Reading => asLeft;

/** Those that have a say: a belt that was not read after an adjustment has none. */
export function freshBelts({ belts }: ReadDrive): BeltReadings[] {
  return belts.filter(({ isStale }) => !isStale);
}

/** A reading's tension as a share of the one to aim for. With no target it is only in proportion to the tension. */
export function shareOfAim(level: Level, drive: DriveSnapshot, number: number): number {
  const { target } = forBelt(drive, number);
  return (target && tensionRatio(level, aimOf(target))) || tightnessOf(level);
}

/** The band's two ends, as shares of the aim. */
export function bandShares(target: AnyTarget): [min: number, max: number] {
  const [min, max] = endsOf(target);
  return [tensionRatio(min, aimOf(target)), tensionRatio(max, aimOf(target))];
}

/** From the middle of the band, so that any belt outside it is further off than every belt inside. */
function furthest(
  belts: BeltReadings[],
  drive: DriveSnapshot,
  readingOf: (belt: BeltReadings) => Reading,
): BeltReadings {
  const [min, max] = drive.target ? bandShares(drive.target) : [0, 0];
  const offCentre = (belt: BeltReadings): number => {
    const { verdict } = readingOf(belt);
    if (!drive.target || verdict === 'none') return Number(isOutOfRange(verdict));
    return Math.abs(shareOfAim(readingOf(belt), drive, belt.number) - (min + max) / 2);
  };
  return belts.reduce((worst, belt) => (offCentre(belt) > offCentre(worst) ? belt : worst), belts[0] ?? UNREAD);
}

/** The belt that stands for the whole drive as it was left. With no target it is the first. */
export function decidingBelt(read: ReadDrive): BeltReadings {
  const fresh = freshBelts(read);
  // Belts that are all in range are evened up by moving the one that is furthest from the aim.
  if (read.drive.isAdjustedSeparately && fresh.length > 1 && fresh.every(({ asLeft }) => asLeft.verdict === 'ok')) {
    const offAim = ({ asLeft, number }: BeltReadings): number => Math.abs(shareOfAim(asLeft, read.drive, number) - 1);
    return fresh.reduce((worst, belt) => (offAim(belt) > offAim(worst) ? belt : worst));
  }
  return furthest(fresh.length > 0 ? fresh : read.belts.filter(({ asLeft }) => !asLeft.isOfOldBelt), read.drive, left);
}

export function wasAdjusted({ belts }: ReadDrive): boolean {
  return belts.some((belt) => belt.beforeAdjustment !== null || belt.asLeft.isOfOldBelt);
}

/** The reading that stands for the whole drive as it was found. */
export function headlineAsFound(read: ReadDrive): Reading {
  return asFound(furthest(read.belts, read.drive, asFound));
}

export function sharesAsLeft(read: ReadDrive): number[] {
  return freshBelts(read).map(({ asLeft, number }) => shareOfAim(asLeft, read.drive, number));
}

const meanOf = (values: number[]): number => values.reduce((sum, value) => sum + value) / values.length;

/** (tightest − slackest) / mean tension; null for one belt. */
export function spreadOf(read: ReadDrive): number | null {
  const shares = sharesAsLeft(read);
  return shares.length < 2 ? null : (Math.max(...shares) - Math.min(...shares)) / meanOf(shares);
}

/** Whether every belt is within a typed target, and nothing says that they share an adjuster: they may be no set at all. */
function mayBeSeparate(read: ReadDrive): boolean {
  const { target, options, isAdjustedSeparately } = read.drive;
  const isUnsaid = target?.method === 'user' && !options.adjusters && !isAdjustedSeparately;
  return isUnsaid && freshBelts(read).every(({ asLeft }) => asLeft.verdict === 'ok');
}

/** Whether belts that are left alone as `mayBeSeparate` would be too uneven for a set. */
export function isUnevenIfSet(read: ReadDrive): boolean {
  return mayBeSeparate(read) && (spreadOf(read) ?? 0) > SET_SPREAD_LIMIT;
}

/**
 * Whether the belts differ too much. One adjuster adds the same tension to each belt of a set, so a slack set is
 * judged by the spread that it will have at its target, where its belts must also fit into the band together.
 */
export function isUneven(read: ReadDrive): boolean {
  const { target, isAdjustedSeparately, isIndependent } = read.drive;
  const spread = spreadOf(read);
  if (spread === null || isIndependent || mayBeSeparate(read)) return false;
  if (isAdjustedSeparately) return spread > PAIR_SPREAD_LIMIT;
  if (!target || decidingBelt(read).asLeft.verdict === 'none') return spread > SET_SPREAD_LIMIT;
  const [min, max] = bandShares(target);
  return spread * Math.min(1, meanOf(sharesAsLeft(read))) > Math.min(SET_SPREAD_LIMIT, max - min);
}

export function hasWornBelt({ drive, belts }: ReadDrive): boolean {
  return belts.some((belt) => isWornOut(asFound(belt), forBelt(drive, belt.number)));
}

/** The numbers of a set's belts that have no reading. */
export function missingBelts({ drive, belts }: ReadDrive): number[] {
  const all = Array.from({ length: drive.beltCount }, (_, index) => index + 1);
  return all.filter((number) => !belts.some((belt) => belt.number === number));
}

/** Whether the belt was found broken at this visit, and was not replaced. */
export function hasBrokenBelt({ findings = [], fixed = [], newBelt }: ReadDrive): boolean {
  return !newBelt && findings.some(({ code }) => code === BROKEN_BELT) && !fixed.includes(BROKEN_BELT);
}
