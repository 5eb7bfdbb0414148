import { copyFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { commandOnNewLog, tamper } from '../log/log-files.js';
import { newSite } from '../log/sync/sites.js';

const BELT = ['--belt', 'A48', '--span', '400mm', '--target', '55Hz..65Hz'];

async function plantWith(...tags: string[]) {
  const plant = commandOnNewLog();
  for (const tag of tags) await plant.beltsonic('drives', 'add', tag, ...BELT, '--location', `By ${tag}`);
  const json = async (...args: string[]) => (await plant.beltsonic(...args, '--json')).json();
  return { ...plant, json };
}

test('a rename that meets another machine leaves two drives, and a clash that a rename settles', async () => {
  const [a, b] = [await plantWith('P-7'), await plantWith()];
  copyFileSync(a.path, b.path);
  await a.beltsonic('measure', 'P-7', '--hz', '40');
  await a.beltsonic('drives', 'rename', 'P-7', 'P-8');
  await b.beltsonic('drives', 'add', 'P-8', '--target', '90Hz..99Hz');
  const merged = await a.beltsonic('log', 'merge', b.path);
  expect(merged.stdout + merged.stderr).toContain('2 drives have the tag P-8');
  expect(await a.beltsonic('measure', 'P-8', '--hz', '60')).toMatchObject({ status: 2 });
  await a.beltsonic('drives', 'rename', 'P-8', 'P-9');
  expect(await a.json('drives', 'list')).toMatchObject([
    { tag: 'P-8', why: 'out-of-range', warnings: [] },
    { tag: 'P-9', why: 'never-measured', warnings: [] },
  ]);
});

test("an import that gives a renamed drive's old tag to another machine leaves that drive alone", async () => {
  const { beltsonic, json, folder } = await plantWith('P-7');
  await beltsonic('drives', 'rename', 'P-7', 'CWP-7');
  writeFileSync(join(folder, 'list.csv'), 'Tag,Location,Belt,Span\nP-7,Yard,B56,500mm\n');
  const { stdout, stderr } = await beltsonic('drives', 'import', 'list.csv');
  expect(stdout + stderr).toContain('CWP-7');
  expect(await json('drives', 'list')).toMatchObject([{ tag: 'CWP-7', location: 'By P-7', options: { belt: 'A48' } }]);
});

test('fixing one finding closes only that one, and a reading of a like unit closes none', async () => {
  const { beltsonic, json } = await plantWith('F');
  for (const note of ['bent guard', 'loose wire']) await beltsonic('measure', 'F', '--finding', `other: ${note}`);
  expect(await beltsonic('measure', 'F', '--fixed', 'other')).toMatchObject({ status: 2 });
  await beltsonic('measure', 'F', '--fixed', (await json('drives', 'list'))[0].findings[0].id);
  await beltsonic('measure', ...BELT, '--hz', '60', '--finding', 'oil');
  await beltsonic('measure', ...BELT, '--hz', '60');
  expect((await json('drives', 'list', '--due')).map(({ findings }) => findings)).toMatchObject([
    [{ note: 'loose wire' }],
    [{ code: 'oil' }],
  ]);
});

test("a first sync with another plant's site needs --join, and one with a like register does not", async (context) => {
  const { url } = await newSite(context);
  const [north, colleague, south] = [await plantWith('AHU-1'), await plantWith('AHU-1'), await plantWith()];
  await south.beltsonic('drives', 'add', 'AHU-1', '--belt', 'B56', '--span', '500mm');
  for (const { beltsonic } of [north, colleague])
    expect(await beltsonic('log', 'sync', url)).toMatchObject({ status: 0 });
  expect(await colleague.json('drives', 'list')).toHaveLength(1);
  expect((await south.beltsonic('log', 'sync', url)).stderr).toContain('--join');
  await south.beltsonic('log', 'sync', url, '--join');
  expect(await south.json('drives', 'list')).toHaveLength(2);
});

test('a belt that is gone has no say, and a past report says what was true then', async () => {
  const { beltsonic, json, folder } = await plantWith('A', 'B');
  for (const tag of ['A', 'B'])
    await beltsonic('measure', tag, '--hz', '60', '--finding', 'oil', '--date', '2026-01-10');
  const january = async () => {
    await beltsonic('report', '--to', '2026-01', '--out', 'january.html');
    return /<h2>Summary[\s\S]*<footer>/
      .exec(readFileSync(join(folder, 'january.html'), 'utf8'))[0]
      .replace(
        /<p[^>]*>[^<]*(<b>[^<]*<\/b>)?[^<]*<code>beltsonic log verify.*?<\/p>|Newest hash: \w+|\d+ records?/g,
        '',
      );
  };
  const before = await january();
  await beltsonic('measure', 'A', '--new-belt', '--fixed', 'oil');
  await beltsonic('measure', 'B', '--finding', 'broken-belt', '--fixed', 'oil');
  await beltsonic('measure', 'B', '--fixed', 'broken-belt');
  expect(await json('drives', 'list')).toMatchObject(Array(2).fill({ last: null, isDue: true, why: 'new-belt' }));
  expect([await january(), before]).toEqual([before, expect.stringMatching(/oil/i)]);
});

test('a stored status hides no altered entry', async () => {
  const { beltsonic, json, path } = await plantWith('F');
  await beltsonic('measure', 'F', '--hz', '60', '--finding', 'oil');
  await beltsonic('measure', 'F', '--hz', '60');
  await json('drives', 'list');
  tamper(path, `UPDATE entries SET body = replace(body, '"findings"', '"findingz"')`);
  expect(await json('drives', 'list')).toMatchObject([{ isDue: true, why: 'record-in-doubt' }]);
  for (const args of [
    ['log', 'verify'],
    ['report', '--out', 'audit.html'],
  ])
    expect(await beltsonic(...args)).toMatchObject({ status: 1 });
});

test.for([
  [['--target', '100Hz..130Hz', '--hz', '105', '115', '125'], 3],
  [['--belt', 'SPB2500', '--pulleys', '180mm,355mm', '--belts', '3', '--each-belt', '--hz', '34', '42', '38'], 4],
  [['--preset', 'voron-ab', '--each-belt', '--hz', '105', '115'], 4],
  [['--target', '45Hz..60Hz', '--not-measured', 'no-access'], 0],
] as const)('measure %j exits with %i', async ([args, status]) => {
  expect(await commandOnNewLog().beltsonic('measure', ...args)).toMatchObject({ status });
});
