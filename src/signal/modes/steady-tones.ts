import {
  amplitudeAt,
  type Fit,
  fitWave,
  matchWave,
  phaseAt,
  type Stretch,
  strongestRing,
  type Wave,
  without,
} from '../dsp/damped-sinusoid.js';
import { type Envelope, energyOf, envelopeOf, joinEnvelopes, type Trace } from '../dsp/envelope.js';
import { type Peak, tonePeaks } from './peaks.js';

/** A sinusoid that was sounding before the pluck: hum, a fan, or the last pluck still ringing. */
export interface SteadyTone {
  hz: number;
  /** At the start of the ring. */
  amplitude: number;
  /** Per second, before the pluck. */
  decay: number;
  /** Whether it held its level, carried on fading under the pluck, or was cut off by it and so left in the ring. */
  fate: 'steady' | 'fading' | 'stopped';
  /** The most that its band's amplitude strayed from it after the onset. A ring beside it beats; a drift does not. */
  swing: number;
}

/** Less background than this cannot separate the harmonics of mains hum; the end of the trace stands in for it. */
const MIN_BACKGROUND_S = 0.12;
const MAINS_TOLERANCE = 0.012;
const MAX_TONES = 30;
/** A tone stands this far out of the noise (a power ratio); anything weaker does no more harm than noise. */
const MIN_PROMINENCE = 20;
/** One sinusoid must explain this share of its band, or it is wandering and is left as noise. */
const MIN_PURITY = 0.7;
/** A tone is followed in a band no wider than this, which keeps most of a pluck out of it. */
const MAX_BAND_HZ = 30;
/** A steady tone's amplitude changes by less than this share while it is watched. */
const STEADY = 0.06;
/** A tone whose power has fallen to this share has been switched off. */
const STOPPED = 0.1;
/** Turns of fitting a tone and a ring beside it, each without the other. */
const ROUNDS = 8;
/** Samples over which a tone is drawn with one frequency. */
const DRAW_BLOCK = 128;

/** Takes the tones that do not belong to the pluck out of the trace, and returns them. With too little background to tell, it is taken to have lines. */
export function removeTones(trace: Trace, maxHz: number): { tones: SteadyTone[]; hasLines: boolean } {
  const { samples, rateHz, quietEnd, start } = trace;
  const hasBackground = quietEnd >= MIN_BACKGROUND_S * rateHz;
  const quiet = hasBackground ? samples.subarray(0, quietEnd) : samples.subarray((start + samples.length) >> 1);
  const peaks = tonePeaks(quiet, rateHz, maxHz).filter((peak) => peak.prominence > MIN_PROMINENCE);
  // With no background to go by, a slow ring can pass for a tone; only mains hum is then safe to take out.
  const removable = peaks.filter((peak) => hasBackground || isMainsHum(peak.hz)).slice(0, MAX_TONES);
  const tones = removable.flatMap((peak) => removeTone(trace, peak, hasBackground) ?? []);
  return { tones, hasLines: hasBackground ? peaks.length > 0 : quietEnd > 0 };
}

export function isMainsHum(hz: number): boolean {
  return [50, 60].some((mainsHz) => Math.abs(hz - mainsHz * Math.round(hz / mainsHz)) < MAINS_TOLERANCE * hz);
}

function removeTone(trace: Trace, peak: Peak, hasBackground: boolean): SteadyTone | null {
  const { samples, rateHz, quietEnd, start } = trace;
  const periods = Math.max(
    1,
    Math.min(Math.ceil(peak.clearanceHz / MAX_BAND_HZ), Math.floor((peak.clearanceHz * peak.windowS) / 8)),
  );
  const hop = Math.round((periods * rateHz) / peak.clearanceHz);
  const before = envelopeOf(trace, peak.hz, hop, quietEnd % hop, quietEnd);
  const envelope = joinEnvelopes(before, envelopeOf(trace, peak.hz, hop, start + (hop >> 1), samples.length));
  const after = { from: before.times.length, to: envelope.times.length };
  const quiet = hasBackground ? { from: 0, to: after.from } : { from: (after.from + after.to) >> 1, to: after.to };
  if (quiet.to - quiet.from < 3) return null;

  const first = fitWave(envelope, quiet, matchWave(envelope, quiet, 0, 0).wave, { decay: true, glide: false });
  if (!(first.regression.cost < (1 - MIN_PURITY) * energyOf(envelope, quiet.from, quiet.to))) return null;
  const fate = hasBackground ? fateOf(first, envelope, quiet, after) : 'steady';
  const wave = fate === 'steady' ? followTone(envelope, quiet, after) : first.wave;
  if (!wave) return null;
  subtract(trace, peak.hz, wave, fate === 'stopped' ? quietEnd : samples.length);
  return {
    hz: peak.hz,
    amplitude: amplitudeAt(wave, 0),
    decay: first.wave.decay,
    fate,
    swing: swingOf(envelope, after, first.wave, fate),
  };
}

function swingOf({ times, re, im }: Envelope, { from, to }: Stretch, wave: Wave, fate: SteadyTone['fate']): number {
  const level = amplitudeAt(wave, times[Math.min(from, times.length - 1)]!);
  let swing = 0;
  for (let point = from; point < to; point++) {
    const expected = fate === 'steady' ? level : amplitudeAt(wave, times[point]!);
    swing = Math.max(swing, Math.abs(Math.hypot(re[point]!, im[point]!) - expected));
  }
  return swing;
}

function fateOf(fit: Fit, envelope: Envelope, quiet: Stretch, after: Stretch): SteadyTone['fate'] {
  if (isFading(fit, quiet, envelope)) {
    const carriesOn = energyOf(without(envelope, after, fit.wave), after.from) < energyOf(envelope, after.from);
    return carriesOn ? 'fading' : 'stopped';
  }
  const late = (after.from + after.to) >> 1;
  const latePower = energyOf(envelope, late) / (after.to - late);
  return latePower < (STOPPED * fit.regression.energy) / quiet.to ? 'stopped' : 'steady';
}

function isFading({ wave, regression }: Fit, { from, to }: Stretch, envelope: Envelope): boolean {
  const decayError = Math.sqrt(regression.cost / (to - from) / regression.tt);
  return wave.decay * (to - from) * envelope.hopS > STEADY && wave.decay > 5 * decayError;
}

/** Fits a steady tone through the whole envelope, with a ring beside it after the start. Null if it is not steady. */
function followTone(envelope: Envelope, quiet: Stretch, after: Stretch): Wave | null {
  const whole = { from: 0, to: after.to };
  const spanS = after.to * envelope.hopS;
  // A glide that settles this slowly is a steady drift.
  const seed = { ...matchWave(envelope, quiet, 0, 0).wave, settling: 0.2 / spanS };
  let tone = fitWave(envelope, quiet, seed, { decay: false, glide: false }).wave;
  if (after.to - after.from < 4) return tone;
  let ring = strongestRing(without(envelope, whole, tone), after);
  let rest = envelope;
  for (let round = 0; round < ROUNDS; round++) {
    ring = fitWave(without(envelope, whole, tone), after, ring, { decay: true, glide: false }).wave;
    // What grows after the start is the tone drifting away, not a ring.
    rest = ring.decay * spanS > 0.2 ? without(envelope, after, ring) : envelope;
    tone = fitWave(rest, whole, tone, { decay: false, glide: round > 0 }).wave;
  }
  if (quiet.from === 0) return tone;
  const { decay } = fitWave(rest, quiet, tone, { decay: true, glide: false }).wave;
  return Math.abs(decay) * spanS < STEADY ? tone : null;
}

function subtract({ samples, rateHz, start }: Trace, centreHz: number, wave: Wave, end: number): void {
  const angleAt = (timeS: number): number => 2 * Math.PI * centreHz * timeS + phaseAt(wave, timeS);
  const fade = Math.exp(-wave.decay / rateHz);
  for (let from = 0; from < end; from += DRAW_BLOCK) {
    const timeS = (from - start) / rateHz;
    const angle = angleAt(timeS);
    const step = (angleAt(timeS + DRAW_BLOCK / rateHz) - angle) / DRAW_BLOCK;
    const [turnRe, turnIm] = [fade * Math.cos(step), fade * Math.sin(step)];
    let re = amplitudeAt(wave, timeS) * Math.cos(angle);
    let im = amplitudeAt(wave, timeS) * Math.sin(angle);
    for (let index = from; index < Math.min(end, from + DRAW_BLOCK); index++) {
      samples[index]! -= re;
      const turned = re * turnRe - im * turnIm;
      im = re * turnIm + im * turnRe;
      re = turned;
    }
  }
}
