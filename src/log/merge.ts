import { StorageError } from '../errors.js';
import { type Body, hasEntry, insertEntry, storedEntries, storedRings } from './store/entries.js';
import type { Log } from './store/log.js';
import { type OnProgress, verifyLog } from './store/verify.js';

export interface MergeResult {
  /** Entries that the log did not have, by kind. */
  added: Record<Body['kind'], number>;
}

/** The last entry that was verified. Damage must not spread from one log to another. */
function verifiedEnd(log: Log, onProgress: OnProgress): number {
  const { fault, lastSeq } = verifyLog(log, onProgress);
  if (!fault) return lastSeq;
  throw new StorageError(`${fault.message}\nNothing was merged. Use a copy of ${log.path} that verifies.`);
}

/**
 * Adds to `log` what only `other` has, all or nothing. Entries keep their hashes and links, and the merge writes
 * none of its own: the result is a union of sets, the same in any order and when repeated.
 */
export function mergeLog(log: Log, other: Log, onProgress: OnProgress = () => {}): MergeResult {
  const lastSeq = verifiedEnd(other, (fraction) => onProgress(fraction / 3));
  verifiedEnd(log, (fraction) => onProgress((1 + fraction) / 3));
  const added = { measurement: 0, void: 0, drive: 0, calibration: 0 };
  log.write(() => {
    for (const entry of storedEntries(other, lastSeq)) {
      onProgress((2 + entry.seq / lastSeq) / 3);
      if (hasEntry(log, entry.hash)) continue;
      const text = entry.body.toString();
      const { kind, ringsHash }: Body = JSON.parse(text);
      insertEntry(log, text, storedRings(other, ringsHash));
      added[kind]++;
    }
  });
  return { added };
}
