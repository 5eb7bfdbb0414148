import { targetDetails } from '../../drives/details.js';
import { haveSameFigures } from '../../drives/differences.js';
import type { Drive, DriveContext } from '../../drives/drive.js';
import type { Condition } from '../../drives/duty/duty.js';
import { recommendationToSet } from '../../drives/meantime.js';
import { gapIn, obstaclesTo } from '../../drives/obstacles.js';
import type { Log } from '../../log/store/log.js';
import type { LoggedDrive } from '../../register/drive-setup.js';
import { solveInLog } from '../../register/drive-setup.js';
import type { RegisteredDrive } from '../../register/revisions.js';
import { formatDeflection, formatForce, formatForceRange, formatFrequency, formatLength } from '../../units/format.js';
import { describeHertzBand, describeLevel } from '../../visit/wording.js';
import type { Words } from '../../words.js';

/** A target in the words of a label or a route sheet. */
export interface PaperTarget {
  aim: string;
  /** Each is null where the band is not known in that unit. */
  hertz: string | null;
  force: string | null;
  gauge: { force: string; deflection: string } | null;
}

/** Paper outlasts a belt's running in, so it has the drive with a used belt and with a new one. */
export interface PaperDrive extends Record<Condition, LoggedDrive> {
  registered: RegisteredDrive;
  /** Why it cannot be worked out, as when it is incomplete. */
  obstacle: Words | null;
}

export function paperDrive(log: Log, registered: RegisteredDrive, context: DriveContext): PaperDrive {
  const solved = (condition: Condition): LoggedDrive => solveInLog(log, registered, context, { condition });
  const used = solved('used');
  return { registered, used, new: solved('new'), obstacle: obstaclesTo(used, 'register')[0] ?? null };
}

export function paperTarget(drive: Drive): PaperTarget | null {
  const toSet = recommendationToSet(drive);
  if (!toSet) return null;
  const { units } = drive;
  const target = targetDetails(toSet, drive);
  const { gauge } = target;
  return {
    aim: target.aimHz ? formatFrequency(target.aimHz) : formatForce(target.aimN ?? 0, units),
    hertz: describeHertzBand(target),
    force: target.minN === null ? null : formatForceRange(target.minN, target.maxN, units),
    gauge: gauge && {
      force: formatForceRange(gauge.minN, gauge.maxN, units),
      deflection: formatDeflection(gauge.deflectionM, units),
    },
  };
}

/** Null where it is the used belt's. */
export function newBeltTarget(paper: PaperDrive): PaperTarget | null {
  return haveSameFigures(paper.used, paper.new) ? null : paperTarget(paper.new);
}

export function whereToPluck({ spanM, pluckAt, geometry, units, target }: Drive): string {
  if (pluckAt) return pluckAt;
  const verb = target?.minHz === null ? 'Press' : 'Pluck';
  if (!spanM) return `${verb} the middle of the span.`;
  const span = geometry.spans.find(({ lengthM }) => Math.abs(lengthM / spanM.value - 1) < 1e-6);
  return `${verb} the middle of the ${formatLength(spanM.value, units)} span${span ? `, ${span.from} to ${span.to}` : ''}.`;
}

export function whyNoTarget({ obstacle, used }: PaperDrive): string {
  return `No target. ${(obstacle ?? gapIn(used, 'target'))?.plain ?? ''}`;
}

export function wearLimit({ replaceBelow, units }: Drive): string | undefined {
  return replaceBelow && `Replace below ${describeLevel(replaceBelow, units)}.`;
}
