import { InputError } from '../errors.js';
import { keyOf } from '../text.js';
import { describeEvents } from '../visit/findings.js';
import { localTime } from '../visit/local-time.js';
import { isMeasured, type Measurement, plucksOf, type Verdict } from '../visit/measurement.js';
import { measurementJson } from '../visit/measurement-json.js';
import { isInFuture } from './clock.js';
import type { Voiding } from './kinds.js';
import { aboutDrive, driveKey, namesOf } from './names.js';
import {
  appendEntry,
  damagedEntry,
  type Entry,
  idOf,
  latestEntry,
  type Query,
  readEntries,
  sha256,
  storedRings,
  subjectsOf,
  withPrefix,
} from './store/entries.js';
import type { Log } from './store/log.js';
import { lostEntries } from './store/notes.js';
import { packRings, unpackRings } from './store/rings.js';
import { IS_EVENTFUL } from './store/schema.js';
import { caveatsOf } from './wording.js';

export interface LogRecord {
  id: string;
  hash: string;
  /** Without its rings: `withRings` loads them. */
  measurement: Measurement;
  ringsHash: string | null;
  voided: Voiding | null;
  /** It, or the correction that voids it, does not match its hash. */
  isAltered: boolean;
  /** It reached a log before its own date. */
  isEarly: boolean;
}

const SORTS = {
  untagged: 'subject IS NULL',

  void: "seq IN (SELECT record.seq FROM entries AS voiding JOIN entries AS record ON record.hash = voiding.subject WHERE voiding.kind = 'void')",
};

export interface RecordFilter {
  tag?: string;
  /** As the record has it, whatever the register says now. */
  route?: string;
  verdicts?: Verdict[];
  /** The technician, in any letter case. */
  by?: string;
  /** First and last day as YYYY-MM-DD, each judged by the record's own wall clock. */
  from?: string;
  to?: string;
  only?: keyof typeof SORTS;
}

/** Returns the record's id, and only once it is on the disk. After a StorageError it may be called again. */
export function saveMeasurement(log: Log, measurement: Measurement): string {
  const rings = plucksOf(measurement).map((pluck) => pluck.ring);
  const data = JSON.parse(JSON.stringify(measurement, (key, value) => (key === 'ring' ? undefined : value)));
  return idOf(appendEntry(log, { kind: 'measurement', data }, rings.some(Boolean) ? packRings(rings) : null));
}

export function hasIntactRings(log: Log, { ringsHash }: LogRecord): boolean {
  const packed = storedRings(log, ringsHash);
  return (packed && sha256(packed)) === ringsHash || (!packed && lostEntries(log).has(ringsHash ?? ''));
}

export function withRings(log: Log, record: LogRecord): Measurement {
  if (record.ringsHash === null) return record.measurement;
  const packed = storedRings(log, record.ringsHash);
  if (!packed && lostEntries(log).has(record.ringsHash)) return record.measurement;
  if (!packed || sha256(packed) !== record.ringsHash) throw damagedEntry(log, record.hash);
  const rings = unpackRings(packed);
  const measurement = structuredClone(record.measurement);
  for (const [index, pluck] of plucksOf(measurement).entries()) pluck.ring = rings[index];
  return measurement;
}

function recordOf(log: Log, { hash, ringsHash, isVoid, isEarly, data, ...entry }: Entry<'measurement'>): LogRecord {
  const voiding = isVoid ? latestEntry(log, 'void', hash) : undefined;
  const isAltered = entry.isAltered || (voiding?.isAltered ?? false);
  return { id: idOf(hash), hash, measurement: data, ringsHash, voided: voiding?.data ?? null, isAltered, isEarly };
}

function queryOf(log: Log, filter: RecordFilter): Required<Pick<Query, 'where' | 'parameters'>> {
  const { tag, route, verdicts, by, from, to, only } = filter;
  const parameters = {
    route: route === undefined ? null : keyOf(route),
    verdicts: verdicts?.join() ?? null,
    by: by?.trim() ?? null,
    from: from ?? null,
    to: to ?? null,
  };
  const conditions: Record<keyof typeof parameters, string> = {
    route: 'route = :route',
    verdicts: 'instr(:verdicts, verdict)',
    by: "iif(json_valid(body), trim(body ->> '$.data.technician'), NULL) = :by COLLATE NOCASE",
    from: 'day >= :from',
    to: 'day <= :to',
  };
  const given = Object.entries(conditions).filter(([name]) => parameters[name as keyof typeof parameters] !== null);
  const drive = tag === undefined ? null : aboutDrive(log, tag);
  return {
    where: [...(drive?.where ?? []), ...given.map(([, condition]) => condition), ...(only ? [SORTS[only]] : [])],
    parameters: { ...parameters, ...drive?.parameters },
  };
}

/** The records that match, void ones too, one at a time in the log's own order. */
export function* readRecords(log: Log, filter: RecordFilter = {}, newestFirst = false): Generator<LogRecord> {
  for (const entry of readEntries(log, 'measurement', { ...queryOf(log, filter), newestFirst }))
    yield recordOf(log, entry);
}

/** The matching records that are not void, newest first. */
export function* standingRecords(log: Log, filter: RecordFilter): Generator<LogRecord> {
  const query = { ...queryOf(log, filter), newestFirst: true };
  for (const entry of readEntries(log, 'measurement', query)) {
    if (!entry.isVoid) yield recordOf(log, entry);
  }
}

/** A drive's standing records that open or close a finding, or replace a belt, oldest first. Most drives have none. */
export function eventfulRecords(log: Log, tag: string): LogRecord[] {
  const subjects = log.remember('measurement', () => new Set(subjectsOf(log, 'measurement', IS_EVENTFUL)));
  if (!subjects.has(keyOf(tag)) && !namesOf(log, tag)) return [];
  const { where, parameters } = aboutDrive(log, tag);
  // Every visit reads these, and damage to one must not stop it.
  const entries = [
    ...readEntries(log, 'measurement', { where: [...where, IS_EVENTFUL], parameters, skipsDamaged: true }),
  ];
  return entries.filter(({ isVoid, isAltered }) => !isVoid && !isAltered).map((entry) => recordOf(log, entry));
}

/** The standing records without the visits at which nothing was measured. */
export function* measuredRecords(log: Log, filter: RecordFilter): Generator<LogRecord> {
  for (const record of standingRecords(log, filter)) if (isMeasured(record.measurement)) yield record;
}

/** The first `most` of records that come newest first, oldest first. */
export function latestOf(newestFirst: Iterable<LogRecord>, most: number): LogRecord[] {
  const records: LogRecord[] = [];
  for (const record of newestFirst) if (records.push(record) >= most) break;
  return records.reverse();
}

export function countRecords(log: Log, filter: RecordFilter = {}): number {
  const { where, parameters } = queryOf(log, filter);
  const sql = `SELECT count(*) AS count FROM entries WHERE ${["kind = 'measurement'", ...where].join(' AND ')}`;
  return log.row<{ count: number }>(sql, parameters)?.count ?? 0;
}

/** Each drive that has a record, by its `driveKey`. */
export function tagsOfRecords(log: Log): string[] {
  return [...new Set(subjectsOf(log, 'measurement').map((tag) => driveKey(log, tag)))];
}

/** The record whose hash starts with `id`. */
export function findRecord(log: Log, id: string): LogRecord {
  const prefix = id.trim().toLowerCase();
  if (!/^[0-9a-f]{4,64}$/.test(prefix)) {
    throw new InputError(
      `"${id}" is not a record's id. Give at least its first 4 characters, from: beltsonic log list`,
    );
  }
  const [entry, other] = readEntries(log, 'measurement', withPrefix(prefix));
  if (!entry) throw new InputError(`There is no record ${id} in ${log.path}. For the ids, run: beltsonic log list`);
  if (other) throw new InputError(`More than one record starts with ${id}. Give more of its id.`);
  return recordOf(log, entry);
}

/** Adds a correction that withdraws a record or a calibration. */
export function voidEntry(log: Log, hash: string, reason: string, technician: string | null): void {
  if (!reason.trim()) throw new InputError('Say why it is void, as in --reason "plucked the wrong span".');
  appendEntry(log, { kind: 'void', data: { record: hash, reason, takenAt: localTime().takenAt, technician } });
}

/** Withdraws a record. The record itself stays. */
export function voidRecord(log: Log, id: string, reason: string, technician: string | null): LogRecord {
  const { hash, voided } = findRecord(log, id);
  if (voided) throw new InputError(`Record ${idOf(hash)} is already void (${voided.reason}). Nothing was changed.`);
  voidEntry(log, hash, reason, technician);
  return findRecord(log, hash);
}

/** What a list says of a record besides its figures. */
export function remarksOf({ measurement, isAltered, isEarly }: LogRecord): string[] {
  return [
    ...(isAltered ? ['does not match its hash'] : []),
    ...(isEarly ? [isInFuture(measurement.takenAt) ? 'dated in the future' : 'came before its date'] : []),
    ...describeEvents(measurement),
    ...caveatsOf(measurement),
  ];
}

export function recordJson({ id, hash, measurement, voided, isAltered }: LogRecord): Record<string, unknown> {
  const voiding = voided && { reason: voided.reason, at: voided.takenAt, technician: voided.technician };
  return { ...measurementJson(measurement, id), hash, voided: voiding, altered: isAltered };
}
