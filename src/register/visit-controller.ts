// One visit to one drive, from opening it to saving, correcting or withdrawing it. The dashboard, the page and the
// plain command only feed this and draw it.

import type { Use } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { InputError, UserError } from '../errors.js';
import { randomId } from '../log/identity.js';
import { entriesOfKind } from '../log/kinds.js';
import type { VisitEntry } from '../log/outbox/record.js';
import type { LogRecord } from '../log/visits.js';
import { recordsIn, savedAtOf, voidingOf } from '../log/visits.js';
import { localTime } from '../visit/local-time.js';
import type { Measurement } from '../visit/measurement.js';
import { joinedVisits, saysTheSame, splitVisit, visitOf } from '../visit/session/saved-visit.js';
import { Session } from '../visit/session/session.js';
import type { Visit, VisitStart } from '../visit/visit.js';
import { hasNews, hasReadings, newVisit, withFittedBelt } from '../visit/visit.js';
import { titleOf } from '../visit/wording.js';
import type { Draft, DraftSlot, VisitState } from './draft.js';
import { parseDraft, storeDraft } from './draft.js';
import type { Subject } from './job.js';
import { entriesFor, entriesForMove, jobFor, registeredBefore, revisionsFor } from './job.js';
import type { RegisteredDrive } from './registered-drive.js';
import type { Dating } from './visit-state.js';
import {
  briefingFor,
  CONTINUES_MS,
  corrected,
  isOfToday,
  isWithin,
  jobAsFound,
  newBeltFor,
  nextVersion,
  visitOfToday,
  withoutIdleRepairs,
} from './visit-state.js';

/** A draft that was left for longer than this is over, and is saved under its own time when the drive is read again. */
const OVER_AFTER_MS = 12 * 3_600_000;

/** Where one drive's entries and draft are kept. */
export interface VisitStore {
  load(): Subject;
  /** Adds all of the entries or none. */
  add(entries: VisitEntry[]): void;
  /** A record with its rings; null where it is not this technician's to continue. */
  ownRecord(record: LogRecord): Measurement | null;
  draft: DraftSlot | null;
}

export interface VisitOptions extends VisitStart {
  /** Drive options for this visit alone. For a drive that is not in the register, its whole description. */
  overrides?: DriveOptions;
  /** What was found to be otherwise than the register has it. */
  corrections?: DriveOptions;
  use?: Use;
  /** The visit is one of its own, whatever was saved today. */
  isAfresh?: boolean;
}

export class VisitController extends Session {
  subject: Subject;
  id = randomId();
  overrides: DriveOptions;
  /** The visit's latest version. */
  saved: LogRecord | null = null;
  /** Today's saved visit, while this one is another that is not saved yet. */
  earlier: LogRecord | null = null;
  /** The visit that `startAgain` set aside. */
  forgotten: VisitState | null = null;
  readAt = localTime().takenAt;
  /** False while the draft could not be stored. */
  isDraftSafe = true;
  /** The technician's own choice of whether a new reading continues the saved visit. */
  private continuesByChoice: boolean | null = null;
  private readonly use: Use;
  private isAfresh: boolean;
  private draftToken: string | null = null;

  /** Opens the drive's draft, or else today's visit, or else a new one. Throws an InputError if it cannot be measured. */
  constructor(
    private readonly store: VisitStore,
    private readonly options: VisitOptions,
  ) {
    const { overrides = {}, corrections, use = 'register', isAfresh = false } = options;
    const subject = store.load();
    super(jobFor(subject, { overrides, changes: corrections }, use), { ...options, note: null, findings: undefined });
    this.subject = subject;
    this.overrides = overrides;
    this.use = use;
    this.isAfresh = isAfresh;
    this.visit = { ...this.visit, corrections };
    this.open();
    const { note, findings = [] } = options;
    if (note || findings.length > 0) {
      this.change((visit) => ({
        ...visit,
        note: note ?? visit.note,
        findings: [...(visit.findings ?? []), ...findings],
      }));
    }
  }

  /** The drive as it was before this visit; null where it is not in the register. */
  get before(): RegisteredDrive | null {
    return registeredBefore(this.subject, this.id);
  }

  /** Whether a save would add anything to the log. */
  get hasChanged(): boolean {
    const record = this.record();
    return this.saved ? !record || !saysTheSame(record, this.saved.measurement) : record !== null;
  }

  /** Whether leaving would leave something behind, if only a pluck. */
  get isUnsaved(): boolean {
    const belts = Array.from({ length: this.job.drive.beltCount }, (_, belt) => belt);
    return this.hasChanged || Boolean(this.visit.queried?.length) || belts.some((belt) => this.isBeingPlucked(belt));
  }

  /** Whether the log has the visit as it stands. */
  get isSaved(): boolean {
    return this.saved !== null && !this.isUnsaved;
  }

  /** Whether a new reading is part of this visit, and does not begin another. */
  get continues(): boolean {
    if (!this.saved) return !hasReadings(this.visit) || isWithin(OVER_AFTER_MS, this.readAt);
    const isUnderWay = splitVisit(this.visit) !== null && isWithin(OVER_AFTER_MS, this.readAt);
    return this.continuesByChoice ?? (isUnderWay || isWithin(CONTINUES_MS, savedAtOf(this.saved.measurement)));
  }

  /** Whether another screen has stored a draft of this drive, or has saved this one's and removed it. */
  get isBehind(): boolean {
    return (this.storedDraft(false)?.token ?? null) !== this.draftToken && this.isDraftSafe;
  }

  /** Takes up what another screen, or the register, has changed. A store that cannot be read just now changes nothing. */
  refresh(): void {
    try {
      this.subject = this.store.load();
      this.open();
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
    }
  }

  /** The belt was replaced, by one of the same marking unless another is given. Null takes that back. */
  fitBelt(marking: string | null): void {
    const isNews = marking !== null && !this.visit.newBelt;
    this.update(() => {
      const fitted =
        marking === null
          ? null
          : newBeltFor(this.subject, this.state(), this.use, marking || (this.overrides.belt ?? ''));
      const isFirst = !this.visit.newBelt !== !fitted;
      this.visit = withFittedBelt(this.visit, fitted);
      if (isFirst) this.turnToWanted(0);
    }, isNews);
  }

  /**
   * Says what is really on the machine. That belongs to the visit, and reaches the register at once unless
   * `isForRegister` is false. After a replacement, the belt is the new one. Throws an InputError if it makes no drive.
   */
  correct(options: DriveOptions, isForRegister = true): void {
    this.update(() => {
      const wasSaved = this.isSaved;
      const registered = isForRegister && !this.subject.isReadOnly ? this.before : null;
      const { visit, overrides } = corrected(this.state(), options, registered);
      this.setVisit(visit, overrides);
      const revisions = this.saved ? [] : revisionsFor(this.subject, this.id, visit.corrections ?? {});
      if (revisions.length > 0) this.add(revisions);
      if (wasSaved && registered) this.saveAsItIs();
    });
  }

  /**
   * Adds a version to the log, unless nothing has changed. A saved visit of which nothing is left is withdrawn.
   * After a StorageError it may be called again.
   */
  save(dating?: Dating): LogRecord | null {
    if (this.store.draft) this.refresh();
    return this.saveAsItIs(dating);
  }

  /** Voids the visit with all that it changed, or drops it if it was never saved. */
  withdraw(reason: string): void {
    const revision = entriesOfKind(this.subject.stored.entries, 'drive').find(({ data }) => data.visit?.id === this.id);
    const hash = (this.saved ?? revision)?.hash;
    if (hash) this.add([voidingOf({ hash, visitId: this.id }, reason, this.subject.technician)]);
    this.close();
  }

  /** Saves the visit, and files it under the drive that it was really made at. Throws an InputError if it cannot be. */
  moveTo(other: VisitStore): void {
    if (this.store.draft) this.refresh();
    const record = this.record();
    if (!record) throw new InputError('There is nothing to move yet. Take a reading, or choose the other drive.');
    // The move is tried first, so that one which is refused saves nothing.
    entriesForMove(other.load(), { id: 'of this visit', hash: '', visitId: this.id }, record);
    const saved = this.saveAsItIs();
    if (saved) other.add(entriesForMove(other.load(), saved, this.store.ownRecord(saved) ?? saved.measurement));
    this.subject = this.store.load();
    this.close();
  }

  /** Drops what has not been saved. */
  discard(): void {
    this.store.draft?.remove();
    this.draftToken = null;
    this.begin(null);
    this.open();
  }

  /** Sets the visit aside, where `undoStartAgain` finds it. What was saved of it stays in the log. */
  startAgain(): void {
    const forgotten = this.state();
    this.isAfresh = true;
    this.begin(this.saved);
    this.forgotten = forgotten;
    this.keepDraft();
  }

  undoStartAgain(): void {
    if (this.forgotten) this.takeUp(this.forgotten);
    this.forgotten = null;
    this.keepDraft();
  }

  /** Makes the new readings another visit where they continue the saved one, or the reverse. */
  switchVisit(): void {
    const { saved, earlier, visit } = this;
    const split = splitVisit(visit);
    const ofEarlier = earlier && this.store.ownRecord(earlier);
    if (saved && split) {
      const { steps, newBelt } = visitOf(this.store.ownRecord(saved) ?? saved.measurement, visit.plucksWanted);
      this.setVisit({ ...visit, steps, newBelt, pending: [], queried: [] });
      this.beginAnother();
      this.setVisit(split);
    } else if (saved) {
      this.continuesByChoice = !this.continues;
    } else if (earlier && ofEarlier) {
      this.resume(earlier, ofEarlier);
      this.setVisit(joinedVisits(this.visit, visit, this.job.drive));
      this.continuesByChoice = true;
    }
    this.turnToWanted(0);
    this.keepDraft();
  }

  protected override update(work: () => void, isReading = false): void {
    if (this.store.draft && (this.draftToken === null || this.isBehind)) this.refresh();
    if (isReading && !this.continues) this.beginAnother();
    // A note joins today's visit, although a stray pluck has begun another.
    else if (!isReading && this.earlier && !this.isAfresh && !this.record() && this.continuesByChoice === null)
      this.rejoin();
    const { isSpotCheck, findings } = this.visit;
    if (isReading || !hasNews(this.visit)) this.readAt = localTime().takenAt;
    work();
    if (this.visit.findings !== findings)
      this.visit = withoutIdleRepairs(this.subject, this.state(), this.saved?.measurement);
    if (this.visit.isSpotCheck !== isSpotCheck || this.visit.findings !== findings) this.setVisit(this.visit);
    this.keepDraft();
  }

  private rejoin(): void {
    const record = this.earlier && this.store.ownRecord(this.earlier);
    if (this.earlier && record) this.resume(this.earlier, record);
  }

  private open(): void {
    const draft = this.storedDraft();
    if (draft && draft.token !== this.draftToken) {
      this.takeUp(draft);
      this.turnTo(draft.beltIndex);
      this.forgotten = draft.forgotten;
      this.draftToken = draft.token;
      return;
    }
    // A draft that is gone was saved or dropped by another screen.
    const wasTaken = !draft && this.draftToken !== null && this.isDraftSafe;
    if (!wasTaken && (draft || this.isUnsaved || this.visit.corrections)) {
      this.takeUp(this.state());
      return;
    }
    this.draftToken = null;
    const today = this.todaysVisit();
    const record = today && this.store.ownRecord(today);
    if (today && record) {
      if (wasTaken || today.hash !== this.saved?.hash) this.resume(today, record);
      else this.setVisit(this.visit);
    } else if (wasTaken || this.saved) this.begin(null);
    else this.setVisit(this.visit);
  }

  private todaysVisit(): LogRecord | undefined {
    return visitOfToday(this.subject, this.id, this.options.overrides ?? {}, this.isAfresh);
  }

  private storedDraft(withRings = true): Draft | null {
    return parseDraft(this.store.draft?.get(), withRings);
  }

  private state(): VisitState {
    return { id: this.id, visit: this.visit, overrides: this.overrides, readAt: this.readAt };
  }

  /** Makes a state this visit's. One whose visit has been withdrawn meanwhile goes on as a new visit. */
  private takeUp({ id, visit, overrides, readAt }: VisitState): void {
    const saved = recordsIn(this.subject.stored.entries).find(({ visitId }) => visitId === id);
    if (id !== this.id) this.continuesByChoice = null;
    this.saved = saved?.voided ? null : (saved ?? (id === this.id ? this.saved : null));
    this.id = saved?.voided ? randomId() : id;
    this.readAt = readAt;
    const today = this.saved ? undefined : this.todaysVisit();
    this.earlier = this.saved ? null : (today ?? this.earlier);
    this.setVisit(visit, overrides);
  }

  private resume(record: LogRecord, withRings: Measurement): void {
    this.id = record.visitId;
    this.saved = record;
    this.earlier = null;
    this.readAt = savedAtOf(record.measurement);
    this.continuesByChoice = null;
    this.setVisit(visitOf(withRings, this.options.plucksWanted), withRings.visit?.overrides ?? {});
    this.turnToWanted(0);
  }

  private begin(earlier: LogRecord | null): void {
    this.id = randomId();
    this.saved = null;
    this.earlier = earlier;
    this.readAt = localTime().takenAt;
    this.continuesByChoice = null;
    const { plucksWanted, isSpotCheck, overrides = {} } = this.options;
    const isDescribed = registeredBefore(this.subject) === null;
    this.setVisit(newVisit({ plucksWanted, isSpotCheck, note: null }), isDescribed ? this.overrides : overrides);
    this.turnTo(0);
  }

  /** What was changed in the earlier visit is saved with it first. */
  private beginAnother(): void {
    const { beltIndex } = this;
    const saved = this.saveAsItIs();
    this.begin(saved && isOfToday(saved) ? saved : null);
    this.turnTo(beltIndex);
  }

  private close(): void {
    this.isAfresh = true;
    this.forgotten = null;
    this.begin(null);
    this.keepDraft();
  }

  /** Works the drive out for a visit, and makes that the visit. Nothing changes if it throws. */
  private setVisit(visit: Visit, overrides = this.overrides): void {
    const { subject, use } = this;
    const state = { ...this.state(), visit, overrides };
    const found = jobAsFound(subject, state, use, this.saved?.measurement);
    const fitted = visit.newBelt && newBeltFor(subject, state, use, visit.newBelt.marking);
    this.found = found;
    this.overrides = overrides;
    this.visit = fitted ? withFittedBelt(visit, fitted) : { ...visit };
    this.briefing = briefingFor(subject, state, this.saved?.measurement);
    if (this.beltIndex >= this.job.drive.beltCount) this.turnTo(0);
  }

  private keepDraft(): void {
    const slot = this.store.draft;
    if (!slot) return;
    if (!this.isUnsaved && !this.forgotten && !this.visit.pending?.length && (this.saved || !this.visit.corrections)) {
      if (this.draftToken !== null) slot.remove();
      this.draftToken = null;
      return;
    }
    this.draftToken = randomId();
    const { draftToken: token, beltIndex, forgotten } = this;
    this.isDraftSafe = storeDraft(slot, {
      ...this.state(),
      token,
      title: titleOf(this.job, 'metric'),
      beltIndex,
      forgotten,
    });
  }

  private add(entries: VisitEntry[]): void {
    this.store.add(entries);
    this.subject = this.store.load();
  }

  private saveAsItIs(dating?: Dating): LogRecord | null {
    const record = this.record();
    if (!record && this.saved) this.withdraw('all that it held was taken back');
    if (!record || !this.hasChanged) {
      if (this.saved) this.visit = { ...this.visit, pending: [], queried: [] };
      this.keepDraft();
      return this.saved;
    }
    const data = nextVersion(record, this.state(), this.saved?.measurement, dating);
    this.add(entriesFor(this.subject, data));
    const saved = recordsIn(this.subject.stored.entries).find(({ visitId }) => visitId === this.id) ?? null;
    const { beltIndex } = this;
    this.forgotten = null;
    if (saved) this.resume(saved, data);
    if (this.wantedBelt() === null) this.turnTo(beltIndex);
    this.keepDraft();
    return saved;
  }
}
