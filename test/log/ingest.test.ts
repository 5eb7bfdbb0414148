import { copyFileSync, readFileSync, truncateSync, writeFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { mergeLog } from '../../src/log/merge.js';
import { receiveOutbox } from '../../src/log/outbox/receive.js';
import { outboxRecord } from '../../src/log/outbox/record.js';
import { saveMeasurement } from '../../src/log/records.js';
import { salvageLog } from '../../src/log/salvage.js';
import { appendEntry } from '../../src/log/store/entries.js';
import { openLog } from '../../src/log/store/log.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { run } from '../support/command.js';
import { addDrive } from '../support/register.js';
import { daysFromNow, withClock } from './clock.js';
import { commandOnNewLog, newLogPath, tamper } from './log-files.js';
import { inLog, sampleDrive, sampleMeasurement } from './samples.js';

const merge = (into, from) => inLog(into, (log) => inLog(from, (other) => mergeLog(log, other)));
const record = (hz, days, more = {}) => sampleMeasurement({ hz, ringLength: 0, takenAt: daysFromNow(days), ...more });
const fromPhone = (path, ...args) => inLog(path, (log) => receiveOutbox(log, [outboxRecord(record(...args))]));
const historyIn = (path) => inLog(path, (log) => historiesOf(log, {}, new Date())[0]!);

function plantLog(records = 0) {
  const { path, ...command } = commandOnNewLog();
  withClock(-100, () => inLog(path, (log) => addDrive(log, sampleDrive('AHU-3'))));
  const save = (index) =>
    inLog(path, (log) =>
      saveMeasurement(log, sampleMeasurement({ hz: 46 + index / 10, takenAt: daysFromNow(index - 50) })),
    );
  return { path, ...command, ids: Array.from({ length: records }, (_, index) => save(index)) };
}

it('keeps, verifies and passes on an entry of a kind that it does not know', () => {
  const [{ path }, other] = [plantLog(1), newLogPath()];
  inLog(path, (log) => appendEntry(log, { kind: 'vibration', data: [1, 2] }, Buffer.from('not rings')));
  // As the version that knows the kind would file it.
  tamper(path, "UPDATE entries SET subject = 'ahu-3', at_ms = 1, day = '2026-01-01' WHERE kind = 'vibration'");
  inLog(path, (log) => saveMeasurement(log, record(47, 0)));
  expect(merge(other, path).added).toEqual({ measurement: 2, drive: 1, void: 0, calibration: 0, vibration: 1 });
  expect(inLog(other, verifyLog)).toMatchObject({ fault: null, hash: inLog(path, verifyLog).hash });
  expect(historyIn(other).isDue).toBe(false);
  tamper(other, "UPDATE entries SET body = replace(body, '[1,2]', '[1,3]')");
  expect(inLog(other, verifyLog).fault).toMatchObject({ kind: 'altered' });
});

describe('a record that came before its date', () => {
  it.each([1, 365])('stays in doubt once that date, %i days on, has passed', (days) => {
    const { path } = plantLog(1);
    fromPhone(path, 47, days);
    expect(withClock(days + 2, () => historyIn(path))).toMatchObject({
      why: 'record-in-doubt',
      doubts: [{ code: 'clock-contradicted' }],
    });
  });

  it.each([1, 365])('hides no later failure, and is cleared by a phone, when it is %i days early', (days) => {
    const [{ path }, other] = [plantLog(1), newLogPath()];
    fromPhone(path, 47, days);
    fromPhone(path, 38, 0.01 / 24);
    merge(other, path);
    for (const copy of [path, other])
      expect(withClock(2, () => historyIn(copy))).toMatchObject({ why: 'out-of-range', doubts: [] });
    withClock(3, () => fromPhone(path, 47, 0));
    expect(withClock(4, () => historyIn(path))).toMatchObject({ isDue: false, doubts: [] });
  });

  it('is not cleared by a record that the log already held', () => {
    const { path } = plantLog();
    fromPhone(path, 47, 0);
    fromPhone(path, 38, 1);
    expect(withClock(3, () => historyIn(path))).toMatchObject({ why: 'out-of-range', isOrderInDoubt: true });
  });

  it('keeps its finding open against a repair that came before it', () => {
    const { path } = plantLog();
    fromPhone(path, 47, -5, { fixed: ['oil'] });
    fromPhone(path, 47, 9, { findings: [{ code: 'oil', note: null }] });
    expect(historyIn(path).findings).toMatchObject([{ code: 'oil' }]);
    fromPhone(path, 47, 0, { fixed: ['oil'] });
    expect(historyIn(path).findings).toEqual([]);
  });
});

it('prints one hash that covers every record from a phone', async () => {
  const { path, beltsonic } = plantLog();
  inLog(path, (log) =>
    receiveOutbox(
      log,
      Array.from({ length: 20 }, (_, index) => outboxRecord(record(47, -1 - index))),
    ),
  );
  const hashes = (await beltsonic('report', '--out', 'audit.html')).stdout.match(/[0-9a-f]{64}/g);
  expect(hashes).toHaveLength(1);
  const copy = newLogPath();
  copyFileSync(path, copy);
  inLog(path, (log) => saveMeasurement(log, record(47, 0)));
  expect((await beltsonic('log', 'verify', hashes[0])).status).toBe(0);
  tamper(copy, 'DELETE FROM entries WHERE seq = 9; DELETE FROM heads WHERE hash NOT IN (SELECT hash FROM entries)');
  expect(inLog(copy, verifyLog).fault).toBeNull();
  expect(inLog(copy, (log) => verifyLog(log, undefined, hashes)).fault).toMatchObject({ kind: 'missing' });
});

describe('a damaged log', () => {
  const salvage = (from, into = newLogPath()) => {
    const damaged = openLog(from, { create: false, isDamaged: true });
    const { lost } = inLog(into, (log) => salvageLog(log, damaged, null));
    damaged.close();
    return { into, lost, ...inLog(into, verifyLog) };
  };

  it.each([
    ['a changed letter', "UPDATE entries SET body = replace(body, 'Roof', 'Rood') WHERE seq = 2"],
    ['a body that cannot be read', 'UPDATE entries SET body = substr(body, 2) WHERE seq = 4'],
    ['changed rings', "UPDATE rings SET data = data || 'x' WHERE rowid = 1"],
  ])('with %s is told at the next measurement, which is still saved', async (_, sql) => {
    const { path, beltsonic } = plantLog(3);
    tamper(path, sql);
    const { status, stdout } = await beltsonic('measure', 'AHU-3', '--hz', '47');
    expect([status, stdout]).toEqual([0, expect.stringMatching(/damaged[\s\S]*--salvage[\s\S]*Saved as record/)]);
  });

  it('gives up what is sound, names what is lost, and merges on', async () => {
    const { path, ids, folder } = plantLog(4);
    const [whole, third] = [newLogPath(), newLogPath()];
    copyFileSync(path, whole);
    tamper(
      path,
      "UPDATE entries SET body = replace(body, 'Roof', 'Rood') WHERE seq = 3; DELETE FROM rings WHERE rowid = 4",
    );
    const into = `${folder}/new.sqlite`;
    const { status, stdout } = await run(['log', 'merge', '--salvage', path, '--log', into]);
    expect([status, stdout]).toEqual([
      0,
      expect.stringMatching(`added 3 records[^]*${ids[1]}, record of AHU-3[^]*the rings of`),
    ]);
    expect(salvage(path, into)).toMatchObject({ fault: null, recordCount: 3, lost: [{}, {}] });
    expect((await run(['report', '--out', `${folder}/a.html`, '--log', into])).stdout).toContain(
      `Lost to damage: ${ids[1]}`,
    );
    merge(third, into);
    merge(third, whole);
    expect(inLog(third, verifyLog)).toMatchObject({
      fault: null,
      recordCount: 4,
      lost: [{ what: expect.stringContaining('rings') }],
    });
  });

  it('gives up its first records when its file is cut short', () => {
    const { path } = plantLog(40);
    truncateSync(path, Math.floor(readFileSync(path).length / 8192) * 4096);
    const { fault, recordCount } = salvage(path);
    expect([fault, recordCount > 10]).toEqual([null, true]);
  });

  it('never crashes on a changed byte, and always gives a log that verifies', () => {
    const { path } = plantLog(5);
    const original = readFileSync(path);
    // The first two pages lead to all the others, and nothing can be read without them.
    const places = [...original.keys()].filter((place) => place > 2 * 4096 && original[place] !== 0);
    fc.assert(
      fc.property(fc.nat(places.length - 1), fc.integer({ min: 1, max: 255 }), (index, bits) => {
        const damaged = Buffer.from(original);
        damaged[places[index]!]! ^= bits;
        writeFileSync(path, damaged);
        const { fault, recordCount, lost } = salvage(path);
        expect([fault, recordCount === 5 || lost.length > 0, recordCount >= 3]).toEqual([null, true, true]);
      }),
      { seed: 4, numRuns: 60 },
    );
  });
});
