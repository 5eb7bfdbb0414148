import { InputError } from '../../errors.js';
import { capitalised, shellWord } from '../../text.js';
import type { Loss } from '../kinds.js';
import { idOf, nounOf, rulesOf } from '../kinds.js';
import { wallClock } from '../wording.js';
import {
  columnsOf,
  endOf,
  hasEntry,
  hasEntryWithId,
  type LogEnd,
  type StoredEntry,
  sha256,
  storedEntriesWith,
  storedRings,
} from './entries.js';
import type { Body, Filed } from './filing.js';
import { FILING_COLUMNS, filingOf, firstUnfiled } from './filing.js';
import type { Log } from './log.js';
import { lostEntries } from './notes.js';

export interface LogFault {
  kind: 'altered' | 'missing' | 'unlinked' | 'damaged';
  /** The record at fault; null when it is the file's own structure. */
  id: string | null;
  message: string;
}

export interface Verification extends LogEnd {
  /** Measurements that were found intact. */
  recordCount: number;
  /** One hash that covers every entry. Null for an empty log, and where there is a fault. */
  hash: string | null;
  /** What a salvage could not save, and no other copy has brought back. */
  lost: Loss['lost'];
  /** The first, in the order in which the log was written. */
  fault: LogFault | null;
}

export type OnProgress = (fraction: number) => void;

export function salvageAdvice({ path }: Log): string {
  return `Use a copy that verifies, or save what is sound with: beltsonic log merge --salvage ${shellWord(path)} --log new.sqlite`;
}

/** An entry with the columns that it is checked against, each as a JSON array. */
interface Scanned extends StoredEntry {
  columns: Buffer;
  filing?: Buffer | null;
}

const SEARCH_COLUMNS = ['hash', 'kind', 'subject', 'at_ms', 'day', 'route', 'verdict'];

function asJsonArray(columns: string[]): string {
  return `CAST(json_array(${columns.map((name) => `iif(typeof(${name}) = 'blob', 0, ${name})`)}) AS BLOB)`;
}

const SCANNED_COLUMNS = `${asJsonArray(SEARCH_COLUMNS)} AS columns`;
const SCANNED_FILING = `(SELECT ${asJsonArray(FILING_COLUMNS)} FROM filing WHERE filing.seq = entries.seq) AS filing`;

function fault(kind: LogFault['kind'], hash: string, noun: string, problem: string): LogFault {
  return { kind, id: idOf(hash), message: `${capitalised(noun)} ${idOf(hash)} ${problem}.` };
}

/** Null unless it has the shape of an entry. */
function readBody(entry: StoredEntry): Body | null {
  try {
    const body: Body = JSON.parse(entry.body.toString());
    return typeof body.kind === 'string' && Array.isArray(body.parents) && columnsOf(body) ? body : null;
  } catch {
    return null;
  }
}

function describe({ kind, data }: Body): string {
  if (!rulesOf(kind)) return `(${kind})`;
  return `(${'tag' in data && data.tag ? `${data.tag}, ` : ''}${wallClock(data.takenAt)})`;
}

function hasMatchingColumns(log: Log, { seq, hash, columns }: Scanned, body: Body): boolean {
  // Only the version that knows a kind can say what its other columns should be.
  if (!rulesOf(body.kind)) return JSON.parse(String(columns))[SEARCH_COLUMNS.indexOf('kind')] === body.kind;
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
  const rings = body.ringsHash === null ? null : storedRings(log, body.ringsHash);
  if ((rings && sha256(rings)) === body.ringsHash || (!rings && lostEntries(log).has(body.ringsHash ?? '')))
    return null;
  return rings ? 'its rings do not match their hash' : 'its rings are missing';
}

function entryFault(log: Log, entry: Scanned, body: Body, unlinked: Set<string>): LogFault | null {
  const alteration = alterationOf(log, entry, body);
  if (alteration)
    return fault('altered', entry.hash, nounOf(body.kind), `${describe(body)} was altered: ${alteration}`);
  const lost = body.parents.find(
    (parent) => !unlinked.has(parent) && !hasEntry(log, parent, entry.seq) && !lostEntries(log).has(parent),
  );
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

function printedHashFault(log: Log, prefix: string): LogFault | null {
  if (hasEntryWithId(log, prefix)) return null;
  return fault('missing', prefix, 'Hash', 'is not in this log: it was cut short or rewritten, or is another log');
}

/** Gives a check of each entry in turn against its row of `filing`, which decides where readers find it. */
function filingChecker(log: Log): (entry: Scanned, body: Body) => LogFault | null {
  let previous: Filed | undefined;
  return ({ seq, hash, filing }, body) => {
    const worked = filingOf(log, seq, hash, body, previous);
    const expected = Object.values(worked);
    previous = { seq, hash, clock: worked.clock, run: worked.run };
    // SQLite spells a few odd characters otherwise in JSON, and stores half of a surrogate pair as another.
    const spelt = (values: unknown): string => JSON.stringify(values, wellFormed);
    if (String(filing) === JSON.stringify(expected) || spelt(JSON.parse(String(filing))) === spelt(expected))
      return null;
    return fault('altered', hash, nounOf(body.kind), `${describe(body)} was altered: it is filed in the wrong place`);
  };
}

function wellFormed(_key: string, value: unknown): unknown {
  return typeof value === 'string' ? value.replace(/[\p{Surrogate}\ufffd]+/gu, '?') : value;
}

/** Checks every entry against its hash and links, and that `printedHashes`, kept elsewhere, are still among them. */
export function verifyLog(log: Log, onProgress?: OnProgress, printedHashes: string[] = []): Verification {
  const unreadable = printedHashes.find((hash) => !/^[0-9a-f]{12,64}$/i.test(hash));
  if (unreadable !== undefined) {
    throw new InputError(`"${unreadable}" is not a hash. Give it as a report prints it, or its first 12 characters.`);
  }
  const end = endOf(log);
  const unlinked = new Set<string>();
  const lost = Array.from(lostEntries(log).values(), ({ hash, what }) => ({ hash, what })).filter(
    ({ hash }) => !hasEntry(log, hash) && !storedRings(log, hash),
  );
  let recordCount = 0;
  // Where the log has several ends, no entry's hash covers it. This one does, over the entries as they lie in the file.
  let running = '';
  let unmet = printedHashes.map((hash) => hash.toLowerCase());
  const checkFiling = firstUnfiled(log) === null ? filingChecker(log) : null;
  // A missing entry also upsets the filing of others, so a fault in the filing is told only where there is no other.
  let misfiled: LogFault | null = null;
  const scanned = checkFiling ? [SCANNED_COLUMNS, SCANNED_FILING] : [SCANNED_COLUMNS];
  for (const entry of storedEntriesWith<Scanned>(log, scanned, end.lastSeq)) {
    const body = readBody(entry);
    const found = body
      ? entryFault(log, entry, body, unlinked)
      : fault('altered', entry.hash, 'Record', 'was altered: it cannot be read');
    if (found || !body) return { ...end, recordCount, hash: null, lost, fault: found };
    misfiled ??= checkFiling?.(entry, body) ?? null;
    for (const parent of body.parents) unlinked.delete(parent);
    unlinked.add(entry.hash);
    if (end.newestHashes.length > 1 || unmet.length > 0) running = sha256(running + entry.hash);
    unmet = unmet.filter((prefix) => !running.startsWith(prefix));
    if (body.kind === 'measurement') recordCount++;
    onProgress?.(entry.seq / end.lastSeq);
  }
  const printedFault = unmet.map((prefix) => printedHashFault(log, prefix)).find(Boolean);
  const found = endFault(end.newestHashes, unlinked) ?? printedFault ?? misfiled ?? structureFault(log);
  const hash = end.newestHashes.length > 1 ? running : (end.newestHashes[0] ?? null);
  return { ...end, recordCount, hash: found ? null : hash, lost, fault: found };
}

/** The hash to keep, and what the log is known to have lost. */
export function describeIntegrity({ hash, lost }: Pick<Verification, 'hash' | 'lost'>): string[] {
  return [...describeLost(lost), ...(hash ? [`Newest hash: ${hash}`] : [])];
}

const MOST_LOSSES_NAMED = 20;

export function describeLost(lost: Loss['lost']): string[] {
  const lines = lost
    .slice(0, MOST_LOSSES_NAMED)
    .map(({ hash, what }) => `Lost to damage: ${hash.slice(0, 12)}, ${what}.`);
  return lost.length > lines.length
    ? [...lines, `${lost.length - lines.length} more were lost: --json names them all.`]
    : lines;
}
