// One drive's entries, as plain data, and the drive that they add up to. All of the register's rules start from here,
// so they need no log, and the terminal and the page share them.

import { baselineOf } from '../drives/baseline.js';
import type { DriveContext } from '../drives/drive.js';
import type { DriveOptions } from '../drives/options.js';
import { compareOrder } from '../log/clock.js';
import { visitIdIn } from '../log/identity.js';
import type { DriveRevision, Entry } from '../log/kinds.js';
import { entriesOfKind } from '../log/kinds.js';
import type { LogRecord } from '../log/visits.js';
import { recordsIn } from '../log/visits.js';
import { dayOf } from '../log/wording.js';
import { keyOf } from '../text.js';
import type { Calibration } from '../visit/measurement.js';
import { changesOf } from '../visit/measurement.js';
import type { Description, Edit } from './revisions.js';
import { differingFields, mergeEdits } from './revisions.js';

/** What all of a plant's drives are worked out with: its own belts, and the calibrations that are in force. */
export interface Plant extends DriveContext {
  calibrations: Calibration[];
}

/** Another drive that has the same tag. */
export interface Namesake {
  id: string;
  belt: string | null;
  location: string | null;
}

export interface DriveEntries {
  /** Every name that the drive's entries are filed under. The first is its id. */
  ids: string[];
  /** The drive's revisions, and every version and correction of each visit that was ever filed under it. */
  entries: Entry[];
  /** The hashes of entries that cannot be read, or whose rings are damaged. */
  damaged?: string[];
  /** When salvages noted the loss of entries that may have been this drive's. */
  lostAt?: string[];
  namesakes?: Namesake[];
}

export interface RegisteredDrive extends Description, Pick<DriveRevision, 'imported'> {
  id: string;
  formerTags: string[];
  /** The revisions that count, oldest first. A unit that was measured but never registered has none. */
  revisions: Entry<'drive'>[];
  /** The visits that stand, oldest first. */
  records: LogRecord[];
  /** The hashes of its entries that were altered or damaged. */
  damaged: string[];
  lostAt: string[];
  namesakes: Namesake[];
}

/** Which of a drive's entries to go by. */
export interface Selection {
  /** Leaves out what happened after this day. Corrections of earlier visits count whenever they were made. */
  lastDay?: string;
  /** Leaves out this visit, and what it changed. */
  withoutVisit?: string;
}

export const isRegistered = ({ revisions }: RegisteredDrive): boolean => revisions.length > 0;

export const areSameOptions = (a: DriveOptions, b: DriveOptions): boolean => differingFields(a, b).length === 0;

/** A revision that was made at a visit counts while the visit stands here with the same changes, or is still unsaved. */
function editsOf(revisions: Entry<'drive'>[], standing: LogRecord[], ended: Set<string | null>): Edit[] {
  const changesByVisit = new Map(standing.map(({ visitId, measurement }) => [visitId, changesOf(measurement)]));
  const edits = revisions.map(({ hash, order, data: revision }): Edit => {
    const { visit } = revision;
    const changes = visit && changesByVisit.get(visit.id);
    const isLatest = (): boolean => revisions.findLast(({ data }) => data.visit?.id === visit?.id)?.hash === hash;
    const isUndone = visit && (changes ? !areSameOptions(changes, visit.changes) : ended.has(visit.id) || !isLatest());
    return { hash, order, revision, isUndone };
  });
  const written = new Set(edits.flatMap(({ revision, isUndone }) => (isUndone ? [] : (revision?.visit?.id ?? []))));
  const unwritten = standing.flatMap(({ hash, order, visitId }): Edit[] => {
    const changes = changesByVisit.get(visitId) ?? {};
    return Object.keys(changes).length > 0 && !written.has(visitId) ? [{ hash, order, changes }] : [];
  });
  // A visit that is dated before the drive was registered changes what was registered.
  const first = revisions[0]?.order ?? '';
  return [...edits, ...unwritten.map((edit) => (edit.order > first ? edit : { ...edit, order: `${first} ` }))];
}

/** A unit that was never registered is as its latest record describes it. */
function describedBy({ id, measurement: { tag, location, route, drive } }: LogRecord): Description {
  return {
    tag: tag ?? `No tag, ${id.slice(0, 6)}`,
    location,
    route,
    intervalDays: null,
    options: drive.options,
    isRetired: false,
    newBeltAt: null,
    kept: baselineOf(drive),
    conflicts: [],
    heads: [],
  };
}

/** Whether a visit is of this drive, and was not moved to another. */
export function isOfDrive({ ids }: DriveEntries, { measurement: { driveId } }: LogRecord): boolean {
  return driveId === undefined || ids.includes(driveId);
}

/** Null where the entries hold neither a revision nor a visit that stands. */
export function driveOf(stored: DriveEntries, { lastDay, withoutVisit }: Selection = {}): RegisteredDrive | null {
  const { ids, entries, damaged = [], lostAt = [], namesakes = [] } = stored;
  const isInTime = (takenAt: string): boolean => lastDay === undefined || dayOf(takenAt) <= lastDay;
  const sound = entries.filter((entry) => !entry.isAltered || isReadable(entry));
  const records = recordsIn(sound).filter(
    (record) =>
      !record.voided &&
      isOfDrive(stored, record) &&
      record.visitId !== withoutVisit &&
      isInTime(record.measurement.takenAt),
  );
  const standing = new Set(records.map(({ visitId }) => visitId));
  const all = entriesOfKind(sound, 'drive').sort(compareOrder);
  const inTime = all.filter(({ data }) => isInTime(data.takenAt) || standing.has(data.visit?.id ?? ''));
  // Readings may have been typed in for a day before the drive was registered.
  const revisions = inTime.length === 0 && records.length > 0 ? all.slice(0, 1) : inTime;
  const ended = new Set([
    withoutVisit ?? null,
    ...sound.flatMap((entry) => (entry.kind === 'drive' ? [] : visitIdIn(entry))),
  ]);
  const edits = editsOf(revisions, records, ended);
  const latest = records.at(-1);
  const description = revisions.length > 0 ? mergeEdits(edits) : latest && describedBy(latest);
  if (!description) return null;

  const undone = new Set(edits.flatMap(({ hash, isUndone }) => (isUndone ? hash : [])));
  const tags = new Map(revisions.map(({ data }) => [keyOf(data.tag), data.tag]));
  tags.delete(keyOf(description.tag));
  return {
    ...description,
    id: ids[0] ?? '',
    formerTags: [...tags.values()],
    imported: revisions.findLast(({ data }) => data.imported)?.data.imported,
    revisions: revisions.filter(({ hash }) => !undone.has(hash)),
    records,
    damaged: [...damaged, ...entries.flatMap(({ hash, isAltered }) => (isAltered ? hash : []))],
    lostAt,
    namesakes,
  };
}

/** Damage to a key's name leaves JSON that parses, but that lacks what every reader needs. */
function isReadable(entry: Entry): boolean {
  const has = (object: unknown, ...keys: string[]): boolean =>
    typeof object === 'object' && object !== null && keys.every((key) => key in object);
  if (!has(entry.data, 'takenAt') || Number.isNaN(Date.parse(entry.data.takenAt))) return false;
  if (entry.kind === 'drive') return has(entry.data, 'tag', 'location', 'route', 'intervalDays', 'options', 'replaces');
  if (entry.kind !== 'measurement') return entry.kind === 'void' && has(entry.data, 'record');
  const { data } = entry;
  return (
    has(data, 'tag', 'location', 'route', 'belts', 'warnings', 'calibrations', 'verdict', 'frequencyHz', 'tensionN') &&
    has(data.drive, 'options', 'marking', 'beltCount', 'massKgPerM', 'spanM', 'target', 'warnings') &&
    data.belts.every((belt) => has(belt, 'number', 'beforeAdjustment') && has(belt.asLeft, 'plucks', 'verdict'))
  );
}

/** Orders tags as people count, AHU-2 before AHU-10, without the start-up cost of a collator. */
function tagSortKey(tag: string): string {
  return keyOf(tag).replace(/\d+/g, (run) => run.padStart(12, '0'));
}

export function sortedByTag<Item>(items: Item[], tagOf: (item: Item) => string): Item[] {
  return items
    .map((item) => ({ item, key: tagSortKey(tagOf(item)) }))
    .sort((a, b) => Number(a.key > b.key) - Number(a.key < b.key))
    .map(({ item }) => item);
}
