// Where each entry is filed: its place in the log's order, its drive and its visit. That is worked out once, when the
// entry is inserted. The table is derived from the entries, so it is neither hashed nor merged, and `verifyLog` checks it.

import { StorageError } from '../../errors.js';
import { changesOf } from '../../visit/measurement.js';
import { stampsFor } from '../clock.js';
import { driveNamesIn, nameOfTag, visitIdIn } from '../identity.js';
import type { EntryContent } from '../kinds.js';
import { idOf, rulesOf } from '../kinds.js';
import type { Log } from './log.js';
import { earlyEntries } from './notes.js';
import { filingTable } from './schema.js';

export type Body = EntryContent & { parents: string[]; ringsHash: string | null };

/** Inclusive ranges of `seq`, in order. */
type Ranges = [first: number, last: number][];

/** The columns of `filing` after `seq`, in their order. */
export type Filing = {
  clock: string;
  position: string;
  drive: string | null;
  alias: string | null;
  visit: string | null;
  /** 1 where the entry's visit changes the register. */
  changes: 1 | null;
  /** The first entry of the run that this one ends, in which each entry has the one before it as its only parent. */
  run: number;
  /** For the first entry of a run: all that it follows, as JSON `Ranges`. */
  ancestors: string | null;
};

export const FILING_COLUMNS = ['clock', 'position', 'drive', 'alias', 'visit', 'changes', 'run', 'ancestors'];

/** What a child needs to know of a filed entry. */
export interface Filed {
  seq: number;
  hash: string;
  clock: string;
  run: number;
}

function joined(ranges: Ranges): Ranges {
  const result: Ranges = [];
  for (const [first, last] of ranges.toSorted(([a], [b]) => a - b)) {
    const previous = result.at(-1);
    if (previous && first <= previous[1] + 1) previous[1] = Math.max(previous[1], last);
    else result.push([first, last]);
  }
  return result;
}

/** An entry with all that it follows. */
export function ancestryOf(log: Log, { seq, run }: Pick<Filed, 'seq' | 'run'>): Ranges {
  const sql = 'SELECT CAST(ancestors AS BLOB) AS ancestors FROM filing WHERE seq = :run AND json_valid(ancestors)';
  return [...JSON.parse(String(log.row<{ ancestors: Buffer }>(sql, { run })?.ancestors ?? '[]')), [run, seq]];
}

export function filedEntry(log: Log, hash: string): Filed | undefined {
  const sql = 'SELECT seq, CAST(clock AS BLOB) AS clock, run FROM entries JOIN filing USING (seq) WHERE hash = :hash';
  const row = log.row<Filed>(sql, { hash });
  return row && { seq: row.seq, hash, clock: String(row.clock), run: row.run };
}

/** `previous` is the entry before this one in the file, if it is at hand. It is nearly always the only parent. */
export function filingOf(log: Log, seq: number, hash: string, body: Body, previous?: Filed): Filing {
  const parents = body.parents
    .flatMap((parent) => (parent === previous?.hash ? previous : (filedEntry(log, parent) ?? [])))
    .filter((parent) => parent.seq < seq);
  const inherited =
    parents
      .map(({ clock }) => clock)
      .sort()
      .at(-1) ?? '';
  const { clock, order } = stampsFor(body, inherited, earlyEntries(log).has(hash));
  const { drive, alias } = driveNamesIn(body);
  const visit = rulesOf(body.kind) ? visitIdIn({ ...body, hash }) : null;
  const isChange = body.kind === 'measurement' ? Object.keys(changesOf(body.data)).length > 0 : body.kind === 'drive';
  const filed = { clock, position: order, drive, alias, visit, changes: visit && isChange ? (1 as const) : null };
  const [only, second] = parents;
  if (only?.seq === seq - 1 && !second) return { ...filed, run: only.run, ancestors: null };
  const ancestors = joined(parents.flatMap((parent) => ancestryOf(log, parent)));
  return { ...filed, run: seq, ancestors: JSON.stringify(ancestors) };
}

const INSERT_FILING = `INSERT OR REPLACE INTO filing VALUES (:seq, ${FILING_COLUMNS.map((name) => `:${name}`)})`;

function store(log: Log, seq: number, hash: string, filing: Filing): Filed {
  log.run(INSERT_FILING, { seq, ...filing });
  return { seq, hash, clock: filing.clock, run: filing.run };
}

interface Unfiled {
  seq: number;
  hash: Buffer;
  body: Buffer;
  subject: Buffer | null;
}

/** An entry that cannot be read is filed by its search columns, so that its drive is still known to be damaged. */
function filingOfRow(log: Log, { seq, hash, body, subject }: Unfiled, previous?: Filed): Filing {
  try {
    return filingOf(log, seq, String(hash), JSON.parse(String(body)), previous);
  } catch (error) {
    if (error instanceof StorageError) throw error;
    const clock = previous?.clock ?? '';
    const drive = subject && nameOfTag(String(subject));
    return {
      clock,
      position: clock,
      drive,
      alias: null,
      visit: idOf(String(hash)),
      changes: 1,
      run: seq,
      ancestors: '[]',
    };
  }
}

function fileFrom(log: Log, firstSeq: number): void {
  const sql = `SELECT seq, CAST(hash AS BLOB) AS hash, CAST(body AS BLOB) AS body, CAST(subject AS BLOB) AS subject
    FROM entries WHERE seq >= :seq ORDER BY seq LIMIT 256`;
  let previous: Filed | undefined;
  for (;;) {
    const rows = log.rows<Unfiled>(sql, { seq: previous ? previous.seq + 1 : firstSeq });
    if (rows.length === 0) return;
    for (const row of rows) previous = store(log, row.seq, String(row.hash), filingOfRow(log, row, previous));
  }
}

/** The first entry that the file's own table lacks; null when it has them all. */
export function firstUnfiled(log: Log): number | null {
  if (!log.isCurrentFormat) return 0;
  const sql = `SELECT min(seq) AS seq FROM entries WHERE seq > (SELECT ifnull(max(seq), 0) FROM main.filing)`;
  return log.row<{ seq: number | null }>(sql)?.seq ?? null;
}

/** Makes `filing` whole. A log of an older format stays as it is until it is written to, and is filed in memory. */
export function requireFiling(log: Log): void {
  log.remember('filing', () => {
    if (!log.exists) return;
    const seq = firstUnfiled(log);
    if (seq === null || log.isWriting) {
      log.exec('DROP TABLE IF EXISTS temp.filing');
      if (seq !== null) fileFrom(log, seq);
      return;
    }
    log.exec(`PRAGMA temp_store = MEMORY; BEGIN; ${filingTable('temp')}`);
    fileFrom(log, log.row<{ seq: number }>('SELECT ifnull(max(seq), 0) + 1 AS seq FROM temp.filing')?.seq ?? 0);
    log.exec('COMMIT');
  });
}

/** The entry that this transaction inserted last, if any. */
export const lastFiled = (log: Log): { filed?: Filed } => log.remember('last filed', () => ({}));

/** The place in the file of the next entry. Call it inside `log.write`. */
export function nextSeq(log: Log): number {
  const last = lastFiled(log).filed ?? log.row<{ seq: number | null }>('SELECT max(seq) AS seq FROM entries');
  return (last?.seq ?? 0) + 1;
}

/** Files an entry that was just inserted. */
export function fileEntry(log: Log, seq: number, hash: string, body: Body): void {
  const latest = lastFiled(log);
  latest.filed = store(log, seq, hash, filingOf(log, seq, hash, body, latest.filed));
  if (body.kind !== 'arrival') return;
  // A date that proves to be wrong was passed on to all that followed it, so those entries are stamped again.
  const seqs = body.data.early.map((early) => filedEntry(log, early)?.seq ?? seq);
  fileFrom(
    log,
    seqs.reduce((first, each) => Math.min(first, each), seq),
  );
  latest.filed = undefined;
}
