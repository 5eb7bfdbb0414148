import type { DriveOptions } from '../../drives/options.js';
import { typedUnits } from '../../drives/spec.js';
import { plainMessageOf, UserError } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import { isVisitedSince } from '../../register/history/history.js';
import type { VisitStore } from '../../register/visit-controller.js';
import { VisitController } from '../../register/visit-controller.js';
import { CONTINUES_MS, isWithin } from '../../register/visit-state.js';
import { keyOf } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { USUAL_PLUCKS } from '../../visit/listening/measuring-options.js';
import type { Message } from '../../visit/session/guidance.js';
import { questionBeforeSaving } from '../../visit/session/guidance.js';
import type { Visit } from '../../visit/visit.js';
import { hasNews } from '../../visit/visit.js';
import { addressOf } from '../address.js';
import type { Choice } from './choice.js';
import { addressOfDrive, choiceAt } from './choice.js';
import type { Description } from './describing.js';
import { describeDrive, keepMachine } from './describing.js';
import { Drafts } from './drafts.js';
import type { Input } from './listener.js';
import { Listener } from './listener.js';
import { isUnsent, LogLink } from './log-link.js';
import { Outbox } from './outbox.js';
import type { KnownDrive, PhoneRegister } from './phone-register.js';
import type { Slip } from './storage.js';
import { changeSettings, settings, technicianName } from './storage.js';

/** On a shorter screen, the reason for a rejected pluck would lie under the buttons. */
const TALL_SCREEN_PX = 700;

/** A drive that was visited this recently is not offered as the next, although it may still be due. */
const ROUND_MS = 12 * 3_600_000;

export function showReadout(): void {
  requestAnimationFrame(() => {
    if (innerHeight >= TALL_SCREEN_PX || innerWidth > innerHeight) scrollTo(0, 0);
    else document.querySelector('.readout')?.scrollIntoView();
  });
}

/** All that the page shows, and what its buttons do. The visit's own rules are in `VisitController`. */
export class App {
  readonly outbox = new Outbox(() => this.follow());
  readonly link = new LogLink(this.outbox, () => this.follow());
  readonly drafts = new Drafts(this.outbox, () => this.link.plant.ids);
  readonly listener: Listener;
  address = '';
  choice: Choice = choiceAt('', this.link.register);
  visit: VisitController = this.controllerAt('');
  /** The outcome of the last tap, until the next tap or pluck. */
  notice: Message | null = null;
  /** The visit was left unsaved, and nothing has been done to it since it was opened. */
  isDraftFound = false;
  /** The outcome of the last export. */
  exported: Message | null = null;
  /** What stands in the field for a reading, and has not been added. */
  typed = '';
  /** The same for the drives that were left. */
  private readonly typedAt = new Map<string | undefined, string>();
  private followed: PhoneRegister | null = null;

  constructor(readonly redraw: () => void) {
    this.listener = new Listener((notice) => this.tell(notice), redraw);
  }

  get units(): UnitSystem {
    return settings().units ?? this.choice.units ?? typedUnits(this.visit.job.drive.options);
  }

  /** Whether nothing here points to a plant or a log. Such a user's records have nowhere to be sent. */
  get isOwner(): boolean {
    return !this.hasPlant && this.unsent.length === 0 && (this.choice.known?.isMachine || !this.choice.fields.tag);
  }

  /** What is not known to be in a log. An exported file may yet be lost, so its records are among them. */
  get unsent(): Slip[] {
    const { register } = this.link;
    const isForLog = ({ entry, name }: Slip): boolean =>
      'tag' in entry.data && entry.data.tag !== null && !register.withId(name)?.isMachine;
    return register.slips.filter((slip) => isUnsent(slip) && (this.hasPlant || isForLog(slip)));
  }

  /** The drive to go to once this one is done: one on the same route if there is one, and after this one in the list. */
  get next(): KnownDrive | undefined {
    const { visit, link, choice } = this;
    if (!visit.isSaved || (visit.belts.length > 0 && !visit.isComplete())) return undefined;
    const { drives } = link.register;
    const at = drives.findIndex(({ ids }) => ids[0] === choice.names[0]);
    const due = [...drives.slice(at + 1), ...drives.slice(0, Math.max(0, at))].filter(
      (drive) => this.isOnList(drive) && link.register.summaryOf(drive).due && !this.isVisited(drive),
    );
    return due.find(({ route }) => route === choice.known?.route) ?? due[0];
  }

  /** "Saved", with the reason if the record could not be sent. */
  get savedMessage(): Message | null {
    const { visit, outbox, link } = this;
    const slip = visit.isSaved && outbox.slips.find(({ hash }) => hash === visit.saved?.hash);
    if (!slip) return null;
    if (outbox.isAtRisk)
      return { tone: 'bad', text: 'NOT SAVED: the browser would not store it. Tap Export before closing this page.' };
    const isPartial = visit.belts.length > 0 && !visit.isComplete();
    const unsent = isUnsent(slip) && (slip.refusal ? `The log refused it: ${slip.refusal}.` : link.problem);
    const text = `Saved${isPartial ? ', and marked as incomplete' : ''}.${unsent ? ` Not sent yet. ${unsent}` : ''}`;
    return { tone: isPartial || unsent ? 'warning' : 'good', text };
  }

  private get hasPlant(): boolean {
    return this.link.isServed || this.link.register.listed.length > 0;
  }

  isOnList({ retired, isMachine, route }: KnownDrive): boolean {
    const only = this.link.plant.route;
    return !retired && !isMachine && (only === null || keyOf(only) === keyOf(route ?? ''));
  }

  /** Whether this phone has visited the drive on this round. */
  isVisited(drive: KnownDrive): boolean {
    const { register } = this.link;
    const { lastVisitAt = null } = register.summaryOf(drive);
    const sinceMs = Math.min(Date.now() - ROUND_MS, Date.parse(drive.listed?.phone.writtenAt ?? '') || Infinity);
    const isTheVisit = ({ entry }: Slip): boolean => entry.kind === 'measurement' && entry.data.takenAt === lastVisitAt;
    return (
      isVisitedSince(lastVisitAt, sinceMs, new Date()) && register.slipsUnder(register.namesOf(drive)).some(isTheVisit)
    );
  }

  /** Turns to the drive that an address describes, after its #, with its visit of today or whatever was left unsaved. */
  open(asked: string): void {
    const [before, left] = [this.choice, this.visit];
    // Plucks that were taken a moment ago, before there was a target, are this drive's.
    const isUnchosen =
      this.followed !== null && !before.isDescribed && !left.saved && isWithin(CONTINUES_MS, left.readAt);
    this.listener.stop();
    // A drive that was retired under an unsaved visit still opens, by its id, so that the visit can be saved.
    const draft = this.drafts.unsaved().find((unsaved) => unsaved.address === asked);
    const address = draft && this.link.register.withId(draft.name)?.retired ? addressOf({ id: draft.name }) : asked;
    const { isDescribed, known, fields } = choiceAt(address, this.link.register);
    const isMachine = known ? known.isMachine : isDescribed && !fields.tag && !fields.label;
    if (isMachine) changeSettings({ lastMachine: known?.ids[0] ?? keepMachine(this, fields) });
    this.typedAt.set(before.names[0], this.typed);
    this.address = address;
    this.followed = this.link.register;
    this.choice = choiceAt(address, this.followed);
    this.visit = this.controllerAt(address);
    this.typed = this.typedAt.get(this.choice.names[0]) ?? '';
    this.exported = null;
    this.isDraftFound = this.visit.isUnsaved;
    this.notice = null;
    this.redraw();
    if (isUnchosen && isDescribed) this.takeOver(left);
  }

  /** Throws an InputError if the description makes no drive. False where the user thought better of it. */
  describe(description: Description): boolean {
    const [before, left] = [this.choice, this.visit];
    const address = describeDrive(this, description);
    if (address === null) return false;
    if (address !== this.address) {
      history.pushState(null, '', `#${address}`);
      this.open(address);
      // The readings are of the drive that has just been given its tag.
      if (
        description.shown &&
        !description.isAnother &&
        !before.subject.isReadOnly &&
        !before.known?.listed &&
        !left.saved
      )
        this.takeOver(left);
    } else this.follow();
    void this.link.exchange();
    return true;
  }

  async deleteMachine({ ids }: KnownDrive): Promise<void> {
    const { register } = this.link;
    const hashes = new Set(register.withOwnEntries({ ids, entries: [] }).entries.map(({ hash }) => hash));
    const isKept = (slip: Slip): boolean => this.hasPlant && slip.state !== 'own';
    const slips = register.slips.filter((slip) => hashes.has(slip.hash) && !isKept(slip));
    this.visit.discard();
    await this.outbox.remove(slips);
    history.replaceState(null, '', '#');
    this.open('');
  }

  listen(input: Input, meter?: Meter): void {
    const clocks = this.link.plant.calibrations.filter(({ kind }) => kind === 'clock');
    void this.listener.listen(this.visit, input, meter, clocks);
    showReadout();
  }

  /** One reading from a hand-held meter. Throws an InputError for text that is none. */
  type(text: string): void {
    this.visit.type(text);
    this.typed = '';
    this.listener.stop();
    this.tell(null);
  }

  /** Does something to the visit, and says why if it cannot be done. */
  act(work: (visit: VisitController) => void): boolean {
    try {
      this.tell(null);
      work(this.visit);
      return true;
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      this.notice = { tone: 'bad', text: plainMessageOf(error) };
      return false;
    } finally {
      this.redraw();
    }
  }

  change(edit: (visit: Visit) => Visit): void {
    this.act((visit) => visit.change(edit));
  }

  /** False where nothing was saved. A reading that was typed and not added is added first. */
  save(): boolean {
    if (this.typed.trim() && !this.act(() => this.type(this.typed))) return false;
    const question = questionBeforeSaving(this.visit);
    if (question && !confirm(question)) return false;
    // Otherwise the clatter of refitting the guard could replace the reading.
    this.listener.stop();
    const isSaved = this.act((visit) => visit.save());
    showReadout();
    return isSaved;
  }

  withdraw(): void {
    if (!confirm('Withdraw this visit, with all that it changed?')) return;
    if (this.act((visit) => visit.withdraw('withdrawn on the phone')))
      this.tell({ tone: 'good', text: 'The visit is withdrawn.' });
    showReadout();
  }

  moveTo(drive: KnownDrive): void {
    const address = addressOfDrive(drive, this.link.register);
    const { problem } = choiceAt(address, this.link.register);
    if (problem !== null) this.tell({ tone: 'bad', text: problem });
    else if (this.act((visit) => visit.moveTo(this.storeAt(address)))) location.hash = address;
    showReadout();
  }

  tell(notice: Message | null): void {
    this.notice = notice;
    this.isDraftFound = false;
    this.redraw();
  }

  /** The drive as the form is to show it. */
  fields(): DriveOptions {
    const { tag, location, drive } = this.visit.job;
    return this.choice.isDescribed
      ? { tag: tag ?? undefined, location: location ?? undefined, ...drive.options }
      : this.choice.fields;
  }

  /** Takes up what the list, the outbox or another tab has changed, once the change that is under way is over. */
  follow(): void {
    queueMicrotask(() => {
      const { register } = this.link;
      if (this.followed === null) return;
      const id = this.choice.known?.ids[0];
      const [was, choice] = [this.choice, this.followed === register ? this.choice : choiceAt(this.address, register)];
      const isOtherPlant =
        this.followed.header.ids.length > 0 &&
        !this.followed.header.ids.some((each) => register.header.ids.includes(each));
      this.followed = register;
      // The tag in the address may have gone to another drive.
      if (id && !isOtherPlant && !choice.names.includes(id) && register.withId(id) && choice.isDescribed)
        this.reopen(addressOf({ id }));
      else if (isOtherPlant || choice.isDescribed !== was.isDescribed) this.reopen(this.address);
      else {
        this.choice = choice;
        this.visit.refresh();
      }
      this.redraw();
    });
  }

  private reopen(address: string): void {
    const wasListening = this.listener.input === 'microphone';
    if (address !== this.address) history.replaceState(null, '', `#${address}`);
    this.open(address);
    if (wasListening) this.listen('microphone');
  }

  private takeOver(left: VisitController): void {
    const { steps, pending, note, findings } = left.visit;
    if (left === this.visit || !left.isUnsaved || this.visit.isUnsaved || left.id === this.visit.id) return;
    if (hasNews(this.visit.visit)) this.visit.startAgain();
    this.visit.change((visit) => ({ ...visit, steps, pending, note, findings }));
    this.visit.turnTo(this.visit.wantedBelt(0) ?? 0);
    left.discard();
  }

  private storeAt(address: string): VisitStore {
    let known = { register: this.link.register, choice: choiceAt(address, this.link.register) };
    const current = (): Choice => {
      const { register } = this.link;
      const choice = known.register === register ? known.choice : choiceAt(address, register);
      // A drive that can no longer be opened must not turn into the plain meter under its visit.
      if (choice.isDescribed === known.choice.isDescribed) known = { register, choice };
      return known.choice;
    };
    return {
      load: () => ({ ...current().subject, technician: technicianName() }),
      add: (entries) => {
        this.outbox.add(entries, this.link.plant.ids, current().known?.isMachine ?? false);
        void this.link.exchange();
      },
      ownRecord: ({ hash }) => this.outbox.ownRecord(hash),
      draft: this.drafts.slot(known.choice.names, known.choice.isDescribed ? address : ''),
    };
  }

  private controllerAt(address: string): VisitController {
    const { overrides, use } = this.choice;
    return new VisitController(this.storeAt(address), { plucksWanted: USUAL_PLUCKS, note: null, overrides, use });
  }
}
