import { expect, it } from 'vitest';
import { gatherDrives } from '../../src/report/reported-drives.js';
import { findDrive } from '../../src/workspace/drives.js';
import { newLogPath } from '../log/log-files.js';
import { inLog } from '../log/samples.js';
import { reviseDrive } from '../support/register.js';
import { fillSamplePlant } from './sample-plant.js';

function exceptionsFor(filter, change = (_log) => {}) {
  return inLog(newLogPath(), (log) => {
    fillSamplePlant(log);
    change(log);
    const { drives } = gatherDrives(log, { filter, units: 'metric', now: new Date('2026-06-01') });
    return drives.map(({ name, exceptions }) => [name, ...exceptions.map(({ kind }) => kind)].join(' '));
  });
}

it('puts the gravest first, and takes no notice of a void record', () => {
  expect(exceptionsFor({})).toEqual([
    'D-tight high due',
    'C-slackening low losing due',
    'E-unmeasured unmeasured',
    'B-corrected corrected',
    'A-steady',
    'F-typed',
  ]);
});

it('keeps to the filter', () => {
  expect(exceptionsFor({ route: 'south' })).toEqual(['D-tight high due']);
  expect(exceptionsFor({ verdicts: ['low'] })).toEqual(['C-slackening low losing due']);
  expect(exceptionsFor({ tag: 'c-slackening', to: '2026-02-01' })).toEqual(['C-slackening']);
  expect(exceptionsFor({ tag: 'A-steady', from: '2026-03-02' })).toEqual(['A-steady unmeasured']);
});

it('flags an overdue drive, and not a retired one', () => {
  const edit = (tag, changes) => (log) => reviseDrive(log, { ...findDrive(log, tag), ...changes });
  expect(exceptionsFor({ tag: 'A-steady' }, edit('A-steady', { intervalDays: 30 }))).toEqual(['A-steady due']);
  expect(exceptionsFor({ tag: 'D-tight' }, edit('D-tight', { isRetired: true }))).toEqual(['D-tight']);
});
