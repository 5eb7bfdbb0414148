// A drive's description is what its edits add up to. Each edit sets only some fields, and each group of fields is a
// multi-value register: an edit supersedes those that it has seen, and of edits that were made apart the later stands.
// The result rests on the edits' own links and stamps alone, so every copy comes to the same drive in any order of merging.

import type { DriveOptions } from '../drives/options.js';
import { DRIVE_OPTIONS } from '../drives/options.js';
import { changedOptions, mergeDriveOptions } from '../drives/spec.js';
import { compareOrder } from '../log/clock.js';
import type { DriveDetails, DriveRevision } from '../log/kinds.js';

/** What an edit can change. */
export type DriveState = DriveDetails & Pick<DriveRevision, 'isRetired'>;

/** A drive's details and options by name, as text. In a patch, '' clears a field. */
export type Fields = Partial<Record<string, string>>;

/** One field of a drive, as two logs have it. */
export interface Difference {
  field: string;
  kept: string | null;
  setAside: string | null;
}

export function fieldsOf(drive: Omit<DriveState, 'tag'>): Fields {
  const { location, route, intervalDays, isRetired, options } = drive;
  const interval = intervalDays === null ? null : `${intervalDays} days`;
  const fields = { location, route, interval, status: isRetired ? 'retired' : 'active', ...options };
  return Object.fromEntries(Object.entries(fields).flatMap(([name, value]) => (value ? [[name, value]] : [])));
}

export function isSameDrive(a: DriveState, b: DriveState): boolean {
  return differingFields(fieldsOf(a), fieldsOf(b)).length === 0;
}

export function differingFields(before: Fields, after: Fields): string[] {
  return Object.keys({ ...before, ...after }).filter((field) => before[field] !== after[field]);
}

const DETAILS = ['tag', 'location', 'route', 'interval', 'status'];
const groups = new Map<string, string[]>([['newBeltAt', ['condition', 'newBeltAt']]]);
groups.set('condition', ['condition', 'newBeltAt']);

/** A field with those that it displaces or is displaced by, such as target and method. They merge as one. */
export function groupOf(field: string): string[] {
  const known = groups.get(field);
  if (known) return known;
  const group = new Set([field]);
  for (const member of group) {
    for (const { key, displaces = [] } of DRIVE_OPTIONS) {
      if (key === member) for (const other of displaces) group.add(other);
      if (displaces.some((other) => other === member)) group.add(key);
    }
  }
  groups.set(field, [...group].sort());
  return groupOf(field);
}

const groupName = (field: string): string => groupOf(field).join();

/** A revision, or what a visit changed where no revision was written for that. */
export interface Edit {
  hash: string;
  order: string;
  revision?: DriveRevision;
  changes?: DriveOptions;
  /** The edit's visit was withdrawn or moved, or took it back. It still links the edits before it to those after. */
  isUndone?: boolean;
}

/** The value that one edit gave a group of fields. */
interface Write {
  edit: Edit;
  values: Fields;
  /** The edit registered the drive. */
  isFirst: boolean;
  /** Each value that the group has had on the way here, as JSON. */
  history: string[];
}

type Registers = Map<string, Write[]>;

function allFieldsOf(revision: DriveRevision): Fields {
  return { tag: revision.tag, ...fieldsOf(revision), ...(revision.newBeltAt && { newBeltAt: revision.newBeltAt }) };
}

function picked(fields: Fields, names: string[]): Fields {
  return Object.fromEntries(names.map((name) => [name, fields[name] ?? '']));
}

const valueText = (values: Fields): string =>
  JSON.stringify(
    Object.entries(values)
      .filter(([name]) => name !== 'newBeltAt')
      .sort(),
  );

class EditGraph {
  /** Each edit after all that it has seen. */
  readonly edits: Edit[] = [];
  readonly parents = new Map<Edit, Edit[]>();
  private readonly ancestors = new Map<Edit, Set<Edit>>();
  private readonly after = new Map<Edit, Registers>();

  constructor(edits: Edit[]) {
    const inOrder = edits.toSorted(compareOrder);
    const byHash = new Map(inOrder.map((edit) => [edit.hash, edit]));
    const entered = new Set<Edit>();
    const enter = (edit: Edit): void => {
      if (entered.has(edit)) return;
      entered.add(edit);
      const named = edit.revision?.replaces.flatMap((hash) => byHash.get(hash) ?? []) ?? [];
      for (const parent of named) enter(parent);
      // An edit whose links lead to nothing in this log is taken to have seen all that came before it.
      const isUnlinked = named.length === 0 && edit.revision?.replaces.length !== 0;
      this.add(edit, isUnlinked ? this.heads() : named.filter((parent) => this.after.has(parent)));
    };
    for (const edit of inOrder) enter(edit);
  }

  /** The edits that no other has seen. */
  heads(): Edit[] {
    const seen = new Set([...this.parents.values()].flat());
    return this.edits.filter((edit) => !seen.has(edit));
  }

  /** The fields after these edits, and what the edits disagree on. */
  resolve(heads: Edit[]): { fields: Fields; conflicts: Difference[] } {
    const registers = this.merge(heads);
    // The other options describe one belt, so where the belt itself is in dispute they all go with it.
    const belts = registers.get(groupName('belt')) ?? [];
    const belt = new Set(belts.map(({ values }) => values.belt)).size > 1 ? belts.at(-1)?.edit : undefined;
    const fields: Fields = {};
    const conflicts: Difference[] = [];
    for (const [group, writes] of registers) {
      const isOfWinningSide = ({ edit }: Write): boolean =>
        !belt || DETAILS.includes(group) || edit === belt || this.hasSeen(edit, belt) || this.hasSeen(belt, edit);
      const winner = writes.findLast(isOfWinningSide) ?? (belt && this.after.get(belt)?.get(group)?.at(-1));
      const values = winner?.values ?? {};
      Object.assign(fields, values);
      for (const rival of writes) {
        for (const field of differingFields(values, rival.values).filter((name) => name !== 'newBeltAt')) {
          conflicts.push({ field, kept: values[field] ?? null, setAside: rival.values[field] ?? null });
        }
      }
    }
    return { fields, conflicts: [...new Map(conflicts.map((each) => [JSON.stringify(each), each])).values()] };
  }

  private hasSeen(later: Edit, earlier: Edit): boolean {
    return this.ancestors.get(later)?.has(earlier) ?? false;
  }

  private add(edit: Edit, parents: Edit[]): void {
    this.edits.push(edit);
    this.parents.set(edit, parents);
    this.ancestors.set(edit, new Set(parents.flatMap((parent) => [parent, ...(this.ancestors.get(parent) ?? [])])));
    const registers = this.merge(parents);
    const before = this.resolve(parents);
    const patch = edit.isUndone ? {} : patchOf(edit, parents.length === 0, before);
    for (const group of new Set(Object.keys(patch).map(groupName))) {
      const names = group.split(',');
      const typed = Object.fromEntries(Object.entries(patch).filter(([name]) => names.includes(name)));
      const values = mergeDriveOptions(picked(before.fields, names), typed);
      const history = [...(registers.get(group) ?? []).flatMap((write) => write.history), valueText(values)];
      registers.set(group, [{ edit, values, isFirst: parents.length === 0, history }]);
    }
    this.after.set(edit, registers);
  }

  /** For each group, the writes that no other has superseded, the latest last. */
  private merge(heads: Edit[]): Registers {
    const all: Registers = new Map();
    for (const head of heads) {
      for (const [group, writes] of this.after.get(head) ?? []) {
        all.set(group, [...new Set([...(all.get(group) ?? []), ...writes])]);
      }
    }
    // Two logs that each imported the same list have not disagreed, whatever one of them has edited since.
    const supersedes = (later: Write, earlier: Write): boolean =>
      this.hasSeen(later.edit, earlier.edit) ||
      (earlier.isFirst && !later.isFirst && later.history.includes(valueText(earlier.values)));
    for (const [group, writes] of all) {
      const standing = writes.filter((write) => !writes.some((other) => supersedes(other, write)));
      all.set(
        group,
        standing.sort((a, b) => compareOrder(a.edit, b.edit)),
      );
    }
    return all;
  }
}

/** The fields that an edit sets. A revision from before format 3 does not say, so it is compared with what it had seen. */
function patchOf({ revision, changes = {} }: Edit, isFirst: boolean, before: ReturnType<EditGraph['resolve']>): Fields {
  if (!revision) return changes;
  const fields = allFieldsOf(revision);
  if (isFirst) return fields;
  if (revision.changed) return picked(fields, revision.changed);
  const undecided = revision.unsettled?.flatMap(({ field }) => groupOf(field)) ?? [];
  const settled = before.conflicts.map(({ field }) => field).filter((field) => !undecided.includes(field));
  return picked(fields, [...differingFields(before.fields, fields), ...settled].flatMap(groupOf));
}

/** The figures of the edit whose options are nearest to the merged ones: of the same belt, above all. */
function bestBaseline(graph: EditGraph, options: DriveOptions): DriveRevision['kept'] {
  const textOf = (edit: Edit): string => JSON.stringify(edit.revision?.kept ?? null);
  const distance = (revision: DriveRevision): number =>
    changedOptions(revision.options, options).reduce((sum, { key }) => sum + (key === 'belt' ? 100 : 1), 0);
  // An edit that only repeats the figures which it saw does not outrank one that adopted new figures meanwhile.
  const setsFigures = (edit: Edit): boolean =>
    !graph.parents.get(edit)?.some((parent) => parent.revision && textOf(parent) === textOf(edit));
  const candidates = graph.edits.filter((edit) => !edit.isUndone && setsFigures(edit));
  const latestFirst = candidates.flatMap(({ revision }) => revision ?? []).reverse();
  return latestFirst.sort((a, b) => distance(a) - distance(b))[0]?.kept;
}

export interface Description extends DriveState, Pick<DriveRevision, 'newBeltAt' | 'kept'> {
  /** What edits that were made apart disagree on. The later edit is in force. */
  conflicts: Difference[];
  /** The hashes of the edits that the next one replaces. */
  heads: string[];
}

/** What a drive's edits add up to. At least one must be a revision. */
export function mergeEdits(edits: Edit[]): Description {
  const [only, second] = edits;
  if (only?.revision && !second) {
    const { tag, location, route, intervalDays, options, isRetired, newBeltAt, kept } = only.revision;
    return {
      tag,
      location,
      route,
      intervalDays,
      options,
      isRetired,
      newBeltAt,
      kept,
      conflicts: [],
      heads: [only.hash],
    };
  }
  const graph = new EditGraph(edits);
  const heads = graph.heads();
  const { fields, conflicts } = graph.resolve(heads);
  const { tag = '', location = null, route = null, interval, status, newBeltAt = null, ...options } = fields;
  return {
    tag,
    location,
    route,
    intervalDays: interval ? Number.parseFloat(interval) : null,
    options,
    isRetired: status === 'retired',
    newBeltAt,
    kept: bestBaseline(graph, options),
    conflicts,
    heads: heads.map(({ hash }) => hash).sort(),
  };
}
