import type { DriveOptions } from '../../drives/drive.js';
import { ANY_FREQUENCY } from '../../drives/options.js';
import { type DriveContext, tryDrive } from '../../drives/solve.js';
import { InputError } from '../../errors.js';

export interface Question {
  /** The drive option that it sets. */
  key: string;
  label: string;
  hint: string;
  isAsked(options: DriveOptions, context: DriveContext): boolean;
  /** Stand in for what later questions will give, so that this answer can be checked alone. */
  standIns?: DriveOptions;
}

type Test = Question['isAsked'];

const ANY_SPAN = { span: '300mm' };
const ANY_MASS = { mass: '0.1kg/m' };

function sketchOf(
  options: DriveOptions,
  context: DriveContext,
): { hasMass: boolean; hasSpan: boolean; family: string | null } {
  const drive = tryDrive({ ...options, ...ANY_FREQUENCY }, { ...context, allowOverload: true });
  if (drive instanceof InputError) return { hasMass: false, hasSpan: false, family: null };
  return { hasMass: drive.massKgPerM !== null, hasSpan: drive.spanM !== null, family: drive.family };
}

const lacksMass: Test = (options, context) => !sketchOf(options, context).hasMass;
const isVBelt: Test = (options, context) => sketchOf(options, context).family === 'v';
const needsMore: Test = (options, context) => {
  const drive = tryDrive(options, context);
  return drive instanceof InputError || drive.massKgPerM !== null;
};
const canUseLoad: Test = (options, context) =>
  Boolean(options.pulleys && !options.target && sketchOf(options, context).family);

export const QUESTIONS: Question[] = [
  {
    key: 'belt',
    label: 'Belt marking',
    hint: 'As printed on the belt: SPB2500, A42, 1040-8M-50. Leave it empty if there is none, or if the manual gives just a frequency.',
    isAsked: () => true,
    standIns: ANY_MASS,
  },
  {
    key: 'width',
    label: 'Belt width',
    hint: 'Such as 30mm or 1in.',
    isAsked: (options, context) => lacksMass(options, context) && !lacksMass({ ...options, width: '20mm' }, context),
  },
  {
    key: 'target',
    label: 'Target',
    hint: "From the machine's manual. A frequency, such as 45Hz..60Hz, is all that is needed. A force, such as 400N..450N, needs the belt's mass and span too.",
    isAsked: lacksMass,
  },
  {
    key: 'mass',
    label: 'Belt mass',
    hint: 'The catalogue has no mass for this belt. Give it for one belt, such as 0.31kg/m.',
    isAsked: (options, context) => lacksMass(options, context) && needsMore(options, context),
    standIns: ANY_SPAN,
  },
  {
    key: 'span',
    label: 'Span',
    hint: 'The free length between the pulleys, such as 400mm. Leave it empty to work it out from the pulleys.',
    isAsked: needsMore,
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
    isAsked: (options, context) => needsMore(options, context) && !sketchOf(options, context).hasSpan,
  },
  { key: 'belts', label: 'Belts side by side', hint: 'Leave it empty for one.', isAsked: isVBelt },
  { key: 'condition', label: 'New or used', hint: 'Leave it empty for used.', isAsked: isVBelt },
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
    isAsked: (options, context) => Boolean(options.power) && canUseLoad(options, context),
  },
  {
    key: 'target',
    label: 'Your own target',
    hint: "Such as 400N..450N or 110Hz. Leave it empty to take the maker's.",
    isAsked: () => true,
  },
];
