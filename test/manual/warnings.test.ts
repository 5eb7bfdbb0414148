import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';

const CODE = '([a-z]+(?:-[a-z]+)*)';

/** The ways in which the source spells a warning's or a rejection's code, with the files to look in. */
const SPELLINGS: [files: RegExp, spelling: RegExp][] = [
  [/\.tsx?$/, new RegExp(String.raw`\b(?:warning|warningEvent|listing)\(\s*'${CODE}'`, 'g')],
  [/\.tsx?$/, new RegExp(String.raw`\bcode: '${CODE}',\s*(?:message|reason)\b`, 'g')],
  [/drives.warnings\.ts$/, new RegExp(`^  '${CODE}': `, 'gm')],
];

/** These are named by a constant or put together, so no spelling finds them. */
const INDIRECT = [
  'plucks-disagree',
  'log-altered',
  'record-lost',
  'tag-clash',
  'register-conflict',
  'clock-contradicted',
  'below-band',
  'above-band',
];

const sources = readdirSync('src', { recursive: true, encoding: 'utf8' })
  .filter((path) => /\.tsx?$/.test(path))
  .map((path) => ({ path, text: readFileSync(join('src', path), 'utf8') }));

function captures(text: string, pattern: RegExp): string[] {
  return [...text.matchAll(pattern)].map(([, found = '']) => found);
}

const spelt = sources.flatMap(({ path, text }) =>
  SPELLINGS.flatMap(([files, spelling]) => (files.test(path) ? captures(text, spelling) : [])),
);

/** The codes in the first column of a page's tables. */
function codesIn(page: string): string[] {
  return captures(page, /^\|([^|]+)\|/gm).flatMap((cell) => captures(cell, /`([^`]+)`/g));
}

const documented = [
  ...codesIn(readFileSync('docs/warnings.md', 'utf8')),
  ...codesIn(readFileSync('docs/import.md', 'utf8').split('\n## Warnings\n')[1] ?? ''),
];

test('the manual defines each code of the source once, and no other', () => {
  expect(documented.toSorted()).toEqual([...new Set([...spelt, ...INDIRECT])].sort());
});

test.for(INDIRECT)('%s is still in the source', (code) => {
  expect(sources.some(({ text }) => text.includes(`'${code}'`))).toBe(true);
});
