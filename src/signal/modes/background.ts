import type { Trace } from '../dsp/envelope.js';
import { removeTones, type SteadyTone } from './steady-tones.js';

/** One channel of a window, with what is known of its background. Levels are root mean squares. */
export interface Channel {
  trace: Trace;
  /** What was taken out of the trace. */
  tones: SteadyTone[];
  /** Whether the background has spectral lines, as a machine's has. They swell and fade like faint rings. */
  hasLines: boolean;
  /** Just before the onset, with the tones and without them; 0 if nothing came before. */
  backgroundLevel: number;
  noiseLevel: number;
  /** In the second half of the window, without the tones. */
  lateLevel: number;
  /** The largest sample of the ring. */
  peakLevel: number;
}

/** The stretch before an onset that gives the background's level: one period of the slowest belt. */
export const LEVEL_S = 0.2;

/** Learns a trace's background, and takes its tones out. */
export function channelOf(trace: Trace, maxHz: number): Channel {
  const { samples, rateHz, quietEnd, start } = trace;
  const background = samples.subarray(Math.max(0, quietEnd - Math.round(LEVEL_S * rateHz)), quietEnd);
  const backgroundLevel = rms(background);
  return {
    trace,
    ...removeTones(trace, maxHz),
    backgroundLevel,
    noiseLevel: rms(background),
    lateLevel: rms(samples.subarray((start + samples.length) >> 1)),
    peakLevel: peakOf([samples], start, samples.length),
  };
}

/** The level of what sounds above the noise between two times of the ring; 0 beyond its end. */
export function levelAbove({ trace, noiseLevel }: Channel, fromS: number, toS: number): number {
  const indexAt = (timeS: number): number => trace.start + Math.round(timeS * trace.rateHz);
  return Math.sqrt(Math.max(rms(trace.samples.subarray(indexAt(fromS), indexAt(toS))) ** 2 - noiseLevel ** 2, 0));
}

/** The largest sample of any channel from `from` up to `to`. */
export function peakOf(channels: Float64Array[], from: number, to: number): number {
  let peak = 0;
  for (const samples of channels) {
    const end = Math.min(to, samples.length);
    for (let index = Math.max(from, 0); index < end; index++) peak = Math.max(peak, Math.abs(samples[index]!));
  }
  return peak;
}

function rms(samples: Float64Array): number {
  let energy = 0;
  for (let index = 0; index < samples.length; index++) energy += samples[index]! ** 2;
  return Math.sqrt(energy / samples.length) || 0;
}
