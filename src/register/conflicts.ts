import { isDeepStrictEqual } from 'node:util';
import type { Difference } from '../log/kinds.js';
import type { Log } from '../log/store/log.js';
import type { DriveState } from './next-revision.js';
import { fieldsOf } from './next-revision.js';
import { listDrives, lookUpDrive } from './register.js';
import type { RegisteredDrive } from './revisions.js';

/** A drive of which two logs changed the same thing, neither knowing of the other. The later edit is in force. */
export interface Conflict {
  tag: string;
  differences: Difference[];
}

export function isSameDrive(a: DriveState, b: DriveState): boolean {
  return isDeepStrictEqual(fieldsOf(a), fieldsOf(b));
}

export function conflictIn(drive: RegisteredDrive | null): Conflict | null {
  return drive?.unsettled?.length ? { tag: drive.tag, differences: drive.unsettled } : null;
}

/** Null once an edit has decided each field that was in dispute. */
export function conflictOf(log: Log, tag: string): Conflict | null {
  return conflictIn(lookUpDrive(log, tag));
}

/** All that are unsettled, from whichever merge. */
export function listConflicts(log: Log): Conflict[] {
  return listDrives(log, { orRetired: true }).flatMap((drive) => conflictIn(drive) ?? []);
}

export function describeConflict({ tag, differences }: Conflict): string {
  const quoted = (value: string | null): string => (value === null ? 'none' : `"${value}"`);
  const fields = differences.map(({ field, kept, setAside }) => `${field} ${quoted(kept)}, not ${quoted(setAside)}`);
  return `${tag} was edited on both sides of a merge, and the edits conflict. The later stands: ${fields.join('; ')}.`;
}
