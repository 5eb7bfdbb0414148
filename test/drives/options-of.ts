/** Drive options from a command line. A value runs to the next flag, so it needs no quotes. */
export function optionsOf(line: string) {
  const pairs = line.split(/(?:^| )--/).filter(Boolean);
  return Object.fromEntries(pairs.map((pair) => [pair.split(' ')[0], pair.slice(pair.indexOf(' ') + 1)]));
}
