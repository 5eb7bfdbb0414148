import { type Mode, PLAIN_RING_Q } from '../modes/mode.js';
import type { Band } from '../types.js';
import { type Explanation, explanationsOf } from './explanation.js';
import { CONFIRMING, type Member, type ModeFamily } from './family.js';
import { CLEAR, SLOWEST_DECAY, type SpectralLine, TWINS } from './lines.js';

export interface ChosenExplanation {
  belt: ModeFamily;
  /** Another first mode that is nearly as likely. */
  rivalHz: number | undefined;
  /** Whether either of the two is only inferred from overtones. */
  isEitherUnheard: boolean;
  /** A clear ring that was taken for something else, but that the user should know of. */
  otherHz: number | undefined;
}

/** The best explanation must be this many times likelier than any with another first mode. */
const ODDS = 20;
/** A sideband stays below this share of its mode's level. */
const SIDEBAND = 0.08;
/** A reading on the edge of the band is not refused for its own error. */
const BAND_MARGIN = 0.005;

export function isInBand(hz: number, band: Band): boolean {
  return hz >= band.minHz * (1 - BAND_MARGIN) && hz <= band.maxHz * (1 + BAND_MARGIN);
}

/**
 * The family that is most likely the belt's. `rings` are the modes that surely ring. The band only settles a near tie
 * between unrelated rings, so a belt outside it is refused, never swapped for its own overtone or something fainter.
 */
export function chooseBelt(lines: SpectralLine[], rings: Mode[], band: Band): ChosenExplanation | null {
  if (rings.length === 0) return null;
  const ringing = lines.filter(({ mode }) => mode && rings.includes(mode));
  const explanations = explanationsOf(lines).filter(({ belt }) => couldBeBelt(belt, ringing));
  const close = contendersAmong(explanations);
  const isAllowed = ({ firstModeHz }: ModeFamily): boolean => isInBand(firstModeHz, band);
  const belt = close.find(isAllowed) ?? close[0];
  if (!belt) return null;
  const isRelated = ({ members }: ModeFamily): boolean => members.some(({ hz }) => hz === belt.hz);
  const rival = close.find((other) => other !== belt && (isAllowed(other) || !isAllowed(belt) || isRelated(other)));
  return {
    belt,
    rivalHz: rival?.firstModeHz ?? carrierOf(belt)?.hz,
    isEitherUnheard: [belt, rival ?? belt].some(({ members }) => members[0]!.order > 1),
    otherHz: (lowerRing(belt, lines, ringing) ?? louderRing(belt, ringing))?.hz,
  };
}

/** The belts whose first mode is in the running, the likeliest first. Explanations that agree on it pool their odds. */
function contendersAmong(explanations: Explanation[]): ModeFamily[] {
  const pooled: { belt: ModeFamily; odds: number }[] = [];
  for (const { belt, score } of explanations) {
    const odds = Math.exp(score - explanations[0]!.score);
    const agreeing = pooled.find((other) => areTwins(belt.firstModeHz, other.belt.firstModeHz));
    if (agreeing) agreeing.odds += odds;
    else pooled.push({ belt, odds });
  }
  pooled.sort((a, b) => b.odds - a.odds);
  return pooled.filter(({ odds }) => odds > pooled[0]!.odds / ODDS).map(({ belt }) => belt);
}

/**
 * The loudest mode, if the rest may be only its sidebands. A wobble puts faint lines on both sides of a mode, which
 * pass for overtones of an unheard one. A lamp's flicker can fill every gap, and pass for all the odd modes.
 */
function carrierOf({ members, level }: ModeFamily): Member | undefined {
  const loudest = members.find(({ line }) => line.level === level)!;
  const between = members.filter(({ order }) => order % loudest.order !== 0);
  const hasPattern = members[0]!.order > 1 || (loudest.order === 2 && between.length >= CONFIRMING);
  return hasPattern && between.every(({ line }) => line.level < SIDEBAND * level) ? loudest : undefined;
}

/** A clear ring below the belt's, new or still sounding. One that holds steady counts if the belt could be its overtone. */
function lowerRing(
  { firstModeHz, level }: ModeFamily,
  lines: SpectralLine[],
  ringing: SpectralLine[],
): SpectralLine | undefined {
  return lines.find((line) => {
    const isDivisor = areTwins(line.hz * Math.min(Math.round(firstModeHz / line.hz), CONFIRMING), firstModeHz);
    const rings = line.mode ? ringing.includes(line) : line.decay > SLOWEST_DECAY || isDivisor;
    return rings && line.q > PLAIN_RING_Q && line.hz < (1 - TWINS) * firstModeHz && line.level > CLEAR * level;
  });
}

/** Without overtones to vouch for it, a ring under a louder and longer one may be the frame under the belt. */
function louderRing({ members, level, lasting }: ModeFamily, ringing: SpectralLine[]): SpectralLine | undefined {
  return members.length < CONFIRMING ? ringing.find((line) => line.level > level && line.lasting > lasting) : undefined;
}

function couldBeBelt({ members, level, firstModeHz }: ModeFamily, ringing: SpectralLine[]): boolean {
  // A machine's harmonics make a fine family, but one that does not ring matters only if it drowns all that does.
  const matters = members.some(({ line }) => ringing.includes(line)) || ringing.every((line) => line.level < level);
  const isHeardAfterAll = ringing.some((line) => areTwins(line.hz, firstModeHz) && line.level > CLEAR * level);
  return matters && (members[0]!.order === 1 || !isHeardAfterAll);
}

function areTwins(oneHz: number, otherHz: number): boolean {
  return Math.abs(oneHz / otherHz - 1) < TWINS;
}
