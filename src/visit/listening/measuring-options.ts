import type { Drive } from '../../drives/drive.js';
import { physicalBand } from '../../drives/targets/tension.js';
import { type Band, FULL_BAND } from '../../signal/types.js';

export const USUAL_PLUCKS = 3;

/** How the technician wants a meter listened to. */
export interface MeasuringOptions {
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
export function bandFor(typed: Band | null, drive: Drive | null): Band {
  if (typed || !drive) return typed ?? FULL_BAND;
  const { minHz, maxHz } = physicalBand(drive);
  const band = { minHz: Math.max(minHz, FULL_BAND.minHz), maxHz: Math.min(maxHz, FULL_BAND.maxHz) };
  return band.minHz < band.maxHz ? band : FULL_BAND;
}
