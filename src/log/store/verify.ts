import { InputError } from '../../errors.js';
import { wallClock } from '../wording.js';
import {
  type Body,
  columnsOf,
  endOf,
  hasEntry,
  idOf,
  type LogEnd,
  type StoredEntry,
  sha256,
  storedEntriesWith,
  storedRings,
} from './entries.js';
import type { Log } from './log.js';

export interface LogFault {
  kind: 'altered' | 'missing' | 'unlinked' | 'damaged';
  /** The record at fault; null when it is the file's own structure. */
  id: string | null;
  message: string;
}

export interface Verification extends LogEnd {
  /** Measurements that were found intact. */
  recordCount: number;
  /** The first, in the order in which the log was written. */
  fault: LogFault | null;
}

export type OnProgress = (fraction: number) => void;

const NOUNS: Record<Body['kind'], string> = {
  measurement: 'Record',
  void: 'Correction',
  drive: 'Register entry',
  calibration: 'Calibration',
};

/** An entry with all that it is checked against, so that a sound one takes no query of its own. */
interface Scanned extends StoredEntry {
  /** As a JSON array. */
  columns: Buffer;
  rings: Buffer | null;
}

const SEARCH_COLUMNS = ['hash', 'kind', 'subject', 'at_ms', 'day', 'route', 'verdict'];
const SCANNED = [
  `CAST(json_array(${SEARCH_COLUMNS.map((name) => `iif(typeof(${name}) = 'blob', 0, ${name})`)}) AS BLOB) AS columns`,
  `(SELECT CAST(data AS BLOB) FROM rings WHERE hash = substr(body, instr(body, '"ringsHash":"') + 13, 64)) AS rings`,
];

function fault(kind: LogFault['kind'], hash: string, noun: string, problem: string): LogFault {
  return { kind, id: idOf(hash), message: `${noun} ${idOf(hash)} ${problem}.` };
}

/** Null unless it has the shape of an entry. */
function readBody(entry: StoredEntry): Body | null {
  try {
    const body: Body = JSON.parse(entry.body.toString());
    return body.kind in NOUNS && Array.isArray(body.parents) && columnsOf(body) ? body : null;
  } catch {
    return null;
  }
}

function describe({ data }: Body): string {
  return `(${'tag' in data && data.tag ? `${data.tag}, ` : ''}${wallClock(data.takenAt)})`;
}

function hasMatchingColumns(log: Log, { seq, hash, columns }: Scanned, body: Body): boolean {
  const expected = { hash, ...columnsOf(body) };
  if (columns.equals(Buffer.from(JSON.stringify(Object.values(expected))))) return true;
  // SQLite spells a few odd characters otherwise in JSON.
  const sql = `SELECT 1 FROM entries WHERE seq = :seq AND hash IS :hash AND kind IS :kind AND subject IS :subject
    AND at_ms IS :atMs AND day IS :day AND route IS :route AND verdict IS :verdict`;
  return log.row(sql, { seq, ...expected }) !== undefined;
}

function alterationOf(log: Log, entry: Scanned, body: Body): string | null {
  if (sha256(entry.body) !== entry.hash) return 'its contents do not match its hash';
  if (!hasMatchingColumns(log, entry, body)) return 'the columns it is searched by do not match its contents';
  const rings = body.ringsHash === null ? null : (entry.rings ?? storedRings(log, body.ringsHash));
  if ((rings && sha256(rings)) === body.ringsHash) return null;
  return rings ? 'its rings do not match their hash' : 'its rings are missing';
}

function entryFault(log: Log, entry: Scanned, body: Body, unlinked: Set<string>): LogFault | null {
  const alteration = alterationOf(log, entry, body);
  if (alteration) return fault('altered', entry.hash, NOUNS[body.kind], `${describe(body)} was altered: ${alteration}`);
  const lost = body.parents.find((parent) => !unlinked.has(parent) && !hasEntry(log, parent, entry.seq));
  if (lost === undefined) return null;
  return fault(
    'missing',
    lost,
    'Record',
    `is missing or was replaced: ${idOf(entry.hash)} ${describe(body)} follows it`,
  );
}

/** The entries that nothing links to must be just those that the log noted as its newest. */
function endFault(newestHashes: string[], unlinked: Set<string>): LogFault | null {
  const lost = newestHashes.find((hash) => !unlinked.has(hash));
  if (lost !== undefined) return fault('missing', lost, 'Record', 'is missing or was replaced: it was the newest');
  const stray = [...unlinked].find((hash) => !newestHashes.includes(hash));
  if (stray === undefined) return null;
  return fault('unlinked', stray, 'Record', 'is not linked in: it was added by hand, or what followed it is missing');
}

/** SQLite's own check, which covers the indexes that queries trust. */
function structureFault(log: Log): LogFault | null {
  const sql = "SELECT 1 FROM pragma_integrity_check WHERE integrity_check <> 'ok'";
  if (!log.row(sql)) return null;
  return { kind: 'damaged', id: null, message: "The records are intact, but the file's indexes or pages are damaged." };
}

function printedHashFault(log: Log, typed: string): LogFault | null {
  const prefix = typed.toLowerCase();
  if (log.row("SELECT 1 FROM entries WHERE hash >= :prefix AND hash < :prefix || 'g'", { prefix })) return null;
  return fault('missing', prefix, 'Record', 'is not in this log: it was cut short or rewritten, or is another log');
}

/** Checks every entry against its hash and links, and that `printedHashes`, kept elsewhere, are still among them. */
export function verifyLog(log: Log, onProgress?: OnProgress, printedHashes: string[] = []): Verification {
  const unreadable = printedHashes.find((hash) => !/^[0-9a-f]{12,64}$/i.test(hash));
  if (unreadable !== undefined) {
    throw new InputError(`"${unreadable}" is not a hash. Give it as a report prints it, or its first 12 characters.`);
  }
  const end = endOf(log);
  const unlinked = new Set<string>();
  let recordCount = 0;
  for (const entry of storedEntriesWith<Scanned>(log, SCANNED, end.lastSeq)) {
    const body = readBody(entry);
    const found = body
      ? entryFault(log, entry, body, unlinked)
      : fault('altered', entry.hash, 'Record', 'was altered: it cannot be read');
    if (found || !body) return { ...end, recordCount, fault: found };
    for (const parent of body.parents) unlinked.delete(parent);
    unlinked.add(entry.hash);
    if (body.kind === 'measurement') recordCount++;
    onProgress?.(entry.seq / end.lastSeq);
  }
  const printedFault = printedHashes.map((hash) => printedHashFault(log, hash)).find(Boolean);
  return { ...end, recordCount, fault: endFault(end.newestHashes, unlinked) ?? printedFault ?? structureFault(log) };
}
