import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import { expect, it } from 'vitest';
import { givenOptions } from '../../src/drives/spec.js';
import { exportRecords } from '../../src/log/export/export-records.js';
import { receiveOutbox } from '../../src/log/outbox/receive.js';
import { outboxRecord } from '../../src/log/outbox/record.js';
import { findRecord, saveMeasurement, withRings } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { nextAction, remarksOn, whyDue } from '../../src/register/history/wording.js';
import { plucksOf } from '../../src/visit/measurement.js';
import { readingOfPlucks } from '../../src/visit/readings/reading.js';
import { editDrive, moveRecord } from '../../src/workspace/edit-drive.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { writeWorkList } from '../../src/workspace/work-list.js';
import { daysFromNow } from '../log/clock.js';
import { newLogPath } from '../log/log-files.js';
import { at, inLog, OPTIONS, sampleDrive, sampleMeasurement, sampleRing } from '../log/samples.js';
import { snapshot } from '../support/drives.js';
import { addDrive, exportAll, latestRecord } from '../support/register.js';
import { give, sessionOf } from '../visit/jobs.js';

function statusAfter(sample, options = {}, registered = OPTIONS) {
  return inLog(newLogPath(), (log) => {
    addDrive(log, sampleDrive('AHU-3', { options: registered }));
    saveMeasurement(log, sampleMeasurement({ takenAt: daysFromNow(0), ringLength: 0, ...sample }));
    editDrive(log, 'AHU-3', { options }, { context: {} });
    const [status] = historiesOf(log, {}, new Date());
    const told = [whyDue(status), nextAction(status, 'metric'), ...remarksOn(status)].filter(Boolean);
    return { saved: latestRecord(log, 'AHU-3')?.measurement.verdict, today: status.last?.measurement.verdict, told };
  });
}

it("judges the last record by today's target, and leaves the record as it was", () => {
  expect(statusAfter({}, { target: '500N..600N' })).toEqual({
    saved: 'ok',
    today: 'low',
    told: ['outside its present target', 'tighten to 52.5 Hz (550 N)', 'target changed'],
  });
  expect(statusAfter({ hz: 42 }, { target: '330N..400N' })).toEqual({
    saved: 'low',
    today: 'ok',
    told: ['target changed'],
  });
  expect(statusAfter({ hz: 42 }, { target: '500N..600N' }).told).toContain('tighten to 52.5 Hz (550 N)');
  expect(statusAfter({ hz: [47, 45] }, { target: '430N..500N' }).today).toBe('low');
});

it('does not rest on a record that met a target which the belt cannot bear', () => {
  const { told } = statusAfter({}, {}, { ...OPTIONS, target: '550Hz' });
  expect(told).toEqual(['last record in doubt', expect.stringMatching(/^correct .* can bear/), 'cannot be worked out']);
});

it("does not judge another belt's frequency by this belt's target", () => {
  expect(statusAfter({}, { belt: 'A42', target: '', pulleys: '3in,5in', span: '15in' })).toEqual({
    saved: 'ok',
    today: 'ok',
    told: ['last record in doubt', 'check the tension', 'belt changed'],
  });
});

it('finds no fault with a record of another span of the same belt', () => {
  expect(statusAfter({ hz: 37.8, options: { span: '500mm' } })).toEqual({ saved: 'ok', today: 'ok', told: [] });
});

it('does not call a belt too tight that was tensioned as new', () => {
  const options = { belt: 'SPB2500', pulleys: '180mm,355mm', condition: 'new' };
  const drive = snapshot(options);
  const reading = readingOfPlucks([{ atS: 0, frequencyHz: drive.target.nominalHz, uncertaintyHz: 0 }], drive);
  const sample = { drive, belts: [{ number: 1, beforeAdjustment: null, asLeft: reading }], verdict: 'ok' };
  expect(statusAfter(sample, {}, options)).toMatchObject({
    today: 'ok',
    told: ['new belt awaiting its recheck', 'check the tension'],
  });
});

it('remarks on plucks that disagreed, and then asks for more before any adjustment', () => {
  const { belts, warnings } = give(sessionOf(OPTIONS), 45.5, 48).measurement();
  expect(statusAfter({ belts, warnings }).told).toEqual([
    'last record in doubt',
    'check the tension',
    'plucks disagreed',
  ]);
});

it.each(['33Hz..37Hz', '420N..500N'])('restates no frequency when the span is corrected, against %s', (target) => {
  const options = { belt: 'SPB2500', mass: '', span: '700mm', target };
  const { last, why, corrected } = inLog(newLogPath(), (log) => {
    addDrive(log, sampleDrive('AHU-3', { options: givenOptions(options) }));
    editDrive(log, 'AHU-3', { options: { span: '820mm' } }, { context: {} });
    // From a label that was printed before the correction.
    receiveOutbox(log, [outboxRecord(sampleMeasurement({ hz: 35, options, takenAt: daysFromNow(0.001) }))]);
    return historiesOf(log, {}, new Date())[0];
  });
  expect([last.measurement.frequencyHz, why, corrected]).toEqual([35, 'record-in-doubt', 'span']);
});

it('gives the same action for an uneven set after its target is edited by a newton', () => {
  const options = { belt: 'SPB2500', mass: '', span: '700mm', belts: '2', target: '420N..500N' };
  const [before, after] = [{}, { target: '421N..500N' }].map(
    (edit) => statusAfter({ hz: [30.3, 39.6], options }, edit, givenOptions(options)).told[1],
  );
  expect([before, after]).toEqual(Array(2).fill('check alignment and grooves, and replace the set'));
});

it.each([
  ['loses 4 % a quarter, well inside its band', [48.9, 47.9, 46.9, 46], false],
  ['would leave its band before its next check', [48.9, 47.2, 45.6], true],
  ['dropped once', [48.9, 45.2, 45.2], false],
])('flags a belt that %s: %j, %s', (_, frequencies, isFlagged) => {
  const { losingTension, isDue } = inLog(newLogPath(), (log) => {
    addDrive(log, sampleDrive('AHU-3'));
    for (const [at, hz] of frequencies.entries()) {
      saveMeasurement(
        log,
        sampleMeasurement({ hz, ringLength: 0, takenAt: daysFromNow(90 * (at + 1 - frequencies.length)) }),
      );
    }
    return historiesOf(log, {}, new Date())[0];
  });
  expect([losingTension !== null, isDue]).toEqual([isFlagged, isFlagged]);
});

it('moves a record with its rings, and judges it by the right drive', () => {
  inLog(newLogPath(), (log) => {
    addDrive(log, sampleDrive('AHU-4', { options: { ...OPTIONS, target: '500N..600N' } }));
    const wrong = findRecord(log, saveMeasurement(log, sampleMeasurement()));
    const later = saveMeasurement(log, sampleMeasurement({ tag: 'AHU-4', takenAt: at('2026-04-01') }));
    const moved = moveRecord(log, wrong.id, 'ahu-4', { context: {} });
    expect(moved.measurement).toMatchObject({ tag: 'AHU-4', frequencyHz: 47.3, verdict: 'low' });
    expect(plucksOf(withRings(log, moved))[0].ring.samples[45]).toBeCloseTo(sampleRing(47.25).samples[45], 2);
    expect([latestRecord(log, 'AHU-3'), latestRecord(log, 'AHU-4').id]).toEqual([null, later]);
  });
});

it('writes a work list, records and the register, with targets in hertz alone and incomplete drives', async () => {
  const log = openLog(newLogPath(), { create: true });
  const csvOf = async (write) => {
    await write(`${log.path}.csv`);
    return parse(readFileSync(`${log.path}.csv`), { bom: true, columns: true });
  };
  const drives = { 'AHU-3': OPTIONS, printer: { target: '100Hz..120Hz' }, unknown: { belt: 'SPB2500' } };
  for (const [tag, options] of Object.entries(drives)) addDrive(log, sampleDrive(tag, { options, location: 'Roof' }));
  saveMeasurement(log, sampleMeasurement({ hz: 38 }));

  saveMeasurement(
    log,
    sampleMeasurement({ tag: 'printer', hz: 130, options: { belt: '', mass: '', span: '', ...drives.printer } }),
  );
  const [now, units] = [new Date(), 'metric'];
  const inHertz = { Action: 'slacken to 110.0 Hz', 'Target min (Hz)': '100', 'Target min (N)': '' };
  expect(await csvOf((path) => writeWorkList(log, path, historiesOf(log, {}, now), { units, now }))).toMatchObject([
    {
      ...{ Tag: 'AHU-3', Location: 'Roof', 'Due date': '2026-03-02', Why: 'left out of range' },
      ...{ 'Last verdict': 'too loose', Action: 'tighten to 46.9 Hz (440 N)' },
      ...{ 'Target min (Hz)': '44.757', 'Target max (N)': '480' },
    },
    inHertz,
    { Why: 'never measured', Action: expect.stringMatching(/^complete [^-]*span[^-]*$/), Remarks: 'incomplete' },
  ]);
  const [first, second] = await csvOf((path) => exportRecords(log, path, { filter: {}, units }));
  expect(Object.keys(first).slice(31, 35)).toEqual(['Hash', 'Action', 'Target min (Hz)', 'Target max (Hz)']);
  expect(second).toMatchObject({ ...inHertz, 'Tension (N)': '' });
  const [row] = await csvOf((path) => exportAll(log, path));
  expect(Object.keys(row).slice(24, 29)).toEqual(['Bearings', 'Retired', 'Machine', 'Start', 'Hours']);
  log.close();
});
