// A pluck is a free decay from one instant: its energy comes at once and trails away, and each mode keeps its pitch.
// A real one departs from that in one way at a time. Automatic gain, a swaying hand or a finger changes its level and
// leaves its phase; echoes, noise or a second span disturb its phase and leave its energy early. A voice is driven for
// as long as it sounds, and departs in both ways at once. So the misfit is the product of the two departures.

import { noisePowerOf } from '../dsp/fft.js';
import { type Bin, FRAME_PERIODS, spectrogramOf } from '../dsp/spectrogram.js';
import type { Mode } from '../modes/mode.js';

/**
 * The most misfit that a pluck may have (useful from 0.06 to 0.09). A sound that is in doubt already, because it was cut
 * short, is one faint, high line or is rejected for another reason, must fit better to be taken for one.
 */
export const MAX_MISFIT = { usual: 0.075, inDoubt: 0.03 };

/** A damped sinusoid that fits with this significance is a free decay already. No word has been seen to reach it. */
const EXACT_FIT = 20_000;
/** A voice may have been swelling for this long before the onset that was heard. */
const LEAD_IN_S = 0.12;
/**
 * A bin's noise is read at this quantile of the frames after the onset. A long ring fills them all, so the noise is taken
 * to have grown by no more than this many times since before it.
 */
const NOISE = { quantile: 0.3, mostGrowth: 10 };
/** A bin is audible from this many times its noise's power, and from this share of the loudest bin's. */
const AUDIBLE = { overNoise: 5, ofPeak: 1e-4 };
/** The shares of its energy by which a sound has begun, has given its first part, and has ended. */
const ENERGY_SHARES = [0.003, 1 / 3, 0.995];
/** No sound counts as earlier than this, so that a pitch which wanders far enough is always a misfit. */
const LEAST_LATENESS = 0.08;
/** Powers and errors count by their fourth root, so that faint overtones and the tail are heard, and no one figure rules. */
const COMPRESSION = 0.25;
/** A mode whose own fit has less error than this (as a share) is some evidence for a free decay, and with more, against. */
const NEUTRAL_ERROR = 0.002;

/**
 * How badly a free decay explains the sound of a family of modes, of which `leader` lasts best. It is null if too little is
 * audible to tell.
 */
export function misfitToFreeDecay(firstModeHz: number, leader: Mode, members: Mode[]): number | null {
  if (leader.significance > EXACT_FIT) return 0;
  const { trace } = leader.source;
  const { samples, rateHz, quietEnd, start } = trace;
  const period = Math.max(2, Math.round(rateHz / firstModeHz));
  const leadIn = Math.max(Math.round(LEAD_IN_S * firstModeHz), FRAME_PERIODS + 1);
  const bins = spectrogramOf(trace, period, start - leadIn * period, samples.length);
  const background = spectrogramOf(trace, period, 0, quietEnd);
  for (const [at, { power }] of bins.entries()) {
    const noise = Math.min(
      NOISE.mostGrowth * noisePowerOf(background[at]!.power, NOISE.quantile),
      noisePowerOf(power.subarray(leadIn), NOISE.quantile),
    );
    for (let frame = 0; frame < power.length; frame++) {
      power[frame] = Math.max(power[frame]! - AUDIBLE.overNoise * noise, 0);
    }
  }
  const familyPower = powerOfModes(bins, members);
  const roughness = (leader.errorHz / leader.hz / NEUTRAL_ERROR) ** COMPRESSION;
  return latenessOf(familyPower) * wanderOf(bins, familyPower, leadIn) * roughness || null;
}

/** The summed power, in each frame, of the bins that hold these modes. */
function powerOfModes(bins: Bin[], modes: Mode[]): Float64Array {
  const own = modes.flatMap(({ heardHz }) => bins.find(({ topHz }) => topHz > heardHz) ?? []);
  return bins[0]!.power.map((_, frame) => own.reduce((sum, { power }) => sum + power[frame]!, 0));
}

/** The time that the first third of the energy takes, over the time that the rest takes: 0.08 for an exponential decay. */
function latenessOf(power: Float64Array): number {
  const total = power.reduce((sum, each) => sum + each, 0);
  const [begun, firstPart, ended] = ENERGY_SHARES.map((share) => framesToReach(share * total, power));
  // A frame's own length spreads even an instant.
  const rise = Math.max(firstPart! - begun! - FRAME_PERIODS / 2, 0);
  return LEAST_LATENESS + rise / (ended! - firstPart!);
}

function framesToReach(energy: number, power: Float64Array): number {
  let left = energy;
  let frame = 0;
  for (; frame < power.length - 1 && left > power[frame]!; frame++) left -= power[frame]!;
  return frame + left / power[frame]!;
}

/**
 * How far the phases stray from a steady pitch, in about radians: in a free decay each bin turns by the same angle from
 * every frame to the next that does not overlap it. All bins count, since a voice's upper harmonics stray the most, and
 * too far to have been fitted as modes.
 */
function wanderOf(bins: Bin[], familyPower: Float64Array, firstFrame: number): number {
  const floor = AUDIBLE.ofPeak * Math.max(...bins.map(({ power }) => power.reduce((a, b) => Math.max(a, b), 0)));
  const turnsByBin = bins.map((bin) => turnsOf(bin, firstFrame, floor));
  // A frame counts as far as the family sounds in it, however many other bins do.
  const frameWeights = new Float64Array(familyPower.length);
  for (const turns of turnsByBin) for (const { frame, weight } of turns) frameWeights[frame]! += weight;
  let straying = 0;
  let weights = 0;
  for (const turns of turnsByBin) {
    let sumRe = 0;
    let sumIm = 0;
    for (const turn of turns) {
      const sounding = Math.sqrt(familyPower[turn.frame]! * familyPower[turn.frame + FRAME_PERIODS]!);
      turn.weight *= sounding ** COMPRESSION / frameWeights[turn.frame]!;
      sumRe += turn.weight * turn.re;
      sumIm += turn.weight * turn.im;
    }
    const length = Math.hypot(sumRe, sumIm) || 1;
    for (const { re, im, weight } of turns) {
      straying += weight * Math.sqrt((re - sumRe / length) ** 2 + (im - sumIm / length) ** 2);
      weights += weight;
    }
  }
  return straying / weights;
}

/** The angle, as a unit vector, by which a bin's phase turns in one frame's length from `frame` on. */
interface Turn {
  frame: number;
  re: number;
  im: number;
  weight: number;
}

/** A bin's turns wherever its power is above `floor` at both ends. */
function turnsOf({ re, im, power }: Bin, firstFrame: number, floor: number): Turn[] {
  const turns: Turn[] = [];
  for (let frame = firstFrame; frame + FRAME_PERIODS < power.length; frame++) {
    const next = frame + FRAME_PERIODS;
    const lesser = Math.min(power[frame]!, power[next]!);
    if (lesser <= floor) continue;
    const along = re[next]! * re[frame]! + im[next]! * im[frame]!;
    const across = im[next]! * re[frame]! - re[next]! * im[frame]!;
    const length = Math.sqrt(along * along + across * across);
    turns.push({ frame, re: along / length, im: across / length, weight: lesser ** COMPRESSION });
  }
  return turns;
}
