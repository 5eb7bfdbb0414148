import type { OutboxItem } from '../../log/outbox/record.js';
import { outboxEdit, outboxRecord } from '../../log/outbox/record.js';
import { decide } from '../../visit/decision/decide.js';
import { localTime } from '../../visit/local-time.js';
import type { Measurement } from '../../visit/measurement.js';
import { isMeasured } from '../../visit/measurement.js';
import type { PhoneEdit } from './register-edit.js';
import type { RecordSummary } from './storage.js';
import { Shelf, technicianName, withDatabase } from './storage.js';

interface Stored {
  summary: RecordSummary;
  item: OutboxItem;
}

const newSummary = (hash: string, takenAt: string, tag: string | null): RecordSummary => ({
  ...{ hash, takenAt, tag, frequencyHz: null, verdict: 'none' },
  ...{ state: 'waiting', refusal: null },
});

/** Everything that was saved on this phone. It stays after it is sent, so any of it can be exported again. */
export class Outbox {
  private stored: RecordSummary[] = [];
  /** What the database would not take. */
  private readonly spare = new Shelf<Stored>('beltsonic spare ');
  private spareSummaries: RecordSummary[] = [];

  constructor(private readonly onChange: () => void) {}

  /** Newest first. */
  get summaries(): RecordSummary[] {
    const all = new Map([...this.stored, ...this.spareSummaries].map((summary) => [summary.hash, summary]));
    return [...all.values()].sort((a, b) => Date.parse(b.takenAt) - Date.parse(a.takenAt));
  }

  /** The records that stand. */
  get visits(): RecordSummary[] {
    return this.summaries.filter(({ kind, replacedBy }) => !kind && !replacedBy);
  }

  /** Those not known to be in a log. An exported file may yet be lost, so its records are among them. */
  get unsent(): RecordSummary[] {
    return this.summaries.filter(({ state }) => state !== 'logged');
  }

  /** Whether closing the page would lose a record. */
  get isAtRisk(): boolean {
    return this.spareSummaries.some(({ hash, state }) => state === 'waiting' && !this.spare.isStored(hash));
  }

  /** Another tab may have saved since. */
  async reload(): Promise<void> {
    this.stored = await withDatabase((database) => database.getAll('slips')).catch(() => this.stored);
    this.spareSummaries = this.spare.keys().flatMap((hash) => this.spare.get(hash)?.summary ?? []);
    this.onChange();
  }

  /** Gives its summary, once it is kept as well as it can be. */
  async addRecord(measurement: Measurement, unit: string): Promise<RecordSummary> {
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
    return this.keep({ item, summary: { ...newSummary(item.hash, takenAt, tag), frequencyHz, verdict, visit } });
  }

  addEdit({ item, editedAt, drive }: PhoneEdit): Promise<RecordSummary> {
    return this.keep({ item, summary: { ...newSummary(item.hash, editedAt, drive.tag), kind: 'drive', drive } });
  }

  /** Withdraws a record in favour of its corrected self. One that may have left the phone has to be voided. */
  async replace(hash: string, by: RecordSummary, mayHaveLeft: boolean): Promise<void> {
    const old = this.summaries.find((summary) => summary.hash === hash);
    if (!old || hash === by.hash) return;
    const isSafe = this.spare.isStored(by.hash);
    if (old.state === 'waiting' && !mayHaveLeft && isSafe && (await this.remove(hash))) return this.reload();
    const { takenAt } = localTime();
    const technician = technicianName();
    const item = outboxEdit('void', { record: hash, reason: 'saved again with a change', takenAt, technician });
    await this.keep({
      item,
      summary: { ...newSummary(item.hash, takenAt, old.tag), kind: 'void', replacedBy: by.hash },
    });
    await this.mark([old], { replacedBy: by.hash });
  }

  /** Those that can be read, oldest first. */
  async itemsOf(summaries: RecordSummary[]): Promise<OutboxItem[]> {
    const items: OutboxItem[] = [];
    for (const { hash } of summaries.toReversed()) {
      const item =
        this.spare.get(hash)?.item ??
        (await withDatabase((database) => database.get('records', hash)).catch(() => null));
      if (item) items.push(item);
    }
    return items;
  }

  /** A mark that cannot be stored costs only a second sending. */
  async mark(
    summaries: RecordSummary[],
    change: Partial<Pick<RecordSummary, 'state' | 'refusal' | 'replacedBy'>>,
  ): Promise<void> {
    for (const summary of summaries) {
      const spare = this.spare.get(summary.hash);
      if (spare) this.spare.put(summary.hash, { ...spare, summary: { ...spare.summary, ...change } });
      else
        await withDatabase(async (database) =>
          database.put('slips', { ...((await database.get('slips', summary.hash)) ?? summary), ...change }),
        ).catch(() => {});
    }
    await this.reload();
  }

  private async keep({ item, summary }: Stored): Promise<RecordSummary> {
    try {
      await withDatabase(async (database) => {
        const writing = database.transaction(['records', 'slips'], 'readwrite', { durability: 'strict' });
        await Promise.all([
          writing.objectStore('records').put(item),
          writing.objectStore('slips').put(summary),
          writing.done,
        ]);
      });
      navigator.storage?.persist?.().catch(() => {});
    } catch {
      this.spare.put(summary.hash, { item, summary });
    }
    await this.reload();
    return summary;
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
