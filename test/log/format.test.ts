import { chmodSync, copyFileSync, readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { latestCalibration } from '../../src/log/calibrations.js';
import { readOutbox, receiveOutbox } from '../../src/log/outbox/receive.js';
import { readRecords, saveMeasurement, withRings } from '../../src/log/records.js';
import { inspectLogFile } from '../../src/log/store/file-header.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { parseRoute } from '../../src/web/route-versions.js';
import { listDrives } from '../../src/workspace/drives.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { conflictOf } from '../support/register.js';
import { openedAt, registerOf } from '../web/on-phone.js';
import { commandOnNewLog, newLogPath } from './log-files.js';
import { inLog, sampleMeasurement, sampleRing } from './samples.js';

// The fixture stands for every log that users already have. Never write it again: a new format gets a new fixture.
const NEWEST_HASHES = [
  '621e5929ec0cf01a435ac5a0baf065b2add744a53ff690f8d6f1303955765a5e',
  '975e3064b2b1c7afe0eec4ab026f2ed188c2b73044f6c0869ba67f995c0bb45f',
];

function copyOfFormat1() {
  const command = commandOnNewLog();
  copyFileSync('fixtures/log-format-1.sqlite', command.path);
  return command;
}

it('opens a log of the first format whole, and goes on writing it', () => {
  inLog(copyOfFormat1().path, (log) => {
    expect(verifyLog(log)).toMatchObject({ fault: null, recordCount: 4, newestHashes: NEWEST_HASHES });
    const records = [...readRecords(log)];
    expect(records).toMatchObject([
      { measurement: { tag: 'AHU-3', tensionN: expect.closeTo(446.7, 1), verdict: 'ok', note: 'Retensioned.' } },
      { voided: { reason: 'plucked the wrong span' } },
      { measurement: { tag: '007', location: 'Kühlturm', evidence: 'typed', verdict: 'low' } },
      { measurement: { setSpread: expect.closeTo(0.042, 3) } },
    ]);
    const { ring } = withRings(log, records[0]!).belts[0]!.beforeAdjustment!.plucks[1]!;
    expect(ring?.samples[45]).toBeCloseTo(sampleRing(38.1).samples[45]!, 2);
    expect(listDrives(log, { orRetired: true })).toMatchObject([
      { tag: '007', isRetired: true },
      { tag: 'AHU-3', intervalDays: 30, options: { belt: '1040-8M-50' } },
    ]);
    expect(conflictOf(log, 'AHU-3')?.differences).toEqual([{ field: 'route', kept: 'west', setAside: 'east' }]);
    expect(latestCalibration(log, 'clock', 'A1')?.value).toBe(1.002);
    saveMeasurement(log, sampleMeasurement());
    expect(verifyLog(log, undefined, NEWEST_HASHES)).toMatchObject({ fault: null, recordCount: 5 });
  });
});

it('shows and reports a log of the first format', async () => {
  const { beltsonic } = copyOfFormat1();
  expect((await beltsonic('drives', 'show', 'AHU-3')).stdout).toMatch(/290 N +447 N +in range/);
  expect((await beltsonic('report', '--out', 'audit.html', '--json')).json()).toMatchObject([
    { drives: 2, verified: true },
  ]);
});

const formatOf = (path) => inspectLogFile(path).format;

it.each([
  ['log-format-1.sqlite', 1, 4],
  ['log-format-1-later.sqlite', 1, 5],
  ['log-format-2.sqlite', 2, 8],
  ['log-format-3.sqlite', 3, 11],
])('reads %s without changing it, and raises its format at the first write', async (name, format, records) => {
  const { path, beltsonic } = commandOnNewLog();
  copyFileSync(`fixtures/${name}`, path);
  chmodSync(path, 0o444);
  for (const args of [
    ['drives', 'list', '--all'],
    ['log', 'list'],
    ['log', 'verify'],
    ['report', '--out', 'audit.html'],
  ]) {
    expect(await beltsonic(...args)).toMatchObject({ status: 0, stderr: '' });
  }
  expect((await beltsonic('log', 'list', '--json')).json()).toHaveLength(records);
  expect([readFileSync(path).equals(readFileSync(`fixtures/${name}`)), formatOf(path)]).toEqual([true, format]);
  chmodSync(path, 0o644);
  inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
  expect([formatOf(path), inLog(path, verifyLog).fault]).toEqual([3, null]);
});

it('keeps the targets of a later log of the first format, and agrees with its route file and its labels', () => {
  const path = newLogPath();
  copyFileSync('fixtures/log-format-1-later.sqlite', path);
  const route = parseRoute(readFileSync('fixtures/route-version-1.json', 'utf8'), 'route');
  const labels = readFileSync('fixtures/labels-version-1.txt', 'utf8').trim().split('\n');
  const bandOf = ({ target }) => [target.minHz, target.maxHz].map((hz) => hz.toFixed(2));
  const bands = JSON.parse(readFileSync('fixtures/route-version-1.json', 'utf8')).map(({ phone }) =>
    bandOf(phone.drive),
  );
  expect(inLog(path, (log) => historiesOf(log, {}, new Date()).map(({ today }) => bandOf(today)))).toEqual(bands);
  expect(labels.map((label) => bandOf(openedAt(label.split('#')[1], []).job.drive))).toEqual(bands);
  expect(route.map(({ tag }) => bandOf(openedAt(`tag=${tag}`, route).job.drive))).toEqual(bands);
});

it.each([
  [1, 1],
  [2, 5],
])('takes an outbox of version %i', (version, added) => {
  const { records } = readOutbox(readFileSync(`fixtures/outbox-version-${version}.json`, 'utf8'), 'outbox');
  expect(inLog(newLogPath(), (log) => receiveOutbox(log, records))).toMatchObject({ added, refused: [] });
});

it('gives the targets and open findings that a route file of version 2 has, from that file and from its log', () => {
  const path = newLogPath();
  copyFileSync('fixtures/log-format-2.sqlite', path);
  const text = readFileSync('fixtures/route-version-2.json', 'utf8');
  const factsOf = ({ target }, findings) => [
    target.minHz.toFixed(2),
    target.maxHz.toFixed(2),
    findings.map(({ code, note, since }) => [code, note, since]),
  ];
  const written = JSON.parse(text);
  const register = registerOf(parseRoute(text, 'route'));
  const expected = written.map(({ phone }) => factsOf(phone.drive, phone.findings));
  for (const histories of [
    inLog(path, (log) => historiesOf(log, {}, new Date())),
    register.drives.map((drive) => register.historyOf(drive)),
  ]) {
    expect(histories.map(({ today, findings }) => factsOf(today, findings))).toEqual(expected);
  }
});
