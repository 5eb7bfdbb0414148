import { NoReadingError, plainMessageOf } from '../../errors.js';
import { wallClock } from '../../log/wording.js';
import type { Meter, MeterInfo } from '../../meters/meter.js';
import type { Heard, HeardPluck } from '../../visit/listening/heard.js';
import { InputLevel } from '../../visit/listening/input-level.js';
import { bandFor, USUAL_PLUCKS } from '../../visit/listening/measuring-options.js';
import { localTime } from '../../visit/local-time.js';
import type { Calibration, Measurement } from '../../visit/measurement.js';
import type { Message } from '../../visit/session/guidance.js';
import { Session } from '../../visit/session/session.js';
import { hasNews, newVisit } from '../../visit/visit.js';
import { titleOf } from '../../visit/wording.js';
import type { Choice } from './choice.js';
import type { Draft } from './drafts.js';
import { removeDraft, storeDraft } from './drafts.js';
import { listenInWorker } from './meters/engine.js';
import { microphoneMeter, soundAgreement } from './meters/microphone.js';
import type { RecordSummary } from './storage.js';

type Input = Exclude<MeterInfo['kind'], 'simulator' | 'typed'>;

/** Their rings must fit in one record. */
const MOST_RECORDED_PLUCKS = 50;

/** A visit that was left for longer than this is over, and is saved under its own time. */
const OVER_AFTER_MS = 12 * 3_600_000;

/** One drive being measured, from whichever inputs the technician turns to. */
export class PageVisit {
  readonly session: Session;
  level = new InputLevel();
  /** What is being listened to. */
  input: Input | null = null;
  /** The outcome of the last tap, until the next tap or pluck. */
  notice: Message | null = null;
  isUnsaved = false;
  forgotten: Draft['forgotten'] = null;
  saved: Draft['saved'] = null;
  private changedAt: string | null = null;
  /** Once the page has moved on from it, it no longer stores itself. */
  private isReleased = false;
  private stopper = new AbortController();

  constructor(
    private readonly choice: Choice,
    private readonly address: string,
    draft: Draft | null,
    private readonly onChange: () => void,
  ) {
    this.session = new Session(choice.job, { plucksWanted: USUAL_PLUCKS, note: null });
    if (!draft) return;
    this.session.change(() => draft.visit);
    this.session.beltIndex = Math.min(draft.beltIndex, this.session.job.drive.beltCount - 1);
    [this.forgotten, this.saved, this.changedAt] = [draft.forgotten, draft.saved, draft.changedAt];
    this.isUnsaved = hasNews(draft.visit);
    if (this.isUnsaved)
      this.notice = { tone: 'warning', text: `This visit, of ${wallClock(draft.changedAt)}, has not been saved yet.` };
  }

  get isOld(): boolean {
    return this.changedAt !== null && Date.now() - Date.parse(this.changedAt) > OVER_AFTER_MS;
  }

  /** With no meter, it is the microphone. */
  async listen(input: Input, meter: Meter | undefined, clocks: Calibration[]): Promise<void> {
    this.stop();
    const { signal } = this.stopper;
    this.input = input;
    this.level = new InputLevel();
    this.tell(null);
    // A screen that locks would stop the microphone.
    const awake = navigator.wakeLock?.request('screen').catch(() => null);
    try {
      const band = bandFor(null, this.session.job.drive);
      await this.hearAll(listenInWorker((meter ?? microphoneMeter)(signal), { band, clocks }), signal);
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
    const { steps } = this.session.visit;
    edit(this.session);
    this.isUnsaved = true;
    // A note that is added the next day does not make the readings that day's.
    if (!this.isOld || this.session.visit.steps !== steps) this.changedAt = localTime().takenAt;
    this.tell(
      this.store()
        ? null
        : { tone: 'warning', text: 'This browser stores nothing, so a reload would lose these readings.' },
    );
  }

  turnTo(beltIndex: number): void {
    this.session.beltIndex = beltIndex;
    if (this.isUnsaved) this.store();
    this.tell(null);
  }

  /** Sets the visit aside, where `undo` finds it. */
  startAgain(): void {
    const { visit } = this.session;
    [this.forgotten, this.saved] = [this.isUnsaved ? visit : null, null];
    this.change((session) => session.change(() => newVisit({ plucksWanted: visit.plucksWanted, note: null })));
    this.isUnsaved = false;
    this.turnTo(0);
  }

  undo(): void {
    const { forgotten } = this;
    this.forgotten = null;
    if (forgotten) this.change((session) => session.change(() => forgotten));
  }

  takeOver(other: PageVisit): void {
    this.change((session) => session.change(() => other.session.visit));
    other.release();
  }

  /** Removes its draft. */
  release(): void {
    this.isReleased = true;
    removeDraft(this.choice.unit);
  }

  /** The draft stays for as long as it is the only copy that would outlast the page. */
  markSaved({ hash, takenAt }: RecordSummary, isStored: boolean): void {
    this.saved = { hash, takenAt };
    if (this.isUnsaved) this.store();
    else if (isStored && !this.isReleased) removeDraft(this.choice.unit);
    this.tell(null);
  }

  tell(notice: Message | null): void {
    this.notice = notice;
    this.onChange();
  }

  /** Null when there is nothing new to store. */
  takeForSaving(): Measurement | null {
    const measurement = this.isUnsaved ? this.session.record() : null;
    if (!measurement) return null;
    this.isUnsaved = false;
    // Otherwise the clatter of refitting the guard could replace the reading.
    this.stop();
    const takenAt = this.saved?.takenAt ?? (this.isOld ? this.changedAt : null);
    return takenAt ? { ...measurement, takenAt } : measurement;
  }

  private store(): boolean {
    const { choice, address, session, forgotten, saved } = this;
    const changedAt = this.changedAt ?? localTime().takenAt;
    const draft = {
      address,
      title: titleOf(choice.job, 'metric'),
      changedAt,
      beltIndex: session.beltIndex,
      visit: session.visit,
      forgotten,
      saved,
    };
    return this.isReleased || storeDraft(choice.unit, draft);
  }

  /** Whoever is plucking cannot look at the screen, so an agreed reading is sounded and the next belt is taken up. */
  private hearPluck(event: Heard): void {
    const { session } = this;
    const before = session.isRead() && session.readingsOf()?.asLeft;
    this.change(() => session.hear(event));
    const after = session.isRead() && session.readingsOf()?.asLeft;
    if (!after || (before && before.verdict === after.verdict)) return;
    const isLast = !session.moveToUnread();
    this.turnTo(session.beltIndex);
    soundAgreement(isLast ? 2 : 1);
  }

  private async hearAll(events: AsyncIterable<Heard>, signal: AbortSignal): Promise<void> {
    const recorded: HeardPluck[] | null = this.input === 'file' ? [] : null;
    for await (const event of events) {
      if (signal.aborted) return;
      if (event.kind === 'samples') {
        this.level.add(event.block);
      } else if (event.kind === 'pluck') {
        if (recorded) recorded.push(event.pluck);
        else this.hearPluck(event);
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
