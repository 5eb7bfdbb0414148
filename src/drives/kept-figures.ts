import type { Belt } from '../belts/belt.js';
import type { CatalogueMass } from '../belts/mass.js';
import type { DriveOptions, Sourced } from './drive.js';
import { parseCondition } from './duty/duty.js';
import { changedOptions } from './options.js';
import type { StatedTarget } from './targets/stated.js';

/** What a registered drive keeps, so that neither an upgrade nor another catalogue moves its target. Plain JSON. */
export interface KeptFigures {
  /** What they were worked out from. */
  options: DriveOptions;
  /** Where the user's own catalogue described the belt. */
  ownBelt?: Belt;
  /** Where the marking was read as another length than it is today. */
  lengthM?: number;
  /** The catalogue's, which a typed, weighed or calibrated mass replaces. */
  mass: CatalogueMass | null;
  span: Sourced | null;
  /** For a used belt. */
  target: StatedTarget | null;
  /** Where a new belt's differs. */
  newTarget?: StatedTarget | null;
}

/** The kept figures that still hold. Whatever is absent is worked out afresh. */
export type StillKept = Partial<Pick<KeptFigures, 'ownBelt' | 'lengthM' | 'mass' | 'span' | 'target'>>;

const MASS_OPTIONS = ['belt', 'preset', 'maker', 'width'];
const SPAN_OPTIONS = ['belt', 'preset', 'maker', 'length', 'span', 'centre', 'pulleys', 'layout'];
/** The span, centres and mass are not among these: with another of those, the tension is kept. */
const STATED_OPTIONS = ['belt', 'preset', 'method', 'target', 'width'];
const METHOD_OPTIONS = [
  ...STATED_OPTIONS,
  ...['maker', 'pulleys', 'layout', 'belts', 'power', 'torque', 'rpm', 'serviceFactor', 'peakForce'],
];

export function stillKept(kept: KeptFigures | null | undefined, options: DriveOptions): StillKept {
  if (!kept) return {};
  const changed = changedOptions(kept.options, options);
  const holds = (keys: string[]): boolean => !keys.some((key) => changed.includes(key));
  const isNew = parseCondition(options.condition) === 'new' && kept.newTarget !== undefined;
  const target = isNew ? kept.newTarget : kept.target;
  return {
    ownBelt: holds(['belt']) ? kept.ownBelt : undefined,
    lengthM: holds(['belt', 'maker']) ? kept.lengthM : undefined,
    mass: holds(MASS_OPTIONS) ? kept.mass : undefined,
    span: holds(SPAN_OPTIONS) ? kept.span : undefined,
    target: holds(target && !target.kind ? STATED_OPTIONS : METHOD_OPTIONS) ? target : undefined,
  };
}
