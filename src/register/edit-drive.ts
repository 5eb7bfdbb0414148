import { obstaclesTo, requireFor } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { mergeDriveOptions } from '../drives/spec.js';
import type { DriveDetails } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import { isSameDrive } from './conflicts.js';
import { solveInLog } from './drive-setup.js';
import { addDrive, changedDetails, type Editor, findDrive, type RegisteredDrive, reviseDrive } from './register.js';
import { groupOf } from './revisions.js';

/** As typed. What is absent stays, and what is empty is cleared. */
export interface Changes {
  location?: string;
  route?: string;
  interval?: string;
  options: DriveOptions;
  isRestored?: boolean;
  adoptsFigures?: boolean;
}

export interface Edited {
  before: RegisteredDrive;
  /** `before` itself when there was nothing to change. */
  after: RegisteredDrive;
  /** Options that were not typed, and went because they contradict one that was. */
  dropped: string[];
}

/** Throws an InputError, and changes nothing, if the changes would spoil the drive. */
export function editDrive(log: Log, tag: string, changes: Changes, editor: Editor): Edited {
  const { options: typed, isRestored, adoptsFigures, ...details } = changes;
  // Read under the lock, so that an edit from another process in between is not undone.
  return log.write(() => {
    const before = findDrive(log, tag, { orRetired: true });
    const options = mergeDriveOptions(before.options, typed);
    const state = { tag: before.tag, ...changedDetails(before, details), options, isRetired: false };
    const given = Object.entries({ ...details, ...typed, status: isRestored });
    const confirms = given.flatMap(([field, value]) => (value === undefined ? [] : field));
    const disputed = before.unsettled?.flatMap(({ field }) => groupOf(field)) ?? [];
    const isRenewed = typed.condition !== undefined;
    const isNews = isRenewed || adoptsFigures || confirms.some((field) => disputed.includes(field));
    if (!isNews && isSameDrive(before, state)) return { before, after: before, dropped: [] };
    const [former] = obstaclesTo(solveInLog(log, before, editor.context), 'register');
    const after = reviseDrive(log, state, { ...editor, isRenewed, confirms, adoptsFigures });
    const drive = solveInLog(log, after, editor.context);
    // An incomplete drive may be completed a step at a time, and any drive may be moved to another route.
    const isNoWorse = former && (drive.problems.length === 0 || isSameDrive(before, { ...before, options }));
    if (!isNoWorse) requireFor(drive, 'register');
    return { before, after, dropped: Object.keys(before.options).filter((key) => !options[key] && !(key in typed)) };
  });
}

/** Registers a drive. Throws an InputError, and adds nothing, unless it can be worked out. */
export function registerDrive(log: Log, details: DriveDetails, { technician, context }: Editor): RegisteredDrive {
  return log.write(() => {
    const added = addDrive(log, details, technician, context);
    requireFor(solveInLog(log, added, context), 'register');
    return added;
  });
}

export function retireDrive(log: Log, tag: string, editor: Editor): RegisteredDrive {
  return log.write(() => reviseDrive(log, { ...findDrive(log, tag), isRetired: true }, editor));
}
