// Which plant a log is of. A plant is known by the hashes of its first entries, which every copy of its log holds, so
// laptops that merge or sync are one plant with nothing to set up, and two plants with like registers are still two.

import { InputError } from '../errors.js';
import type { Outbox } from '../log/outbox/receive.js';
import { hasEntry, queryJson } from '../log/store/entries.js';
import { requireFiling } from '../log/store/filing.js';
import type { Log } from '../log/store/log.js';
import { lostEntries } from '../log/store/notes.js';
import { directoryOf } from './directory.js';

/** The log's own first entry, and the plant's first drive, which is the same on every laptop. Empty for an empty log. */
export function plantIdsOf(log: Log): string[] {
  requireFiling(log);
  const sql = `SELECT json_group_array(DISTINCT hash) FROM entries WHERE seq IN ((SELECT min(seq) FROM entries),
    (SELECT seq FROM entries JOIN filing USING (seq) WHERE kind = 'drive' ORDER BY position, hash LIMIT 1))`;
  return queryJson(log, sql);
}

/** The ids among `ids` that are this log's plant's. */
export function ownPlantIds(log: Log, ids: string[]): string[] {
  return ids.filter((id) => hasEntry(log, id) || lostEntries(log).has(id));
}

function driveIdIn(item: unknown): unknown {
  const { measurement, data } = (item ?? {}) as { measurement?: { driveId?: unknown }; data?: { id?: unknown } };
  return measurement?.driveId ?? data?.id;
}

/**
 * Throws an InputError for a phone's file that is another plant's. A laptop that has not merged with the phone's yet,
 * but has the drives that the file is about, is taken to be of the same plant. So is a log with no register.
 */
export function requireOwnOutbox(log: Log, { plant = [], records }: Outbox, name: string): void {
  if (plant.length === 0 || ownPlantIds(log, plant).length > 0) return;
  const directory = directoryOf(log);
  const ids = [...new Set(records.map(driveIdIn))].filter((id) => typeof id === 'string');
  if (directory.all().length === 0 || 2 * ids.filter((id) => directory.named(id)).length > ids.length) return;
  throw new InputError(
    `${name} holds another plant's records than ${log.path}. Nothing of it was merged.\nMerge it into that plant's log, with --log. If they are one plant, add --join.`,
  );
}
