import { hash as digest } from 'node:crypto';
import { StorageError } from '../../errors.js';
import { keyOf } from '../../text.js';
import { isInFuture } from '../clock.js';
import type { Entry, EntryContent, Kind } from '../kinds.js';
import { idOf, rulesOf } from '../kinds.js';
import type { Body } from './filing.js';
import { fileEntry, lastFiled, nextSeq, requireFiling } from './filing.js';
import type { Log, Parameters } from './log.js';
import { earlyEntries } from './notes.js';

// Everything in a log is an entry: JSON that names the entries before it by hash, and is itself named by its hash.

export function sha256(content: string | Uint8Array): string {
  return digest('sha256', content);
}

/** The columns that queries search by. They repeat the body, and `verifyLog` checks that they do. */
export function columnsOf(content: EntryContent): Parameters {
  const { kind, data } = content;
  const rules = rulesOf(kind);
  if (!rules) return { kind, subject: null, atMs: 0, day: '', route: null, verdict: null };
  const measurement = content.kind === 'measurement' ? content.data : null;
  return {
    kind,
    subject: rules.subject(data),
    atMs: Date.parse(data.takenAt),
    day: data.takenAt.slice(0, 10),
    route: measurement?.route ? keyOf(measurement.route) : null,
    verdict: measurement?.verdict ?? null,
  };
}

export interface LogEnd {
  /** Those that no entry links to yet: one, or several after a merge until the next entry joins them. */
  newestHashes: string[];
  lastSeq: number;
}

/** Where the log ends, read in one step, so that a scan up to here is not upset by another process that saves. */
export function endOf(log: Log): LogEnd {
  const row = log.row<{ hashes: Buffer | null; lastSeq: number | null }>(
    `SELECT CAST(group_concat(hash, ' ') AS BLOB) AS hashes, (SELECT max(seq) FROM entries) AS lastSeq FROM heads`,
  );
  return { newestHashes: row?.hashes?.toString().split(' ').sort() ?? [], lastSeq: row?.lastSeq ?? 0 };
}

/** The latest time among the entries at which the log ends. */
export function newestTime(log: Log): string | undefined {
  const sql = `SELECT CAST(body ->> '$.data.takenAt' AS BLOB) AS takenAt FROM heads CROSS JOIN entries USING (hash)
    WHERE json_valid(body) ORDER BY at_ms DESC LIMIT 1`;
  return log.row<{ takenAt: Buffer | null }>(sql)?.takenAt?.toString();
}

/** Stores a body exactly as given, after its parents, and returns its hash. Call it inside `log.write`. */
export function insertEntry(log: Log, text: string, rings: Uint8Array | null, body: Body = JSON.parse(text)): string {
  requireFiling(log);
  const hash = sha256(text);
  const seq = nextSeq(log);
  log.run(
    `INSERT INTO entries (seq, hash, kind, subject, at_ms, day, route, verdict, body)
     VALUES (:seq, :hash, :kind, :subject, :atMs, :day, :route, :verdict, :text)`,
    { seq, hash, ...columnsOf(body), text },
  );
  if (rings) log.run('INSERT OR IGNORE INTO rings VALUES (:hash, :rings)', { hash: body.ringsHash, rings });
  const [parent, other] = body.parents;
  if (parent && !other && parent === lastFiled(log).filed?.hash) {
    // The entry that was inserted just before is a head, so a merge of a long chain needs one statement an entry.
    log.run('UPDATE heads SET hash = :hash WHERE hash = :parent', { hash, parent });
  } else {
    for (const each of body.parents) log.run('DELETE FROM heads WHERE hash = :each', { each });
    log.run('INSERT OR IGNORE INTO heads VALUES (:hash)', { hash });
  }
  // A correction or a clock note may bear on entries of any kind, and an old rename on the drives.
  log.forget(['void', 'arrival', 'rename'].includes(body.kind) ? undefined : body.kind);
  fileEntry(log, seq, hash, body);
  return hash;
}

/** Adds an entry that links to all that came before, and returns its hash. */
export function appendEntry(log: Log, content: EntryContent, rings: Uint8Array | null = null): string {
  return log.write(() => {
    const body: Body = { parents: endOf(log).newestHashes, ringsHash: rings && sha256(rings), ...content };
    return insertEntry(log, JSON.stringify(body), rings);
  });
}

export function storedRings(log: Log, hash: string | null): Buffer | null {
  if (hash === null) return null;
  const sql = 'SELECT CAST(data AS BLOB) AS data FROM rings WHERE hash = :hash';
  return log.row<{ data: Buffer }>(sql, { hash })?.data ?? null;
}

/** A query costs as much as several rows, and between two of them another process may write. */
export const BATCH_ROWS = 64;

/** An entry with its place in this file. */
export type FiledEntry<K extends Kind = Kind> = Entry<K> & { seq: number; run: number };

export interface Found {
  /** In no particular order. */
  entries: FiledEntry[];
  /** The hashes of those that cannot be read at all. */
  unreadable: string[];
}

interface EntryRow {
  seq: number;
  run: number;
  hash: Buffer;
  position: Buffer;
  body: Buffer;
}

/** The entries that meet an SQL condition on `entries` and `filing`. */
export function findEntries(log: Log, where: string, parameters: Parameters = {}): Found {
  requireFiling(log);
  const sql = `SELECT seq, run, CAST(hash AS BLOB) AS hash, CAST(position AS BLOB) AS position, CAST(body AS BLOB) AS body
    FROM filing JOIN entries USING (seq) WHERE ${where}`;
  const found: Found = { entries: [], unreadable: [] };
  const now = log.now();
  for (const { seq, run, hash: hashBytes, position, body } of log.rows<EntryRow>(sql, parameters)) {
    const hash = String(hashBytes);
    try {
      const { kind, ringsHash, data } = JSON.parse(body.toString());
      const isEarly = earlyEntries(log).has(hash) || isInFuture(data.takenAt, now);
      const isAltered = sha256(body) !== hash;
      found.entries.push({ kind, data, hash, order: String(position), ringsHash, isAltered, isEarly, seq, run });
    } catch (error) {
      if (error instanceof StorageError) throw error;
      found.unreadable.push(hash);
    }
  }
  return found;
}

/** The one JSON value that a query gives, which is far quicker than a row for each item. */
export function queryJson<Value>(log: Log, select: string, parameters: Parameters = {}): Value[] {
  const text = log.row<{ json: Buffer }>(`SELECT CAST((${select}) AS BLOB) AS json`, parameters)?.json;
  return JSON.parse(String(text ?? '[]'));
}

export function damagedEntry(log: Log, hash: string): StorageError {
  return new StorageError(`Record ${idOf(hash)} in ${log.path} is damaged. Run: beltsonic log verify`);
}

export interface StoredEntry {
  seq: number;
  hash: string;
  body: Buffer;
}

/** Like `storedEntries`, with further columns given in SQL. */
export function* storedEntriesWith<More>(
  log: Log,
  more: string[],
  lastSeq: number,
  afterSeq = -Infinity,
): Generator<StoredEntry & More> {
  const columns = ['seq', 'CAST(hash AS BLOB) AS hash', 'CAST(body AS BLOB) AS body', ...more];
  const sql = `SELECT ${columns.join()} FROM entries WHERE seq > :seq AND seq <= :lastSeq ORDER BY seq LIMIT ${BATCH_ROWS}`;
  let seq = afterSeq;
  while (true) {
    const rows = log.rows<StoredEntry & More>(sql, { seq, lastSeq });
    for (const row of rows) yield Object.assign(row, { hash: String(row.hash) });
    const reached = rows.at(-1)?.seq ?? seq;
    if (reached <= seq) return;
    seq = reached;
  }
}

/** Entries as they lie in the file, each after its parents, up to `lastSeq`. */
export function storedEntries(log: Log, lastSeq: number, afterSeq = -Infinity): Generator<StoredEntry> {
  return storedEntriesWith(log, [], lastSeq, afterSeq);
}

export function hasEntry(log: Log, hash: string, beforeSeq = Infinity): boolean {
  return log.row('SELECT 1 FROM entries WHERE hash = :hash AND seq < :beforeSeq', { hash, beforeSeq }) !== undefined;
}

/** Matches the entries whose hash begins with `:prefix`. */
export const HAS_PREFIX = "hash >= :prefix AND hash < :prefix || 'g'";

export function hasEntryWithId(log: Log, prefix: string): boolean {
  return log.row(`SELECT 1 FROM entries WHERE ${HAS_PREFIX}`, { prefix }) !== undefined;
}
