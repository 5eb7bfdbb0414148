import type { DriveContext } from '../drives/drive.js';
import type { Use } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { StorageError } from '../errors.js';
import { latestCalibration } from '../log/calibrations.js';
import { isDescriptionName, nameOfDescription } from '../log/identity.js';
import { saveEntries, withRings } from '../log/records.js';
import { newestTime } from '../log/store/entries.js';
import { type Log, type LogOptions, openLog } from '../log/store/log.js';
import type { LoggedDrive } from '../register/figures.js';
import { solveDrive } from '../register/figures.js';
import type { Subject } from '../register/job.js';
import { jobFor } from '../register/job.js';
import type { Plant, RegisteredDrive } from '../register/registered-drive.js';
import type { VisitStore } from '../register/visit-controller.js';
import type { Calibration } from '../visit/measurement.js';
import type { Job } from '../visit/record.js';
import { entriesOf } from './directory.js';
import type { DraftFolder } from './drafts.js';
import { findDrive, listingOf, plantOf } from './drives.js';
import { forgetStatuses } from './statuses.js';

export interface StoreOptions {
  /** Where unsaved visits are kept, if anywhere. */
  drafts?: DraftFolder;
  /** Called when another program's lock holds a save up. */
  onWait?: () => void;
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

  /** A registered drive by its tag or id, with what it is worked out with. */
  find(tag: string): { drive: RegisteredDrive; plant: Plant } {
    return this.read((log) => ({ drive: findDrive(log, tag), plant: plantOf(log, this.context) }));
  }

  solve(tag: string | undefined, typed: DriveOptions = {}): LoggedDrive {
    const { drive, plant } =
      tag === undefined ? { drive: null, plant: this.ifReadable((log) => this.plantIn(log)) } : this.find(tag);
    return solveDrive(drive, plant, typed);
  }

  /** Throws an InputError unless the drive can be measured in that way. */
  job(tag: string | undefined, typed: DriveOptions, use: Use = 'pluck'): Job {
    const id = tag === undefined ? nameOfDescription(typed) : this.find(tag).drive.id;
    return jobFor(this.storeFor(id).load(), { overrides: typed }, use);
  }

  /** Where a visit's controller finds and keeps things. `id` is a drive's, or the name of a description with no tag. */
  storeFor(id: string, { drafts, onWait }: StoreOptions = {}): VisitStore {
    const isDescribed = isDescriptionName(id);
    const subjectIn = (log: Log | null): Subject => {
      const stored = log
        ? entriesOf(log, listingOf(log, id), { checksRings: !isDescribed })
        : { ids: [id], entries: [] };
      if (log && (stored.damaged?.length || stored.entries.some(({ isAltered }) => isAltered))) forgetStatuses(log);
      return {
        stored,
        plant: this.plantIn(log),
        technician: this.technician,
        newestAt: log ? newestTime(log) : undefined,
      };
    };
    return {
      load: () => (isDescribed ? this.ifReadable(subjectIn) : this.read(subjectIn)),
      add: (entries) => void this.use({ create: true, onWait }, (log) => saveEntries(log, entries)),
      ownRecord: (record) =>
        record.measurement.technician === this.technician
          ? this.ifReadable((log) => log && withRings(log, record), false)
          : null,
      draft: drafts?.slot(isDescribed ? [id] : this.read((log) => listingOf(log, id).ids)) ?? null,
    };
  }

  clockCalibration(meterSerial: string): Calibration | null {
    return this.ifReadable((log) => log && latestCalibration(log, 'clock', meterSerial));
  }

  private plantIn(log: Log | null): Plant {
    return log ? plantOf(log, this.context) : { ...this.context, calibrations: [] };
  }

  /** A log that cannot be read does not stop a reading from being taken and shown: `work` then gets null. */
  private ifReadable<Result>(work: (log: Log | null) => Result, warns = true): Result {
    try {
      return this.read(work);
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
      if (warns && !this.hasWarned) this.warn(`The log ${this.logPath} cannot be read, so no calibration is applied.`);
      this.hasWarned ||= warns;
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
