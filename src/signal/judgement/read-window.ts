import { TWINS } from '../explanations/lines.js';
import { channelOf, LEVEL_S, peakOf } from '../modes/background.js';
import { ModeSet } from '../modes/mode-set.js';
import { CLEAR_PROMINENCE, tonePeaks } from '../modes/peaks.js';
import { likelyOnsets } from '../onsets/likely-onsets.js';
import type { Onset } from '../onsets/onset-detector.js';
import type { Band } from '../types.js';
import { type Finality, judge } from './judge.js';
import { type PluckReading, readingOf } from './reading.js';
import { maskedBy, type Refusal, TOO_BRIEF, TOO_NOISY, TOO_QUIET, twoCandidates } from './rejections.js';

/** The samples around a cluster of onsets. */
export interface AnalysisWindow {
  /** One array a channel; the analysis may change them. */
  channels: Float64Array[];
  rateHz: number;
  /** The highest frequency that the samples hold faithfully. */
  maxHz: number;
  /** In order, as indices into the channels. One with no blur is just the start of the stream. */
  onsets: Onset[];
  /** The sample after the last one that was clipped, or 0. */
  clipEnd: number;
}

/** With neither a reading nor a refusal, nothing worth a word has happened. */
export interface Outcome {
  /** The onset of the pluck itself. */
  index: number;
  reading: PluckReading | null;
  refusal: Refusal | null;
  /** Whether something new rang like a belt, read or not. */
  hasRung: boolean;
  finality: Finality;
}

/** A sound whose peak is not this far above the background's is no event to the ear; the second is a clear one. */
const NOTICEABLE = 1.8;
const LOUD = 5;
/** The peaks of steady noise seldom differ by more than this. */
const DYING = 1.25;
/** A real string may take this long to reach its full level. */
const BUILD_UP_S = 0.08;
/** The slowest belt needs this long to show its pitch. */
const PITCH_S = 0.7;
/** The clipped part is skipped if this share of the window is left. */
const MIN_UNCLIPPED = 0.4;

/** Reads the pluck in a window, or says why not. */
export function readWindow(analysed: AnalysisWindow, band: Band): Outcome {
  const [index, otherIndex] = likelyOnsets(analysed.channels, analysed.rateHz, analysed.onsets);
  if (otherIndex === undefined) return readFrom(index, analysed, band);
  const outcome = readFrom(index, { ...analysed, channels: analysed.channels.map((samples) => samples.slice()) }, band);
  const hasHeardRing = outcome.reading || ![null, TOO_QUIET, TOO_NOISY].includes(outcome.refusal);
  if (hasHeardRing) return outcome;
  const other = readFrom(otherIndex, analysed, band);
  return other.reading ? other : outcome;
}

function readFrom(index: number, analysed: AnalysisWindow, band: Band): Outcome {
  const { channels, rateHz, maxHz, onsets, clipEnd } = analysed;
  const { length } = channels[0]!;
  const first = onsets.find((onset) => onset.blur > 0 && onset.index <= index);
  const quietEnd = first ? backgroundEnd(analysed, first) : 0;
  const isStillClipped = length - clipEnd < MIN_UNCLIPPED * (length - index);
  const start = isStillClipped ? index : Math.max(index, clipEnd);
  const unexplained = describeSound(analysed, quietEnd, index);

  // With no background heard, only a sound that dies down is worth a closer look.
  if (quietEnd === 0 && !diesDown(channels, start))
    return { index, reading: null, refusal: null, hasRung: false, finality: 'open' };

  const prepared = channels.map((samples) => channelOf({ samples, rateHz, quietEnd, start }, maxHz));
  const modeSet = new ModeSet(prepared, maxHz);
  const { result, hasRung, finality } = judge(modeSet, band);
  // A sound that goes on without showing a peak may be a ring too slow for this window.
  if (!result)
    return {
      index,
      reading: null,
      refusal: unexplained ?? describeMasked(modeSet, analysed, quietEnd, index),
      hasRung: false,
      finality: unexplained === TOO_NOISY ? 'open' : finality,
    };
  if ('reason' in result) return { index, reading: null, refusal: result, hasRung, finality };
  const reading = readingOf(result, modeSet.channelOf(result.witness), index, clipEnd > index);
  return { index, reading, refusal: null, hasRung, finality };
}

/**
 * The better of a rough reading and what a longer window gave. A ring's tail can be spoilt by what comes after, so a
 * later refusal does not undo the reading; only a different number does.
 */
export function sharpened(rough: Outcome, later: Outcome): Outcome {
  const [first, second] = [rough.reading!, later.reading];
  if (!second) return { ...rough, finality: 'final' };
  if (Math.abs(second.frequencyHz / first.frequencyHz - 1) > TWINS) {
    return {
      ...later,
      reading: null,
      refusal: twoCandidates(first.frequencyHz, second.frequencyHz),
      finality: 'final',
    };
  }
  return later;
}

/** Whether a window may hold part of a ring: it has a clear pitch, or is too short to show one. */
export function mayHoldRing({ channels, rateHz, maxHz }: AnalysisWindow): boolean {
  const { length } = channels[0]!;
  if (length < PITCH_S * rateHz) return peakOf(channels, 0, length) > 0;
  return channels.some((samples) =>
    tonePeaks(samples, rateHz, maxHz).some(({ prominence }) => prominence > CLEAR_PROMINENCE),
  );
}

/** Where the background ends; 0 if all that came before the onset may be the pluck building up. */
function backgroundEnd({ channels, rateHz }: AnalysisWindow, { index, blur }: Onset): number {
  const end = Math.max(0, index - (blur >> 2));
  const isLoud = (): boolean => LOUD * peakOf(channels, 0, end) > peakOf(channels, end, Number.POSITIVE_INFINITY);
  return end < BUILD_UP_S * rateHz && isLoud() ? 0 : end;
}

/** What to say of a sound in which no mode is found. */
function describeSound({ channels, rateHz }: AnalysisWindow, quietEnd: number, index: number): Refusal | null {
  const { length } = channels[0]!;
  const peak = peakOf(channels, index, length);
  const rise = peak / peakOf(channels, Math.max(0, quietEnd - Math.round(LEVEL_S * rateHz)), quietEnd);
  if (!(rise > NOTICEABLE)) return null;
  if (rise < LOUD) return TOO_QUIET;
  return peakOf(channels, (index + length) >> 1, length) > peak / LOUD ? TOO_NOISY : TOO_BRIEF;
}

/** A pluck no louder than a tone beside it shows only once that tone is out of the samples. */
function describeMasked(
  { channels }: ModeSet,
  analysed: AnalysisWindow,
  quietEnd: number,
  index: number,
): Refusal | null {
  const [tone] = channels.flatMap(({ tones }) => tones).sort((a, b) => b.amplitude - a.amplitude);
  const left = tone && describeSound(analysed, quietEnd, index);
  return left && left !== TOO_QUIET ? maskedBy(tone.hz) : null;
}

function diesDown(channels: Float64Array[], start: number): boolean {
  const { length } = channels[0]!;
  const quarter = (length - start) >> 2;
  return channels.some(
    (samples) => peakOf([samples], start, start + quarter) > DYING * peakOf([samples], length - quarter, length),
  );
}
