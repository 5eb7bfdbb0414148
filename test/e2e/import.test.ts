import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { commandOnNewLog } from '../log/log-files.js';

it('shows how a list was read, what changes and what is missing, and keeps JSON to one object a row', async () => {
  const { beltsonic, folder } = commandOnNewLog();
  const list = 'Anlage,Belt Size,Qty,Frequency (Hz),Owner\nAHU-1,B56,2,55-58,Kim\nEF-2,A42,1,,Kim\n';
  writeFileSync(join(folder, 'first.csv'), list);
  writeFileSync(join(folder, 'second.csv'), list.replace('B56,2', 'B56,3'));
  const run = (...more: string[]) => beltsonic('drives', 'import', '--column', 'Anlage=tag', ...more);

  expect((await run('first.csv', '--json')).json()).toMatchObject([
    { row: 2, tag: 'AHU-1', action: 'added' },
    { row: 3, tag: 'EF-2', action: 'added', incomplete: true, missing: expect.any(String) },
  ]);
  const { stdout } = await run('second.csv', '--dry-run');
  expect(stdout).toMatch(/Qty +-> number of belts\n.*Frequency \(Hz\) +-> target \(Hz\)\nColumns left out: Owner/);
  expect(stdout).toMatch(/To update:\n +AHU-1: belts 2 -> 3\n1 incomplete.*\n +EF-2: /);
});

it('caps a long list of errors', async () => {
  const { beltsonic, folder } = commandOnNewLog();
  const rows = Array.from({ length: 300 }, (_, index) => `A${index},long`);
  writeFileSync(join(folder, 'bad.csv'), ['Tag,Span', ...rows].join('\n'));
  const { status, stderr } = await beltsonic('drives', 'import', 'bad.csv');
  expect([status, stderr.match(/^Row /gm)?.length]).toEqual([2, 20]);
  expect(stderr).toMatch(/280 more bad rows.*\n.*Correct 300 bad rows/);
});
