import { readFileSync } from 'node:fs';
import { expect, test } from 'vitest';
import { outsideOverPitchM } from '../../../src/drives/geometry/part-numbers.js';
import { FORMULAS, type FormulaName, sectionsOf } from '../../../src/drives/ratings/formulas.js';
import { checked } from '../../support/drives.js';
import { needPublicData } from '../../support/needs.js';
import { figures, rated } from './rated.js';

const HP = 745.7;
const IN = 25.4;

/** A belt of a middling length on equal pulleys of this pitch diameter. */
function onEqualPulleys(belt: string, mm: number, rpm: number, maker: string) {
  return { belt, maker, pulleys: `${mm}mm,${mm}mm`, centre: `${3.5 * mm}mm`, rpm: `${rpm}`, power: '1kW' };
}

function basicW(belt: string, mm: number, rpm: number, maker: string) {
  const rating = rated(onEqualPulleys(belt, mm, rpm, maker));
  expect(rating.procedure.maker).toBe(maker);
  return figures(rating).Rating ?? 0;
}

/** From the outside diameter, by which narrow belts are listed. */
const pitchMm = (belt: string, listedMm: number) => listedMm - 1000 * outsideOverPitchM(belt);

test("each cell of Optibelt's that is quoted is reproduced to its rounding", (context) => {
  const page = readFileSync(needPublicData(context, 'ratings/common-belts.md'), 'utf8');
  const table = page.slice(page.indexOf('Two printed cells'), page.indexOf('These cells were in the fit'));
  const cells = table.split('\n').flatMap((line) =>
    [...line.matchAll(/(\d+)(?: mm)?, (\d+)(?: rpm)?: ([\d.]+)/g)].map(([, mm, rpm, kw]) => ({
      belt: line.split('|')[1]?.trim() ?? '',
      ...{ mm: Number(mm), rpm: Number(rpm), kw: Number(kw) },
    })),
  );
  expect(cells).toHaveLength(38);
  const isOff = ({ belt, mm, rpm, kw }) =>
    Math.abs(basicW(belt, pitchMm(belt, mm), rpm, 'Optibelt') / 1000 - kw) > 0.0101;
  expect(cells.filter(isOff)).toEqual([]);
});

// maker, belt, listed diameter in mm, rpm, the printed power in watts, and how near the formula comes
test.for([
  ['Optibelt', 'A', 140, 1450, 3790, 0.002],
  ['Optibelt', 'BX', 112, 950, 2990, 0.002],
  ['Optibelt', '8V', 425, 950, 48_030, 0.002],
  ['Optibelt', '5VX', 280, 1450, 26_060, 0.002],
  ['Gates', '3V', 100, 1750, 3.83 * HP, 0.01],
  ['Gates', '3V', 160, 1160, 5.4 * HP, 0.01],
  ['Gates', 'A', 100, 1750, 2.9 * HP, 0.01],
  ['Gates', 'B', 200, 1160, 8.41 * HP, 0.01],
  ['Gates', 'C', 230, 1160, 13.3 * HP, 0.01],
  ['Gates', 'D', 450, 700, 36.9 * HP, 0.01],
  ['RMA', '3VX', 6 * IN, 1750, 7.68 * HP, 0.01],
  ['RMA', '5V', 10.9 * IN, 1750, 29.74 * HP, 0.01],
  ['RMA', '8V', 16 * IN, 870, 53.76 * HP, 0.01],
] as const)("%s's %s on %f mm at %i rpm", ([maker, belt, mm, rpm, watts, within]) => {
  expect(Math.abs(basicW(belt, pitchMm(belt, mm), rpm, maker) / watts - 1)).toBeLessThan(within);
});

test("Optibelt's fan needs eight belts, where Challenge's table allows seven", () => {
  const fan = { belt: 'SPB4000', belts: '7', pulleys: '280mm,500mm', power: '132kW', rpm: '1485' };
  const drive = { ...fan, machine: 'fan', start: 'soft', hours: '18' };
  const rating = rated({ ...drive, maker: 'optibelt' });
  expect(rating).toMatchObject({ verdict: 'overloaded', serviceFactor: { value: 1.3 } });
  expect(figures(rating)).toEqual({
    Rating: expect.closeTo(20_630, -1),
    'Speed ratio': expect.closeTo(1230, -1.3),
    Length: expect.closeTo(1.02, 2),
    Arc: 1,
  });
  expect((7 * rating.designPowerW) / rating.capacityW).toBeCloseTo(7.7, 1.9);
  expect(checked({ ...drive, maker: 'optibelt' })).toMatchObject({
    upgrades: [{ options: { belts: '8' } }],
    warnings: [],
  });
  expect(checked(drive).rating).toMatchObject({ verdict: 'overloaded', procedure: { maker: 'Optibelt' } });
  expect(checked({ ...drive, maker: 'Challenge' })).toMatchObject({
    rating: { verdict: 'adequate', procedure: { maker: 'Challenge' } },
    warnings: [
      { code: 'makers-differ', message: expect.stringMatching(/Optibelt rates it for 156 kW against 172 kW/) },
    ],
  });
  expect(checked({ ...drive, belts: '8', maker: 'Fenner' }).warnings).toMatchObject([
    { code: 'other-maker', message: expect.stringMatching(/by Fenner .* Challenge is used/) },
  ]);
});

test("Gates' 8MGT", () => {
  const at = (teeth: number, rpm: number, width = 30) =>
    rated({ belt: `1200-8MGT-${width}`, pulleys: `${teeth}T,${teeth}T`, rpm: `${rpm}`, power: '1kW' }).capacityW / HP;
  const ratios = [
    at(32, 1750) / 21.2,
    at(40, 1750) / 28.6,
    at(22, 870) / 6.22,
    at(48, 4500) / 82,
    at(32, 1750, 50) / (1.74 * 21.2),
  ];
  expect(ratios).toEqual(Array(5).fill(expect.closeTo(1, 2)));
  expect(
    rated({ belt: '920-8MGT-30', pulleys: '32T,80T', power: '5hp', rpm: '1750', machine: 'fan', hours: '22' }),
  ).toMatchObject({
    serviceFactor: { value: 1.8 },
    designPowerW: expect.closeTo(9 * HP, 0),
    capacityW: expect.closeTo(21.2 * HP, -2),
  });
});

test('the unconfirmed formulas give what their sources do, and rate nothing', () => {
  const roughly = (options, watts: number) =>
    expect(checked(options).rating).toMatchObject({
      verdict: 'not-rated',
      rough: { capacityW: expect.toSatisfy((found) => Math.abs(found / watts - 1) < 0.015) },
    });
  roughly(onEqualPulleys('4L', 76.2 - 1.524, 1750, ''), 481.62 * 1.2);
  // The example has an arc factor and an addition for the ratio, which are left out here.
  roughly(onEqualPulleys('1PL', 75, 2900, ''), 1149.6 / 0.92 - 0.8987 * 2.9 * (1 - 1 / 1.1202) * HP);
  roughly({ belt: '8MGT-1600-36', pulleys: '38T,38T', rpm: '1750', power: '1kW' }, 64.2 * HP);
});

test("a band carries its section's rating once a rib, and an idler costs Optibelt's belts 9 %", () => {
  const drive = { pulleys: '5.4in,8in', power: '5hp', rpm: '1750' };
  expect(rated({ ...drive, belt: '3/B62' }).capacityW).toBeCloseTo(3 * rated({ ...drive, belt: 'B62' }).capacityW);
  const layout = 'motor | 0 | 0 | 140mm; fan | 600mm | 0 | 250mm; roller | 300mm | 200mm | 140mm | idler';
  expect(figures(rated({ ...drive, belt: 'B', pulleys: '', layout })).Idlers).toBe(0.91);
});

test.for(['Gates', 'RMA'] as FormulaName[])("%s's ratings are within a quarter of Optibelt's", (maker) => {
  for (const belt of sectionsOf(maker)) {
    const [, limits] =
      Object.entries(FORMULAS.Optibelt.limits ?? {}).find(([key]) => key.split(' ').includes(belt)) ?? [];
    const mm = 1.6 * (limits?.sizes[0] ?? 0);
    const share = basicW(belt, mm, 950, maker) / basicW(belt, mm, 950, 'Optibelt');
    expect(share, belt).toSatisfy((found) => found > 0.75 && found < 1.05);
  }
});
