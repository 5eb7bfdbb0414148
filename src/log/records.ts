// Reading and writing the visits in a log.

import { InputError } from '../errors.js';
import { keyOf } from '../text.js';
import { localTime } from '../visit/local-time.js';
import { type Measurement, plucksOf } from '../visit/measurement.js';
import { visitIdIn } from './identity.js';
import type { Entry, EntryContent } from './kinds.js';
import { entriesOfKind, idOf } from './kinds.js';
import {
  appendEntry,
  BATCH_ROWS,
  damagedEntry,
  findEntries,
  HAS_PREFIX,
  queryJson,
  sha256,
  storedRings,
} from './store/entries.js';
import { requireFiling } from './store/filing.js';
import type { Log, Parameters } from './store/log.js';
import { lostEntries } from './store/notes.js';
import { attachRings, withoutRings } from './store/ring-bytes.js';
import { packRings, unpackRings } from './store/rings.js';
import type { LogRecord, RecordFilter } from './visits.js';
import { matches, recordOf, recordsIn, voidingOf } from './visits.js';

/** Returns the record's id, and only once it is on the disk. After a StorageError it may be called again. */
export function saveMeasurement(log: Log, measurement: Measurement): string {
  const rings = plucksOf(measurement).map((pluck) => pluck.ring);
  const packed = rings.some(Boolean) ? packRings(rings) : null;
  return idOf(appendEntry(log, { kind: 'measurement', data: withoutRings(measurement) }, packed));
}

/** Adds all of the entries or none, and returns the id of the last. */
export function saveEntries(log: Log, entries: EntryContent[]): string {
  const save = (entry: EntryContent): string =>
    entry.kind === 'measurement' ? saveMeasurement(log, entry.data) : idOf(appendEntry(log, entry));
  return log.write(() => entries.map(save).at(-1) ?? '');
}

export function hasIntactRings(log: Log, { ringsHash = null }: Pick<Entry, 'ringsHash'>): boolean {
  const packed = storedRings(log, ringsHash);
  return (packed && sha256(packed)) === ringsHash || (!packed && lostEntries(log).has(ringsHash ?? ''));
}

export function withRings(log: Log, record: LogRecord): Measurement {
  if (!hasIntactRings(log, record)) throw damagedEntry(log, record.hash);
  const packed = storedRings(log, record.ringsHash);
  return packed ? attachRings(record.measurement, unpackRings(packed)) : record.measurement;
}

/** The entries of the visits that meet an SQL condition on `filing`. Throws a StorageError if one cannot be read. */
function entriesOfVisits(log: Log, where: string, parameters: Parameters): Entry[] {
  const { entries, unreadable } = findEntries(log, `visit IN (SELECT visit FROM filing WHERE ${where})`, parameters);
  if (unreadable[0]) throw damagedEntry(log, unreadable[0]);
  return entries;
}

/** Like `RecordFilter`, with the ids of a drive's visits in place of its tag. */
export type VisitFilter = Omit<RecordFilter, 'tag'> & { visits?: string[] };

/**
 * One `seq` of each visit that may match, in the log's own order. The search columns only narrow the reading:
 * `matches` has the last word.
 */
export function candidateVisits(log: Log, { route, from, to, visits }: VisitFilter = {}): number[] {
  requireFiling(log);
  const conditions = [
    "kind = 'measurement'",
    from && 'day >= :from',
    to && 'day <= :to',
    visits && 'visit IN (SELECT value FROM json_each(:visits))',
  ];
  const ordered = `SELECT min(seq) AS seq FROM filing JOIN entries USING (seq) WHERE ${conditions.filter(Boolean).join(' AND ')}
    GROUP BY visit ${route === undefined ? '' : "HAVING max(ifnull(route, '') = :route)"} ORDER BY max(position), max(hash)`;
  const parameters = {
    route: keyOf(route ?? ''),
    from: from ?? null,
    to: to ?? null,
    visits: JSON.stringify(visits ?? []),
  };
  return queryJson(log, `SELECT json_group_array(seq) FROM (${ordered})`, parameters);
}

/** The visits that match, void ones too, a few at a time in the log's own order. */
export function* readRecords(log: Log, filter: VisitFilter = {}, newestFirst = false): Generator<LogRecord> {
  const seqs = candidateVisits(log, filter);
  if (newestFirst) seqs.reverse();
  for (let start = 0; start < seqs.length; start += BATCH_ROWS) {
    const batch = JSON.stringify(seqs.slice(start, start + BATCH_ROWS));
    const records = recordsIn(entriesOfVisits(log, 'seq IN (SELECT value FROM json_each(:batch))', { batch }));
    yield* (newestFirst ? records.reverse() : records).filter(({ measurement }) => matches(measurement, filter));
  }
}

/** The visits that were withdrawn, newest first. */
export function voidRecords(log: Log): LogRecord[] {
  const { entries } = findEntries(
    log,
    "visit IN (SELECT visit FROM entries JOIN filing USING (seq) WHERE kind = 'void')",
  );
  return recordsIn(entries).reverse();
}

export function hasRecords(log: Log): boolean {
  return log.row("SELECT 1 FROM entries WHERE kind = 'measurement'") !== undefined;
}

/** A visit by the id of any of its versions. `version` is the one that was named. */
export function findVersion(log: Log, id: string): { record: LogRecord; version: LogRecord } {
  const prefix = id.trim().toLowerCase();
  if (!/^[0-9a-f]{4,64}$/.test(prefix)) {
    throw new InputError(
      `"${id}" is not a record's id. Give at least its first 4 characters, from: beltsonic log list`,
    );
  }
  const named = `seq IN (SELECT seq FROM entries WHERE ${HAS_PREFIX} AND +kind = 'measurement')`;
  const entries = entriesOfVisits(log, named, { prefix });
  const versions = entriesOfKind(entries, 'measurement').filter(({ hash }) => hash.startsWith(prefix));
  const [record] = recordsIn(entries);
  const version = recordOf(versions);
  if (!record || !version) {
    throw new InputError(`There is no record ${id} in ${log.path}. For the ids, run: beltsonic log list`);
  }
  if (new Set(versions.map(visitIdIn)).size > 1) {
    throw new InputError(`More than one record starts with ${id}. Give more of its id.`);
  }
  return { record, version: version.hash === record.hash ? record : { ...version, voided: record.voided } };
}

/** The visit that has a version whose hash starts with `id`. */
export function findRecord(log: Log, id: string): LogRecord {
  return findVersion(log, id).record;
}

function requireReason(reason: string): void {
  if (!reason.trim()) throw new InputError('Say why it is void, as in --reason "plucked the wrong span".');
}

export function voidCalibration(log: Log, hash: string, reason: string, technician: string | null): void {
  requireReason(reason);
  appendEntry(log, { kind: 'void', data: { record: hash, reason, takenAt: localTime().takenAt, technician } });
}

/** Withdraws a visit, with all its versions and what it changed in the register. The entries themselves stay. */
export function voidRecord(log: Log, id: string, reason: string, technician: string | null): LogRecord {
  const record = findRecord(log, id);
  if (record.voided) {
    throw new InputError(`Record ${record.id} is already void (${record.voided.reason}). Nothing was changed.`);
  }
  requireReason(reason);
  appendEntry(log, voidingOf(record, reason, technician));
  return findRecord(log, record.hash);
}
