import type { ReactElement } from 'react';
import { messageOf, UserError } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import type { History } from '../../register/history/history.js';
import { historyOf } from '../../register/history/history.js';
import type { VisitController } from '../../register/visit-controller.js';
import { describeDraft, describeStanding } from '../../register/visit-wording.js';
import type { Heard } from '../../visit/listening/heard.js';
import { InputLevel } from '../../visit/listening/input-level.js';
import { bandFor } from '../../visit/listening/measuring-options.js';
import { listenWithin } from '../../visit/listening/timeout.js';
import type { Measurement } from '../../visit/measurement.js';
import { type Message, messagesOf, questionBeforeSaving } from '../../visit/session/guidance.js';
import { nextStep } from '../../visit/session/next-step.js';
import { hasReadings } from '../../visit/visit.js';
import { pastedText } from '../terminal/keyboard.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { MeasureView } from '../views/measure-view.js';
import type { Workplace } from '../workplace.js';
import { Quit } from '../workplace.js';
import { pickWhyNotMeasured, tickFindings } from './findings-screen.js';
import { measuringKeys, showKeys, showMessages } from './help.js';
import { VisitPrompts } from './visit-prompts.js';

/** Drawing is most of the dashboard's work, so the level is drawn no more often than the eye needs. */
const LEVEL_INTERVAL_MS = 400;
const DRAFT_INTERVAL_MS = 1000;

const HAS_READING = 'This visit has a reading. To say that none could be taken, first press r to drop it.';

export interface VisitResult {
  /** The visit as it was last saved, else the reading on the screen. */
  measurement: Measurement | null;
  id: string | null;
  /** What became of a visit that was withdrawn or moved. */
  outcome: string | null;
  /** The drives that it was moved to. */
  movedTo: string[];
  hasQuit: boolean;
}

/** Measures one drive, until the technician leaves. With no meter, the readings are typed. On a route, saving leaves. */
export function visitDrive(
  workplace: Workplace,
  controller: VisitController,
  meter: Meter | null,
  isOnRoute: boolean,
): Promise<VisitResult> {
  return new MeasureScreen(workplace, controller, meter, isOnRoute).run();
}

class MeasureScreen {
  private readonly terminal: Terminal;
  private readonly level = new InputLevel();
  private levelBars = 0;
  /** The outcome of the last key, until the next key or pluck. */
  private notice: Message | null;
  /** Stays until a save succeeds: a pluck must not wipe it before it is read. */
  private saveFailure: Message | null = null;
  private meterFailure: Message | null = null;
  private hasSaved = false;
  /** The reading that was on the screen when the technician chose not to save it. */
  private discarded: Measurement | null = null;
  private past: { id: string; history: History | null } | null = null;
  private readonly prompts: VisitPrompts;

  constructor(
    private readonly workplace: Workplace,
    private readonly controller: VisitController,
    private readonly meter: Meter | null,
    private readonly isOnRoute: boolean,
  ) {
    this.terminal = workplace.terminal;
    this.notice = describeDraft(controller);
    this.prompts = new VisitPrompts(workplace, controller, (size, footer) => this.view(size, footer));
    workplace.onWait = () => this.showWaiting();
  }

  async run(): Promise<VisitResult> {
    const stop = new AbortController();
    const levelTimer = setInterval(() => this.showLevel(), LEVEL_INTERVAL_MS);
    const draftTimer = setInterval(() => this.followOtherScreens(), DRAFT_INTERVAL_MS);
    const listening = this.listen(stop.signal);
    try {
      const leaving = this.takeKeys();
      const hasQuit = await Promise.race([leaving, listening.then(() => leaving)]);
      const { controller, prompts } = this;
      const saved = controller.saved ?? (this.hasSaved ? controller.earlier : null);
      const measurement = saved?.measurement ?? this.discarded ?? controller.measurement();
      return { measurement, id: saved?.id ?? null, outcome: prompts.outcome, movedTo: prompts.movedTo, hasQuit };
    } finally {
      clearInterval(levelTimer);
      clearInterval(draftTimer);
      stop.abort();
      // The port must be free before the next drive opens it.
      await listening.catch(() => {});
    }
  }

  private async listen(signal: AbortSignal): Promise<void> {
    const { meter, controller } = this;
    const { options, workspace } = this.workplace;
    if (!meter) return;
    try {
      const listening = { ...options, band: bandFor(options.band, controller.job.drive), calibrations: workspace };
      for await (const event of listenWithin(meter, listening, signal)) this.hear(event);
    } catch (error) {
      // Plucks already taken can still be saved.
      if (!controller.isUnsaved || !hasReadings(controller.visit)) throw error;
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
    if (event.kind === 'pluck') this.notice = null;
    try {
      this.withBell(() => this.controller.hear(event));
    } catch (error) {
      this.tellFailure(error);
    }
  }

  /** Rings the bell when a reading is finished. */
  private withBell(work: () => void): void {
    const { finishedCount } = this.controller;
    work();
    if (this.controller.finishedCount !== finishedCount) this.terminal.ringBell();
    this.terminal.redraw();
  }

  private followOtherScreens(): void {
    if (!this.controller.isBehind) return;
    this.controller.refresh();
    this.terminal.redraw();
  }

  private showLevel(): void {
    const bars = this.level.takeBars();
    if (bars !== this.levelBars) this.terminal.redraw();
    this.levelBars = bars;
  }

  /** Resolves to true on quitting, and to false on going back to the route. */
  private async takeKeys(): Promise<boolean> {
    await this.attempt(async () => {
      this.notice = (await this.prompts.offerCorrection()) ?? this.notice;
    });
    for (;;) {
      const key = await this.terminal.ask(
        (size) => this.view(size, this.keysLine()),
        () => (nextStep(this.controller, 'metric').kind === 'save' ? 'enter' : null),
      );
      this.notice = null;
      if (key === 'q' || key === 'ctrl-c' || (key === 'escape' && this.isOnRoute)) {
        if (await this.mayLeave()) return key !== 'escape';
      } else if (key === 'enter') {
        if ((await this.saveOnceSure()) && this.isOnRoute) return false;
      } else {
        await this.attempt(() => this.act(key));
      }
    }
  }

  /** The keys that fit under the screen at 80 columns. */
  private keysLine(): string {
    const { visit, saved, earlier } = this.controller;
    if (visit.queried?.length) return 'a adjusted · o other belt · i ignore the earlier reading · ? keys · q quit';
    if (saved || earlier) return 'enter save · v this visit · a adjusted · f findings · n note · ? keys · q quit';
    const mostUseful = hasReadings(visit) ? 'a adjusted' : this.isOnRoute ? 'esc route' : 'u units';
    return `enter save · f findings · b new belt · ${mostUseful} · n note · ? keys · q quit`;
  }

  private async attempt(action: () => Promise<void>): Promise<void> {
    try {
      await action();
    } catch (error) {
      if (error instanceof Quit) this.terminal.keyboard.press('ctrl-c');
      else this.tellFailure(error);
    }
  }

  private tellFailure(error: unknown): void {
    if (!(error instanceof UserError)) throw error;
    this.notice = { tone: 'bad', text: error.words.plain };
  }

  private async act(key: string): Promise<void> {
    const { controller, terminal, prompts } = this;
    const { preferences } = terminal;
    if (key === 'tab' || key === 'shift-tab') controller.turnTo(controller.beltIndex + (key === 'tab' ? 1 : -1));
    else if (key === 'a') this.withBell(() => controller.markAdjusted());
    else if (key === 'o') controller.answer('another belt');
    else if (key === 'i') this.withBell(() => controller.answer('earlier was wrong'));
    else if (key === 'backspace') controller.dropLast();
    else if (key === 'r') controller.dropBelt();
    else if (key === 'u') terminal.switchUnits(controller.job.drive.options);
    else if (key === '?') await showKeys(terminal, measuringKeys(this.isOnRoute));
    else if (key === 'w') await showMessages(terminal, () => this.messages());
    else if (key === 'n') await prompts.note();
    else if (key === 'f') await tickFindings(terminal, controller);
    else if (key === 'x' && controller.belts.length > 0) this.notice = { tone: 'warning', text: HAS_READING };
    else if (key === 'x') await pickWhyNotMeasured(terminal, controller);
    else if (key === 'b') await prompts.replaceBelt();
    else if (key === 'e') this.notice = await prompts.correctDescription();
    else if (key === 'v') this.notice = await prompts.chooseForVisit();
    else if (/^\d/.test(pastedText(key) ?? key)) await this.typeReading(pastedText(key) ?? key);
    else if (key === 'm') {
      preferences.isMuted = !preferences.isMuted;
      this.notice = { tone: 'advice', text: `The bell is ${preferences.isMuted ? 'muted' : 'on'}.` };
    }
  }

  private async typeReading(start: string): Promise<void> {
    const label = this.controller.drive.target?.minHz === null ? "The gauge's figure:" : 'Reading in Hz:';
    const typed = await this.prompts.line(label, start);
    if (typed) this.withBell(() => this.controller.type(typed));
  }

  private async mayLeave(): Promise<boolean> {
    const { controller } = this;
    if (this.workplace.logging !== 'on' || !controller.hasChanged) return true;
    const doubt = questionBeforeSaving(controller);
    const question = `Save this ${controller.measurement() ? 'measurement' : 'visit'} before leaving?`;
    const wantsToSave = await this.prompts.confirm(doubt ?? question, doubt === null);
    if (wantsToSave !== false) return wantsToSave === true && this.save();
    this.discarded = controller.measurement();
    controller.discard();
    return true;
  }

  private async saveOnceSure(): Promise<boolean> {
    const { controller } = this;
    const isEmptied = controller.saved && !controller.record();
    const question = isEmptied
      ? 'Nothing is left of this visit. Withdraw it?'
      : controller.isUnsaved && controller.record() && questionBeforeSaving(controller);
    return (!question || (await this.prompts.confirm(question)) === true) && this.save();
  }

  private save(): boolean {
    const { controller } = this;
    if (this.workplace.logging === 'off' || !(controller.saved || controller.record())) {
      const nothing = controller.whyNoReading() ?? 'There is nothing to save yet.';
      this.notice = { tone: 'warning', text: controller.record() ? 'Nothing is saved with --no-log.' : nothing };
      return false;
    }
    try {
      const saved = controller.save();
      if (!saved) this.prompts.outcome = 'The visit is withdrawn.';
      this.notice = { tone: 'good', text: saved ? `Saved as record ${saved.id}.` : 'The visit is withdrawn.' };
    } catch (error) {
      this.notice = null;
      this.saveFailure = { tone: 'bad', text: `NOT SAVED: press enter to try again. ${messageOf(error)}` };
      return false;
    }
    this.hasSaved = true;
    this.saveFailure = null;
    return true;
  }

  private showWaiting(): void {
    this.notice = { tone: 'warning', text: 'Waiting to save: another program has the log locked.' };
    this.terminal.drawNow();
  }

  private messages(): Message[] {
    const { controller } = this;
    const atRisk: Message = {
      tone: 'warning',
      text: 'This visit cannot be kept until it is saved: the data folder cannot be written.',
    };
    const events = [this.notice, this.saveFailure, this.meterFailure].filter((message) => message !== null);
    const standing = describeStanding(controller);
    const all = messagesOf(controller);
    const pressing = all.filter(({ tone }) => tone !== 'advice');
    return [
      ...events,
      ...pressing,
      ...(standing ? [{ tone: standing.tone, text: `${standing.text} Press v to change that.` }] : []),
      ...all.filter((message) => !pressing.includes(message)),
      ...(controller.isDraftSafe ? [] : [atRisk]),
    ];
  }

  /** The drive as it was before this visit. */
  private history(): History | null {
    const { id, subject } = this.controller;
    if (this.past?.id !== id) {
      const { before } = this.controller;
      this.past = { id, history: before && historyOf(before, subject.plant) };
    }
    return this.past.history;
  }

  private view(size: Size, footer: string | ReactElement): ReactElement {
    const { controller } = this;
    return (
      <MeasureView
        size={size}
        session={controller}
        isSaved={controller.saved !== null && !controller.hasChanged}
        previous={this.history()}
        units={this.terminal.unitsFor(controller.job.drive.options)}
        levelBars={this.meter ? this.levelBars : null}
        messages={this.messages()}
        footer={footer}
      />
    );
  }
}
