// What an edit writes into the register, from the terminal and from the page alike.

import { obstaclesTo, requireFor } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { changedOptions, mergeDriveOptions } from '../drives/spec.js';
import { InputError } from '../errors.js';
import { isDriveId, newDriveId } from '../log/identity.js';
import type { DriveDetails, DriveRevision } from '../log/kinds.js';
import { keyOf, printable } from '../text.js';
import { localTime } from '../visit/local-time.js';
import { currentOptions } from './events.js';
import { baselineAfter, solveDrive } from './figures.js';
import { parseInterval } from './interval.js';
import type { Plant, RegisteredDrive } from './registered-drive.js';
import { driveOf } from './registered-drive.js';
import type { DriveState } from './revisions.js';
import { differingFields, fieldsOf, groupOf } from './revisions.js';

const LONGEST_TAG = 64;

export function checkTag(tag: string): void {
  if (tag.trim() && tag.length <= LONGEST_TAG && printable(tag) === tag) return;
  throw new InputError(`A tag is one line of 1 to ${LONGEST_TAG} characters, such as AHU-3.`);
}

export interface EditNotes extends Pick<DriveRevision, 'imported' | 'alias' | 'visit' | 'id'> {
  technician?: string | null;
  /** A new belt is being fitted, although the last one was also registered as new. */
  isRenewed?: boolean;
  /** Fields that were typed. That settles a conflict over them, even where their value stays. */
  confirms?: string[];
  /** Takes today's figures in place of those that the drive has kept. */
  adoptsFigures?: boolean;
  /** Now, unless it is given. */
  takenAt?: string;
}

/** The fields in dispute that an edit of these fields decides. The belt takes every option with it. */
function settledBy({ conflicts, options }: RegisteredDrive, fields: string[]): string[] {
  const groups = fields.flatMap(groupOf);
  const disputed = conflicts.map(({ field }) => field);
  const isBeltSettled = disputed.includes('belt') && groups.includes('belt');
  const isOption = (field: string): boolean =>
    field in options || !['tag', 'location', 'route', 'interval', 'status'].includes(field);
  return disputed.filter((field) => groups.includes(field) || (isBeltSettled && isOption(field)));
}

/** The revision that makes `state` a drive's state, or with no drive registers a new one. */
export function revisionFor(
  drive: RegisteredDrive | null,
  state: DriveState,
  plant: Plant,
  notes: EditNotes = {},
): DriveRevision {
  const { technician = null, takenAt = localTime().takenAt, confirms = [], imported, alias, visit } = notes;
  const { location, route, intervalDays, options, isRetired } = state;
  const tag = state.tag.trim();
  const isNew = keyOf(options.condition ?? '') === 'new';
  const newBeltAt = isNew ? (!notes.isRenewed && drive?.newBeltAt) || takenAt : null;
  const revision = { tag, location, route, intervalDays, options, isRetired, newBeltAt, takenAt, technician };
  const more = { kept: baselineAfter(drive, state, plant, notes.adoptsFigures), imported, alias, visit };
  if (!drive) return { id: notes.id ?? newDriveId(state), ...revision, replaces: [], ...more };

  const differing = differingFields(
    { tag: drive.tag, newBeltAt: drive.newBeltAt ?? '', ...fieldsOf(drive) },
    { tag, newBeltAt: newBeltAt ?? '', ...fieldsOf(state) },
  );
  // A visit's changes are set even where they change nothing, since an earlier edit of that visit may have.
  const set = [...differing, ...Object.keys(visit?.changes ?? {})];
  const changed = [...new Set([...set, ...settledBy(drive, [...set, ...confirms])])];
  // A route file from before format 3 gives no id, and the log then finds the drive by its tag.
  return { id: isDriveId(drive.id) ? drive.id : undefined, ...revision, replaces: drive.heads, changed, ...more };
}

/** A drive as it would be with one more revision. */
export function withRevision(drive: RegisteredDrive | null, data: DriveRevision): RegisteredDrive {
  const { tag, location, route, intervalDays, options, isRetired, newBeltAt, kept } = data;
  const revision = { kind: 'drive' as const, data, hash: '', order: '~' };
  if (!drive) return driveOf({ ids: [data.id ?? ''], entries: [revision] }) as RegisteredDrive;
  const revisions = [...drive.revisions, revision];
  return { ...drive, tag, location, route, intervalDays, options, isRetired, newBeltAt, kept, revisions };
}

/** As typed. What is absent stays, and what is empty is cleared. */
export interface Changes {
  tag?: string;
  location?: string;
  route?: string;
  interval?: string;
  options: DriveOptions;
  isRestored?: boolean;
}

/** Location, route and interval as typed, over those of `existing`. */
export function changedDetails(
  existing: DriveDetails | null,
  typed: Pick<Changes, 'location' | 'route' | 'interval'>,
): Omit<DriveDetails, 'tag' | 'options'> {
  const interval = (typed.interval ?? String(existing?.intervalDays ?? '')).trim();
  return {
    location: (typed.location ?? existing?.location)?.trim() || null,
    route: (typed.route ?? existing?.route)?.trim() || null,
    intervalDays: interval ? parseInterval(interval) : null,
  };
}

/** The revision for typed changes; null where they change nothing. Throws an InputError if they would spoil the drive. */
export function editOf(
  drive: RegisteredDrive,
  changes: Changes,
  plant: Plant,
  notes: EditNotes = {},
): DriveRevision | null {
  const { options: typed, isRestored, ...details } = changes;
  const options = mergeDriveOptions(drive.options, typed);
  const isRetired = drive.isRetired && !isRestored;
  const state = { tag: details.tag ?? drive.tag, ...changedDetails(drive, details), options, isRetired };
  const given = Object.entries({ ...details, ...typed, status: isRestored });
  const confirms = given.flatMap(([field, value]) => (value === undefined ? [] : field));
  const revision = revisionFor(drive, state, plant, { isRenewed: typed.condition !== undefined, confirms, ...notes });
  if (revision.changed?.length === 0 && !notes.adoptsFigures && !notes.visit) return null;

  const [former] = obstaclesTo(solveDrive(drive, plant), 'register');
  const edited = solveDrive(withRevision(drive, revision), plant);
  // An incomplete drive may be completed a step at a time, and any drive may be moved to another route.
  const isNoWorse = former && (edited.problems.length === 0 || differingFields(drive.options, options).length === 0);
  if (!isNoWorse) requireFor(edited, 'register');
  return revision;
}

/** The revision that registers a drive. Throws an InputError unless the drive can be worked out. */
export function registrationOf(details: DriveDetails, plant: Plant, notes: EditNotes = {}): DriveRevision {
  const revision = revisionFor(null, { ...details, isRetired: false }, plant, notes);
  requireFor(solveDrive(withRevision(null, revision), plant), 'register');
  return revision;
}

/** The options that say what is on the machine. The others may rightly differ for one measurement. */
const FITTED = ['belt', 'maker', 'belts', 'pulleys', 'centre', 'width', 'length', 'span'];

/** The options among `typed` in which the machine differs from the register. */
export function differencesFrom(drive: RegisteredDrive, typed: DriveOptions): DriveOptions {
  const options = currentOptions(drive);
  const changed = changedOptions(options, mergeDriveOptions(options, typed)).filter(
    ({ key }) => FITTED.includes(key) && typed[key],
  );
  return Object.fromEntries(changed.map(({ key }) => [key, typed[key]]));
}
