// Edits of the register in a log. Each reads the drive under the write lock, so that it undoes no other process's edit.

import type { DriveContext } from '../drives/drive.js';
import { InputError } from '../errors.js';
import { compareOrder } from '../log/clock.js';
import type { DriveDetails, DriveRevision } from '../log/kinds.js';
import { findRecord, saveEntries, withRings } from '../log/records.js';
import { appendEntry, damagedEntry } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import type { LogRecord } from '../log/visits.js';
import type { Changes, EditNotes } from '../register/edit.js';
import { checkTag, editOf, registrationOf, revisionFor } from '../register/edit.js';
import { entriesForMove } from '../register/job.js';
import type { RegisteredDrive } from '../register/registered-drive.js';
import type { Difference } from '../register/revisions.js';
import { keyOf, shellWord } from '../text.js';
import { directoryOf, entriesOf } from './directory.js';
import { drivesCalled, findDrive, listDrives, listingOf, loadDrive, plantOf } from './drives.js';

/** Who edits, and with what catalogue. */
export interface Editor {
  technician?: string | null;
  context: DriveContext;
}

function stored(log: Log, data: DriveRevision, id = data.id ?? ''): RegisteredDrive {
  appendEntry(log, { kind: 'drive', data });
  return loadDrive(log, id) as RegisteredDrive;
}

function formerTag(tag: string, drive: RegisteredDrive): InputError {
  return new InputError(
    `${tag} was the tag of ${drive.tag}, whose records and old label still use it. Choose another tag.`,
  );
}

function requireFreeTag(log: Log, tag: string): void {
  checkTag(tag);
  const [existing] = drivesCalled(log, tag);
  if (!existing) return;
  if (keyOf(existing.tag) !== keyOf(tag)) throw formerTag(tag, existing);
  const [state, flag] = existing.isRetired ? [', retired', ' --restore'] : ['', ''];
  throw new InputError(
    `${existing.tag} is already in the register${state}. Change it with: beltsonic drives edit ${shellWord(existing.tag)}${flag}`,
  );
}

/** Registers a drive. Throws an InputError, and adds nothing, unless it can be worked out or `mayBeIncomplete`. */
export function registerDrive(
  log: Log,
  details: DriveDetails,
  { technician, context }: Editor,
  { mayBeIncomplete = false } = {},
): RegisteredDrive {
  return log.write(() => {
    requireFreeTag(log, details.tag);
    const plant = plantOf(log, context);
    const state = { ...details, isRetired: false };
    return stored(
      log,
      mayBeIncomplete
        ? revisionFor(null, state, plant, { technician })
        : registrationOf(details, plant, { technician }),
    );
  });
}

export interface Edited {
  before: RegisteredDrive;
  /** `before` itself when there was nothing to change. */
  after: RegisteredDrive;
  /** Options that were not typed, and went because they contradict one that was. */
  dropped: string[];
}

/** Throws an InputError, and changes nothing, if the changes would spoil the drive. */
export function editDrive(
  log: Log,
  name: string,
  { adoptsFigures, ...changes }: Changes & Pick<EditNotes, 'adoptsFigures'>,
  { technician, context }: Editor,
): Edited {
  return log.write(() => {
    const before = findDrive(log, name, { orRetired: true });
    const revision = editOf(before, changes, plantOf(log, context), { technician, adoptsFigures });
    if (!revision) return { before, after: before, dropped: [] };
    const dropped = Object.keys(before.options).filter((key) => !revision.options[key] && !(key in changes.options));
    return { before, after: stored(log, revision, before.id), dropped };
  });
}

export function retireDrive(log: Log, name: string, { technician, context }: Editor): RegisteredDrive {
  return log.write(() => {
    const drive = findDrive(log, name);
    return stored(
      log,
      revisionFor(drive, { ...drive, isRetired: true }, plantOf(log, context), { technician }),
      drive.id,
    );
  });
}

/** The drive that took a shared tag last. */
function latestToTake(drives: RegisteredDrive[], tag: string): RegisteredDrive | undefined {
  const taking = ({ revisions }: RegisteredDrive) =>
    revisions[revisions.findLastIndex(({ data }) => keyOf(data.tag) !== keyOf(tag)) + 1] ?? { order: '', hash: '' };
  return drives.toSorted((a, b) => compareOrder(taking(a), taking(b))).at(-1);
}

/**
 * The drive keeps its records, and its old label still finds it, so the old tag is not free for another drive.
 * Where several drives have the tag `from`, the one that took it last is renamed.
 */
export function renameDrive(log: Log, from: string, to: string, editor: Editor): Omit<Edited, 'dropped'> {
  checkTag(to);
  return log.write(() => {
    const bearers = drivesCalled(log, from).filter(({ tag }) => keyOf(tag) === keyOf(from));
    const before = latestToTake(bearers, from) ?? findDrive(log, from, { orRetired: true });
    const isDisputed = before.conflicts.some(({ field }) => field === 'tag');
    if (before.tag === to.trim() && !isDisputed) {
      throw new InputError(`That drive is already called ${before.tag}. Nothing was changed.`);
    }
    const other = drivesCalled(log, to).find(({ id }) => id !== before.id);
    const isOwnAgain = before.formerTags.some((tag) => keyOf(tag) === keyOf(to));
    if (other && keyOf(other.tag) === keyOf(to)) {
      throw new InputError(
        `${other.tag} is another drive. Choose another tag, or move records with: beltsonic log move`,
      );
    }
    if (other && !isOwnAgain) throw formerTag(to, other);
    const notes = { technician: editor.technician, confirms: ['tag'] };
    return {
      before,
      after: stored(log, revisionFor(before, { ...before, tag: to }, plantOf(log, editor.context), notes), before.id),
    };
  });
}

/** Files a visit under the drive that it was really made at, with what it changed in the register. */
export function moveRecord(log: Log, id: string, tag: string, { technician = null, context }: Editor): LogRecord {
  return log.write(() => {
    const record = findRecord(log, id);
    const drive = findDrive(log, tag, { orRetired: true });
    if (record.voided)
      throw new InputError(`Record ${record.id} is void (${record.voided.reason}), and cannot be moved.`);
    if (record.isAltered) throw damagedEntry(log, record.hash);
    if (drive.records.some(({ visitId }) => visitId === record.visitId)) {
      throw new InputError(`Record ${record.id} is already of ${drive.tag}. Nothing was changed.`);
    }
    const subject = { stored: entriesOf(log, listingOf(log, drive.id)), plant: plantOf(log, context), technician };
    return findRecord(log, saveEntries(log, entriesForMove(subject, record, withRings(log, record))));
  });
}

/** A drive of which two logs changed the same thing, neither knowing of the other. The later edit is in force. */
export interface Conflict {
  tag: string;
  differences: Difference[];
}

export function conflictIn({ tag, conflicts }: Pick<RegisteredDrive, 'tag' | 'conflicts'>): Conflict | null {
  return conflicts.length > 0 ? { tag, differences: conflicts } : null;
}

/** What merges have left to be settled. */
export interface Unsettled {
  conflicts: Conflict[];
  /** One drive for each tag that several have. */
  clashes: RegisteredDrive[];
}

export function unsettledIn(log: Log): Unsettled {
  const drives = listDrives(log, { orRetired: true });
  const shared = directoryOf(log)
    .all()
    .filter(({ tags }) => tags.some((key) => directoryOf(log).tagged(key).length > 1));
  const clashing = shared.flatMap(({ ids: [id = ''] }) => loadDrive(log, id) ?? []);
  const byTag = new Map(
    clashing.filter(({ namesakes }) => namesakes.length > 0).map((drive) => [keyOf(drive.tag), drive]),
  );
  return { conflicts: drives.flatMap((drive) => conflictIn(drive) ?? []), clashes: [...byTag.values()] };
}
