// What a visit is measured against, and the entries that it makes. The terminal stores those entries in SQLite and the
// page in the browser.

import { snapshotOf } from '../drives/drive.js';
import type { Use } from '../drives/obstacles.js';
import { obstaclesTo, requireFor, whyIncomplete } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { mergeDriveOptions } from '../drives/spec.js';
import { InputError } from '../errors.js';
import { compareOrder } from '../log/clock.js';
import { isDriveId } from '../log/identity.js';
import type { DriveRevision } from '../log/kinds.js';
import { entriesOfKind } from '../log/kinds.js';
import type { VisitEntry } from '../log/outbox/record.js';
import type { LogRecord } from '../log/visits.js';
import { localTime } from '../visit/local-time.js';
import type { Measurement } from '../visit/measurement.js';
import { changesOf, isMeasured } from '../visit/measurement.js';
import type { Job } from '../visit/record.js';
import { refiled } from '../visit/record.js';
import type { EditNotes } from './edit.js';
import { editOf, withRevision } from './edit.js';
import { solveDrive } from './figures.js';
import { clockDoubts, driveDoubts, latestRecords } from './history/doubts.js';
import type { DriveEntries, Plant, RegisteredDrive } from './registered-drive.js';
import { areSameOptions, driveOf, isRegistered } from './registered-drive.js';

/** One drive as its store has it now, and who is working at it. */
export interface Subject {
  stored: DriveEntries;
  plant: Plant;
  technician: string | null;
  /** What a drive that is not in the register is called. */
  names?: Pick<Job, 'tag' | 'location' | 'route'>;
  /** The drive is known only from a label, which may hold part of its description, so no revision is written for it. */
  isReadOnly?: boolean;
  /** The latest time among the entries at which the whole log ends. */
  newestAt?: string;
}

/** What one visit changes in a drive's description. */
export interface Variation {
  /** The visit's id. What it saved before is left out, so that it is not applied twice. */
  visitId?: string;
  /** What was found to be otherwise than the register has it, or a new belt's marking. */
  changes?: DriveOptions;
  /** Options that hold for this visit alone. For a drive that is not in the register, its whole description. */
  overrides?: DriveOptions;
}

/** The drive as it was before a visit; null where it is not in the register. */
export function registeredBefore({ stored }: Subject, visitId?: string): RegisteredDrive | null {
  const drive = driveOf(stored, { withoutVisit: visitId });
  return drive && isRegistered(drive) ? drive : null;
}

/** Whether a visit must begin by asking for more: the mass or span is unknown, or on a first visit the target. */
export function isIncomplete(drive: RegisteredDrive, plant: Plant): boolean {
  const solved = solveDrive(drive, plant);
  return whyIncomplete(solved) !== null && (obstaclesTo(solved, 'register').length > 0 || !latestRecords(drive));
}

/** The drive with a visit's changes, worked out as the register will have it once the visit is saved. */
function withChanges(drive: RegisteredDrive, changes: DriveOptions, plant: Plant): RegisteredDrive {
  const revision = Object.keys(changes).length > 0 && revisionOfVisit(drive, changes, plant);
  return revision ? withRevision(drive, revision) : drive;
}

function revisionOfVisit(
  drive: RegisteredDrive,
  options: DriveOptions,
  plant: Plant,
  notes: EditNotes = {},
): DriveRevision | null {
  return editOf(drive, { options }, plant, { ...notes, adoptsFigures: isIncomplete(drive, plant) });
}

/**
 * What to measure against. Throws an InputError unless the drive can be measured in that way.
 * @example jobFor(subject, { changes: { belt: 'A52' }, overrides: { condition: 'new' } }).drive.target
 */
export function jobFor(
  subject: Subject,
  { visitId, changes = {}, overrides = {} }: Variation = {},
  use: Use = 'pluck',
): Job {
  const { plant, technician, names, newestAt } = subject;
  const before = registeredBefore(subject, visitId);
  const drive = before
    ? solveDrive(withChanges(before, changes, plant), plant, overrides)
    : solveDrive(null, plant, mergeDriveOptions(overrides, changes));
  requireFor(drive, use);
  const lastAt = before && (latestRecords(before)?.last.measurement ?? before.revisions.at(-1)?.data)?.takenAt;
  const doubts = [...(before ? driveDoubts(before) : []), ...clockDoubts([lastAt ?? undefined, newestAt], new Date())];
  const { tag = null, location = null, route = null } = before ?? names ?? {};
  return {
    ...(before && isDriveId(before.id) && { driveId: before.id }),
    // An owner's machine needs no tag.
    tag: tag || null,
    location,
    route,
    technician,
    drive: { ...snapshotOf(drive), warnings: [...doubts, ...drive.warnings] },
    calibrations: drive.massCalibration ? [drive.massCalibration] : [],
  };
}

/** The revision that puts a visit's changes into the register, unless they are there already. */
export function revisionsFor(subject: Subject, visitId: string, changes: DriveOptions): VisitEntry[] {
  const { stored, plant, technician, isReadOnly } = subject;
  const before = registeredBefore(subject, visitId);
  const written = entriesOfKind(stored.entries, 'drive')
    .sort(compareOrder)
    .findLast(({ data }) => data.visit?.id === visitId)?.data.visit?.changes;
  if (!before || isReadOnly || areSameOptions(written ?? {}, changes)) return [];
  const data = revisionOfVisit(before, changes, plant, { technician, visit: { id: visitId, changes } });
  return data ? [{ kind: 'drive', data }] : [];
}

/** The entries that saving a visit makes: any change to the register, and then the record. */
export function entriesFor(subject: Subject, record: Measurement): VisitEntry[] {
  const changes = changesOf(record);
  const hasChanges = record.visit && Object.keys(changes).length > 0;
  const revisions = hasChanges ? revisionsFor(subject, record.visit?.id ?? '', changes) : [];
  return [...revisions, { kind: 'measurement', data: record }];
}

/**
 * The entries that file a visit under the drive that it was really made at: a version with the same readings and rings,
 * judged by that drive's figures, and with it the visit's belt change or correction. `measurement` has the rings.
 */
export function entriesForMove(
  to: Subject,
  { id, hash, visitId }: Pick<LogRecord, 'id' | 'hash' | 'visitId'>,
  measurement: Measurement,
): VisitEntry[] {
  const { evidence, drive, visit, newBelt } = measurement;
  const use = !isMeasured(measurement) ? 'note' : evidence === 'gauge' ? 'gauge' : 'pluck';
  const overrides = { condition: drive.condition };
  const job = jobFor(to, { visitId, changes: changesOf(measurement), overrides }, use);
  if (measurement.belts.some(({ number }) => number > job.drive.beltCount)) {
    throw new InputError(
      `Record ${id} has more belts than ${job.tag}. Check the tag, or correct its number of belts first.`,
    );
  }
  const oldMarking = newBelt && jobFor(to, { visitId, changes: measurement.corrections }, 'note').drive.marking;
  return entriesFor(to, {
    ...refiled(measurement, job),
    ...(newBelt && { newBelt: { ...newBelt, oldMarking: oldMarking ?? null } }),
    visit: { id: visitId, version: visit?.version ?? 1, savedAt: localTime().takenAt, moves: (visit?.moves ?? 0) + 1 },
    movedFrom: hash,
  });
}
