// What is expected of a span and of the things that ring beside it. Every function gives the natural logarithm of a
// probability, or of its density over log frequency and log Q. The figures are estimates.

import { FULL_BAND } from '../types.js';
import { NEAR, type SpectralLine } from './lines.js';
import type { Place } from './stiff-string.js';
import { type Bounds, DIRECT, type Voicing } from './voicings.js';

/**
 * No limit is hard: beyond one, a thing is e times rarer for each step of this size in its logarithm. That is 4.3 dB
 * for levels and for the range of spans, and half as much for what tells one kind of ring from another.
 */
const SOFT = 0.5;
const FIRM = SOFT / 2;

const ANY_HZ = [FULL_BAND.minHz, FULL_BAND.maxHz] as const;
/** The Qs that part a thud from a frame, and a frame from bare metal. */
const Q = { least: 2, thud: 12, frame: 100, most: 1500 };
/** A ring below this share of the belt's level is too faint to need a cause. */
const FAINT = 0.03;

// What else a pluck sets ringing: how many of each, and up to what multiple of the belt's level.
/** A dull blow on the frame, or rumble. */
const THUD = { count: 1, q: [Q.least, Q.thud], level: 1.5 } as const;
/** The machine rocking on its frame, which a sensor fixed to it feels more than the belt. */
const SWAY = { count: 1, hz: [25, 60], q: [3, Q.thud], level: 3, leastLasting: 0.2 } as const;
/**
 * The frame's brief clatter above the belt. It may start at any level, so long as the belt outlasts it. It comes in
 * numbers or not at all, so no more than a share of the pluck's rings is expected to be rattle.
 */
const RATTLE = { count: 5, share: 0.5, q: [Q.least, Q.frame], level: 0.2 } as const;
/** The same below the belt, where it is far rarer. */
const LOW_RATTLE = { ...RATTLE, count: 0.1 };
/** A sheave or a guard, above the belt. */
const BELL = { count: 0.5, hz: [450, FULL_BAND.maxHz], q: [Q.frame, Q.most], level: 8 } as const;
const ANYTHING_FAINT = { count: 2, q: [Q.least, Q.most], level: FAINT } as const;
/** The next belt of the set, or this one twisting. It gets less of the pluck, so its limit is twice as hard. */
const NEIGHBOUR = { count: 0.3, levelAbove: 0.45, levelBelow: 0.3 };
/** A clip at mid-span lowers the first mode, and leaves the even ones as a span from twice to this many times higher. */
const CLIP_RATIO = 3.4;
/** Any other span. A belt's own first mode is the lowest thing that a pluck rings well. */
const OTHER_SPAN = { count: 0.1, levelAbove: 0.25, levelBelow: FAINT };

/** Spans differ in damping, so one that lasts up to this many times better is still judged by its first level. */
const LASTING_ALLOWANCE = 2.5;
/** One mode of a span is seldom more than this many times as loud as the next, or as faint. */
const LEVEL_STEP = 6;
/** The chance that an overtone is silent, as when the pluck or the sensor is at its node. */
const SILENT_OVERTONE = 0.15;
/** A mode that the voicing mutes is silent with this chance, and otherwise below this share of the loudest before it. */
const MUTED = { silent: 0.6, level: 0.5 };
/** The chance that the sensor cuts the bass, as a phone does: below this frequency, by up to this power of it. */
const BASS_CUT = { chance: 0.3, hz: 200, power: 5 };
/** Down there a mode is expected to be barely heard, so no line is put down to noise with more than this density. */
const HIDDEN = 0.5;

function atMost(value: number, limit: number, step: number): number {
  return value > limit ? Math.log(limit / value) / step : 0;
}

function within(value: number, [low, high]: Bounds, step = FIRM): number {
  return atMost(value, high, step) + atMost(low, value, step) - Math.log(Math.log(high / low) + 2 * step);
}

/** A span's first mode at `hz`, whose lowest line has this Q and order. Only the first mode is damped by a frame. */
export function firstModeAt(hz: number, q: number, order = 1, voicing = DIRECT): number {
  return within(hz, voicing.hz, SOFT) + within(q, (order === 1 ? voicing : DIRECT).q, SOFT);
}

/** A mode's decay and level, given those below. Modes die faster as they go up, at most with frequency squared. */
export function overtone(
  line: SpectralLine,
  order: number,
  below: { line: SpectralLine; order: number }[],
  voicing: Voicing,
): number {
  const slowest = Math.min(...below.map(({ line }) => line.decay));
  const fastest = Math.max(...below.map(({ line: { decay, hz } }) => decay * (line.hz / hz) ** 2));
  const last = below.findLast(({ order }) => !voicing.mutes(order))!.line;
  const shortfall = order === voicing.clearest ? atMost(last.level, line.level, FIRM) : 0;
  return (
    shortfall + within(line.decay, [voicing.slower * slowest, fastest]) + levelAfter(last, line, voicing.mutes(order))
  );
}

function levelAfter(last: SpectralLine, line: SpectralLine, isMuted: boolean): number {
  const step = line.level / last.level;
  // However faint, a mode is no rarer than a silent one.
  const faintness = Math.max(atMost(1 / step, LEVEL_STEP, FIRM), silentOvertone());
  const stepGiven = (gain: number): number =>
    isMuted
      ? Math.log(1 - MUTED.silent) + atMost(step, MUTED.level * gain, FIRM)
      : atMost(step / gain, LEVEL_STEP, FIRM) + faintness;
  const cut = Math.max(1, Math.min(line.hz, BASS_CUT.hz) / last.hz) ** BASS_CUT.power;
  return Math.max(stepGiven(1), Math.log(BASS_CUT.chance) + stepGiven(cut));
}

export function silentOvertone(isMuted = false): number {
  return Math.log(isMuted ? MUTED.silent : SILENT_OVERTONE);
}

export function unheardBelow({ order, hz }: Place, voicing: Voicing): number {
  return voicing.mutes(order)
    ? silentOvertone(true)
    : Math.log(voicing.hides.chance) + atMost(hz, voicing.hides.belowHz, SOFT);
}

/** What a family is compared by. */
export interface Interval {
  /** Of its lowest line. */
  hz: number;
  lowestLevel: number;
  /** Of its loudest line, and of its most lasting. */
  level: number;
  lasting: number;
}

/** The same for lines that are taken as one span, the lowest first. */
export function spanOf(lines: SpectralLine[]): Interval {
  return {
    hz: lines[0]!.hz,
    lowestLevel: lines[0]!.level,
    level: Math.max(...lines.map(({ level }) => level)),
    lasting: Math.max(...lines.map(({ lasting }) => lasting)),
  };
}

/** A level over the belt's. What outlasts the belt counts as louder. */
function standing(other: Interval | SpectralLine, belt: Interval): number {
  return Math.max(other.level / belt.level, other.lasting / belt.lasting / LASTING_ALLOWANCE);
}

export function otherSpan(other: Interval, belt: Interval): number {
  const ratio = other.hz / belt.hz;
  const share = standing(other, belt);
  let count =
    OTHER_SPAN.count * Math.exp(atMost(share, ratio > 1 ? OTHER_SPAN.levelAbove : OTHER_SPAN.levelBelow, SOFT));
  const likewise = (excess: number): number => NEIGHBOUR.count * Math.exp(excess);
  if (ratio > 1 / NEAR && ratio < 1) count += likewise(atMost(share, NEIGHBOUR.levelBelow, FIRM));
  // A twist may ring much longer than the belt does, so only its start is compared.
  if (ratio > 1 && ratio < NEAR)
    count += likewise(atMost(other.lowestLevel / belt.lowestLevel, NEIGHBOUR.levelAbove, FIRM));
  if (ratio > 2 && ratio < CLIP_RATIO) count += likewise(atMost(share, 1, FIRM));
  return Math.log(count);
}

/** Each overtone of a distant span that is louder than the belt counts against its being another. */
export function otherSpansMode(line: SpectralLine, other: Interval, belt: Interval): number {
  return line.hz === other.hz || other.hz < NEAR * belt.hz ? 0 : atMost(standing(line, belt), 1, SOFT);
}

/** A line that is not the belt's: one of the strays, another span's only mode, or no ring at all. */
export function stray(line: SpectralLine, belt: Interval, voicing: Voicing): number {
  const { hz, q, level } = line;
  const density = (kind: { count: number; q: Bounds; level: number }, place: number, share: number): number =>
    kind.count * Math.exp(place + within(q, kind.q) + atMost(share, kind.level, FIRM));
  const rattleShare = Math.min(1, (RATTLE.share * line.company) / RATTLE.count);
  const above =
    rattleShare * density(RATTLE, within(hz, [belt.hz, belt.hz + FULL_BAND.maxHz]), line.lasting / belt.lasting) +
    density(BELL, within(hz, BELL.hz), level / belt.level);
  const anywhere =
    density(LOW_RATTLE, within(hz, ANY_HZ), line.lasting / belt.lasting) +
    density(THUD, within(hz, ANY_HZ), standing(line, belt)) +
    voicing.sways *
      density(
        SWAY,
        within(hz, SWAY.hz) + atMost(SWAY.leastLasting * belt.lasting, line.lasting, FIRM),
        level / belt.level,
      ) +
    density(ANYTHING_FAINT, within(hz, ANY_HZ), standing(line, belt)) +
    Math.exp(firstModeAt(hz, q) + otherSpan(spanOf([line]), belt));
  return Math.log(line.crowd * (noiseAt(line) + anywhere + (hz > belt.hz ? above : 0)));
}

/** Where a sensor may be deaf, a barely heard line is not written off. That doubt ends as the cut does. */
function noiseAt({ hz, background }: SpectralLine): number {
  return Math.min(background, HIDDEN * Math.max(1, hz / DIRECT.hides.belowHz) ** BASS_CUT.power);
}
