import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { baselineFor } from '../../src/drives/baseline.js';
import { obstaclesTo } from '../../src/drives/obstacles.js';
import { mergeDriveOptions, parseSpec } from '../../src/drives/spec.js';
import { openLog } from '../../src/log/store/log.js';
import { registeredExceptions } from '../../src/report/exceptions.js';
import { html } from '../../src/report/html.js';
import { STOCKS } from '../../src/report/paper/label-stock.js';
import { labelsPage } from '../../src/report/paper/labels.js';
import { paperDrive } from '../../src/report/paper/paper-drive.js';
import { routeSheet } from '../../src/report/paper/route-sheet.js';
import { addressOf } from '../../src/web/address.js';
import { labelAddress, pageAddress } from '../../src/web/label-address.js';
import { plainly } from '../../src/words.js';
import { scratchFolder } from '../support/command.js';
import { anySolved } from '../support/drives.js';
import { addDrive, historyIn } from '../support/register.js';
import { anyDrive, anyEditedDrive } from '../support/seeded-drives.js';
import { openedAt, Phone } from '../web/on-phone.js';

const stored = (value) => JSON.parse(JSON.stringify(value));
const isSound = (options) => obstaclesTo(anySolved(options), 'register').length === 0;

function figuresOf({ massKgPerM, spanM, target, replaceBelow, warnings }, digits = 9) {
  const { minN, nominalN, maxN, minHz, nominalHz, maxHz } = target ?? {};
  const numbers = [
    massKgPerM?.value,
    spanM?.value,
    minN,
    nominalN,
    maxN,
    minHz,
    nominalHz,
    maxHz,
    replaceBelow?.tensionN,
  ];
  return {
    numbers: numbers.map((value) => (value ? expect.closeTo(value, digits - Math.ceil(Math.log10(value))) : null)),
    actual: numbers.map((value) => value ?? null),
    codes: warnings.map(({ code }) => code),
  };
}

function expectSame(drive, wanted, digits?) {
  const [found, expected] = [figuresOf(drive), figuresOf(wanted, digits)];
  expect([found.actual, found.codes]).toEqual([expected.numbers, expected.codes]);
}

test('editing a drive into a description gives the figures that registering that description gives', () => {
  let compared = 0;
  const property = fc.property(anyEditedDrive, ([options, edit]) => {
    const edited = mergeDriveOptions(options, edit);
    const before = stored(baselineFor(parseSpec(options), null));
    const baseline = stored(baselineFor(parseSpec(edited), before));
    expect(obstaclesTo(anySolved(edited, { baseline }), 'register').length === 0).toBe(isSound(edited));
    if (!before || !isSound(edited)) return;
    compared++;
    for (const condition of ['used', 'new']) {
      expectSame(anySolved({ ...edited, condition }, { baseline }), anySolved({ ...edited, condition }));
    }
  });
  fc.assert(property, { seed: 20, numRuns: 3000 });
  expect(compared).toBeGreaterThan(1000);
});

test('the terminal, the page, a label, a route file, a route sheet and the report agree on every drive', () => {
  const log = openLog(join(scratchFolder(), 'log.sqlite'), { create: true });
  onTestFinished(() => log.close());
  const drives = fc.sample(anyDrive, { seed: 20, numRuns: 600 }).filter(isSound);
  const now = new Date();
  let overloaded = 0;
  log.write(() => {
    const all = drives.map((options, index) =>
      addDrive(log, { tag: `D-${index}`, location: 'Roof', route: null, intervalDays: null, options }),
    );
    const phone = new Phone();
    phone.fetchFrom(log);
    for (const registered of all) {
      const { tag, options } = registered;
      const inTerminal = anySolved(options);
      const [status, paper] = [historyIn(log, registered, now), paperDrive(registered, { calibrations: [] })];
      const label = new URL(labelAddress(pageAddress('https://example.com/'), paper, now, undefined)).hash.slice(1);

      expectSame(status.today, inTerminal);
      expectSame(openedAt(addressOf(options), []).job.drive, inTerminal);
      expectSame(openedAt(`tag=${tag}`, phone.register).job.drive, inTerminal);
      if (!paper.obstacle)
        expectSame(openedAt(`${label}&condition=${inTerminal.condition}`, []).job.drive, inTerminal, 4);
      const sheet = routeSheet([{ history: status, paper }], undefined, 'today');
      for (const warning of inTerminal.warnings) expect(sheet).toContain(html`${plainly(warning)}`.markup);
      const isOverloaded = inTerminal.warnings.some(({ code }) => code === 'overloaded');
      overloaded += Number(isOverloaded);
      expect(labelsPage([paper], () => '', 'today', STOCKS.plain).includes('Overloaded')).toBe(isOverloaded);
      expect(registeredExceptions(status, now).some(({ kind }) => kind === 'overloaded')).toBe(isOverloaded);
    }
  });
  expect([drives.length > 200, overloaded > 20]).toEqual([true, true]);
});

test('solving never throws, and no plain wording names a flag or a command', () => {
  const anyJunk = fc.dictionary(
    fc.constantFrom(
      'belt',
      'span',
      'pulleys',
      'layout',
      'mass',
      'target',
      'targetNew',
      'replaceBelow',
      'method',
      'preset',
      'machine',
      'hours',
      'bearings',
    ),
    fc.constantFrom('x', '3', '1mm,2mm,3mm', '9 Hz at 1in', 'P32-8M-30', '2xB56', 'a|0|0|20T;b|1m|0|1'),
    { maxKeys: 1 },
  );
  const property = fc.property(anyDrive, anyJunk, (options, junk) => {
    const drive = anySolved({ ...options, ...junk });
    const { notes = [], targetHint } = drive.plain ?? drive;
    const said = [...drive.missing, ...drive.problems, ...drive.warnings].map(plainly);
    expect([...said, ...notes, targetHint].join(' ')).not.toMatch(/--[a-z]|`/);
  });
  fc.assert(property, { seed: 20, numRuns: 3000 });
});
