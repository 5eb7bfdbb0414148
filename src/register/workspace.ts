import type { DriveContext } from '../drives/drive.js';
import { snapshotOf } from '../drives/drive.js';
import type { Use } from '../drives/obstacles.js';
import { obstaclesTo, requireFor, whyIncomplete } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { StorageError, type Warning } from '../errors.js';
import { latestCalibration } from '../log/calibrations.js';
import { latestRecord } from '../log/latest.js';
import { saveMeasurement } from '../log/records.js';
import { type Log, type LogOptions, openLog } from '../log/store/log.js';
import type { Calibration, Measurement } from '../visit/measurement.js';
import type { Job } from '../visit/record.js';
import type { LoggedDrive } from './drive-setup.js';
import { solveInLog } from './drive-setup.js';
import { differencesFrom, editDrive } from './edit-drive.js';
import { clockDoubts, damageDoubts, driveDoubts } from './history/doubts.js';
import type { History } from './history/history.js';
import { historyOf } from './history/history.js';
import { findDrive, lookUpDrive } from './register.js';
import type { RegisteredDrive } from './revisions.js';

function doubtsOf(log: Log, drive: RegisteredDrive | null): Warning[] {
  if (!drive) return clockDoubts(log, undefined, new Date());
  const damage = damageDoubts(log, drive.tag);
  if (damage.length > 0) return damage;
  const last = latestRecord(log, drive.tag);
  return [...driveDoubts(drive), ...clockDoubts(log, (last?.measurement ?? drive).takenAt, new Date())];
}

/**
 * The log as a technician at work uses it. It is opened for each step and created only by the first write,
 * so a dashboard left running holds nothing open and a failed measurement leaves no file behind.
 */
export class Workspace {
  private hasWarned = false;

  constructor(
    readonly logPath: string,
    readonly context: DriveContext,
    readonly technician: string | null,
    private readonly warn: (message: string) => void,
  ) {}

  read<Result>(work: (log: Log) => Result): Result {
    return this.use({ create: false }, work);
  }

  write<Result>(work: (log: Log) => Result): Result {
    return this.use({ create: true }, work);
  }

  solve(tag: string | undefined, typed: DriveOptions = {}): LoggedDrive {
    if (tag !== undefined) return this.read((log) => solveInLog(log, findDrive(log, tag), this.context, typed));
    return this.withCalibrations((log) => solveInLog(log, null, this.context, typed));
  }

  /** Throws an InputError unless the drive can be measured in that way. */
  job(tag: string | undefined, typed: DriveOptions, use: Use = 'pluck'): Job {
    const drive = this.solve(tag, typed);
    requireFor(drive, use);
    const { registered, massCalibration } = drive;
    const doubts = this.withCalibrations((log) => (log ? doubtsOf(log, registered) : []));
    return {
      tag: registered?.tag ?? null,
      location: registered?.location ?? null,
      route: registered?.route ?? null,
      technician: this.technician,
      drive: { ...snapshotOf(drive), warnings: [...doubts, ...drive.warnings] },
      calibrations: massCalibration ? [massCalibration] : [],
    };
  }

  /** Whether a visit must begin by asking for more: its mass or span is unknown, or on a first visit its target. */
  isIncomplete(tag: string): boolean {
    const drive = this.solve(tag);
    if (!whyIncomplete(drive)) return false;
    return obstaclesTo(drive, 'register').length > 0 || !this.pastOf(tag)?.last;
  }

  /** Keeps what a visit has learnt of a drive. */
  complete(tag: string, options: DriveOptions): void {
    const { technician, context } = this;
    this.write((log) => editDrive(log, tag, { options, adoptsFigures: true }, { technician, context }));
  }

  /** Changes the register to what was found on the machine. */
  correct(tag: string, options: DriveOptions): void {
    this.write((log) => editDrive(log, tag, { options }, this));
  }

  /** Null for a drive with no tag, and for one whose entries are damaged: that must not stop its measurement. */
  pastOf(tag: string | null): History | null {
    if (tag === null) return null;
    return this.read((log) =>
      damageDoubts(log, tag).length > 0
        ? null
        : historyOf(log, findDrive(log, tag, { orRetired: true }), new Date(), this.context),
    );
  }

  /** A drive with a new belt on it, of the same marking unless another is given. */
  withNewBelt(tag: string | null, typed: DriveOptions, marking: string): Pick<Job, 'drive' | 'calibrations'> {
    const options = { ...typed, condition: 'new', ...(marking && { belt: marking }) };
    const { drive, calibrations } = this.job(tag ?? undefined, options, 'register');
    return { drive, calibrations };
  }

  clockCalibration(meterSerial: string): Calibration | null {
    return this.withCalibrations((log) => log && latestCalibration(log, 'clock', meterSerial));
  }

  /** The record's id, once it is on the disk. `onWait` is called if another program's lock holds that up. */
  save(measurement: Measurement, onWait?: () => void): string {
    return this.use({ create: true, onWait }, (log) =>
      log.write(() => {
        const { tag, newBelt, drive } = measurement;
        const registered = tag !== null && newBelt && lookUpDrive(log, tag);
        const { belt } = registered ? differencesFrom(registered, { belt: drive.options.belt }) : {};
        if (registered && belt) editDrive(log, registered.tag, { options: { belt } }, this);
        return saveMeasurement(log, measurement);
      }),
    );
  }

  /** A log that cannot be read does not stop a reading from being taken and shown: `work` then gets null. */
  private withCalibrations<Result>(work: (log: Log | null) => Result): Result {
    try {
      return this.read(work);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (!this.hasWarned) this.warn(`The log ${this.logPath} cannot be read, so no calibration is applied.`);
      this.hasWarned = true;
      return work(null);
    }
  }

  private use<Result>(options: LogOptions, work: (log: Log) => Result): Result {
    const log = openLog(this.logPath, options);
    try {
      return work(log);
    } finally {
      log.close();
    }
  }
}
