// Short ways for tests to fill a log's register and to ask about one drive.

import { readRecords } from '../../src/log/records.js';
import { appendEntry } from '../../src/log/store/entries.js';
import { revisionFor } from '../../src/register/edit.js';
import { latestRecords } from '../../src/register/history/doubts.js';
import { historyOf } from '../../src/register/history/history.js';
import { findDrive, idsCalled, loadDrive, lookUpDrive, plantOf, visitsTo } from '../../src/workspace/drives.js';
import { conflictIn, registerDrive } from '../../src/workspace/edit-drive.js';
import { exportRegister } from '../../src/workspace/export.js';
import { historiesOf } from '../../src/workspace/statuses.js';

export function addDrive(log, details, technician: string | null = null, context = {}) {
  return registerDrive(log, details, { technician, context }, { mayBeIncomplete: true });
}

/** Gives the drive with this tag a whole new state, unchecked. */
export function reviseDrive(log, state, { technician = null, context = {}, ...notes } = {}) {
  return log.write(() => {
    const drive = lookUpDrive(log, state.tag);
    const data = revisionFor(drive, { isRetired: false, ...state }, plantOf(log, context), { technician, ...notes });
    appendEntry(log, { kind: 'drive', data });
    return loadDrive(log, drive?.id ?? data.id);
  });
}

/** The record that a drive, or a unit that is not registered, is judged by. */
export function latestRecord(log, tag: string) {
  const drive = loadDrive(log, idsCalled(log, tag)[0]);
  return (drive && latestRecords(drive)?.last) ?? null;
}

export function recordsOf(log, { tag, ...filter } = {}, newestFirst = false) {
  return [...readRecords(log, { ...filter, visits: tag === undefined ? undefined : visitsTo(log, tag) }, newestFirst)];
}

export const countRecords = (log, filter = {}) => recordsOf(log, filter).length;

export const conflictOf = (log, tag: string) => conflictIn(findDrive(log, tag, { orRetired: true }));

export function historyIn(log, { id }, now = new Date(), context = {}) {
  return historyOf(loadDrive(log, id), plantOf(log, context), now);
}

export const exportAll = (log, path: string) =>
  exportRegister(log, path, historiesOf(log, { orRetired: true }, new Date()));
