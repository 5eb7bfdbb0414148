// The one way in for entries that were made elsewhere: in another log, in a site's database or on a phone.

import * as z from 'zod/mini';
import { localTime } from '../visit/local-time.js';
import { CLOCK_SLACK_MS } from './clock.js';
import type { Counts, Kind } from './kinds.js';
import { idOf, KINDS, noEntries, rulesOf } from './kinds.js';
import { hashShape, SHAPES } from './shapes.js';
import type { StoredEntry } from './store/entries.js';
import { appendEntry, hasEntry, insertEntry, sha256, storedRings } from './store/entries.js';
import type { Body } from './store/filing.js';
import type { Log } from './store/log.js';
import { earlyEntries, lostEntries } from './store/notes.js';
import { unpackRings } from './store/rings.js';

/** An entry on its way to a log. */
export interface EntryInTransit {
  hash: string;
  body: string;
  rings: Uint8Array | null;
}

/** Why an entry may not be kept. */
export interface EntryRefusal {
  problem: string;
  /** The entry that it follows and the log lacks, if that is all that is wrong. */
  missing?: string;
}

const MOST_RING_BYTES = 2 ** 28;

const ENVELOPE = z.object({
  parents: z.array(hashShape),
  ringsHash: z.nullable(hashShape),
  kind: z.string().check(z.regex(/^[\w.-]{1,64}$/)),
});

/** A body that has the shape of its kind, or else what is wrong with it. */
function bodyIn(text: string): Body | EntryRefusal {
  try {
    const body = JSON.parse(text);
    const { kind } = ENVELOPE.parse(body);
    const path = rulesOf(kind) && SHAPES[kind as Kind].safeParse(body.data).error?.issues[0]?.path;
    return path
      ? { problem: `it is not a valid entry: its ${[kind, ...path].join('.')} is missing or out of range` }
      : body;
  } catch {
    return { problem: 'it is not a valid entry' };
  }
}

function ringsProblem(log: Log, { kind, ringsHash }: Body, rings: Uint8Array | null): string | null {
  if (!rings) return ringsHash === null || lostEntries(log).has(ringsHash) ? null : 'its rings are missing';
  if (sha256(rings) !== ringsHash) return 'its rings do not match their hash';
  try {
    if (kind === 'measurement') unpackRings(rings, MOST_RING_BYTES);
    return null;
  } catch {
    return 'its rings are damaged';
  }
}

/** An entry's body if it is sound and `log` holds, before `beforeSeq`, all that it follows. `held` is known to be there. */
export function checkEntry(
  log: Log,
  { hash, body: text, rings }: EntryInTransit,
  beforeSeq = Infinity,
  held?: string,
): Body | EntryRefusal {
  if (sha256(text) !== hash) return { problem: 'its contents do not match its hash' };
  const body = bodyIn(text);
  if (isRefusal(body)) return body;
  const problem = ringsProblem(log, body, rings);
  if (problem) return { problem };
  const missing = body.parents.find(
    (parent) => parent !== held && !hasEntry(log, parent, beforeSeq) && !lostEntries(log).has(parent),
  );
  return missing ? { problem: `it follows entry ${idOf(missing)}, which is missing`, missing } : body;
}

export const isRefusal = (opened: Body | EntryRefusal): opened is EntryRefusal => !('parents' in opened);

/** An entry of a log, ready to leave it. */
export function inTransit(log: Log, { hash, body }: StoredEntry): EntryInTransit {
  const text = body.toString();
  return { hash, body: text, rings: storedRings(log, ringsHashIn(text)) };
}

export function ringsHashIn(body: string): string | null {
  return /"ringsHash": ?"([0-9a-f]{64})"/.exec(body)?.[1] ?? null;
}

/** Notes the entries that are dated after now, which can no longer be told once their date has passed. True if there were any. */
export function noteEarlyEntries(log: Log): boolean {
  const now = log.now();
  const dated = Object.entries(KINDS).flatMap(([kind, { isDated }]) => (isDated ? `'${kind}'` : []));
  const sql = `SELECT CAST(hash AS BLOB) AS hash FROM entries WHERE kind IN (${dated}) AND at_ms > :latestMs`;
  const early = log
    .rows<{ hash: Buffer }>(sql, { latestMs: now.getTime() + CLOCK_SLACK_MS })
    .map(({ hash }) => String(hash))
    .filter((hash) => !earlyEntries(log).has(hash));
  if (early.length === 0) return false;
  appendEntry(log, { kind: 'arrival', data: { early, takenAt: localTime(now).takenAt, technician: null } });
  return true;
}

/**
 * Adds each sound entry that the log lacks, in one transaction, and counts it in `added`.
 * Entries must come after those that they follow. `onRefusal` may throw, and then nothing is added.
 */
export function ingest<Arriving extends EntryInTransit>(
  log: Log,
  entries: Iterable<Arriving>,
  onRefusal: (arriving: Arriving, refusal: EntryRefusal) => void,
  added: Counts = noEntries(),
): Counts {
  return log.write(() => {
    // An entry's only parent is nearly always the one before it.
    let inserted: string | undefined;
    for (const arriving of entries) {
      const opened = checkEntry(log, arriving, Infinity, inserted);
      if (isRefusal(opened)) onRefusal(arriving, opened);
      else if (!hasEntry(log, arriving.hash)) {
        inserted = insertEntry(log, arriving.body, arriving.rings, opened);
        added[opened.kind] = (added[opened.kind] ?? 0) + 1;
      }
    }
    return added;
  });
}
