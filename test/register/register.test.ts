import { describe, expect, it } from 'vitest';
import { saveMeasurement, voidRecord } from '../../src/log/records.js';
import { currentOptions } from '../../src/register/events.js';
import { parseInterval } from '../../src/register/interval.js';
import { DAY_MS } from '../../src/units/format.js';
import { localTime } from '../../src/visit/local-time.js';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { withClock } from '../log/clock.js';
import { newLogPath } from '../log/log-files.js';
import { at, inLog, lossIn, OPTIONS, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive, reviseDrive } from '../support/register.js';

it('finds a tag in any case, suggests near ones, and orders them as people count', () => {
  inLog(newLogPath(), (log) => {
    for (const tag of ['AHU-10', 'AHU-2', 'Öl-1', '007', '7']) addDrive(log, sampleDrive(tag));
    expect(findDrive(log, 'öL-1').tag).toBe('Öl-1');
    expect(() => findDrive(log, 'AUH-2')).toThrow(/Did you mean AHU-2/);
    expect(() => addDrive(log, sampleDrive('ahu-2'))).toThrow(/already in the register/);
    expect(() => addDrive(log, sampleDrive('two\nlines'))).toThrow(/one line/);
    reviseDrive(log, { ...findDrive(log, '7'), isRetired: true });
    expect(() => findDrive(log, '7')).toThrow(/retired/);
    expect(listDrives(log).map(({ tag }) => tag)).toEqual(['007', 'AHU-2', 'AHU-10', 'Öl-1']);
  });
});

it('reads intervals as people write them', () => {
  const typed = ['90', '90d', '30.0', '12 weeks', '6mo', '1,5 years', 'Quarterly', '3-monthly'];
  expect(typed.map(parseInterval)).toEqual([90, 90, 30, 84, 183, 548, 91, 91]);
  const words = ['Semi-annual', 'twice a year', 'Q', 'every 3 months', '3 MON', '2x/year', '4 per year', 'bi-weekly'];
  expect(words.map(parseInterval)).toEqual([183, 183, 91, 91, 91, 183, 91, 14]);
  for (const bad of ['', '0', '-5', '500 h', 'soon', '99 years', '1,000', '1 mm', '0 per year']) {
    expect(() => parseInterval(bad)).toThrow(/Write it as/);
  }
});

describe('what is due', () => {
  const statusOn = (log, day) => historiesOf(log, {}, new Date(`${day}T12:00`))[0];

  it('follows the interval and the last verdict, and ignores void records', () => {
    inLog(newLogPath(), (log) => {
      addDrive(log, sampleDrive('AHU-3', { intervalDays: 30 }));
      expect(statusOn(log, '2026-03-01')).toMatchObject({ isDue: true, why: 'never-measured', dueAt: null });
      saveMeasurement(log, sampleMeasurement({ foundHz: 38 }));
      expect(statusOn(log, '2026-03-31')).toMatchObject({ isDue: false, why: null, dueAt: '2026-04-01' });
      expect(statusOn(log, '2026-04-01')).toMatchObject({ isDue: true, why: 'interval' });
      const loose = saveMeasurement(log, sampleMeasurement({ hz: 38, takenAt: at('2026-03-10') }));
      expect(statusOn(log, '2026-03-10')).toMatchObject({ isDue: true, why: 'out-of-range' });
      voidRecord(log, loose, 'wrong drive', null);
      expect(statusOn(log, '2026-03-10')).toMatchObject({ isDue: false, dueAt: '2026-04-01' });
    });
  });

  it('holds a belt to the new tension only until it is installed, and then wants its recheck', () => {
    inLog(newLogPath(), (log) => {
      const drive = addDrive(log, sampleDrive('AHU-3', { options: { ...OPTIONS, condition: 'new' } }));
      const inDays = (days) => new Date(Date.now() + days * DAY_MS);
      const measure = (hz, condition, days) =>
        saveMeasurement(log, sampleMeasurement({ hz, options: { condition }, ...localTime(inDays(days)) }));
      measure(38, 'new', 0.01);
      expect(currentOptions(findDrive(log, drive.tag)).condition).toBe('new');
      expect(currentOptions(findDrive(log, drive.tag), inDays(2)).condition).toBe('used');
      measure(47, 'new', 0.02);
      expect(currentOptions(findDrive(log, drive.tag), inDays(0.03)).condition).toBe('used');
      expect(withClock(1, () => historiesOf(log, {}, new Date()))[0]).toMatchObject({ isDue: true, why: 'new-belt' });
      measure(47, 'used', 1);
      expect(withClock(2, () => historiesOf(log, {}, new Date()))[0]?.isDue).toBe(false);
    });
  });

  it('starts again with the next new belt, but not with any other edit', () => {
    inLog(newLogPath(), (log) => {
      const drive = addDrive(log, sampleDrive('AHU-3', { options: { ...OPTIONS, condition: 'new' } }));
      saveMeasurement(log, sampleMeasurement({ options: { condition: 'new' }, takenAt: drive.newBeltAt }));
      const runIn = new Date(Date.now() + DAY_MS / 24);
      expect(currentOptions(reviseDrive(log, { ...drive, route: 'roof' }), runIn).condition).toBe('used');
      expect(currentOptions(reviseDrive(log, drive, { isRenewed: true, context: {} }), runIn).condition).toBe('new');
    });
  });
});

describe('a belt that keeps losing tension', () => {
  const lossOf = (...samples) =>
    lossIn(samples.map((sample, index) => sampleMeasurement({ takenAt: at(`2026-0${index + 1}-01`), ...sample })));

  it('is flagged when it falls check after check, and would be out of range by the next', () => {
    const loss = 1 - (45 / 48.5) ** 2;
    expect(lossOf({ hz: 48.5 }, { hz: 47 }, { hz: 45 })).toEqual({
      checks: 2,
      loss: expect.closeTo(loss),
      lossPerVisit: expect.closeTo(1 - 45 / 48.5),
    });
  });

  it('is flagged when it is retensioned each time, in one record or in two', () => {
    expect(lossOf({}, { foundHz: 43 }, { foundHz: 43 })?.checks).toBe(2);
    expect(lossOf({}, { hz: 43 }, { takenAt: at('2026-02-01', '11:00') }, { hz: 43 })?.checks).toBe(2);
  });

  it('is flagged when it creeps down in steps no larger than the scatter', () => {
    expect(lossOf(...Array.from({ length: 9 }, (_, check) => ({ hz: 48 - 0.35 * check })))?.checks).toBe(8);
  });

  it('is not flagged for scatter, one drop, running in, a corrected span, or once it has settled', () => {
    expect(lossOf({ hz: 49 }, { hz: 47 }, { hz: 45 }, { hz: 45 }, { hz: 45.1 })).toBeNull();
    expect(lossOf({ hz: 47.4 }, { hz: 47.2 }, { hz: 47.1 }, { hz: 46.9 })).toBeNull();
    expect(lossOf({}, {}, { hz: 40 })).toBeNull();
    expect(lossOf({ hz: 52, options: { condition: 'new' } }, { hz: 47 }, { hz: 46 })).toBeNull();
    expect(lossOf({}, { hz: 46 }, { hz: 46, options: { span: '350mm' } })).toBeNull();
  });
});
