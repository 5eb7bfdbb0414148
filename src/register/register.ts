import type { DriveContext } from '../drives/drive.js';
import { typedUnits } from '../drives/spec.js';
import { InputError } from '../errors.js';
import type { DriveDetails } from '../log/kinds.js';
import { aboutDrive, driveKey, namesOf } from '../log/names.js';
import { appendEntry, type Entry, readEntries } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import { keyOf, nearest, shellWord } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import { baselineAfter } from './figures.js';
import { parseInterval } from './interval.js';
import type { DriveState, EditNotes } from './next-revision.js';
import { checkTag, nextRevision } from './next-revision.js';
import type { Revision } from './revisions.js';
import { mergeRevisions, openRevisions, type RegisteredDrive } from './revisions.js';

function driveFrom(log: Log, revisions: Revision[]): RegisteredDrive | null {
  const drive = mergeRevisions(revisions);
  const names = drive && namesOf(log, drive.tag);
  return drive && names ? { ...drive, tag: names.current, formerTags: names.former } : drive;
}

/** The drive that has or once had this tag, in any letter case, retired or not. */
export function lookUpDrive(log: Log, tag: string): RegisteredDrive | null {
  return driveFrom(log, revisionsOf(log, tag));
}

/** Like `lookUpDrive`, but a drive that is unknown, or retired unless `orRetired`, is an InputError. */
export function findDrive(log: Log, tag: string, { orRetired = false } = {}): RegisteredDrive {
  const drive = lookUpDrive(log, tag);
  if (!drive) throw unknownTag(log, tag);
  if (drive.isRetired && !orRetired) {
    throw new InputError(
      `${drive.tag} is retired. To use it again, run: beltsonic drives edit ${shellWord(drive.tag)} --restore`,
    );
  }
  return drive;
}

export function unknownTag(log: Log, tag: string): InputError {
  const tags = listDrives(log).map((drive) => drive.tag);
  const near = nearest(tag, tags);
  const remedy = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'Add it with: beltsonic drives add';
  return new InputError(`There is no drive ${tag} in the register. ${remedy}`);
}

export function unknownRoute(log: Log, route: string): InputError {
  const routes = new Map(listDrives(log).flatMap((drive) => (drive.route ? [[keyOf(drive.route), drive.route]] : [])));
  const near = nearest(route, routes.values());
  const remedy = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'For the routes, run: beltsonic drives list';
  return new InputError(`No drive is on the route ${route}. ${remedy}`);
}

/** Orders tags as people count, AHU-2 before AHU-10, without the start-up cost of a collator. */
export function compareTags(a: string, b: string): number {
  const [first = '', second = ''] = [a, b].map((tag) => keyOf(tag).replace(/\d+/g, (run) => run.padStart(12, '0')));
  return Number(first > second) - Number(first < second);
}

export interface DriveFilter {
  route?: string;
  orRetired?: boolean;
}

/** In order of tag. */
export function listDrives(log: Log, { route, orRetired = false }: DriveFilter = {}): RegisteredDrive[] {
  const byTag = new Map<string, Entry<'drive'>[]>();
  for (const revision of readEntries(log, 'drive')) {
    const key = driveKey(log, revision.data.tag);
    byTag.set(key, [...(byTag.get(key) ?? []), revision]);
  }
  return [...byTag.values()]
    .flatMap((revisions) => driveFrom(log, revisions) ?? [])
    .filter((drive) => orRetired || !drive.isRetired)
    .filter((drive) => route === undefined || keyOf(drive.route ?? '') === keyOf(route))
    .sort((a, b) => compareTags(a.tag, b.tag));
}

/** The units to answer in when the user has chosen none: those that most drives were typed in. */
export function usualUnits(drives: RegisteredDrive[]): UnitSystem {
  const imperial = drives.filter(({ options }) => typedUnits(options) === 'imperial');
  return 2 * imperial.length > drives.length ? 'imperial' : 'metric';
}

/** A drive's revisions, oldest first. */
export function revisionsOf(log: Log, tag: string): Entry<'drive'>[] {
  return [...readEntries(log, 'drive', aboutDrive(log, tag))];
}

/** Location, route and interval as typed, over those of `existing`. One that is absent stays; an empty one clears. */
export function changedDetails(
  existing: DriveDetails | null,
  typed: Partial<Record<'location' | 'route' | 'interval', string>>,
): Omit<DriveDetails, 'tag' | 'options'> {
  const interval = (typed.interval ?? String(existing?.intervalDays ?? '')).trim();
  return {
    location: (typed.location ?? existing?.location)?.trim() || null,
    route: (typed.route ?? existing?.route)?.trim() || null,
    intervalDays: interval ? parseInterval(interval) : null,
  };
}

/** Who edits, and with what catalogue. */
export interface Editor {
  technician?: string | null;
  context: DriveContext;
}

interface Edit extends Editor, EditNotes {
  /** Takes today's figures in place of those that the drive has kept. */
  adoptsFigures?: boolean;
}

/** Makes `details` the drive's current state. The options are stored as given, with the figures that they lead to. */
export function reviseDrive(log: Log, details: DriveState, edit: Edit = { context: {} }): RegisteredDrive {
  checkTag(details.tag);
  return log.write(() => {
    const revisions = revisionsOf(log, details.tag);
    const previous = driveFrom(log, revisions) ?? undefined;
    const data = nextRevision(
      previous,
      { ...details, tag: namesOf(log, details.tag)?.current ?? details.tag },
      {
        ...edit,
        imported: edit.imported ?? previous?.imported,
        replaces: openRevisions(revisions).map((revision) => revision.hash),
        kept: baselineAfter(log, edit.adoptsFigures ? undefined : previous, details, edit.context),
      },
    );
    const hash = appendEntry(log, { kind: 'drive', data });
    const revision = { hash, data, ringsHash: null, isVoid: false, isAltered: false, isEarly: false };
    return driveFrom(log, [...revisions, revision]) as RegisteredDrive;
  });
}

export function addDrive(
  log: Log,
  details: DriveDetails,
  technician: string | null = null,
  context: DriveContext = {},
): RegisteredDrive {
  return log.write(() => {
    const existing = lookUpDrive(log, details.tag);
    if (!existing) return reviseDrive(log, { ...details, isRetired: false }, { technician, context });
    if (keyOf(existing.tag) !== keyOf(details.tag)) throw formerTag(details.tag, existing);
    const [state, flag] = existing.isRetired ? [', retired', ' --restore'] : ['', ''];
    throw new InputError(
      `${existing.tag} is already in the register${state}. Change it with: beltsonic drives edit ${shellWord(existing.tag)}${flag}`,
    );
  });
}

export function formerTag(tag: string, drive: RegisteredDrive): InputError {
  return new InputError(
    `${tag} was the tag of ${drive.tag}, whose records and old label still use it. Choose another tag.`,
  );
}
