import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { targetText } from '../../../src/cli/text/target-text.js';
import { baselineFor } from '../../../src/drives/baseline.js';
import { snapshotOf } from '../../../src/drives/drive.js';
import { targetToSet } from '../../../src/drives/meantime.js';
import { obstaclesTo } from '../../../src/drives/obstacles.js';
import { parseSpec } from '../../../src/drives/spec.js';
import { aimOf } from '../../../src/drives/targets/target.js';
import { doubtsDescription, isOverloaded } from '../../../src/drives/warning-kinds.js';
import { driveFacts } from '../../../src/log/wording.js';
import { paperTarget } from '../../../src/report/paper/paper-drive.js';
import { KG_PER_POUND, NEWTONS_PER_LBF } from '../../../src/units/format.js';
import { decide } from '../../../src/visit/decision/decide.js';
import { Session } from '../../../src/visit/session/session.js';
import { anySolved, solved } from '../../support/drives.js';
import { type } from '../../visit/jobs.js';
import { optionsOf } from '../options-of.js';

const driveOf = (line: string, context?) => solved(optionsOf(line), context);
const textOf = (drive) => targetText(drive, undefined).join(' ').replace(/ +/g, ' ');
const methodOf = ({ alternatives }, id: string) => alternatives.find(({ target }) => target.method === id).target;

function decided(drive, ...readings: (number | string)[]) {
  const session = new Session(
    { tag: null, calibrations: [], drive: snapshotOf(drive) },
    { plucksWanted: 3, note: null },
  );
  return decide(type(session, ...readings).measurement()!);
}

const A42 = '--belt A42 --pulleys 3.2in,6in --power 0.5hp --rpm 1725';
const SPB = '--belt SPB2500 --pulleys 180mm,355mm';

describe('the default for a V-belt', () => {
  test("with no load, spans the tables and aims at the middle one's figure", () => {
    const drive = driveOf(SPB);
    expect(drive.target).toMatchObject({
      method: 'makers',
      label: 'all makers; aim: Challenge table',
      minN: methodOf(drive, 'optibelt-v-table').minN,
      nominalN: methodOf(drive, 'challenge').nominalN,
      maxN: methodOf(drive, 'continental').maxN,
    });
  });

  test('with a light load, starts at what the load needs, aims at the lowest table, and says that less would do', () => {
    const drive = driveOf(A42);
    expect(drive.target).toMatchObject({ minN: methodOf(drive, 'optibelt-v-load').minN, nominalN: 150 });
    expect(textOf(drive)).toMatch(/load is light: less tension, about 31\.5 Hz .* spare the bearings/);
    expect(decided(drive, 50).code).toBe('leave');
  });

  test("with a heavy load, aims at the load's figure", () => {
    const drive = driveOf(`${SPB} --power 11kW --rpm 1450`);
    expect(aimOf(drive.target)).toEqual(aimOf(methodOf(drive, 'optibelt-v-load')));
    expect(textOf(drive)).not.toContain('load is light');
  });

  test.for([
    [`${SPB} --maker optibelt`, 'optibelt-v-table'],
    [`${A42} --maker Optibelt`, 'optibelt-v-load'],
    [`${A42} --maker gates`, 'gates-v-load'],
    [`${A42} --method challenge`, 'challenge'],
    ['--belt ContiTech SPB2500 --pulleys 180mm,355mm', 'continental'],
    ['--belt Challenge SPB2500 --pulleys 180mm,355mm', 'challenge'],
    ['--belt Browning A42 --pulleys AK34,AK74', 'continental'],
  ])("gives way to one maker's own range with %s", ([line, method]) => {
    expect(driveOf(line).target.method).toBe(method);
    expect(textOf(driveOf(line))).toContain("this is one maker's own narrower range");
  });

  test('stands where the named maker has no method', () => {
    expect(textOf(driveOf('--belt Fenner SPB2500 --pulleys 180mm,355mm'))).toMatch(/all makers.*No method of Fenner/);
  });

  test('says how far off the aim an adjustment has left the belt', () => {
    const drive = driveOf(SPB);
    expect(decided(drive, 25, 33).advice.message).toMatch(
      /\d+ % below the aim of 39\.\d Hz .* From your last adjustment/,
    );
    expect(decided(drive, 25, aimOf(drive.target).frequencyHz).advice.message).toContain('It is on the aim');
    expect(decided(drive, 33).advice.message).not.toContain('aim');
  });

  test("leaves a drive that was registered with one maker's range alone, also through a change that leaves that maker's figure", () => {
    const baseline = {
      ...baselineFor(parseSpec(optionsOf(`${A42} --method continental`)), null),
      options: optionsOf(A42),
    };
    const weighed = optionsOf(`${A42} --mass 0.11kg/m`);
    for (const kept of [baseline, baselineFor(parseSpec(weighed), baseline)]) {
      expect(solved(weighed, { baseline: kept }).target).toMatchObject({
        method: 'continental',
        maxN: baseline.target.max,
      });
    }
  });
});

test.for(['', ' --maker optibelt'])('an overloaded drive%s gets one meantime tension everywhere', (named) => {
  const drive = driveOf(`--belt SPZ1250 --pulleys 90mm,180mm --power 5.5kW --rpm 1450${named}`);
  const { action } = decided(drive, 40);
  const [, hertz] = /^change the drive; meanwhile tighten to (.* Hz) \(274 N\)$/.exec(action);
  expect(textOf(drive)).toMatch(`used Change the drive. The drive is overloaded`);
  expect(textOf(drive)).toContain(`Meanwhile, tension to ${hertz}, which is 274 N`);
  expect(paperTarget(drive).aim).toBe(hertz);
  expect(driveFacts(drive, 'metric')[0][1]).toMatch(/^247–302 N/);
  expect(drive.target.maxN === targetToSet(drive).maxN).toBe(named === '');
});

test('a reading that is just out of range shows why', () => {
  const drive = driveOf('--target 110Hz..119.96Hz');
  expect(decided(drive, 120).advice.message).toContain(
    'At 120.00 Hz it is only just out of the range, which ends at 119.96 Hz.',
  );
  expect(decided(drive, 121).advice.message).not.toContain('only just');
});

const anyVDrive = fc
  .record({
    sizes: fc.constantFrom(
      { belts: ['A42', 'AX51', '4L480'], sheaves: ['AK25,AK46', 'AK34,AK74', 'AK46,AK64', 'AK59,AK84'] },
      { belts: ['B56', 'BX75', 'Optibelt B66'], sheaves: ['BK47,BK70', '1B54,1B86', '1B68,1B110'] },
      { belts: ['C120', 'CX112'], sheaves: ['1C90,1C160', '1C110,1C200'] },
      { belts: ['3VX450', '3V600', 'SPZ1250'], sheaves: ['1/3V2.8,1/3V5.0', '1/3V4.12,1/3V8.0'] },
      {
        belts: ['5V1000', '5VX900', 'SPB2500'],
        sheaves: ['1/5V7.1,1/5V11.8', 'SPB180-1,SPB355-1', 'SPB250-1,SPB280-1'],
      },
    ),
    belt: fc.nat(),
    sheaves: fc.nat(),
    powerW: fc.option(fc.constantFrom(200, 750, 1500, 3000, 7500, 15_000)),
    rpm: fc.constantFrom('960', '1450', '1750', '2900'),
    condition: fc.constantFrom('used', 'new'),
  })
  .map(({ sizes: { belts, sheaves }, belt, sheaves: pair, powerW, rpm, condition }) => ({
    belt: belts[belt % belts.length],
    pulleys: sheaves[pair % sheaves.length],
    rpm,
    condition,
    ...(powerW && { power: `${powerW}W` }),
  }));

const isSound = (drive) => obstaclesTo(drive, 'register').length === 0;

test('a drive gets the same target and decision in any units, and by sheave numbers or their diameters', () => {
  const LENGTHS = { mm: 0.001, cm: 0.01, in: 0.0254, ft: 0.3048 };
  const POWERS = { kW: 1000, hp: 550 * NEWTONS_PER_LBF * 0.3048 };
  const MASSES = { 'kg/m': 1, 'lb/ft': KG_PER_POUND / 0.3048 };
  const anyUnit = (units) => fc.constantFrom(...Object.entries(units));
  const written = (value: number, [unit, size]) => `${(value / size).toFixed(12)}${unit}`;
  const codes = new Set();
  const property = fc.property(
    anyVDrive,
    anyUnit(LENGTHS),
    anyUnit(POWERS),
    fc.option(anyUnit(MASSES)),
    fc.integer({ min: 50, max: 160 }),
    (options, length, power, mass, percent) => {
      const numbered = anySolved(options);
      if (!isSound(numbered)) return;
      const measured = solved({
        ...options,
        pulleys: numbered.geometry.pulleys.map(({ diameterM }) => written(diameterM, length)).join(', '),
        power: options.power && written(numbered.spec.powerW, power),
        mass: mass ? written(numbered.massKgPerM.value, mass) : undefined,
      });
      const { method, label, minN, nominalN, maxN, nominalHz } = numbered.target;
      const figures = Object.entries({ minN, nominalN, maxN, nominalHz }).map(([key, value]) => [
        key,
        expect.closeTo(value, 5),
      ]);
      expect(measured.target).toMatchObject({ method, label, ...Object.fromEntries(figures) });
      const hertz = ((nominalHz * percent) / 100 + 0.013).toFixed(3);
      const { code, action } = decided(numbered, hertz);
      expect(decided(measured, hertz)).toMatchObject({ code, action });
      codes.add(code);
    },
  );
  fc.assert(property, { seed: 35, numRuns: 800 });
  expect([...codes]).toEqual(expect.arrayContaining(['tighten', 'leave', 'slacken', 'change-drive']));
});

test("a belt that is set to the middle of any maker's range is left alone, if it carries its load", () => {
  const counts = { leave: 0, tighten: 0 };
  const property = fc.property(anyVDrive, (options) => {
    const drive = anySolved(options);
    if (!isSound(drive) || drive.maker || isOverloaded(drive) || drive.warnings.some(doubtsDescription)) return;
    const own = drive.alternatives.map(({ target }) => solved({ ...options, method: target.method }).target);
    const loads = own.filter(({ kind }) => kind === 'load').map(({ minN }) => minN);
    for (const { minN, maxN, minHz } of own) {
      const middleN = (minN + maxN) / 2;
      const expected = loads.length === 0 || middleN >= Math.min(...loads) ? 'leave' : 'tighten';
      expect(decided(drive, minHz * Math.sqrt(middleN / minN)).code).toBe(expected);
      counts[expected]++;
    }
  });
  fc.assert(property, { seed: 35, numRuns: 500 });
  expect([counts.leave > 500, counts.tighten > 10]).toEqual([true, true]);
});
