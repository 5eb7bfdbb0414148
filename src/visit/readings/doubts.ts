// What makes one reading unfit to act on.
import type { DriveSnapshot } from '../../drives/drive.js';
import type { Level, Target } from '../../drives/targets/target.js';
import { aimOf } from '../../drives/targets/target.js';
import { physicalBand, USUAL_PLUCKS } from '../listening/measuring-options.js';
import type { Reading } from '../measurement.js';
import { ROUND_OF_PLUCKS, summarizePlucks } from './agreement.js';
import { isAboveLimit, tensionRatio, verdictBy } from './verdict.js';

/** The second mode of a belt at the bottom of its band reads as about this many times the tension to aim for. */
const OVERTONE_TIMES = 3;

/** This many modes of one family place its first beyond doubt. A meter's finished reading vouches for none. */
const MODES_TO_BE_SURE = 3;

/** A microphone may be deaf to a first mode at half of this, or lose it in the noise. */
const LONE_MODE_BELOW_HZ = 100;

/** Plucks that disagree, and are too few to be a round of the pulley. */
export function isScattered({ plucks }: Reading, { isReadRound }: DriveSnapshot): boolean {
  return plucks.length > 1 && plucks.length < ROUND_OF_PLUCKS && !isReadRound && !summarizePlucks(plucks).agree;
}

/** Plucks that fall into two readings, one on each side of the range, as of two belts or of one that was adjusted. */
function straddlesRange({ plucks, verdict }: Reading, { target }: DriveSnapshot): boolean {
  if (verdict !== 'ok' || !target?.minHz) return false;
  const { minHz, maxHz } = target;
  const sides = [
    plucks.filter(({ frequencyHz }) => frequencyHz < minHz),
    plucks.filter(({ frequencyHz }) => frequencyHz > maxHz),
  ];
  const isReading = (side: Reading['plucks']): boolean => side.length >= USUAL_PLUCKS && summarizePlucks(side).agree;
  return sides.flat().length === plucks.length && sides.every(isReading) && !summarizePlucks(plucks).agree;
}

/** A maker's table for this belt that allows a tension which the load formula does not ask for. */
export function allowingTable(level: Level, drive: DriveSnapshot): Target | undefined {
  if (drive.target?.kind !== 'load' || isAboveLimit(level, drive)) return undefined;
  return drive.otherTargets?.find((other) => other.kind === 'table' && verdictBy(level, other) !== 'high');
}

export function mayBeOvertone(reading: Reading, drive: DriveSnapshot): boolean {
  const { plucks, verdict } = reading;
  if (!drive.target || verdict !== 'high' || plucks.length === 0 || allowingTable(reading, drive)) return false;
  const isVouchedFor = plucks.some(({ modeCount = 0 }) => modeCount >= MODES_TO_BE_SURE);
  return !isVouchedFor && tensionRatio(reading, aimOf(drive.target)) >= OVERTONE_TIMES;
}

/**
 * The second mode of a belt at a quarter of its tension lies on the target, and by itself it passes for the first. A belt
 * that reads too loose is to be tightened whichever mode was heard.
 */
function restsOnLoneMode({ plucks, verdict }: Reading): boolean {
  const areLone = plucks.every(
    ({ modeCount, frequencyHz, isByMicrophone }) =>
      isByMicrophone && modeCount === 1 && frequencyHz < LONE_MODE_BELOW_HZ,
  );
  return (verdict === 'ok' || verdict === 'high') && plucks.length > 0 && areLone;
}

export function isImplausible({ frequencyHz, plucks }: Reading, drive: DriveSnapshot): boolean {
  const { minHz, maxHz } = physicalBand(drive);
  return frequencyHz !== null && plucks.length > 0 && (frequencyHz < minHz || frequencyHz > maxHz);
}

export type ReadingDoubt = 'scattered' | 'implausible' | 'overtone' | 'lone-mode' | 'unfinished';

export function doubtAbout(reading: Reading, drive: DriveSnapshot): ReadingDoubt | null {
  if (isScattered(reading, drive) || straddlesRange(reading, drive)) return 'scattered';
  if (isImplausible(reading, drive)) return 'implausible';
  if (mayBeOvertone(reading, drive)) return 'overtone';
  if (restsOnLoneMode(reading)) return 'lone-mode';
  return reading.isUnfinished ? 'unfinished' : null;
}
