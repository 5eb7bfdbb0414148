import { hash as digest } from 'node:crypto';
import { StorageError } from '../../errors.js';
import { keyOf } from '../../text.js';
import { isInFuture } from '../clock.js';
import type { DataByKind, EntryContent, Kind } from '../kinds.js';
import { rulesOf } from '../kinds.js';
import type { Log, Parameters } from './log.js';
import { earlyEntries } from './notes.js';
import { inLogOrder } from './order.js';

// Everything in a log is an entry: JSON that names the entries before it by hash, and is itself named by its hash.

export type Body = EntryContent & { parents: string[]; ringsHash: string | null };

export interface Entry<K extends Kind> {
  hash: string;
  ringsHash: string | null;
  isVoid: boolean;
  /** Its contents do not match its hash. */
  isAltered: boolean;
  /** It reached a log before its own date, so that date says nothing. */
  isEarly: boolean;
  data: DataByKind[K];
}

export function sha256(content: string | Uint8Array): string {
  return digest('sha256', content);
}

/** What people see and type of a hash. */
export function idOf(hash: string): string {
  return hash.slice(0, 12);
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
export function insertEntry(log: Log, text: string, rings: Uint8Array | null): string {
  const hash = sha256(text);
  const body: Body = JSON.parse(text);
  log.run(
    `INSERT INTO entries (hash, kind, subject, at_ms, day, route, verdict, body)
     VALUES (:hash, :kind, :subject, :atMs, :day, :route, :verdict, :text)`,
    { hash, ...columnsOf(body), text },
  );
  if (rings) log.run('INSERT OR IGNORE INTO rings VALUES (:hash, :rings)', { hash: body.ringsHash, rings });
  for (const parent of body.parents) log.run('DELETE FROM heads WHERE hash = :parent', { parent });
  log.run('INSERT OR IGNORE INTO heads VALUES (:hash)', { hash });
  // A correction or a clock note may bear on entries of any kind.
  log.forget(['void', 'arrival'].includes(body.kind) ? undefined : body.kind);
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
const BATCH_ROWS = 64;

interface EntryRow {
  seq: number;
  hash: Buffer;
  body: Buffer;
  isVoid: 0 | 1;
}

export interface Query {
  /** SQL conditions on `entries`, all of which must hold. */
  where?: string[];
  parameters?: Parameters;
  newestFirst?: boolean;
  /** Leaves out an entry that cannot be read, which otherwise ends the reading with a StorageError. */
  skipsDamaged?: boolean;
}

/** Entries in the log's own order, read a few at a time. */
export function* readEntries<K extends Kind>(log: Log, kind: K, query: Query = {}): Generator<Entry<K>, undefined> {
  const { seqs } = inLogOrder(log, ['kind = :kind', ...(query.where ?? [])].join(' AND '), {
    ...query.parameters,
    kind,
  });
  const sql = `SELECT seq, CAST(hash AS BLOB) AS hash, CAST(body AS BLOB) AS body,
      EXISTS (SELECT 1 FROM entries AS voiding WHERE voiding.kind = 'void' AND voiding.subject = entries.hash) AS isVoid
    FROM json_each(:batch) CROSS JOIN entries ON seq = value`;
  if (query.newestFirst) seqs.reverse();
  // Most readers want only the first few.
  for (let start = 0, size = 2; start < seqs.length; start += size, size = Math.min(BATCH_ROWS, 4 * size)) {
    const batch = seqs.slice(start, start + size);
    const rows = new Map(log.rows<EntryRow>(sql, { batch: JSON.stringify(batch) }).map((row) => [row.seq, row]));
    for (const seq of batch) {
      const row = rows.get(seq);
      if (!row) throw new StorageError(`The index of ${log.path} is damaged. Run: beltsonic log verify`);
      const entry = parseEntry<K>(log, row);
      if (entry) yield entry;
      else if (!query.skipsDamaged) throw damagedEntry(log, String(row.hash));
    }
  }
}

export function aboutSubject(subject: string): Required<Pick<Query, 'where' | 'parameters'>> {
  return { where: ['subject = :subject'], parameters: { subject } };
}

export function latestEntry<K extends Kind>(log: Log, kind: K, subject: string): Entry<K> | undefined {
  return readEntries(log, kind, { ...aboutSubject(subject), newestFirst: true }).next().value;
}

function parseEntry<K extends Kind>(log: Log, row: EntryRow): Entry<K> | null {
  const hash = String(row.hash);
  const isNoted = earlyEntries(log).byHash.has(hash);
  try {
    const { ringsHash, data } = JSON.parse(row.body.toString());
    const isEarly = isNoted || isInFuture(data.takenAt, log.now());
    return { hash, ringsHash, isVoid: row.isVoid === 1, isAltered: sha256(row.body) !== hash, isEarly, data };
  } catch {
    return null;
  }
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

/** Matches the entries whose hash begins with `prefix`. */
export function withPrefix(prefix: string): Required<Pick<Query, 'where' | 'parameters'>> {
  return {
    where: ["seq IN (SELECT seq FROM entries WHERE hash >= :prefix AND hash < :prefix || 'g')"],
    parameters: { prefix },
  };
}

export function hasEntryWithId(log: Log, id: string): boolean {
  const { where, parameters } = withPrefix(id);
  return log.row(`SELECT 1 FROM entries WHERE ${where}`, parameters) !== undefined;
}

export function subjectsOf(log: Log, kind: Kind, where = 'TRUE'): string[] {
  const sql = `SELECT CAST(json_group_array(subject) AS BLOB) AS subjects
    FROM (SELECT DISTINCT subject FROM entries WHERE kind = :kind AND typeof(subject) = 'text' AND ${where})`;
  return JSON.parse(String(log.row<{ subjects: Buffer }>(sql, { kind })?.subjects ?? '[]'));
}
