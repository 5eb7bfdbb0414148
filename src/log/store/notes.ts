// The notes that a log keeps on its other entries. They are few, and every reader needs them, so each kind is read once.

import { hash as digest } from 'node:crypto';
import type { DataByKind } from '../kinds.js';
import type { Log } from './log.js';

function soundNotes<K extends 'arrival' | 'loss'>(log: Log, kind: K): { hash: string; data: DataByKind[K] }[] {
  const sql = 'SELECT CAST(hash AS BLOB) AS hash, CAST(body AS BLOB) AS body FROM entries WHERE kind = :kind';
  return log
    .rows<{ hash: Buffer; body: Buffer }>(sql, { kind })
    .filter(({ hash, body }) => digest('sha256', body) === String(hash))
    .map(({ hash, body }) => ({ hash: String(hash), data: JSON.parse(String(body)).data }));
}

interface Early {
  /** For each entry that came before its own date, the notes that say so. */
  byHash: Map<string, { hash: string; arrivedMs: number }[]>;
  seqs: Set<number>;
}

export function earlyEntries(log: Log): Early {
  return log.remember('arrival', () => {
    const byHash: Early['byHash'] = new Map();
    for (const { hash, data } of soundNotes(log, 'arrival')) {
      const note = { hash, arrivedMs: Date.parse(data.takenAt) };
      for (const early of data.early) byHash.set(early, [...(byHash.get(early) ?? []), note]);
    }
    const sql = 'SELECT seq FROM json_each(:hashes) CROSS JOIN entries ON hash = value';
    const rows = byHash.size > 0 ? log.rows<{ seq: number }>(sql, { hashes: JSON.stringify([...byHash.keys()]) }) : [];
    return { byHash, seqs: new Set(rows.map(({ seq }) => seq)) };
  });
}

/** What each entry or set of rings was that is known to be lost, by its hash. */
export function lostEntries(log: Log): Map<string, string> {
  return log.remember(
    'loss',
    () => new Map(soundNotes(log, 'loss').flatMap(({ data }) => data.lost.map(({ hash, what }) => [hash, what]))),
  );
}
