import type { Heard } from '../listening/heard.js';
import type { MeasuringOptions } from '../listening/measuring-options.js';
import { MeterState } from '../listening/meter-state.js';
import type { BeltReadings, Measurement } from '../measurement.js';
import { staleBeltWarnings } from '../verdict/reading-warnings.js';
import { whyTooFarApart } from './agreement.js';
import { assembleMeasurement, type Job, newestOfEachKind } from './assemble.js';
import { areAgreed, type BeltPlucks, hasMoved, NO_PLUCKS, withPluck } from './belt-plucks.js';
import { readingOfPlucks } from './reading.js';

const UNDO_DEPTH = 20;

/** One visit to one drive: the plucks of each belt as they come, and the measurement that they make. */
export class Session {
  readonly meter = new MeterState();
  /** The belt that the next pluck belongs to, from 0. */
  beltIndex = 0;
  note: string | null;
  readonly plucksWanted: number;
  /** For each belt, its latest states, the newest last. */
  private readonly histories: BeltPlucks[][];

  constructor(
    readonly job: Job,
    { plucksWanted, note }: Pick<MeasuringOptions, 'plucksWanted' | 'note'>,
  ) {
    this.plucksWanted = plucksWanted;
    this.note = note;
    this.histories = Array.from({ length: job.drive.beltCount }, () => [NO_PLUCKS]);
  }

  plucksOf(beltIndex = this.beltIndex): BeltPlucks {
    return this.histories[beltIndex]?.at(-1) ?? NO_PLUCKS;
  }

  isAgreed(beltIndex = this.beltIndex): boolean {
    return areAgreed(this.plucksOf(beltIndex).recent, this.plucksWanted);
  }

  /** Whether every belt has an agreed reading. */
  isComplete(): boolean {
    return this.histories.every((_, index) => this.isAgreed(index));
  }

  hear(event: Heard): void {
    this.meter.hear(event);
    if (event.kind !== 'pluck') return;
    this.setPlucks(withPluck(this.plucksOf(), event.pluck, this.plucksWanted, this.job.drive.target));
  }

  setPlucks(plucks: BeltPlucks): void {
    this.histories[this.beltIndex] = [...(this.histories[this.beltIndex] ?? []).slice(-UNDO_DEPTH), plucks];
  }

  /** Takes back the last pluck, bringing back whatever it replaced. */
  dropPluck(): void {
    const history = this.histories[this.beltIndex] ?? [];
    if (history.length > 1) history.pop();
  }

  moveToBelt(step: 1 | -1): void {
    this.beltIndex = (this.beltIndex + step + this.histories.length) % this.histories.length;
  }

  readingsOf(beltIndex = this.beltIndex): BeltReadings | null {
    const { found, recent } = this.plucksOf(beltIndex);
    if (recent.length === 0) return null;
    const asLeft = readingOfPlucks(recent, this.job.drive);
    const first = found && readingOfPlucks(found, this.job.drive);
    const wasAdjusted = first && (first.verdict !== asLeft.verdict || hasMoved(first.frequencyHz, asLeft.frequencyHz));
    return { number: beltIndex + 1, beforeAdjustment: wasAdjusted ? first : null, asLeft };
  }

  /** Why the plucks of some belt give no reading; null when nothing is wrong with them. */
  whyNoReading(): string | null {
    for (const index of this.histories.keys()) {
      const { found, recent } = this.plucksOf(index);
      const reason = whyTooFarApart(recent) ?? whyTooFarApart(found ?? []);
      if (reason) return this.histories.length > 1 ? `Belt ${index + 1}: ${reason}` : reason;
    }
    return null;
  }

  /** What would be saved now; null before the first pluck, and while there is no reading. */
  measurement(): Measurement | null {
    if (this.whyNoReading()) return null;
    const [first, ...others] = this.histories.flatMap((_, index) => this.readingsOf(index) ?? []);
    if (!first) return null;
    const plucks = this.histories.flatMap((_, index) => this.plucksOf(index).recent);
    return assembleMeasurement(this.job, {
      ...this.meter.provenance(),
      belts: [first, ...others],
      plucksWanted: this.plucksWanted,
      warnings: [
        ...staleBeltWarnings([first, ...others]),
        ...newestOfEachKind(plucks.flatMap((pluck) => pluck.warnings)),
        ...this.meter.warnings,
      ],
      note: this.note,
    });
  }
}
