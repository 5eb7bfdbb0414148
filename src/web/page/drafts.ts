import { base64Of } from '../../log/outbox/record.js';
import { decodeRings, encodeRings } from '../../log/store/ring-bytes.js';
import type { Ring } from '../../signal/types.js';
import type { Visit } from '../../visit/visit.js';
import { hasNews } from '../../visit/visit.js';
import type { RecordSummary } from './storage.js';
import { PAGE_FOLDER, Shelf } from './storage.js';

// A visit is stored at every change, since a belt can be read as found only once.

export interface Draft {
  address: string;
  title: string;
  changedAt: string;
  beltIndex: number;
  visit: Visit;
  /** The visit that "Start again" set aside. */
  forgotten: Visit | null;
  /** The record that this visit was saved as, before it was changed again. */
  saved: Pick<RecordSummary, 'hash' | 'takenAt'> | null;
}

const shelf = new Shelf<string>(`beltsonic draft ${PAGE_FOLDER} `);
const packed = new WeakMap<Ring, string>();

function packedRing(ring: Ring): string {
  if (!packed.has(ring)) packed.set(ring, base64Of(encodeRings([ring])));
  return packed.get(ring) ?? '';
}

const unpackedRing = (text: string): Ring | undefined =>
  decodeRings(Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0)))[0];

/** False where it will not outlast the page. Short of room, it is stored without its rings. */
export function storeDraft(unit: string, draft: Draft): boolean {
  const textWith = (ringAs: (ring: Ring) => string | undefined): string =>
    JSON.stringify(draft, (key, value) => (key === 'ring' && value ? ringAs(value) : value));
  return (
    shelf.put(unit, textWith(packedRing)) ||
    shelf.put(
      unit,
      textWith(() => undefined),
    )
  );
}

export function loadDraft(unit: string, withRings = true): Draft | null {
  try {
    return JSON.parse(shelf.get(unit) ?? 'null', (key, value) =>
      key !== 'ring' ? value : withRings ? unpackedRing(value) : undefined,
    );
  } catch {
    return null;
  }
}

export function removeDraft(unit: string): void {
  shelf.remove(unit);
}

/** Those that hold something to save, by the unit that each is of. */
export function unsavedDrafts(): Map<string, Draft> {
  const drafts = shelf.keys().map((unit) => [unit, loadDraft(unit, false)] as const);
  return new Map(drafts.flatMap(([unit, draft]) => (draft && hasNews(draft.visit) ? [[unit, draft]] : [])));
}
