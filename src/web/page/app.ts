import { typedUnits } from '../../drives/spec.js';
import { messageOf } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import { plural } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import type { Message } from '../../visit/session/guidance.js';
import { questionBeforeSaving } from '../../visit/session/guidance.js';
import { type Choice, choiceAt } from './choice.js';
import { LogLink } from './log-link.js';
import { microphoneMeter } from './meters/microphone.js';
import { Outbox } from './outbox.js';
import { type Slip, settings } from './storage.js';
import { PageVisit } from './visit.js';

/** On a shorter screen, the reason for a rejected pluck would lie under the buttons. */
const TALL_SCREEN_PX = 700;

function showReadout(): void {
  requestAnimationFrame(() => {
    if (innerHeight >= TALL_SCREEN_PX) scrollTo(0, 0);
    else document.querySelector('.readout')?.scrollIntoView();
  });
}

/** All that the page shows, and what its buttons do. */
export class App {
  readonly outbox: Outbox;
  readonly link: LogLink;
  choice: Choice = choiceAt('', []);
  visit: PageVisit;
  /** The outcome of the last export. */
  exported: Message | null = null;
  private address = '';
  /** Plucks that were left unsaved, by address, so that a stray tap or swipe loses none. */
  private readonly unsaved = new Map<string, [Choice, PageVisit]>();

  constructor(readonly redraw: () => void) {
    this.outbox = new Outbox(redraw);
    this.link = new LogLink(this.outbox, () => this.followDrives());
    this.visit = new PageVisit(this.choice.job, redraw);
  }

  get units(): UnitSystem {
    return settings().units ?? this.choice.units ?? typedUnits(this.choice.job.drive.options);
  }

  /** Turns to the drive that an address describes, after its #. */
  open(address: string): void {
    this.visit.stop();
    if (this.visit.isUnsaved) this.unsaved.set(this.address, [this.choice, this.visit]);
    const choice = choiceAt(address, this.link.drives);
    [this.choice, this.visit] = this.unsaved.get(address) ?? [choice, new PageVisit(choice.job, this.redraw)];
    this.unsaved.delete(address);
    this.address = address;
    this.exported = null;
    this.redraw();
  }

  /** Forgets the plucks on the screen. */
  startAgain(): void {
    const wasListening = this.visit.input === 'microphone';
    this.visit.isUnsaved = false;
    this.open(this.address);
    if (wasListening) this.listen('microphone', microphoneMeter);
  }

  listen(input: NonNullable<PageVisit['input']>, meter: Meter): void {
    this.leaveFinishedVisit();
    void this.visit.listen(input, meter, this.link.drives[0]?.phone.clocks ?? []);
    showReadout();
  }

  /** Throws an InputError for text that is no reading. */
  type(text: string): void {
    this.leaveFinishedVisit();
    this.visit.type(text);
  }

  async save(): Promise<void> {
    const { visit } = this;
    const question = questionBeforeSaving(visit.session);
    if (question && visit.session.belts.some(({ isStale }) => isStale) && !confirm(question)) return;
    const measurement = visit.takeForSaving();
    if (!measurement) return;
    try {
      await this.outbox.add({ ...measurement, technician: settings().technician?.trim() || null });
      const isSure = visit.session.isComplete();
      visit.tell({ tone: isSure ? 'good' : 'warning', text: isSure ? 'Saved.' : 'Saved, and marked as incomplete.' });
    } catch (error) {
      visit.tell({ tone: 'bad', text: `NOT SAVED. ${messageOf(error)} Tap Export before closing this page.` });
    }
    showReadout();
    await this.link.exchange();
  }

  async export(way: 'download' | 'share', slips: Slip[] = this.outbox.unsent): Promise<void> {
    const chosen = slips.length > 0 ? slips : this.outbox.slips;
    try {
      const name = await this.link.export(chosen, way);
      const text = `${plural(chosen.length, 'record')} in ${name}. Give that file to \`beltsonic log merge\`.`;
      this.exported = { tone: 'advice', text };
    } catch (error) {
      this.exported = { tone: 'bad', text: `Nothing was exported: ${messageOf(error)}` };
    }
    this.redraw();
    scrollTo(0, 0);
  }

  /** The page may stay open for days, and a saved reading must not become the next record's as-found. */
  private leaveFinishedVisit(): void {
    if (!this.visit.isUnsaved && this.visit.session.isComplete()) this.open(this.address);
  }

  /** A newer list may change the drive on the screen, but never under plucks that were judged by the old one. */
  private followDrives(): void {
    const choice = choiceAt(this.address, this.link.drives);
    const hasPlucks = this.visit.session.belts.length > 0;
    if (JSON.stringify(choice.job) === JSON.stringify(this.choice.job)) this.choice = choice;
    else if (!hasPlucks) this.startAgain();
    this.redraw();
  }
}
