import { isFading, type Mode, PLAIN_RING_Q, qOf } from '../modes/mode.js';
import { loudnessOf, type ModeSet } from '../modes/mode-set.js';
import { CONVINCING, OVERWHELMING, STRONG, UNMISTAKABLE } from '../modes/significance.js';
import { isPartOfKnock, isTick } from './knock.js';

/** A ring this far above the sound before it is surely new; one with this novelty is not just that sound going on. */
const SURELY_NEW = 8;
const NOVEL = 15;
/** Less background than this may be just the gap between two strokes of an engine. */
const MIN_BACKGROUND_S = 0.05;
/** Time constants by which a ring has been heard to die. */
const DYING = 1.2;
/** A touched frame rings above this frequency, so a faint, lone ring there counts as a tick. */
const FRAME_HZ = 400;
/** A ring opens this far above the noise (a 12 dB pluck at about 3.4); an engine's line that swells stays below. */
const OPENING = 1.8;
/** A string's loudest mode is at least this share of all that is still sounding. */
const MIN_SHARE = 0.5;
/** A pluck hard enough to start sharper than this is loud; a faint sound that does is an engine slowing. */
const GENTLE_GLIDE = 0.04;

/** Whether a family is one faint line, as high as a touched frame's ring or a voice's formant. */
export function isFaintHighLine(leader: Mode, members: Mode[]): boolean {
  return members.length === 1 && leader.hz > FRAME_HZ && leader.significance < STRONG;
}

/** Whether a family is beyond what the background could have made. `witness` is its best-measured mode. */
export function standsOut(leader: Mode, members: Mode[], witness: Mode, modeSet: ModeSet): boolean {
  const channel = modeSet.channelOf(leader);
  const modes = members.filter(isFading);
  const { trace, backgroundLevel, noiseLevel, lateLevel } = channel;
  const loudness = Math.max(...modes.map(loudnessOf));
  const isLone = members.length === 1;
  if (leader.significance > UNMISTAKABLE && qOf(leader) > PLAIN_RING_Q) return true;
  if (loudness < MIN_SHARE * lateLevel || isPartOfKnock(leader, members, witness, channel)) return false;

  const hasDied = leader.decay * modeSet.seconds > DYING;
  const hasOneAbove = (significance: number, level: number): boolean =>
    [witness, ...modes].some((mode) => mode.significance > significance && loudnessOf(mode) > level);
  if (trace.quietEnd < MIN_BACKGROUND_S * trace.rateHz) {
    return hasOneAbove(hasDied ? STRONG : OVERWHELMING, MIN_SHARE * lateLevel);
  }
  if (loudness > SURELY_NEW * backgroundLevel) return hasOneAbove(CONVINCING, 0);

  const own = Math.max(leader.significance, witness.novelty > NOVEL ? witness.significance : 0);
  const isGentle = [leader, witness].every(({ heardGlide }) => Math.abs(heardGlide) < GENTLE_GLIDE);
  const opening = Math.max(...modes.map((mode) => mode.openingLevel));
  const isLoud = opening > OPENING * Math.max(noiseLevel, lateLevel);
  const isPlain = hasDied && isGentle && isLoud;
  if (!isPlain) return own > OVERWHELMING;
  return own > (isLone && (isTick(leader) || leader.hz > FRAME_HZ) ? STRONG : CONVINCING);
}
