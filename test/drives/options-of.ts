/** Drive options from a command line. A value runs to the next flag, so it needs no quotes. */
export function optionsOf(line: string) {
  const pairs = line.split(/(?:^| )--/).filter(Boolean);
  const keyOf = (pair: string) => pair.split(' ')[0].replace(/-(.)/g, (_, letter) => letter.toUpperCase());
  return Object.fromEntries(pairs.map((pair) => [keyOf(pair), pair.slice(pair.indexOf(' ') + 1)]));
}
