// Sums up what listening shows of a meter: its levels, the belts that it can hear, and what is wrong with it.

import type { UserError, Warning } from '../../errors.js';
import type { MeterInfo } from '../../meters/meter.js';
import { type Band, FULL_BAND } from '../../signal/types.js';
import { formatFrequency, formatPercent, significant } from '../../units/format.js';
import type { Heard } from './heard.js';
import { isSaturated, type Levels, SATURATED } from './input-watch.js';
import { describeCheck } from './meter-check.js';
import { MeterState } from './meter-state.js';
import { highestBeltHz } from './sample-run.js';

/** The lowest belt that each sensor read in a modelled quiet room. */
const LOWEST_BELT_HZ: Record<string, number> = { mic: 30, optical: 10 };
/** Where the filter of the meter in docs/firmware.md cuts each sensor off. */
const OWN_METER_TOP_HZ: Record<string, number> = { mic: 1000, optical: 90 };
/** Seconds of samples that a test needs. Pauses show only in a ring, so a plain sketch is given time for a pluck. */
const ENOUGH_S = { clocked: 3, unclocked: 6 };
/** The meter's warnings that make it unfit, each with its code as a problem. */
const UNFIT_WARNINGS: Record<string, string> = {
  'low-sample-rate': 'slow-rate',
  'samples-lost': 'samples-lost',
  'meter-fault': 'meter-fault',
};
/** Rejections that are the meter's fault, and not the pluck's. */
const UNFIT_REJECTIONS = ['pauses', 'doubtful-clock'];

export interface MeterReport {
  meter: MeterInfo | null;
  sampleRateHz: number | null;
  firstLines: string[];
  /** The levels of the quietest half second, but for `clippedShare`, which is of the worst. */
  levels: Levels | null;
  lostShare: number | null;
  /** The belts that it can hear. */
  hears: Band | null;
  plucksHz: number[];
  problems: Warning[];
  warnings: Warning[];
}

export class MeterTest {
  readonly meter = new MeterState();
  private readonly firstLines: string[] = [];
  private readonly plucksHz: number[] = [];
  private readonly stretches: { levels: Levels; lostCount: number; sampleCount: number }[] = [];
  private counts = { lostCount: 0, sampleCount: 0 };
  private nextIndex = 0;
  private failure: Warning | null = null;

  /** A live screen judges only the last few half seconds, so that it follows an adjustment. */
  constructor(private readonly stretchesKept = Number.POSITIVE_INFINITY) {}

  get hasHeardEnough(): boolean {
    const { info, sampleRateHz, inputProblem } = this.meter;
    if (sampleRateHz === null) return this.plucksHz.length > 0 || inputProblem !== null;
    const isSettled = info?.protocol !== 'samples' || this.plucksHz.length > 0 || inputProblem !== null;
    return this.nextIndex / sampleRateHz >= (isSettled ? ENOUGH_S.clocked : ENOUGH_S.unclocked);
  }

  hear(event: Heard): void {
    this.meter.hear(event);
    if (event.kind === 'lines' && this.stretches.length === 0) this.firstLines.push(...event.texts);
    if (event.kind === 'pluck') this.plucksHz.push(event.pluck.frequencyHz);
    if (event.kind === 'stream') this.nextIndex = 0;
    if (event.kind === 'samples') {
      const { startIndex, channels } = event.block;
      const endIndex = startIndex + (channels[0]?.length ?? 0);
      this.counts.lostCount += startIndex - this.nextIndex;
      this.counts.sampleCount += endIndex - this.nextIndex;
      this.nextIndex = endIndex;
    }
    if (event.kind === 'levels') {
      if (this.stretches.push({ levels: event.levels, ...this.counts }) > this.stretchesKept) this.stretches.shift();
      this.counts = { lostCount: 0, sampleCount: 0 };
    }
  }

  /** Notes why the meter could not go on. */
  fail({ cause, message }: UserError): void {
    const lost = { code: 'meter-lost', message };
    this.failure = { ...lost, code: typeof cause === 'string' ? cause : (this.meter.link?.code ?? lost.code) };
  }

  report(): MeterReport {
    const { info, sampleRateHz, warnings } = this.meter;
    const all = this.stretches.map(({ levels }) => levels);
    const [quietest] = all.toSorted((a, b) => a.noise - b.noise);
    const clippedShare = all.reduce((worst, levels) => Math.max(worst, levels.clippedShare), 0);
    const total = (key: 'lostCount' | 'sampleCount'): number =>
      this.stretches.reduce((sum, stretch) => sum + stretch[key], this.counts[key]);
    const lostShare = total('sampleCount') > 0 ? total('lostCount') / total('sampleCount') : null;
    return {
      meter: info,
      sampleRateHz,
      firstLines: this.firstLines,
      levels: quietest ? { ...quietest, clippedShare } : null,
      lostShare,
      hears: sampleRateHz === null ? null : audibleBelts(sampleRateHz, info),
      plucksHz: this.plucksHz,
      problems: this.problems(all.some(isSaturated), lostShare),
      warnings: warnings.filter(({ code }) => !UNFIT_WARNINGS[code]),
    };
  }

  private problems(hasSaturated: boolean, lostShare: number | null): Warning[] {
    const { inputProblem, lastRejection, warnings } = this.meter;
    // A recording may end in perfect silence.
    const isOnlyQuiet =
      inputProblem?.code === 'no-signal' && this.meter.info?.kind === 'file' && this.plucksHz.length > 0;
    const found = [
      this.failure ?? this.linkProblem(),
      isOnlyQuiet ? null : inputProblem,
      hasSaturated && inputProblem?.code !== 'no-signal' ? SATURATED : null,
      lastRejection && UNFIT_REJECTIONS.includes(lastRejection.code)
        ? { code: lastRejection.code, message: lastRejection.reason }
        : null,
      lostShare ? lossProblem(lostShare) : null,
      ...warnings.map(({ code, message }) => (UNFIT_WARNINGS[code] ? { code: UNFIT_WARNINGS[code], message } : null)),
    ].filter((problem) => problem !== null);
    return found.filter(({ code }, at) => found.findIndex((other) => other.code === code) === at);
  }

  private linkProblem(): Warning | null {
    const { link, inputProblem } = this.meter;
    if (link?.problem)
      return { code: link.state === 'lost' ? 'meter-lost' : (link.code ?? 'unreadable'), message: link.problem };
    if (link?.state === 'waiting' && this.stretches.length > 0) {
      return { code: 'meter-lost', message: 'The meter has stopped sending. Check its cable and power.' };
    }
    if (this.stretches.length > 0 || this.plucksHz.length > 0 || inputProblem) return null;
    return { code: 'no-signal', message: 'Too little has arrived to judge. Test for longer, and pluck the belt.' };
  }
}

function lossProblem(lostShare: number): Warning {
  return {
    code: 'samples-lost',
    message: `${formatPercent(lostShare)} of the samples were lost. Try another cable, with no hub; sample more slowly; or use another board, as some CH340 adapters misread 115200 baud.`,
  };
}

function audibleBelts(sampleRateHz: number, info: MeterInfo | null): Band {
  const sensor = info?.sensor ?? '';
  const filterHz = (info?.model === 'uno' && OWN_METER_TOP_HZ[sensor]) || FULL_BAND.maxHz;
  const maxHz = Math.min(filterHz, Math.floor(highestBeltHz(sampleRateHz, info)));
  return { minHz: Math.min(maxHz, LOWEST_BELT_HZ[sensor] ?? FULL_BAND.minHz), maxHz };
}

/** A report's figures in words, each with its label. */
export function factsOf(report: MeterReport): [label: string, text: string][] {
  const { meter, sampleRateHz, levels, lostShare, hears, plucksHz } = report;
  const details = [meter?.model, meter?.sensor, meter?.serial && `serial number ${meter.serial}`].filter(Boolean);
  const stream = [meter?.protocol, sampleRateHz && `${Math.round(sampleRateHz)} samples a second`].filter(Boolean);
  const range = levels?.range;
  const size = (value: number): string =>
    range ? formatPercent(value / (range.max - range.min)) : significant(value, 3);
  const facts = {
    Meter: meter && `${meter.name}${details.length > 0 ? ` (${details.join(', ')})` : ''}`,
    Check: meter?.lastCheck && describeCheck(meter.lastCheck),
    Protocol: stream.join(', '),
    Level:
      levels &&
      `rests at ${size(levels.rest - (range?.min ?? 0))}${range ? ' of its range' : ''}, noise ${size(levels.noise)}, hum ${size(levels.hum.amplitude)} at ${levels.hum.frequencyHz} Hz`,
    Samples:
      lostShare !== null &&
      `${range ? `${formatPercent(levels.clippedShare)} clipped, ` : ''}${formatPercent(lostShare)} lost`,
    Hears: hears && `belts from ${hears.minHz} to ${hears.maxHz} Hz${meter?.sensor ? '' : ', if the sensor does'}`,
    Plucks: plucksHz
      .slice(-5)
      .map((hz) => formatFrequency(hz))
      .join(', '),
  };
  return Object.entries(facts).flatMap(([label, text]) => (text ? [[label, text]] : []));
}
