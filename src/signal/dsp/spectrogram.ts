import type { Trace } from './envelope.js';
import { complexSpectrum, fftSizeFor } from './fft.js';

/** One frequency bin of a spectrogram, with a value for each frame. */
export interface Bin {
  /** The upper edge of the bin. */
  topHz: number;
  re: Float64Array;
  im: Float64Array;
  power: Float64Array;
}

/** A Hann window this many periods long is the shortest that keeps a string's modes apart. */
export const FRAME_PERIODS = 3;
/** The bins that are kept, in multiples of the first mode. Rumble lies below them. */
const LOWEST = 0.6;
const HIGHEST = 10;

/**
 * A pitch-synchronous spectrogram of `samples[from..to)`: one frame for each `period` samples. `from` may be negative,
 * and there is silence before the trace begins.
 */
export function spectrogramOf({ samples, rateHz }: Trace, period: number, from: number, to: number): Bin[] {
  const length = FRAME_PERIODS * period;
  const size = fftSizeFor(length);
  const frameCount = Math.max(0, Math.floor((to - from - length) / period) + 1);
  const firstBin = Math.ceil((LOWEST * size) / period);
  const endBin = Math.min(size / 2, Math.ceil((HIGHEST * size) / period));
  const bins = Array.from({ length: endBin - firstBin }, (_, at) => ({
    topHz: ((firstBin + at + 0.5) * rateHz) / size,
    re: new Float64Array(frameCount),
    im: new Float64Array(frameCount),
    power: new Float64Array(frameCount),
  }));
  const window = new Float64Array(length).map((_, index) => Math.sin((Math.PI * (index + 0.5)) / length) ** 2);
  const windowed = new Float64Array(length);
  for (let frame = 0; frame < frameCount; frame++) {
    const first = from + frame * period;
    for (let index = Math.max(0, -first); index < length; index++) {
      windowed[index] = window[index]! * samples[first + index]!;
    }
    const spectrum = complexSpectrum(windowed, size);
    for (let at = 0; at < bins.length; at++) {
      const { re, im, power } = bins[at]!;
      re[frame] = spectrum[2 * (firstBin + at)]!;
      im[frame] = spectrum[2 * (firstBin + at) + 1]!;
      power[frame] = re[frame]! ** 2 + im[frame]! ** 2;
    }
  }
  return bins;
}
