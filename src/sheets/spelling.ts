/** Lower case with no accents, as people type when their keyboard has none. */
export function folded(text: string): string {
  return text.normalize('NFKD').replace(/\p{M}/gu, '').toLowerCase().replaceAll('ß', 'ss');
}

/** From each folded spelling to what it means, for tables that list the spellings of each meaning between commas. */
export function lexicon(...tables: Record<string, string>[]): Map<string, string> {
  const entries = tables.flatMap((table) => Object.entries(table));
  return new Map(
    entries.flatMap(([meaning, words]) =>
      words
        .split(', ')
        // Lüfter is also written Luefter.
        .flatMap((word) => [word, word.replace(/[äöü]/g, '$&e')])
        .map((word) => [folded(word), meaning] as const),
    ),
  );
}
