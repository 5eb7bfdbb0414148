import { type DriveContext, targetJson } from '../../../drives/solve.js';
import { InputError } from '../../../errors.js';
import type { Log } from '../../../log/store/log.js';
import { planRegistered } from '../../../register/drive-setup.js';
import type { DriveStatus } from '../../../register/due/status.js';
import { nextAction } from '../../../register/due/status-wording.js';
import { DEFAULT_INTERVAL_DAYS } from '../../../register/interval.js';
import { currentOptions } from '../../../register/new-belt.js';

export function dueText({ drive, dueAt, isDue }: DriveStatus): string {
  return drive.isRetired ? 'retired' : `${dueAt ?? 'now'}${isDue ? ' DUE' : ''}`;
}

export function driveJson(log: Log, status: DriveStatus, context: DriveContext): Record<string, unknown> {
  const { drive, last, formerVerdict, incomplete, doubts, dueAt, isDue, why } = status;
  const plan = planRegistered(log, drive, context);
  const unresolved = { massKgPerM: null, spanM: null, centreM: null, target: null, alternatives: [] };
  const { takenAt, enteredAt, frequencyHz, tensionN, verdict, warnings } = last?.measurement ?? {};
  const recordedVerdict = formerVerdict ?? verdict;
  return {
    tag: drive.tag,
    location: drive.location,
    route: drive.route,
    intervalDays: drive.intervalDays ?? DEFAULT_INTERVAL_DAYS,
    retired: drive.isRetired,
    options: currentOptions(log, drive),
    ...(plan instanceof InputError ? { ...unresolved, error: plan.message } : targetJson(plan)),
    incomplete: incomplete !== null,
    missing: incomplete,
    warnings: [...doubts, ...(plan instanceof InputError ? [] : plan.drive.warnings)],
    last: last && { id: last.id, takenAt, enteredAt, frequencyHz, tensionN, verdict, recordedVerdict, warnings },
    dueAt,
    isDue,
    why,
    action: nextAction(status, context.units ?? 'metric'),
  };
}
