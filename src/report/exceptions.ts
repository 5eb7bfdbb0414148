import { dayOf } from '../log/wording.js';
import { DOUBT_CODES } from '../register/history/doubts.js';
import type { History } from '../register/history/history.js';
import { daysOverdue, isInRegister } from '../register/history/history.js';
import type { Outcome } from '../register/history/status.js';
import { describeLoss } from '../register/history/trend.js';
import { obstacleOf, standingAction, warningsOn } from '../register/history/wording.js';
import { dayAt } from '../register/interval.js';
import { plural } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { headlineAsFound } from '../visit/decision/belt-set.js';
import { decide } from '../visit/decision/decide.js';
import type { OpenFinding } from '../visit/findings.js';
import { describeFinding, kindOfFinding, whyNotMeasured } from '../visit/findings.js';
import type { Measurement } from '../visit/measurement.js';
import { PLUCKS_DISAGREE } from '../visit/readings/agreement.js';
import { isOutOfRange, VERDICT_WORDS } from '../visit/readings/verdict.js';
import { describeBand, describeLevel } from '../visit/wording.js';
import { plainly } from '../words.js';

/** Gravest first. */
export const EXCEPTION_KINDS = [
  ...[
    'altered',
    'high',
    'low',
    'overloaded',
    'misdescribed',
    'work',
    'open',
    'losing',
    'set',
    'doubtful',
    'clash',
    'conflict',
    'clock',
    'missed',
    'due',
  ],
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
function sequelOf(measurement: Measurement, history: History, units: UnitSystem): string {
  const { last, decision } = history;
  if (!last || last.measurement === measurement) return `: ${standingAction(history, units)}`;
  return `. Checked again on ${dayOf(last.measurement.takenAt)}: ${decision?.headline}`;
}

function findingException(finding: OpenFinding): Exception {
  const { action } = kindOfFinding(finding.code);
  return { kind: 'open', text: `To do: ${action}. Found: ${describeFinding(finding)}` };
}

/** From the measurement that a drive is reported by. */
export function measuredExceptions(
  measurement: Measurement,
  { code, headline }: Outcome,
  history: History,
  units: UnitSystem,
): Exception[] {
  const { verdict, drive } = measurement;
  const decided = decide(measurement, units);
  // An overload and a doubtful record each have an exception of their own.
  const isUnsaid = !isOutOfRange(verdict) && code === decided.code && !['leave', 'none', 'change-drive'].includes(code);
  const warned: Exception[] = [
    ...(isUnsaid ? [{ kind: 'work' as const, text: `The verdict is "${headline}": ${decided.action}.` }] : []),
    ...warningExceptions(measurement),
  ];
  if (!drive.target) return warned;
  const isRejudged = history.formerVerdict && history.last?.measurement === measurement;
  const against = `against ${isRejudged ? 'a target that has since become ' : ''}${describeBand(drive.target, units)}`;
  if (verdict === 'low' || verdict === 'high') {
    const text = `Left at ${describeLevel(measurement, units)} ${against}${sequelOf(measurement, history, units)}.`;
    return [{ kind: verdict, text }, ...warned];
  }
  const found = headlineAsFound(measurement);
  if (code !== 'leave' || !isOutOfRange(found.verdict)) return warned;
  const text = found.isOfOldBelt
    ? `The old belt was found ${VERDICT_WORDS[found.verdict]} at ${describeLevel(found, units)}. It was replaced, and the new one left in range.`
    : `Found ${VERDICT_WORDS[found.verdict]} at ${describeLevel(found, units)} ${against}, and left in range.`;
  return [...warned, { kind: 'corrected', text }];
}

function dueText(history: History, now: Date): string | null {
  const { why, dueAt } = history;
  if (why === null || (why === 'never-measured' && dueAt === null)) return null;
  const days = daysOverdue(history, now);
  const what =
    why === 'new-belt'
      ? "The new belt's check"
      : why === 'out-of-range'
        ? 'Its adjustment'
        : ['interval', 'never-measured', 'not-measured'].includes(why)
          ? 'Its check'
          : 'The work';
  if (history.corrected)
    return `Its ${history.corrected} was changed after its last reading, so it is to be checked now.`;
  if (dueAt === null || why === 'record-in-doubt') return 'It is to be checked now.';
  return days > 0
    ? `${what} was due on ${dueAt}: ${plural(days, 'day')} overdue.`
    : `${what} is due ${dueAt === dayAt(now) ? 'today' : `on ${dueAt}`}.`;
}

const DOUBT_KINDS: Record<string, Exception['kind']> = {
  [DOUBT_CODES.altered]: 'altered',
  [DOUBT_CODES.lost]: 'altered',
  [DOUBT_CODES.clash]: 'clash',
  [DOUBT_CODES.conflict]: 'conflict',
  [DOUBT_CODES.clock]: 'clock',
};

/** From the drive as it is registered today. */
export function registeredExceptions(history: History, now: Date): Exception[] {
  const due = dueText(history, now);
  const each = (kind: Exception['kind'], texts: (string | null)[]): Exception[] =>
    texts.flatMap((text) => (text ? { kind, text } : []));
  return [
    ...history.doubts.map(({ code, message }): Exception => ({ kind: DOUBT_KINDS[code] ?? 'doubtful', text: message })),
    ...each('overloaded', warningsOn(history, 'overloaded')),
    ...each(history.incomplete ? 'incomplete' : 'misdescribed', [isInRegister(history) ? obstacleOf(history) : null]),
    ...history.findings.map(findingException),
    ...each('losing', [history.losingTension && describeLoss(history.losingTension)]),
    ...each('missed', [
      history.notMeasured &&
        `At the visit of ${dayOf(history.lastVisitAt ?? '')}: ${whyNotMeasured(history.notMeasured)}. ${history.lastNote?.text ?? ''}`,
    ]),
    ...each('due', [due]),
  ];
}
