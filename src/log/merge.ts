import { StorageError } from '../errors.js';
import type { EntryInTransit } from './ingest.js';
import { ingest, inTransit, noteEarlyEntries } from './ingest.js';
import type { Counts } from './kinds.js';
import { idOf } from './kinds.js';
import { hasEntry, storedEntries } from './store/entries.js';
import type { Log } from './store/log.js';
import type { OnProgress } from './store/verify.js';
import { salvageAdvice, verifyLog } from './store/verify.js';

export interface MergeResult {
  /** Entries that the log did not have, by kind. */
  added: Counts;
}

function refusal(log: Log, fault: string): StorageError {
  return new StorageError(`${fault}\nNothing was merged. ${salvageAdvice(log)}`);
}

/** The last entry that was verified. Damage must not spread from one log to another. */
function verifiedEnd(log: Log, onProgress: OnProgress): number {
  const { fault, lastSeq } = verifyLog(log, onProgress);
  if (fault) throw refusal(log, fault.message);
  return lastSeq;
}

/**
 * Adds to `log` what only `other` has, all or nothing. Entries keep their hashes and links, so the result is a union
 * of sets: the same in any order and when repeated.
 */
export function mergeLog(log: Log, other: Log, onProgress: OnProgress = () => {}): MergeResult {
  const lastSeq = verifiedEnd(other, (fraction) => onProgress(fraction / 3));
  verifiedEnd(log, (fraction) => onProgress((1 + fraction) / 3));

  function* lacking(): Generator<EntryInTransit> {
    for (const entry of storedEntries(other, lastSeq)) {
      onProgress((2 + entry.seq / lastSeq) / 3);
      if (!hasEntry(log, entry.hash)) yield inTransit(other, entry);
    }
  }
  return log.write(() => {
    const added = ingest(log, lacking(), ({ hash }, { problem }) => {
      throw refusal(other, `Entry ${idOf(hash)} cannot be kept: ${problem}.`);
    });
    noteEarlyEntries(log);
    return { added };
  });
}
