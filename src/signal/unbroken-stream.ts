import { clippingEnd } from './dsp/clipping.js';
import { Decimator, USABLE_SHARE } from './dsp/decimator.js';
import { DriftFilter } from './dsp/drift-filter.js';
import { RecentSamples } from './dsp/recent-samples.js';
import { mayHoldRing, type Outcome, readWindow, sharpened } from './judgement/read-window.js';
import { INCOMPLETE, type Refusal } from './judgement/rejections.js';
import { LEVEL_S, peakOf } from './modes/background.js';
import { type Onset, OnsetDetector } from './onsets/onset-detector.js';
import type { Band } from './types.js';

/** What came of one onset. */
export interface StreamResult extends Omit<Outcome, 'index' | 'finality'> {
  /** Seconds since the run began. */
  atS: number;
  /** No onset was heard: the run may have begun in the ring, or nothing may have happened. */
  isOpening: boolean;
  /** What to say if the whole stream gives nothing else. */
  lastResort: Refusal | null;
}

/** One channel's path: thinned, kept as it came, freed of drift, kept again, and watched for onsets. */
interface ChannelPipeline {
  decimator: Decimator;
  raw: RecentSamples;
  driftFilter: DriftFilter;
  history: RecentSamples;
  detector: OnsetDetector;
}

/** Faster streams are thinned to no less than this, which still holds the highest belt (5000 Hz). */
const MIN_WORK_RATE_HZ = 13_000;
/** Share of the rate that is searched in a stream which was not thinned. */
const NATIVE_SHARE = 0.46;
/** The lengths of the analysis windows, in seconds after its onset. The first fits within a second; slow rings need the rest. */
const WINDOWS_S = [0.92, 1.6, 2.8, 5, 9];
const BACKGROUND_S = 1.2;
/** Onsets this close belong to one pluck: the touch, the release, the rattle. */
const CLUSTER_S = 0.25;
/** An onset fainter than this does not cut short the window of one that is this many times stronger again. */
const FAINT = 10;
/** An onset waits this long, half a period of the slowest belt, for the level after it to show. */
const HEARING_S = 0.1;
/** A sound that raises the level less than this, and stays below this share of the pluck before it, is that pluck's buzz. */
const BUZZ = { rise: 1.5, share: 0.5 };
/** This share of the time since the last pluck is left out of the background, for its click and glide to die. */
const RECOVERY = 0.3;

/** One unbroken run of samples: watches for onsets, and analyses each until its ring gives an answer. */
export class Run {
  private readonly rateHz: number;
  private readonly maxHz: number;
  private readonly pipelines: ChannelPipeline[];
  /** The onsets of the pluck being waited for. A recording may begin at its pluck, so the start counts as one. */
  private cluster: Onset[] = [{ index: 0, blur: 0, strength: 0 }];
  private readonly waiting: { onset: Onset; until: number }[] = [];
  private latest: Onset | null = null;
  private windowsRead = 0;
  /** A reading of the cluster that is being held for a longer window. */
  private rough: Outcome | null = null;
  private previousPluck: number | null = null;

  constructor(
    sampleRateHz: number,
    channelCount: number,
    private readonly band: Band,
  ) {
    const factor = Math.max(1, Math.floor(sampleRateHz / MIN_WORK_RATE_HZ));
    this.rateHz = sampleRateHz / factor;
    this.maxHz = this.rateHz * (factor > 1 ? USABLE_SHARE : NATIVE_SHARE);
    const capacity = Math.ceil((WINDOWS_S.at(-1)! + BACKGROUND_S + 4 * CLUSTER_S) * this.rateHz) + 64;
    this.pipelines = Array.from({ length: channelCount }, () => ({
      decimator: new Decimator(factor),
      raw: new RecentSamples(capacity),
      driftFilter: new DriftFilter(this.rateHz),
      history: new RecentSamples(capacity),
      detector: new OnsetDetector(this.rateHz),
    }));
  }

  /** Takes one short frame of samples, an array a channel. */
  push(frame: Float64Array[]): StreamResult[] {
    const onsets: Onset[] = [];
    this.pipelines.forEach(({ decimator, raw, driftFilter, history, detector }, channel) => {
      const thinned = decimator.push(frame[channel]!);
      raw.add(thinned);
      const samples = driftFilter.push(thinned);
      history.add(samples);
      detector.push(samples, onsets);
    });
    for (const onset of onsets.sort((a, b) => a.blur - b.blur || a.index - b.index)) {
      this.waiting.push({ onset, until: this.length + HEARING_S * this.rateHz });
    }
    const findings = this.admitWaiting(this.isWindowDue ? Number.POSITIVE_INFINITY : this.length);
    if (this.isWindowDue) findings.push(...this.analyse(this.length, ++this.windowsRead === WINDOWS_S.length));
    return findings;
  }

  /** Gives the last answer from what has been heard. */
  finish(): StreamResult[] {
    return [...this.admitWaiting(Number.POSITIVE_INFINITY), ...this.analyse(this.length, true)];
  }

  private get length(): number {
    return this.pipelines[0]!.history.length;
  }

  private get isWindowDue(): boolean {
    const last = this.cluster.at(-1);
    return last !== undefined && this.length >= last.index + WINDOWS_S[this.windowsRead]! * this.rateHz;
  }

  private admitWaiting(now: number): StreamResult[] {
    const count = this.waiting.findLastIndex(({ until }) => until <= now) + 1;
    return this.waiting.splice(0, count).flatMap(({ onset }) => this.admit(onset));
  }

  private admit(onset: Onset): StreamResult[] {
    const { latest } = this;
    // Slower levels report the same event again, later and less exactly.
    const blurs = latest && onset.blur > latest.blur ? (latest.strength > FAINT ? 1.25 : 0.5) : 0;
    if (latest && onset.index <= latest.index + blurs * onset.blur) return [];
    if (onset.strength < FAINT && this.cluster.some(({ strength }) => strength > FAINT ** 2)) return [];
    const clusterLength = CLUSTER_S * this.rateHz;
    const isNewPluck = onset.index - (this.cluster.at(-1)?.index ?? 0) > clusterLength;
    if (isNewPluck && (this.isClipping(onset) || this.isBuzz(onset))) return [];
    this.latest = onset;
    const findings = isNewPluck ? this.analyse(onset.index - (onset.blur >> 2), true) : [];
    this.cluster = [...this.cluster.filter(({ index }) => onset.index - index < 2 * clusterLength), onset];
    this.windowsRead = 0;
    this.rough = null;
    return findings;
  }

  /** The corners of a clipped ring are surprises to a predictor, but are no new pluck. */
  private isClipping({ index }: Onset): boolean {
    const last = this.cluster.at(-1);
    if (!last) return false;
    const from = Math.max(last.index, index - Math.round(BACKGROUND_S * this.rateHz));
    return this.pipelines.some(
      ({ raw }) => from + clippingEnd(raw.slice(from, index), 0) > index - CLUSTER_S * this.rateHz,
    );
  }

  /** A ring that slaps or rattles as it dies must not be cut short by its own noise. */
  private isBuzz({ index, blur }: Onset): boolean {
    const [first] = this.cluster;
    if (!first) return false;
    const channels = this.pipelines.map(({ history }) => history.slice(first.index, this.length));
    const at = index - (blur >> 2) - first.index;
    const after = peakOf(channels, at, Number.POSITIVE_INFINITY);
    const before = peakOf(channels, at - Math.round(LEVEL_S * this.rateHz), at);
    return after < BUZZ.rise * before && after < BUZZ.share * peakOf(channels, 0, at);
  }

  private analyse(end: number, isLast: boolean): StreamResult[] {
    const [first] = this.cluster;
    if (!first) return [];
    const sinceS = this.previousPluck === null ? first.index : (1 - RECOVERY) * (first.index - this.previousPluck);
    const from = first.index - Math.round(Math.min(sinceS, BACKGROUND_S * this.rateHz));
    const onsets = this.cluster.map((onset) => ({ ...onset, index: onset.index - from }));
    const to = Math.max(end, this.cluster.at(-1)!.index);
    const channels = this.pipelines.map(({ history }) => history.slice(from, to));
    const clipEnd = Math.max(...this.pipelines.map(({ raw }) => clippingEnd(raw.slice(from, to), first.index - from)));
    const analysed = { channels, rateHz: this.rateHz, maxHz: this.maxHz, onsets, clipEnd };
    const latest = readWindow(analysed, this.band);
    const best = this.rough ? sharpened(this.rough, latest) : latest;
    const { index, finality, ...outcome } = best;
    if (finality !== 'final' && !isLast) {
      if (finality === 'rough') this.rough = best;
      return [];
    }
    this.rough = null;
    const isOpening = first.blur === 0 && index === 0;
    const isUnexplained = !outcome.hasRung && this.previousPluck === null && mayHoldRing(analysed);
    const lastResort = isUnexplained ? INCOMPLETE : outcome.hasRung ? outcome.refusal : null;
    if (outcome.reading || (outcome.refusal && !isOpening)) this.previousPluck = from + index;
    this.cluster = [];
    return [{ ...outcome, atS: (from + index) / this.rateHz, isOpening, lastResort }];
  }
}
