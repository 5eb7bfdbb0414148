import { StorageError } from '../../errors.js';
import {
  type Body,
  endOf,
  hasEntry,
  idOf,
  insertEntry,
  type StoredEntry,
  storedEntries,
  storedRings,
} from '../store/entries.js';
import type { Log } from '../store/log.js';
import { type OnProgress, verifyLog } from '../store/verify.js';
import { type Cursor, loadCursor, saveCursor } from './cursor.js';
import { openParcel, type Parcel } from './parcel.js';
import type { Site } from './site.js';

/** Entries to a round trip and to a transaction, which is also what is held in memory. */
const BATCH = 200;

/** A row of the site's table that was not kept. */
export interface BadRow {
  seq: number;
  id: string;
  problem: string;
}

export interface SyncResult {
  /** Entries of every kind that the other side lacked. */
  sent: number;
  received: number;
  receivedByKind: Record<Body['kind'], number>;
  badRows: BadRow[];
  /** Sound entries that follow a bad row, and so cannot be kept until it is mended. */
  heldBack: number;
}

/** Runs one stage of a sync, showing its progress. */
export type Stage = <Result>(label: string, work: (onProgress: OnProgress) => Promise<Result>) => Promise<Result>;

/**
 * Gives the log and the site the union of their entries, as `mergeLog` does for two logs. Entries travel after their
 * parents in batches that stand alone, so both sides are whole wherever it stops.
 */
export async function syncLog(log: Log, site: Site, stage: Stage = (_, work) => work(() => {})): Promise<SyncResult> {
  const known = await loadCursor(log, site);
  const { lastSeq } = endOf(log);
  if (!known) {
    const { fault } = await stage('verified', async (onProgress) => verifyLog(log, onProgress));
    if (fault) throw damagedLog(log, fault.message);
  }
  const sent = await stage('sent', (onProgress) => send(log, site, known?.sentSeq ?? 0, lastSeq, onProgress));
  const cursor = { sentSeq: lastSeq, receivedSeq: known?.receivedSeq ?? 0, mark: await site.mark() };
  const receivedByKind = { measurement: 0, void: 0, drive: 0, calibration: 0 };
  const total = (): number => Object.values(receivedByKind).reduce((sum, count) => sum + count);
  while (true) {
    const before = total();
    const refused = await stage('received', (onProgress) => receive(log, site, cursor, receivedByKind, onProgress));
    // An entry that was deleted and sent again lies after those that follow it, which takes another pass.
    if (refused.badRows.length === 0 || total() === before) {
      return { sent, received: total(), receivedByKind, ...refused };
    }
  }
}

/** Damage must not spread from one log to the others. */
function damagedLog(log: Log, fault: string): StorageError {
  return new StorageError(`${fault}\nThe sync stopped there. Use a copy of ${log.path} that verifies.`);
}

async function send(log: Log, site: Site, afterSeq: number, lastSeq: number, onProgress: OnProgress): Promise<number> {
  let sent = 0;
  for (const batch of batchesOf(log, afterSeq, lastSeq)) {
    const held = await site.holding(batch.map(({ hash }) => hash));
    sent += await site.add(batch.filter(({ hash }) => !held.has(hash)).map((entry) => parcelOf(log, entry)));
    onProgress(((batch.at(-1)?.seq ?? lastSeq) - afterSeq) / (lastSeq - afterSeq));
  }
  return sent;
}

function* batchesOf(log: Log, afterSeq: number, lastSeq: number): Generator<StoredEntry[]> {
  const batch: StoredEntry[] = [];
  for (const entry of storedEntries(log, lastSeq, afterSeq)) {
    if (batch.push(entry) === BATCH) yield batch.splice(0);
  }
  if (batch.length > 0) yield batch;
}

function parcelOf(log: Log, { seq, hash, body: bytes }: StoredEntry): Parcel {
  const text = bytes.toString();
  const parcel = { hash, body: text, rings: storedRings(log, ringsHashIn(text)) };
  const body = openParcel(parcel);
  if (typeof body === 'string') throw damagedLog(log, `Entry ${idOf(hash)} cannot be sent: ${body}.`);
  const lost = body.parents.find((parent) => !hasEntry(log, parent, seq));
  if (lost) throw damagedLog(log, `Entry ${idOf(lost)} is missing or was replaced: ${idOf(hash)} follows it.`);
  return parcel;
}

function ringsHashIn(text: string): string | null {
  try {
    return String(JSON.parse(text).ringsHash);
  } catch {
    return null;
  }
}

/** One pass over the site's rows. The cursor stays before the first that is refused, so every sync tries it again. */
async function receive(
  log: Log,
  site: Site,
  cursor: Cursor,
  counts: SyncResult['receivedByKind'],
  onProgress: OnProgress,
): Promise<Pick<SyncResult, 'badRows' | 'heldBack'>> {
  const badRows: BadRow[] = [];
  const refused = new Set<string>();

  function keep({ seq, ...parcel }: Parcel & { seq: number }): void {
    const body = openParcel(parcel);
    const lost = typeof body === 'string' ? undefined : body.parents.find((parent) => !hasEntry(log, parent));
    if (typeof body !== 'string' && !lost) {
      insertEntry(log, parcel.body, parcel.rings);
      counts[body.kind]++;
      return;
    }
    if (refused.size === 0) cursor.receivedSeq = seq - 1;
    refused.add(parcel.hash);
    const problem = lost ? `it follows entry ${idOf(lost)}, which is missing` : String(body);
    if (!(lost && refused.has(lost))) badRows.push({ seq, id: idOf(parcel.hash), problem });
  }

  const [firstSeq, lastSeq] = [cursor.receivedSeq, cursor.mark.seq];
  for (let seq = firstSeq; seq < lastSeq; ) {
    const listed = await site.list(seq, lastSeq, BATCH);
    const rows = await site.fetch(listed.filter(({ hash }) => !hasEntry(log, hash)).map((row) => row.seq));
    seq = listed.at(-1)?.seq ?? lastSeq;
    log.write(() => {
      // What came from the site need not be offered to it, unless a record was saved meanwhile and lies in between.
      const isAllSent = endOf(log).lastSeq === cursor.sentSeq;
      for (const row of rows) if (!hasEntry(log, row.hash)) keep(row);
      if (isAllSent) cursor.sentSeq = endOf(log).lastSeq;
      if (refused.size === 0) cursor.receivedSeq = seq;
      saveCursor(log, site, cursor);
    });
    onProgress((seq - firstSeq) / (lastSeq - firstSeq));
  }
  return { badRows, heldBack: refused.size - badRows.length };
}
