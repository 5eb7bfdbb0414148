// A visit is stored at every change, since a belt can be read as found only once. Phones and laptops hold drafts for
// days, so add keys, and never change one's meaning.

import type { DriveOptions } from '../drives/options.js';
import { base64Of, bytesOfBase64, decodeRings, encodeRings } from '../log/store/ring-bytes.js';
import type { Ring } from '../signal/types.js';
import type { Visit } from '../visit/visit.js';

/** A visit that is under way. */
export interface VisitState {
  id: string;
  visit: Visit;
  /** Drive options that hold for this visit alone. */
  overrides: DriveOptions;
  /** When the last reading was taken, or with none when the visit began. */
  readAt: string;
}

export interface Draft extends VisitState {
  /** New at each change, by which a screen sees that another has changed the draft. */
  token: string;
  /** The drive in a few words, for a list of drafts. */
  title: string;
  beltIndex: number;
  /** The visit that "Start again" set aside. */
  forgotten: VisitState | null;
}

/** Where one drive's draft is kept as text: a file, or the browser's storage. */
export interface DraftSlot {
  get(): string | null;
  /** False where the text will not outlast the program. */
  put(text: string): boolean;
  remove(): void;
}

const packed = new WeakMap<Ring, string>();

function packedRing(ring: Ring): string {
  if (!packed.has(ring)) packed.set(ring, base64Of(encodeRings([ring])));
  return packed.get(ring) ?? '';
}

/** False where the draft will not outlast the program. Short of room, it is stored without its rings. */
export function storeDraft(slot: DraftSlot, draft: Draft): boolean {
  const textWith = (ringAs: (ring: Ring) => string | undefined): string =>
    JSON.stringify(draft, (key, value) => (key === 'ring' && value ? ringAs(value) : value));
  return slot.put(textWith(packedRing)) || slot.put(textWith(() => undefined));
}

/** Null where there is none, or it is damaged. A list of drafts needs no rings. */
export function parseDraft<Stored = Draft>(text: string | null | undefined, withRings = true): Stored | null {
  const ringOf = (value: string): Ring | undefined => (withRings ? decodeRings(bytesOfBase64(value))[0] : undefined);
  try {
    const draft = JSON.parse(text ?? 'null', (key, value) => (key === 'ring' ? ringOf(value) : value));
    return Array.isArray(draft?.visit?.steps) ? draft : null;
  } catch {
    return null;
  }
}
