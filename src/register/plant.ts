import type { DriveContext } from '../drives/drive.js';
import { snapshotOf } from '../drives/drive.js';
import type { Use } from '../drives/obstacles.js';
import { requireFor } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { StorageError, type Warning } from '../errors.js';
import { latestCalibration } from '../log/calibrations.js';
import { latestRecord, saveMeasurement } from '../log/records.js';
import { type Log, type LogOptions, openLog } from '../log/store/log.js';
import type { Calibration, Measurement } from '../visit/measurement.js';
import type { Job } from '../visit/record.js';
import type { LoggedDrive } from './drive-setup.js';
import { solveInLog } from './drive-setup.js';
import { clockDoubts, driveDoubts } from './due/doubts.js';
import { type DriveStatus, driveStatus } from './due/status.js';
import { editDrive } from './edit-drive.js';
import { findDrive, type RegisteredDrive } from './register.js';

function doubtsOf(log: Log, drive: RegisteredDrive | null): Warning[] {
  const last = drive && latestRecord(log, drive.tag);
  return [...(drive ? driveDoubts(drive) : []), ...clockDoubts(log, (last?.measurement ?? drive)?.takenAt, new Date())];
}

/**
 * The log as a technician at work uses it. It is opened for each step and created only by the first write,
 * so a dashboard left running holds nothing open and a failed measurement leaves no file behind.
 */
export class Plant {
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
    const { obstacle, incomplete, last } = this.statusOf(tag);
    return incomplete !== null && (obstacle !== null || last === null);
  }

  /** Keeps what a visit has learnt of a drive. */
  complete(tag: string, options: DriveOptions): void {
    const { technician, context } = this;
    this.write((log) => editDrive(log, tag, { options, adoptsFigures: true }, { technician, context }));
  }

  /** As the drive's target of today judges it. */
  previousAudit({ tag }: Job): Measurement | null {
    return tag === null ? null : (this.statusOf(tag).last?.measurement ?? null);
  }

  clockCalibration(meterSerial: string): Calibration | null {
    return this.withCalibrations((log) => log && latestCalibration(log, 'clock', meterSerial));
  }

  /** The record's id, once it is on the disk. `onWait` is called if another program's lock holds that up. */
  save(measurement: Measurement, onWait?: () => void): string {
    return this.use({ create: true, onWait }, (log) => saveMeasurement(log, measurement));
  }

  private statusOf(tag: string): DriveStatus {
    return this.read((log) => driveStatus(log, findDrive(log, tag, { orRetired: true }), new Date(), this.context));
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
