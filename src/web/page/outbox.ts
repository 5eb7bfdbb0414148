import type { OutboxItem } from '../../log/outbox/record.js';
import { outboxEdit, outboxRecord } from '../../log/outbox/record.js';
import { decide } from '../../visit/decision/decide.js';
import { localTime } from '../../visit/local-time.js';
import type { Measurement } from '../../visit/measurement.js';
import { isMeasured } from '../../visit/measurement.js';
import type { PhoneEdit } from './register-edit.js';
import type { Slip } from './storage.js';
import { Shelf, settings, withDatabase } from './storage.js';

interface Kept {
  slip: Slip;
  item: OutboxItem;
}

const newSlip = (hash: string, takenAt: string, tag: string | null): Slip => ({
  ...{ hash, takenAt, tag, frequencyHz: null, verdict: 'none' },
  ...{ state: 'waiting', refusal: null },
});

/** Everything that was saved on this phone. It stays after it is sent, so any of it can be exported again. */
export class Outbox {
  private stored: Slip[] = [];
  /** What the database would not take. */
  private readonly spare = new Shelf<Kept>('beltsonic spare ');
  private spareSlips: Slip[] = [];

  constructor(private readonly onChange: () => void) {}

  /** Newest first. */
  get slips(): Slip[] {
    const all = new Map([...this.stored, ...this.spareSlips].map((slip) => [slip.hash, slip]));
    return [...all.values()].sort((a, b) => Date.parse(b.takenAt) - Date.parse(a.takenAt));
  }

  /** The records that stand. */
  get visits(): Slip[] {
    return this.slips.filter(({ kind, replacedBy }) => !kind && !replacedBy);
  }

  /** Those not known to be in a log. An exported file may yet be lost, so its records are among them. */
  get unsent(): Slip[] {
    return this.slips.filter(({ state }) => state !== 'logged');
  }

  /** Whether closing the page would lose a record. */
  get isAtRisk(): boolean {
    return this.spareSlips.some(({ hash, state }) => state === 'waiting' && !this.spare.isStored(hash));
  }

  /** Another tab may have saved since. */
  async reload(): Promise<void> {
    this.stored = await withDatabase((database) => database.getAll('slips')).catch(() => this.stored);
    this.spareSlips = this.spare.keys().flatMap((hash) => this.spare.get(hash)?.slip ?? []);
    this.onChange();
  }

  /** Gives its slip, once it is kept as well as it can be. */
  async addRecord(measurement: Measurement, unit: string): Promise<Slip> {
    const item = outboxRecord(measurement);
    const { takenAt, tag, frequencyHz, verdict, tensionN, findings, fixed, newBelt, note } = measurement;
    const { headline, tone } = decide(measurement);
    const visit = {
      unit,
      isMeasured: isMeasured(measurement),
      tensionN,
      findings,
      fixed,
      newBelt,
      note,
      headline,
      tone,
    };
    return this.keep({ item, slip: { ...newSlip(item.hash, takenAt, tag), frequencyHz, verdict, visit } });
  }

  addEdit({ item, editedAt, drive }: PhoneEdit): Promise<Slip> {
    return this.keep({ item, slip: { ...newSlip(item.hash, editedAt, drive.tag), kind: 'drive', drive } });
  }

  /** Withdraws a record in favour of its corrected self. One that may have left the phone has to be voided. */
  async replace(hash: string, by: Slip, mayHaveLeft: boolean): Promise<void> {
    const old = this.slips.find((slip) => slip.hash === hash);
    if (!old || hash === by.hash) return;
    const isSafe = this.spare.isStored(by.hash);
    if (old.state === 'waiting' && !mayHaveLeft && isSafe && (await this.remove(hash))) return this.reload();
    const { takenAt } = localTime();
    const technician = settings().technician?.trim() || null;
    const item = outboxEdit('void', { record: hash, reason: 'saved again with a change', takenAt, technician });
    await this.keep({ item, slip: { ...newSlip(item.hash, takenAt, old.tag), kind: 'void', replacedBy: by.hash } });
    await this.mark([old], { replacedBy: by.hash });
  }

  /** Those that can be read, oldest first. */
  async itemsOf(slips: Slip[]): Promise<OutboxItem[]> {
    const items: OutboxItem[] = [];
    for (const { hash } of slips.toReversed()) {
      const item =
        this.spare.get(hash)?.item ??
        (await withDatabase((database) => database.get('records', hash)).catch(() => null));
      if (item) items.push(item);
    }
    return items;
  }

  /** A mark that cannot be stored costs only a second sending. */
  async mark(slips: Slip[], change: Partial<Pick<Slip, 'state' | 'refusal' | 'replacedBy'>>): Promise<void> {
    for (const slip of slips) {
      const spare = this.spare.get(slip.hash);
      if (spare) this.spare.put(slip.hash, { ...spare, slip: { ...spare.slip, ...change } });
      else
        await withDatabase(async (database) =>
          database.put('slips', { ...((await database.get('slips', slip.hash)) ?? slip), ...change }),
        ).catch(() => {});
    }
    await this.reload();
  }

  private async keep({ item, slip }: Kept): Promise<Slip> {
    try {
      await withDatabase(async (database) => {
        const writing = database.transaction(['records', 'slips'], 'readwrite', { durability: 'strict' });
        await Promise.all([
          writing.objectStore('records').put(item),
          writing.objectStore('slips').put(slip),
          writing.done,
        ]);
      });
      navigator.storage?.persist?.().catch(() => {});
    } catch {
      this.spare.put(slip.hash, { item, slip });
    }
    await this.reload();
    return slip;
  }

  private async remove(hash: string): Promise<boolean> {
    if (this.spare.get(hash)) {
      this.spare.remove(hash);
      return true;
    }
    const removing = withDatabase(async (database) => {
      const writing = database.transaction(['records', 'slips'], 'readwrite');
      await Promise.all([
        writing.objectStore('records').delete(hash),
        writing.objectStore('slips').delete(hash),
        writing.done,
      ]);
    });
    return removing.then(
      () => true,
      () => false,
    );
  }
}
