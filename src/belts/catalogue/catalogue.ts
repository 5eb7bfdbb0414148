import builtIn from './belts.json' with { type: 'json' };
import type { CatalogueEntry } from './schema.js';

/** Belt sections and the user's own belts, by `nameKey`. */
export type Catalogue = ReadonlyMap<string, CatalogueEntry>;

/** A name without its case, spaces and punctuation. */
export function nameKey(name: string): string {
  return name
    .normalize('NFKC')
    .toUpperCase()
    .replace(/[^\p{L}\d]/gu, '');
}

/** `over` amends `under`: its figures win, and its masses come first. */
export function amend(under: CatalogueEntry | undefined, over: CatalogueEntry): CatalogueEntry {
  const family = over.family ?? under?.family ?? (over.pitch ? 'timing' : undefined);
  return { ...under, ...over, family, masses: [...(over.masses ?? []), ...(under?.masses ?? [])] };
}

export function extendCatalogue(catalogue: Catalogue, entries: CatalogueEntry[]): Catalogue {
  const extended = new Map(catalogue);
  for (const entry of entries) extended.set(nameKey(entry.name), amend(extended.get(nameKey(entry.name)), entry));
  return extended;
}

// The cast is safe because a test checks the file against the schema.
export const BUILT_IN: Catalogue = extendCatalogue(new Map(), builtIn.belts as CatalogueEntry[]);

/** What the user's own file has added to the built-in catalogue, or amended in it. */
export function ownBeltsIn(catalogue: Catalogue = BUILT_IN): CatalogueEntry[] {
  return [...catalogue].flatMap(([key, entry]) => (entry === BUILT_IN.get(key) ? [] : entry));
}

/** The catalogue that `ownBeltsIn` gave these entries for. */
export function catalogueWith(own: CatalogueEntry[]): Catalogue {
  return new Map([...BUILT_IN, ...own.map((entry) => [nameKey(entry.name), entry] as const)]);
}
