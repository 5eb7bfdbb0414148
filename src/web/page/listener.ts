import { NoReadingError, plainMessageOf } from '../../errors.js';
import type { Meter, MeterInfo } from '../../meters/meter.js';
import type { Heard, HeardPluck } from '../../visit/listening/heard.js';
import { InputLevel } from '../../visit/listening/input-level.js';
import { bandFor } from '../../visit/listening/measuring-options.js';
import type { Calibration } from '../../visit/measurement.js';
import type { Message } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import { listenInWorker } from './meters/engine.js';
import { microphoneMeter, soundAgreement } from './meters/microphone.js';

export type Input = Exclude<MeterInfo['kind'], 'simulator' | 'typed'>;

/** How many of a recording's rings are kept, since they must fit in one record. */
const MOST_RINGS = 50;

/** Feeds a visit from the microphone, a serial meter or a recording. */
export class Listener {
  level = new InputLevel();
  /** What is being listened to. */
  input: Input | null = null;
  private stopper = new AbortController();

  /** `tell` shows a notice, or with null takes it away. */
  constructor(
    private readonly tell: (notice: Message | null) => void,
    private readonly redraw: () => void,
  ) {}

  /** With no meter given, the microphone is used. */
  async listen(session: Session, input: Input, meter: Meter | undefined, clocks: Calibration[]): Promise<void> {
    this.stop();
    const { signal } = this.stopper;
    signal.addEventListener('abort', () => Object.assign(session.meter, { link: null }));
    this.input = input;
    this.level = new InputLevel();
    this.tell(null);
    // A screen that locks would stop the microphone.
    const awake = navigator.wakeLock?.request('screen').catch(() => null);
    try {
      const band = bandFor(null, session.job.drive);
      await this.hearAll(session, listenInWorker((meter ?? microphoneMeter)(signal), { band, clocks }), signal);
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
    this.redraw();
  }

  /** Whoever is plucking cannot look at the screen, so a finished reading is sounded. */
  private hearPluck(session: Session, event: Heard): void {
    const { finishedCount } = session;
    session.hear(event);
    if (session.finishedCount !== finishedCount) soundAgreement(session.isComplete() ? 2 : 1);
    this.tell(null);
  }

  private async hearAll(session: Session, events: AsyncIterable<Heard>, signal: AbortSignal): Promise<void> {
    const recorded: HeardPluck[] | null = this.input === 'file' ? [] : null;
    for await (const event of events) {
      if (signal.aborted) return;
      if (event.kind === 'samples') {
        this.level.add(event.block);
      } else if (event.kind === 'pluck') {
        if (!recorded) this.hearPluck(session, event);
        else recorded.push(recorded.length < MOST_RINGS ? event.pluck : { ...event.pluck, ring: undefined });
      } else {
        if (event.kind === 'stream') this.level.start(event.fullScale);
        session.hear(event);
        this.redraw();
      }
    }
    if (!recorded || signal.aborted) return;
    if (recorded.length === 0) throw new NoReadingError('No pluck was found in that recording.');
    session.hearRecording(recorded);
  }
}
