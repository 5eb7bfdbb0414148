// Which drives a log holds, and each one's entries as plain data for the register.

import { isDisplaced } from '../log/clock.js';
import { beltAndPlace, isDescriptionName, nameOfTag, tagKeyIn, visitIdIn } from '../log/identity.js';
import type { DriveDetails, Entry } from '../log/kinds.js';
import { entriesOfKind } from '../log/kinds.js';
import { hasIntactRings } from '../log/records.js';
import type { FiledEntry } from '../log/store/entries.js';
import { findEntries, hasEntry, queryJson } from '../log/store/entries.js';
import { ancestryOf, filedEntry, requireFiling } from '../log/store/filing.js';
import type { Log } from '../log/store/log.js';
import type { LostEntry } from '../log/store/notes.js';
import { earlyEntries, lostEntries } from '../log/store/notes.js';
import { asNamesake } from '../register/history/doubts.js';
import type { DriveEntries, RegisteredDrive } from '../register/registered-drive.js';
import { driveOf } from '../register/registered-drive.js';
import { keyOf } from '../text.js';

/** One registered drive, as the filing shows it. */
export interface Listing {
  /** Every name that its revisions are filed under, its id first. */
  ids: string[];
  /** The key of each tag that it has had. */
  tags: string[];
}

/** A revision or a rename: the name that it is filed under, any other name of the same drive, and the key of its tag. */
type Naming = [name: string, alias: string | null, tag: string | null];

const UNDER_NAMES = 'drive IN (SELECT value FROM json_each(:names))';

const namingsWhere = (where: string): string =>
  `SELECT json_group_array(json_array(drive, alias, iif(kind = 'drive', subject, NULL))) FROM ${where} AND typeof(drive) = 'text'`;

/** The drives of a log. One drive is looked up by the indexes, so that a visit is as prompt in any plant. */
export class Directory {
  private readonly byName = new Map<string, Listing | undefined>();
  private readonly byTag = new Map<string, Listing[]>();
  private listings: Listing[] | null = null;

  constructor(private readonly log: Log) {
    requireFiling(log);
  }

  all(): Listing[] {
    if (this.listings) return this.listings;
    this.add(queryJson(this.log, namingsWhere("entries JOIN filing USING (seq) WHERE kind IN ('drive', 'rename')")));
    this.listings = [...new Set(this.byName.values())].flatMap((listing) => (listing?.tags.length ? listing : []));
    this.byTag.clear();
    for (const listing of this.listings) {
      for (const key of listing.tags) this.byTag.set(key, [...(this.byTag.get(key) ?? []), listing]);
    }
    return this.listings;
  }

  /** The drive that has this id, or this other name. */
  named(name: string): Listing | undefined {
    if (this.listings || this.byName.has(name)) return this.byName.get(name);
    const sql = namingsWhere(`filing CROSS JOIN entries USING (seq)
      WHERE (${UNDER_NAMES} OR alias IN (SELECT value FROM json_each(:names))) AND +kind IN ('drive', 'rename')`);
    // Each naming may lead to another name of the same drive.
    for (let names = [name]; ; ) {
      const namings = queryJson<Naming>(this.log, sql, { names: JSON.stringify(names) });
      const found = new Set([name, ...namings.flatMap(([own, alias]) => [own, alias ?? own])]);
      if (found.size === names.length) {
        this.add(namings);
        return this.byName.set(name, this.byName.get(name)).get(name);
      }
      names = [...found];
    }
  }

  /** The drives that have or once had the tag with this key. */
  tagged(key: string): Listing[] {
    if (!this.listings && !this.byTag.has(key)) {
      const sql = namingsWhere("entries JOIN filing USING (seq) WHERE kind = 'drive' AND subject = :key");
      const bearers = queryJson<Naming>(this.log, sql, { key }).flatMap(([name]) => this.named(name) ?? []);
      this.byTag.set(key, [...new Set(bearers)]);
    }
    return this.byTag.get(key) ?? [];
  }

  /** `namings` hold all of each drive that they hold any of. A drive that was looked up before stays the same object. */
  private add(namings: Naming[]): void {
    for (const [name, alias, tag] of namings.filter(([own]) => !this.byName.get(own))) {
      const names = alias === null ? [name] : [name, alias];
      const known = [...new Set(names.flatMap((each) => this.byName.get(each) ?? []))];
      const listing = {
        ids: [...new Set([...names, ...known.flatMap(({ ids }) => ids)])].sort(),
        tags: [...new Set([...known.flatMap(({ tags }) => tags), ...(tag === null ? [] : [tag])])].sort(),
      };
      for (const id of listing.ids) this.byName.set(id, listing);
    }
  }
}

export function directoryOf(log: Log): Directory {
  return log.remember('drive', () => new Directory(log));
}

/** The drives that an entry filed under `name` may belong to. */
export function listingsUnder(log: Log, name: string): Listing[] {
  const directory = directoryOf(log);
  const own = directory.named(name);
  const key = tagKeyIn(name);
  return [...new Set([...(own?.tags.length ? [own] : []), ...(key === null ? [] : directory.tagged(key))])];
}

/** The names of the units that have records but are not in the register. */
export function unregisteredNames(log: Log): string[] {
  requireFiling(log);
  const sql = "SELECT json_group_array(drive) FROM (SELECT DISTINCT drive FROM filing WHERE typeof(drive) = 'text')";
  return queryJson<string>(log, sql).filter((name) => listingsUnder(log, name).length === 0);
}

const ofVisits = (where: string): string => `visit IN (SELECT visit FROM filing WHERE ${where})`;

function revisionsOf(log: Log, { ids }: Listing): Entry<'drive'>[] {
  return entriesOfKind(
    findEntries(log, `${UNDER_NAMES} AND +kind = 'drive'`, { names: JSON.stringify(ids) }).entries,
    'drive',
  );
}

/** A record that gives only a tag, which several drives have had, is of the one that it describes best, or else of the first. */
function ownerOf(log: Log, { data }: Entry<'measurement'>, bearers: Listing[]): Listing | undefined {
  const described = beltAndPlace({ options: data.drive.options, location: data.location });
  const likeness = (details: DriveDetails): number =>
    beltAndPlace(details).filter((part, at) => part === described[at]).length;
  const ranked = bearers.map((listing) => {
    const revisions = revisionsOf(log, listing);
    const [since = ''] = revisions
      .flatMap(({ data: { tag }, order }) => (keyOf(tag) === keyOf(data.tag ?? '') ? order : []))
      .sort();
    return { listing, since, likeness: Math.max(0, ...revisions.map((revision) => likeness(revision.data))) };
  });
  return ranked.sort((a, b) => b.likeness - a.likeness || (a.since < b.since ? -1 : 1))[0]?.listing;
}

/** Leaves out what is filed under one of the drive's tags, but is another drive's. */
function ownEntries(log: Log, listing: Listing, entries: FiledEntry[]): FiledEntry[] {
  const named = new Set(
    entries.flatMap((entry) => (entry.kind === 'measurement' && entry.data.driveId ? visitIdIn(entry) : [])),
  );
  return entries.filter((entry) => {
    if (entry.kind === 'rename') return false;
    if (entry.kind === 'drive')
      return listing.ids.includes(entry.data.id ?? nameOfTag(entry.data.tag)) || entry.isAltered;
    if (entry.kind !== 'measurement' || entry.data.driveId || named.has(visitIdIn(entry))) return true;
    const bearers = directoryOf(log).tagged(keyOf(entry.data.tag ?? ''));
    return bearers.length < 2 || ownerOf(log, entry, bearers) === listing;
  });
}

/** Where a clock was wrong, the links say which of the drive's records came before which. */
function withLinks(log: Log, entries: FiledEntry[]): Entry[] {
  const records = entries.filter((entry) => entry.kind === 'measurement');
  const isMisdated = ({ isEarly, order, data }: FiledEntry): boolean => isEarly || isDisplaced(order, data.takenAt);
  const has = (ancestry: [number, number][], { seq }: { seq: number }): boolean =>
    ancestry.some(([first, last]) => seq >= first && seq <= last);
  const followsOf = (entry: FiledEntry): string[] => {
    const ancestry = ancestryOf(log, entry);
    // A phone's record has no links, but it came after an early record if it is dated after that one's arrival.
    const isAfterArrivalOf = ({ hash }: FiledEntry): boolean =>
      !entry.isEarly &&
      (earlyEntries(log).get(hash) ?? []).some(({ hash: noteHash, arrivedMs }) => {
        const note = filedEntry(log, noteHash);
        return Date.parse(entry.data.takenAt) >= arrivedMs && note && !has(ancestryOf(log, note), entry);
      });
    return records
      .filter((other) => other !== entry && (has(ancestry, other) || isAfterArrivalOf(other)))
      .map(({ hash }) => hash);
  };
  const isLinked = records.some(isMisdated);
  return entries.map((entry) => {
    const { seq: _seq, run: _run, ...plain } = entry;
    return isLinked && entry.kind === 'measurement' ? { ...plain, follows: followsOf(entry).sort() } : plain;
  });
}

/** The key of the tag that a lost entry was filed under. A salvage before format 3 gave that only in words. */
function subjectOfLoss({ subject, what }: LostEntry): string | undefined {
  if (subject !== undefined) return subject;
  if (what.startsWith('the rings of')) return '';
  const [, tag] = /^(?:record|register edit)(?: of (.*))?, [\d-]*$/.exec(what) ?? [];
  return tag === undefined ? undefined : keyOf(tag);
}

function lossesOf(log: Log, tags: string[]): string[] {
  const lost = log.remember('still lost', () =>
    [...lostEntries(log).values()].filter(({ hash }) => !hasEntry(log, hash)),
  );
  const mayBeOwn = (subject: string | undefined): boolean => subject === undefined || tags.includes(subject);
  return [...new Set(lost.filter((each) => mayBeOwn(subjectOfLoss(each))).map(({ notedAt }) => notedAt))];
}

export interface Depth {
  /** Reads only the records that an edit of the register belongs to, which is enough for the drive's description. */
  isDescriptionOnly?: boolean;
  /** Also checks each record's rings against their hash. */
  checksRings?: boolean;
}

function entriesUnder(log: Log, listing: Listing, { isDescriptionOnly, checksRings }: Depth): DriveEntries {
  const names = JSON.stringify([...new Set([...listing.ids, ...listing.tags.map(nameOfTag)])]);
  const visits = isDescriptionOnly ? `${UNDER_NAMES} AND changes IS NOT NULL` : UNDER_NAMES;
  const { entries, unreadable } = findEntries(log, `(${UNDER_NAMES} AND visit IS NULL) OR ${ofVisits(visits)}`, {
    names,
  });
  const own = listing.tags.length > 0 ? ownEntries(log, listing, entries) : entries;
  const lacksRings = checksRings ? own.filter((entry) => !entry.isAltered && !hasIntactRings(log, entry)) : [];
  return {
    ids: listing.ids,
    entries: withLinks(log, own),
    damaged: [...unreadable, ...lacksRings.map(({ hash }) => hash)],
    lostAt: isDescriptionName(listing.ids[0] ?? '') ? [] : lossesOf(log, listing.tags),
  };
}

/** A drive's description, with no namesakes. Null where none of its revisions can be read. */
export function describedAs(log: Log, listing: Listing): RegisteredDrive | null {
  const drive = driveOf(entriesUnder(log, listing, { isDescriptionOnly: true }));
  // A drive of the oldest logs has no baseline, and its own figures are in its last record.
  return drive && drive.kept === undefined ? driveOf(entriesUnder(log, listing, {})) : drive;
}

/** All that the register needs of one drive. */
export function entriesOf(log: Log, listing: Listing, depth: Depth = {}): DriveEntries {
  const stored = entriesUnder(log, listing, depth);
  const rivals = new Set(listing.tags.flatMap((tag) => directoryOf(log).tagged(tag)));
  rivals.delete(listing);
  const drive = rivals.size > 0 ? driveOf(stored) : null;
  if (!drive || drive.isRetired) return stored;
  const others = [...rivals].flatMap((rival) => describedAs(log, rival) ?? []);
  const namesakes = others
    .filter(({ tag, isRetired }) => keyOf(tag) === keyOf(drive.tag) && !isRetired)
    .map(asNamesake);
  return { ...stored, namesakes: namesakes.sort((a, b) => (a.id < b.id ? -1 : 1)) };
}

/** A unit that is not in the register, by the name that its records are filed under. */
export const unlisted = (name: string): Listing => ({ ids: [name], tags: [] });
