import { isOwnBelt } from '../belts/belt.js';
import { InputError } from '../errors.js';
import {
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  formatMassPerLength,
  frequencyDigits,
  type UnitSystem,
} from '../units/format.js';
import type { AnyTarget, Drive, DriveOptions } from './drive.js';
import { type KeptFigures, stillKept } from './kept-figures.js';
import { givenOptions, typedUnits } from './options.js';
import type { StatedTarget } from './targets/stated.js';
import type { Recommendation } from './targets/targets.js';
import { aimOf } from './targets/tension.js';
import { type DriveContext, type DrivePlan, readBelt, workOutDrive } from './work-out.js';

/** What `work` gives, or null where the options describe no drive. */
function ifDescribed<Result>(work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (error instanceof InputError) return null;
    throw error;
  }
}

export function statedFrom(target: AnyTarget, { drive }: DrivePlan, gauge?: Recommendation['gauge']): StatedTarget {
  const { method, label, source, kind, basis } = target;
  const naming = { method, label, source, ...(kind && { kind, gauge }), basis };
  if (basis === 'force' && target.minN !== null) {
    return { ...naming, min: target.minN, nominal: target.nominalN, max: target.maxN };
  }
  const onSpan = drive.spanM && { onSpanM: drive.spanM.value };
  return { ...naming, min: target.minHz, nominal: target.nominalHz, max: target.maxHz, ...onSpan };
}

/** The figures of a drive, with the target that `pick` takes from the plan for each condition. */
export function gatherFigures(
  options: DriveOptions,
  context: DriveContext,
  pick: (plan: DrivePlan) => StatedTarget | null,
): KeptFigures | null {
  return ifDescribed(() => {
    const plan = workOutDrive({ ...options, condition: 'used' }, context);
    const target = pick(plan);
    const newTarget = target?.kind ? pick(workOutDrive({ ...options, condition: 'new' }, context)) : target;
    const isOwn = plan.belt && isOwnBelt(plan.belt);
    // The belt as marked, before a typed width replaces its own.
    const ownBelt = isOwn && readBelt(givenOptions({ ...options, width: '' }), context).belt;
    const { lengthM } = stillKept(context.kept, options);
    return {
      options: givenOptions(options),
      ...(ownBelt && { ownBelt }),
      ...(lengthM && { lengthM }),
      mass: plan.listedMass,
      span: plan.drive.spanM,
      target,
      ...(newTarget?.nominal !== target?.nominal && { newTarget }),
    };
  });
}

/**
 * What to keep with a drive that is registered or edited; null where the options describe no drive.
 * Figures in `context.kept` that the edit does not touch are carried over. Without it, all are today's.
 */
export function figuresToKeep(options: DriveOptions, context: DriveContext = {}): KeptFigures | null {
  // An edit corrects the description, so a frequency that the user gave holds on the span as it now stands.
  const { kept } = context;
  const unpinned =
    kept?.target?.method === 'user' ? { ...kept, target: { ...kept.target, onSpanM: undefined } } : context.kept;
  return gatherFigures(options, { ...context, kept: unpinned }, (plan) =>
    plan.drive.target ? statedFrom(plan.drive.target, plan, plan.chosen?.gauge) : null,
  );
}

function describeTarget(target: AnyTarget | null, units: UnitSystem): string {
  if (!target) return 'none';
  if (target.minN === null || target.basis === 'frequency') {
    return `${frequencyDigits(target.minHz)}–${formatFrequency(target.maxHz)} (${target.label})`;
  }
  return `${formatForceRange(target.minN, target.maxN, units)} (${target.label})`;
}

const COMPARED: [name: string, show: (drive: Drive, units: UnitSystem) => string][] = [
  ['target', ({ target }, units) => describeTarget(target, units)],
  ['aim', ({ target }, units) => (target?.minN && target.kind ? formatForce(aimOf(target).tensionN, units) : '')],
  ['mass', ({ massKgPerM }, units) => (massKgPerM ? formatMassPerLength(massKgPerM.value, units) : 'unknown')],
  ['span', ({ spanM }, units) => (spanM ? formatLength(spanM.value, units) : 'unknown')],
];

/** How today's figures would differ from those in `context.kept`, as phrases: "mass 0.195 kg/m in place of 0.232 kg/m". */
export function keptDifferences(options: DriveOptions, context: DriveContext): string[] {
  const units = context.units ?? typedUnits(options);
  const [kept, today] = [context.kept, null].map((figures) =>
    ifDescribed(() => workOutDrive(options, { ...context, kept: figures }).drive),
  );
  if (!kept || !today) return [];
  const differing = COMPARED.filter(([, show]) => show(today, units) !== show(kept, units));
  // Another band has another aim, which goes without saying.
  return differing
    .filter(([name]) => name !== 'aim' || differing[0]?.[0] !== 'target')
    .map(([name, show]) => `${name} ${show(today, units)} in place of ${show(kept, units)}`);
}
