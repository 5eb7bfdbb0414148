import { inflateSync } from 'fflate';
import { driveNamesIn, visitIdIn } from '../../log/identity.js';
import type { OutboxItem, VisitEntry } from '../../log/outbox/record.js';
import { contentOf, outboxItem } from '../../log/outbox/record.js';
import { attachRings, bytesOfBase64, decodeRings } from '../../log/store/ring-bytes.js';
import { savedAtOf } from '../../log/visits.js';
import { DAY_MS } from '../../units/format.js';
import type { Measurement } from '../../visit/measurement.js';
import type { Slip, StoredSlip } from './storage.js';
import { isSlip, PAGE_FOLDER, Shelf, withDatabase } from './storage.js';

interface Stored {
  summary: StoredSlip;
  item: OutboxItem;
}

export function slipFor(item: OutboxItem, plant: string[], name?: string): Slip {
  const [{ hash }, entry] = [item, contentOf(item)];
  const filing = { name: name ?? driveNamesIn(entry).drive ?? '', visitId: visitIdIn({ ...entry, hash }) };
  return { hash, entry, ...filing, plant, folder: PAGE_FOLDER, state: 'waiting', refusal: null };
}

/**
 * Every entry that was made on this phone. It stays after it is sent, so any of it can be exported again. A new entry is
 * written at once to localStorage, and is then moved to the database, which has more room but answers later.
 */
export class Outbox {
  /** Oldest first. It is another array after each change. */
  slips: Slip[] = [];
  /** Whether closing the page would lose an entry. */
  isAtRisk = false;
  /** The slips that an earlier version of the page stored. */
  formerSlips: StoredSlip[] = [];
  private readonly spare = new Shelf<Stored>('beltsonic spare ');
  /** The entries of the last two days with their rings, whose visits may yet be continued. */
  private readonly recent = new Map<string, OutboxItem>();
  private working: Promise<unknown> = Promise.resolve();

  constructor(private readonly onChange: () => void) {}

  /** Whether every entry has reached some storage by now. */
  get isStored(): boolean {
    return this.spare.keys().every((hash) => this.spare.isStored(hash));
  }

  /** Resolves once all that was asked for so far has been tried. */
  async settled(): Promise<void> {
    await this.working;
  }

  /** Another tab may have saved since. */
  reload(): Promise<void> {
    return this.inTurn(async () => {
      const spare = (): StoredSlip[] => this.spare.keys().flatMap((hash) => this.spare.get(hash)?.summary ?? []);
      const before = spare();
      const stored = await withDatabase((database) => database.getAll('slips')).catch(() => this.slips);
      const isRecent = ({ entry }: Slip): boolean => Date.now() - Date.parse(entry.data.takenAt) < 2 * DAY_MS;
      const unread = [...before, ...stored]
        .filter(isSlip)
        .filter((slip) => isRecent(slip) && !this.recent.has(slip.hash));
      for (const item of await this.itemsOf(unread)) this.recent.set(item.hash, item);
      const all = [...new Map([...before, ...stored, ...spare()].map((slip) => [slip.hash, slip])).values()];
      this.formerSlips = all.filter((slip) => !isSlip(slip));
      this.show(all.filter(isSlip));
    });
  }

  /** `isOwn` says of an edit that it is of one of the owner's machines, and goes to no log. */
  add(entries: VisitEntry[], plant: string[], isOwn: boolean): void {
    const slips = entries.map((entry) => {
      const item = outboxItem(entry);
      const slip: Slip = { ...slipFor(item, plant), ...(isOwn && entry.kind === 'drive' && { state: 'own' }) };
      this.recent.set(item.hash, item);
      this.spare.put(item.hash, { item, summary: slip });
      return slip;
    });
    this.show([...this.slips.filter(({ hash }) => !slips.some((slip) => slip.hash === hash)), ...slips]);
    void this.inTurn(() => this.moveToDatabase());
  }

  /** A record that was made on this phone, with its rings where they are at hand. */
  ownRecord(hash: string): Measurement | null {
    const { entry } = this.slips.find((slip) => slip.hash === hash) ?? {};
    if (entry?.kind !== 'measurement') return null;
    const item = this.recent.get(hash);
    const packed = item && 'rings' in item && item.rings;
    return packed ? attachRings(entry.data, decodeRings(inflateSync(bytesOfBase64(packed)))) : entry.data;
  }

  /** The entries with their rings, less any that cannot be read just now. */
  async itemsOf(slips: Pick<Slip, 'hash'>[]): Promise<OutboxItem[]> {
    const items: OutboxItem[] = [];
    for (const { hash } of slips) {
      const item =
        this.spare.get(hash)?.item ??
        (await withDatabase((database) => database.get('records', hash)).catch(() => null));
      if (item) items.push(item);
    }
    return items;
  }

  /** A mark that cannot be stored costs only a second sending. */
  mark(slips: Pick<Slip, 'hash'>[], change: Partial<Slip>): Promise<void> {
    if (slips.length === 0) return Promise.resolve();
    return this.inTurn(async () => {
      const hashes = new Set(slips.map(({ hash }) => hash));
      for (const hash of hashes) {
        const spare = this.spare.get(hash);
        if (spare) this.spare.put(hash, { ...spare, summary: { ...spare.summary, ...change } });
      }
      await withDatabase(async (database) => {
        const { store, done } = database.transaction('slips', 'readwrite');
        for (const hash of hashes) {
          const slip = await store.get(hash);
          if (slip) await store.put({ ...slip, ...change });
        }
        await done;
      }).catch(() => {});
      this.show(this.slips.map((slip) => (hashes.has(slip.hash) ? { ...slip, ...change } : slip)));
    });
  }

  remove(slips: Slip[]): Promise<void> {
    return this.inTurn(async () => {
      const hashes = slips.map(({ hash }) => hash);
      for (const hash of hashes) this.spare.remove(hash);
      await withDatabase(async (database) => {
        for (const hash of hashes)
          await Promise.all([database.delete('slips', hash), database.delete('records', hash)]);
      }).catch(() => {});
      this.show(this.slips.filter(({ hash }) => !hashes.includes(hash)));
    });
  }

  private show(slips: Slip[]): void {
    const savedMs = ({ entry }: Slip): number =>
      Date.parse(entry.kind === 'measurement' ? savedAtOf(entry.data) : entry.data.takenAt);
    this.slips = slips.sort((a, b) => savedMs(a) - savedMs(b));
    this.isAtRisk &&= slips.some(({ hash, state }) => state === 'waiting' && !this.spare.isStored(hash));
    this.onChange();
  }

  private inTurn(work: () => Promise<void>): Promise<void> {
    const done = this.working.then(work);
    this.working = done.catch(() => {});
    return done;
  }

  private async moveToDatabase(): Promise<void> {
    try {
      for (const { item, summary } of this.spare.keys().flatMap((hash) => this.spare.get(hash) ?? [])) {
        await withDatabase(async (database) => {
          const writing = database.transaction(['records', 'slips'], 'readwrite', { durability: 'strict' });
          await Promise.all([
            writing.objectStore('records').put(item),
            writing.objectStore('slips').put(summary),
            writing.done,
          ]);
        });
        this.spare.remove(item.hash);
      }
      navigator.storage?.persist?.().catch(() => {});
    } catch {
      // The entries stay where they are, and are moved with the next one.
      this.isAtRisk = true;
    }
    this.show([...this.slips]);
  }
}
