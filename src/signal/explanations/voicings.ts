import type { Stiffness } from './stiff-string.js';

export type Bounds = readonly [low: number, high: number];

/** One way in which a span's modes reach the sensor. The figures are estimates. */
export interface Voicing {
  chance: number;
  stiffness: Stiffness;
  /** Whether this mode is expected to be faint or silent. */
  mutes(order: number): boolean;
  /** The mode that is always heard, and is no weaker than those below it. */
  clearest?: number;
  /** The chance that a low mode is lost to a deaf sensor, or among the machine's own. */
  hides: { chance: number; belowHz: number };
  /** The ranges of the first mode's frequency and Q. */
  hz: Bounds;
  q: Bounds;
  /** An overtone's decay may measure as little as this share of a lower mode's. */
  slower: number;
  /** How many of the machine's own slow modes the sensor picks up. */
  sways: number;
}

/** Half of spans are long and tight, and half are short or slack V-belts. Either's B may be from none to thrice this. */
export const FLEXIBLE: Stiffness = { mean: 0.0015, spread: 0.0015 };
export const STIFF: Stiffness = { mean: 0.04, spread: 0.04 };

/** A sensor beside the span, which hears every mode. */
export const DIRECT: Voicing = {
  chance: 0.25,
  stiffness: FLEXIBLE,
  mutes: () => false,
  hides: { chance: 0.05, belowHz: 60 },
  hz: [20, 400],
  q: [25, 200],
  slower: 0.8,
  sways: 0,
};

/** The middle of the span is a node of every even mode, so a pluck or a sensor there misses them. */
const MID_SPAN: Voicing = {
  ...DIRECT,
  chance: 0.2,
  hides: { chance: 0.12, belowHz: 60 },
  mutes: (order) => order % 2 === 0,
};

/**
 * A sensor on the frame feels the belt's pull, which swings at twice its frequency. Only a small, light frame moves
 * enough for that, so the span is short, and the frame damps it.
 */
const THROUGH_FRAME: Voicing = {
  chance: 0.1,
  stiffness: { mean: 0, spread: 0.001 },
  mutes: (order) => order > 2,
  clearest: 2,
  hides: { chance: 0.1, belowHz: 120 },
  hz: [40, 400],
  q: [10, 80],
  slower: 0.5,
  sways: 2,
};

export const VOICINGS = [
  DIRECT,
  { ...DIRECT, stiffness: STIFF },
  MID_SPAN,
  { ...MID_SPAN, stiffness: STIFF },
  THROUGH_FRAME,
];
