import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import { DAY_MS } from '../../units/format.js';

// A walk is a bookmark of this one log: it is neither hashed nor merged.

/** An older walk was given up, and its readings are too stale to count as done. */
const RESUME_WITHIN_DAYS = 7;

/** When the unfinished walk of this route began; `now` if it begins here. */
export function startOrResumeWalk(log: Log, routeKey: string, now: Date): { startedAt: Date; isResumed: boolean } {
  const parameters = { route: keyOf(routeKey), nowMs: now.getTime(), withinMs: RESUME_WITHIN_DAYS * DAY_MS };
  const unfinished = log.row<{ startedMs: number }>(
    `SELECT CAST(started_ms AS INTEGER) AS startedMs FROM walks
     WHERE route = :route AND :nowMs - started_ms BETWEEN 0 AND :withinMs`,
    parameters,
  );
  if (!unfinished) log.run('INSERT OR REPLACE INTO walks VALUES (:route, :nowMs)', parameters);
  return { startedAt: unfinished ? new Date(unfinished.startedMs) : now, isResumed: unfinished !== undefined };
}

export function endWalk(log: Log, routeKey: string): void {
  log.run('DELETE FROM walks WHERE route = :route', { route: keyOf(routeKey) });
}
