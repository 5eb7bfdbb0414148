import type { DriveSnapshot } from '../../drives/drive.js';
import type { Target } from '../../drives/targets/target.js';
import { doubtsDescription } from '../../drives/warnings.js';
import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { onTerminal, say } from '../../words.js';
import type { Reading } from '../measurement.js';
import { describeHertzBand } from '../wording.js';
import { isOutOfRange, VERDICT_WORDS, verdictFor } from './verdict.js';

const METHODS_DISAGREE = 'methods-disagree';

/** Such a warning belongs beside the verdict. */
export const doubtsTarget = (warning: Warning): boolean =>
  doubtsDescription(warning) || warning.code === METHODS_DISAGREE;

/** The user's own figure and the machine's outrank every belt maker's. */
const OWN_METHODS = ['user', 'preset', 'catalogue'];

const LOAD_OR_TABLE =
  'A load formula gives the least that will not slip, and a table what a fully loaded belt needs: take the table if the load is unsure or the belt slips.';

/** Before anyone adjusts by one maker's figure, they should know of another by which they would not. */
export function methodWarnings(
  { frequencyHz, verdict }: Reading,
  { target, otherTargets = [] }: DriveSnapshot,
): Warning[] {
  if (!target || !isOutOfRange(verdict) || OWN_METHODS.includes(target.method)) return [];
  const verdictBy = (other: Target): Reading['verdict'] => verdictFor(frequencyHz, other);
  const others = otherTargets.filter((other) => verdictBy(other) !== verdict);
  const other = others.find((each) => verdictBy(each) === 'ok') ?? others[0];
  if (!other) return [];
  const why = other.kind === target.kind ? "Follow your own belt's maker." : LOAD_OR_TABLE;
  const found = `Methods disagree: this is ${VERDICT_WORDS[verdict]} by "${target.label}", but ${VERDICT_WORDS[verdictBy(other)]} by "${other.label}" (${describeHertzBand(other)}).`;
  return [
    warning(METHODS_DISAGREE, say`${found} ${why}${onTerminal(` For the other, give --method ${other.method}.`)}`),
  ];
}
