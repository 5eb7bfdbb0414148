import { haveSameFigures } from '../../drives/differences.js';
import type { Drive, DriveContext, DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { calibrationsInForce } from '../../log/calibrations.js';
import { aboutDrive } from '../../log/names.js';
import { UNLINKED_BODY } from '../../log/outbox/record.js';
import type { Log } from '../../log/store/log.js';
import { solveInLog } from '../../register/drive-setup.js';
import { storedBaseline } from '../../register/figures.js';
import { driveDoubts } from '../../register/history/doubts.js';
import type { History } from '../../register/history/history.js';
import { historyOf } from '../../register/history/history.js';
import { whyDue } from '../../register/history/wording.js';
import { listDrives } from '../../register/register.js';
import type { RegisteredDrive } from '../../register/revisions.js';
import { openRevisions } from '../../register/revisions.js';
import { localTime } from '../../visit/local-time.js';
import type { RouteDrive } from '../route-file.js';

/** More than a phone would take of one drive between two route files. */
const RECEIPTS_A_DRIVE = 20;

function receivedFor(log: Log, tag: string): string[] {
  const { where, parameters } = aboutDrive(log, tag);
  const sql = `SELECT CAST(group_concat(hash, ' ') AS BLOB) AS hashes FROM (SELECT hash FROM entries
    WHERE kind IN ('measurement', 'drive') AND ${where} AND substr(body, 1, length(:start)) = :start ORDER BY at_ms DESC LIMIT ${RECEIPTS_A_DRIVE})`;
  return (
    log
      .row<{ hashes: Buffer | null }>(sql, { ...parameters, start: UNLINKED_BODY })
      ?.hashes?.toString()
      .split(' ') ?? []
  );
}

type WorkedOut = Pick<RouteDrive['phone'], 'drive' | 'inOtherCondition' | 'problem' | 'calibrations'>;

function workOut(log: Log, { drive: registered, today, obstacle }: History, context: DriveContext): WorkedOut {
  if (obstacle) return { drive: null, inOtherCondition: null, problem: obstacle.plain, calibrations: [] };
  const other = solveInLog(
    log,
    registered,
    context,
    { condition: today.condition === 'new' ? 'used' : 'new' },
    today.registeredOptions,
  );
  const doubts = driveDoubts(registered);
  const withDoubts = (drive: Drive): DriveSnapshot => ({
    ...snapshotOf(drive),
    warnings: [...doubts, ...drive.warnings],
  });
  return {
    drive: withDoubts(today),
    inOtherCondition: haveSameFigures(today, other) ? null : withDoubts(other),
    problem: null,
    calibrations: today.massCalibration ? [today.massCalibration] : [],
  };
}

/** Gives what the page needs of each registered drive, worked out here so that it cannot differ from the terminal. */
export function forPhone(log: Log, context: DriveContext): (registered: RegisteredDrive) => Pick<RouteDrive, 'phone'> {
  const now = new Date();
  const clocks = [...calibrationsInForce(log).values()].filter(({ kind }) => kind === 'clock');
  return (registered) => {
    const history = historyOf(log, registered, now, context);
    const measured = history.last?.measurement;
    const phone: RouteDrive['phone'] = {
      writtenAt: localTime(now).takenAt,
      ...workOut(log, history, context),
      clocks,
      units: context.units ?? null,
      due: whyDue(history),
      dueAt: history.dueAt,
      last: measured
        ? {
            takenAt: measured.takenAt,
            frequencyHz: measured.frequencyHz,
            tensionN: measured.tensionN,
            verdict: measured.verdict,
            headline: history.decision?.headline,
            tone: history.decision?.tone,
          }
        : null,
      findings: history.findings,
      lastNote: history.lastNote,
      formerTags: registered.formerTags,
      register: {
        ...{ options: registered.options, intervalDays: registered.intervalDays, newBeltAt: registered.newBeltAt },
        unsettled: registered.unsettled,
        kept: storedBaseline(log, registered, context),
        replaces: openRevisions(registered.revisions).map(({ hash }) => hash),
      },
      received: receivedFor(log, registered.tag),
    };
    return { phone };
  };
}

export function routeOf(log: Log, context: DriveContext, onlyRoute?: string): RouteDrive[] {
  const phoneOf = forPhone(log, context);
  return listDrives(log, { route: onlyRoute, orRetired: true }).map((registered) => {
    const { tag, location, route, isRetired } = registered;
    return { tag, location, route, retired: isRetired, ...phoneOf(registered) };
  });
}
