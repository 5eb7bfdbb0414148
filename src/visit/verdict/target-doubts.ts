import type { Drive, Target } from '../../drives/drive.js';
import type { Warning } from '../../errors.js';
import type { Reading } from '../measurement.js';
import { describeHertzBand } from '../wording.js';
import { isOutOfRange, VERDICT_WORDS, verdictFor } from './verdict.js';

const METHODS_DISAGREE = 'methods-disagree';
/** The drive was probably described wrongly, so its target may be far off. */
const SLIPS = ['implausible-target', 'implausible-mass', 'implausible-pulley', 'small-pulley'];

export const isSlip = ({ code }: Warning): boolean => SLIPS.includes(code);

/** Such a warning belongs beside the verdict. */
export const doubtsTarget = (warning: Warning): boolean => isSlip(warning) || warning.code === METHODS_DISAGREE;

/** The user's own figure and the machine's outrank every belt maker's. */
const OWN_METHODS = ['user', 'preset', 'catalogue'];

const LOAD_OR_TABLE =
  'A load formula gives the least that will not slip, and a table what a fully loaded belt needs: take the table if the load is unsure or the belt slips.';

/** Before anyone adjusts by one maker's figure, they should know of another by which they would not. */
export function methodWarnings({ frequencyHz, verdict }: Reading, { target, otherTargets = [] }: Drive): Warning[] {
  if (!target || !isOutOfRange(verdict) || OWN_METHODS.includes(target.method)) return [];
  const verdictBy = (other: Target): Reading['verdict'] => verdictFor(frequencyHz, other);
  const others = otherTargets.filter((other) => verdictBy(other) !== verdict);
  const other = others.find((each) => verdictBy(each) === 'ok') ?? others[0];
  if (!other) return [];
  const why = other.kind === target.kind ? "Follow your own belt's maker." : LOAD_OR_TABLE;
  const message =
    `Methods disagree: this is ${VERDICT_WORDS[verdict]} by "${target.label}", but ${VERDICT_WORDS[verdictBy(other)]} ` +
    `by "${other.label}" (${describeHertzBand(other)}). ${why} For the other, give --method ${other.method}.`;
  return [{ code: METHODS_DISAGREE, message }];
}
