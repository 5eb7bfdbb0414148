import { caveatsOf } from '../../log/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { decide } from '../../visit/decision/decide.js';
import { plainly } from '../../words.js';
import { DOUBT_CODES } from './doubts.js';
import { isOfOtherBelt } from './rejudge.js';
import { type DriveStatus, DUE_WORDS } from './status.js';

// The words for a drive's status that the lists, the work list and the report share.

/** Why a drive is due, in a few words; null when it is not. */
export function whyDue({ why, formerVerdict }: DriveStatus): string | null {
  if (why === 'out-of-range' && formerVerdict) return 'outside its present target';
  return why && DUE_WORDS[why];
}

/** Why a drive cannot be judged; null when it can be. */
export function obstacleOf({ obstacle, incomplete }: DriveStatus): string | null {
  return (obstacle ?? incomplete)?.plain.replaceAll('\n', ' ') ?? null;
}

/** What the next visit is for; null when the drive is not due. */
export function nextAction(status: DriveStatus, units: UnitSystem): string | null {
  const { why, last, today, incomplete } = status;
  if (why === null) return null;
  if (incomplete || status.obstacle) {
    return `${incomplete ? 'complete' : 'correct'} the drive's details. ${obstacleOf(status)}`;
  }
  // A belt that was left out of range as new has since run in, and has another target.
  const isKnown = why === 'out-of-range' && last?.measurement.drive.condition === today.condition && !last.isAltered;
  if (!isKnown) return 'check the tension';
  return decide(last.measurement, units).action;
}

export function warningsOn({ today }: DriveStatus, code: string): string[] {
  return today.warnings.flatMap((each) => (each.code === code ? plainly(each) : []));
}

export function isAltered({ doubts }: DriveStatus): boolean {
  return doubts.some(({ code }) => code === DOUBT_CODES.altered);
}

/** What a row in a list must not leave unsaid, a word or two each. */
export function remarksOn(status: DriveStatus): string[] {
  const { today, obstacle, incomplete, last, formerVerdict, doubts } = status;
  const has = (code: string): boolean => doubts.some((doubt) => doubt.code === code);
  const remarks = [
    isAltered(status) && 'ALTERED',
    incomplete ? 'incomplete' : obstacle && 'cannot be worked out',
    has(DOUBT_CODES.conflict) && 'conflicting edits',
    has(DOUBT_CODES.clock) && 'clock was wrong',
    warningsOn(status, 'overloaded').length > 0 && 'overloaded',
    formerVerdict && 'target changed',
    last && isOfOtherBelt(last.measurement, today) && 'belt changed',
    ...(last ? caveatsOf(last.measurement) : []),
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}
