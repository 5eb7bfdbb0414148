import { DRIVE_OPTIONS } from '../drives/options.js';
import { InputError } from '../errors.js';
import type { Difference, DriveDetails, DriveRevision } from '../log/kinds.js';
import { keyOf, printable } from '../text.js';
import { localTime } from '../visit/local-time.js';

// What an edit writes into the register. A phone makes its edits by the same rules, so this needs nothing of a log.

const LONGEST_TAG = 64;

export function checkTag(tag: string): void {
  if (tag.trim() && tag.length <= LONGEST_TAG && printable(tag) === tag) return;
  throw new InputError(`A tag is one line of 1 to ${LONGEST_TAG} characters, such as AHU-3.`);
}

/** What an edit can change. */
export type DriveState = DriveDetails & Pick<DriveRevision, 'isRetired'>;

export function fieldsOf(drive: DriveState): Partial<Record<string, string>> {
  const { location, route, intervalDays, isRetired, options } = drive;
  const interval = intervalDays === null ? null : `${intervalDays} days`;
  const fields = { location, route, interval, status: isRetired ? 'retired' : 'active', ...options };
  return Object.fromEntries(Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

/** A field with those that it displaces or is displaced by, such as target and method. They merge as one. */
export function groupOf(field: string): string[] {
  const group = new Set([field]);
  for (const member of group) {
    for (const { key, displaces = [] } of DRIVE_OPTIONS) {
      if (key === member) for (const other of displaces) group.add(other);
      if (displaces.some((other) => other === member)) group.add(key);
    }
  }
  return [...group].sort();
}

/** A conflict outlasts every edit but one of the field in dispute. */
function leftUnsettled(before: DriveRevision, after: DriveState, confirmed: string[]): Difference[] {
  const [was, is] = [fieldsOf(before), fieldsOf(after)];
  const isDecided = (field: string): boolean => confirmed.includes(field) || was[field] !== is[field];
  return (before.unsettled ?? []).filter(({ field }) => !groupOf(field).some(isDecided));
}

export interface EditNotes {
  technician?: string | null;
  /** A new belt is being fitted, although the last one was also registered as new. */
  isRenewed?: boolean;
  /** Fields that were typed. That settles a conflict over them, even where their value stays. */
  confirms?: string[];
  imported?: DriveRevision['imported'];
  /** Now, unless it is given. */
  takenAt?: string;
}

/** The revision that makes `details` a drive's state. */
export function nextRevision(
  previous: DriveRevision | undefined,
  details: DriveState,
  {
    technician = null,
    isRenewed,
    confirms = [],
    imported,
    replaces,
    kept,
    takenAt = localTime().takenAt,
  }: EditNotes & Pick<DriveRevision, 'replaces' | 'kept'>,
): DriveRevision {
  checkTag(details.tag);
  const { location, route, intervalDays, options, isRetired } = details;
  const unsettled = previous ? leftUnsettled(previous, details, confirms) : [];

  const isNew = keyOf(options.condition ?? '') === 'new';
  return {
    ...{ tag: details.tag.trim(), location, route, intervalDays, options, isRetired },
    newBeltAt: isNew ? (!isRenewed && previous?.newBeltAt) || takenAt : null,
    ...{ takenAt, technician, replaces, kept },
    ...(unsettled.length > 0 && { unsettled }),
    ...(imported && { imported }),
  };
}
