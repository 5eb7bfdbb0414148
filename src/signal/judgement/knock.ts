import { amplitudeAt } from '../dsp/damped-sinusoid.js';
import { type Channel, levelAbove } from '../modes/background.js';
import { type Mode, PLAIN_RING_Q, qOf } from '../modes/mode.js';
import { CLEAR_PROMINENCE } from '../modes/peaks.js';
import { CONVINCING, STRONG } from '../modes/significance.js';

/** A ring that falls by 1/e within this time is like a machine's tick. */
const TICK_S = 0.02;
/** Shares of the level of all that sounds with a family. */
const SLIVER = 0.15;
const MOST = 0.66;
/** What fits a burst of noise by chance has no more than this Q, or no clear peak. */
const BURST_Q = 30;
/** A sinusoid's level over one time constant, for an amplitude of 1 at its start. */
const MEAN_LEVEL = Math.sqrt(1 - Math.exp(-2)) / 2;

export function isTick({ decay }: Mode): boolean {
  return decay * TICK_S > 1;
}

/** Somewhere in a knock's wide spectrum, a sliver always looks like a ring. A belt's modes outlast their click. */
export function isPartOfKnock(leader: Mode, members: Mode[], witness: Mode, channel: Channel): boolean {
  const isLone = members.length === 1;
  if (isLone && isTick(leader) && witness.significance < CONVINCING) return true;
  const modes = isLone ? [witness] : members;
  const [early, late] = [0, 1].map((lives) => shareOf(modes, isLone ? witness : leader, lives, channel)) as [
    number,
    number,
  ];
  if ((isLone || isTick(leader)) && late < SLIVER) return true;
  // Several clear modes need not be most of the sound: a frame may sway far more.
  if (!isLone && witness.significance > STRONG && qOf(leader) > PLAIN_RING_Q) return false;
  const isLikeBurst = Math.abs(qOf(leader)) < BURST_Q || (isLone && leader.source.peak.prominence < CLEAR_PROMINENCE);
  return isLikeBurst && (early + late) / 2 < MOST;
}

/** The modes' level over that of all the new sound, through one time constant of `clock`, `lives` of them into its fit. */
function shareOf(modes: Mode[], clock: Mode, lives: number, channel: Channel): number {
  const lifeS = 1 / Math.abs(clock.decay);
  const fromS = clock.fromS + lives * lifeS;
  const amplitude = Math.hypot(...modes.map(({ wave }) => amplitudeAt(wave, fromS)));
  return (MEAN_LEVEL * amplitude) / levelAbove(channel, fromS, fromS + lifeS);
}
