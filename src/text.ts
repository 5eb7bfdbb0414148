import { distance } from 'fastest-levenshtein';

/** Control and direction-override characters, which a terminal would obey instead of showing. */
export const UNPRINTABLE = /[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]/gu;

/** Any text as one line that is safe on a terminal. */
export function printable(text: string): string {
  return text.replace(/\r\n|[\t\n\r]/g, ' ').replace(UNPRINTABLE, '?');
}

/** The known names that `typed` may be a typo for, likeliest first. */
export function nearest(typed: string, known: Iterable<string>, most = 3): string[] {
  const bare = (name: string): string => name.toLowerCase().replace(/[\s_-]/g, '');
  const wanted = bare(typed).slice(0, 100);
  const allowedTypos = Math.max(2, Math.floor(wanted.length / 3));
  return [...known]
    .map((name) => ({ name, typos: distance(wanted, bare(name)) }))
    .filter(({ name, typos }) => typos <= allowedTypos || (wanted.length > 1 && bare(name).includes(wanted)))
    .sort((a, b) => a.typos - b.typos)
    .slice(0, most)
    .map(({ name }) => name);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? '' : 's'}`;
}

/** Text as one word of a command to copy. Double quotes work in cmd.exe too, but do not stop a shell from expanding. */
export function shellWord(text: string): string {
  if (/^[\w./:=+,-]+$/.test(text)) return text;
  return /[$`"!]|\\$/.test(text) ? `'${text.replaceAll("'", "'\\''")}'` : `"${text}"`;
}

/** Tags and routes match whatever their letter case. */
export function keyOf(name: string): string {
  return name.normalize('NFKC').trim().toLowerCase();
}

export function capitalised(text: string): string {
  return text.charAt(0).toUpperCase() + text.slice(1);
}

/** "A, B, C and 4 more". */
export function nameSome(names: string[], most: number): string {
  return names.slice(0, most).join(', ') + (names.length > most ? ` and ${names.length - most} more` : '');
}
