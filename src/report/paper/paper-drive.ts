import { targetDetails } from '../../drives/details.js';
import { haveSameFigures } from '../../drives/differences.js';
import type { Drive } from '../../drives/drive.js';
import type { Condition } from '../../drives/duty/duty.js';
import { recommendationToSet } from '../../drives/meantime.js';
import { gapIn, obstaclesTo } from '../../drives/obstacles.js';
import { aimOf } from '../../drives/targets/target.js';
import { isOverloaded } from '../../drives/warning-kinds.js';
import type { LoggedDrive } from '../../register/figures.js';
import { solveDrive } from '../../register/figures.js';
import type { Plant, RegisteredDrive } from '../../register/registered-drive.js';
import { describeGaugeBand, describeGaugeCheck } from '../../units/band.js';
import { formatDeflection, formatForceRange, formatLength } from '../../units/format.js';
import { describeHertzBand, describeLevel, describeReading } from '../../visit/wording.js';
import type { Words } from '../../words.js';
import { type Html, html } from '../html.js';

/** A target in the words of a label or a route sheet. */
export interface PaperTarget {
  aim: string;
  /** Each is null where the band is not known in that unit. */
  hertz: string | null;
  force: string | null;
  gauge: string | null;
}

/** Paper outlasts a belt's running in, so it has the drive with a used belt and with a new one. */
export interface PaperDrive extends Record<Condition, LoggedDrive> {
  registered: RegisteredDrive;
  /** Why it cannot be worked out, as when it is incomplete. */
  obstacle: Words | null;
}

export function paperDrive(registered: RegisteredDrive, plant: Plant): PaperDrive {
  const solved = (condition: Condition): LoggedDrive => solveDrive(registered, plant, { condition });
  const used = solved('used');
  return { registered, used, new: solved('new'), obstacle: obstaclesTo(used, 'register')[0] ?? null };
}

export function paperTarget(drive: Drive): PaperTarget | null {
  const toSet = recommendationToSet(drive);
  if (!toSet) return null;
  const { units } = drive;
  const target = targetDetails(toSet, drive);
  const { gauge, pressed } = target;
  const byTension =
    gauge && `${formatForceRange(gauge.minN, gauge.maxN, units)} at ${formatDeflection(gauge.deflectionM, units)}`;
  const isTestOnly = pressed && (pressed.isOneSided || !target.aimHz);
  return {
    aim: isTestOnly ? describeGaugeCheck(pressed.nominal, units, pressed) : describeReading(aimOf(target), units),
    hertz: pressed?.isOneSided ? null : describeHertzBand(target),
    force: target.minN === null || pressed?.isOneSided ? null : formatForceRange(target.minN, target.maxN, units),
    gauge: pressed ? describeGaugeBand(pressed, units) : byTension,
  };
}

/** The range in the first terms in which it is known. */
export function rangeOnPaper({ hertz, force, gauge }: PaperTarget): string | null {
  return hertz ?? force ?? gauge;
}

/** Null where it is the used belt's. */
export function newBeltTarget(paper: PaperDrive): PaperTarget | null {
  return haveSameFigures(paper.used, paper.new) ? null : paperTarget(paper.new);
}

/** Stands before the target, which is then only for the meantime. */
export function overloadLead(drive: Drive): Html | false {
  return isOverloaded(drive) && html`<p><b>Overloaded: change the drive.</b>${drive.target && ' Meanwhile:'}</p>`;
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

/** A limit that was typed in hertz is printed in hertz, since that is what the meter shows. */
export function wearLimit({ replaceBelow, spec, units }: Drive): string | undefined {
  const describe = spec.replaceBelow?.basis === 'frequency' ? describeReading : describeLevel;
  return replaceBelow && `Replace below ${describe(replaceBelow, units)}.`;
}
