import type { Trace } from '../dsp/envelope.js';
import { fftSizeFor, noisePowerOf, powerSpectrum } from '../dsp/fft.js';

/** A spectral peak: a place worth fitting a mode at. */
export interface Peak {
  hz: number;
  /** Mean amplitude under the window. */
  amplitude: number;
  /** Power over the noise floor around it. */
  prominence: number;
  /** Length of the window that it stood out in. */
  windowS: number;
  /** Distance to the nearest peak strong enough to disturb it, and at most `hz`. */
  clearanceHz: number;
}

/** Noise reaches this power over its mean in one bin of 20 000. */
const MIN_PROMINENCE = 10;
/** A peak this prominent is surely there, and is not given up for a blurred one near it. */
export const CLEAR_PROMINENCE = 50;
/** Bins that share one noise floor. */
const FLOOR_BINS = 64;
/** The floor is read at this quantile, which lies between the peaks even of a dense comb. */
const FLOOR_QUANTILE = 0.3;
/** A window must hold this many cycles to show a peak; one that holds more than the most is left to a shorter one. */
const MIN_CYCLES = 3.5;
const MAX_CYCLES = 600;
/** Each window is this many times shorter than the last; some window is then within 2 dB of the best for any ring. */
const WINDOW_STEP = 3;
const MIN_WINDOW_SAMPLES = 24;
/** A peak's width at half power, in cycles per window. */
const PEAK_WIDTH = 2.5;
/** A neighbour weaker than this share of a peak's amplitude does not disturb its fit. */
const DISTURBING = 0.2;

/** A closer neighbour, in cycles per window, cannot be filtered out without blurring the ring itself. */
const SEPARABLE_CYCLES = 14;

/** Rises fast and falls slowly like a ring, starts at zero to mute the click, and has no side lobes. */
function ringWindow(position: number): number {
  const rest = (1 - position) * (1 - position);
  return 252 * position * position * rest * rest * rest;
}

/** Symmetric, for steady tones; its side lobes are 47 dB down and fall steeply. */
function toneWindow(position: number): number {
  const hump = position * (1 - position);
  return 630 * hump * hump * hump * hump;
}

/** Peaks of whatever rings after the trace's start, at every time scale. */
export function ringPeaks({ samples, rateHz, start }: Trace, maxHz: number): Peak[] {
  let peaks: Peak[] = [];
  for (let length = samples.length - start; length >= MIN_WINDOW_SAMPLES; length = Math.floor(length / WINDOW_STEP)) {
    const windowS = length / rateHz;
    if (maxHz * windowS < 2 * MIN_CYCLES) break;
    const topHz = Math.min(maxHz, MAX_CYCLES / windowS);
    for (const peak of peaksOf(samples.subarray(start, start + length), rateHz, ringWindow, topHz)) {
      const sharper = peaks.filter((other) => other.windowS > windowS && overlap(peak, other));
      if (!sharper.every((other) => isBetterView(peak, other))) continue;
      peaks = [...peaks.filter((other) => !sharper.includes(other)), peak];
    }
  }
  return peaks;
}

/** Peaks of the steady tones in `samples`, the loudest first. */
export function tonePeaks(samples: Float64Array, rateHz: number, maxHz: number): Peak[] {
  return peaksOf(samples, rateHz, toneWindow, maxHz).sort((a, b) => b.amplitude - a.amplitude);
}

/** A longer window tells neighbours apart better, so its view stands unless the ring is plainly too brief for it. */
function isBetterView(shorter: Peak, longer: Peak): boolean {
  if (shorter.prominence < 2 * longer.prominence) return false;
  const isSame = Math.abs(shorter.hz - longer.hz) * shorter.windowS < PEAK_WIDTH / 4;
  return longer.prominence < CLEAR_PROMINENCE || (isSame && shorter.hz * shorter.windowS > SEPARABLE_CYCLES);
}

/** Whether two peaks are one thing seen through two windows. */
export function overlap(a: Peak, b: Peak): boolean {
  return Math.abs(a.hz - b.hz) < PEAK_WIDTH / 2 / Math.min(a.windowS, b.windowS);
}

function peaksOf(samples: Float64Array, rateHz: number, window: (position: number) => number, maxHz: number): Peak[] {
  const { length } = samples;
  const windowed = new Float64Array(length);
  for (let index = 0; index < length; index++) windowed[index] = samples[index]! * window(index / length);
  const size = fftSizeFor(length);
  const lastBin = Math.min(size / 2 - 2, Math.ceil((maxHz * size) / rateHz));
  const power = powerSpectrum(windowed, size, Math.min(size / 2, lastBin + FLOOR_BINS));
  const floors = noiseFloors(power);
  const peaks: Peak[] = [];
  for (let bin = Math.ceil((MIN_CYCLES * size) / length); bin <= lastBin; bin++) {
    const top = power[bin]!;
    if (top <= power[bin - 1]! || top < power[bin + 1]!) continue;
    const prominence = top / floorAt(floors, bin);
    if (!(prominence > MIN_PROMINENCE) || isShoulder(power, bin, -1) || isShoulder(power, bin, 1)) continue;
    const hz = ((bin + vertexOffset(power, bin)) * rateHz) / size;
    peaks.push({ hz, amplitude: (2 * Math.sqrt(top)) / length, prominence, windowS: length / rateHz, clearanceHz: hz });
  }
  for (const peak of peaks) peak.clearanceHz = clearanceOf(peak, peaks, rateHz);
  return peaks;
}

/** Whether the spectrum climbs above this bin in the given direction before it has fallen by half. */
function isShoulder(power: Float64Array, bin: number, direction: number): boolean {
  const top = power[bin]!;
  for (let next = bin + direction; next >= 0 && next < power.length && power[next]! > top / 2; next += direction) {
    if (power[next]! > top) return true;
  }
  return false;
}

function clearanceOf(peak: Peak, peaks: Peak[], rateHz: number): number {
  const mirrorHz = rateHz - 2 * peak.hz;
  let clearanceHz = Math.min(peak.hz, mirrorHz);
  for (const other of peaks) {
    const apartHz = Math.abs(other.hz - peak.hz);
    const isSeparable = apartHz > Math.min(SEPARABLE_CYCLES / peak.windowS, peak.hz / 6);
    if (isSeparable && other.amplitude > DISTURBING * peak.amplitude) clearanceHz = Math.min(clearanceHz, apartHz);
  }
  return clearanceHz;
}

/** Where a parabola through the logarithms of three bins peaks, in bins from the middle one. */
function vertexOffset(power: Float64Array, bin: number): number {
  const below = Math.log(power[bin - 1]! / power[bin]!);
  const above = Math.log(power[bin + 1]! / power[bin]!);
  return (below - above) / (2 * (below + above)) || 0;
}

/** The mean noise power of each block of bins. */
function noiseFloors(power: Float64Array): number[] {
  const floors: number[] = [];
  for (let from = 0; from < power.length; from += FLOOR_BINS) {
    const first = Math.max(0, Math.min(from, power.length - FLOOR_BINS));
    // Neighbouring bins say much the same under these windows.
    const block = new Float64Array(Math.min(FLOOR_BINS, power.length) / 2);
    for (let index = 0; index < block.length; index++) block[index] = power[first + 2 * index]!;
    floors.push(noisePowerOf(block, FLOOR_QUANTILE));
  }
  return floors;
}

function floorAt(floors: number[], bin: number): number {
  const position = Math.min(Math.max(bin / FLOOR_BINS - 0.5, 0), floors.length - 1);
  return (floors[Math.floor(position)]! + floors[Math.ceil(position)]!) / 2;
}
