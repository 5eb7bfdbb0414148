import type { DriveContext, DriveSnapshot } from '../../drives/drive.js';
import { forAnyBelt, forBelt, snapshotOf } from '../../drives/drive.js';
import { obstaclesTo } from '../../drives/obstacles.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { readingOfForce, readingOfPlucks } from '../../visit/readings/reading.js';
import { summaryOf } from '../../visit/record.js';
import type { LoggedDrive } from '../drive-setup.js';
import { solveInLog } from '../drive-setup.js';
import type { RegisteredDrive } from '../revisions.js';

// A record against what the register says today. What was measured always stays: the frequency, or a gauge's tension.

/** Closer than any tape can tell, and wider than a label's rounding. */
const SAME_SPAN = 0.001;

/** What has been corrected since a record was taken, so that it no longer vouches for the drive. */
export type Correction = 'belt' | 'span';

export interface Rejudged {
  measurement: Measurement;
  corrected: Correction | null;
}

function rejudged(reading: Reading, drive: DriveSnapshot): Reading {
  const { plucks, tensionN, gauge, isOfOldBelt } = reading;
  if (isOfOldBelt) return reading;
  const judged =
    plucks.length > 0 ? readingOfPlucks(plucks, drive) : readingOfForce({ tensionN: tensionN ?? 0, gauge }, drive);
  return { ...reading, ...judged };
}

/** A measurement's readings against another description of its drive. */
export function judgedBy(measurement: Measurement, described: DriveSnapshot): Measurement {
  const drive = measurement.drive.namedBelts ? snapshotOf(described) : forAnyBelt(snapshotOf(described));
  const belts = measurement.belts.map((belt) => ({
    ...belt,
    beforeAdjustment: belt.beforeAdjustment && rejudged(belt.beforeAdjustment, forBelt(drive, belt.number)),
    asLeft: rejudged(belt.asLeft, forBelt(drive, belt.number)),
  }));
  return { ...measurement, drive, belts, ...summaryOf({ ...measurement, drive, belts }) };
}

function isOtherSpan({ spanM: a }: DriveSnapshot, { spanM: b }: DriveSnapshot): boolean {
  return a !== null && b !== null && Math.abs(a.value / b.value - 1) > SAME_SPAN;
}

/** Whether the record's span is one that the register or a label gave, and not one that the technician chose to pluck. */
function hadRegistersSpan(
  log: Log,
  registered: RegisteredDrive,
  { drive, takenAt, enteredAt }: Measurement,
  context: DriveContext,
): boolean {
  const { revisions } = registered;
  if (Date.parse(enteredAt ?? takenAt) < Date.parse(revisions[0]?.data.takenAt ?? '')) return true;
  return revisions.some(({ data }) => {
    const then = solveInLog(log, { ...registered, ...data, kept: data.kept }, context, {}, data.options);
    return then.spanM !== null && !isOtherSpan(then, drive);
  });
}

export function judgedToday(log: Log, measurement: Measurement, today: LoggedDrive, context: DriveContext): Rejudged {
  const { registered, problems, marking, options } = today;
  const { condition, spanM, marking: measured } = measurement.drive;
  if (!registered) return { measurement, corrected: null };
  if (problems.length === 0 && marking !== null && measured !== null && keyOf(marking) !== keyOf(measured)) {
    return { measurement, corrected: 'belt' };
  }
  const hasOtherSpan = isOtherSpan(measurement.drive, today);
  const corrected = hasOtherSpan && hadRegistersSpan(log, registered, measurement, context) ? 'span' : null;
  const asMeasured = {
    // A belt that was tensioned as new is not too tight for having counted as used since.
    ...(condition !== today.condition && { condition }),
    ...(hasOtherSpan && !corrected && { span: `${spanM?.value}m` }),
  };
  const solved =
    Object.keys(asMeasured).length === 0 ? today : solveInLog(log, registered, context, asMeasured, options);
  const canJudge = obstaclesTo(solved, 'register').length === 0 && solved.target !== null;
  return { measurement: canJudge ? judgedBy(measurement, solved) : measurement, corrected };
}
