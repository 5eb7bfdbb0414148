// Watches the level of a stream for what no pluck can overcome: a flat line, saturation and loud mains hum.

import type { Warning } from '../../errors.js';
import { MAINS_HZ } from '../../meters/meter.js';
import { fftSizeFor, powerSpectrum } from '../../signal/dsp/fft.js';

const STRETCH_S = 0.5;
/** A problem stands once it has lasted this many stretches, which is longer than a pluck could cause it. */
const STRETCHES_JUDGED = 4;
/** Levels need no more samples a second than this, so a faster stream is thinned. */
const THINNED_RATE_HZ = 2000;

/** A loud hum has this share of full scale, or this share of the signal where the scale is unknown. */
const LOUD_HUM = { ofFullScale: 0.05, ofSignal: 0.98 };
/** A belt that rings at a mains frequency fades to less than this share while it is judged. */
const STEADY_HUM_SHARE = 0.8;
/** A sample within this share of full scale is at the converter's limit. */
const RAIL_MARGIN = 0.005;
const SATURATED_SHARE = 0.05;
/** The highest counts of the usual converters: 10, 12 and 14 bits, and 16 as CircuitPython scales them. */
const TOP_COUNTS = [1023, 4095, 16_383, 65_520, 65_535];

/** The level of one channel over half a second, in the samples' own unit. */
export interface Levels {
  /** The converter's limits, where they are stated or the samples show them. */
  range: { min: number; max: number } | null;
  rest: number;
  /** Root mean square about the rest level. */
  noise: number;
  /** The strongest mains tone, and its amplitude. */
  hum: { frequencyHz: number; amplitude: number };
  /** The share of samples at the converter's limits. */
  clippedShare: number;
}

export const SATURATED: Warning = {
  code: 'saturated',
  message: 'The input is saturated. Turn the gain down, or hold the sensor further away.',
};
const STUCK_HIGH: Warning = {
  code: 'saturated',
  message:
    'No signal: the input is saturated, and stays at the top of its range. Check the wiring, and that an optical sensor is lit and 6 to 10 mm from the belt.',
};

export function isSaturated({ clippedShare }: Levels): boolean {
  return clippedShare >= SATURATED_SHARE;
}

/** Cuts a stream into stretches, and keeps the levels of the newest on whichever channel is liveliest. */
export class InputWatch {
  readonly recent: Levels[] = [];
  private readonly stride: number;
  private pending: number[][] = [];
  private skipCount = 0;

  constructor(
    private readonly sampleRateHz: number,
    private readonly fullScale: number | null,
    private readonly isMicrophone: boolean,
  ) {
    this.stride = Math.max(1, Math.floor(sampleRateHz / THINNED_RATE_HZ));
  }

  get hasHeardEnough(): boolean {
    return this.recent.length === STRETCHES_JUDGED;
  }

  /** What has been wrong all through the recent stretches, with the remedy. */
  get problem(): Warning | null {
    const { recent } = this;
    const last = recent.at(-1);
    if (!last) return null;
    if (recent.every(({ noise }) => noise === 0)) return this.flatProblem(last);
    if (this.hasLoudHum()) {
      const message = `Loud hum at ${last.hum.frequencyHz} Hz. Shorten the sensor's leads, keep it from mains cables and lamps, or run the computer on its battery.`;
      return { code: 'hum', message };
    }
    return recent.every(isSaturated) ? SATURATED : null;
  }

  /** Returns the levels of the stretches that these samples complete. */
  push(channels: Float32Array[]): Levels[] {
    const rateHz = this.sampleRateHz / this.stride;
    const length = channels[0]?.length ?? 0;
    const completed: Levels[] = [];
    let index = this.skipCount;
    for (; index < length; index += this.stride) {
      for (const [channel, samples] of channels.entries()) {
        this.pending[channel] ??= [];
        this.pending[channel].push(samples[index] ?? 0);
      }
      if ((this.pending[0]?.length ?? 0) < STRETCH_S * rateHz) continue;
      completed.push(levelsOf(liveliestOf(this.pending), rateHz, this.fullScale));
      this.pending = [];
    }
    this.skipCount = index - length;
    this.recent.push(...completed.slice(-STRETCHES_JUDGED));
    this.recent.splice(0, this.recent.length - STRETCHES_JUDGED);
    return completed;
  }

  private flatProblem({ rest, range, clippedShare }: Levels): Warning {
    if (range && clippedShare > 0 && rest > (range.min + range.max) / 2) return STUCK_HIGH;
    // macOS gives silence, and no error, to a program that may not use the microphone.
    const remedy = this.isMicrophone
      ? 'Check that the microphone is not muted, and that the privacy settings let this program use it.'
      : "Check the sensor's power and wiring. Too much light saturates an optical sensor.";
    return { code: 'no-signal', message: `No signal: the input is flat. ${remedy}` };
  }

  private hasLoudHum(): boolean {
    const loudest = Math.max(...this.recent.map(({ hum }) => hum.amplitude));
    const isLoudAndSteady = ({ hum: { amplitude }, range, noise }: Levels): boolean =>
      amplitude > STEADY_HUM_SHARE * loudest &&
      amplitude >
        (range ? (LOUD_HUM.ofFullScale * (range.max - range.min)) / 2 : LOUD_HUM.ofSignal * Math.SQRT2 * noise) &&
      // Loud noise has some power at every frequency, and is no hum.
      amplitude > noise / 2;
    return this.recent.length > 1 && this.recent.every(isLoudAndSteady);
  }
}

export function spreadOf(samples: number[]): Pick<Levels, 'rest' | 'noise'> {
  const rest = samples.reduce((sum, sample) => sum + sample, 0) / samples.length;
  const power = samples.reduce((sum, sample) => sum + (sample - rest) ** 2, 0) / samples.length;
  return { rest, noise: Math.sqrt(power) };
}

export function liveliestOf(channels: number[][]): number[] {
  const noises = channels.map((samples) => spreadOf(samples).noise);
  return channels[noises.indexOf(Math.max(...noises))] ?? [];
}

/** A sketch that prints whole numbers from 0 up is taken to print a converter's counts. */
function rangeOf(samples: number[], fullScale: number | null): Levels['range'] {
  if (fullScale !== null) return { min: -fullScale, max: fullScale };
  if (!samples.every((sample) => Number.isInteger(sample) && sample >= 0)) return null;
  const highest = Math.max(...samples);
  const max = TOP_COUNTS.find((top) => top >= highest);
  return max === undefined ? null : { min: 0, max };
}

function levelsOf(samples: number[], sampleRateHz: number, fullScale: number | null): Levels {
  const { rest, noise } = spreadOf(samples);
  const range = rangeOf(samples, fullScale);
  // A range that was inferred may be the wrong one, so only its very ends count.
  const margin = RAIL_MARGIN * (fullScale ?? 0);
  const clipped = range ? samples.filter((sample) => sample <= range.min + margin || sample >= range.max - margin) : [];
  const hum = strongestHum(samples, rest, sampleRateHz);
  return { range, rest, noise, hum, clippedShare: clipped.length / samples.length };
}

function strongestHum(samples: number[], rest: number, sampleRateHz: number): Levels['hum'] {
  const { length } = samples;
  const windowed = samples.map((sample, index) => (sample - rest) * Math.sin((Math.PI * index) / length) ** 2);
  const size = fftSizeFor(4 * length);
  const power = powerSpectrum(windowed, size);
  const tones = MAINS_HZ.map((frequencyHz) => {
    const bin = Math.round((frequencyHz / sampleRateHz) * size);
    // The neighbouring bins allow for the error of the meter's clock.
    const peak = Math.max(0, ...power.subarray(bin - 1, bin + 2));
    return { frequencyHz, amplitude: (4 * Math.sqrt(peak)) / length };
  });
  return tones.reduce((strongest, tone) => (tone.amplitude > strongest.amplitude ? tone : strongest));
}
