// Many sketches fill a buffer and then stop sampling while they print it. Their lines arrive just as those of a sketch
// that samples without a break and prints in bursts, so only the signal can tell the two apart: across a pause, a ring
// jumps.

import type { Warning } from '../../errors.js';
import { fallAt, jumpsIn } from '../../signal/jumps.js';
import type { SampleBlock } from '../../signal/types.js';
import { median } from '../readings/agreement.js';
import { liveliestOf } from './input-watch.js';

const PAUSES: Warning = {
  code: 'pauses',
  message:
    'The sampling has pauses, so any frequency would be wrong. Make the sketch sample on a timer, also while it prints.',
};
export const UNPROVEN_BURSTS: Warning = {
  code: 'pauses',
  message:
    'The samples come in long bursts, and may have pauses between them. Make the sketch print each sample as it is taken.',
};

/** Samples are judged in windows of this length, which overlap by half. */
const WINDOW = 4096;
/** So many jumps of so many standard deviations within a second are pauses, wherever they fall. */
const PLAIN_JUMPS = { count: 3, deviations: 5.5 };
/** Where bursts begin, smaller jumps add up. They are pauses once that is e to this power times likelier than noise. */
const LEAST_LOG_ODDS = 12;
/** The fall in level that a pause is expected to give, and the most that one may count for, in standard deviations. */
const FALL = { expected: 2, most: 3.2 };
/** A fall is measured over no more samples than this on each side. */
const MOST_ROOM = 256;
/** A ring can hide within one burst of this length, so such bursts are trusted only once two of them have joined smoothly. */
const LONG_BURST_S = 0.1;

/** Looks for pauses in a stream of samples that has no clock of its own. */
export class PauseWatch {
  /** What has been found so far, which stands for the rest of the run. */
  problem: Warning | null = null;
  private channels: number[][] = [];
  /** The index of the first sample that is kept. */
  private startIndex = 0;
  private burstStarts: number[] = [];
  private hasJoinedSmoothly = false;

  constructor(private readonly sampleRateHz: number) {}

  /** Whether the samples come in long bursts that have yet to be shown to join. */
  get isInDoubt(): boolean {
    const lengths = this.burstStarts.slice(1).map((index, at) => index - (this.burstStarts[at] ?? 0));
    const isLong = lengths.length > 1 && median(lengths) > LONG_BURST_S * this.sampleRateHz;
    return isLong && Math.max(...lengths) < 2 * median(lengths) && !this.hasJoinedSmoothly;
  }

  noteBurst(startIndex: number): void {
    this.burstStarts.push(startIndex);
  }

  push({ startIndex, channels }: SampleBlock): void {
    // A gap that the meter owned up to is no pause.
    if (startIndex !== this.startIndex + (this.channels[0]?.length ?? 0)) {
      this.check();
      this.channels = [];
      this.forgetBefore(startIndex);
    }
    for (let from = 0; from < (channels[0]?.length ?? 0); from += WINDOW / 2) {
      for (const [channel, samples] of channels.entries()) {
        this.channels[channel] ??= [];
        this.channels[channel].push(...samples.subarray(from, from + WINDOW / 2));
      }
      if ((this.channels[0]?.length ?? 0) < WINDOW) continue;
      this.check();
      this.forgetBefore(this.startIndex + WINDOW / 2);
    }
  }

  /** Judges the newest samples now, without waiting for their window to fill. */
  check(): void {
    if (this.problem) return;
    const samples = liveliestOf(this.channels);
    const jumps = jumpsIn(samples, this.sampleRateHz);
    const plain = [...jumps].flatMap(([index, { deviations }]) => (deviations > PLAIN_JUMPS.deviations ? index : []));
    const isPlain = plain.some(
      (index, at) => (plain[at + PLAIN_JUMPS.count - 1] ?? Infinity) - index < this.sampleRateHz,
    );
    const joins: number[] = [];
    const falls: number[] = [];
    for (const [at, index] of this.burstStarts.entries()) {
      const jump = jumps.get(index - this.startIndex);
      if (!jump) continue;
      const room = Math.min(MOST_ROOM, index - (this.burstStarts[at - 1] ?? 0));
      const fall = fallAt(samples, index - this.startIndex, room);
      joins.push(oddsOfJump(jump.deviations));
      falls.push(oddsOfFall(fall));
      if (jump.isSmooth && fall < FALL.most) this.hasJoinedSmoothly = true;
    }
    if (isPlain || Math.max(strongestEvidence(joins), strongestEvidence(falls)) > LEAST_LOG_ODDS) this.problem = PAUSES;
  }

  private forgetBefore(startIndex: number): void {
    for (const samples of this.channels) samples.splice(0, startIndex - this.startIndex);
    this.startIndex = startIndex;
    // Long bursts are told from more of them than one window holds.
    this.burstStarts = this.burstStarts.filter((index) => index > startIndex - 2 * WINDOW);
  }
}

/** The log odds that a jump comes from a spread three times as wide as the noise. */
function oddsOfJump(deviations: number): number {
  return (deviations ** 2 / 2) * (1 - 1 / 9) - Math.log(3);
}

function oddsOfFall(deviations: number): number {
  return FALL.expected * (Math.min(deviations, FALL.most) - FALL.expected / 2);
}

/** Page's cumulative sum: the best total of any run of log odds. */
function strongestEvidence(logOdds: number[]): number {
  let sum = 0;
  let strongest = 0;
  for (const each of logOdds) {
    sum = Math.max(0, sum + each);
    strongest = Math.max(strongest, sum);
  }
  return strongest;
}
