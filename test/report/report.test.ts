import { existsSync, readFileSync } from 'node:fs';
import { expect, it, onTestFinished } from 'vitest';
import { saveMeasurement } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { writeReport } from '../../src/report/report.js';
import { daysFromNow } from '../log/clock.js';
import { newLogPath } from '../log/log-files.js';
import { sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive } from '../support/register.js';
import { fillLargePlant } from './sample-plant.js';

async function reportOf(fill, options = {}) {
  const log = openLog(newLogPath(), { create: true });
  onTestFinished(() => log.close());
  fill(log);
  const written = await writeReport(log, `${log.path}.html`, {
    filter: {},
    units: 'metric',
    now: new Date(),
    ...options,
  });
  const page = readFileSync(`${log.path}.html`, 'utf8');
  return { ...written, page, text: page.replace(/<style>[^<]*|<[^>]*>/g, ' ').replace(/\s+/g, ' ') };
}

function drives(samples) {
  return (log) => {
    for (const [tag, { registered, ...sample }] of Object.entries(samples)) {
      addDrive(log, sampleDrive(tag, registered && { options: registered }));
      if (!registered)
        saveMeasurement(log, sampleMeasurement({ tag, takenAt: daysFromNow(-1), ringLength: 0, ...sample }));
    }
  };
}

it('counts what is overdue, and marks a drive that was left too tight as due', async () => {
  const plant = drives({
    tight: { hz: 55, takenAt: daysFromNow(-240) },
    late: { takenAt: daysFromNow(-100) },
    fine: {},
  });
  const { text, overdue } = await reportOf(plant);
  expect(overdue).toBe(2);
  expect(text).toMatch(/2 overdue.* tight .*Too tight.*Due .* 240 days overdue.* late .*Due .* 10 days overdue/);
  expect(text).toMatch(new RegExp(`Next due.* fine .*In range ${daysFromNow(89).slice(0, 10)}`));
});

it('tells of doubtful, late, overloaded and incomplete drives, and names no flag', async () => {
  const warnings = [
    { code: 'plucks-disagree', message: 'The plucks disagree.' },
    {
      code: 'marginal-verdict',
      message: 'Weighing a belt (--weighed) would settle it.',
      plain: 'Weighing a belt would settle it.',
    },
  ];

  const plant = drives({
    scattered: { warnings },
    notebook: { enteredAt: daysFromNow(0) },
    bare: { registered: { belt: 'SPB2500' } },
    strained: { registered: { belt: 'SPB2500', pulleys: '180mm,355mm', power: '30kW', rpm: '1450' } },
  });
  const { text } = await reportOf(plant);
  expect(text).toMatch(/strained .*Overloaded.* scattered .*Plucks disagreed.* bare .*Incomplete .*span.*Results/);
  expect(text).toMatch(/notebook .*entered later.*Weighing a belt would settle it/);
  expect(text).not.toMatch(/--\w|No ring/);
});

it('gives a large plant cards for its exceptions only, unless all are wanted', async () => {
  const plant = (log) => fillLargePlant(log, { drives: 60, visits: 1, troubledShare: 0.05 });
  const [some, all] = [await reportOf(plant), await reportOf(plant, { hasAllCards: true })];
  const count = (page, pattern) => page.match(pattern)?.length;
  expect([some, all].map(({ page }) => count(page, /<section/g))).toEqual([5, 60]);
  expect([count(some.page, /<a href/g), count(some.text, /AHU-59 /g)]).toEqual([10, 1]);
});

it('writes nothing where there is no log', async () => {
  const log = openLog(newLogPath(), { create: false });
  await expect(writeReport(log, `${log.path}.html`, { filter: {} })).rejects.toThrow(/no log at/);
  expect(existsSync(`${log.path}.html`)).toBe(false);
});
