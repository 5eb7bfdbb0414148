import { signalLevelOf } from '../dsp/envelope.js';
import { type ChosenExplanation, chooseBelt, isInBand } from '../explanations/choice.js';
import { CLEAR, linesOf, TWINS } from '../explanations/lines.js';
import { isFading, MIN_BELT_Q, type Mode, PLAIN_RING_Q, qOf } from '../modes/mode.js';
import { isThud, loudnessOf, type ModeSet, persistenceOf } from '../modes/mode-set.js';
import { CERTAIN, CONVINCING } from '../modes/significance.js';
import { type Band, FULL_BAND } from '../types.js';
import { type FirstMode, firstModeOf, stiffnessOf } from './first-mode.js';
import { MAX_MISFIT, misfitToFreeDecay } from './free-decay.js';
import { isTick } from './knock.js';
import {
  DRIVEN,
  maskedBy,
  outOfBand,
  type Refusal,
  steadyTone,
  TOO_BRIEF,
  TOO_NOISY,
  TOO_QUIET,
  twoCandidates,
} from './rejections.js';
import { isFaintHighLine, standsOut } from './stands-out.js';

/** What a longer window could do: change the answer, only sharpen a reading, or nothing. */
export type Finality = 'open' | 'rough' | 'final';

export interface HeardBelt extends FirstMode {
  stiffness: number | undefined;
  modeCount: number;
  otherHz: ChosenExplanation['otherHz'];
}

export interface Judgement {
  /** Null when no new ring was heard. */
  result: HeardBelt | Refusal | null;
  /** Whether something new rang like a belt, read or not. */
  hasRung: boolean;
  finality: Finality;
}

/** The widest standard deviation that is read, as a share: an error of 1 % is then about three of them away. */
const MAX_ERROR = 0.0035;
/** A ring known this well, with no assumption about its glide, is not worth waiting for. */
const PRECISE = 0.0004;
/** A window must hold this many cycles before a mode at a third of the frequency would have shown in it. */
const RESOLVED_CYCLES = 24;
/** Time constants after which a longer window adds nothing. */
const SPENT = 2.5;
/** Within this many cycles even the slowest belt, overdriven, is heard to fade. */
const PATIENCE_CYCLES = 200;
/** A steady sound this loud beside a ring could be its first mode. */
const AUDIBLE = 0.05;

/** Decides which of the modes is the belt's first, and whether it is known well enough to be read. */
export function judge(modeSet: ModeSet, band: Band): Judgement {
  const { seconds } = modeSet;
  const certain = modeSet.modes.filter((mode) => modeSet.certaintyOf(mode) > CERTAIN);
  const rings = certain
    .filter((mode) => isFading(mode) && !isThud(mode))
    .sort((a, b) => persistenceOf(b, seconds) - persistenceOf(a, seconds));
  const steady = certain.filter((mode) => !isFading(mode)).sort((a, b) => loudnessOf(b) - loudnessOf(a));
  // A slow, low ring looks steady at first.
  const undecided = steady.filter((mode) => mode.heardHz * seconds < PATIENCE_CYCLES);
  if (hidesSlowRing(modeSet)) return { result: TOO_NOISY, hasRung: false, finality: 'open' };
  const choice = chooseBelt(linesOf(modeSet), rings, band);
  const members = choice?.belt.members.flatMap(({ line }) => line.mode ?? []) ?? [];
  const leader = rings.find((mode) => members.includes(mode));
  if (!choice || !leader) {
    const result = steady[0] ? steadyTone(steady[0].heardHz) : certain.some(isThud) ? TOO_BRIEF : null;
    return { result, hasRung: false, finality: undecided.length > 0 ? 'open' : 'final' };
  }
  const { firstModeHz } = choice.belt;
  const misfit = misfitToFreeDecay(firstModeHz, leader, members);
  const hasFewCycles = firstModeHz * seconds < RESOLVED_CYCLES;
  const isInDoubt = hasFewCycles || isFaintHighLine(leader, members);
  const isDriven = misfit !== null && misfit > (isInDoubt ? MAX_MISFIT.inDoubt : MAX_MISFIT.usual);
  const result = isDriven ? DRIVEN : readChoice(choice, leader, members, modeSet, band);
  const isUnresolved =
    hasFewCycles ||
    undecided.some(
      (mode) => mode.heardHz < (1 - TWINS) * firstModeHz && loudnessOf(mode) > AUDIBLE * loudnessOf(leader),
    );
  const isSounding = (mode: Mode): boolean => mode.decay * seconds < SPENT;
  if (result && 'witness' in result) {
    const { witness } = result;
    const isRough = Math.max(witness.cautiousErrorHz, witness.errorHz) > PRECISE * witness.hz;
    const maySharpen = isRough && isSounding(witness) && firstModeHz * seconds < PATIENCE_CYCLES;
    return { result, hasRung: true, finality: isUnresolved ? 'open' : maySharpen ? 'rough' : 'final' };
  }
  return {
    result,
    hasRung: misfit !== null && misfit < MAX_MISFIT.inDoubt && ringsLikeBelt(leader, members),
    finality: result !== null && (isUnresolved || members.some(isSounding)) ? 'open' : 'final',
  };
}

/** A knock has few cycles, and a tick or a drip is one faint or brief line. */
function ringsLikeBelt(leader: Mode, members: Mode[]): boolean {
  const isPlain = members.length > 1 || (leader.significance > CONVINCING && !isTick(leader));
  return isPlain && qOf(leader) > PLAIN_RING_Q;
}

/** `members` are the belt's new modes, and `leader` the one of them that lasts best. */
function readChoice(
  choice: ChosenExplanation,
  leader: Mode,
  members: Mode[],
  modeSet: ModeSet,
  band: Band,
): Judgement['result'] {
  const { belt, rivalHz, isEitherUnheard, otherHz } = choice;
  const tone = modeSet.toneBehind(leader);
  const isOwn = (mode: Mode): boolean => !modeSet.toneBehind(mode) && isFading(mode) && mode.significance > CONVINCING;
  if (tone && !members.some(isOwn)) return maskedBy(tone.hz);
  if (loudnessOf(leader) < CLEAR * modeSet.channelOf(leader).backgroundLevel) return TOO_QUIET;
  const firstMode = firstModeOf(belt);
  if (!standsOut(leader, members, firstMode?.witness ?? leader, modeSet)) return TOO_NOISY;
  if (rivalHz !== undefined || !firstMode)
    return twoCandidates(belt.firstModeHz, rivalHz ?? members[0]!.hz, isEitherUnheard);
  const flaw =
    flawOf(firstMode, leader, members) ?? (isInBand(firstMode.hz, band) ? null : outOfBand(firstMode.hz, band));
  return flaw ?? { ...firstMode, stiffness: stiffnessOf(belt), modeCount: belt.members.length, otherHz };
}

/** Whether more is still sounding than the modes explain, in a window too short to resolve the slowest belts. */
function hidesSlowRing(modeSet: ModeSet): boolean {
  if (FULL_BAND.minHz * modeSet.seconds > RESOLVED_CYCLES / 2) return false;
  const lateAmplitudes = modeSet.modes
    .filter(({ significance }) => significance > CERTAIN)
    .map(({ source: { envelope } }) =>
      signalLevelOf(envelope, Math.round(modeSet.seconds / 2 / envelope.hopS), Number.POSITIVE_INFINITY),
    );
  const explained = Math.hypot(...lateAmplitudes);
  return modeSet.channels.some(({ trace, backgroundLevel, peakLevel, lateLevel }) => {
    const background = trace.quietEnd > 0 ? 3 * backgroundLevel : peakLevel / 4;
    return lateLevel > Math.max(explained, background, (AUDIBLE * peakLevel) / 4);
  });
}

function flawOf({ hz, errorHz, witness }: FirstMode, leader: Mode, members: Mode[]): Refusal | null {
  // One mode of a real string may hold its level for a while, as it beats.
  const mayBeBeating = members.filter(isFading).length >= 2;
  if (!isFading(witness) && !mayBeBeating) return steadyTone(hz);
  const isBrief = (mode: Mode): boolean => mode.decay > 0 && qOf(mode) < MIN_BELT_Q * Math.sqrt(hz / mode.hz);
  if (isBrief(witness) || isBrief(leader)) return TOO_BRIEF;
  if (errorHz < MAX_ERROR * hz) return null;
  return witness.decay * witness.toS < 1 ? TOO_BRIEF : TOO_NOISY;
}
