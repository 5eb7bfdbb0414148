import type { History } from '../../../register/history/history.js';
import { isInRegister } from '../../../register/history/history.js';
import { nextAction } from '../../../register/history/wording.js';
import { intervalOf } from '../../../register/interval.js';

export function dueText({ drive, dueAt, isDue }: History): string {
  return drive.isRetired ? 'retired' : `${dueAt ?? 'now'}${isDue ? ' DUE' : ''}`;
}

export function driveJson(history: History): Record<string, unknown> {
  const { drive, today, obstacle, last, formerVerdict, incomplete, doubts, dueAt, isDue, why } = history;
  const { massKgPerM, spanM, centreM, target, alternatives } = today;
  const figures = { massKgPerM: massKgPerM?.value ?? null, spanM: spanM?.value ?? null, centreM, target, alternatives };
  const unresolved = { massKgPerM: null, spanM: null, centreM: null, target: null, alternatives: [] };
  const { takenAt, enteredAt, frequencyHz, tensionN, verdict, warnings } = last?.measurement ?? {};
  const recordedVerdict = formerVerdict ?? verdict;
  return {
    tag: drive.tag,
    driveId: isInRegister(history) ? drive.id : null,
    location: drive.location,
    route: drive.route,
    intervalDays: intervalOf(drive),
    retired: drive.isRetired,
    options: today.registeredOptions,
    ...(obstacle ? { ...unresolved, error: obstacle.message } : figures),
    incomplete: incomplete !== null,
    missing: incomplete?.message ?? null,
    warnings: [...doubts, ...today.warnings],
    last: last && {
      id: last.id,
      takenAt,
      enteredAt,
      frequencyHz,
      tensionN,
      verdict,
      recordedVerdict,
      decision: history.decision?.code,
      warnings,
    },
    dueAt,
    isDue,
    why,
    action: nextAction(history),
    reasons: history.reasons,
    findings: history.findings,
    notMeasured: history.notMeasured,
    lastNote: history.lastNote,
    losingTension: history.losingTension,
    registered: isInRegister(history),
    formerTags: drive.formerTags,
    status: history.decision?.headline ?? null,
  };
}
