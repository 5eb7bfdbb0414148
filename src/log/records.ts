import { InputError } from '../errors.js';
import { keyOf } from '../text.js';
import { localTime } from '../visit/local-time.js';
import { type Measurement, plucksOf, type Verdict } from '../visit/measurement.js';
import { measurementJson } from '../visit/measurement-json.js';
import { isOutOfRange } from '../visit/readings/verdict.js';
import { isInFuture } from './clock.js';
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
  type Voiding,
} from './store/entries.js';
import { follows } from './store/links.js';
import type { Log } from './store/log.js';
import { inLogOrder, isOrderPlain } from './store/order.js';
import { packRings, unpackRings } from './store/rings.js';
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
  return (packed && sha256(packed)) === ringsHash;
}

export function withRings(log: Log, record: LogRecord): Measurement {
  if (record.ringsHash === null) return record.measurement;
  const packed = storedRings(log, record.ringsHash);
  if (!packed || sha256(packed) !== record.ringsHash) throw damagedEntry(log, record.hash);
  const rings = unpackRings(packed);
  const measurement = structuredClone(record.measurement);
  for (const [index, pluck] of plucksOf(measurement).entries()) pluck.ring = rings[index];
  return measurement;
}

function recordOf(log: Log, { hash, ringsHash, isVoid, data, ...entry }: Entry<'measurement'>): LogRecord {
  const voiding = isVoid ? latestEntry(log, 'void', hash) : undefined;
  const isAltered = entry.isAltered || (voiding?.isAltered ?? false);
  return { id: idOf(hash), hash, measurement: data, ringsHash, voided: voiding?.data ?? null, isAltered };
}

function queryOf({
  tag,
  route,
  verdicts,
  from,
  to,
  only,
}: RecordFilter): Required<Pick<Query, 'where' | 'parameters'>> {
  const parameters = {
    tag: tag === undefined ? null : keyOf(tag),
    route: route === undefined ? null : keyOf(route),
    verdicts: verdicts?.join() ?? null,
    from: from ?? null,
    to: to ?? null,
  };
  const conditions: Record<keyof typeof parameters, string> = {
    tag: 'subject = :tag',
    route: 'route = :route',
    verdicts: 'instr(:verdicts, verdict)',
    from: 'day >= :from',
    to: 'day <= :to',
  };
  const given = Object.entries(conditions).filter(([name]) => parameters[name as keyof typeof parameters] !== null);
  return { where: [...given.map(([, condition]) => condition), ...(only ? [SORTS[only]] : [])], parameters };
}

/** The records that match, void ones too, one at a time in the log's own order. */
export function* readRecords(log: Log, filter: RecordFilter = {}, newestFirst = false): Generator<LogRecord> {
  for (const entry of readEntries(log, 'measurement', { ...queryOf(filter), newestFirst })) yield recordOf(log, entry);
}

export function countRecords(log: Log, filter: RecordFilter = {}): number {
  const { where, parameters } = queryOf(filter);
  const sql = `SELECT count(*) AS count FROM entries WHERE ${["kind = 'measurement'", ...where].join(' AND ')}`;
  return log.row<{ count: number }>(sql, parameters)?.count ?? 0;
}

/** Each tag that has a record, as `keyOf` spells it. */
export function tagsOfRecords(log: Log): string[] {
  const sql = `SELECT CAST(json_group_array(subject) AS BLOB) AS tags
    FROM (SELECT DISTINCT subject FROM entries WHERE kind = 'measurement' AND typeof(subject) = 'text')`;
  return JSON.parse(String(log.row<{ tags: Buffer }>(sql)?.tags ?? '[]'));
}

/** The latest `most` matching records that stand (are not void), oldest first. */
export function recentRecords(log: Log, filter: RecordFilter, most: number): LogRecord[] {
  const records: LogRecord[] = [];
  for (const record of readRecords(log, filter, true)) {
    if (!record.voided && records.push(record) >= most) break;
  }
  return records.reverse();
}

/**
 * Records that may be later than a drive's `newest`: a clock is known to be wrong, and no link says which came first,
 * as they were saved apart or `newest` was entered later.
 */
function rivalsOf(log: Log, tag: string, newest: LogRecord): LogRecord[] {
  const ofDrive = "kind IN ('measurement', 'drive') AND subject = :subject";
  const parameters = { subject: keyOf(tag) };
  if (!newest.measurement.enteredAt && isOrderPlain(log, ofDrive, parameters)) return [];
  const { misdated } = inLogOrder(log, ofDrive, parameters);
  if (misdated.length === 0) return [];
  const inDoubt =
    'SELECT 1 FROM entries WHERE hash IN (:newest, :hash) AND seq IN (SELECT value FROM json_each(:misdated))';
  const records = recentRecords(log, { tag }, Infinity).filter(({ measurement }) => !measurement.enteredAt);
  return records.filter(
    ({ hash }) =>
      hash !== newest.hash &&
      !records.findLast((later) => follows(log, later.hash, hash)) &&
      log.row(inDoubt, { newest: newest.hash, hash, misdated: JSON.stringify(misdated) }),
  );
}

/** The end of a drive's records that stand. */
export interface LatestRecords {
  last: LogRecord;
  previous: LogRecord | null;
  /** A wrong clock leaves open which is the latest. `last` is then one that is out of range, if any is. */
  isOrderInDoubt: boolean;
}

export function latestRecords(log: Log, tag: string): LatestRecords | null {
  const [newest, previous = null] = recentRecords(log, { tag }, 2).reverse();
  if (!newest) return null;
  const rivals = rivalsOf(log, tag, newest);
  const last = [...rivals, newest].findLast(({ measurement }) => isOutOfRange(measurement.verdict)) ?? newest;
  return { last, previous, isOrderInDoubt: rivals.length > 0 };
}

/** A drive's latest record that stands. */
export function latestRecord(log: Log, tag: string): LogRecord | null {
  return latestRecords(log, tag)?.last ?? null;
}

/** The record whose hash starts with `id`. */
export function findRecord(log: Log, id: string): LogRecord {
  const prefix = id.trim().toLowerCase();
  if (!/^[0-9a-f]{4,64}$/.test(prefix)) {
    throw new InputError(
      `"${id}" is not a record's id. Give at least its first 4 characters, from: beltsonic log list`,
    );
  }
  const where = ["seq IN (SELECT seq FROM entries WHERE hash >= :prefix AND hash < :prefix || 'g')"];
  const [entry, other] = readEntries(log, 'measurement', { where, parameters: { prefix } });
  if (!entry) throw new InputError(`There is no record ${id} in ${log.path}. For the ids, run: beltsonic log list`);
  if (other) throw new InputError(`More than one record starts with ${id}. Give more of its id.`);
  return recordOf(log, entry);
}

/** Adds a correction that withdraws a record. The record itself stays. */
export function voidRecord(log: Log, id: string, reason: string, technician: string | null): LogRecord {
  if (!reason.trim()) throw new InputError('Say why the record is void, as in --reason "plucked the wrong span".');
  const { hash, voided } = findRecord(log, id);
  if (voided) throw new InputError(`Record ${idOf(hash)} is already void (${voided.reason}). Nothing was changed.`);
  appendEntry(log, { kind: 'void', data: { record: hash, reason, takenAt: localTime().takenAt, technician } });
  return findRecord(log, hash);
}

/** What a list says of a record besides its figures. */
export function remarksOf({ measurement, isAltered }: LogRecord): string[] {
  return [
    ...(isAltered ? ['does not match its hash'] : []),
    ...(isInFuture(measurement.takenAt) ? ['dated in the future'] : []),
    ...caveatsOf(measurement),
  ];
}

export function recordJson({ id, hash, measurement, voided, isAltered }: LogRecord): Record<string, unknown> {
  const voiding = voided && { reason: voided.reason, at: voided.takenAt, technician: voided.technician };
  return { ...measurementJson(measurement, id), hash, voided: voiding, altered: isAltered };
}
