import { NoReadingError } from '../../errors.js';
import { beginStream, formatRate, identityEvent, type Source, warningEvent } from '../events.js';
import { RATE_ROUNDING, RATE_TOLERANCE, SAMPLE_RATE_HZ } from '../limits.js';
import { isMagnitude, magnitudeError } from '../magnitudes.js';
import type { MeterEvent } from '../meter.js';
import { BlockBuilder, commonest, isChatter, isClimbing, wordsOf } from '../rows.js';
import { ArrivalClock, type MeasuredRate } from './arrival-clock.js';
import { LabelledRows, parseLabelled, usualLabels } from './labels.js';
import { type Line, type LineDecoder, type LinkProblem, quoted } from './line-decoder.js';

const NUMBER = /^[+-]?(?:\d{1,15}(?:\.\d*)?|\.\d+)(?:e[+-]?[01]?\d)?$/i;
/** Python prints samples as `(512,)` or `[1, 2, 3]`. */
const TUPLE = /^[([](.*)[)\]]$/;
/** Lines that come after this much silence begin a burst. */
const BURST_GAP_S = 0.012;
const CHECK_EVERY_S = 0.25;
/** The arrival rate is trusted once it is known this closely. */
const STEADY_UNCERTAINTY = 0.005;
/** After this much silence the board has restarted, and nothing joins its samples to the earlier ones. */
const RESTART_S = 1;
/** Samples that come without a break have been timed well before this. */
const MOST_TIMING_S = 4;
const MAX_HELD_ROWS = 200_000;
/** So many lines of numbers in a row that give no sample show that the sketch prints them another way. */
const LEARNING_LINES = 48;

/** A line's numbers; empty for a line that held a sample and was damaged. */
type Row = number[];

export function parseSamples(text: string): Row | null {
  const cells = text
    .replace(TUPLE, '$1')
    .replace(/[,;]$/, '')
    .split(/ ?[,;]\s*|\s+/);
  return cells.every((cell) => NUMBER.test(cell)) ? cells.map(Number) : null;
}

/** Reads a sketch that prints samples, bare or labelled. They are held back until the rate at which they arrive has been checked. */
export class SamplesDecoder implements LineDecoder {
  isContinuous = false;
  heardAtS = 0;
  problem: LinkProblem | null;
  private clock = new ArrivalClock();
  private count = 0;
  private nextCheckS = 0;
  private held: Row[] = [];
  private run: { width: number; blocks: BlockBuilder; rowCount: number } | null = null;
  private readonly burstStarts = new WeakSet<Row>();
  private lastText = '';
  private untimedSinceS: number | null = null;
  /** The port may have opened in mid-line, or text may have broken into one. */
  private isInCutLine = true;
  /** Null while the samples are bare. */
  private labelled: LabelledRows | null = null;
  private readonly unread: string[] = [];

  constructor(
    private readonly source: Source,
    private readonly statedRateHz: number | undefined,
  ) {
    const message = `Timing the samples from ${source.name}. They must come at a steady rate for two seconds. If they are frequencies, add --protocol readings.`;
    this.problem = { message };
  }

  push(lines: Line[], nowS: number): MeterEvent[] {
    for (const line of lines) this.read(line);
    const checked = lines.length > 0 && nowS >= this.nextCheckS ? this.checkRate(nowS) : [];
    if (this.held.length > MAX_HELD_ROWS) this.held.splice(0, this.held.length - MAX_HELD_ROWS / 2);
    if (this.run === null) return checked;
    const { width, blocks } = this.run;
    for (const row of this.held.splice(0)) {
      if (this.burstStarts.has(row)) checked.push({ kind: 'burst', startIndex: this.run.rowCount });
      this.run.rowCount++;
      if (row.length === width) blocks.add(row);
      else blocks.skip(1);
    }
    return [...checked, ...blocks.take()];
  }

  private read({ text, atS }: Line): void {
    const bare = parseSamples(text);
    const rows = this.labelled?.read(text) ?? (bare ? [bare] : isChatter(text) ? [] : [[]]);
    for (const row of rows) this.hold(row, text, atS);
    if (rows.some((row) => row.length > 0)) this.unread.length = 0;
    else if (bare || parseLabelled(text)) this.unread.push(text);
    if (this.unread.length >= LEARNING_LINES) this.learnLabels();
  }

  private hold(row: Row, text: string, atS: number): void {
    const isWhole = row.length > 0;
    if (isWhole && this.count > 0 && atS - this.heardAtS > RESTART_S) this.restart();
    const isFragment = this.isInCutLine && isWhole && this.labelled === null;
    this.isInCutLine = !isWhole && /\d.*[a-z]{2}/i.test(text);
    if (isFragment || (!isWhole && this.count === 0)) return;
    this.held.push(row);
    this.clock.note(atS, ++this.count);
    if (!isWhole) return;
    if (atS - this.heardAtS > BURST_GAP_S) this.burstStarts.add(row);
    this.heardAtS = atS;
    this.lastText = text;
    this.isContinuous = true;
  }

  /** A line with labels among bare samples is a message. Only a long run of them is the samples themselves. */
  private learnLabels(): void {
    const labels = usualLabels(this.unread.splice(0));
    if (labels.length === 0 && this.labelled === null) return;
    this.labelled = labels.length > 0 ? new LabelledRows(labels) : null;
    this.restart();
  }

  private restart(): void {
    this.clock = new ArrivalClock();
    this.count = 0;
    this.held = [];
    this.run = null;
    this.isInCutLine = true;
  }

  private checkRate(nowS: number): MeterEvent[] {
    this.nextCheckS = nowS + CHECK_EVERY_S;
    const measured = this.clock.measure(nowS);
    if (this.run === null) this.untimedSinceS ??= nowS;
    if (measured === null) {
      if (nowS - (this.untimedSinceS ?? nowS) < MOST_TIMING_S) return [];
      const message = `Lines like ${quoted(this.lastText)} come from ${this.source.name} with long pauses. Sample without a break; if they are frequencies, add --protocol readings.`;
      this.problem = { code: 'pauses', message };
      return [];
    }
    const rate = this.rateToUse(measured);
    if (this.run !== null) return [{ kind: 'rate', ...rate }];
    if (measured.uncertainty > Math.max(STEADY_UNCERTAINTY, 1.5 / measured.sampleRateHz)) {
      const message = `${this.arrivalText(measured)}, with pauses, and too unevenly to time a pluck. Sample from a timer, at a rate that the baud rate can carry.`;
      this.problem = { code: 'pauses', message };
      return [];
    }
    return [...this.beginRun(measured, rate.sampleRateHz), { kind: 'rate', ...rate }];
  }

  private arrivalText({ sampleRateHz }: MeasuredRate): string {
    const stated = this.statedRateHz === undefined ? '' : ` where --rate says ${formatRate(this.statedRateHz)}`;
    return `Samples arrive from ${this.source.name} at ${formatRate(sampleRateHz)}${stated}`;
  }

  private rateToUse(measured: MeasuredRate): MeasuredRate {
    if (measured.sampleRateHz * (1 + measured.uncertainty) < SAMPLE_RATE_HZ.min) {
      throw new NoReadingError(
        `${this.arrivalText(measured)}, too slowly to hear a belt.\nSample at 1000 Hz or more; if lines like ${quoted(this.lastText)} are finished frequencies, use --protocol readings.`,
        { cause: 'slow-rate' },
      );
    }
    if (this.statedRateHz === undefined) return measured;
    const difference = Math.abs(measured.sampleRateHz / this.statedRateHz - 1);
    const doubt = measured.uncertainty > STEADY_UNCERTAINTY ? measured.uncertainty : 0;
    if (difference - doubt > RATE_TOLERANCE) {
      throw new NoReadingError(
        `${this.arrivalText(measured)}, so any frequency would be wrong.\nCorrect --rate or leave it out; if the link holds the sketch back, raise the baud rate or sample more slowly.`,
        { cause: 'rate-differs' },
      );
    }
    // The stated rate is the finer figure, unless the timing shows it to be wrong.
    return difference <= measured.uncertainty ? { ...measured, sampleRateHz: this.statedRateHz } : measured;
  }

  private beginRun(measured: MeasuredRate, sampleRateHz: number): MeterEvent[] {
    const width = commonest(this.held.map((row) => row.length).filter(Boolean)) ?? 1;
    const rows = this.held.filter((row) => row.length === width);
    const all = Array.from({ length: width }, (_, column) => ({
      column,
      name: wordsOf(this.labelled?.labels[column] ?? ''),
      values: rows.map((row) => row[column] ?? 0),
    }));
    // Many sketches print millis() or a counter beside the sample.
    const others = all.filter(({ values }) => !isClimbing(values));
    const signals = others.length > 0 ? others : all;
    const columns = signals.flatMap((signal, at) => (isMagnitude(signal, signals.slice(0, at)) ? [] : signal.column));
    if (columns.length === 0) throw magnitudeError(this.source.name);
    this.run = { width, blocks: new BlockBuilder(columns), rowCount: 0 };
    this.problem = null;
    this.untimedSinceS = null;
    const events = [
      identityEvent(this.source, { protocol: 'samples' }),
      ...beginStream(this.source, { sampleRateHz, channelCount: columns.length, fullScale: null }),
    ];
    const difference = Math.abs(sampleRateHz / (this.statedRateHz ?? sampleRateHz) - 1);
    if (difference <= RATE_ROUNDING) return events;
    const message = `${this.arrivalText(measured)}. The measured rate was used.`;
    return [...events, warningEvent('rate-differs', message)];
  }
}
