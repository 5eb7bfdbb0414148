// What each of a drive's warnings means for a visit to it.
import type { Warning } from '../errors.js';
import type { DriveSnapshot } from './drive.js';

/** The drive was probably described wrongly, so its target may be far off. Each with what to check. */
const DOUBTED: Record<string, string> = {
  'implausible-target': 'the target',
  'target-above-limit': 'the target',
  'implausible-mass': "the belt's mass",
  'implausible-pulley': 'the pulleys',
  'small-pulley': 'the pulleys',
  'implausible-speed': 'the motor speed and the pulleys',
  'inputs-disagree': 'the inputs that disagree',
};

/** Facts about a drive that are told when it is registered and by `target`, and not at every visit. */
const STANDING = [
  'estimated-mass',
  'other-maker',
  'whole-range',
  'load-unused',
  'short-span',
  'low-frequency',
  'poor-engagement',
  'rough-span',
];

/** Standing facts that are worth knowing before an adjustment. */
const BEFORE_ADJUSTING = ['estimated-target', 'marking-assumed'];

/** What makes a target less than sure, the gravest first, in words short enough for a label. */
export const TARGET_DOUBTS: Partial<Record<string, string>> = {
  'estimated-target': 'The target is an estimate.',
  'general-figure': "The machine's manual wins over this.",
  'marking-assumed': "The belt's marking is not certain.",
  'estimated-mass': 'The target rests on an estimated mass.',
  'rough-span': 'The span is rough: tape it.',
  'whole-range': "The target is a table's whole range.",
  'other-maker': "The figures are another maker's.",
  'load-unused': 'The target leaves the load out.',
  'short-span': 'So short a span reads high.',
};

export const isOverload = ({ code }: Warning): boolean => code === 'overloaded';

export const doubtsDescription = ({ code }: Warning): boolean => Object.hasOwn(DOUBTED, code);

/** Whether no tension lets the belts carry the load: by their rating, or because it needs more than they can bear. */
export function isOverloaded({ warnings, target }: DriveSnapshot): boolean {
  return warnings.some((each) => isOverload(each) || (each.code === 'target-above-limit' && target?.kind === 'load'));
}

/** What to check in a description that is in doubt. */
export function doubtedInput({ warnings, target }: DriveSnapshot): string | undefined {
  const code = warnings.find(doubtsDescription)?.code;
  return code === 'implausible-target' && target?.kind === 'load'
    ? 'the load and the number of belts'
    : DOUBTED[code ?? ''];
}

export function mattersAtVisit({ code }: Warning, isAdjusting: boolean): boolean {
  return !STANDING.includes(code) && (isAdjusting || !BEFORE_ADJUSTING.includes(code));
}
