import { StorageError } from '../../errors.js';
import type { EntryInTransit, EntryRefusal } from '../ingest.js';
import { checkEntry, ingest, inTransit, isRefusal, noteEarlyEntries } from '../ingest.js';
import type { Counts } from '../kinds.js';
import { idOf, noEntries, totalOf } from '../kinds.js';
import type { StoredEntry } from '../store/entries.js';
import { endOf, hasEntry, hasEntryWithId, storedEntries } from '../store/entries.js';
import type { Log } from '../store/log.js';
import type { OnProgress } from '../store/verify.js';
import { salvageAdvice, verifyLog } from '../store/verify.js';
import type { Cursor } from './cursor.js';
import { loadCursor, saveCursor } from './cursor.js';
import { enterSite, requireSamePlant } from './home-site.js';
import type { PublishedStatus, Site } from './site.js';

/** Entries to a round trip, which is also what is held in memory. */
const BATCH = 200;

/** A row of the site's table that is damaged, or cannot be kept. */
export interface BadRow {
  seq: number;
  id: string;
  problem: string;
}

export interface SyncResult {
  /** Entries of every kind that the other side lacked. */
  sent: number;
  received: number;
  receivedByKind: Counts;
  badRows: BadRow[];
  /** Sound entries that follow a bad row, and so cannot be kept until it is mended. */
  heldBack: number;
}

/** Runs one stage of a sync, showing its progress. */
export type Stage = <Result>(label: string, work: (onProgress: OnProgress) => Promise<Result>) => Promise<Result>;

export interface SyncOptions {
  /** What the site's views are to say of the drives that these entries bear on, or with null of all. */
  statusesOf(hashes: string[] | null): PublishedStatus[];
  isJoining?: boolean;
  stage?: Stage;
}

/**
 * Gives the log and the site the union of their entries, as `mergeLog` does for two logs. Entries travel after their
 * parents in batches that stand alone, so both sides are whole wherever it stops.
 */
export async function syncLog(log: Log, site: Site, options: SyncOptions): Promise<SyncResult> {
  const { statusesOf, isJoining = false, stage = (_, work) => work(() => {}) } = options;
  // All laptops go by one clock here, so that they agree on which entries came before their date.
  log.now = () => new Date(Date.now() + site.aheadMs);
  if (!isJoining) await requireSamePlant(log, site);
  await enterSite(log, site, isJoining);
  const known = await loadCursor(log, site);
  if (!known) {
    const { fault } = await stage('verified', async (onProgress) => verifyLog(log, onProgress));
    if (fault) throw damagedLog(log, fault.message);
  }
  const cursor = known ?? { sentSeq: 0, receivedSeq: 0, mark: await site.mark() };
  const receivedByKind = noEntries();
  let sent = 0;
  let refused: Pick<SyncResult, 'badRows' | 'heldBack'>;
  let isUnfinished: boolean;
  do {
    sent += await stage('sent', (onProgress) => send(log, site, cursor, onProgress));
    cursor.mark = await site.mark();
    const before = totalOf(receivedByKind);
    refused = await stage('received', (onProgress) => receive(log, site, cursor, receivedByKind, onProgress));
    // An entry that was deleted and sent again lies after those that follow it, which takes another pass.
    const mayMend = refused.badRows.length > 0 && totalOf(receivedByKind) > before;
    isUnfinished = noteEarlyEntries(log) || mayMend;
  } while (isUnfinished);
  await enterSite(log, site, isJoining);

  const holdsAll = refused.heldBack === 0 && refused.badRows.every(({ id }) => hasEntryWithId(log, id));
  if (holdsAll && !site.isOutOfDate) await site.publish(statusesOf(await site.unpublished()), cursor.mark.seq);
  return { sent, received: totalOf(receivedByKind), receivedByKind, ...refused };
}

/** Damage must not spread from one log to the others. */
function damagedLog(log: Log, fault: string): StorageError {
  return new StorageError(`${fault}\nThe sync stopped there. ${salvageAdvice(log)}`);
}

async function send(log: Log, site: Site, cursor: Cursor, onProgress: OnProgress): Promise<number> {
  const [afterSeq, { lastSeq }] = [cursor.sentSeq, endOf(log)];
  let sent = 0;
  for (const batch of batchesOf(log, afterSeq, lastSeq)) {
    const held = await site.holding(batch.map(({ hash }) => hash));
    sent += await site.add(batch.filter(({ hash }) => !held.has(hash)).map((entry) => soundEntry(log, entry)));
    onProgress(((batch.at(-1)?.seq ?? lastSeq) - afterSeq) / (lastSeq - afterSeq));
  }
  cursor.sentSeq = lastSeq;
  return sent;
}

function* batchesOf(log: Log, afterSeq: number, lastSeq: number): Generator<StoredEntry[]> {
  const batch: StoredEntry[] = [];
  for (const entry of storedEntries(log, lastSeq, afterSeq)) {
    if (batch.push(entry) === BATCH) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}

function soundEntry(log: Log, entry: StoredEntry): EntryInTransit {
  const arriving = inTransit(log, entry);
  const opened = checkEntry(log, arriving, entry.seq);
  if (isRefusal(opened)) throw damagedLog(log, `Entry ${idOf(entry.hash)} cannot be sent: ${opened.problem}.`);
  return arriving;
}

/** One pass over the site's rows. The cursor stays before the first that is refused, so every sync tries it again. */
async function receive(
  log: Log,
  site: Site,
  cursor: Cursor,
  counts: Counts,
  onProgress: OnProgress,
): Promise<Pick<SyncResult, 'badRows' | 'heldBack'>> {
  const badRows: BadRow[] = [];
  const refused = new Set<string>();

  function refuse({ seq, hash }: EntryInTransit & { seq: number }, { problem, missing }: EntryRefusal): void {
    if (refused.size === 0) cursor.receivedSeq = seq - 1;
    refused.add(hash);
    if (!(missing && refused.has(missing))) badRows.push({ seq, id: idOf(hash), problem });
  }

  const [firstSeq, lastSeq] = [cursor.receivedSeq, cursor.mark.seq];
  for (let seq = firstSeq; seq < lastSeq; ) {
    const listed = await site.list(seq, lastSeq, BATCH);
    const wanted = listed.filter(({ hash, looksIntact }) => !looksIntact || !hasEntry(log, hash));
    const rows = await site.fetch(wanted.map((row) => row.seq));
    seq = listed.at(-1)?.seq ?? lastSeq;
    log.write(() => {
      // What came from the site need not be offered to it, unless a record was saved meanwhile and lies in between.
      const isAllSent = endOf(log).lastSeq === cursor.sentSeq;
      ingest(log, rows, refuse, counts);
      if (isAllSent) cursor.sentSeq = endOf(log).lastSeq;
      if (refused.size === 0) cursor.receivedSeq = seq;
      saveCursor(log, site, cursor);
    });
    onProgress((seq - firstSeq) / (lastSeq - firstSeq));
  }
  return { badRows, heldBack: refused.size - badRows.length };
}
