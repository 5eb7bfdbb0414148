import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/command.js';
import { fileHolding, logIn, recordsIn } from '../support/measuring.js';
import { inTerminal } from '../support/tmux.js';

test('the demo tells its story with no key pressed, and leaves nothing behind', async (context) => {
  const folder = scratchFolder();
  const env = { TMPDIR: folder, BELTSONIC_LOG: join(folder, 'real.sqlite') };
  const demo = inTerminal(context, ['demo'], { env });
  await demo.shows('Saved BC-1');
  expect(demo.output()).toMatch(/TOO LOOSE[\s\S]*From your last adjustment[\s\S]*IN RANGE/);
  await demo.shows('belt 2 of 3');
  demo.press('q');
  expect(await demo.exits()).toBe(0);
  expect(readdirSync(folder)).toEqual([]);
});

test('on a pipe it ends by itself, and a new log keeps history enough for a report', async () => {
  const log = logIn();
  const demo = await run(['demo', ...log, '--json']);
  expect([demo.status, demo.json()]).toMatchObject([0, [{ verdict: 'ok', belts: [{ asFound: { verdict: 'low' } }] }]]);
  expect((await recordsIn(log)).length).toBeGreaterThan(30);
  const page = join(scratchFolder(), 'audit.html');
  await run(['report', ...log, '--out', page]);
  for (const text of ['infeed conveyor', 'worn sheave', 'belt replaced'])
    expect(readFileSync(page, 'utf8')).toContain(text);
});

test('it never writes to a file that exists', async (context) => {
  const file = fileHolding('mine');
  const demo = inTerminal(context, ['demo', '--log', file]);
  await demo.shows('BC-1');
  demo.press('C-c');
  expect([await demo.exits(), readFileSync(file, 'utf8')]).toEqual([0, 'mine']);
});
