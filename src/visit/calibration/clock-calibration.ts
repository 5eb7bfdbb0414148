import { InputError, NoReadingError } from '../../errors.js';
import type { MeterEvent, MeterInfo } from '../../meters/meter.js';
import { toneNear } from '../../signal/tone.js';
import { formatFrequency } from '../../units/format.js';
import { finishedReading } from '../listening/heard.js';
import { checkSubjectOf, type MeterCheck, UNCHECKED_CLOCK_UNCERTAINTY } from '../listening/meter-check.js';
import type { Calibration } from '../measurement.js';

/** A stretch is half a second, or 50 cycles of a low tone. */
const STRETCH = { leastS: 0.5, leastCycles: 50 };
const STRETCHES_WANTED = 3;
/** A tone that wanders more than this is no reference. */
const STEADY_WITHIN = 0.0005;
/** What a good tuning fork holds at room temperature. */
const REFERENCE_UNCERTAINTY = 0.0002;
/** A ceramic resonator is within 1 %. Much further off, the meter is faulty or heard another sound. */
const LARGEST_CORRECTION = 0.02;
/** Above this share of the sample rate a tone is too close to its own alias. */
const HIGHEST_TONE = 0.4;

export type CalibrationResult = Pick<Calibration, 'kind' | 'subject' | 'value' | 'uncertainty' | 'reference'>;

export type CheckResult = Required<Omit<MeterCheck, 'takenAt' | 'technician'>>;

/** Listens until a steady tone has been heard, and gives the check of the meter against it, passed or failed. */
export async function checkMeter(
  events: AsyncIterable<MeterEvent>,
  toneHz: number,
  reference = `${toneHz} Hz`,
): Promise<CheckResult> {
  let meter: MeterInfo | undefined;
  let listener: ToneListener | undefined;
  let timed = { factor: 1, uncertainty: 0 };
  for await (const event of events) {
    if (event.kind === 'identity') meter = event.info;
    if (event.kind === 'stream') listener = new ToneListener(event.sampleRateHz, toneHz);
    if (event.kind === 'rate' && listener) {
      timed = { factor: event.sampleRateHz / listener.sampleRateHz, uncertainty: event.uncertainty };
    }
    const tone = event.kind === 'samples' ? listener?.push(event.block.startIndex, event.block.channels) : null;
    // A meter that finds the frequency itself gives nothing finer than a reading.
    const heard = event.kind === 'reading' ? finishedTone(event.frequencyHz) : tone;
    if (!heard || !meter) continue;
    const heardHz = heard.frequencyHz * timed.factor;
    const canCorrect = meter.serial !== null && event.kind === 'samples';
    const uncertainty = Math.hypot(heard.spread, timed.uncertainty, REFERENCE_UNCERTAINTY);
    const limit = canCorrect ? LARGEST_CORRECTION : Math.max(UNCHECKED_CLOCK_UNCERTAINTY, uncertainty);
    const result = Math.abs(toneHz / heardHz - 1) <= limit ? 'passed' : 'failed';
    const value = canCorrect && result === 'passed' ? toneHz / heardHz : 1;
    const subject = checkSubjectOf(meter);
    return { kind: 'clock', subject, value, uncertainty, reference, result, toneHz, heardHz, meter };
  }
  throw new NoReadingError(
    `No steady tone near ${formatFrequency(toneHz)} was heard, so no check was made. Sound it close to the sensor for a few seconds, in a quiet place.`,
  );
}

function finishedTone(frequencyHz: number): { frequencyHz: number; spread: number } {
  return { frequencyHz, spread: finishedReading(frequencyHz).uncertaintyHz / frequencyHz };
}

/** Cuts unbroken samples into stretches, and waits for several in a row to hold the same tone on one channel. */
class ToneListener {
  private readonly stretchLength: number;
  private channels: { pending: number[]; heardHz: number[] }[] = [];
  private nextIndex = -1;

  constructor(
    readonly sampleRateHz: number,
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
