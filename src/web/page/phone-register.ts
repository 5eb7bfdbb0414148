// The register as this phone knows it: the plant's list, and the entries that were made here. It only gathers each
// drive's entries. What they come to is worked out by the same functions as on the terminal.

import { catalogueWith } from '../../belts/catalogue/catalogue.js';
import { attempt, InputError } from '../../errors.js';
import { stampsFor } from '../../log/clock.js';
import { nameOfTag } from '../../log/identity.js';
import type { Entry } from '../../log/kinds.js';
import type { History } from '../../register/history/history.js';
import { historyOf } from '../../register/history/history.js';
import { dayAt } from '../../register/interval.js';
import type { DriveEntries, Plant } from '../../register/registered-drive.js';
import { driveOf, sortedByTag } from '../../register/registered-drive.js';
import { keyOf } from '../../text.js';
import { DAY_MS } from '../../units/format.js';
import type { DriveSummary, RouteDrive, RoutePlant } from '../route-file.js';
import { entriesIn, summaryOf } from '../route-file.js';
import type { Slip } from './storage.js';

/** A drive of the list, one that was added here, or one of the owner's machines. */
export interface KnownDrive extends Omit<RouteDrive, 'phone'> {
  ids: string[];
  formerTags: string[];
  listed: RouteDrive | null;
  /** The drive is in no register, and its description never leaves the phone. */
  isMachine: boolean;
}

export function entryOf({ entry, hash }: Slip): Entry {
  return { ...entry, hash, order: stampsFor(entry, '').order };
}

/** A register never changes: the page makes another when the list or the phone's entries do. */
export class PhoneRegister {
  readonly plant: Plant;
  readonly drives: KnownDrive[];
  private readonly byName = new Map<string, Slip[]>();
  private readonly byTag = new Map<string, KnownDrive[]>();
  private readonly summaries = new Map<KnownDrive, DriveSummary>();

  constructor(
    readonly header: RoutePlant,
    readonly listed: RouteDrive[],
    readonly slips: Slip[],
  ) {
    const { calibrations, ownBelts, units } = header;
    this.plant = {
      calibrations,
      catalogue: ownBelts.length > 0 ? catalogueWith(ownBelts) : undefined,
      units: units ?? undefined,
    };
    for (const slip of slips) this.byName.set(slip.name, [...(this.byName.get(slip.name) ?? []), slip]);
    const ofList = listed.map((drive): KnownDrive => {
      const { tag, location, route, retired, phone } = drive;
      return {
        tag,
        location,
        route,
        retired,
        ids: phone.ids,
        formerTags: phone.formerTags,
        listed: drive,
        isMachine: false,
      };
    });
    const names = new Set(ofList.flatMap(({ ids }) => ids));
    const added = new Map<string, KnownDrive>();
    for (const { entry, name, state } of slips) {
      if (entry.kind !== 'drive' || names.has(name) || entry.data.replaces.length > 0) continue;
      const { tag, location, route } = entry.data;
      added.set(name, {
        tag,
        location,
        route,
        retired: false,
        ids: [name],
        formerTags: [],
        listed: null,
        isMachine: state === 'own',
      });
    }
    const all = [...ofList, ...added.values()].map((drive) => this.withEdits(drive));
    this.drives = added.size > 0 ? sortedByTag(all, ({ tag }) => tag) : all;
    for (const drive of this.drives) {
      for (const key of new Set([drive.tag, ...drive.formerTags].map(keyOf)))
        this.byTag.set(key, [...(this.byTag.get(key) ?? []), drive]);
    }
  }

  withId(id: string): KnownDrive | undefined {
    return this.drives.find(({ ids }) => ids.includes(id));
  }

  /** The drives that have a tag, or else those that had it: an old label still has a renamed drive's old tag. */
  withTag(tag: string): KnownDrive[] {
    const ever = this.byTag.get(keyOf(tag)) ?? [];
    const bearers = ever.filter((drive) => keyOf(drive.tag) === keyOf(tag));
    const choices = [bearers.filter(({ retired }) => !retired), bearers, ever];
    return choices.find(({ length }) => length > 0) ?? [];
  }

  /** The names that the phone's own entries for a drive may be filed under. */
  namesOf({ ids, tag, formerTags }: KnownDrive): string[] {
    return [...new Set([...ids, ...[tag, ...formerTags].filter(Boolean).map(nameOfTag)])];
  }

  /** Throws an InputError where the route file is damaged. */
  entriesOf(drive: KnownDrive): DriveEntries {
    return this.withOwnEntries(
      drive.listed ? entriesIn(drive.listed) : { ids: drive.ids, entries: [] },
      this.namesOf(drive),
    );
  }

  /** Adds what was saved here under these names, with every other version and correction of the same visits. */
  withOwnEntries(stored: DriveEntries, names: string[] = stored.ids): DriveEntries {
    const known = new Set(stored.entries.map(({ hash }) => hash));
    const own = this.slipsUnder(names).filter(({ hash }) => !known.has(hash));
    return { ...stored, entries: [...stored.entries, ...own.map(entryOf)] };
  }

  historyOf(drive: KnownDrive): History | null {
    const registered = driveOf(this.entriesOf(drive));
    return registered && historyOf(registered, this.plant);
  }

  /** What the list says of a drive, unless this phone or the calendar knows better. */
  summaryOf(drive: KnownDrive): DriveSummary {
    const summary = this.summaries.get(drive) ?? this.workOutSummary(drive);
    this.summaries.set(drive, summary);
    return summary;
  }

  private workOutSummary(drive: KnownDrive): DriveSummary {
    const listed = drive.listed?.phone;
    // A record that was saved shortly before the list was written may not be in it, since clocks differ.
    const isNews = ({ state, entry }: Slip): boolean =>
      state !== 'logged' || Date.parse(entry.data.takenAt) > Date.parse(listed?.writtenAt ?? '') - DAY_MS;
    const news = this.slipsUnder(this.namesOf(drive)).filter(isNews);
    const hasFallenDue = listed && !listed.due && listed.dueAt !== null && listed.dueAt <= dayAt(new Date());
    if (
      listed &&
      (listed.madeFrom ? !news.some(({ entry }) => entry.kind === 'measurement') : news.length === 0 && !hasFallenDue)
    )
      return listed;
    const history = attempt(() => this.historyOf(drive));
    return history && !(history instanceof InputError)
      ? summaryOf(history)
      : (listed ?? { due: null, dueAt: null, last: null });
  }

  slipsUnder(names: string[]): Slip[] {
    const filed = names.flatMap((name) => this.byName.get(name) ?? []);
    if (filed.length === 0) return [];
    const visits = new Set(filed.flatMap(({ visitId }) => visitId ?? []));
    return this.slips.filter(({ name, visitId }) => names.includes(name) || (visitId !== null && visits.has(visitId)));
  }

  /** The drive with the tag and place that it has been given here. */
  private withEdits(drive: KnownDrive): KnownDrive {
    const isEdit = ({ entry }: Slip): boolean => entry.kind === 'drive' && entry.data.replaces.length > 0;
    if (!drive.ids.some((id) => this.byName.get(id)?.some(isEdit))) return drive;
    const edited = attempt(() => driveOf(this.entriesOf(drive)));
    if (!edited || edited instanceof InputError) return drive;
    const { tag, location, route, isRetired, formerTags } = edited;
    return {
      ...drive,
      tag,
      location,
      route,
      retired: isRetired,
      formerTags: [...drive.formerTags, ...formerTags].filter(Boolean),
    };
  }
}
