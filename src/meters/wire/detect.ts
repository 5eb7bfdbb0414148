import { SAMPLE_RATE_HZ } from '../limits.js';
import type { Protocol } from '../meter.js';
import { parseLabelled, usualLabels } from './labels.js';
import type { Line } from './line-decoder.js';
import { holdsReading, isPossibleReading, MAX_READINGS_PER_S, parseReading } from './readings.js';
import { parseSamples } from './samples.js';

/** How long the first numbers are watched, to see whether a stream of them follows. */
const WATCH_S = 1;
/** A pause that a person plucking makes, and that neither a sketch's loop nor a board's reset does. */
const HUMAN_PAUSE_S = 3;

export function holdsNumbers(text: string): boolean {
  return parseSamples(text) !== null || parseReading(text) !== null;
}

/** As `holdsNumbers`, but with labels too. A banner's settings have labels, so one such line shows nothing. */
export function mayHoldNumbers(text: string): boolean {
  return holdsNumbers(text) || parseLabelled(text) !== null;
}

/**
 * Whether a few lines are finished readings by their look alone. Whole numbers could as well be the samples of a slow
 * sketch, unless they end in CR alone, as a hand-held meter's do and a sketch's never do.
 */
export function looksLikeReadings(texts: string[], endsInCrAlone: boolean): boolean {
  return texts.map(parseReading).some((reading) => {
    if (reading === null) return false;
    return reading.unit !== null || (isPossibleReading(reading.value) && (reading.hasFraction || endsInCrAlone));
  });
}

/** Tells samples from readings, given the lines so far that hold numbers. Null while it cannot tell. */
export function detectUnframed(lines: Line[], nowS: number, endsInCrAlone: boolean): Protocol | null {
  const lately = lines.flatMap(({ text, atS }) => (nowS - atS <= WATCH_S && !parseReading(text)?.unit ? text : []));
  const perSecond = lately.filter(holdsNumbers).length;
  if (perSecond > MAX_READINGS_PER_S) {
    // Lines that are too slow for samples may be a tuner's, which stop when the ring does.
    const mayBeRing = perSecond < SAMPLE_RATE_HZ.min && nowS - (lines[0]?.atS ?? 0) < HUMAN_PAUSE_S;
    return mayBeRing ? null : 'samples';
  }
  if (usualLabels(lately, MAX_READINGS_PER_S + 1).length > 0) return 'samples';
  const fresh = lines.filter(holdsReading);
  const [first, last] = [fresh[0], fresh.at(-1)];
  if (!first || !last || nowS - first.atS < WATCH_S) return null;
  const texts = fresh.map(({ text }) => text);
  return looksLikeReadings(texts, endsInCrAlone) || nowS - last.atS >= HUMAN_PAUSE_S ? 'readings' : null;
}
