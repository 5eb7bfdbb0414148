import { copyFileSync, existsSync, readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse } from 'csv-parse/sync';
import { unzipSync } from 'fflate';
import { readSheet } from 'read-excel-file/node';
import { expect, it } from 'vitest';
import { saveMeasurement } from '../../src/log/records.js';
import { findDrive } from '../../src/workspace/drives.js';
import { commandOnNewLog, tamper } from '../log/log-files.js';
import { at, inLog, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive, reviseDrive } from '../support/register.js';

function logOf(...samples) {
  const command = commandOnNewLog();
  const ids = inLog(command.path, (log) => samples.map((sample) => saveMeasurement(log, sampleMeasurement(sample))));
  return { ...command, ids };
}

it('says that there are no records yet, without creating a log', async () => {
  const { beltsonic, path } = commandOnNewLog();
  expect(await beltsonic('log', 'list')).toMatchObject({ status: 0, stdout: expect.stringMatching(/no records yet/) });
  expect(existsSync(path)).toBe(false);
});

it('does not verify a log that is not there', async () => {
  const { beltsonic, path } = commandOnNewLog();
  const { status, stderr, json } = await beltsonic('log', 'verify', '--json');
  expect([status, stderr, json()[0].ok]).toEqual([1, expect.stringMatching(/no log at .*nothing was verified/), false]);
  expect(existsSync(path)).toBe(false);
});

it('filters by tag, route, verdict and dates', async () => {
  const { beltsonic, ids } = logOf(
    { takenAt: at('2026-02-28', '23:59') },
    { tag: 'B', route: 'south', hz: 38, takenAt: at('2026-03-01', '00:00') },
    { hz: 55, takenAt: at('2026-03-31', '23:59') },
  );
  const listed = async (...filter) => (await beltsonic('log', 'list', '--json', ...filter)).json().map(({ id }) => id);
  expect(await listed('--from', '2026-03', '--to', '2026-03')).toEqual(ids.slice(1));
  expect(await listed('--tag', 'ahu-3', '--verdict', 'out')).toEqual([ids[2]]);
  expect(await listed('--route', 'north', '--limit', '1')).toEqual([ids[2]]);
  for (const date of ['01/02/2026', '2026-02-30'])
    expect((await beltsonic('log', 'list', '--to', date)).status).toBe(2);
});

it('shows each belt as found and as left, and writes a ring as WAV', async () => {
  const { beltsonic, folder, ids } = logOf({ hz: [47.3, 46], foundHz: 38.1 });
  const { stdout } = await beltsonic('log', 'show', ids[0], '--wav', 'ring.wav', '--pluck', '2');
  expect(stdout).toMatch(
    /Belt 1 of 2\n +As found +38.1 Hz, 290 N .*too loose\n.*\n +As left +47.3 Hz, 447 N .*in range/,
  );
  expect(stdout).toMatch(/2026-03-02 10:00 \+01:00 \(Europe\/Berlin\)[\s\S]*Set spread +5.6 %[\s\S]*serial A1/);
  const wav = readFileSync(join(folder, 'ring.wav'));
  expect([wav.toString('latin1', 8, 12), wav.readUInt32LE(24), wav.length]).toEqual([
    'WAVE',
    8000,
    44 + 2 * Math.floor((1000 * 8000) / 760),
  ]);
  expect((await beltsonic('log', 'show', '--wav', 'ring.wav', '--pluck', '0')).stderr).toMatch(/from 1 to 9/);
});

it('voids a record, which stays in the list and still verifies, and then names an altered one', async () => {
  const { beltsonic, path, ids } = logOf({}, { note: 'checked' });
  await beltsonic('log', 'void', ids[0], '--reason', 'wrong span');
  expect((await beltsonic('log', 'list')).stdout).toMatch(new RegExp(`${ids[0]}.*VOID +wrong span`));
  expect((await beltsonic('log', 'verify', '--json')).json()).toMatchObject([{ ok: true, records: 2 }]);
  tamper(path, "UPDATE entries SET body = replace(body, 'checked', 'changed')");
  expect(await beltsonic('log', 'verify')).toMatchObject({ status: 1, stderr: expect.stringContaining(ids[1]) });
});

it('marks an altered record wherever it is shown, and exits 1', async () => {
  const { beltsonic, path, folder, ids } = logOf({}, { hz: 38 });
  tamper(path, `UPDATE entries SET body = replace(body, '"low"', '"ok"')`);
  const marked = { status: 1, stdout: expect.stringMatching(new RegExp(`${ids[1]}.*ALTERED`)) };
  expect(await beltsonic('log', 'list')).toMatchObject(marked);
  expect(await beltsonic('log', 'show')).toMatchObject(marked);
  expect((await beltsonic('log', 'show', ids[0], '--json')).json()).toMatchObject([{ altered: false }]);
  expect((await beltsonic('log', 'export', '--out', 'out.csv')).status).toBe(1);
  const rows = parse(readFileSync(join(folder, 'out.csv')), { bom: true, columns: true });
  expect(rows).toMatchObject([{ Result: 'in range' }, { Result: 'ALTERED' }]);
});

it('exports by extension, and keeps text as text in a spreadsheet and on the terminal', async () => {
  const [location, note] = ['=1+1', '@x \x1b[2J<b>'];
  const { beltsonic, folder, ids } = logOf({ location, note });
  for (const extension of ['csv', 'xlsx', 'json']) await beltsonic('log', 'export', '--out', `out.${extension}`);
  const exported = (extension) => readFileSync(join(folder, `out.${extension}`));
  expect(parse(exported('csv'), { bom: true, columns: true })).toMatchObject([
    { Id: ids[0], Time: '2026-03-02 10:00:00', Location: "'=1+1", Note: "'@x ?[2J<b>", 'Tension (N)': '446.74' },
  ]);
  const [, row] = await readSheet(exported('xlsx'));
  expect(row).toEqual(expect.arrayContaining([location, note, 446.74]));
  expect(Math.abs(Number(row![1]) - Date.parse('2026-03-02T10:00Z'))).toBeLessThan(2);
  expect(String(Buffer.from(unzipSync(exported('xlsx'))['xl/worksheets/sheet1.xml']!))).not.toMatch(/<f[ >]/);
  expect(JSON.parse(String(exported('json')))).toEqual((await beltsonic('log', 'list', '--json')).json());
  expect((await beltsonic('log', 'show', ids[0])).stdout).toMatch(/Note +@x \?\[2J<b>/);
});

it('never writes over a log, under any name', async () => {
  const { beltsonic, path, folder } = logOf({});
  symlinkSync(path, join(folder, 'link.csv'));
  const before = readFileSync(path);
  const attempts = [
    ['report', '--out', path],
    ['log', 'export', '--out', 'link.csv'],
  ];
  for (const args of attempts) {
    expect(await beltsonic(...args)).toMatchObject({ status: 2, stderr: expect.stringMatching(/is an audit log/) });
  }
  expect(readFileSync(path).equals(before)).toBe(true);
});

it('merges a copy, reports a drive edited on both sides, and refuses what is no log', async () => {
  const { beltsonic, path, folder } = logOf({});
  const other = join(folder, 'other.sqlite');
  inLog(path, (log) => addDrive(log, sampleDrive('AHU-3')));
  copyFileSync(path, other);
  inLog(path, (log) => reviseDrive(log, { ...findDrive(log, 'AHU-3'), route: 'east' }));
  inLog(other, (log) => {
    reviseDrive(log, { ...findDrive(log, 'AHU-3'), route: 'west' });
    saveMeasurement(log, sampleMeasurement());
  });
  expect((await beltsonic('log', 'merge', other)).stdout).toMatch(/added 1 record.*\n.*AHU-3 was edited on both sides/);
  await beltsonic('drives', 'edit', 'AHU-3', '--route', 'west');
  expect((await beltsonic('log', 'merge', other)).stdout).toBe(`${other} holds nothing new.\n`);
  writeFileSync(join(folder, 'notes.txt'), 'not a log');
  for (const name of ['notes.txt', 'absent']) expect((await beltsonic('log', 'merge', name)).status).toBe(2);
});
