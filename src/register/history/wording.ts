import { caveatsOf } from '../../log/wording.js';
import { plural } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { decide } from '../../visit/decision/decide.js';
import { kindOfFinding, nameFinding, whyNotMeasured } from '../../visit/findings.js';
import { plainly } from '../../words.js';
import type { BeltLife } from '../events.js';
import { DOUBT_CODES } from './doubts.js';
import type { DueReason, History } from './history.js';
import { isInRegister } from './history.js';

// The words for a drive's history that the lists, the work list, the report and the phone share.

const REASONS: Record<
  DueReason,
  { why(history: History): string; action?(history: History, units: UnitSystem): string[] }
> = {
  'never-measured': { why: () => 'never measured' },
  'out-of-range': {
    why: ({ formerVerdict }) => (formerVerdict ? 'outside its present target' : 'left out of range'),
    action: decidedAction,
  },
  'needs-work': { why: ({ decision }) => decision?.headline ?? '', action: decidedAction },
  finding: {
    why: ({ findings }) => `open finding: ${[...new Set(findings.map(nameFinding))].join(', ')}`,
    action: ({ findings }) =>
      findings.map(({ code, note }) => `${kindOfFinding(code).action}${note ? ` (${note})` : ''}`),
  },
  'not-measured': { why: ({ notMeasured }) => `last visit: ${whyNotMeasured(notMeasured ?? 'other')}` },
  'new-belt': { why: ({ last }) => (last ? 'new belt awaiting its recheck' : 'new belt, not yet measured') },
  interval: { why: () => 'interval passed' },
  'record-in-doubt': {
    why: ({ last, decision }) => (last?.measurement.unread && decision ? decision.headline : 'last record in doubt'),
  },
  'losing-tension': { why: () => 'keeps losing tension', action: () => ['find why it loses tension'] },
};

const MEASURE = 'check the tension';

/** What the last reading still asks for. A belt that was left out of range as new has since run in, and has another target. */
export function standingAction({ last, today, corrected }: History, units: UnitSystem): string {
  const holds = last?.measurement.drive.condition === today.condition && !last.isAltered && !corrected;
  return holds ? decide(last.measurement, units).action : MEASURE;
}

function decidedAction(history: History, units: UnitSystem): string[] {
  return [standingAction(history, units)];
}

/** A drive that was left with work to do needs that first, and its interval or its recheck goes without saying. */
function reasonsToShow({ reasons }: History): DueReason[] {
  const isLeftWrong = reasons.includes('out-of-range');
  return reasons.filter(
    (why, at) => at === 0 || (why !== 'interval' && !(isLeftWrong && ['new-belt', 'record-in-doubt'].includes(why))),
  );
}

/** Why a drive is due, in a few words; null when it is not. */
export function whyDue(history: History): string | null {
  return (
    reasonsToShow(history)
      .map((why) => REASONS[why].why(history))
      .join('; ') || null
  );
}

/** Why a drive cannot be judged; null when it can be. */
export function obstacleOf({ obstacle, incomplete }: History): string | null {
  return (obstacle ?? incomplete)?.plain.replaceAll('\n', ' ') ?? null;
}

/** What the next visit is for; null when the drive is not due. */
export function nextAction(history: History, units: UnitSystem = history.today.units): string | null {
  const { isDue, incomplete, obstacle } = history;
  if (!isDue) return null;
  const actions = reasonsToShow(history).flatMap((why) => REASONS[why].action?.(history, units) ?? MEASURE);
  if (!incomplete && !obstacle) return [...new Set(actions)].join('; ');
  const details = `${incomplete ? 'complete' : 'correct'} the drive's details. ${obstacleOf(history)}`;
  return [...(REASONS.finding.action?.(history, units) ?? []), details].join('; ');
}

export function warningsOn({ today }: History, code: string): string[] {
  return today.warnings.flatMap((each) => (each.code === code ? plainly(each) : []));
}

export function isAltered({ doubts }: History): boolean {
  return doubts.some(({ code }) => code === DOUBT_CODES.altered);
}

/** What a row in a list must not leave unsaid, a word or two each. */
export function remarksOn(history: History): string[] {
  const { obstacle, incomplete, last, formerVerdict, corrected, doubts, decision } = history;
  const has = (code: string): boolean => doubts.some((doubt) => doubt.code === code);
  const remarks = [
    isAltered(history) && 'ALTERED',
    !isInRegister(history) && 'not registered',
    incomplete ? 'incomplete' : obstacle && 'cannot be worked out',
    has(DOUBT_CODES.lost) && 'record lost',
    has(DOUBT_CODES.clash) && `tag clash (id ${history.drive.id})`,
    has(DOUBT_CODES.conflict) && 'conflicting edits',
    has(DOUBT_CODES.clock) && 'clock was wrong',
    warningsOn(history, 'overloaded').length > 0 && decision?.code !== 'change-drive' && 'overloaded',
    corrected ? `${corrected} changed` : formerVerdict && 'target changed',
    ...(last ? caveatsOf(last.measurement) : []),
  ];
  return remarks.filter((remark) => typeof remark === 'string');
}

/** What is open at a drive besides its tension, a word or two each. */
export function openMatters({ findings, notMeasured, losingTension }: History): string[] {
  return [
    ...new Set(findings.map(nameFinding)),
    ...(notMeasured ? [whyNotMeasured(notMeasured)] : []),
    ...(losingTension ? ['losing tension'] : []),
  ];
}

export function describeLife({ marking, fitted, removed, days }: BeltLife): string {
  const from = fitted ? `fitted ${fitted}` : 'found on the drive';
  const life = `${fitted ? '' : 'known for '}${plural(days, 'day')}`;
  return `${marking ?? 'Unmarked belt'}, ${from}, ${removed ? `replaced ${removed}: ${life}` : `${life} so far`}`;
}
