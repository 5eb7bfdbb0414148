import {
  amplitudeAt,
  fitWave,
  matchWave,
  type Stretch,
  strongestRing,
  type Wave,
  without,
} from '../dsp/damped-sinusoid.js';
import { type Envelope, energyOf, envelopeOf, type Trace } from '../dsp/envelope.js';
import { crowdingOf, fitPair } from '../dsp/wave-pair.js';
import { fitMode, MIN_FIT_POINTS } from './fit-mode.js';
import { fades, type Mode, type ModeSource, PLAIN_RING_Q } from './mode.js';
import type { Peak } from './peaks.js';
import { CONVINCING, OVERWHELMING, UNMISTAKABLE } from './significance.js';

/** An envelope spans this many of its peak's windows, and at least this many points, to hold the ring and some noise. */
const SPAN_WINDOWS = 2;
const MIN_SPAN_POINTS = 80;
/** More points than this in a peak's window add cost and no information. */
const MAX_WINDOW_POINTS = 150;
/** Where in its window a peak's evidence begins, and other starts to try when that fits poorly. */
const FIT_STARTS = [0.1, 0.03, 0.22];
/** Two waves are believed if they leave less than this share of what one does. */
const PAIR_COST = 0.25;
/** A fit with less than this has found only noise. */
const HOPELESS = 4;

/** A quick fit at a peak, after the click: enough to tell whether it rings, and for how long. */
export function fitPeak(trace: Trace, peak: Peak): Mode[] {
  const envelope = envelopeAt(trace, peak);
  const to = envelope.times.length;
  const hop = Math.round(envelope.hopS * trace.rateHz);
  const before = envelopeOf(
    trace,
    peak.hz,
    hop,
    Math.max(trace.quietEnd % hop, trace.quietEnd - (to + 1) * hop),
    trace.quietEnd,
  );
  const source = { trace, peak, envelope, before, crowding: 1, fades: fades(envelope, trace) };
  let best: Mode | null = null;
  for (const share of FIT_STARTS) {
    const from = Math.min(Math.round((share * peak.windowS) / envelope.hopS), to - MIN_FIT_POINTS);
    if (from < 0) break;
    const mode = fitMode(source, { from, to }, seedWave(source, { from, to }));
    if (mode && mode.significance > (best?.significance ?? 0)) best = mode;
    if (best && (best.significance > CONVINCING || best.significance < HOPELESS)) break;
  }
  return best ? (splitInTwo(best) ?? [best]) : [];
}

/** A span rings in two planes, twists, and shares its ring with its neighbours, so one peak may be two modes. */
function splitInTwo(single: Mode): Mode[] | null {
  const { source, wave, significance, novelty, openingLevel } = single;
  const { envelope, peak } = source;
  // Only a loud ring that is known no better than it is fitted has anything to gain.
  if (significance > UNMISTAKABLE || novelty < Math.max(OVERWHELMING, significance / PAIR_COST)) return null;
  const stretch = { from: envelope.times.indexOf(single.fromS), to: envelope.times.length };
  const plain = fitWave(envelope, stretch, { ...wave, glide: 0 }, { decay: true, glide: false }).wave;
  const { waves, cost } = fitPair(envelope, stretch, [
    plain,
    strongestRing(without(envelope, stretch, plain), stretch),
  ]);
  // Two huge waves that nearly cancel can mimic anything.
  const isRing = (one: Wave): boolean =>
    one.decay > 0 &&
    one.decay * PLAIN_RING_Q < Math.PI * peak.hz &&
    amplitudeAt(one, 0) < 2 * Math.max(openingLevel, single.amplitude);
  if (!(cost < PAIR_COST * energyOf(without(envelope, stretch, wave), stretch.from) && waves.every(isRing)))
    return null;
  const modes = waves.flatMap((own, at) => {
    const alone = without(envelope, { ...stretch, from: 0 }, waves[1 - at]!);
    return (
      fitMode(
        { ...source, envelope: alone, crowding: crowdingOf(waves), fades: fades(alone, source.trace) },
        stretch,
        own,
      ) ?? []
    );
  });
  return modes.some(({ errorHz }) => errorHz < single.errorHz) ? modes : null;
}

function envelopeAt(trace: Trace, peak: Peak): Envelope {
  const { samples, rateHz, start } = trace;
  const periods = Math.ceil((peak.clearanceHz * peak.windowS) / MAX_WINDOW_POINTS);
  const hop = Math.round((periods * rateHz) / peak.clearanceHz);
  const span = Math.max(Math.round(SPAN_WINDOWS * peak.windowS * rateHz), MIN_SPAN_POINTS * hop);
  return envelopeOf(trace, peak.hz, hop, start, Math.min(samples.length, start + span));
}

function seedWave({ envelope, peak }: ModeSource, stretch: Stretch): Wave {
  const to = Math.min(stretch.to, stretch.from + Math.ceil(peak.windowS / envelope.hopS));
  const seeds = [2, 7].map((lifetimes) => matchWave(envelope, { from: stretch.from, to }, lifetimes / peak.windowS, 0));
  return seeds.reduce((a, b) => (b.regression.cost < a.regression.cost ? b : a)).wave;
}
