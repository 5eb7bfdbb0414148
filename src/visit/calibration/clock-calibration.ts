import { InputError, NoReadingError } from '../../errors.js';
import type { MeterEvent } from '../../meters/meter.js';
import { toneNear } from '../../signal/tone.js';
import { formatFrequency, formatPercent } from '../../units/format.js';
import type { Calibration } from '../measurement.js';

/** A stretch is half a second, or 50 cycles of a low tone. */
const STRETCH = { leastS: 0.5, leastCycles: 50 };
const STRETCHES_WANTED = 3;
/** A tone that wanders more than this is no reference. */
const STEADY_WITHIN = 0.0005;
/** What a good tuning fork holds at room temperature. */
const REFERENCE_UNCERTAINTY = 0.0002;
/** A ceramic resonator is within 1 %. Much further off, it is another sound, such as mains hum at 450 Hz. */
const LARGEST_CORRECTION = 0.02;
/** Above this share of the sample rate a tone is too close to its own alias. */
const HIGHEST_TONE = 0.4;

export type CalibrationResult = Pick<Calibration, 'kind' | 'subject' | 'value' | 'uncertainty' | 'reference'>;

/** Listens until a steady tone has been heard, and gives the meter's correction from it. */
export async function calibrateClock(events: AsyncIterable<MeterEvent>, toneHz: number): Promise<CalibrationResult> {
  let subject = '';
  let listener: ToneListener | undefined;
  for await (const event of events) {
    if (event.kind === 'identity') subject = event.info.serial ?? refuseMeter();
    if (event.kind === 'stream') listener = new ToneListener(event.sampleRateHz, toneHz);
    const heard = event.kind === 'samples' ? listener?.push(event.block.startIndex, event.block.channels) : null;
    if (!heard) continue;
    const value = toneHz / heard.frequencyHz;
    if (Math.abs(value - 1) > LARGEST_CORRECTION) {
      throw new NoReadingError(
        `The meter hears ${formatFrequency(heard.frequencyHz)}, which is ${formatPercent(Math.abs(1 / value - 1))} from the tone: too far for a clock error. Check the tone and --tone.`,
      );
    }
    const uncertainty = Math.hypot(heard.spread, REFERENCE_UNCERTAINTY);
    return { kind: 'clock', subject, value, uncertainty, reference: `${toneHz} Hz` };
  }
  throw new NoReadingError(
    `No steady tone near ${formatFrequency(toneHz)} was heard. Sound it close to the sensor for a few seconds, in a quiet place.`,
  );
}

function refuseMeter(): never {
  throw new InputError(
    'This meter tells no serial number to keep a correction under. Calibrate a meter that speaks the native protocol.',
  );
}

/** Cuts unbroken samples into stretches, and waits for several in a row to hold the same tone on one channel. */
class ToneListener {
  private readonly stretchLength: number;
  private channels: { pending: number[]; heardHz: number[] }[] = [];
  private nextIndex = -1;

  constructor(
    private readonly sampleRateHz: number,
    private readonly toneHz: number,
  ) {
    if (toneHz > HIGHEST_TONE * sampleRateHz) {
      const highest = formatFrequency(HIGHEST_TONE * sampleRateHz);
      throw new InputError(`This meter cannot hear a tone above ${highest}. Use a lower one, such as 440 Hz.`);
    }
    this.stretchLength = Math.ceil(sampleRateHz * Math.max(STRETCH.leastS, STRETCH.leastCycles / toneHz));
  }

  push(startIndex: number, block: Float32Array[]): { frequencyHz: number; spread: number } | null {
    if (startIndex !== this.nextIndex) {
      this.channels = block.map((_, channel) => ({ pending: [], heardHz: this.channels[channel]?.heardHz ?? [] }));
    }
    this.nextIndex = startIndex + (block[0]?.length ?? 0);
    for (const [channel, state] of this.channels.entries()) {
      for (const sample of block[channel] ?? []) {
        if (state.pending.push(sample) < this.stretchLength) continue;
        const frequencyHz = toneNear(state.pending.splice(0), this.sampleRateHz, this.toneHz);
        state.heardHz = frequencyHz === null ? [] : [...state.heardHz, frequencyHz].slice(-STRETCHES_WANTED);
        const meanHz = state.heardHz.reduce((sum, hz) => sum + hz, 0) / STRETCHES_WANTED;
        const spread = (Math.max(...state.heardHz) - Math.min(...state.heardHz)) / meanHz;
        if (state.heardHz.length === STRETCHES_WANTED && spread <= STEADY_WITHIN)
          return { frequencyHz: meanHz, spread };
      }
    }
    return null;
  }
}
