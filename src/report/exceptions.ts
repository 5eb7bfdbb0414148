import { dayOf } from '../log/wording.js';
import { DOUBT_CODES } from '../register/due/doubts.js';
import { type DriveStatus, dayAt, daysOverdue } from '../register/due/status.js';
import { nextAction, obstacleOf, warningsOn } from '../register/due/status-wording.js';
import { plural } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { headlineAsFound } from '../visit/decision/belt-set.js';
import { decide } from '../visit/decision/decide.js';
import type { Measurement } from '../visit/measurement.js';
import { PLUCKS_DISAGREE } from '../visit/readings/agreement.js';
import { isOutOfRange, VERDICT_WORDS } from '../visit/readings/verdict.js';
import { describeBand, describeLevel } from '../visit/wording.js';
import { plainly } from '../words.js';

/** Gravest first. */
export const EXCEPTION_KINDS = [
  ...['altered', 'high', 'low', 'overloaded', 'misdescribed', 'losing', 'set', 'doubtful', 'conflict', 'clock', 'due'],
  ...['incomplete', 'unmeasured', 'corrected'],
] as const;

export interface Exception {
  kind: (typeof EXCEPTION_KINDS)[number];
  text: string;
}

/** Each kind of warning that is a matter for the manager as well as the technician. */
function warningExceptions({ warnings }: Measurement): Exception[] {
  return warnings.flatMap((each): Exception[] => {
    const [{ code }, text] = [each, plainly(each)];
    if (code === PLUCKS_DISAGREE) return [{ kind: 'doubtful', text }];
    return code.startsWith('set-') ? [{ kind: 'set', text }] : [];
  });
}

/** What was to be done about a measurement that is out of range, or what came of it. */
function sequelOf(measurement: Measurement, status: DriveStatus | null, units: UnitSystem): string {
  const later = status?.last?.measurement;
  if (later && later !== measurement)
    return `. Checked again on ${dayOf(later.takenAt)}: ${VERDICT_WORDS[later.verdict]}`;
  return `: ${(status?.why === 'out-of-range' && !obstacleOf(status) ? nextAction(status, units) : null) ?? decide(measurement, units).action}`;
}

/** From the measurement that a drive is reported by. */
export function measuredExceptions(
  measurement: Measurement,
  status: DriveStatus | null,
  units: UnitSystem,
): Exception[] {
  const { verdict, drive } = measurement;
  const warned = warningExceptions(measurement);
  if (!drive.target) return warned;
  const isRejudged = status?.formerVerdict && status.last?.measurement === measurement;
  const against = `against ${isRejudged ? 'a target that has since become ' : ''}${describeBand(drive.target, units)}`;
  if (verdict === 'low' || verdict === 'high') {
    const text = `Left at ${describeLevel(measurement, units)} ${against}${sequelOf(measurement, status, units)}.`;
    return [{ kind: verdict, text }, ...warned];
  }
  const found = headlineAsFound(measurement);
  if (!isOutOfRange(found.verdict)) return warned;
  const text = `Found ${VERDICT_WORDS[found.verdict]} at ${describeLevel(found, units)} ${against}, and left in range.`;
  return [...warned, { kind: 'corrected', text }];
}

function dueText(status: DriveStatus, now: Date): string | null {
  const { why, dueAt } = status;
  if (why === null || why === 'never-measured') return null;
  const days = daysOverdue(status, now);
  const what = { 'new-belt': "The new belt's check", 'out-of-range': 'Its adjustment', interval: 'Its check' };
  if (dueAt === null || why === 'record-in-doubt') return 'It is to be checked now.';
  return days > 0
    ? `${what[why]} was due on ${dueAt}: ${plural(days, 'day')} overdue.`
    : `${what[why]} is due ${dueAt === dayAt(now) ? 'today' : `on ${dueAt}`}.`;
}

const DOUBT_KINDS: Record<string, Exception['kind']> = {
  [DOUBT_CODES.altered]: 'altered',
  [DOUBT_CODES.conflict]: 'conflict',
  [DOUBT_CODES.clock]: 'clock',
};

/** From the drive as it is registered today. */
export function registeredExceptions(status: DriveStatus, now: Date): Exception[] {
  const due = dueText(status, now);
  const each = (kind: Exception['kind'], texts: (string | null)[]): Exception[] =>
    texts.flatMap((text) => (text ? { kind, text } : []));
  return [
    ...status.doubts.map(({ code, message }): Exception => ({ kind: DOUBT_KINDS[code] ?? 'doubtful', text: message })),
    ...each('overloaded', warningsOn(status, 'overloaded')),
    ...each(status.incomplete ? 'incomplete' : 'misdescribed', [obstacleOf(status)]),
    ...each('due', [due]),
  ];
}
