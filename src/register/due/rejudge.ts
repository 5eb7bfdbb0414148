import type { Drive, DriveContext, DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { obstaclesTo } from '../../drives/obstacles.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { readingOfForce, readingOfPlucks } from '../../visit/readings/reading.js';
import { summaryOf } from '../../visit/record.js';
import { solveInLog } from '../drive-setup.js';
import type { RegisteredDrive } from '../register.js';

/** A record of another belt than the drive now has says nothing of this one. */
export function isOfOtherBelt({ drive: { marking } }: Measurement, today: Drive): boolean {
  return (
    today.problems.length === 0 && marking !== null && today.marking !== null && keyOf(marking) !== keyOf(today.marking)
  );
}

/** A reading against another target or mass. What was measured stays: the frequency, or a gauge's tension. */
function rejudged(reading: Reading, drive: DriveSnapshot): Reading {
  const { plucks, tensionN, gauge } = reading;
  return {
    ...reading,
    ...(plucks.length > 0 ? readingOfPlucks(plucks, drive) : readingOfForce({ tensionN: tensionN ?? 0, gauge }, drive)),
  };
}

/** A measurement against the figures that its drive has `today`. */
export function judgedToday(
  log: Log,
  registered: RegisteredDrive,
  measurement: Measurement,
  today: Drive,
  context: DriveContext,
): Measurement {
  if (isOfOtherBelt(measurement, today)) return measurement;
  // A belt that was tensioned as new is not too tight for having counted as used since.
  const { condition } = measurement.drive;
  const solved = condition === today.condition ? today : solveInLog(log, registered, context, { condition });
  if (obstaclesTo(solved, 'register').length > 0 || !solved.target) return measurement;
  const drive = snapshotOf(solved);
  const belts = measurement.belts.map((belt) => ({
    ...belt,
    beforeAdjustment: belt.beforeAdjustment && rejudged(belt.beforeAdjustment, drive),
    asLeft: rejudged(belt.asLeft, drive),
  }));
  return { ...measurement, drive, belts, ...summaryOf({ drive, belts }) };
}
