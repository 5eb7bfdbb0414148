import { obstaclesTo, requireFor } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { changedOptions, mergeDriveOptions } from '../drives/spec.js';
import { InputError } from '../errors.js';
import type { DriveDetails } from '../log/kinds.js';
import { appendEntry } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import { keyOf } from '../text.js';
import { localTime } from '../visit/local-time.js';
import { isSameDrive } from './conflicts.js';
import { solveInLog } from './drive-setup.js';
import { checkTag, groupOf } from './next-revision.js';
import { addDrive, changedDetails, type Editor, findDrive, formerTag, lookUpDrive, reviseDrive } from './register.js';
import type { RegisteredDrive } from './revisions.js';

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

/** Its records and its old label still belong to it, so the old tag is not free for another drive. */
export function renameDrive(log: Log, from: string, to: string, editor: Editor): RegisteredDrive {
  checkTag(to);
  return log.write(() => {
    const drive = findDrive(log, from, { orRetired: true });
    const other = lookUpDrive(log, to);
    if (drive.tag === to.trim())
      throw new InputError(`That drive is already called ${drive.tag}. Nothing was changed.`);
    if (other && other.tag !== drive.tag) {
      if (keyOf(other.tag) !== keyOf(to)) throw formerTag(to, other);
      throw new InputError(
        `${other.tag} is another drive. Choose another tag, or move records with: beltsonic log move`,
      );
    }
    const signature = { takenAt: localTime().takenAt, technician: editor.technician ?? null };
    appendEntry(log, { kind: 'rename', data: { from: drive.tag, to: to.trim(), ...signature } });
    return reviseDrive(log, { ...drive, tag: to }, editor);
  });
}

/** The options that say what is on the machine. The others may rightly differ for one measurement. */
const FITTED = ['belt', 'maker', 'belts', 'pulleys', 'centre', 'width', 'length', 'span'];

/** Those of `typed` in which the machine differs from the register. */
export function differencesFrom({ options }: RegisteredDrive, typed: DriveOptions): DriveOptions {
  const changed = changedOptions(options, mergeDriveOptions(options, typed)).filter(
    ({ key }) => FITTED.includes(key) && typed[key],
  );
  return Object.fromEntries(changed.map(({ key }) => [key, typed[key]]));
}
