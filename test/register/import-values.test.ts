import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { describe, expect, it } from 'vitest';
import { findDrive, listDrives } from '../../src/workspace/drives.js';
import { sampleDrive } from '../log/samples.js';
import { scratchFolder } from '../support/command.js';
import { exportAll, reviseDrive } from '../support/register.js';
import { errorOf, load, newLog, read } from './import-support.js';

describe('a cell', () => {
  it.each([
    ...['(2) 5V1000', '2 x 5V1000', '2x5V1000', '5V1000 (2)', '5V1000 x 2', '2 off 5V1000', '5V1000, qty 2'].map(
      (cell) => ['Belt', cell, { belt: '5V1000', belts: '2' }],
    ),
    ...['13 x 1050', '1040 x 8M x 50', '3/5VX800', '6PK1200', '1040-8M (20)'].map((belt) => ['Belt', belt, { belt }]),
    ['Belt;Qty', 'B56;2 ea', { belt: 'B56', belts: '2' }],
    ['Motor HP;Motor RPM', '1/2;1,725', { power: '1/2 hp', rpm: '1725' }],
    ['Motor HP;Span', 'TBD;?', {}],
    ['Span;Unit;Tension;UOM', '31.5;in;55;Hz', { span: '31.5 in', target: '55 Hz' }],
    ['Target (Hz);Tolerance (%)', '55;10', { target: '55 Hz ±10 %' }],
    ['Tension (N);Min (N);Max (N)', '520;500;600', { target: '500 N..600 N' }],
    ['Min Hz;Max Hz', '55;62', { target: '55 Hz..62 Hz' }],
    ['Target (N);', '500;600', { target: '500 N..600 N' }],
    ['Motor sheave (in);Fan sheave (in)', 'BK70x1-1/8;2B5V68', { pulleys: 'BK70x1-1/8, 2B5V68' }],
    ['Motor pulley (mm);Fan pulley (mm)', '180;', { pulleys: '180 mm' }],
  ])('under %s reads %s', async (header, cells, options) => {
    expect((await read(`Tag;${header}\nA;${cells}`)).drive.options).toEqual(options);
  });

  it.each([
    ['PM Frequency', 'Semi-annual', 183],
    ['PM Frequency', '90', 90],
    ['PM Frequency', 'As needed', null],
    ['FREQUENCY;FREQUNIT', '3;MONTHS', 91],
    ['Cycle;Unit', '2;WK', 14],
  ])('under %s reads %s as an interval', async (header, cells, days) => {
    expect((await read(`Tag;${header}\nA;${cells}`)).drive.intervalDays).toBe(days);
  });

  it.each([
    ['Belt;Qty', '(2) B56;3', /is 2 belts, but the quantity is 3/],
    ['PM Frequency', '3', /no unit/],
    ['Span (mm/in)', '31', /no unit/],
    ['Motor kW (HP)', '5', /no unit/],
    ['Interval (hours)', '500', /500 hours/],
    ['Motor sheave', '4.8in x 1in', /more than one size/],
    ['FREQUENCY;FREQUNIT', '3;MONTHS\nB;500;HOURS', /500 HOURS/],
    ['Motor HP', '2-Jan', /the date 2-Jan/],
    ['Belt;Target', '#REF!;55Hz', /the error #REF!/],
    ['Min tension (N);Max tension (N)', '500;', /only one end/],
    ['Tension (N);Min tension (N);Max tension (N)', '900;500;600', /not within/],
    ['Belt;Motor pulley;Fan pulley', '1040-8M-50;48;72', /no unit/],
    ['Belt;Motor pulley;Fan pulley', 'SPB2500;12.5;25', /no unit/],
  ])('under %s refuses %s', async (header, cells, message) => {
    expect(await errorOf(`Tag;${header}\nA;${cells}`)).toMatch(message);
  });

  it.each([
    ['B56;4.6;7;19 3/4', { pulleys: '4.6 in, 7 in', centre: '19 3/4 in' }, /in inches/],
    ['SPB2500;180;355;825', { pulleys: '180 mm, 355 mm', centre: '825 mm' }, /in mm/],
  ])('with no unit takes the only one that fits %s, and says so', async (cells, options, message) => {
    const { drive, said } = await read(`Unit;Belt;Motor Sheave;Fan Sheave;C to C\nA;${cells}`);
    expect([drive.options, said]).toMatchObject([options, expect.stringMatching(message)]);
  });

  it.each(['2-SPB2500', '2/SPB2500'])('says how it took %s, which may be a set or a banded belt', async (belt) => {
    expect((await read(`Tag,Belt,Pulleys (in)\nA,${belt},7.1/14`)).said).toMatch(/banded/);
  });

  it('says when an empty quantity puts the whole load on one belt', async () => {
    const list = 'Tag,Belt,Pulleys (in),Motor HP,Motor RPM,Qty\nB,B56,,,,2\nA,BX75,5.4/12.4,10,1750,';
    expect((await read(list)).said).toMatch(/number of belts is empty/);
    expect((await read(`${list}2`)).said).not.toMatch(/number of belts/);
  });

  it("questions limits as wide as an inverter's", async () => {
    expect((await read('Tag,Target (Hz),Min Hz,Max Hz\nA,45,20,60')).said).toMatch(/very wide/);
  });

  it('is checked against a second target', async () => {
    const list = 'Tag,Belt,Span (mm),Frequency (Hz),Tension (N)\nA,SPB2500,800,32,';
    expect((await read(`${list}500`)).said).not.toMatch(/disagree/);
    expect((await read(`${list}900`)).said).toMatch(/32 Hz and 900 N disagree/);
  });

  it('joins the columns that say where a drive is', async () => {
    const { drive } = await read('Tag,Building,Floor,Room,Description\nA,Main,2,-,Lobby fan');
    expect(drive.location).toBe('Main, Floor 2, Lobby fan');
  });
});

describe('a point', () => {
  it.each([
    ['Power (kW);Target (N)', '7,5;1.200', { target: '1200 N' }],
    ['Power (kW);Target (N);RPM', '7,5;1.200-1.400;1.450', { target: '1200-1400 N', rpm: '1450' }],
    ['Cost;Target', '12,50;1.200N..1.400N', { target: '1200N..1400N' }],
    ['Power (kW);Mass (kg/m)', '7,5;0.312', { mass: '0.312 kg/m' }],
    ['Location;Span', 'Halls 1,2;1.200m', { span: '1.200m' }],
    ['Pulleys (mm);Span (m)', '80,90;1.200', { span: '1.200 m' }],
    ['Power (kW);Mass (kg/m);Span (m)', '7,5;0.31;1.200', { span: '1.200 m' }],
  ])('under %s in %s', async (header, cells, options) => {
    expect((await read(`Tag;${header}\nA;${cells}`)).drive.options).toMatchObject(options);
  });

  it("keeps its meaning in the register's own export, as a count in a marking does", async () => {
    const [first, second, path] = [newLog(), newLog(), join(scratchFolder(), 'drives.csv')];
    const options = { belt: '(2) 5V1500', span: '1.200m', power: '7,5kW' };
    reviseDrive(first, { ...sampleDrive('A'), options, isRetired: false });
    reviseDrive(first, {
      ...sampleDrive('Big old fan', { location: null, route: null }),
      options: {},
      isRetired: false,
    });
    await exportAll(first, path);
    await load(second, readFileSync(path));
    expect(listDrives(second).map((drive) => drive.options)).toEqual([options, {}]);
  });
});

describe('a row that gives no target yet', () => {
  it('is registered, with what it lacks', async () => {
    const { rows, drives } = await read(
      'Tag,Belt,Span,Target,Mass\nA,B56,,\nB,,400mm,\nC,,400mm,,0.2kg/m\nD,,,55Hz\nE,,,',
    );
    expect(drives).toHaveLength(5);
    expect(rows.map(({ missing }) => missing)).toEqual([
      expect.stringMatching(/span|pulley/),
      expect.stringMatching(/mass|marking/),
      expect.stringMatching(/--target/),
      undefined,
      expect.any(String),
    ]);
  });

  it.each([
    ['Qty', 'lots'],
    ['Motor HP', '1x'],
    ['RPM', '2'],
    ['Span', '400'],
    ['Centre', 'far'],
    ['Pulleys', '48T,big'],
    ['Target', '500'],
    ['Method', 'guess'],
    ['Bearings (mm)', '60'],
    ['Service factor', '9'],
    ['Interval', 'often'],
    ['Mass', '3'],
    ['Fan pulley (mm)', 'big'],
  ])('is still stopped by a wrong %s', async (heading, cell) => {
    expect(await errorOf(`Tag;${heading}\nA;${cell}`)).toContain(heading === 'Pulleys' ? 'big' : cell);
  });

  it('has its target and its geometry checked all the same', async () => {
    expect(await errorOf('Tag,Belt,Target (N)\nA,A42,50000')).toMatch(/can bear/);
    expect(await errorOf('Tag,Pulleys (mm),Centre (mm)\nA,200/400,250')).toMatch(/overlap/);
    expect((await read('Tag,Belt,Target (N)\nA,1400-14M-55,1.200')).said).toMatch(/for thousands write 1200/);
    expect((await read('Tag,Belt,Span,Target (N)\nA,,3m,500\nB,SPB2500,,500\nC,,30mm,')).said).toBe('');
  });

  it('is told from titles, notes and direct drives', async () => {
    const rows = [
      'Building 2,',
      'AHU-1,B56',
      'Roof,',
      'EF-9,',
      'EF-3,Direct drive',
      'Checked 3 May by Kim,',
      '---,---',
      'Total belts,,14',
    ];
    const { drives, said } = await read(['Unit,Belt,Qty', ...rows].join('\n'));
    expect(drives.map(({ tag }) => tag)).toEqual(['AHU-1', 'EF-9']);
    expect(said).toMatch(/2 \(Building 2\), 4 \(Roof\), 7 \(Checked.*\n.*direct drives.*6 \(EF-3\)/);
  });
});

it('keeps the pulley that a sheet has no column for', async () => {
  const log = newLog();
  await load(log, 'Tag,Belt,Pulleys (mm)\nA,SPB2500,180/355');
  await load(log, 'Tag,Motor pulley (mm)\nA,200');
  expect(findDrive(log, 'A').options.pulleys).toBe('200 mm, 355mm');
});

it('names the drive that a new tag resembles, and tags that Excel changed', async () => {
  const log = newLog();
  await load(log, 'Tag\n007\nAHU-3\nP-1-11');
  const tags = ['7', 'AHU–03', 'ahu-3', 'P-11-1', 'EF 1', 'EF1', '01-Mar', 'SEP-01', '1.00012E+11'];
  const { rows } = await load(log, ['Tag', ...tags].join('\n'));
  expect(rows.map(({ warnings }) => warnings?.[0]?.message.match(/resembles [^,]*|a date|a number/)?.[0])).toEqual([
    'resembles 007 in the register',
    'resembles AHU-3 in the register',
    ...[undefined, undefined, undefined],
    'resembles EF 1 in row 6',
    ...['a date', undefined, 'a number'],
  ]);
});
