import type { DriveSnapshot } from '../../drives/drive.js';
import { type Band, FULL_BAND } from '../../signal/types.js';
import type { Visit } from '../visit.js';
import type { ListeningBand } from './heard.js';

export const USUAL_PLUCKS = 3;

/** How the technician wants a meter listened to. */
export interface MeasuringOptions extends Pick<Visit, 'findings' | 'notMeasured'> {
  /** Null leaves it to the drive. */
  band: Band | null;
  /** From 1; every channel when null. */
  channel: number | null;
  plucksWanted: number;
  /** The longest wait for a good pluck. */
  timeoutS: number | null;
  note: string | null;
}

/** Where to look for the first mode: the typed band, else all that the drive could physically ring at. */
export function bandFor(typed: Band | null, drive: DriveSnapshot | null): ListeningBand {
  if (!drive) return typed ?? FULL_BAND;
  const { minHz, maxHz } = physicalBand(drive);
  const band = { minHz: Math.max(minHz, FULL_BAND.minHz), maxHz: Math.min(maxHz, FULL_BAND.maxHz) };
  return { ...(typed ?? (band.minHz < band.maxHz ? band : FULL_BAND)), targetMaxHz: drive.target?.maxHz ?? undefined };
}

// A wave runs along a belt at √(T/m), which is 30 to 90 m/s at the usual tension of nearly any belt.
const WAVE_SPEED_M_PER_S = { slackest: 4, leastCeiling: 160, anyBelt: 300, anything: 600 };
const MOST_TIMES_WORKING_LIMIT = 8;

/** What the span could ring at, from hanging slack to near breaking. The target plays no part in it. */
export function physicalBand({ family, massKgPerM, spanM, workingLimitN }: DriveSnapshot): Band {
  if (!spanM) return { minHz: 0, maxHz: Infinity };
  const { slackest, leastCeiling, anyBelt, anything } = WAVE_SPEED_M_PER_S;
  let fastest = family ? anyBelt : anything;
  if (workingLimitN && massKgPerM) {
    fastest = Math.max(leastCeiling, Math.sqrt((MOST_TIMES_WORKING_LIMIT * workingLimitN) / massKgPerM.value));
  }
  return { minHz: slackest / (2 * spanM.value), maxHz: fastest / (2 * spanM.value) };
}
