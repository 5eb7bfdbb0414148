// The notes that a log keeps on its other entries. They are few, and every reader needs them, so each kind is read once.

import { hash as digest } from 'node:crypto';
import type { DataByKind, Loss } from '../kinds.js';
import type { Log } from './log.js';

function soundNotes<K extends 'arrival' | 'loss'>(log: Log, kind: K): { hash: string; data: DataByKind[K] }[] {
  const sql = 'SELECT CAST(hash AS BLOB) AS hash, CAST(body AS BLOB) AS body FROM entries WHERE kind = :kind';
  return log
    .rows<{ hash: Buffer; body: Buffer }>(sql, { kind })
    .filter(({ hash, body }) => digest('sha256', body) === String(hash))
    .map(({ hash, body }) => ({ hash: String(hash), data: JSON.parse(String(body)).data }));
}

/** For each entry that came before its own date, the notes that say so. */
export function earlyEntries(log: Log): Map<string, { hash: string; arrivedMs: number }[]> {
  return log.remember('arrival', () => {
    const byHash = new Map<string, { hash: string; arrivedMs: number }[]>();
    for (const { hash, data } of soundNotes(log, 'arrival')) {
      const note = { hash, arrivedMs: Date.parse(data.takenAt) };
      for (const early of data.early) byHash.set(early, [...(byHash.get(early) ?? []), note]);
    }
    return byHash;
  });
}

export type LostEntry = Loss['lost'][number] & { notedAt: string };

/** Each entry or set of rings that is known to be lost, by its hash. */
export function lostEntries(log: Log): Map<string, LostEntry> {
  return log.remember('loss', () => {
    const lost = soundNotes(log, 'loss').flatMap(({ data }) =>
      data.lost.map((each) => ({ ...each, notedAt: data.takenAt })),
    );
    return new Map(lost.map((each) => [each.hash, each]));
  });
}
