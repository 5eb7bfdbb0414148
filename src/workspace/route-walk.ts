import { InputError } from '../errors.js';
import type { Log } from '../log/store/log.js';
import { dayOf } from '../log/wording.js';
import type { History } from '../register/history/history.js';
import { historyOf, isVisitedSince } from '../register/history/history.js';
import { dayAt } from '../register/interval.js';
import { keyOf } from '../text.js';
import { DAY_MS } from '../units/format.js';
import { isOutOfRange } from '../visit/readings/verdict.js';
import { loadDrive, plantOf, unknownRoute } from './drives.js';
import { historiesOf } from './statuses.js';
import type { Workspace } from './workspace.js';

// A walk is a bookmark of this one log: it is neither hashed nor merged.

/** An older walk was given up, and its readings are too stale to count as done. */
const RESUME_WITHIN_DAYS = 7;

/** When this route's walk began; null where it has none that is recent enough to resume. */
export function walkStart(log: Log, routeKey: string, now: Date): number | null {
  const sql = `SELECT CAST(started_ms AS INTEGER) AS startedMs FROM walks
    WHERE route = :route AND :nowMs - started_ms BETWEEN 0 AND :withinMs`;
  const parameters = { route: keyOf(routeKey), nowMs: now.getTime(), withinMs: RESUME_WITHIN_DAYS * DAY_MS };
  return log.row<{ startedMs: number }>(sql, parameters)?.startedMs ?? null;
}

export function startWalk(log: Log, routeKey: string, now: Date): number {
  const parameters = { route: keyOf(routeKey), nowMs: now.getTime() };
  log.write(() => log.run('INSERT OR REPLACE INTO walks VALUES (:route, :nowMs)', parameters));
  return now.getTime();
}

export interface Stop extends History {
  /** Visited since the walk began. */
  isDone: boolean;
}

/** Whether the drive was visited on the walk, but its belt was not measured. */
export const isMissed = ({ isDone, last, notMeasured }: Stop): boolean =>
  isDone && (notMeasured !== null || last === null);

export function tallyOf(stops: Stop[]): Record<'done' | 'missed' | 'outOfRange', number> {
  const done = stops.filter((stop) => stop.isDone && !isMissed(stop));
  const outOfRange = done.filter(({ last }) => last && isOutOfRange(last.measurement.verdict));
  return { done: done.length, missed: stops.filter(isMissed).length, outOfRange: outOfRange.length };
}

/**
 * An audit of one route, or of all that is due. Starting it again resumes it. Once its last drive is done it stays so
 * for the rest of that day, so that a script which runs once too often files nothing under the first drive.
 */
export class RouteWalk {
  readonly title: string;
  stops: Stop[];
  private readonly startedMs: number;

  constructor(
    private readonly workspace: Workspace,
    { route, isDueOnly, isRestart }: { route: string | undefined; isDueOnly: boolean; isRestart: boolean },
  ) {
    const now = new Date();
    const key = route ?? '';
    const { histories, resumedMs } = workspace.read((log) => {
      const histories = historiesOf(log, { route }, now, workspace.context);
      if (histories.length > 0) return { histories, resumedMs: isRestart ? null : walkStart(log, key, now) };
      if (route !== undefined) throw unknownRoute(log, route);
      throw new InputError('The register has no drives. Add them with `beltsonic drives add` or `drives import`.');
    });
    const stopsSince = (startedMs: number): Stop[] =>
      histories
        .map((history) => ({ ...history, isDone: isVisitedSince(history.lastWorkedAt, startedMs, now) }))
        .filter(({ isDue, isDone }) => isDue || isDone || (route !== undefined && !isDueOnly));
    const resumed = resumedMs === null ? [] : stopsSince(resumedMs);
    const isOpen = resumed.some(({ isDone, lastVisitAt }) => !isDone || dayOf(lastVisitAt ?? '') === dayAt(now));
    this.title = route === undefined ? 'Drives that are due' : `Route ${route}${isDueOnly ? ', what is due' : ''}`;
    this.startedMs = resumedMs !== null && isOpen ? resumedMs : workspace.write((log) => startWalk(log, key, now));
    this.stops = stopsSince(this.startedMs);
  }

  /** Takes up what has happened at these drives. Only they are read, so that a save is as prompt in any plant. */
  update(...ids: string[]): void {
    const now = new Date();
    this.workspace.read((log) => {
      this.stops = this.stops.map((stop) => {
        const drive = ids.includes(stop.drive.id) && loadDrive(log, stop.drive.id);
        const history = drive && historyOf(drive, plantOf(log, this.workspace.context), now);
        return history ? { ...history, isDone: isVisitedSince(history.lastWorkedAt, this.startedMs, now) } : stop;
      });
    });
  }
}
