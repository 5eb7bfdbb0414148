import { requireFor } from '../drives/obstacles.js';
import { InputError } from '../errors.js';
import { driveKey } from '../log/names.js';
import type { LogRecord } from '../log/records.js';
import { findRecord, saveMeasurement, voidEntry, withRings } from '../log/records.js';
import { damagedEntry } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import { keyOf } from '../text.js';
import { decide } from '../visit/decision/decide.js';
import { visitWarnings } from '../visit/decision/warnings.js';
import type { Measurement } from '../visit/measurement.js';
import { isMeasured } from '../visit/measurement.js';
import { solveInLog } from './drive-setup.js';
import { judgedBy } from './history/rejudge.js';
import type { Editor } from './register.js';
import { findDrive } from './register.js';

/**
 * Files a record under the drive that it was really taken at. The original is voided, and a new record holds its
 * readings and rings, judged by that drive's figures.
 */
export function moveRecord(log: Log, id: string, tag: string, { technician = null, context }: Editor): LogRecord {
  return log.write(() => {
    const record = findRecord(log, id);
    const registered = findDrive(log, tag, { orRetired: true });
    const from = record.measurement.tag;
    if (record.voided)
      throw new InputError(`Record ${record.id} is void (${record.voided.reason}), and cannot be moved.`);
    if (record.isAltered) throw damagedEntry(log, record.hash);
    if (from !== null && driveKey(log, from) === keyOf(registered.tag)) {
      throw new InputError(`Record ${record.id} is already of ${registered.tag}. Nothing was changed.`);
    }
    const measurement = withRings(log, record);
    const drive = solveInLog(log, registered, context, { condition: measurement.drive.condition });
    if (isMeasured(measurement)) requireFor(drive, measurement.evidence === 'gauge' ? 'gauge' : 'pluck');
    if (measurement.belts.some(({ number }) => number > drive.beltCount)) {
      throw new InputError(
        `Record ${record.id} has more belts than ${registered.tag}. Check the tag, or correct the drive's --belts first.`,
      );
    }
    const judged = judgedBy(measurement, drive);
    const moved: Measurement = {
      ...judged,
      ...{ tag: registered.tag, location: registered.location, route: registered.route, movedFrom: record.hash },
      calibrations: [
        ...measurement.calibrations.filter(({ kind }) => kind === 'clock'),
        ...(drive.massCalibration ? [drive.massCalibration] : []),
      ],
      warnings: visitWarnings(judged, decide(judged).code, 1, []),
    };
    voidEntry(log, record.hash, `moved to ${registered.tag}`, technician);
    return findRecord(log, saveMeasurement(log, moved));
  });
}
