import { StorageError } from '../../errors.js';
import { type OutboxRecord, outboxRecord } from '../../log/outbox/record.js';
import type { Measurement } from '../../visit/measurement.js';
import { type Slip, withDatabase } from './storage.js';

/** Every record saved on this phone. None is ever removed, so any can be exported again. */
export class Outbox {
  private stored: Slip[] = [];
  /** Those that the browser would not store. They can still be exported or sent while the page is open. */
  private readonly unstored = new Map<string, { slip: Slip; record: OutboxRecord }>();

  constructor(private readonly onChange: () => void) {}

  /** Newest first. */
  get slips(): Slip[] {
    const unstored = Array.from(this.unstored.values(), ({ slip }) => slip);
    return [...this.stored, ...unstored].sort((a, b) => Date.parse(b.takenAt) - Date.parse(a.takenAt));
  }

  /** Those not known to be in a log. An exported file may yet be lost, so its records are among them. */
  get unsent(): Slip[] {
    return this.slips.filter(({ state }) => state !== 'logged');
  }

  /** Whether closing the page would lose a record. */
  get isAtRisk(): boolean {
    return [...this.unstored.values()].some(({ slip }) => slip.state === 'waiting');
  }

  /** Each label that is scanned opens a tab of its own, so another may have saved since. */
  async reload(): Promise<void> {
    this.stored = await withDatabase((database) => database.getAll('slips')).catch(() => this.stored);
    this.onChange();
  }

  /** Resolves once the record is on the disk. */
  async add(measurement: Measurement): Promise<void> {
    const record = outboxRecord(measurement);
    const { takenAt, tag, frequencyHz, verdict } = measurement;
    const slip: Slip = { hash: record.hash, takenAt, tag, frequencyHz, verdict, state: 'waiting', refusal: null };
    try {
      await withDatabase(async (database) => {
        const writing = database.transaction(['records', 'slips'], 'readwrite', { durability: 'strict' });
        const puts = [writing.objectStore('records').put(record), writing.objectStore('slips').put(slip)];
        await Promise.all([...puts, writing.done]);
      });
      navigator.storage?.persist?.().catch(() => {});
    } catch (error) {
      this.unstored.set(record.hash, { slip, record });
      throw new StorageError('The browser would not store the record.', { cause: error });
    } finally {
      await this.reload();
    }
  }

  /** Oldest first. */
  async recordsOf(slips: Slip[]): Promise<OutboxRecord[]> {
    const records: OutboxRecord[] = [];
    for (const { hash } of slips.toReversed()) {
      const record =
        this.unstored.get(hash)?.record ?? (await withDatabase((database) => database.get('records', hash)));
      if (record) records.push(record);
    }
    return records;
  }

  async mark(slips: Slip[], change: Partial<Pick<Slip, 'state' | 'refusal'>>): Promise<void> {
    for (const slip of slips) {
      const unstored = this.unstored.get(slip.hash);
      if (unstored) Object.assign(unstored.slip, change);
      else await withDatabase((database) => database.put('slips', { ...slip, ...change }));
    }
    await this.reload();
  }
}
