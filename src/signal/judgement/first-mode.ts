import { CONFIRMING, type ModeFamily } from '../explanations/family.js';
import { fitStiffString } from '../explanations/stiff-string.js';
import { FLEXIBLE, STIFF } from '../explanations/voicings.js';
import { measureMode } from '../modes/measure-mode.js';
import type { Mode } from '../modes/mode.js';

export interface FirstMode {
  hz: number;
  /** One standard deviation. */
  errorHz: number;
  /** The best-measured mode behind it. */
  witness: Mode;
  /** Whether it comes from the spacing of the overtones alone. */
  isInferred: boolean;
}

/** A first mode measured this well (as a share) gains nothing from overtones, whose stretch is less certain. */
const SELF_SUFFICIENT = 0.0012;
/** An overtone strays this far from the stiff string's law, and by this share of any glide, which it follows poorly. */
const LAW_ERROR = 0.0005;
const GLIDE_ERROR = 0.15;
/** The lowest modes tell the most about the first, and real spans follow the law less well above them. */
const MODES_USED = 6;
/** A stiffness is given if its standard deviation is below this. */
const STIFFNESS_ERROR = 0.01;

/** The family's first mode, measured directly and helped by the overtones when it is weak. Null if it cannot be told. */
export function firstModeOf({ members, voicing }: ModeFamily): FirstMode | null {
  const heard = members.flatMap(({ order, line: { mode } }) => (mode ? [{ order, mode }] : [])).slice(0, MODES_USED);
  const direct = heard[0]!.order === 1 ? measureMode(heard[0]!.mode) : null;
  const alone = direct && { hz: direct.hz, errorHz: direct.errorHz, witness: direct, isInferred: false };
  if (alone && (heard.length === 1 || alone.errorHz < SELF_SUFFICIENT * alone.hz)) return alone;
  // A first mode that still rings from the last strike is not measured again, but it does confirm the others.
  if (!direct && members.length < CONFIRMING) return null;
  const modes = heard.map(({ order, mode }) => (order === 1 ? direct! : measureMode(mode)));
  const witness = modes.reduce((a, b) => (b.errorHz / b.hz < a.errorHz / a.hz ? b : a));
  const lawError = Math.hypot(LAW_ERROR, GLIDE_ERROR * witness.glide);
  const places = modes.map(({ hz, errorHz }, at) => {
    const { order } = heard[at]!;
    return { order, hz, error: Math.hypot(errorHz / hz, order === 1 ? 0 : lawError) };
  });
  const string = fitStiffString(places, voicing.stiffness);
  const { hz, error } = string.placeOf(1);
  // Modes that disagree beyond their errors widen the result.
  const errorHz = hz * error * Math.sqrt(Math.max(1, string.misfit / (places.length - 1)));
  return alone && alone.errorHz < errorHz ? alone : { hz, errorHz, witness, isInferred: !direct };
}

/** The stiffness B, if the overtones give it. One overtone is enough only where it lies at a whole multiple. */
export function stiffnessOf({ members, voicing }: ModeFamily): number | undefined {
  if (members.length < (voicing.stiffness === FLEXIBLE ? 2 : CONFIRMING)) return undefined;
  const { stiffness, stiffnessError } = fitStiffString(members.slice(0, MODES_USED), STIFF);
  return stiffnessError < STIFFNESS_ERROR ? Math.max(stiffness, 0) : undefined;
}
