import type { Drive } from './drive.js';
import { hasVariablePitch } from './geometry/part-numbers.js';
import { gapIn, obstaclesTo } from './obstacles.js';
import type { DriveOptions } from './options.js';

// What to ask of a drive, and when. The dashboard asks these one at a time, and the page as a form.

export interface Question {
  /** The drive option that it sets. */
  key: string;
  label: string;
  hint: string;
  /** More for where the answer is one line of text. */
  more?: string;
  isAsked(drive: Drive): boolean;
}

type Test = Question['isAsked'];

const lacksMass: Test = (drive) => drive.massKgPerM === null;
const isVBelt: Test = ({ family }) => family === 'v';
/** A target in hertz is enough, but beside a known mass the span gives a force too. */
const needsMore: Test = (drive) => obstaclesTo(drive, 'register').length > 0 || !lacksMass(drive);
const canUseLoad: Test = ({ spec, family }) => Boolean(spec.pulleys && !spec.target && family);

const TARGET_PARTS =
  'If the manual gives more, go on like this: 40Hz..43Hz, new 47Hz..50Hz, replace below 30Hz, belts 2.';

/** The options that an answer gives. That for the target may go on to the new belt's, the wear limit and the number of belts. */
export function optionsFrom(key: string, answer: string): DriveOptions {
  if (key !== 'target') return { [key]: answer };
  const [target, ...rest] = answer.split(/[,;]? *\b(new|replace(?: below)?|belts):? /i);
  const after = (word: string): string | undefined => {
    const at = rest.findIndex((part, index) => index % 2 === 0 && part.toLowerCase().startsWith(word));
    return at < 0 ? undefined : rest[at + 1];
  };
  const belts = after('belts');
  return { target, targetNew: after('new'), replaceBelow: after('replace'), ...(belts && { belts }) };
}

/**
 * What to ask when the drive on the machine is not as described, by option. Setting a variable-pitch sheave moves the
 * motor, so such a drive is asked for its centres, as is any other that was described by them.
 */
export function fittedQuestions({ pulleys, centre, span }: DriveOptions): Record<string, string> {
  const isVariable = pulleys !== undefined && hasVariablePitch(pulleys);
  return {
    belt: 'Belt marking:',
    belts: 'Belts side by side:',
    pulleys: 'Pulleys, driver first:',
    ...((centre || isVariable) && { centre: 'Centres, from shaft to shaft:' }),
    ...((span || !(centre || isVariable)) && { span: 'Span, if you taped it:' }),
  };
}

export const QUESTIONS: Question[] = [
  {
    key: 'belt',
    label: 'Belt marking',
    hint: 'As printed on the belt: SPB2500, A42, 1040-8M-50. Leave it empty if there is none, or if the manual gives just a frequency.',
    isAsked: () => true,
  },
  {
    key: 'width',
    label: 'Belt width',
    hint: 'Such as 30mm or 1in.',
    isAsked: (drive) => gapIn(drive, 'mass')?.inputs[0] === 'width',
  },
  {
    key: 'target',
    label: 'Target',
    hint: "From the machine's manual. 45Hz..60Hz, 5lb..7lb at 3/8in or max 10mm at 3.5kg is all that is needed. A tension, such as 400N..450N, needs the span and the belt's mass too.",
    more: TARGET_PARTS,
    isAsked: lacksMass,
  },
  {
    key: 'mass',
    label: 'Belt mass',
    hint: 'The catalogue has no mass for this belt. Give it for one belt, such as 0.31kg/m, or for a width, such as 34g/m/10mm.',
    isAsked: (drive) => obstaclesTo(drive, 'register').some(({ part }) => part === 'mass'),
  },
  {
    key: 'span',
    label: 'Span',
    hint: 'The free length between the pulleys, such as 400mm. Leave it empty to work it out from the pulleys.',
    isAsked: (drive) => needsMore(drive) || drive.targetForm === 'gauge',
  },
  {
    key: 'pulleys',
    label: 'Pulleys',
    hint: 'Driver first, in teeth, diameters or part numbers: 48T,72T or 140mm,280mm or AK34,AK74. Leave it empty if unknown.',
    isAsked: needsMore,
  },
  {
    key: 'centre',
    label: 'Centre distance',
    hint: 'From shaft to shaft, such as 450mm or 18in.',
    isAsked: (drive) => needsMore(drive) && Boolean(gapIn(drive, 'span') ?? gapIn(drive, 'exactSpan')),
  },
  { key: 'belts', label: 'Belts side by side', hint: 'Leave it empty for one.', isAsked: isVBelt },
  {
    key: 'condition',
    label: 'New or used',
    hint: 'Leave it empty for used.',
    isAsked: (drive) => isVBelt(drive) || drive.spec.targetNew !== undefined,
  },
  {
    key: 'power',
    label: 'Motor power',
    hint: 'From its nameplate, such as 7.5kW or 10hp. Leave it empty if unknown.',
    isAsked: canUseLoad,
  },
  {
    key: 'rpm',
    label: 'Motor speed',
    hint: 'In rpm, from its nameplate, such as 1450.',
    isAsked: (drive) => Boolean(drive.spec.powerW) && canUseLoad(drive),
  },
  {
    key: 'target',
    label: 'Your own target',
    hint: "Such as 400N..450N, 110Hz, 5lb..7lb at 3/8in or max 10mm at 3.5kg. Leave it empty to take the maker's.",
    more: TARGET_PARTS,
    isAsked: () => true,
  },
  {
    key: 'adjusters',
    label: 'Adjusters',
    hint: 'One if the belts share an adjuster, or each if every belt has its own. Leave it empty if unknown.',
    isAsked: ({ spec, beltCount }) => Boolean(spec.target) && beltCount > 1,
  },
  {
    key: 'runIn',
    label: 'Run-in time',
    hint: "How long a new belt keeps the new belt's target, such as 30min. Leave it empty for 12h.",
    isAsked: ({ spec }) => Boolean(spec.targetNew),
  },
];
