// A three-way merge of a row, the register, and what the same list said before. Only what the list changed is taken.

import { DRIVE_OPTIONS } from '../../drives/options.js';
import { changedOptions } from '../../drives/spec.js';
import type { Warning } from '../../errors.js';
import type { DriveRevision } from '../../log/kinds.js';
import { sha256 } from '../../log/store/entries.js';
import type { RegisteredDrive } from '../../register/registered-drive.js';
import { fieldsOf } from '../../register/revisions.js';
import { keyOf } from '../../text.js';
import { stampOf } from '../export.js';
import { nameOf } from './columns/choices.js';
import type { DriveTable } from './drive-table.js';

/** As `fieldsOf` names them. An empty cell is ''. */
export type Fields = Partial<Record<string, string>>;

/** A field in which the register's value stands against the list's. */
export interface UntakenCell {
  field: string;
  register: string | null;
  list: string | null;
}

export interface Reconciled {
  taken: Fields;
  kept: UntakenCell[];
  conflicts: Warning[];
  /** To store with the drive. Absent when the list says nothing new. */
  imported?: DriveRevision['imported'];
}

interface Source {
  list: string;
  /** Of a row of an export. */
  stamp: string;
  overwrites?: boolean;
}

interface Past {
  /** What this list said before, as far as that is known. */
  base: Fields;
  /** Values that are no edit of the register, besides those of `base`. */
  others: Fields[];
  /** Whether a value may have been read at the machine, for all that `base` has it. */
  mayBeTaped(field: string): boolean;
}

const EXPORT = 'export';
const TAPED = ['belt', 'span', 'pulleys', 'centre', 'layout', 'length', 'width', 'mass', 'weighed'];

/** Lists are told apart by their headings, since a file's name changes with each copy. */
export function listNameOf({ columns, isExport }: DriveTable): string {
  return isExport
    ? EXPORT
    : sha256(
        columns
          .flatMap(({ heading }) => keyOf(heading) || [])
          .sort()
          .join(),
      ).slice(0, 8);
}

function isSame(field: string, one = '', other = ''): boolean {
  if (one === other || !DRIVE_OPTIONS.some(({ key }) => key === field)) return one === other;
  return changedOptions({ [field]: one }, { [field]: other }).length === 0;
}

/** Where no list is known to have given a field, the drive's first revision stands in. */
function pastOfList([first]: DriveRevision[], drive: RegisteredDrive, list: string): Past {
  const { [EXPORT]: _, ...lists } = drive.imported ?? {};
  const listed: Fields = Object.assign({}, ...Object.values(lists), lists[list]);
  return {
    base: { ...fieldsOf(first ?? drive), ...listed },
    others: Object.values(lists),
    mayBeTaped: (field) => TAPED.includes(field) && !(field in listed),
  };
}

/** An export said what its stamp names, until it was edited and imported. One with no stamp is taken as fresh. */
function pastOfExport(revisions: DriveRevision[], drive: RegisteredDrive, stamp: string): Past {
  // A new belt is exported as used once it has run in.
  const states = [drive, ...revisions].flatMap((state) => [
    state,
    { ...state, options: { ...state.options, condition: 'used' } },
  ]);
  const exported = stamp ? states.find((state) => stamp.startsWith(stampOf(state))) : drive;
  const last = drive.imported?.[EXPORT];
  const known = fieldsOf(exported ?? revisions[0] ?? drive);
  const base = last && (last.stamp === stamp || !exported) ? last : known;
  return { base, others: exported ? [known] : [], mayBeTaped: () => false };
}

/** The field in the register that a changed cell would undo or erase, if there is one. */
function fieldAtRisk(field: string, said: Fields, current: Fields, past: Past): string | undefined {
  const isEdited = (name: string): boolean =>
    !isSame(name, current[name], past.base[name]) &&
    !past.others.some((other) => name in other && isSame(name, current[name], other[name]));
  if (isEdited(field)) return field;
  // What was found of one belt does not hold for another.
  if (!said[field] || field === 'belt') return undefined;
  return DRIVE_OPTIONS.find(({ key }) => key === field)?.displaces?.find(
    (other) =>
      current[other] && !isSame(other, current[other], said[other]) && (isEdited(other) || past.mayBeTaped(other)),
  );
}

function conflictOver(field: string, atRisk: string): Warning {
  const edited = field === atRisk ? 'it was also edited in the register' : `it would erase the ${nameOf(atRisk)}`;
  return {
    code: 'edit-kept',
    message: `The list has another ${nameOf(field)}, but ${edited}, so it was not taken. Correct the list, or the drive with \`beltsonic drives edit\`.`,
  };
}

/** What to take of all that a row `said`. */
export function reconcile(drive: RegisteredDrive | null, said: Fields, source: Source): Reconciled {
  const { list, stamp, overwrites } = source;
  const isExport = list === EXPORT;
  const result: Reconciled = { taken: { ...said }, kept: [], conflicts: [] };
  if (!drive) return isExport ? result : { ...result, imported: { [list]: said } };

  const revisions = drive.revisions.map(({ data }) => data);
  const past = isExport ? pastOfExport(revisions, drive, stamp) : pastOfList(revisions, drive, list);
  const [current, remembered] = [fieldsOf(drive), { ...said }];
  for (const [field, value] of Object.entries(said)) {
    if (overwrites || isSame(field, value, current[field])) continue;
    const isChanged = !isSame(field, value, past.base[field]) && (value || !past.mayBeTaped(field));
    const atRisk = isChanged && fieldAtRisk(field, said, current, past);
    if (isChanged && !atRisk) continue;
    delete result.taken[field];
    if (atRisk) {
      result.conflicts.push(conflictOver(field, atRisk));
      // It stays a change, to be raised again until the two agree.
      remembered[field] = past.base[field] ?? '';
    }
    const isRunIn = field === 'condition' && value === 'used' && !atRisk && isExport;
    if ((value || atRisk) && !isRunIn)
      result.kept.push({ field, register: current[field] ?? null, list: value || null });
  }
  if (Object.keys(said).every((field) => isSame(field, remembered[field], past.base[field]))) return result;
  const { [list]: earlier, ...otherLists } = drive.imported ?? {};
  return {
    ...result,
    imported: { ...otherLists, [list]: isExport ? { ...remembered, stamp } : { ...earlier, ...remembered } },
  };
}
