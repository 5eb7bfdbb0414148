import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import type { Briefing } from '../findings.js';
import { NO_BRIEFING } from '../findings.js';
import type { Heard } from '../listening/heard.js';
import { MeterState } from '../listening/meter-state.js';
import type { BeltReadings, Measurement, Reading } from '../measurement.js';
import { asFound, isMeasured } from '../measurement.js';
import { whyTooFarApart } from '../readings/agreement.js';
import { beltReadings } from '../readings/belt-readings.js';
import { isScattered } from '../readings/doubts.js';
import { parseTypedReading } from '../readings/reading.js';
import type { Job } from '../record.js';
import { jobAt, measurementOf, whyNoReading } from '../record.js';
import type { Visit, VisitStep } from '../visit.js';
import { newVisit, withoutSteps, withStep } from '../visit.js';

/** A visit that is under way on a live screen, with the meter that feeds it and the belt that is being read. */
export class Session {
  readonly meter = new MeterState();
  /** The belt that the next reading belongs to, from 0. */
  beltIndex = 0;
  visit: Visit;
  /** A screen asks many times between two steps. */
  private worked: { visit: Visit; belts: BeltReadings[] } | null = null;

  constructor(
    /** As the visit found it. It changes only where its description is corrected, and the readings are then judged afresh. */
    private found: Job,
    options: Omit<Visit, 'steps'>,
    public briefing: Briefing = NO_BRIEFING,
  ) {
    this.visit = newVisit(options);
  }

  get job(): Job {
    return jobAt(this.found, this.visit);
  }

  correct(job: Job): void {
    this.found = job;
    this.change((visit) => ({ ...visit }));
  }

  /** For the functions in visit.ts. */
  change(edit: (visit: Visit) => Visit): void {
    const { newBelt } = this.visit;
    this.visit = edit(this.visit);
    if (this.visit.newBelt !== newBelt || this.beltIndex >= this.job.drive.beltCount) this.beltIndex = 0;
  }

  /** The drive as the belt at hand has it. */
  get drive(): DriveSnapshot {
    return forBelt(this.job.drive, this.beltIndex + 1);
  }

  get belts(): BeltReadings[] {
    const { visit } = this;
    if (this.worked?.visit !== visit) this.worked = { visit, belts: beltReadings(visit, this.job.drive) };
    return this.worked.belts;
  }

  hear(event: Heard): void {
    this.meter.hear(event);
    if (event.kind === 'pluck') this.add({ belt: this.beltIndex, ...this.meter.stepOf([event.pluck]) });
  }

  /** Throws an InputError for text that is no reading. */
  type(text: string): void {
    const typed = parseTypedReading(text, 'The reading', this.drive);
    this.add({ belt: this.beltIndex, ...('tensionN' in typed ? typed : { plucks: [typed] }) });
  }

  add(step: VisitStep): void {
    this.visit = withStep(this.visit, step);
  }

  drop(which: 'last' | 'all'): void {
    this.visit = withoutSteps(this.visit, this.beltIndex, which);
  }

  setNote(note: string): void {
    this.visit = { ...this.visit, note: note || null };
  }

  moveToBelt(step: 1 | -1): void {
    const { beltCount } = this.job.drive;
    this.beltIndex = (this.beltIndex + step + beltCount) % beltCount;
  }

  /** Turns to the next belt that still needs reading. False where there is none. */
  moveToUnread(): boolean {
    const { beltCount } = this.job.drive;
    const others = Array.from({ length: beltCount - 1 }, (_, step) => (this.beltIndex + step + 1) % beltCount);
    const next = others.find((index) => !this.isRead(index));
    this.beltIndex = next ?? this.beltIndex;
    return next !== undefined;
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
    return (
      !!belt &&
      !belt.isStale &&
      !belt.asLeft.isUnfinished &&
      !isScattered(belt.asLeft, this.job.drive) &&
      !whyTooFarApart(belt.asLeft.plucks)
    );
  }

  isComplete(): boolean {
    return Array.from({ length: this.job.drive.beltCount }).every((_, index) => this.isRead(index));
  }

  whyNoReading(): string | null {
    return whyNoReading({ drive: this.job.drive, belts: this.belts });
  }

  /** What would be saved now, with or without a reading. */
  record(): Measurement | null {
    return measurementOf(this.found, this.visit, this.meter.warnings);
  }

  /** The same, once it has a reading. */
  measurement(): Measurement | null {
    const record = this.record();
    return record && isMeasured(record) ? record : null;
  }
}
