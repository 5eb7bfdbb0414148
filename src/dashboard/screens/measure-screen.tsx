import type { ReactElement } from 'react';
import { messageOf, UserError } from '../../errors.js';
import { describeEvents } from '../../visit/findings.js';
import type { Heard } from '../../visit/listening/heard.js';
import { InputLevel } from '../../visit/listening/input-level.js';
import type { Measurement } from '../../visit/measurement.js';
import { type Message, messagesOf, questionBeforeSaving } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { MeasureView } from '../views/measure-view.js';
import type { Errand } from './errand.js';
import { keyHelp, keysLine } from './errand.js';
import { pickWhyNotMeasured, tickFindings } from './findings-screen.js';
import { showKeys, showMessages } from './help.js';
import { Quit } from './quit.js';
import { VisitPrompts } from './visit-prompts.js';

/** Drawing is most of the dashboard's work, so the level is drawn no more often than the eye needs. */
const LEVEL_INTERVAL_MS = 400;

export interface VisitResult {
  /** The last that was saved, else the one on the screen. */
  measurement: Measurement | null;
  id: string | null;
  hasQuit: boolean;
}

/** Measures one drive, until the technician leaves. */
export class MeasureScreen {
  private readonly session: Session;
  private readonly level = new InputLevel();
  private levelBars = 0;
  /** The outcome of the last key, until the next key or pluck. */
  private notice: Message | null = null;
  /** Stays until a save succeeds: a pluck must not wipe it before it is read. */
  private saveFailure: Message | null = null;
  private meterFailure: Message | null = null;
  private saved: { measurement: Measurement; id: string } | null = null;
  private hasChanged: boolean;
  private readonly prompts: VisitPrompts;

  constructor(
    private readonly terminal: Terminal,
    private readonly errand: Errand,
  ) {
    this.session = errand.session;
    this.hasChanged = describeEvents(this.session.visit).length > 0;
    this.prompts = new VisitPrompts(terminal, errand, (size, footer) => this.view(size, footer));
  }

  async run(): Promise<VisitResult> {
    const stop = new AbortController();
    const levelTimer = setInterval(() => this.showLevel(), LEVEL_INTERVAL_MS);
    const listening = this.listen(stop.signal);
    try {
      const leaving = this.takeKeys();
      const hasQuit = await Promise.race([leaving, listening.then(() => leaving)]);
      return { ...(this.saved ?? { measurement: this.session.measurement(), id: null }), hasQuit };
    } finally {
      clearInterval(levelTimer);
      stop.abort();
      // The port must be free before the next drive opens it.
      await listening.catch(() => {});
    }
  }

  private async listen(signal: AbortSignal): Promise<void> {
    try {
      for await (const event of this.errand.listen?.(signal) ?? []) this.hear(event);
    } catch (error) {
      // Plucks already taken can still be saved.
      if (!this.session.measurement() && !this.session.whyNoReading()) throw error;
      this.meterFailure = { tone: 'bad', text: messageOf(error) };
      this.terminal.redraw();
    }
  }

  private hear(event: Heard): void {
    if (event.kind === 'samples') {
      this.level.add(event.block);
      return;
    }
    if (event.kind === 'stream') this.level.start(event.fullScale);
    this.change(() => this.session.hear(event));
  }

  /** Rings the bell when a reading is accepted, or its verdict changes. */
  private change(edit: () => void): void {
    const [before, { visit }] = [this.acceptedVerdict(), this.session];
    edit();
    if (this.session.visit !== visit) this.noteChange();
    const after = this.acceptedVerdict();
    if (after !== null && after !== before) this.terminal.ringBell();
    this.terminal.redraw();
  }

  private acceptedVerdict(): string | null {
    return this.session.isRead() ? (this.session.readingsOf()?.asLeft.verdict ?? null) : null;
  }

  private noteChange(): void {
    this.hasChanged = true;
    this.notice = null;
  }

  private showLevel(): void {
    const bars = this.level.takeBars();
    if (bars !== this.levelBars) this.terminal.redraw();
    this.levelBars = bars;
  }

  /** Resolves to true on quitting, and to false on going back to the route. */
  private async takeKeys(): Promise<boolean> {
    await this.attempt(async () => {
      this.notice = await this.prompts.offerCorrection();
    });
    for (;;) {
      const key = await this.terminal.ask(
        (size) => this.view(size, keysLine(this.errand)),
        () => this.suggestKey(),
      );
      this.notice = null;
      if (key === 'q' || key === 'ctrl-c' || (key === 'escape' && this.errand.isOnRoute)) {
        if (await this.mayLeave()) return key !== 'escape';
      } else if (key === 'enter') {
        if ((await this.saveOnceSure()) && this.errand.isOnRoute) return false;
      } else {
        await this.attempt(() => this.act(key));
      }
    }
  }

  private suggestKey(): string | null {
    if (this.acceptedVerdict() !== 'ok') return null;
    return this.session.isComplete() ? 'enter' : 'tab';
  }

  /** Does what a key asks for, and notes whether that changed the visit. */
  private async attempt(action: () => Promise<void>): Promise<void> {
    const { visit } = this.session;
    try {
      await action();
    } catch (error) {
      if (error instanceof Quit) this.terminal.keyboard.press('ctrl-c');
      else if (error instanceof UserError) this.notice = { tone: 'bad', text: error.words.plain };
      else throw error;
    }
    this.hasChanged ||= this.session.visit !== visit;
  }

  private async act(key: string): Promise<void> {
    const { session, terminal } = this;
    const { preferences } = terminal;
    if (key === 'tab' || key === 'shift-tab') session.moveToBelt(key === 'tab' ? 1 : -1);
    else if (key === 'u') terminal.switchUnits(session.job.drive.options);
    else if (key === '?') await showKeys(terminal, keyHelp(this.errand));
    else if (key === 'w') await showMessages(terminal, () => this.messages());
    else if (key === 'n') await this.prompts.note();
    else if (key === 'f') await tickFindings(terminal, session);
    else if (key === 'x') await pickWhyNotMeasured(terminal, session);
    else if (key === 'b') await this.prompts.replaceBelt();
    else if (key === 'e') this.notice = await this.prompts.correctDescription();
    else if (/^\d$/.test(key)) await this.typeReading(key);
    else if (key === 'm') {
      preferences.isMuted = !preferences.isMuted;
      this.notice = { tone: 'advice', text: `The bell is ${preferences.isMuted ? 'muted' : 'on'}.` };
    } else if (key === 'backspace' || key === 'r') {
      session.drop(key === 'r' ? 'all' : 'last');
    }
  }

  private async typeReading(firstDigit: string): Promise<void> {
    const typed = await this.prompts.line(
      this.session.drive.target?.minHz === null ? "The gauge's force:" : 'Reading in Hz:',
      firstDigit,
    );
    if (typed) this.change(() => this.session.type(typed));
  }

  private async mayLeave(): Promise<boolean> {
    const { offersToSave, save } = this.errand;
    if (!offersToSave || !save || !this.hasChanged || !this.session.record()) return true;
    const wantsToSave = await this.prompts.confirm(
      `Save this ${this.session.measurement() ? 'measurement' : 'visit'} before leaving?`,
    );
    return wantsToSave === false || (wantsToSave === true && this.save());
  }

  private async saveOnceSure(): Promise<boolean> {
    const question = this.hasChanged && this.session.record() && questionBeforeSaving(this.session);
    return (!question || (await this.prompts.confirm(question)) === true) && this.save();
  }

  private save(): boolean {
    const measurement = this.hasChanged || this.saved ? this.session.record() : null;
    if (!measurement || !this.errand.save) {
      const text = measurement
        ? 'Nothing is saved with --no-log.'
        : (this.session.whyNoReading() ?? 'There is nothing to save yet.');
      this.notice = { tone: 'warning', text };
      return false;
    }
    try {
      if (this.hasChanged) this.saved = { measurement, id: this.errand.save(measurement, () => this.showWaiting()) };
    } catch (error) {
      this.notice = null;
      this.saveFailure = { tone: 'bad', text: `NOT SAVED: press enter to try again. ${messageOf(error)}` };
      return false;
    }
    this.hasChanged = false;
    this.saveFailure = null;
    this.notice = { tone: 'good', text: `Saved as record ${this.saved?.id}.` };
    return true;
  }

  private showWaiting(): void {
    this.notice = { tone: 'warning', text: 'Waiting to save: another program has the log locked.' };
    this.terminal.drawNow();
  }

  private messages(): Message[] {
    const events = [this.notice, this.saveFailure, this.meterFailure].filter((message) => message !== null);
    return [...events, ...messagesOf(this.session)];
  }

  private view(size: Size, footer: string | ReactElement): ReactElement {
    return (
      <MeasureView
        size={size}
        session={this.session}
        previous={this.errand.previous}
        units={this.terminal.unitsFor(this.session.job.drive.options)}
        levelBars={this.errand.listen ? this.levelBars : null}
        messages={this.messages()}
        footer={footer}
      />
    );
  }
}
