// A hand-held meter prints one line for a pluck. A tuner sketch prints its pitch for as long as the belt rings, and
// some print the loudest tone whether it rings or not. Only the timing of the lines tells these apart.

import { warningEvent } from '../events.js';
import { MAINS_HZ, type MeterEvent } from '../meter.js';
import { stepsOf } from '../rows.js';

/** Nobody plucks faster than this, so lines that are closer belong to one sound. */
const SHORTEST_PLUCK_S = 0.9;
/** A meter that prints quickly has fallen silent after this long, or after so many of its own intervals. */
const SILENCE = { leastS: 0.45, intervals: 3 };
/** No ring is this brief, so a few lines that come within it are stored readings, sent together. */
const BATCH_S = 0.1;
/** More lines than this at one pitch are a tuner's, and not plucks. */
const MOST_PLUCKS_AT_ONCE = 9;
const LONGEST_RING_S = 6;
/** A slow tuner has printed again by this time. At a mains frequency there is more cause to wait for it. */
const SLOW_TUNER_S = { anyPitch: 2.5, mains: 5.5 };
/** A sketch's loop keeps its beat within this share, and a hand seldom does. */
const STEADY_BEAT = 0.25;
const SAME_PITCH = 0.03;
const MAINS_TOLERANCE = 0.015;
/** Enough lines to find a sound's pitch from. */
const MOST_KEPT_LINES = 2000;

interface Pitch {
  frequencyHz: number;
  atS: number;
}

function isSamePitch(aHz: number, bHz: number): boolean {
  return Math.abs(aHz / bHz - 1) <= SAME_PITCH;
}

function mainsToneOf({ frequencyHz }: Pitch): number | undefined {
  return MAINS_HZ.find((mainsHz) => Math.abs(frequencyHz / mainsHz - 1) <= MAINS_TOLERANCE);
}

function readingOf(frequencyHz: number): MeterEvent {
  return { kind: 'reading', frequencyHz };
}

/** The one reading of a sound: its median pitch, if most of its lines agree with that. */
function readingOfRing(frequenciesHz: number[]): MeterEvent {
  const middleHz = frequenciesHz.toSorted((a, b) => a - b)[Math.floor(frequenciesHz.length / 2)] ?? 0;
  const agreeing = frequenciesHz.filter((frequencyHz) => isSamePitch(frequencyHz, middleHz));
  if (agreeing.length > frequenciesHz.length / 2) return readingOf(middleHz);
  return warningEvent('reading-ignored', "The meter's pitch did not settle during a pluck, so it was not counted.");
}

/** A capture has no timing, so a long run of one pitch is all that shows a tuner's ring in it. */
export function withRingsJoined(events: MeterEvent[]): MeterEvent[] {
  const runs: number[][] = [];
  for (const event of events) {
    if (event.kind !== 'reading') continue;
    const run = runs.at(-1);
    if (run && isSamePitch(event.frequencyHz, run[0] ?? 0)) run.push(event.frequencyHz);
    else runs.push([event.frequencyHz]);
  }
  const rings = runs.filter((run) => run.length > MOST_PLUCKS_AT_ONCE);
  if (rings.length === 0) return events;
  const message = `Over ${MOST_PLUCKS_AT_ONCE} lines in a row give one pitch, as a tuner's do. Each such run counts as one pluck, and other lines as none.`;
  const others = events.filter(({ kind }) => kind !== 'reading');
  return [...others, warningEvent('reading-ignored', message), ...rings.map(readingOfRing)];
}

/** Turns the frequencies that a live meter prints into one reading for each pluck. */
export class PitchLines {
  /** The lines of the sound that is going on. */
  private sound: Pitch[] = [];
  private soundBeganS = 0;
  /** Sounds of one line each, held until they are known not to be a slow tuner's. */
  private singles: Pitch[] = [];
  private isPacedByHand = false;
  private isEndless = false;

  /** Takes the events of the line that came at `nowS`, or none as time passes. Only readings are held back. */
  push(printed: MeterEvent[], nowS: number): MeterEvent[] {
    const events = [...this.endSound(nowS), ...this.releaseSingles(nowS)];
    for (const event of printed) {
      if (event.kind === 'reading') this.addToSound({ frequencyHz: event.frequencyHz, atS: nowS });
      else events.push(event);
    }
    const last = this.sound.at(-1) ?? this.singles.at(-1);
    const isEndless = this.isTooLong() || this.singles.length > 3;
    if (isEndless !== this.isEndless) events.push(endlessEvent(isEndless ? last : undefined));
    this.isEndless = isEndless;
    return events;
  }

  private addToSound(pitch: Pitch): void {
    if (this.sound.length === 0) this.soundBeganS = pitch.atS;
    if (this.sound.push(pitch) > 2 * MOST_KEPT_LINES) this.sound.splice(0, MOST_KEPT_LINES);
  }

  private isTooLong(): boolean {
    return (this.sound.at(-1)?.atS ?? 0) - this.soundBeganS > LONGEST_RING_S;
  }

  private endSound(nowS: number): MeterEvent[] {
    const { sound } = this;
    const [first, last] = [sound[0], sound.at(-1)];
    if (!first || !last) return [];
    const lengthS = last.atS - first.atS;
    const silenceS = Math.max(SILENCE.leastS, (SILENCE.intervals * lengthS) / (sound.length - 1));
    if (nowS - last.atS < (sound.length > 1 ? Math.min(silenceS, SHORTEST_PLUCK_S) : SHORTEST_PLUCK_S)) return [];
    const isTooLong = this.isTooLong();
    this.sound = [];
    if (isTooLong) return [];
    if (sound.length === 1) {
      if (this.singles.push(first) > MOST_KEPT_LINES) this.singles.shift();
      return [];
    }
    const frequenciesHz = sound.map(({ frequencyHz }) => frequencyHz);
    const isBatch = lengthS < BATCH_S && sound.length <= MOST_PLUCKS_AT_ONCE;
    // A slow tuner's lines come in pairs when the computer is held up, and are still no plucks.
    if (isBatch && this.singles.length > 1) return [];
    return [...this.takeSingles(), ...(isBatch ? frequenciesHz.map(readingOf) : [readingOfRing(frequenciesHz)])];
  }

  private releaseSingles(nowS: number): MeterEvent[] {
    const last = this.singles.at(-1);
    if (!last) return [];
    const beats = stepsOf(this.singles.map(({ atS }) => atS));
    const isOffBeat = Math.max(...beats) > (1 + STEADY_BEAT) * Math.min(...beats);
    const waitS = mainsToneOf(last) ? SLOW_TUNER_S.mains : SLOW_TUNER_S.anyPitch;
    const hasStopped = this.sound.length === 0 && nowS - last.atS >= waitS;
    return this.isPacedByHand || hasStopped || (isOffBeat && !this.isEndless) ? this.takeSingles() : [];
  }

  /** Lines on a steady beat are plucks after all if they stop soon enough, and are not mains hum. */
  private takeSingles(): MeterEvent[] {
    const singles = this.singles.splice(0);
    const isTuner = singles.length > MOST_PLUCKS_AT_ONCE || singles.filter(mainsToneOf).length > 3;
    if (isTuner || singles.length === 0) return [];
    this.isPacedByHand = true;
    return singles.map(({ frequencyHz }) => readingOf(frequencyHz));
  }
}

function endlessEvent(last: Pitch | undefined): MeterEvent {
  if (!last) return { kind: 'input', problem: null };
  const mainsHz = mainsToneOf(last);
  const what = mainsHz ? `${mainsHz} Hz, which is mains hum` : `now ${last.frequencyHz} Hz`;
  const message = `The meter's pitch never stops (${what}), so it is no pluck. Let each ring die away, and make the sketch print only while the belt rings.`;
  return { kind: 'input', problem: { code: 'endless-pitch', message } };
}
