// A record against what the register says today. What was measured always stays: the frequency, or a gauge's tension.

import type { DriveSnapshot } from '../../drives/drive.js';
import { obstaclesTo } from '../../drives/obstacles.js';
import { keyOf } from '../../text.js';
import type { Measurement } from '../../visit/measurement.js';
import { judgedBy } from '../../visit/record.js';
import type { LoggedDrive } from '../figures.js';
import { solveDrive } from '../figures.js';
import type { Plant, RegisteredDrive } from '../registered-drive.js';

/** Closer than any tape can tell, and wider than a label's rounding. */
const SAME_SPAN = 0.001;

/** What has been corrected since a record was taken, so that it no longer vouches for the drive. */
export type Correction = 'belt' | 'span';

export interface Rejudged {
  measurement: Measurement;
  corrected: Correction | null;
}

function isOtherSpan({ spanM: a }: DriveSnapshot, { spanM: b }: DriveSnapshot): boolean {
  return a !== null && b !== null && Math.abs(a.value / b.value - 1) > SAME_SPAN;
}

/** Whether the record's span is one that the register or a label gave, and not one that the technician chose to pluck. */
function hadRegistersSpan(registered: RegisteredDrive, measurement: Measurement, plant: Plant): boolean {
  const { drive, takenAt, enteredAt, visit } = measurement;
  const { revisions } = registered;
  if (visit && !visit.overrides) return true;
  if (Date.parse(enteredAt ?? takenAt) < Date.parse(revisions[0]?.data.takenAt ?? '')) return true;
  return revisions.some(({ data: { options, kept } }) => {
    const then = solveDrive({ ...registered, options, kept }, plant, {}, options);
    return then.spanM !== null && !isOtherSpan(then, drive);
  });
}

export function judgedToday(
  measurement: Measurement,
  registered: RegisteredDrive,
  today: LoggedDrive,
  plant: Plant,
): Rejudged {
  const { problems, marking, options } = today;
  const { condition, spanM, marking: measured } = measurement.drive;
  if (problems.length === 0 && marking !== null && measured !== null && keyOf(marking) !== keyOf(measured)) {
    return { measurement, corrected: 'belt' };
  }
  const hasOtherSpan = isOtherSpan(measurement.drive, today);
  const corrected = hasOtherSpan && hadRegistersSpan(registered, measurement, plant) ? 'span' : null;
  const asMeasured = {
    // A belt that was tensioned as new is not too tight for having counted as used since.
    ...(condition !== today.condition && { condition }),
    ...(hasOtherSpan && !corrected && { span: `${spanM?.value}m` }),
  };
  const solved = Object.keys(asMeasured).length === 0 ? today : solveDrive(registered, plant, asMeasured, options);
  const canJudge = obstaclesTo(solved, 'register').length === 0 && solved.target !== null;
  return { measurement: canJudge ? judgedBy(measurement, solved) : measurement, corrected };
}
