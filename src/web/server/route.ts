import { haveSameFigures } from '../../drives/differences.js';
import type { Drive, DriveContext, DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { listCalibrations } from '../../log/calibrations.js';
import { UNLINKED_BODY } from '../../log/outbox/record.js';
import { readEntries } from '../../log/store/entries.js';
import type { Log } from '../../log/store/log.js';
import { solveInLog } from '../../register/drive-setup.js';
import { driveDoubts } from '../../register/due/doubts.js';
import { type DriveStatus, driveStatus } from '../../register/due/status.js';
import { whyDue } from '../../register/due/status-wording.js';
import { listDrives, type RegisteredDrive } from '../../register/register.js';
import { keyOf } from '../../text.js';
import { localTime } from '../../visit/local-time.js';
import type { RouteDrive } from '../route-file.js';

/** More than a phone would take of one drive between two route files. */
const RECEIPTS_A_DRIVE = 20;

function receivedFor(log: Log, tag: string): string[] {
  const query = {
    where: ['subject = :subject', 'instr(body, :start) = 1'],
    parameters: { subject: keyOf(tag), start: UNLINKED_BODY },
    newestFirst: true,
  };
  const hashes: string[] = [];
  for (const { hash } of readEntries(log, 'measurement', query)) if (hashes.push(hash) === RECEIPTS_A_DRIVE) break;
  return hashes;
}

type WorkedOut = Pick<RouteDrive['phone'], 'drive' | 'inOtherCondition' | 'problem' | 'calibrations'>;

function workOut(log: Log, { drive: registered, today, obstacle }: DriveStatus, context: DriveContext): WorkedOut {
  if (obstacle) return { drive: null, inOtherCondition: null, problem: obstacle.plain, calibrations: [] };
  const other = solveInLog(log, registered, context, { condition: today.condition === 'new' ? 'used' : 'new' });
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
  const ofClocks = listCalibrations(log).filter(({ kind }) => kind === 'clock');
  const clocks = [...new Map(ofClocks.map((calibration) => [calibration.subject, calibration])).values()];
  return (registered) => {
    const status = driveStatus(log, registered, now, context);
    const measured = status.last?.measurement;
    const phone: RouteDrive['phone'] = {
      writtenAt: localTime(now).takenAt,
      ...workOut(log, status, context),
      clocks,
      units: context.units ?? null,
      due: whyDue(status),
      dueAt: status.dueAt,
      last: measured
        ? {
            takenAt: measured.takenAt,
            frequencyHz: measured.frequencyHz,
            tensionN: measured.tensionN,
            verdict: measured.verdict,
          }
        : null,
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
