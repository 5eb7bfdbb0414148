import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { centreForLength, lengthAt } from '../../../src/drives/geometry/two-pulleys.js';
import { working } from '../../support/drives.js';

const details = (options) => working({ belt: '8M-50', ...options });
const between = (min, max) => fc.double({ min, max, noNaN: true });

describe('two pulleys', () => {
  test('centres and length round-trip', () => {
    const property = fc.property(between(0.01, 2), between(0.01, 2), between(1.001, 20), (d1, d2, spacing) => {
      const centreM = (spacing * (d1 + d2)) / 2;
      expect(centreForLength(lengthAt(centreM, d1, d2), d1, d2)).toBeCloseTo(centreM, 9);
    });
    fc.assert(property, { seed: 5, numRuns: 500 });
  });

  test.for([
    { pulleys: '48T,72T', length: '1040mm' },
    { pulleys: '48T,72T', centre: '278.32mm' },
    { pulleys: '48T,72T', span: '276.64mm' },
    { pulleys: '48T', centre: '278.32mm', length: '1040mm' },
    { pulleys: '48T,72T', span: '277mm', centre: '278mm', length: '1040mm' },
  ])('any sufficient inputs give the same drive: %o', (options) => {
    expect(details({ ...options, rpm: '1500' })).toMatchObject({
      spanM: expect.closeTo(0.2766, 3),
      centreM: expect.closeTo(0.2783, 3),
      lengthM: expect.closeTo(1.04, 4),
      beltSpeedMPerS: expect.closeTo(9.6, 6),
      pulleys: [{ wrapDeg: expect.closeTo(167.4, 1), teethInMesh: 22 }, { teethInMesh: 38 }],
      warnings: [],
    });
  });

  test.for([
    [{}, /--span/],
    [{ pulleys: '48T,72T' }, /--centre/],
    [{ pulleys: '48T,72T', centre: '150mm' }, /overlap: --centre must be above 152.8 mm/],
    [{ pulleys: '48T,72T', span: '100mm' }, /overlap: --span/],
    [{ pulleys: '48T,72T', length: '600mm' }, /too short for these pulleys/],
    [{ span: '500mm', centre: '400mm' }, /longer than --centre/],
    [{ belt: '1040-8M-50', span: '27in' }, /less than half the belt's length/],
    [{ pulleys: '48,72', centre: '400mm' }, /unit on each pulley/],
    [{ pulleys: '280,1000mm', span: '900mm' }, /unit on each pulley/],
    [{ pulleys: '48T,72', centre: '400mm' }, /no unit.*48T,72T/],
    [{ pulleys: '48.5T,72T', centre: '400mm' }, /whole number/],
    [{ pulleys: '48T,72T,20T', centre: '400mm' }, /--layout/],
    [{ belt: 'SPB2500', pulleys: '48T,72T' }, /timing belt's pitch/],
  ] as const)('%o is refused', ([options, message]) => {
    expect(() => details(options)).toThrow(message);
  });

  test.for([
    [{ pulleys: '48T,72T', centre: '400mm', span: '350mm' }, /give a span of 398.8 mm, but --span is 350 mm/],
    [{ belt: '1040-8M-50', pulleys: '48T,72T', centre: '320mm' }, /need a belt of 1122.9 mm, but the belt is 1040 mm/],
    [{ belt: '1040-8M-50', span: '300mm', length: '1200mm' }, /marking gives a length of 1040 mm/],
    [{ span: '300mm', width: '30mm' }, /marking gives a width of 50 mm/],
    [
      { span: '300mm', pulleys: '48T', power: '15kW', rpm: '1450', torque: '50Nm' },
      /--torque is not what --power gives/,
    ],
  ] as const)('the contradiction in %o is pointed out', ([options, message]) => {
    expect(details(options).warnings).toMatchObject([
      { code: 'inputs-disagree', message: expect.stringMatching(message) },
    ]);
  });
});

test('centres alone stand in for the span, with a wider uncertainty', () => {
  expect(details({ centre: '400mm' })).toMatchObject({
    spanM: 0.4,
    uncertainty: { span: 0.05 },
    notes: [expect.stringContaining('--span or both --pulleys')],
    warnings: [],
  });
});

describe('layouts', () => {
  const TRIANGLE = ['motor|0|0|100mm|driver', 'pump|400mm|0|100mm', 'fan|0|300mm|100mm'];
  const withIdler = (y, role) => `a|0|0|100mm; idler|300mm|${y}|100mm|${role}; b|600mm|0|100mm`;

  test.for([[TRIANGLE], [TRIANGLE.toReversed()]])('three equal pulleys, listed either way round', ([rows]) => {
    const { spanM, spanSource, lengthM, target } = details({ layout: rows.join(';'), target: '100N' });
    expect([spanM, lengthM]).toEqual([expect.closeTo(0.5, 9), expect.closeTo(1.2 + Math.PI * 0.1, 9)]);
    expect(spanSource).toMatch(/pump to fan|fan to pump/);
    expect(target?.loads.staticN).toBeCloseTo(100 * Math.SQRT2, 6);
  });

  test('a back idler adds to the wrap, and carries the sum of its two spans', () => {
    const { pulleys, target } = details({ layout: withIdler('0', 'back idler'), target: '100N' });
    const bendDeg = (Math.asin(1 / 3) * 180) / Math.PI;
    const wraps = [180 + bendDeg, 2 * bendDeg, 180 + bendDeg];
    expect(pulleys.map(({ wrapDeg }) => wrapDeg)).toEqual(wraps.map((wrap) => expect.closeTo(wrap, 6)));
    expect(target?.loads.pulleys[1]).toEqual({ name: 'idler', forceN: expect.closeTo(200 / 3, 6) });
  });

  test('two pulleys at any angle agree with the two-pulley formulas', () => {
    const property = fc.property(between(50, 400), between(50, 400), between(0, 6.3), (d1, d2, angle) => {
      const [x, y] = [Math.cos(angle), Math.sin(angle)].map((part) => (900 * part).toFixed(9));
      const placed = details({ layout: `a|0|0|${d1}mm; b|${x}mm|${y}mm|${d2}mm` });
      const { spanM, lengthM } = details({ pulleys: `${d1}mm,${d2}mm`, centre: '900mm' });
      expect(placed).toMatchObject({ spanM: expect.closeTo(spanM, 8), lengthM: expect.closeTo(lengthM!, 8) });
    });
    fc.assert(property, { seed: 6 });
  });

  test('a loaded pulley with little wrap gets a warning, and an idler does not', () => {
    expect(details({ layout: withIdler('50mm', 'driven') }).warnings).toMatchObject([{ code: 'poor-engagement' }]);
    expect(details({ layout: withIdler('50mm', 'idler') }).warnings).toEqual([]);
  });

  test('--span picks another span, and is checked against the layout', () => {
    expect(details({ layout: TRIANGLE.join(';'), span: '400mm' })).toMatchObject({ spanM: 0.4, warnings: [] });
    expect(details({ layout: TRIANGLE.join(';'), span: '450mm' }).warnings).toMatchObject([
      { code: 'inputs-disagree' },
    ]);
  });

  test.for([
    [withIdler('120mm', 'back idler'), /no belt can bear/],
    ['a|0|0|300mm; idler|400mm|20mm|50mm|idler; b|800mm|0|300mm', /no belt can bear/],
    ['a|0|0|50mm; b|1m|1m|50mm; c|1m|0|50mm; d|0|1m|50mm', /no belt can bear/],
    ['a|0|0|100mm; b|90mm|0|100mm; c|0|1m|50mm', /a and b overlap/],
    ['a|0|0|100mm', /two pulleys or more/],
    ['a|0|0|100mm; b|400|0|100mm', /x of b: "400" has no unit/],
    ['a|0|0|100mm|driver; b|1m|0|100mm|driver', /exactly one/],
    [withIdler('50mm', 'flywheel'), /role must be/],
    ['a|0|0|100mm;'.repeat(51), /limit of 50/],
  ] as const)('case %# is refused', ([layout, message]) => {
    expect(() => details({ layout })).toThrow(message);
  });
});
