import type { Warning } from '../../errors.js';
import type { Channel } from '../modes/background.js';
import { type Mode, qOf } from '../modes/mode.js';
import { ringOf } from '../ring.js';
import type { Pluck } from '../types.js';
import type { HeardBelt } from './judge.js';
import { figure } from './rejections.js';

export type PluckReading = Omit<Pluck, 'atS'>;

/** Standard deviations in a 95 % half-width. */
const COVERAGE = 1.96;
/**
 * A fit absorbs part of any echo or drift, so its error is this many times what it shows. That grows with the time
 * constants which it had to skip, since they are a sign that the ring does not follow the model.
 */
const UNSEEN = { least: 1.35, perLife: 1.5, most: 4 };
/** Rubber settles by its own law, so the correction for a glide may be off by this share of itself. */
const OTHER_LAW = 0.9;
/** A sound as loud as a mode pulls its fit by about this share of the mode's line width. */
const LEAK = 0.0004;

const CLIPPED: Warning = {
  code: 'clipped',
  message: 'The sensor was overdriven: hold it further away, or pluck gently.',
};
const INFERRED: Warning = {
  code: 'first-mode-inferred',
  message: 'The first mode was not heard, and comes from the spacing of its overtones. An optical sensor would see it.',
};

function otherRing(hz: number): Warning {
  return {
    code: 'other-ring',
    message: `Something also rang at ${figure(hz)} Hz. To be sure that it is not the belt, damp the frame and other spans.`,
  };
}

/** A first mode with its uncertainty, its evidence and its warnings. `channel` is the one that its witness is on. */
export function readingOf(belt: HeardBelt, channel: Channel, onset: number, isClipped: boolean): PluckReading {
  const { hz, errorHz, witness, isInferred, stiffness, modeCount, otherHz } = belt;
  const unseen = Math.min(UNSEEN.least + UNSEEN.perLife * witness.fromS * Math.abs(witness.decay), UNSEEN.most);
  const correction = witness.heardHz / witness.hz - 1;
  const error = Math.hypot((unseen * errorHz) / hz, OTHER_LAW * correction, leakOf(witness, channel));
  return {
    frequencyHz: hz,
    uncertaintyHz: COVERAGE * hz * error,
    ...(stiffness === undefined ? {} : { stiffness }),
    modeCount,
    ring: ringOf(witness, hz, onset),
    warnings: [
      ...(isClipped ? [CLIPPED] : []),
      ...(isInferred ? [INFERRED] : []),
      ...(otherHz ? [otherRing(otherHz)] : []),
    ],
  };
}

/** The error, as a share, from the click and the other modes: a fit absorbs some of them, and cannot see that it has. */
function leakOf(mode: Mode, { peakLevel }: Channel): number {
  const others = Math.min(Math.max(peakLevel / mode.amplitude - 1, 0), 2);
  return (LEAK * others) / Math.abs(qOf(mode));
}
