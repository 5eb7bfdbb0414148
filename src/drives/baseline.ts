import type { Belt } from '../belts/belt.js';
import { isOwnBelt } from '../belts/belt.js';
import type { CatalogueMass } from '../belts/mass.js';
import type { Sourced } from '../units/number.js';
import type { Drive, DriveContext, DriveSnapshot } from './drive.js';
import type { Condition } from './duty/duty.js';
import { obstaclesTo } from './obstacles.js';
import type { DriveOptions, Figure } from './options.js';
import type { DriveSpec } from './spec.js';
import { changedOptions, parseSpec } from './spec.js';
import type { Recommendation } from './targets/method.js';
import type { StatedTarget } from './targets/target.js';
import { areSameBand, statedOf } from './targets/target.js';
import type { HeldFigures } from './work-out.js';
import { readBelt, workOut } from './work-out.js';

/** The figures that a drive was registered with, so that neither an upgrade nor another catalogue moves its target. */
export interface Baseline {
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

function lostFigures({ options }: Baseline, spec: DriveSpec): Figure[] {
  return changedOptions(options, spec.options).flatMap(({ invalidates }) => invalidates);
}

/** All but the target. */
export function heldBelt(baseline: Baseline | null, spec: DriveSpec): HeldFigures {
  if (!baseline) return {};
  const lost = lostFigures(baseline, spec);
  const unless = <Value>(figure: Figure, value: Value): Value | undefined =>
    lost.includes(figure) ? undefined : value;
  return {
    ownBelt: unless('belt', baseline.ownBelt),
    lengthM: unless('length', baseline.lengthM),
    mass: unless('mass', baseline.mass),
    span: unless('span', baseline.span),
    onSpanM: baseline.options.replaceBelow === spec.options.replaceBelow ? baseline.span?.value : undefined,
  };
}

/** A method's target, or undefined where the change of options alters what today's methods give. */
function targetIfUnchanged(
  target: StatedTarget | null,
  baseline: Baseline,
  spec: DriveSpec,
  context: DriveContext,
): HeldFigures['target'] {
  const workedOut = (each: DriveSpec): Drive => workOut(each, heldBelt(baseline, each), context);
  const was = workedOut({ ...parseSpec(baseline.options), condition: spec.condition });
  // An older version may have chosen a method that is now only an alternative. Only a change to that method counts.
  const isHeldMethod = (each: Recommendation): boolean => each.target.method === target?.method;
  const isAlternative = was.alternatives.some(isHeldMethod);
  const [before, after] = [was, workedOut(spec)].map(({ chosen, alternatives }) =>
    isAlternative ? alternatives.find(isHeldMethod) : chosen,
  );
  if (!before || !after) return before === after ? target : undefined;
  return before.target.method === after.target.method && areSameBand(before.target, after.target) ? target : undefined;
}

/** The figures of a baseline that still hold for a description. On another span, the tension is kept. */
export function heldFigures(baseline: Baseline | null, spec: DriveSpec, context: DriveContext): HeldFigures {
  if (!baseline) return {};
  const [lost, held] = [lostFigures(baseline, spec), heldBelt(baseline, spec)];
  const isNew = spec.condition === 'new';
  const target = isNew && baseline.newTarget !== undefined ? baseline.newTarget : baseline.target;
  if (lost.includes('target') || (isNew && lost.includes('newTarget'))) return held;
  if (target && !target.kind) return { ...held, target };
  if (lost.includes('method')) return held;
  return { ...held, target: lost.includes('formula') ? targetIfUnchanged(target, baseline, spec, context) : target };
}

/** An edit corrects the description, so the target must be the one that the corrected drive would have been given. */
function heldAfterEdit(baseline: Baseline | null, spec: DriveSpec, context: DriveContext): HeldFigures {
  const held = heldFigures(baseline, spec, context);
  const { target } = held;
  if (!baseline || target === undefined) return held;
  if (!target || target.kind) return { ...held, target: targetIfUnchanged(target, baseline, spec, context) };
  if (target.method === 'user') return { ...held, target: undefined };
  const hasOwnSpan = target.method === 'preset' && spec.preset?.options.span;
  return hasOwnSpan ? held : { ...held, target: { ...target, onSpanM: undefined } };
}

/** The baseline of a drive that is worked out as `drives`, with the target that `pick` takes from each. */
export function baselineFrom(
  drives: Record<Condition, Drive>,
  pick: (drive: Drive) => Recommendation | null = ({ chosen }) => chosen,
): Baseline {
  const [target = null, newTarget = null] = [drives.used, drives.new].map((drive) => {
    const picked = pick(drive);
    return picked && statedOf(picked.target, drive.spanM?.value, picked.stated?.gauge);
  });
  const { options, listedMass: mass, spanM: span } = drives.used;
  return { options, mass, span, target, ...(JSON.stringify(newTarget) !== JSON.stringify(target) && { newTarget }) };
}

export function inBothConditions(spec: DriveSpec, work: (spec: DriveSpec) => Drive): Record<Condition, Drive> {
  return { used: work({ ...spec, condition: 'used' }), new: work({ ...spec, condition: 'new' }) };
}

/**
 * What to store with a drive that is registered or edited; null while it cannot be worked out.
 * The figures of `previous` that the edit does not touch are carried over.
 */
export function baselineFor(spec: DriveSpec, previous: Baseline | null, context: DriveContext = {}): Baseline | null {
  const drives = inBothConditions(spec, (each) => workOut(each, heldAfterEdit(previous, each, context), context));
  if (obstaclesTo(drives.used, 'register').length > 0) return null;
  const held = heldBelt(previous, spec);
  const { marked } = readBelt(spec, held, context.catalogue);
  const ownBelt = marked && isOwnBelt(marked) && { ownBelt: marked };
  return { ...baselineFrom(drives), ...ownBelt, ...(held.lengthM && { lengthM: held.lengthM }) };
}

/** Holds a drive to the figures that a record or a route file gives for it. */
export function baselineOf({ options, massKgPerM, spanM, target }: DriveSnapshot): Baseline {
  const mass = massKgPerM && { ...massKgPerM, isEstimate: false };
  return { options, mass, span: spanM, target: target && statedOf(target, spanM?.value) };
}
