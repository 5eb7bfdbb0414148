import { join } from 'node:path';
import fc from 'fast-check';
import { expect, onTestFinished, test } from 'vitest';
import { BUILT_IN, extendCatalogue } from '../../src/belts/catalogue/catalogue.js';
import { saveCalibration } from '../../src/log/calibrations.js';
import { receiveOutbox } from '../../src/log/outbox/receive.js';
import { outboxRecord } from '../../src/log/outbox/record.js';
import { openLog } from '../../src/log/store/log.js';
import { solveDrive } from '../../src/register/figures.js';
import { paperDrive } from '../../src/report/paper/paper-drive.js';
import { printable } from '../../src/text.js';
import { localTime } from '../../src/visit/local-time.js';
import { Session } from '../../src/visit/session/session.js';
import { addressOf, parseAddress } from '../../src/web/address.js';
import { labelAddress, pageAddress } from '../../src/web/label-address.js';
import { parseRoute } from '../../src/web/route-versions.js';
import { routeOf } from '../../src/web/server/route.js';
import { plantOf } from '../../src/workspace/drives.js';
import { optionsOf } from '../drives/options-of.js';
import { scratchFolder } from '../support/command.js';
import { addDrive, reviseDrive } from '../support/register.js';
import { pluck } from '../visit/jobs.js';
import { openedAt } from './on-phone.js';

const OWN_BELT = {
  name: 'Strap 5',
  pitch: '5mm',
  masses: [{ mass: '0.09kg/m', source: 'Works' }],
  target: { band: '200N..240N', source: 'Works' },
};
const context = { catalogue: extendCatalogue(BUILT_IN, [OWN_BELT]) };

function registered(line: string, location = 'Roof') {
  const log = openLog(join(scratchFolder(), 'log.sqlite'), { create: true });
  onTestFinished(() => log.close());
  const drive = addDrive(
    log,
    {
      tag: 'AHU 3/ü',
      location,
      route: 'Roof',
      intervalDays: null,
      options: optionsOf(line),
    },
    null,
    context,
  );
  const label = (printed = new Date(), of = drive) =>
    labelAddress(pageAddress('https://example.com/belts/'), paperDrive(of, plantOf(log, context)), printed, undefined);
  const route = () => parseRoute(JSON.stringify(routeOf(log, context)), 'route.json');
  return { log, drive, label, route };
}

const afterHash = (address: string) => new URL(address).hash.slice(1);

function expectSameFigures(actual, { massKgPerM, spanM, target, beltCount, marking }) {
  const near = (value) => (value ? expect.closeTo(value, 4 - Math.ceil(Math.log10(value))) : null);
  const band = ['minN', 'maxN', 'minHz', 'nominalHz', 'maxHz'].map((key) => [key, near(target?.[key])]);
  expect(actual).toMatchObject({
    beltCount,
    marking,
    massKgPerM: massKgPerM && { value: near(massKgPerM.value) },
    spanM: spanM && { value: near(spanM.value) },
    target: target && { ...Object.fromEntries(band), method: target.method },
  });
}

test.for([
  ['--belt SPB2500 --pulleys 180mm,355mm --belts 3', false],
  ['--belt SPB2500 --pulleys 180mm,355mm --belts 3 --power 30kW --rpm 1450 --condition new', true],
  ['--belt B56 --pulleys 4.5in,7in --weighed 260g', true],
  ['--belt Strap 5 --pulleys 30T,60T --centre 400mm', false],
  ['--belt Strap 5 --span 400mm --target 60Hz+-5%', true],
  ['--belt Runner 200 --target 45Hz..60Hz', false],
  ['--mass 0.3kg/m --span 400mm', true],
  ['--preset voron-ab --span 200mm', true],
])('%s: a label, a route file and the terminal agree, and the log takes the records', ([line, isCalibrated]) => {
  const { log, drive, label, route } = registered(line);
  if (isCalibrated) {
    const value = 1.07 * solveDrive(drive, plantOf(log, context)).massKgPerM.value;
    const { massSubject: subject } = solveDrive(drive, plantOf(log, context));
    const { takenAt } = localTime();
    saveCalibration(log, {
      kind: 'mass',
      subject,
      value,
      uncertainty: 0.01,
      reference: '400 N',
      takenAt,
      technician: null,
    });
  }
  expectSameFigures(
    openedAt(addressOf({ tag: 'ahu 3/Ü' }), route()).job.drive,
    solveDrive(drive, plantOf(log, context)),
  );
  const addresses = { [afterHash(label())]: [], [addressOf({ tag: drive.tag })]: route() };
  for (const condition of ['used', 'new']) {
    for (const [address, drives] of Object.entries(addresses)) {
      const { job, problem, caution } = openedAt(`${address}&condition=${condition}`, drives);
      expect([problem, caution, job.tag, job.route]).toEqual([null, null, drive.tag, 'Roof']);
      expectSameFigures(job.drive, solveDrive(drive, plantOf(log, context), { condition }));
      const measurement = pluck(new Session(job, { plucksWanted: 1, note: null }), 50).measurement();
      expect(receiveOutbox(log, [outboxRecord(measurement)]).refused).toEqual([]);
    }
  }
});

test('a description too long for the code gives way to the figures', () => {
  const layout =
    'main motor | 0mm | 0mm | 24T | driver; upper roller | 400mm | 0mm | 48T | driven; lower roller | 300mm | -300mm | 36T | idler';
  const { log, drive, label } = registered(
    `--belt 8M-30 --layout ${layout} --power 3kW --rpm 1450`,
    'Hall '.repeat(30),
  );
  expect(label().length).toBeLessThan(200);
  expectSameFigures(openedAt(afterHash(label()), []).job.drive, solveDrive(drive, plantOf(log, context)));
});

test('of a label and a list that differ, the later holds', () => {
  const { log, drive, label, route } = registered('--target 45Hz..60Hz');
  const [oldLabel, oldRoute] = [label(), route()];
  const edited = reviseDrive(log, { ...drive, options: { target: '70Hz..80Hz' } });
  expect(openedAt(afterHash(oldLabel), route())).toMatchObject({
    job: { drive: { target: { minHz: 70 } } },
    caution: expect.stringContaining('print a new label'),
  });
  expect(openedAt(afterHash(label(new Date(Date.now() + 5000), edited)), oldRoute).job.drive.target.minHz).toBe(70);
});

test("another span on a listed drive keeps the drive's tension", () => {
  const { drive, route } = registered('--belt 1040-8M-50 --span 276mm --target 93Hz');
  const [asListed, longer] = [{}, { span: '350mm' }].map((typed) =>
    openedAt(addressOf({ tag: drive.tag, ...typed }), route()),
  );
  expect(longer.job.drive.target.nominalN).toBeCloseTo(asListed.job.drive.target.nominalN, 6);
  expect([asListed.caution, longer.caution]).toEqual([null, expect.stringContaining('Check its span')]);
});

test.for([
  ['belt=SPB2500&pulley=180mm,355mm', 'Did you mean pulleys?'],
  ['tag=AHU-3', 'does not know AHU-3'],
  ['tag=AHU-3&belt=SPB2500&label=2026-01-01T00:00:00Z,user,N,0.19,0.05,0.8,0.01,703,781', 'damaged'],
  [`belt=${'A'.repeat(9000)}`, 'longer than the limit'],
])('a wrong address leaves a plain meter, and says why: %#', ([address, problem]) => {
  expect(openedAt(address, [])).toMatchObject({
    job: { tag: null, drive: { target: null } },
    problem: expect.stringContaining(problem),
  });
});

test('an address reads as typed, or as any program encodes it', () => {
  expect(parseAddress('target=60Hz+-5%&center=400+mm&service-factor=1.2')).toEqual({
    target: '60Hz+-5%',
    centre: '400 mm',
    serviceFactor: '1.2',
  });
  const text = fc
    .string({ unit: 'grapheme', minLength: 1 })
    .map((value) => printable(value).trim())
    .filter(Boolean);
  const roundTrips = fc.property(text, text, (tag, target) => {
    expect(parseAddress(afterHash(`https://example.com/#${addressOf({ tag, target })}`))).toEqual({ tag, target });
    expect(parseAddress(new URLSearchParams({ tag }).toString())).toEqual({ tag });
  });
  fc.assert(roundTrips, { seed: 1 });
});

test("a label's address holds no token or password", () => {
  expect(pageAddress('https://ada:pw@192.168.1.20:8440/?token=abc#tag=X').href).toBe('https://192.168.1.20:8440/');
  expect(() => pageAddress('javascript:alert(1)')).toThrow('--url must be');
});
