import { expect, test } from 'vitest';
import { NEWTONS_PER_LBF } from '../../../src/units/format.js';
import { working } from '../../support/drives.js';

const details = (options) => working(options);

test('PowerGrip HTD: 1040-8M-50 on 48 and 72 teeth', () => {
  const { pulleys, centreM } = details({ belt: '1040-8M-50', pulleys: '48T,72T' });
  expect(pulleys.map(({ diameterM }) => (diameterM * 1000).toFixed(2))).toEqual(['122.23', '183.35']);
  expect(centreM! * 1000).toBeCloseTo(278.3, 1);
});

test('Challenge: SPB4500 on 280 and 1000 mm', () => {
  const { centreM } = details({ belt: 'SPB4500', pulleys: '280mm,1000mm' });
  // The published 1191 mm comes from this approximation, whose next term is the difference.
  const a = 4500 / 4 - (Math.PI * 1280) / 8;
  expect(a + Math.sqrt(a ** 2 - 720 ** 2 / 8)).toBeCloseTo(1191, -0.2);
  expect(centreM! * 1000).toBeCloseTo(1189.8, 1);
});

test('Optibelt: 8M, 30 mm wide, 18.5 kW at 2850 rpm', () => {
  const load = { power: '18.5kW', rpm: '2850', pulleys: '36T,56T', centre: '415.22mm' };
  const { massKgPerM, spanM, target } = details({ belt: '8M', width: '30mm', maker: 'optibelt', ...load });
  expect(target?.method).toBe('optibelt-timing-load');
  expect(massKgPerM).toBeCloseTo(0.174, 3);
  expect(spanM * 1000).toBeCloseTo(414.44, 2);
  expect(target?.nominalHz).toBeCloseTo(78.9, 1);
  // The manual prints 743.6 N, but its formula with its own inputs gives this.
  expect(target?.nominalN).toBeCloseTo((550 * 18.5) / 13.68, 6);
  expect(target!.nominalN / 743.6).toBeCloseTo(1, 3);
});

test('Optibelt: 8 SPB, 132 kW at 1485 rpm', () => {
  const load = { power: '132kW', serviceFactor: '1.3', rpm: '1485', pulleys: '280mm,500mm', centre: '1383.5mm' };
  const options = { belt: 'SPB', belts: '8', maker: 'Optibelt', mass: '0.19kg/m', ...load };
  const { target } = details(options);
  expect(target?.method).toBe('optibelt-v-load');
  expect(target?.nominalN).toBeCloseTo(593, 0);
  // The manual prints 9452 N from rounded steps: half a newton on each of the 16 spans is 8 N.
  expect(Math.abs(target!.loads.staticN - 9452)).toBeLessThan(2);
  // The manual's 771 N is 1.3 times the rounded 593 N.
  const fresh = details({ ...options, condition: 'new' }).target!;
  expect(fresh.nominalN / target!.nominalN).toBeCloseTo(1.3, 9);
  expect(Math.abs(fresh.nominalN - 771)).toBeLessThan(1);
});

test('Challenge: SPB4500 is deflected by 16 mm a metre of its centres', () => {
  const { target } = details({ belt: 'Challenge SPB4500', pulleys: '280mm,1000mm' });
  expect(target).toMatchObject({
    nominalN: expect.closeTo(920.1, 1),
    gauge: { deflectionM: expect.closeTo(0.019, 4) },
  });
  expect(target?.gauge?.forceN).toBeCloseTo(6.3 * 9.80665, 6);
});

test('Gates: one 3VX800 on 6 and 19 in, 2 hp at 1750 rpm', () => {
  const drive = { belt: '3VX800', pulleys: '6in,19in', centre: '19.3in', power: '2hp', rpm: '1750' };
  const { minN, gauge } = details({ ...drive, method: 'gates-v-load' }).target!;
  expect(minN! / 1.4 / NEWTONS_PER_LBF).toBeCloseTo(21.58, 1);
  expect([gauge!.minN, gauge!.maxN].map((forceN) => (forceN / NEWTONS_PER_LBF).toFixed(2))).toEqual(['1.95', '2.08']);
});

test('Carrier: a new A belt on a 5 in sheave at 1530 rpm takes 8 lbf at 1/4 in on a span of 16 in', () => {
  const { gauge } = details({
    belt: 'A',
    method: 'continental',
    pulleys: '5in',
    rpm: '1530',
    span: '16in',
    condition: 'new',
  }).target!;
  expect(gauge).toMatchObject({
    deflectionM: expect.closeTo(0.00635, 9),
    forceN: expect.closeTo(8 * NEWTONS_PER_LBF, 6),
  });
});

test('Gates: 14MX-40S-68 has a pitch diameter of 7.018 in', () => {
  const { pulleys } = details({ belt: '14MGT-2380-68', pulleys: '14MX-40S-68', span: '700mm' });
  expect(pulleys[0].diameterM / 0.0254).toBeCloseTo(7.018, 3);
});

test('Voron: 110 Hz on 150 mm of 2GT is about 2 lbf', () => {
  const { target } = details({ preset: 'voron-ab' });
  expect(target?.nominalHz).toBe(110);
  expect(target!.nominalN / NEWTONS_PER_LBF).toBeCloseTo(2, 0.5);
});
