import { SAMPLES_LOST } from './judgement/rejections.js';
import { FULL_BAND, type PluckEvent, type PluckFinderOptions, type Rejection, type SampleBlock } from './types.js';
import { Run, type StreamResult } from './unbroken-stream.js';

/** Samples are worked on in frames of this length, so that the answer cannot depend on how they arrived. */
const FRAME_S = 0.02;
/** A sound this soon after a reading is the finger that stops the belt, and is not worth a rejection. */
const AFTERMATH_S = 1;
/** After lost samples, a ring with no onset is taken for the last pluck's if that was this recent. */
const LONGEST_RING_S = 10;
/** Refusals that show a ring was there, even when no onset was heard. */
const RING_CODES = ['two-candidates', 'below-band', 'above-band'];

/** Finds the plucks in a stream of samples and reads the frequency of each. */
export class PluckFinder {
  private readonly frame: Float64Array[];
  private framed = 0;
  private run: Run | null = null;
  private runStartIndex = 0;
  private nextIndex: number | null = null;
  private hasLostSamples = false;
  /** When a pluck began that lost samples cut short; the rest of its ring may still give a reading. */
  private interruptedAtS: number | null = null;
  private lastReadingAtS = Number.NEGATIVE_INFINITY;
  private events: PluckEvent[] = [];
  private hasReported = false;
  /** A sound that was not worth a rejection, unless the stream ends with nothing else to show. */
  private lastResort: Rejection | null = null;

  constructor(private readonly options: PluckFinderOptions) {
    const { sampleRateHz, channelCount } = options;
    if (!(sampleRateHz > 0 && Number.isFinite(sampleRateHz) && Number.isInteger(channelCount) && channelCount > 0)) {
      throw new RangeError(`Cannot analyse ${channelCount} channels at ${sampleRateHz} Hz.`);
    }
    this.frame = Array.from({ length: channelCount }, () => new Float64Array(Math.ceil(FRAME_S * sampleRateHz)));
  }

  /** Takes the next samples, and returns the plucks that they complete. Samples that are not numbers count as lost. */
  push({ startIndex, channels }: SampleBlock): PluckEvent[] {
    const length = channels[0]?.length ?? 0;
    if (length === 0) return [];
    if (startIndex !== (this.nextIndex ?? startIndex)) this.interrupt();
    this.nextIndex = startIndex + length;
    for (let from = 0; from < length; ) {
      const room = Math.min(length - from, this.frame[0]!.length - this.framed);
      const taken = Math.min(
        ...this.frame.map((frame, at) => copyNumbers(channels[at], from, room, frame, this.framed)),
      );
      if (taken > 0) this.advance(startIndex + from, taken);
      if (taken < room) this.interrupt();
      from += Math.min(taken + 1, room);
    }
    return this.takeEvents();
  }

  /** Ends the stream, and returns what its last samples give. */
  finish(): PluckEvent[] {
    if (this.framed > 0) this.openRun();
    for (const finding of this.endRun()) this.report(finding);
    this.reportInterrupted();
    const events = this.takeEvents();
    return this.hasReported || !this.lastResort ? events : [{ kind: 'rejected', rejection: this.lastResort }];
  }

  private takeEvents(): PluckEvent[] {
    this.hasReported ||= this.events.length > 0;
    return this.events.splice(0);
  }

  private advance(index: number, count: number): void {
    if (!this.run && this.framed === 0) this.runStartIndex = index;
    this.framed += count;
    if (this.framed < this.frame[0]!.length) return;
    this.framed = 0;
    for (const finding of this.openRun().push(this.frame)) this.report(finding);
  }

  private openRun(): Run {
    const { sampleRateHz, channelCount, band = FULL_BAND } = this.options;
    this.run ??= new Run(sampleRateHz, channelCount, band);
    return this.run;
  }

  private endRun(): StreamResult[] {
    const { run, framed } = this;
    this.run = null;
    this.framed = 0;
    return run ? [...run.push(this.frame.map((samples) => samples.subarray(0, framed))), ...run.finish()] : [];
  }

  /** Samples on the two sides of a hole are never joined. */
  private interrupt(): void {
    for (const finding of this.endRun()) {
      if (finding.reading) this.report(finding);
      else if (finding.refusal && !finding.isOpening) {
        this.reportInterrupted();
        this.interruptedAtS = this.timeOf(finding);
      }
    }
    this.hasLostSamples = true;
  }

  private report(finding: StreamResult): void {
    const { reading, refusal, isOpening, lastResort } = finding;
    let atS = this.timeOf(finding);
    this.lastResort ??= lastResort && { atS, ...lastResort, mayBePluck: finding.hasRung };
    if (isOpening && this.interruptedAtS !== null && reading && atS - this.interruptedAtS < LONGEST_RING_S) {
      atS = this.interruptedAtS;
      this.interruptedAtS = null;
    } else {
      this.reportInterrupted();
      if (isOpening && this.hasLostSamples && (!reading || atS - this.lastReadingAtS < LONGEST_RING_S)) return;
    }
    if (reading) {
      this.lastReadingAtS = atS;
      this.events.push({ kind: 'pluck', pluck: { atS, ...reading } });
    } else if (
      refusal &&
      atS - this.lastReadingAtS > AFTERMATH_S &&
      (!isOpening || RING_CODES.includes(refusal.code))
    ) {
      this.events.push({ kind: 'rejected', rejection: { atS, ...refusal, mayBePluck: finding.hasRung } });
    }
  }

  private reportInterrupted(): void {
    if (this.interruptedAtS === null) return;
    this.events.push({ kind: 'rejected', rejection: { atS: this.interruptedAtS, ...SAMPLES_LOST, mayBePluck: true } });
    this.interruptedAtS = null;
  }

  private timeOf(finding: StreamResult): number {
    return this.runStartIndex / this.options.sampleRateHz + finding.atS;
  }
}

/** Copies up to `count` samples, stopping at the first that is not a finite number. Returns how many were copied. */
function copyNumbers(
  source: Float32Array | undefined,
  from: number,
  count: number,
  target: Float64Array,
  at: number,
): number {
  const available = Math.min(count, (source?.length ?? 0) - from);
  let copied = 0;
  for (; copied < available && Number.isFinite(source![from + copied]); copied++)
    target[at + copied] = source![from + copied]!;
  return copied;
}
