import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { obstaclesTo } from '../../src/drives/obstacles.js';
import { anySolved, checked } from '../support/drives.js';

// Seeded drives with what `target` and `check` answer: null where they refuse. Change a line only on purpose.
const PINNED = readFileSync(new URL('pinned-drives.jsonl', import.meta.url), 'utf8')
  .trim()
  .split('\n')
  .map((line) => JSON.parse(line));

const rounded = (value) => (value ? Number(value.toPrecision(6)) : null);

test.for(PINNED)('%j keeps its answers', ([options, figures, rated]) => {
  const drive = anySolved(options);
  const { massKgPerM, spanM, target, warnings } = drive;
  const codes = [...new Set(warnings.map(({ code }) => code))].sort().join(' ');
  const band = [target?.minN, target?.maxN, target?.minHz].map(rounded);
  const found = [rounded(massKgPerM?.value), rounded(spanM?.value), target?.method ?? null, ...band, codes];
  expect(obstaclesTo(drive, 'show').length > 0 ? null : found).toEqual(figures);

  const rating = drive.belt && obstaclesTo(drive, 'rate').length === 0 ? checked(options).rating : null;
  expect(rating && [rating.verdict, rounded(rating.capacityW)]).toEqual(rated);
});
