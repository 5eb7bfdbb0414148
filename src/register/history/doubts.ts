import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { CLOCK_SLACK_MS, isInFuture } from '../../log/clock.js';
import type { LatestRecords } from '../../log/latest.js';
import { isFiledBack } from '../../log/latest.js';
import { aboutDrive } from '../../log/names.js';
import { idOf, newestTime } from '../../log/store/entries.js';
import type { Log } from '../../log/store/log.js';
import { damagedAmong, salvageAdvice } from '../../log/store/verify.js';
import { wallClock } from '../../log/wording.js';
import { localTime } from '../../visit/local-time.js';
import { onTerminal, say } from '../../words.js';
import { conflictIn, describeConflict } from '../conflicts.js';
import type { RegisteredDrive } from '../revisions.js';

// What should make a reader doubt what the log says of a drive. `measure`, `drives` and the report all tell it.

export const DOUBT_CODES = { altered: 'log-altered', conflict: 'register-conflict', clock: 'clock-contradicted' };

function altered(what: string, hash: string): Warning {
  const message = `${what} (${idOf(hash)}) was altered after it was saved, and cannot be trusted. Verify the log.`;
  return { code: DOUBT_CODES.altered, message };
}

/** Of any of a drive's entries, however old. Damage that is found early can still be mended from a copy. */
export function damageDoubts(log: Log, tag: string): Warning[] {
  const ids = damagedAmong(log, aboutDrive(log, tag)).map(idOf);
  if (ids.length === 0) return [];
  const found = `This drive's entry ${ids[0]}${ids.length > 1 ? ` and ${ids.length - 1} more were` : ' was'} altered or damaged after being saved`;
  return [
    warning(
      DOUBT_CODES.altered,
      say`${found}. New records are kept, but the log cannot be merged or synced. ${onTerminal(salvageAdvice(log), 'Have it verified and salvaged.')}`,
    ),
  ];
}

/** Of the drive's own entries in the register. */
export function driveDoubts(drive: RegisteredDrive): Warning[] {
  const conflict = conflictIn(drive);
  const remedy = 'Settle it by editing the drive with the right value.';
  return [
    ...(drive.alteredRevision ? [altered('Its entry in the register', drive.alteredRevision)] : []),
    ...(conflict ? [{ code: DOUBT_CODES.conflict, message: `${describeConflict(conflict)} ${remedy}` }] : []),
  ];
}

function clockFault({ last, previous, isOrderInDoubt }: LatestRecords, now: Date): string | null {
  const { takenAt } = last.measurement;
  const dated = `Its last record is dated ${wallClock(takenAt)}`;
  if (isOrderInDoubt)
    return 'A clock was wrong, so it is not known which of its records is the latest. Measure it again.';
  if (last.isEarly && !isInFuture(takenAt, now)) {
    return `${dated}, but it reached the log before that. Check the clock, and measure it again.`;
  }
  if (isInFuture(takenAt, now)) return `${dated}, which is in the future. Check the clock, and measure it again.`;
  const before = previous?.measurement.takenAt;
  if (!before || isFiledBack(last) || Date.parse(before) <= Date.parse(takenAt) + CLOCK_SLACK_MS) return null;
  return `${dated}, but was saved after one dated ${wallClock(before)}. A clock was wrong: the one saved last counts.`;
}

/** Of the record that the drive is judged by. */
export function recordDoubts(latest: LatestRecords, now: Date): Warning[] {
  const message = clockFault(latest, now);
  return [
    ...(latest.last.isAltered ? [altered('Its last record', latest.last.hash)] : []),
    ...(message === null ? [] : [{ code: DOUBT_CODES.clock, message }]),
  ];
}

/** Of this computer's clock, when it is behind the end of the log or the drive's own last entry. */
export function clockDoubts(log: Log, lastTakenAt: string | undefined, now: Date): Warning[] {
  const ahead = [lastTakenAt, newestTime(log)].find((takenAt) => takenAt && isInFuture(takenAt, now));
  if (!ahead) return [];
  const message = `The clock says ${wallClock(localTime(now).takenAt)}, but the log already holds an entry dated ${wallClock(ahead)}. One of them is wrong: check the clock. Records count in the order in which they were saved.`;
  return [{ code: DOUBT_CODES.clock, message }];
}
