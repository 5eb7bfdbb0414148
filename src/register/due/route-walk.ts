import { InputError } from '../../errors.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import { DAY_MS } from '../../units/format.js';
import type { History } from '../history/history.js';
import { historiesOf } from '../history/history.js';
import { listDrives, unknownRoute } from '../register.js';
import type { Workspace } from '../workspace.js';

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

export interface Stop extends History {
  /** Visited since the walk began. */
  isDone: boolean;
}

/** An audit of one route, or of all that is due. Until its last drive is done, starting it again resumes it. */
export class RouteWalk {
  readonly title: string;
  private readonly key: string;
  private readonly startedMs: number;

  constructor(
    private readonly plant: Workspace,
    private readonly choice: { route: string | undefined; isDueOnly: boolean; isRestart: boolean },
  ) {
    const { route, isDueOnly, isRestart } = choice;
    plant.read((log) => {
      if (listDrives(log, { route }).length > 0) return;
      if (route !== undefined) throw unknownRoute(log, route);
      throw new InputError('The register has no drives. Add them with `beltsonic drives add` or `drives import`.');
    });
    this.title = route === undefined ? 'Drives that are due' : `Route ${route}${isDueOnly ? ', what is due' : ''}`;
    this.key = route ?? '';
    this.startedMs = plant.write((log) => {
      if (isRestart) endWalk(log, this.key);
      return startOrResumeWalk(log, this.key, new Date()).startedAt.getTime();
    });
  }

  stops(): Stop[] {
    const { route, isDueOnly } = this.choice;
    const now = new Date();
    // A record that is dated in the future was not made on this walk.
    const isOfThisWalk = (takenMs: number): boolean => takenMs >= this.startedMs && takenMs <= now.getTime();
    const stops = this.plant
      .read((log) => historiesOf(log, { route }, now, this.plant.context))
      .map((history) => ({
        ...history,
        isDone: isOfThisWalk(Date.parse(history.lastVisit?.measurement.takenAt ?? '')),
      }))
      .filter(({ isDue, isDone }) => isDue || isDone || (route !== undefined && !isDueOnly));
    if (stops.every((stop) => stop.isDone)) this.plant.write((log) => endWalk(log, this.key));
    return stops;
  }
}
