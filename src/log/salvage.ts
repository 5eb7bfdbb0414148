import { StorageError } from '../errors.js';
import { printable } from '../text.js';
import { localTime } from '../visit/local-time.js';
import type { EntryInTransit } from './ingest.js';
import { ingest, noteEarlyEntries, ringsHashIn } from './ingest.js';
import type { Loss } from './kinds.js';
import { nounOf } from './kinds.js';
import type { MergeResult } from './merge.js';
import type { StoredEntry } from './store/entries.js';
import { appendEntry, endOf, hasEntry, sha256, storedRings } from './store/entries.js';
import type { Log } from './store/log.js';
import { lostEntries } from './store/notes.js';
import { verifyLog } from './store/verify.js';

// Takes what is sound from a log that does not verify. Nothing in it is trusted but a body whose hash it names somewhere.

export interface SalvageResult extends MergeResult {
  lost: Loss['lost'];
}

interface Row extends StoredEntry {
  kind: Buffer;
  subject: Buffer | null;
  day: Buffer;
}

/** Where the file is cut short, its last row is unknown. The search ends after this many in a row that cannot be read. */
const MOST_UNREADABLE = 10_000;

function orNull<Result>(read: () => Result): Result | null {
  try {
    return read();
  } catch (error) {
    if (error instanceof StorageError) return null;
    throw error;
  }
}

/** One at a time, so that a broken page costs only its own rows. */
function* readableRows(damaged: Log): Generator<Row> {
  const columns = ['hash', 'body', 'kind', 'subject', 'day'].map((name) => `CAST(${name} AS BLOB) AS ${name}`);
  const sql = `SELECT seq, ${columns} FROM entries WHERE seq = :seq`;
  const lastSeq = orNull(() => damaged.row<{ seq: number }>('SELECT max(seq) AS seq FROM entries')?.seq) ?? Infinity;
  for (let seq = 1, misses = 0; seq <= lastSeq && misses < MOST_UNREADABLE; seq++) {
    const row = orNull(() => damaged.row<Row>(sql, { seq }));
    misses = row ? 0 : misses + 1;
    if (row?.body) yield { ...row, hash: String(row.hash) };
  }
}

type Lost = Omit<Loss['lost'][number], 'hash'>;

/** The subject says which drive's status the loss puts in doubt. */
function describeRow({ kind, subject, day }: Row): Lost {
  const isOfDrive = ['measurement', 'drive'].includes(String(kind));
  const drive = isOfDrive && subject ? ` of ${String(subject).toUpperCase()}` : '';
  const what = printable(`${nounOf(String(kind))}${drive}, ${day}`).slice(0, 200);
  return isOfDrive ? { what, subject: String(subject ?? '') } : { what };
}

const hashesIn = (text: string): string[] => text.match(/[0-9a-f]{64}/g) ?? [];
const parentsIn = (body: Buffer): string[] => hashesIn(/"parents": ?\[[^\]]*\]/.exec(body.toString())?.[0] ?? '');

function soundRings(damaged: Log, body: Buffer): Buffer | null {
  const hash = ringsHashIn(body.toString());
  const rings = orNull(() => storedRings(damaged, hash));
  return rings && sha256(rings) === hash ? rings : null;
}

/** Which bodies are sound, and what is lost with the others. */
function survey(damaged: Log): { sound: Set<string>; lost: Map<string, Lost> } {
  const heads = orNull(() => endOf(damaged).newestHashes) ?? [];
  const named = new Set(heads);
  for (const { hash, body } of readableRows(damaged)) for (const each of [hash, ...parentsIn(body)]) named.add(each);

  const unknown: Lost = { what: 'an entry that is gone from the file' };
  const [sound, lost] = [new Set<string>(), new Map(heads.map((hash) => [hash, unknown]))];
  for (const row of readableRows(damaged)) {
    const hash = sha256(row.body);
    if (!named.has(hash)) {
      lost.set(hashesIn(row.hash)[0] ?? hash, describeRow(row));
      continue;
    }
    sound.add(hash);
    for (const parent of parentsIn(row.body)) if (!sound.has(parent) && !lost.has(parent)) lost.set(parent, unknown);
    const ringsHash = ringsHashIn(row.body.toString());
    if (ringsHash && !soundRings(damaged, row.body))
      lost.set(ringsHash, { what: `the rings of the ${describeRow(row).what}`, subject: '' });
  }
  return { sound, lost };
}

/** Adds to `log` all that is sound in `damaged`, after a note of what is lost. `log` verifies afterwards. */
export function salvageLog(log: Log, damaged: Log, technician: string | null): SalvageResult {
  const { fault } = verifyLog(log);
  if (fault) {
    throw new StorageError(`${fault.message}\nNothing can be salvaged into ${log.path}. Name a new file with --log.`);
  }
  const { sound, ...found } = survey(damaged);
  if (sound.size === 0) throw new StorageError(`No entry of ${damaged.path} can be read. Go back to your latest copy.`);
  const lost = Array.from(found.lost, ([hash, each]) => ({ hash, ...each })).filter(
    ({ hash }) => hashesIn(hash)[0] === hash && !sound.has(hash) && !hasEntry(log, hash) && !storedRings(log, hash),
  );

  function* entries(): Generator<EntryInTransit> {
    for (const { body } of readableRows(damaged)) {
      const hash = sha256(body);
      if (!sound.has(hash) || hasEntry(log, hash)) continue;
      const text = body.toString();
      yield { hash, body: text, rings: soundRings(damaged, body) ?? storedRings(log, ringsHashIn(text)) };
    }
  }
  const noteLoss = (some: Loss['lost']): void => {
    const untold = some.filter(({ hash }) => !lostEntries(log).has(hash));
    if (untold.length > 0)
      appendEntry(log, { kind: 'loss', data: { lost: untold, takenAt: localTime().takenAt, technician } });
  };
  return log.write(() => {
    noteLoss(lost);
    const added = ingest(log, entries(), ({ hash }, { problem }) => {
      lost.push({ hash, what: `an entry that cannot be kept: ${problem}` });
      noteLoss(lost);
    });
    noteEarlyEntries(log);
    return { added, lost };
  });
}
