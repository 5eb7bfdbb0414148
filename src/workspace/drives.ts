// Finding drives in a log, by tag or id.

import type { DriveContext } from '../drives/drive.js';
import type { DriveOptions } from '../drives/options.js';
import { typedUnits } from '../drives/spec.js';
import { InputError } from '../errors.js';
import { calibrationsInForce } from '../log/calibrations.js';
import { nameOfTag } from '../log/identity.js';
import { idOf } from '../log/kinds.js';
import type { Log } from '../log/store/log.js';
import { recordsIn } from '../log/visits.js';
import { asNamesake, describeNamesake } from '../register/history/doubts.js';
import type { Plant, RegisteredDrive } from '../register/registered-drive.js';
import { driveOf, isOfDrive, sortedByTag } from '../register/registered-drive.js';
import { keyOf, nearest, shellWord } from '../text.js';
import type { UnitSystem } from '../units/format.js';
import type { Depth, Listing } from './directory.js';
import { describedAs, directoryOf, entriesOf, listingsUnder, unlisted } from './directory.js';

/** What the log's drives are worked out with. `lastDay` leaves out later calibrations. */
export function plantOf(log: Log, context: DriveContext, lastDay?: string): Plant {
  return { catalogue: context.catalogue, units: context.units, calibrations: calibrationsInForce(log, lastDay) };
}

/** The drives that a tag or an id may mean. One that has the tag now comes before those that only had it. */
export function drivesCalled(log: Log, name: string): RegisteredDrive[] {
  const bearers = directoryOf(log).tagged(keyOf(name));
  const listings = bearers.length > 0 ? bearers : [directoryOf(log).named(keyOf(name)) ?? []].flat();
  const drives = listings.flatMap((listing) => driveOf(entriesOf(log, listing)) ?? []);
  const current = drives.filter(({ tag }) => keyOf(tag) === keyOf(name));
  const active = current.filter(({ isRetired }) => !isRetired);
  return [active, current].find(({ length }) => length > 0) ?? drives;
}

/** The drive that has or once had this tag, in any letter case, retired or not. Throws an InputError if several do. */
export function lookUpDrive(log: Log, name: string): RegisteredDrive | null {
  const drives = drivesCalled(log, name);
  if (drives.length < 2) return drives[0] ?? null;
  const lines = drives.map((drive) => `\n  ${drive.tag}: ${describeNamesake(asNamesake(drive))}`).join('');
  if (!drives.some(({ tag }) => keyOf(tag) === keyOf(name))) {
    throw new InputError(
      `${name} was the tag of ${drives.length} drives:${lines}\nGive the tag that the drive has now.`,
    );
  }
  throw new InputError(
    `${name} is the tag of ${drives.length} drives:${lines}\nGive the id in place of the tag, or settle it with: beltsonic drives rename ID NEW-TAG`,
  );
}

/** Like `lookUpDrive`, but a drive that is unknown, or retired unless `orRetired`, is an InputError. */
export function findDrive(log: Log, name: string, { orRetired = false } = {}): RegisteredDrive {
  const drive = lookUpDrive(log, name);
  if (!drive) throw unknownTag(log, name);
  if (drive.isRetired && !orRetired) {
    throw new InputError(
      `${drive.tag} is retired. To use it again, run: beltsonic drives edit ${shellWord(drive.tag)} --restore`,
    );
  }
  return drive;
}

/** A drive's listing, or an unregistered unit's, by its id. */
export function listingOf(log: Log, id: string): Listing {
  return directoryOf(log).named(id) ?? unlisted(id);
}

export function loadDrive(log: Log, id: string, depth?: Depth): RegisteredDrive | null {
  return driveOf(entriesOf(log, listingOf(log, id), depth));
}

/** The ids of the drives that a tag may mean, or else of the unregistered unit that records give that tag. */
export function idsCalled(log: Log, tag: string): string[] {
  const ids = drivesCalled(log, tag).map(({ id }) => id);
  return ids.length > 0 || listingsUnder(log, nameOfTag(tag)).length > 0 ? ids : [nameOfTag(tag)];
}

/** The ids of the visits to the drives with this tag, void ones too. */
export function visitsTo(log: Log, tag: string): string[] {
  return idsCalled(log, tag).flatMap((id) => {
    const stored = entriesOf(log, listingOf(log, id));
    const visits = recordsIn(stored.entries).filter((record) => isOfDrive(stored, record));
    return [...visits.map(({ visitId }) => visitId), ...(stored.damaged ?? []).map(idOf)];
  });
}

export function unknownTag(log: Log, tag: string): InputError {
  const near = nearest(tag, new Set(listDrives(log).map((drive) => drive.tag)));
  const remedy = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'Add it with: beltsonic drives add';
  return new InputError(`There is no drive ${tag} in the register. ${remedy}`);
}

export function unknownRoute(log: Log, route: string): InputError {
  const routes = new Map(listDrives(log).flatMap((drive) => (drive.route ? [[keyOf(drive.route), drive.route]] : [])));
  const near = nearest(route, routes.values());
  const remedy = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : 'For the routes, run: beltsonic drives list';
  return new InputError(`No drive is on the route ${route}. ${remedy}`);
}

export interface DriveFilter {
  route?: string;
  orRetired?: boolean;
}

export function isChosen(
  drive: Pick<RegisteredDrive, 'route' | 'isRetired'>,
  { route, orRetired }: DriveFilter,
): boolean {
  return (orRetired || !drive.isRetired) && (route === undefined || keyOf(drive.route ?? '') === keyOf(route));
}

/** The drives' descriptions, in order of tag. For a drive's records, use `loadDrive`. */
export function listDrives(log: Log, filter: DriveFilter = {}): RegisteredDrive[] {
  const drives = directoryOf(log)
    .all()
    .flatMap((listing) => describedAs(log, listing) ?? []);
  return inTagOrder(
    drives.filter((drive) => isChosen(drive, filter)),
    (drive) => drive,
  );
}

/** Drives that share a tag are ordered by their ids, so that every copy lists them alike. */
export function inTagOrder<Item>(items: Item[], driveIn: (item: Item) => { id: string; tag: string }): Item[] {
  return sortedByTag(items, (item) => `${driveIn(item).tag}\0${driveIn(item).id}`);
}

/** The units to answer in when the user has chosen none: those that most drives were typed in. */
export function usualUnits(drives: { options: DriveOptions }[]): UnitSystem {
  const imperial = drives.filter(({ options }) => typedUnits(options) === 'imperial');
  return 2 * imperial.length > drives.length ? 'imperial' : 'metric';
}
