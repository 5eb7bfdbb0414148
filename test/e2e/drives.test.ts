import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { readSheet } from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { saveMeasurement } from '../../src/log/records.js';
import { commandOnNewLog } from '../log/log-files.js';
import { at, inLog, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive } from '../support/register.js';

const DRIVE = ['--belt', '1040-8M-50', '--span', '400mm', '--target', '400N..480N'];

it('registers a drive, measures it by tag alone, and keeps history through an edit and retirement', async () => {
  const { beltsonic } = commandOnNewLog();
  await beltsonic('drives', 'add', 'AHU-3', ...DRIVE, '--location', 'Roof', '--interval', '4w');
  expect((await beltsonic('drives', 'list')).stdout).toMatch(/AHU-3 +Roof .*never .*now DUE/);
  await beltsonic('measure', 'ahu-3', '--hz', '47.3');
  await beltsonic('drives', 'edit', 'AHU-3', '--span', '500mm', '--location', 'Yard');
  expect((await beltsonic('drives', 'list', '--json')).json()).toMatchObject([
    {
      tag: 'AHU-3',
      spanM: 0.5,
      target: { minN: 400 },
      intervalDays: 28,
      why: 'record-in-doubt',
      last: { verdict: 'high', recordedVerdict: 'ok', frequencyHz: 47.3 },
    },
  ]);
  await beltsonic('drives', 'retire', 'AHU-3');
  expect((await beltsonic('drives', 'list', '--json')).stdout).toBe('');
  expect((await beltsonic('log', 'list', '--json')).json()).toMatchObject([
    { location: 'Roof', spanM: 0.4, tensionN: expect.closeTo(446.7, 1), evidence: 'typed' },
  ]);
  expect((await beltsonic('drives', 'edit', 'AHU-3', '--restore', '--json')).json()[0].retired).toBe(false);
});

it('refuses a mistyped tag and a drive that cannot be worked out', async () => {
  const { beltsonic, path } = commandOnNewLog();
  inLog(path, (log) => addDrive(log, sampleDrive('AHU-3')));
  expect(await beltsonic('drives', 'show', 'AUH3')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/AHU-3\?/),
  });
  expect((await beltsonic('drives', 'edit', 'AHU-3', '--span', '400')).status).toBe(2);
  expect((await beltsonic('drives', 'add', 'B', '--belt', 'SPB2500')).status).toBe(2);
  expect((await beltsonic('drives', 'list', '--json')).json()).toMatchObject([{ tag: 'AHU-3', spanM: 0.4 }]);
});

it('answers in the units typed, names what an edit drops, and writes what is due as a work list', async () => {
  const { beltsonic, folder } = commandOnNewLog();
  expect((await beltsonic('drives', 'list', '--due', '--out', 'work.xlsx')).status).toBe(1);
  const added = await beltsonic('drives', 'add', 'F', '--belt', 'B75', '--pulleys', '5in,10in', '--weighed', '340g');
  expect(added.stdout).toMatch(/Target .* lbf/);
  expect((await beltsonic('drives', 'edit', 'F', '--belt', 'B78')).stdout).toMatch(/dropped --weighed 340g/);
  await beltsonic('drives', 'list', '--due', '--out', 'work.xlsx');
  const [, row] = await readSheet(join(folder, 'work.xlsx'));
  expect(row).toEqual(expect.arrayContaining(['F', 'never measured', 'check the tension', 'B78']));
});

it('suggests a route once, however its drives spell it', async () => {
  const { beltsonic, path } = commandOnNewLog();
  inLog(path, (log) => ['roof', 'Roof'].map((route, index) => addDrive(log, sampleDrive(`F-${index}`, { route }))));
  expect((await beltsonic('drives', 'list', '--route', 'rof')).stdout).toMatch(/Did you mean Roof\?/);
});

it('shows the history and trend of a belt that keeps losing tension', async () => {
  const { beltsonic, path } = commandOnNewLog();
  inLog(path, (log) => {
    addDrive(log, sampleDrive('AHU-3'));
    for (const month of [1, 2, 3]) {
      saveMeasurement(log, sampleMeasurement({ hz: 51 - 3 * month, takenAt: at(`2026-0${month}-01`) }));
    }
  });
  const { stdout } = await beltsonic('drives', 'show', 'AHU-3', '--units', 'imperial');
  expect(stdout).toMatch(/Keeps losing tension/);
  expect(stdout).toMatch(/2026-03-01 +79.2 lbf +79.2 lbf +too loose +\.+\*\.+\[\.+\]/);
  expect(Math.max(...stdout.split('\n').map((line) => line.length))).toBeLessThanOrEqual(80);
});

it('imports all or nothing, with a dry run that creates no log, and exports what it imported', async () => {
  const { beltsonic, path, folder } = commandOnNewLog();
  const sheet = 'Tag,Belt,Span (mm)\n007,SPB2500,800\n';
  writeFileSync(join(folder, 'good.csv'), sheet);
  writeFileSync(join(folder, 'bad.csv'), `${sheet}008,SPB2500,long\n`);
  expect((await beltsonic('drives', 'import', 'good.csv', '--dry-run')).stdout).toMatch(/Dry run.* 1 added/);
  expect(existsSync(path)).toBe(false);
  expect(await beltsonic('drives', 'import', 'bad.csv')).toMatchObject({
    status: 2,
    stderr: expect.stringMatching(/Row 3 \(008\).*long.*\n.*Nothing was imported/),
  });
  expect((await beltsonic('drives', 'import', 'good.csv', '--json')).json()).toMatchObject([
    { row: 2, tag: '007', action: 'added' },
  ]);
  await beltsonic('drives', 'export', '--out', 'back.xlsx');
  expect((await beltsonic('drives', 'import', 'back.xlsx')).stdout).toMatch(/0 added, 0 updated, 1 unchanged/);
});
