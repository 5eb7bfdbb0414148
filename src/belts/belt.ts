import { parseQuantity } from '../units/quantity.js';
import type { Words } from '../words.js';
import { onTerminal } from '../words.js';
import { amend, BUILT_IN, type Catalogue, nameKey } from './catalogue/catalogue.js';
import type { CatalogueEntry } from './catalogue/schema.js';
import { decodeIfClear, type Marking, tryDecodeMarking, unknownMarking } from './markings/marking.js';

/** A marking together with what the catalogue holds on it. */
export interface Belt extends Marking {
  entry: CatalogueEntry;
}

/** Whether the user's own catalogue has a say in the belt. */
export function isOwnBelt({ entry, profile }: Belt): boolean {
  return entry !== BUILT_IN.get(nameKey(profile));
}

/** The masses given for one named part are for the whole of it, whatever its ribs or variant. */
function asWholePart(entry: CatalogueEntry, variant: Marking['variant']): CatalogueEntry {
  return { ...entry, masses: entry.masses?.map((mass) => ({ perRib: false, ...mass, variant: variant ?? undefined })) };
}

function ownBelt(entry: CatalogueEntry, lengthMm?: string, widthMm?: string): Belt {
  return {
    marking: [lengthMm, entry.name, widthMm].filter(Boolean).join('-'),
    profile: entry.name,
    family: entry.family ?? null,
    pitchM: entry.pitch ? parseQuantity(entry.pitch, 'length', 'pitch') : null,
    pitchLengthM: Number(lengthMm) / 1000 || null,
    widthM: Number(widthMm) / 1000 || null,
    ribs: null,
    doubleSided: false,
    variant: null,
    openEnded: false,
    maker: null,
    line: null,
    note: null,
    entry: asWholePart(entry, null),
  };
}

/** One of the user's own sections between a length and a width in millimetres: 1200-HABA5-30. */
function ownSection(text: string, catalogue: Catalogue): Belt | null {
  const [, lengthMm, name = '', widthMm] = /^(\d{2,5})[\s\p{Pd}]+(.+)[\s\p{Pd}](\d{1,3})$/u.exec(text.trim()) ?? [];
  const entry = BUILT_IN.has(nameKey(name)) ? undefined : catalogue.get(nameKey(name));
  return entry ? ownBelt(entry, lengthMm, widthMm) : null;
}

/** Reads a marking or the name of one of the user's own belts. An own belt named by a marking amends its section. */
export function identifyBelt(text: string, catalogue: Catalogue, maker: string | null = null): Belt {
  const own = BUILT_IN.has(nameKey(text)) ? undefined : catalogue.get(nameKey(text));
  const ofOwnSection = own ? null : ownSection(text, catalogue);
  if (ofOwnSection) return ofOwnSection;
  const marking = own ? decodeIfClear(text) : tryDecodeMarking(text, maker);
  const section = marking && catalogue.get(nameKey(marking.profile));
  if (marking && section) {
    const part = own ?? catalogue.get(nameKey(marking.marking));
    const isAmended = part && part !== section;
    return { ...marking, entry: isAmended ? amend(section, asWholePart(part, marking.variant)) : section };
  }
  if (own) return ownBelt(own);
  const ownNames = [...catalogue].filter(([key]) => !BUILT_IN.has(key)).map(([, { name }]) => name);
  throw unknownMarking(text, ownNames);
}

/** What had to be assumed of its marking. */
export function noteOn({ note, plainNote }: Belt): Words | null {
  return note === null ? null : onTerminal(note, plainNote ?? note);
}
