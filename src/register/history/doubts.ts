// What should make a reader doubt what the log says of a drive. `measure`, the lists, the report and the page all tell it.

import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { CLOCK_SLACK_MS, isDisplaced, isFiledBack, isInFuture } from '../../log/clock.js';
import { idOf } from '../../log/kinds.js';
import type { LogRecord } from '../../log/visits.js';
import { wallClock } from '../../log/wording.js';
import { shellWord } from '../../text.js';
import { localTime } from '../../visit/local-time.js';
import { isMeasured } from '../../visit/measurement.js';
import { isOutOfRange } from '../../visit/readings/verdict.js';
import { onTerminal, say } from '../../words.js';
import { isSurelyAfter } from '../events.js';
import type { Namesake, RegisteredDrive } from '../registered-drive.js';
import type { Difference } from '../revisions.js';

export const DOUBT_CODES = {
  altered: 'log-altered',
  lost: 'record-lost',
  conflict: 'register-conflict',
  clash: 'tag-clash',
  clock: 'clock-contradicted',
};

/** The end of a drive's records that stand and hold a reading. */
export interface LatestRecords {
  last: LogRecord;
  previous: LogRecord | null;
  /** A wrong clock leaves open which is the latest. `last` is then one that is out of range, if any is. */
  isOrderInDoubt: boolean;
}

const isMisdated = ({ isEarly, order, measurement }: LogRecord): boolean =>
  isEarly || isDisplaced(order, measurement.takenAt);

export function latestRecords({ records }: RegisteredDrive): LatestRecords | null {
  const measured = records.filter(({ measurement }) => isMeasured(measurement));
  const newest = measured.at(-1);
  if (!newest) return null;
  // A rival may be later than the newest: a clock is known to be wrong, and nothing says which came first.
  const timely = measured.filter(({ measurement }) => !isFiledBack(measurement));
  const rivals = timely.filter(
    (record) =>
      record !== newest &&
      (isMisdated(newest) || isMisdated(record)) &&
      !timely.some((later) => isSurelyAfter(later, record)),
  );
  const last = [...rivals, newest].findLast(({ measurement }) => isOutOfRange(measurement.verdict)) ?? newest;
  return { last, previous: measured.at(-2) ?? null, isOrderInDoubt: rivals.length > 0 };
}

export function describeConflict(tag: string, differences: Difference[]): string {
  const quoted = (value: string | null): string => (value === null ? 'none' : `"${value}"`);
  const fields = differences.map(({ field, kept, setAside }) => `${field} ${quoted(kept)}, not ${quoted(setAside)}`);
  return `${tag} was edited on both sides of a merge, and the edits conflict. The later stands: ${fields.join('; ')}.`;
}

export function describeNamesake({ id, belt, location }: Namesake): string {
  return `${[belt ?? 'no marking', location].filter(Boolean).join(', ')} (id ${id})`;
}

export function asNamesake({ id, options, location }: Pick<RegisteredDrive, 'id' | 'options' | 'location'>): Namesake {
  return { id, belt: options.belt ?? null, location };
}

export function clashWarning(drive: RegisteredDrive): Warning {
  const { id, tag, namesakes } = drive;
  const all = [asNamesake(drive), ...namesakes].map(describeNamesake).join(', and ');
  const remedy = onTerminal(
    `To give this one another, run: beltsonic drives rename ${shellWord(id)} NEW-TAG`,
    'Have one of them renamed.',
  );
  return warning(DOUBT_CODES.clash, say`${namesakes.length + 1} drives have the tag ${tag}: ${all}. ${remedy}`);
}

/** Damage that is found early can still be mended from a copy, so it is told however old the entry is. */
function damageWarning([first = '', ...others]: string[]): Warning {
  const which = `${idOf(first)}${others.length > 0 ? ` and ${others.length} more were` : ' was'}`;
  const remedy = onTerminal(
    'Use a copy that verifies, or save what is sound with: beltsonic log merge --salvage FILE --log new.sqlite',
    'Have it verified and salvaged.',
  );
  return warning(
    DOUBT_CODES.altered,
    say`This drive's entry ${which} altered or damaged after being saved, and cannot be trusted. New records are kept, but the log cannot be merged or synced. ${remedy}`,
  );
}

/** Warnings about the drive's own entries: damage, conflicting edits and a clash of tags. */
export function driveDoubts(drive: RegisteredDrive): Warning[] {
  const { tag, damaged, conflicts, namesakes } = drive;
  const settle = 'Settle it by editing the drive with the right value.';
  return [
    ...(damaged.length > 0 ? [damageWarning(damaged)] : []),
    ...(conflicts.length > 0 ? [warning(DOUBT_CODES.conflict, `${describeConflict(tag, conflicts)} ${settle}`)] : []),
    ...(namesakes.length > 0 ? [clashWarning(drive)] : []),
  ];
}

/** A record that a salvage could not save may have said anything, until the drive has been measured again. */
export function lossDoubts({ lostAt, revisions }: RegisteredDrive, latest: LatestRecords | null): Warning[] {
  const knownAt = latest?.last.measurement.takenAt ?? revisions[0]?.data.takenAt ?? '';
  if (!lostAt.some((notedAt) => Date.parse(notedAt) > Date.parse(knownAt))) return [];
  return [
    warning(
      DOUBT_CODES.lost,
      "An entry that was lost to damage may have been this drive's. Inspect it and measure it again.",
    ),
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
  if (!before || isFiledBack(last.measurement) || Date.parse(before) <= Date.parse(takenAt) + CLOCK_SLACK_MS)
    return null;
  return `${dated}, but was saved after one dated ${wallClock(before)}. A clock was wrong: the one saved last counts.`;
}

/** Clock warnings for the record that the drive is judged by. */
export function recordDoubts(latest: LatestRecords | null, now: Date): Warning[] {
  const message = latest && clockFault(latest, now);
  return message ? [{ code: DOUBT_CODES.clock, message }] : [];
}

/** A warning about this device's clock, when it is behind any of these times in the log. */
export function clockDoubts(logged: (string | undefined)[], now: Date): Warning[] {
  const ahead = logged.find((takenAt) => takenAt && isInFuture(takenAt, now));
  if (!ahead) return [];
  const message = `The clock says ${wallClock(localTime(now).takenAt)}, but the log already holds an entry dated ${wallClock(ahead)}. One of them is wrong: check the clock. Records count in the order in which they were saved.`;
  return [{ code: DOUBT_CODES.clock, message }];
}
