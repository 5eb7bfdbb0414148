import { isFading, type Mode } from '../modes/mode.js';
import { loudnessOf, type ModeSet, passedShare, persistenceOf } from '../modes/mode-set.js';
import { CERTAIN } from '../modes/significance.js';

/** A line in the spectrum after a pluck, reduced to what an explanation must account for. */
export interface SpectralLine {
  hz: number;
  /** How far it may lie from its place in a family: a standard deviation, as a share. */
  error: number;
  decay: number;
  q: number;
  /** Its amplitude over its first cycles. */
  level: number;
  /** Its level once the clatter is past: through a window that mutes the start, this goes with its life cubed. */
  lasting: number;
  /** The density with which noise and machines make such lines without any pluck. */
  background: number;
  /** How many lines lie near it, itself included. Where there are many, there are many strays. */
  crowd: number;
  /** How many clear rings the pluck has in all. */
  company: number;
  /** Null for a tone that was sounding before the pluck. */
  mode: Mode | null;
}

/** Rings this close (as a share) are one span ringing in two planes, or two that pass a ring back and forth. */
export const TWINS = 0.03;
/** Within this ratio, two rings are near each other. */
export const NEAR = 1.35;
/** A ring is clear from this share of the loudest one's level. */
export const CLEAR = 0.15;
/** Modes of a real span stray this far from their places, as the frame pulls on them. */
const PULL = 0.003;
/** A slower decay than this, per second, cannot be told from none. */
export const SLOWEST_DECAY = 0.1;
/** A ring with this Q has half of its first power over the cycles that give its level. */
const HALF_POWER_Q = 40;
/** What lasts is weighed through a taper this many analysis windows long. */
const LASTING_WINDOWS = 4;
/** The density of lines that are just certain, or that hold steady, in a pluck's background. */
const BACKGROUND = 0.03;

export function linesOf(modeSet: ModeSet): SpectralLine[] {
  const lines = modeSet.earlier.map((tone) => lineOfTone(tone, modeSet));
  const rings: SpectralLine[] = [];
  for (const line of modeSet.modes.map((mode) => lineOfMode(mode, modeSet)).sort((a, b) => b.lasting - a.lasting)) {
    const twin = rings.find(({ hz }) => Math.abs(line.hz / hz - 1) < TWINS);
    if (twin) twin.error = Math.hypot(twin.error, (line.hz / twin.hz - 1) * (line.lasting / twin.lasting));
    else (line.background < BACKGROUND ? rings : lines).push(line);
  }
  lines.push(...rings);
  for (const line of lines) {
    line.company = rings.length;
    line.crowd += rings.filter(
      (other) => other !== line && Math.max(other.hz / line.hz, line.hz / other.hz) < NEAR,
    ).length;
  }
  return lines.sort((a, b) => a.hz - b.hz);
}

function lineOfMode(mode: Mode, modeSet: ModeSet): SpectralLine {
  const { hz, heardHz, errorHz, decay } = mode;
  const chance = BACKGROUND * Math.exp((CERTAIN - modeSet.certaintyOf(mode)) / 2);
  return {
    ...ringing(heardHz, Math.abs(decay), loudnessOf(mode)),
    lasting: persistenceOf(mode, LASTING_WINDOWS * modeSet.seconds),
    error: Math.hypot(PULL, Math.min(Math.hypot(errorHz, heardHz - hz) / hz, TWINS / 2)),
    background: chance + (isFading(mode) && !modeSet.toneBehind(mode) ? 0 : BACKGROUND),
    mode,
  };
}

function lineOfTone({ hz, decay, amplitude }: ModeSet['earlier'][number], modeSet: ModeSet): SpectralLine {
  return {
    ...ringing(hz, decay, amplitude),
    lasting: amplitude * passedShare(decay, LASTING_WINDOWS * modeSet.seconds),
    error: PULL,
    background: BACKGROUND,
    mode: null,
  };
}

function ringing(
  hz: number,
  measuredDecay: number,
  amplitude: number,
): Omit<SpectralLine, 'lasting' | 'error' | 'background' | 'mode'> {
  const decay = Math.max(measuredDecay, SLOWEST_DECAY);
  const q = (Math.PI * hz) / decay;
  const level = amplitude * Math.sqrt(q / (q + HALF_POWER_Q));
  return { hz, decay, q, level, crowd: 1, company: 1 };
}
