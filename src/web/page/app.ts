import type { DriveOptions } from '../../drives/options.js';
import { changedOptions, typedUnits } from '../../drives/spec.js';
import { attempt, InputError, messageOf } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import { plural } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { parseTypedReading } from '../../visit/readings/reading.js';
import type { Message } from '../../visit/session/guidance.js';
import { questionBeforeSaving } from '../../visit/session/guidance.js';
import type { Visit } from '../../visit/visit.js';
import { hasNews } from '../../visit/visit.js';
import { addressOf } from '../address.js';
import type { RouteDrive } from '../route-file.js';
import type { Choice } from './choice.js';
import { choiceAt, listedAs } from './choice.js';
import { loadDraft } from './drafts.js';
import { LogLink } from './log-link.js';
import { Outbox } from './outbox.js';
import { PageVisit } from './page-visit.js';
import { phoneEdit } from './register-edit.js';
import { describeResult } from './result-text.js';
import type { Past } from './round.js';
import { nextDue, pastOf, visitsTo } from './round.js';
import type { RecordSummary } from './storage.js';
import { changeSettings, settings, technicianName } from './storage.js';

/** On a shorter screen, the reason for a rejected pluck would lie under the buttons. */
const TALL_SCREEN_PX = 700;
const MOST_MACHINES = 12;

function showReadout(): void {
  requestAnimationFrame(() => {
    if (innerHeight >= TALL_SCREEN_PX || innerWidth > innerHeight) scrollTo(0, 0);
    else document.querySelector('.readout')?.scrollIntoView();
  });
}

/** All that the page shows, and what its buttons do. */
export class App {
  readonly outbox: Outbox;
  readonly link: LogLink;
  choice: Choice = choiceAt('', []);
  visit: PageVisit;
  past: Past = pastOf(undefined, []);
  /** The outcome of the last export. */
  exported: Message | null = null;
  private address = '';

  constructor(readonly redraw: () => void) {
    this.outbox = new Outbox(redraw);
    this.link = new LogLink(this.outbox, () => this.followDrives());
    this.visit = new PageVisit(this.choice, '', null, redraw);
  }

  get units(): UnitSystem {
    return settings().units ?? this.choice.units ?? typedUnits(this.choice.job.drive.options);
  }

  /** Whether nothing here points to a plant or a log. Such a user's records have nowhere to be sent. */
  get isOwner(): boolean {
    const { link, choice, outbox } = this;
    return (
      !link.isServed &&
      link.drives.length === 0 &&
      !choice.typed.tag &&
      outbox.summaries.every(({ tag }) => tag === null)
    );
  }

  /** The drive to go to, once this one is saved. */
  get next(): RouteDrive | undefined {
    return this.visit.saved && !this.visit.isUnsaved
      ? nextDue(this.link.drives, this.outbox.visits, this.listed)
      : undefined;
  }

  /** "Saved", with the reason if the record could not be sent. */
  get savedMessage(): Message | null {
    const { saved, isUnsaved, session } = this.visit;
    const summary = saved && !isUnsaved && this.outbox.summaries.find(({ hash }) => hash === saved.hash);
    if (!summary) return null;
    if (this.outbox.isAtRisk)
      return { tone: 'bad', text: 'NOT SAVED: the browser would not store it. Tap Export before closing this page.' };
    const isPartial = session.belts.length > 0 && !session.isComplete();
    const unsent =
      summary.state !== 'logged' && (summary.refusal ? `The log refused it: ${summary.refusal}.` : this.link.problem);
    const text = `Saved${isPartial ? ', and marked as incomplete' : ''}.${unsent ? ` Not sent yet. ${unsent}` : ''}`;
    return { tone: isPartial || unsent ? 'warning' : 'good', text };
  }

  private get listed(): RouteDrive | undefined {
    const { tag } = this.choice.job;
    return tag === null ? undefined : listedAs(tag, this.link.drives);
  }

  /** Turns to the drive that an address describes, after its #, with whatever was left unsaved there. */
  open(address: string): void {
    const [before, left] = [this.choice, this.visit];
    left.stop();
    this.address = address;
    this.choice = choiceAt(address, this.link.drives);
    const draft = loadDraft(this.choice.unit);
    this.visit = new PageVisit(this.choice, address, draft, this.redraw);
    // Plucks that were taken before there was a target are this drive's.
    if (!before.isDescribed && this.choice.isDescribed && left.isUnsaved && !this.visit.isUnsaved)
      this.visit.takeOver(left);
    this.exported = null;
    this.recall();
    this.remember();
  }

  /** Turns to a drive that was described here. Throws an InputError if it is none. */
  async describe({ tag, location: place }: DriveOptions, options: DriveOptions, isForRegister: boolean): Promise<void> {
    const listed = tag ? listedAs(tag, this.link.drives) : undefined;
    const known = listed?.phone.drive?.options ?? listed?.phone.register?.options ?? {};
    const changes = Object.fromEntries(changedOptions(known, options).map(({ key }) => [key, options[key] ?? '']));
    const isNews = Object.keys(changes).length > 0 || (place || null) !== listed?.location;
    if (tag && isForRegister && isNews)
      await this.outbox.addEdit(phoneEdit(tag, { ...changes, location: place }, listed, technicianName()));
    const address = addressOf(isForRegister ? { tag } : { tag, ...options, location: place });
    const { problem } = choiceAt(address, this.link.drives);
    if (problem !== null) throw new InputError(problem);
    if (address === this.address) this.open(address);
    else location.hash = address;
    void this.link.exchange();
  }

  listen(input: NonNullable<PageVisit['input']>, meter?: Meter): void {
    this.leaveFinishedVisit();
    void this.visit.listen(input, meter, this.link.drives[0]?.phone.clocks ?? []);
    showReadout();
  }

  /** Throws an InputError for text that is no reading. */
  type(text: string): void {
    parseTypedReading(text, 'The reading', this.visit.session.drive);
    this.leaveFinishedVisit();
    this.visit.type(text);
  }

  /** Any change but a reading. After Save it corrects the saved record. */
  change(edit: (visit: Visit) => Visit): void {
    this.visit.change((session) => session.change(edit));
  }

  async save(): Promise<void> {
    const { session } = this.visit;
    const question = questionBeforeSaving(session);
    const isWorthAsking = session.belts.some(({ isStale }) => isStale) || session.belts.length === 0;
    if (question && isWorthAsking && !confirm(question)) return;
    await this.keep();
    showReadout();
    await this.link.exchange();
  }

  async export(way: 'download' | 'share', summaries: RecordSummary[] = this.outbox.unsent): Promise<void> {
    const chosen = summaries.length > 0 ? summaries : this.outbox.summaries;
    try {
      const { name, count } = await this.link.export(chosen, way, this.isOwner ? 'readings' : 'outbox');
      const sequel = this.isOwner ? '' : ' Give that file to `beltsonic log merge`.';
      const unread = chosen.length - count;
      const rest = unread > 0 ? ` ${unread} more cannot be read just now: reload the page, and export again.` : '';
      this.exported = {
        tone: rest ? 'warning' : 'advice',
        text: `${plural(count, 'record')} in ${name}.${sequel}${rest}`,
      };
    } catch (error) {
      this.exported = { tone: 'bad', text: `Nothing was exported: ${messageOf(error)}` };
    }
    this.redraw();
    scrollTo(0, 0);
  }

  /** Hands over the result in words: to the share sheet, or else to the clipboard and the screen. */
  async share(): Promise<void> {
    const measurement = this.visit.session.measurement();
    if (!measurement) return;
    const text = describeResult({ ...measurement, ...this.visit.saved }, this.units);
    if (navigator.share) return navigator.share({ text }).catch(() => {});
    const isCopied = await navigator.clipboard?.writeText(text).then(
      () => true,
      () => false,
    );
    this.visit.tell({ tone: 'advice', text: `${isCopied ? 'Copied' : 'To copy'}:\n${text}` });
    showReadout();
  }

  private async keep(): Promise<void> {
    const { visit, choice, listed } = this;
    const measurement = visit.takeForSaving();
    if (!measurement) return;
    const { belt } = measurement.drive.options;
    if (measurement.newBelt && listed?.phone.register && belt !== listed.phone.register.options.belt) {
      const edit = attempt(() => phoneEdit(listed.tag, { belt }, listed, technicianName()));
      if (!(edit instanceof InputError)) await this.outbox.addEdit(edit);
    }
    const summary = await this.outbox.addRecord({ ...measurement, technician: technicianName() }, choice.unit);
    if (visit.saved) await this.outbox.replace(visit.saved.hash, summary, this.link.isServed);
    visit.markSaved(summary, !this.outbox.isAtRisk);
  }

  /** The page may stay open for days, and an old reading must not become the next record's as-found. */
  private leaveFinishedVisit(): void {
    const { visit } = this;
    const isOver = visit.saved && (visit.session.isComplete() || visit.session.visit.notMeasured);
    if (!visit.isOld && !(isOver && !visit.isUnsaved)) return;
    void this.keep().then(() => this.link.exchange());
    visit.release();
    this.open(this.address);
  }

  private recall(): void {
    const earlier = visitsTo(this.choice.unit, this.outbox.visits).filter(
      ({ hash }) => hash !== this.visit.saved?.hash,
    );
    this.past = pastOf(this.listed, earlier);
    this.visit.session.briefing = this.past;
    this.redraw();
  }

  private remember(): void {
    const { choice, address } = this;
    if (!choice.isDescribed || choice.job.tag !== null) return;
    const others = (settings().machines ?? []).filter((each) => choiceAt(each, []).unit !== choice.unit);
    changeSettings({ machines: [address, ...others].slice(0, MOST_MACHINES) });
  }

  /** A newer list may change the drive on the screen, but never under readings that were judged by the old one. */
  private followDrives(): void {
    const { visit } = this;
    const wasListening = visit.input === 'microphone';
    const choice = choiceAt(this.address, this.link.drives);
    const isSame = JSON.stringify(choice.job) === JSON.stringify(this.choice.job);
    if (isSame) this.choice = choice;
    if (!isSame && (!this.choice.isDescribed || !hasNews(visit.session.visit))) {
      this.open(this.address);
      if (wasListening) this.listen('microphone');
    } else if (!visit.saved) this.recall();
    this.redraw();
  }
}
