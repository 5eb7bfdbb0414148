import { copyFileSync } from 'node:fs';
import fc from 'fast-check';
import { describe, expect, it } from 'vitest';
import { latestCalibration, saveCalibration } from '../../src/log/calibrations.js';
import { idOf } from '../../src/log/kinds.js';
import { mergeLog } from '../../src/log/merge.js';
import { readRecords, saveMeasurement } from '../../src/log/records.js';
import { insertEntry } from '../../src/log/store/entries.js';
import { currentOptions } from '../../src/register/events.js';
import { findDrive } from '../../src/workspace/drives.js';
import { RouteWalk } from '../../src/workspace/route-walk.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { addDrive, latestRecord, reviseDrive } from '../support/register.js';
import { daysFromNow, withClock } from './clock.js';
import { newLogPath } from './log-files.js';
import { inLog, OPTIONS, sampleDrive, sampleMeasurement } from './samples.js';

const [IN_RANGE, LOOSE] = [47, 38];
const record = (hz, days, more = {}) => sampleMeasurement({ hz, ringLength: 0, takenAt: daysFromNow(days), ...more });
const save = (path, ...args) => inLog(path, (log) => saveMeasurement(log, record(...args)));
const merge = (into, from) => inLog(into, (log) => inLog(from, (other) => mergeLog(log, other)));
const idsIn = (path) => inLog(path, (log) => Array.from(readRecords(log), ({ id }) => id));
const statusIn = (path) => inLog(path, (log) => historiesOf(log, {}, new Date())[0]!);
const plantOf = (path) => new Workspace(path, {}, null, () => {});
const codesOf = (warnings) => warnings.map(({ code }) => code);

function fromPhone(path, ...args) {
  const body = JSON.stringify({ parents: [], ringsHash: null, kind: 'measurement', data: record(...args) });
  return inLog(path, (log) => idOf(log.write(() => insertEntry(log, body, null))));
}

/** Copies of a log whose drive was registered 100 days ago. */
function laptops(count = 1) {
  const paths = Array.from({ length: count }, newLogPath);
  withClock(-100, () => inLog(paths[0]!, (log) => addDrive(log, sampleDrive('AHU-3', { route: 'roof' }))));
  for (const path of paths.slice(1)) copyFileSync(paths[0]!, path);
  return paths as [string, string, string];
}

describe('one wrong clock', () => {
  it.each([
    ['a year ahead', 365, -1],
    ['a week ahead, and that week has passed', -3, -9],
    ['a year behind', -2, -365],
  ])('hides no later failure when it is %s', (_, okDay, looseDay) => {
    const [path] = laptops();
    const ids = [save(path, IN_RANGE, okDay), save(path, LOOSE, looseDay)];
    expect(idsIn(path)).toEqual(ids);
    expect(statusIn(path)).toMatchObject({ why: 'out-of-range', doubts: [{ code: 'clock-contradicted' }] });
  });

  it.each([
    ['in range and ahead', 365, -1],
    ['loose and ahead', -2, 365],
    ['loose and behind', -2, -365],
  ])('hides no failure from another laptop when its record is %s', (_, okDay, looseDay) => {
    const [a, b] = laptops(2);
    save(a, IN_RANGE, okDay);
    const loose = save(b, LOOSE, looseDay);
    merge(a, b);
    merge(b, a);
    for (const path of [a, b]) {
      expect(statusIn(path)).toMatchObject({ last: { id: loose }, doubts: [{ code: 'clock-contradicted' }] });
    }
    save(a, IN_RANGE, 0);
    expect(statusIn(a).isDue).toBe(false);
  });

  it('does not let a reading from an earlier day hide a failure that is dated ahead', () => {
    const [path] = laptops();
    const loose = save(path, LOOSE, 365);
    save(path, IN_RANGE, -20, { enteredAt: daysFromNow(0) });
    expect(statusIn(path)).toMatchObject({ last: { id: loose }, why: 'out-of-range' });
  });

  it('does not put off the next check, and is told to whoever measures next', () => {
    const [path] = laptops();
    expect(plantOf(path).job('AHU-3', {}).drive.warnings).toEqual([]);
    save(path, IN_RANGE, 365);
    expect(statusIn(path)).toMatchObject({ isDue: true, why: 'record-in-doubt', dueAt: null });
    expect(codesOf(plantOf(path).job(undefined, OPTIONS).drive.warnings)).toEqual(['clock-contradicted']);
    save(path, IN_RANGE, 0, { tag: 'other' });
    expect(plantOf(path).job(undefined, OPTIONS).drive.warnings).toEqual([]);
    expect(codesOf(plantOf(path).job('AHU-3', {}).drive.warnings)).toEqual(['clock-contradicted']);
  });

  it.each([365, -365])('hides no later edit, calibration, new belt or walk when it is off by %i days', (days) => {
    const [path] = laptops();
    const [first, second] = days > 0 ? [days, 0] : [0, days];
    const work = (value, changes) =>
      inLog(path, (log) => {
        saveCalibration(log, { kind: 'clock', subject: 'A1', value, takenAt: daysFromNow(0) });
        reviseDrive(log, { ...findDrive(log, 'AHU-3'), ...changes });
      });
    withClock(first, () => [work(1, { location: 'Roof' }), save(path, IN_RANGE, 0)]);
    withClock(second, () => {
      work(2, { location: 'Yard', options: { ...OPTIONS, condition: 'new' } });
      const walk = new RouteWalk(plantOf(path), { route: 'roof', isDueOnly: false, isRestart: false });
      expect(walk.stops).toMatchObject([{ isDone: false, why: 'new-belt' }]);
      save(path, IN_RANGE, 0, { options: { condition: 'new' } });
      walk.update(walk.stops[0].drive.id);
      expect(walk.stops).toMatchObject([{ isDone: true }]);
    });
    inLog(path, (log) => {
      const drive = findDrive(log, 'AHU-3');
      expect([drive.location, latestCalibration(log, 'clock', 'A1')?.value]).toEqual(['Yard', 2]);
      expect(currentOptions(drive, new Date(daysFromNow(2))).condition).toBe('used');
    });
  });
});

describe('a record that arrives late', () => {
  it.each([
    ['from an old laptop', (path, other) => [save(other, LOOSE, -20), merge(path, other)][0]],
    ['from a phone', (path) => fromPhone(path, LOOSE, -20)],
    ['typed in from a notebook', (path) => save(path, LOOSE, -20, { enteredAt: daysFromNow(0) })],
  ])('is filed under its own day, and is no fault, when it is %s', (_, arrive) => {
    const [path, other] = laptops(2);
    const [first, last] = [save(path, IN_RANGE, -30), save(path, IN_RANGE, -10)];
    const late = arrive(path, other);
    expect(idsIn(path)).toEqual([first, late, last]);
    expect(statusIn(path)).toMatchObject({ last: { id: last }, isDue: false, doubts: [] });
    expect(plantOf(path).job('AHU-3', {}).drive.warnings).toEqual([]);
  });

  it('follows another that was typed in for the same day', () => {
    const [path] = laptops();
    const takenAt = daysFromNow(-5);
    const newest = save(path, IN_RANGE, -1);
    const typed = [1, 2, 3, 4].map((turn) => save(path, LOOSE, 0, { takenAt, enteredAt: daysFromNow(turn / 1e4) }));
    expect(idsIn(path)).toEqual([...typed, newest]);
  });
});

it('puts each record after all that its laptop held, alike in every copy, whatever the clocks say', () => {
  const laptop = fc.nat(2);
  const step = fc.tuple(
    fc.constantFrom('save', 'save', 'phone', 'merge'),
    laptop,
    laptop,
    fc.integer({ min: -4, max: 2 }),
  );
  fc.assert(
    fc.property(fc.array(step, { minLength: 8, maxLength: 16 }), (steps) => {
      const paths = laptops(3);
      const days = new Map([-4, -3, -2, -1, 0, 1, 2].map((day) => [day, daysFromNow(day)]));
      const held = new Map<string, string[]>();
      for (const [index, [action, mine, theirs, day]] of steps.entries()) {
        const [path, before] = [paths[mine], idsIn(paths[mine])];
        const args = [index % 3 ? IN_RANGE : LOOSE, 0, { takenAt: days.get(day), note: `${index}` }];
        if (action === 'save') held.set(save(path, ...args), before);
        else if (action === 'phone') fromPhone(path, ...args);
        else merge(path, paths[theirs]);
      }
      const [forwards, backwards] = [newLogPath(), newLogPath()];
      for (const path of paths) merge(forwards, path);
      for (const path of paths.toReversed()) merge(backwards, path);
      const order = idsIn(forwards);
      expect(idsIn(backwards)).toEqual(order);
      const [one, other] = [forwards, backwards].map((path) => inLog(path, (log) => latestRecord(log, 'AHU-3')?.id));
      expect(one).toBe(other);
      for (const [id, before] of held)
        expect(order.slice(0, order.indexOf(id))).toEqual(expect.arrayContaining(before));
    }),
    { seed: 5, numRuns: 40 },
  );
});
