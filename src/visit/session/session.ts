import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import { NoReadingError } from '../../errors.js';
import { decidingBelt } from '../decision/belt-set.js';
import { decide } from '../decision/decide.js';
import type { Briefing } from '../findings.js';
import { NO_BRIEFING } from '../findings.js';
import type { Heard, HeardPluck } from '../listening/heard.js';
import { MeterState } from '../listening/meter-state.js';
import type { BeltReadings, Measurement, Reading } from '../measurement.js';
import { asFound, isMeasured } from '../measurement.js';
import { whyTooFarApart } from '../readings/agreement.js';
import { beltReadings } from '../readings/belt-readings.js';
import { doubtAbout, isScattered } from '../readings/doubts.js';
import { parseTypedReading } from '../readings/reading.js';
import type { Job } from '../record.js';
import { jobAt, measurementOf, whyNoReading } from '../record.js';
import type { ReadingStep, Visit, VisitStart } from '../visit.js';
import { adjustmentAt, newVisit, withoutBelt, withoutLastStep } from '../visit.js';
import type { Answer } from './taking.js';
import { hasNewPlucks, stepsToSave, withAnswer, withPluck, withReading } from './taking.js';

/**
 * A visit that is under way, with the meter that feeds it and the belt that is being read. It turns by itself to the
 * belt that is wanted next. `VisitController` adds the register, drafts and saving.
 */
export class Session {
  readonly meter = new MeterState();
  /** The belt that the next reading belongs to, from 0. */
  beltIndex = 0;
  /** How many readings have been finished, by which a screen knows when to sound. */
  finishedCount = 0;
  visit: Visit;
  /** A screen asks many times between two steps. */
  private worked: { visit: Visit; job: Job; belts: BeltReadings[] } | null = null;

  constructor(
    /** The drive as the visit found it, before any new belt. */
    protected found: Job,
    start: VisitStart,
    public briefing: Briefing = NO_BRIEFING,
  ) {
    this.visit = newVisit(start);
  }

  get job(): Job {
    return jobAt(this.found, this.visit);
  }

  /** The drive as the belt at hand has it. */
  get drive(): DriveSnapshot {
    return forBelt(this.job.drive, this.beltIndex + 1);
  }

  /** The belts that have a finished reading. */
  get belts(): BeltReadings[] {
    const { visit, found } = this;
    if (this.worked?.visit !== visit || this.worked.job !== found) {
      this.worked = { visit, job: found, belts: beltReadings(visit.steps, this.job.drive) };
    }
    return this.worked.belts;
  }

  /** Changes the visit by one of the functions in visit.ts. */
  change(edit: (visit: Visit) => Visit): void {
    this.update(() => {
      const { newBelt } = this.visit;
      this.visit = edit(this.visit);
      if (!this.visit.newBelt !== !newBelt) this.turnToWanted(0);
    });
  }

  hear(event: Heard): void {
    this.meter.hear(event);
    if (event.kind !== 'pluck') return;
    const heard = this.meter.stepOf([event.pluck]);
    this.take((visit, drive) => withPluck(visit, { belt: this.beltIndex, ...heard }, drive));
  }

  /** A recording is one reading, as in `analyze`: nobody was steering by the screen. */
  hearRecording(plucks: HeardPluck[]): void {
    this.meter.lastRejection = null;
    const apart = whyTooFarApart(plucks);
    if (apart) throw new NoReadingError(apart);
    this.takeReading(this.meter.stepOf(plucks));
  }

  /** Throws an InputError for text that is no reading. */
  type(text: string): void {
    const typed = parseTypedReading(text, 'The reading', this.drive);
    this.takeReading('tensionN' in typed ? typed : { plucks: [typed] });
  }

  /** Answers the question about a reading that changed unasked. */
  answer(answer: Answer): void {
    this.take((visit, drive) => withAnswer(visit, answer, drive));
  }

  /** The technician says that the belt at hand was adjusted, so that it must be read again. */
  markAdjusted(): void {
    if (this.visit.queried?.length) this.answer('adjusted');
    else if (this.isRead()) this.take((visit) => ({ ...visit, steps: [...visit.steps, adjustmentAt(this.beltIndex)] }));
  }

  /** Takes back the last thing that was read: at the belt at hand, or else at the belt that the screen has just left. */
  dropLast(): void {
    this.update(() => {
      const { steps, pending = [], queried = [] } = this.visit;
      const hasPending = pending.some(({ belt }) => belt === this.beltIndex);
      if (!hasPending) this.beltIndex = (queried.at(-1) ?? steps.at(-1) ?? pending.at(-1))?.belt ?? this.beltIndex;
      this.visit = withoutLastStep(this.visit, this.beltIndex);
    });
  }

  dropBelt(): void {
    this.change((visit) => withoutBelt(visit, this.beltIndex));
  }

  turnTo(beltIndex: number): void {
    const { beltCount } = this.job.drive;
    this.beltIndex = (beltIndex + beltCount) % beltCount;
  }

  readingsOf(beltIndex = this.beltIndex): BeltReadings | undefined {
    return this.belts.find(({ number }) => number === beltIndex + 1);
  }

  /** How the belt that was in this place was found, once it has been replaced. */
  oldBelt(): Reading | undefined {
    const belt = this.visit.newBelt && this.record()?.belts.find(({ number }) => number === this.beltIndex + 1);
    return belt && asFound(belt).isOfOldBelt ? asFound(belt) : undefined;
  }

  /** Whether the belt has a finished reading that still holds. */
  isRead(beltIndex = this.beltIndex): boolean {
    const belt = this.readingsOf(beltIndex);
    return !!belt && !belt.isStale && !belt.asLeft.isUnfinished && !isScattered(belt.asLeft, this.job.drive);
  }

  isComplete(): boolean {
    return Array.from({ length: this.job.drive.beltCount }).every((_, index) => this.isRead(index));
  }

  /** Whether the belt has plucks that are still to be confirmed by others. */
  isBeingPlucked(beltIndex = this.beltIndex): boolean {
    return hasNewPlucks(this.visit, beltIndex, this.job.drive);
  }

  /** The belt to turn to: the next that is unread, then one that is in doubt or is to be adjusted. Null where none is. */
  wantedBelt(from = this.beltIndex): number | null {
    const { drive } = this.job;
    const { belts } = this;
    const inTurn = Array.from({ length: drive.beltCount }, (_, step) => (from + step) % drive.beltCount);
    const unread = inTurn.find((index) => !this.isRead(index));
    if (unread !== undefined) return unread;
    const doubted = belts.find(({ asLeft, number }) => doubtAbout(asLeft, forBelt(drive, number)));
    if (doubted) return doubted.number - 1;
    const isToAdjust = ['tighten', 'slacken', 'even-up'].includes(decide({ drive, belts }).code);
    return isToAdjust ? decidingBelt({ drive, belts }).number - 1 : null;
  }

  whyNoReading(): string | null {
    const plucks = (this.visit.pending ?? []).flatMap((step) => (step.belt === this.beltIndex ? step.plucks : []));
    return whyNoReading({ drive: this.job.drive, belts: this.belts }) ?? whyTooFarApart(plucks);
  }

  /** What would be saved now, with or without a reading. */
  record(): Measurement | null {
    const steps = stepsToSave(this.visit, this.job.drive);
    return measurementOf(this.found, { ...this.visit, steps }, this.meter.warnings);
  }

  /** The same, once it has a reading. */
  measurement(): Measurement | null {
    const record = this.record();
    return record && isMeasured(record) ? record : null;
  }

  /** Every change of the visit passes through here. `isReading` is true for a pluck, a reading or an adjustment. */
  protected update(work: () => void, _isReading = false): void {
    work();
  }

  protected turnToWanted(from = this.beltIndex): void {
    const [queried] = this.visit.queried ?? [];
    this.turnTo(queried?.belt ?? this.wantedBelt(from) ?? from);
  }

  private takeReading(reading: DistributiveOmit<ReadingStep, 'belt'>): void {
    this.take((visit, drive) => withReading(visit, { belt: this.beltIndex, ...reading }, drive));
  }

  private take(edit: (visit: Visit, drive: DriveSnapshot) => Visit): void {
    this.update(() => {
      const { steps } = this.visit;
      this.visit = edit(this.visit, this.job.drive);
      if (this.visit.steps === steps) return;
      if (this.isRead()) this.finishedCount++;
      this.turnToWanted();
    }, true);
  }
}

type DistributiveOmit<Union, Key extends string> = Union extends unknown ? Omit<Union, Key> : never;
