import type { DriveOptions } from '../drives/options.js';
import { DRIVE_OPTIONS } from '../drives/options.js';
import { changedOptions } from '../drives/spec.js';
import type { Difference, DriveRevision } from '../log/kinds.js';
import type { Entry } from '../log/store/entries.js';
import type { DriveState } from './next-revision.js';
import { fieldsOf, groupOf } from './next-revision.js';

// A drive is what its revisions add up to. Logs that edited it apart are merged field by field, from the revisions'
// own links and times alone, so that every copy comes to the same drive in whatever order it received them.

export type Revision = Entry<'drive'>;

/** Those that no later edit has seen: more than one when two logs edited the drive and were merged. */
export function openRevisions(revisions: Revision[]): Revision[] {
  const replaced = new Set(revisions.flatMap((revision) => revision.data.replaces));
  return revisions.filter((revision) => !replaced.has(revision.hash));
}

class Lineage {
  private readonly byHash: Map<string, Revision>;
  readonly heads: Revision[];

  constructor(revisions: Revision[]) {
    this.byHash = new Map(revisions.map((revision) => [revision.hash, revision]));
    this.heads = openRevisions(revisions).sort((a, b) => this.compare([a], [b]));
  }

  /**
   * The heads that made concurrent edits of one value, for the last writer to win. A head is left out if another has seen
   * its edit and has since changed the value.
   */
  contenders(valueIn: (drive: DriveRevision) => string): Revision[] {
    const sides = this.heads.map((head) => {
      const value = valueIn(head.data);
      const isAlike = ({ data }: Revision): boolean => valueIn(data) === value;
      const edits = this.lineOf(head, isAlike).filter((each) => !this.parentsOf(each).some(isAlike));
      return { head, value, isAlike, edits, known: this.lineOf(head) };
    });
    const standing = sides.filter(({ value, isAlike, edits }) => {
      // Two logs that each imported the same sheet have not disagreed.
      const isKnown = (edit: Revision, known: Revision[]): boolean =>
        known.includes(edit) || (edit.data.replaces.length === 0 && known.some(isAlike));
      return !sides.some((other) => other.value !== value && edits.every((edit) => isKnown(edit, other.known)));
    });
    return (standing.length > 0 ? standing : sides)
      .sort((a, b) => this.compare(a.edits, b.edits))
      .map(({ head }) => head);
  }

  /** The conflicts that earlier merges left open, but for those that another head has met and settled. */
  unsettled(): Difference[] {
    const isSettledBy = (head: Revision, { field, kept, setAside }: Difference): boolean => {
      const known = this.lineOf(head).map(({ data }) => fieldsOf(data)[field] ?? null);
      return (
        known.includes(kept) && known.includes(setAside) && !head.data.unsettled?.some((open) => open.field === field)
      );
    };
    return this.heads
      .flatMap(({ data }) => data.unsettled ?? [])
      .filter((difference) => !this.heads.some((head) => isSettledBy(head, difference)));
  }

  private parentsOf({ data }: Revision): Revision[] {
    return data.replaces.flatMap((hash) => this.byHash.get(hash) ?? []);
  }

  /** A revision and its ancestors, stopping at any that fails `isWanted`. */
  private lineOf(last: Revision, isWanted = (_: Revision): boolean => true): Revision[] {
    const line = new Set([last]);
    for (const revision of line) for (const parent of this.parentsOf(revision).filter(isWanted)) line.add(parent);
    return [...line];
  }

  /** Orders edits by the latest date among them and their ancestors, ignoring dates that are known to be wrong. */
  private compare(...sides: [Revision[], Revision[]]): number {
    const [a = '', b = ''] = sides.map((edits) => {
      const dated = edits.flatMap((edit) => this.lineOf(edit)).filter(({ isEarly }) => !isEarly);
      const latestMs = Math.max(0, ...dated.map(({ data }) => Date.parse(data.takenAt)));
      return new Date(latestMs).toISOString() + edits.map(({ hash }) => hash).sort();
    });
    return Number(a > b) - Number(a < b);
  }
}

/** A drive as it stands. `unsettled` holds all that its logs disagree on, where the later edit is in force. */
export interface RegisteredDrive extends DriveRevision {
  /** The hash of a revision that it rests on, and that was altered. */
  alteredRevision?: string;
  /** Where it was renamed. */
  formerTags?: string[];
  /** Oldest first. */
  revisions: Revision[];
}

function valuesOf(drive: DriveState, group: string[]): string {
  const fields = fieldsOf(drive);
  return JSON.stringify(group.map((field) => fields[field]));
}

/** The figures of the side whose options are nearest to the merged ones: of the same belt, above all. */
function bestBaseline(lineage: Lineage, options: DriveOptions): DriveRevision['kept'] {
  const distance = ({ data }: Revision): number =>
    changedOptions(data.options, options).reduce(
      (sum, { key }) => sum + (key === 'belt' ? DRIVE_OPTIONS.length : 1),
      0,
    );
  const sides = [...lineage.heads, ...lineage.contenders(({ kept }) => JSON.stringify(kept ?? null))].reverse();
  return sides.sort((a, b) => distance(a) - distance(b))[0]?.data.kept;
}

function mergeHeads(lineage: Lineage, latest: DriveRevision): DriveRevision {
  const contendersFor = (field: string): DriveRevision[] => {
    const group = groupOf(field);
    return lineage.contenders((drive) => valuesOf(drive, group)).map(({ data }) => data);
  };
  // The other options describe one belt, so where the belt itself is in dispute they all go with it.
  const belts = contendersFor('belt');
  const isBeltDisputed = new Set(belts.map(({ options }) => options.belt)).size > 1;
  const keys = [...new Set(lineage.heads.flatMap(({ data }) => Object.keys(data.options)))];
  const sourceOf = (field: string): DriveRevision =>
    (isBeltDisputed && keys.includes(field) ? belts : contendersFor(field)).at(-1) ?? latest;
  const options = Object.fromEntries(
    keys.map((key) => [key, sourceOf(key).options[key]]).filter(([, value]) => value !== undefined),
  );
  const renewed = lineage.contenders(({ newBeltAt }) => String(newBeltAt)).findLast(({ data }) => data.newBeltAt);
  const isNew = 'condition' in options && sourceOf('condition').newBeltAt !== null;
  const drive: DriveRevision = {
    ...latest,
    location: sourceOf('location').location,
    route: sourceOf('route').route,
    intervalDays: sourceOf('interval').intervalDays,
    isRetired: sourceOf('status').isRetired,
    options,
    kept: bestBaseline(lineage, options),
    newBeltAt: isNew ? (renewed?.data ?? sourceOf('condition')).newBeltAt : null,
  };
  const kept = fieldsOf(drive);
  const rivals = ['location', 'route', 'interval', 'status', ...keys].flatMap((field) =>
    contendersFor(field).map((rival) => ({ field, setAside: fieldsOf(rival)[field] ?? null })),
  );
  const differences = [...rivals, ...lineage.unsettled()].map(({ field, setAside }) => ({
    field,
    kept: kept[field] ?? null,
    setAside,
  }));
  const real = differences.filter(({ kept, setAside }) => kept !== setAside);
  return { ...drive, unsettled: [...new Map(real.map((each) => [JSON.stringify(each), each])).values()] };
}

/** The drive that its revisions, oldest first, add up to. Null when there are none. */
export function mergeRevisions(revisions: Revision[]): RegisteredDrive | null {
  const lineage = new Lineage(revisions);
  const latest = lineage.heads.at(-1)?.data;
  if (!latest) return null;
  const altered = lineage.heads.find(({ isAltered }) => isAltered);
  const drive = lineage.heads.length > 1 ? mergeHeads(lineage, latest) : latest;
  // A phone's edit does not repeat what the lists said.
  const imported = drive.imported ?? revisions.findLast(({ data }) => data.imported)?.data.imported;
  return { ...drive, revisions, ...(imported && { imported }), ...(altered && { alteredRevision: altered.hash }) };
}
