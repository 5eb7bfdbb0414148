import type { Wave } from '../dsp/damped-sinusoid.js';
import { type Envelope, energyOf, signalLevelOf, type Trace } from '../dsp/envelope.js';
import type { Peak } from './peaks.js';

/** One damped sinusoid found in a trace. Errors are standard deviations. */
export interface Mode {
  /** The settled frequency. */
  hz: number;
  errorHz: number;
  /** The error if nothing is assumed about the glide. */
  cautiousErrorHz: number;
  /** The frequency at its loudest part, before the glide is taken out. */
  heardHz: number;
  /** How sharp it started, as a share of `hz`. */
  glide: number;
  glideVariance: number;
  /** How much of that glide was left where the fit began. */
  heardGlide: number;
  /** Per second, of the amplitude. */
  decay: number;
  decayError: number;
  /** At the start of the trace's ring. */
  amplitude: number;
  /** The root mean square of its band as the ring began, and just before. */
  openingLevel: number;
  priorLevel: number;
  /** Its energy over the noise's; noise alone gives about 3. */
  significance: number;
  /** Its energy over that of the sound before the onset: about 1 for a tone that went on unchanged. */
  novelty: number;
  /** The times between which it was fitted. */
  fromS: number;
  toS: number;
  isClean: boolean;
  source: ModeSource;
  wave: Wave;
}

export interface ModeSource {
  trace: Trace;
  peak: Peak;
  envelope: Envelope;
  /** The same band before the onset. */
  before: Envelope;
  /** 1, or more if a neighbour has been fitted beside the mode and taken out of its envelope. */
  crowding: number;
  /** Whether its band's level falls. */
  fades: boolean;
}

/** This share of a ring is tried alone, in case a finger stopped it. */
export const CUT = 0.8;
/** Belts start at a Q of about 10; knocks on a frame stay below. */
export const MIN_BELT_Q = 8;
/** From this Q a ring has too many cycles to be a knock's by chance. */
export const PLAIN_RING_Q = 15;
/** A ring's decay must be this many standard deviations from none. */
const MIN_FALL_ERRORS = 3;
/** It must keep less than this share of its level, and less still if it was stopped, or it may be a beep that started loud. */
const MAX_KEPT = { free: 0.92, stopped: 0.72 };
/** A window this short was ended by some other event, which may have been the beep's own end. */
const CUT_SHORT_S = 0.6;

export function isFading({ decay, decayError, fromS, toS, source }: Mode): boolean {
  return source.fades && decay > MIN_FALL_ERRORS * Math.min(decayError, 1 / (toS - fromS));
}

export function qOf(mode: Mode): number {
  return (Math.PI * mode.hz) / mode.decay;
}

/** Compares the last third of a band's sound with the first. No law is assumed, since a hand-held sensor sways. */
export function fades(envelope: Envelope, { samples, start, rateHz }: Trace): boolean {
  // The first point holds the click.
  const from = 1;
  const to = audiblePoints(envelope, from);
  const wasStopped = to < CUT * envelope.times.length || samples.length - start < CUT_SHORT_S * rateHz;
  const third = Math.ceil((to - from) / 3);
  const [first, middle, last] = [from, (from + to - third) >> 1, to - third].map((at) =>
    signalLevelOf(envelope, at, at + third),
  ) as [number, number, number];
  // A slight fall counts only if the ring was left alone, and went on falling.
  const mayBeSlight = !wasStopped && last / middle < Math.sqrt(middle / first);
  return last / first < (mayBeSlight ? MAX_KEPT.free : MAX_KEPT.stopped);
}

/** How many points pass before nearly all of the envelope's energy has. */
export function audiblePoints(envelope: Envelope, from = 0): number {
  let spare = 0.01 * energyOf(envelope, from);
  let count = envelope.times.length;
  for (; count > 0 && spare > 0; count--) spare -= energyOf(envelope, count - 1, count);
  return count;
}
