import { NoReadingError, plainMessageOf } from '../../errors.js';
import type { Meter, MeterInfo } from '../../meters/meter.js';
import type { Heard, HeardPluck } from '../../visit/listening/heard.js';
import { InputLevel } from '../../visit/listening/input-level.js';
import { bandFor, USUAL_PLUCKS } from '../../visit/listening/measuring-options.js';
import type { Calibration, Measurement } from '../../visit/measurement.js';
import type { Job } from '../../visit/record.js';
import type { Message } from '../../visit/session/guidance.js';
import { Session } from '../../visit/session/session.js';
import { listenInWorker } from './meters/engine.js';

type Input = Exclude<MeterInfo['kind'], 'simulator' | 'typed'>;

/** Their rings must fit in one record. */
const MOST_RECORDED_PLUCKS = 50;

/** One drive being measured, from whichever inputs the technician turns to. */
export class PageVisit {
  readonly session: Session;
  level = new InputLevel();
  /** What is being listened to. */
  input: Input | null = null;
  /** The outcome of the last tap, until the next tap or pluck. */
  notice: Message | null = null;
  isUnsaved = false;
  private stopper = new AbortController();

  constructor(
    job: Job,
    private readonly onChange: () => void,
  ) {
    this.session = new Session(job, { plucksWanted: USUAL_PLUCKS, note: null });
  }

  async listen(input: Input, meter: Meter, clocks: Calibration[]): Promise<void> {
    this.stop();
    const { signal } = this.stopper;
    this.input = input;
    this.level = new InputLevel();
    this.tell(null);
    // A screen that locks would stop the microphone.
    const awake = navigator.wakeLock?.request('screen').catch(() => null);
    try {
      const band = bandFor(null, this.session.job.drive);
      await this.hearAll(listenInWorker(meter(signal), { band, clocks }), signal);
    } catch (error) {
      if (!signal.aborted) this.tell({ tone: 'bad', text: plainMessageOf(error) });
    } finally {
      if (!signal.aborted) this.stop();
      void awake?.then((lock) => lock?.release());
    }
  }

  stop(): void {
    this.stopper.abort();
    this.stopper = new AbortController();
    this.input = null;
    this.session.meter.link = null;
    this.onChange();
  }

  /** One reading from a hand-held meter. Throws an InputError for text that is none. */
  type(text: string): void {
    this.change((session) => session.type(text));
    this.stop();
  }

  /** Any change to what Save would store. */
  change(edit: (session: Session) => void): void {
    edit(this.session);
    this.isUnsaved = true;
    this.tell(null);
  }

  tell(notice: Message | null): void {
    this.notice = notice;
    this.onChange();
  }

  /** Null when there is nothing new to store. */
  takeForSaving(): Measurement | null {
    const measurement = this.isUnsaved ? this.session.measurement() : null;
    if (!measurement) return null;
    this.isUnsaved = false;
    // Otherwise the clatter of refitting the guard could replace the reading.
    this.stop();
    return measurement;
  }

  private async hearAll(events: AsyncIterable<Heard>, signal: AbortSignal): Promise<void> {
    const recorded: HeardPluck[] | null = this.input === 'file' ? [] : null;
    for await (const event of events) {
      if (signal.aborted) return;
      if (event.kind === 'samples') {
        this.level.add(event.block);
      } else if (event.kind === 'pluck') {
        if (recorded) recorded.push(event.pluck);
        else this.change((session) => session.hear(event));
      } else {
        if (event.kind === 'stream') this.level.start(event.fullScale);
        this.session.hear(event);
        this.onChange();
      }
    }
    if (recorded && !signal.aborted) this.addRecording(recorded.slice(0, MOST_RECORDED_PLUCKS));
  }

  /** A recording is one reading, as in `analyze`: nobody was steering by the screen. */
  private addRecording(plucks: HeardPluck[]): void {
    if (plucks.length === 0) throw new NoReadingError('No pluck was found in that recording.');
    this.change((session) => {
      session.meter.lastRejection = null;
      session.add({ belt: session.beltIndex, isWhole: true, ...session.meter.stepOf(plucks) });
    });
  }
}
