// The browser's drafts: one for each drive that has an unsaved visit.

import type { Draft, DraftSlot } from '../../register/draft.js';
import { parseDraft } from '../../register/draft.js';
import { hasNews } from '../../visit/visit.js';
import type { Outbox } from './outbox.js';
import { isOfPlant, PAGE_FOLDER, Shelf } from './storage.js';

interface StoredDraft {
  /** What the drive's entries are filed under. */
  name: string;
  plant: string[];
  /** What opens a drive that no list has. */
  address: string;
  text: string;
}

export type UnsavedVisit = Pick<StoredDraft, 'name' | 'address'> & Pick<Draft, 'title'>;

export class Drafts {
  private readonly shelf = new Shelf<StoredDraft>(`beltsonic visit ${PAGE_FOLDER} `);
  /** The keys of drafts that were saved, and that stay for as long as no other copy would outlast the page. */
  private readonly spent = new Set<string>();

  constructor(
    private readonly outbox: Outbox,
    private readonly plantIds: () => string[],
  ) {}

  /** The slot of the drive with these names, of which the first is its id. */
  slot(names: string[], address: string): DraftSlot {
    const [name = ''] = names;
    const found = (): [string, StoredDraft] | undefined => this.all(names)[0];
    return {
      get: () => found()?.[1].text ?? null,
      put: (text) => {
        const plant = this.plantIds();
        const key = found()?.[0] ?? `${plant[0] ?? ''} ${name}`;
        this.spent.delete(key);
        return this.shelf.put(key, { name, plant, address, text });
      },
      remove: () => {
        const [key] = found() ?? [];
        if (key !== undefined) void this.remove(key);
      },
    };
  }

  /** The drafts that hold something to save. */
  unsaved(): UnsavedVisit[] {
    return this.all().flatMap(([, { name, address, text }]) => {
      const draft = parseDraft(text, false);
      return draft && hasNews(draft.visit) ? { name, address, title: draft.title } : [];
    });
  }

  private all(names?: string[]): [string, StoredDraft][] {
    const isWanted = (key: string): boolean =>
      !this.spent.has(key) && (names?.includes(key.slice(key.indexOf(' ') + 1)) ?? true);
    return this.shelf.keys().flatMap((key): [string, StoredDraft][] => {
      const draft = isWanted(key) && this.shelf.get(key);
      return draft && isOfPlant(draft.plant, this.plantIds()) ? [[key, draft]] : [];
    });
  }

  private async remove(key: string): Promise<void> {
    this.spent.add(key);
    if (!this.outbox.isStored) await this.outbox.settled();
    if (this.outbox.isStored && this.spent.delete(key)) this.shelf.remove(key);
  }
}
