import { planDetails } from '../../drives/details.js';
import type { Drive } from '../../drives/drive.js';
import { typedUnits } from '../../drives/options.js';
import type { DriveContext, DrivePlan } from '../../drives/solve.js';
import { InputError } from '../../errors.js';
import type { Log } from '../../log/store/log.js';
import { planRegistered } from '../../register/drive-setup.js';
import type { RegisteredDrive } from '../../register/register.js';
import {
  formatDeflection,
  formatForceRange,
  formatFrequency,
  formatLength,
  type UnitSystem,
} from '../../units/format.js';
import { describeHertzBand, withoutFlags } from '../../visit/wording.js';

/** A target in the words of a label or a route sheet. */
export interface PaperTarget {
  drive: Drive;
  aim: string;
  hertz: string;
  /** Null where the target is in hertz only. */
  force: string | null;
  gauge: { force: string; deflection: string } | null;
}

export interface PaperDrive {
  registered: RegisteredDrive;
  belts: string;
  /** Where to pluck, as a sentence. */
  where: string;
  /** With a belt that has run in. */
  drive: Drive;
  /** Null where the drive has no target. */
  used: PaperTarget | null;
  /** Also null where it is the same. */
  whenNew: PaperTarget | null;
}

function paperTarget(plan: DrivePlan, units: UnitSystem): PaperTarget | null {
  const { target } = planDetails(plan);
  if (!target) return null;
  const { gauge } = target;
  return {
    drive: plan.drive,
    aim: formatFrequency(target.aimHz),
    hertz: describeHertzBand(target),
    force: target.minN === null ? null : formatForceRange(target.minN, target.maxN, units),
    gauge: gauge && {
      force: formatForceRange(gauge.minN, gauge.maxN, units),
      deflection: formatDeflection(gauge.deflectionM, units),
    },
  };
}

function whereToPluck({ drive: { spanM, pluckAt }, geometry }: DrivePlan, units: UnitSystem): string {
  if (pluckAt) return pluckAt;
  if (!spanM) return 'Pluck the middle of the span.';
  const span = geometry.spans.find(({ lengthM }) => Math.abs(lengthM / spanM.value - 1) < 1e-6);
  return `Pluck the middle of the ${formatLength(spanM.value, units)} span${span ? `, ${span.from} to ${span.to}` : ''}.`;
}

/** Paper outlasts a belt's running in, so it gives the targets for both a used and a new one. */
function paperDrive(log: Log, registered: RegisteredDrive, context: DriveContext): PaperDrive | InputError {
  const plan = planRegistered(log, registered, context, { condition: 'used' });
  if (plan instanceof InputError) return plan;
  const newPlan = planRegistered(log, registered, context, { condition: 'new' });
  const { beltCount, marking } = plan.drive;
  const units = context.units ?? typedUnits(registered.options);
  const used = paperTarget(plan, units);
  const whenNew = newPlan instanceof InputError ? null : paperTarget(newPlan, units);
  return {
    registered,
    belts: `${beltCount > 1 ? `${beltCount} × ` : ''}${marking ?? 'unmarked belt'}`,
    where: whereToPluck(plan, units),
    drive: plan.drive,
    used,
    whenNew: whenNew?.hertz === used?.hertz ? null : whenNew,
  };
}

export interface PaperDrives {
  printable: PaperDrive[];
  /** Those that cannot be worked out, as when they are incomplete. */
  unknown: { registered: RegisteredDrive; reason: string }[];
}

export function paperDrives(log: Log, drives: RegisteredDrive[], context: DriveContext): PaperDrives {
  const sorted: PaperDrives = { printable: [], unknown: [] };
  for (const registered of drives) {
    const paper = paperDrive(log, registered, context);
    if (paper instanceof InputError) sorted.unknown.push({ registered, reason: paper.message });
    else sorted.printable.push(paper);
  }
  return sorted;
}

export function whyNoTarget(reason: string | null): string {
  return `No target. ${withoutFlags(reason ?? '')}`;
}
