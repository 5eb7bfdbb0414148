import type { DriveContext } from '../drives/drive.js';
import { driveKey } from '../log/names.js';
import type { Log } from '../log/store/log.js';
import type { PublishedStatus } from '../log/sync/index.js';
import { keyOf } from '../text.js';
import { historyOf } from './history/history.js';
import { listDrives, lookUpDrive } from './register.js';

/** What a site's `drives` view is to say of the drives with these tags, or with null of all. */
export function siteStatuses(log: Log, tags: string[] | null, context: DriveContext): PublishedStatus[] {
  const keys = tags && [...new Set(tags.map((tag) => driveKey(log, tag)))];
  const drives = keys ? keys.flatMap((key) => lookUpDrive(log, key) ?? []) : listDrives(log, { orRetired: true });
  return drives.flatMap((drive) => {
    const { last, decision, dueAt, routineAt, reasons, findings } = historyOf(log, drive, log.now(), context);
    const status = {
      ...{ driveKey: keyOf(drive.tag), tag: drive.tag, findings },
      lastHash: last?.hash ?? null,
      verdict: last?.measurement.verdict ?? null,
      tensionN: last?.measurement.tensionN ?? null,
      decision: decision?.code ?? null,
      dueAt: last ? dueAt : (dueAt ?? routineAt),
      why: reasons[0] ?? null,
    };
    return [drive.tag, ...(drive.formerTags ?? [])].map((tag) => ({ ...status, key: keyOf(tag) }));
  });
}
