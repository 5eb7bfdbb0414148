import { targetJson } from '../../../drives/details.js';
import type { DriveContext } from '../../../drives/drive.js';
import type { Log } from '../../../log/store/log.js';
import type { DriveStatus } from '../../../register/due/status.js';
import { nextAction } from '../../../register/due/status-wording.js';
import { DEFAULT_INTERVAL_DAYS } from '../../../register/interval.js';
import { currentOptions } from '../../../register/new-belt.js';

export function dueText({ drive, dueAt, isDue }: DriveStatus): string {
  return drive.isRetired ? 'retired' : `${dueAt ?? 'now'}${isDue ? ' DUE' : ''}`;
}

export function driveJson(log: Log, status: DriveStatus, context: DriveContext): Record<string, unknown> {
  const { drive, today, obstacle, last, formerVerdict, incomplete, doubts, dueAt, isDue, why } = status;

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
    ...(obstacle ? { ...unresolved, error: obstacle.message } : targetJson(today)),
    incomplete: incomplete !== null,
    missing: incomplete?.message ?? null,
    warnings: [...doubts, ...today.warnings],
    last: last && { id: last.id, takenAt, enteredAt, frequencyHz, tensionN, verdict, recordedVerdict, warnings },
    dueAt,
    isDue,
    why,
    action: nextAction(status, context.units ?? 'metric'),
  };
}
