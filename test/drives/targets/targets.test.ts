import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { PRESETS } from '../../../src/drives/targets/presets.js';
import { aimOf } from '../../../src/drives/targets/target.js';
import { tensionFromGauge } from '../../../src/drives/targets/tension.js';
import { NEWTONS_PER_KGF as KGF, NEWTONS_PER_LBF as LBF } from '../../../src/units/format.js';
import { snapshot, solved, working } from '../../support/drives.js';

const targetOf = (options) => snapshot({ span: '400mm', ...options }).target;
const vDrive = (belt, pulley, more = {}) => ({ belt, pulleys: pulley, span: '900mm', ...more });

// SDP/SI's formula in its own units, for a 15 mm 5M belt on 20 teeth at 3000 rpm.
const inches = (20 * 5) / Math.PI / 25.4;
const sdpLbf = (k, lbfIn) => (k * lbfIn) / inches + 0.272 * ((Math.PI * inches * 3000) / 12_000) ** 2;
const small = { belt: '5M-15', pulleys: '20T,40T', rpm: '3000', torque: '20 lbf.in' };
const htd = { belt: '8M-50', pulleys: '50T,100T', rpm: '1500', power: '10kW' }; // 10 m/s

describe('the methods', () => {
  // method, options, then the band's low end in newtons and its high end as a multiple of that
  test.for([
    ['sdp-load', small, sdpLbf(0.812, 30) * LBF, 1.1],
    ['sdp-load', { ...small, serviceFactor: '1.2' }, sdpLbf(1.05, 24) * LBF, 1.1],
    ['sdp-load', { ...small, torque: '0.1Nm', rpm: '100' }, 12 * LBF, 1.1],
    [
      'sdp-load',
      { belt: 'T5-10', pulleys: '20T,20T', rpm: '3000', torque: '1Nm' },
      0.812 * 15 * Math.PI + 0.024 * 25,
      1.1,
    ],
    ['htd-load', htd, 312.5, 2],
    ['htd-load', { ...htd, belts: '2' }, 156.25, 2],
    ['optibelt-timing-load', { ...htd, maker: 'Optibelt' }, 550, 1.3],
    ['optibelt-timing-load', { ...htd, belt: 'R8M-50' }, 550, 1.3],
    ['open-ended', { belt: 'U8M50E', peakForce: '2kN' }, 2000, 1.25],
    ['open-ended', { belt: 'U8M50E', peakForce: '3400N' }, 3400, 3700 / 3400],
    ['open-ended', { ...htd, belt: 'U8M50E' }, 1500, 1.25],
    ['sdp-general', { belt: 'GT2-6mm' }, 3 * LBF, 1.1],
    ['sdp-general', { belt: '3GT-18' }, 22.6 * LBF, 1.1],
    ['sdp-general', { belt: 'XL037' }, 6 * LBF, 1.1],
    ['sdp-general', { belt: 'T10-25' }, 44.96 * LBF, 1.1],
    ['cross-morse', { belt: '1040-8M-50' }, 0.9 * 16 * 5.3 * KGF, 11 / 9],
    ['cross-morse', { belt: '8M-40' }, 0.9 * 16 * 4.175 * KGF, 11 / 9],
    ['cross-morse', { belt: 'H150' }, 0.9 * 16 * 4.8 * KGF, 11 / 9],
    ['challenge', vDrive('SPB', '1000mm,280mm'), (0.9 * 15.625 * 6.3 * KGF * 900) / Math.hypot(900, 360), 11 / 9],
    ['challenge', vDrive('SPB', '280mm', { condition: 'NEW' }), 0.9 * 15.625 * 8.2 * KGF, 11 / 9],
    ['challenge', vDrive('SPB', '230mm'), 0.9 * 15.625 * 5.1 * KGF, 11 / 9],
    ['challenge', vDrive('3V', '92mm'), 0.9 * 15.625 * 2 * KGF, 11 / 9],
    ['challenge', vDrive('A', '100mm'), 15.625 * KGF, 1.5],
    ['optibelt-v-table', vDrive('SPB', '280mm', { maker: 'optibelt' }), 630, 11 / 9],
    ['optibelt-v-table', vDrive('XPB', '160mm', { condition: 'new' }), 630, 11 / 9],
    ['optibelt-v-table', vDrive('A', '71mm'), 99, 11 / 9],
    ['optibelt-v-table', vDrive('3/5V1000', '200mm'), 3 * 495, 11 / 9],
    ['challenge', { belt: 'SPB' }, 0.9 * 15.625 * 4 * KGF, (1.1 * 6.6) / (0.9 * 4)],
    ['continental', vDrive('B', '4.25in', { rpm: '3450' }), 0.85 * 16 * 4.5 * LBF, 115 / 85],
    ['continental', vDrive('B', '4.25in'), 0.85 * 16 * 4.5 * LBF, (115 * 5.3) / (85 * 4.5)],
    ['continental', vDrive('B', '300mm', { rpm: '960' }), 0.85 * 16 * 6.3 * LBF, 115 / 85],
    ['continental', vDrive('3/5VX800', '7.1in', { rpm: '1775' }), 3 * 0.85 * 16 * 13.7 * LBF, 115 / 85],
    ['continental', vDrive('5VT', '12in', { rpm: '1160' }), 0.85 * 340.2 * LBF, 115 / 85],
    ['optibelt-v-table', vDrive('B', '3in', { power: '1hp', rpm: '1725' }), 225, 11 / 9],
    ['light-duty', vDrive('4L', '3in,7in', { power: '0.5hp', rpm: '1725' }), 16 * 0.625 * LBF, 3.2],
    ['continental-ribbed', vDrive('8PJ', '50mm'), 8 * 0.85 * 16 * 0.5 * LBF, 115 / 85],
    ['gates-automotive', { belt: '6PK1200' }, 90 * LBF, 125 / 90],
    ['gates-automotive', { belt: '20PK', condition: 'new' }, 0.9 * 600 * LBF, 11 / 9],
    ['poly-chain', { belt: '14MGT-2380-37' }, 1520, 2050 / 1520],
    ['poly-chain-load', { ...htd, belt: 'G8M-21' }, 1000 / 1.65 + 9.576, 1.3],
    ['poly-chain-load', { ...htd, belt: 'G8M-62' }, 1000, 1.3],
    ['continental-timing', { ...htd, belt: '8GTR-21', rpm: '500' }, 0.85 * 264 * LBF, 115 / 85],
    ['continental-timing', { belt: 'Hawk 8M-30' }, (0.85 * 16 * 14 * LBF) / 1.1, 115 / 85],
    ['at-estimate', { belt: '25AT10' }, 315, 5 / 3],
    ['sdp-motion', { belt: 'GT2-6mm', method: 'sdp-motion' }, 2 * LBF, 1.1],
    ['sdp-registration', { belt: 'GT2-6mm', method: 'SDP registration' }, 4.5 * LBF, 4 / 3],
    ['iso-13050', { belt: '1400-S14M-400', method: 'iso-13050' }, 0.95 * 1210, 105 / 95],
  ] as const)('%s, case %#', ([method, options, minN, ratio]) => {
    const named = ['challenge', 'optibelt-v-table', 'continental'].includes(method) && { method };
    expect(targetOf({ ...options, ...named })).toMatchObject({
      method,
      minN: expect.closeTo(minN, 4),
      maxN: expect.closeTo(minN * ratio, 4),
    });
  });

  test('a small wrap raises the V-belt load through c1', () => {
    const options = { belt: 'SPB4500', pulleys: '280mm,1000mm', belts: '5', power: '75kW', rpm: '1450' };
    const v = (Math.PI * 0.28 * 1450) / 60;
    expect(snapshot(options).target?.minN).toBeCloseTo((500 * 1.04 * 75 * 1.5) / (0.98 * 5 * v) + 0.19 * v ** 2, 6);
  });

  test('PowerGrip HTD aims at 0.55 of the pull', () => {
    expect(aimOf(targetOf(htd)!).tensionN).toBeCloseTo(550, 6);
  });

  // belt, small sheave in inches, rpm, then the table's force in lbf for a used and for a new belt
  test.for([
    ['A42', 3.2, 1725, 3.7, 5.5],
    ['A60', 5, 3450, 4.7, 7],
    ['AX38', 4, 1725, 5, 7.4],
    ['B56', 5.4, 1750, 5.3, 7.9],
    ['BX75', 6.4, 1750, 8.5, 12.6],
    ['C120', 10, 1160, 14.1, 21],
    ['D240', 18, 870, 25.6, 38],
    ['3VX450', 4.12, 1750, 5.3, 7.9],
    ['5V1400', 11.8, 1775, 14.6, 21.8],
    ['5VX800', 5.9, 3550, 5.6, 8.5],
  ] as const)("%s set to Continental's table is in range, whatever else is known", ([belt, inches, rpm, ...forces]) => {
    for (const known of [{}, { rpm: `${rpm}` }, { rpm: `${rpm}`, power: '5hp' }]) {
      for (const [index, condition] of ['used', 'new'].entries()) {
        const drive = snapshot({ belt, pulleys: `${inches}in,${inches * 1.5}in`, condition, ...known });
        const tensionN = tensionFromGauge(forces[index] * LBF, 1 / 64, drive.gaugeStretchN);
        expect(drive.target).toSatisfy(({ minN, maxN }) => minN < tensionN && tensionN < maxN);
        const own = snapshot({ ...drive.options, maker: 'Continental' }).target;
        if ('rpm' in known) expect(own?.nominalN).toBeCloseTo(16 * forces[index] * LBF, 6);
      }
    }
  });

  test('a drive carries the other methods, each with its kind', () => {
    const { target, otherTargets } = snapshot({
      belt: 'SPB2500',
      pulleys: '180mm,355mm',
      power: '7.5kW',
      rpm: '1450',
    });
    expect([target, ...otherTargets!].map((one) => `${one?.method} ${one?.kind}`)).toEqual([
      'makers load',
      'optibelt-v-load load',
      'challenge table',
      'optibelt-v-table table',
      'continental table',
    ]);
  });

  test('the other methods stand beside the chosen one, but not those on request', () => {
    const { alternatives, unusedMethods: unused } = solved({ ...small, centre: '200mm', target: '100N' });
    const methods = ['sdp-load', 'htd-load', 'optibelt-timing-load', 'sdp-general', 'cross-morse'];
    expect(alternatives.map(({ target }) => target.method)).toEqual(methods);
    expect(unused.map(({ method }) => method)).toEqual(expect.arrayContaining(['sdp-motion', 'iso-13050']));
  });

  test.for([
    [{ mass: '0.3kg/m' }, /--belt.*--target/],
    [{ belt: '8V2000', pulleys: '700mm,800mm', span: '1500mm' }, /add --power and --rpm/],
    [{ belt: '1120-8S20' }, /add --pulleys, --power and --rpm/],
    [{ belt: '8M-100' }, /--power/],
    [{ belt: '25AT20/1000' }, /--power/],
    [{ belt: 'U8M50E' }, /add --peak-force/],
    [{ belt: 'U8M50E', peakForce: '4kN' }, /working load of 7100 N/],
    [{ belt: '6PH1200', mass: '30g/m' }, /No method here.*--target/],
  ] as const)('with no target it says what would give one: %o', ([options, hint]) => {
    expect(snapshot({ span: '400mm', ...options })).toMatchObject({
      target: null,
      targetHint: expect.stringMatching(hint),
    });
  });

  test.for([
    [{ belt: '8M-50', method: 'htd-load' }, /add --pulleys, --power and --rpm/],
    [{ belt: 'SPB', method: 'cross-morse' }, /does not cover SPB.*challenge/],
    [{ belt: 'SPB', method: 'guess' }, /not a method.*challenge/],
    [{ mass: '1kg/m', method: 'challenge' }, /--belt/],
  ] as const)('a method that cannot be used is refused: %o', ([options, message]) => {
    expect(() => targetOf(options)).toThrow(message);
  });
});

describe("the user's own target", () => {
  test.for([
    ['400N..450N', { basis: 'force', minN: 400, nominalN: 425, maxN: 450 }],
    ['400-450 N', { minN: 400, maxN: 450 }],
    ['400N', { minN: 380, nominalN: 400, maxN: 420 }],
    ['400 ± 20 N', { minN: 380, maxN: 420 }],
    ['55Hz', { basis: 'frequency', minHz: 52.25, nominalHz: 55, maxHz: 57.75, nominalN: expect.closeTo(604.03, 2) }],
    ['60Hz±10%', { minHz: 54, maxHz: 66 }],
    ['60Hz +/- 2', { minHz: 58, maxHz: 62 }],
    ['60Hz+-5 %', { minHz: 57, maxHz: 63 }],
  ] as const)('%s', ([target, expected]) => {
    expect(targetOf({ belt: '1040-8M-50', target })).toMatchObject({ method: 'user', ...expected });
  });

  test.for(['400', '400..450', '450N..400N', '400N..50Hz', '60Hz±100%', '60Hz±', '400mm', '-400N', '400N..'])(
    '%s is refused',
    (target) => expect(() => targetOf({ belt: '1040-8M-50', target })).toThrow(/--target/),
  );
});

describe('presets', () => {
  test('give mass, span and target', () => {
    expect(snapshot({ preset: 'voron-z' }).target?.nominalHz).toBe(140);
    expect(snapshot({ preset: 'Prusa CORE One 262' }).target).toMatchObject({
      nominalN: 19,
      nominalHz: expect.closeTo(95.6, 1),
    });
  });

  test('keep their tension on another span', () => {
    const { nominalN } = snapshot({ preset: 'voron-ab' }).target!;
    expect(snapshot({ preset: 'voron-ab', span: '300mm' }).target).toMatchObject({ nominalHz: 55, nominalN });
  });

  test.for(PRESETS)('$name gives a target with no warning, and says where to pluck', ({ name, pluckAt }) => {
    expect(snapshot({ preset: name })).toMatchObject({ target: { method: 'preset' }, pluckAt, warnings: [] });
  });

  test.for([
    ['prusa-xl', 61.7],
    ['prusa-core-one-l-311', 92.2],
    ['prusa-core-one-l-324', 88.6],
    ['Prusa MK4S', 85],
  ] as const)('%s rings at %d Hz', ([preset, hz]) => {
    expect(snapshot({ preset })).toMatchObject({
      target: { nominalHz: expect.closeTo(hz, 1) },
      isAdjustedSeparately: true,
    });
  });

  test('take the name of another width', () => {
    expect(snapshot({ preset: 'voron-ab', width: '9mm' })).toMatchObject({ marking: '2GT-9', warnings: [] });
  });

  test('are mentioned for their belt and span, unless a target is given', () => {
    const options = { belt: 'GT2 6mm', span: '15cm' };
    expect(snapshot(options).notes).toEqual([expect.stringContaining('--preset voron-ab')]);
    expect(snapshot({ ...options, target: '110Hz' }).notes).toBeUndefined();
  });

  test("a Carbon Drive belt takes the hub gear's range, and names the other", () => {
    expect(snapshot({ belt: 'CDX 118T' })).toMatchObject({
      target: { minHz: 35, maxHz: 50 },
      notes: expect.arrayContaining([expect.stringContaining('--preset carbon-drive-single-speed')]),
    });
  });

  test('an unclear name gets the candidates', () => {
    expect(() => snapshot({ preset: 'voron' })).toThrow(/voron-ab, voron-z\.$/);
  });
});

describe('gauge and loads', () => {
  const details = (options) => working(options).target!;

  test("the gauge repeats a maker's own deflection test", () => {
    const { gauge } = details({ belt: 'SPB', method: 'challenge', pulleys: '280mm', span: '1m' });
    expect(gauge).toMatchObject({ deflectionM: 0.016, forceN: expect.closeTo(6.3 * KGF, 6) });
  });

  test("otherwise it includes SDP/SI's stretch term", () => {
    const { gauge } = details({ belt: '500-5M-15', span: '160mm' });
    expect(gauge).toMatchObject({
      deflectionM: 0.0025,
      minN: expect.closeTo(((24 + (24.9 * 160) / 500) / 16) * LBF, 6),
    });
  });

  test.for([
    ['100mm,300mm', 1.5, 0.5],
    ['100mm,-300mm', 0.75, 0.25],
  ] as const)('bearings at %s share the shaft load by the lever rule', ([bearings, first, second]) => {
    const { loads } = details({ ...htd, pulleys: '50T,50T', centre: '400mm', target: '500N', bearings });
    const shares = (shaftN) => [expect.closeTo(first * shaftN), expect.closeTo(second * shaftN)];
    expect(loads).toMatchObject({ staticN: 1000, staticBearingsN: shares(1000), runningBearingsN: shares(1500) });
  });

  test('the aim is inside the band when the published figure is its edge', () => {
    const target = targetOf({ belt: 'GT2-6mm' })!;
    expect(aimOf(target).tensionN).toBeCloseTo(1.05 * target.minN, 9);
  });
});

test('units do not change the result', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(180, 340), between(900, 3000), between(1, 200), (pulleyMm, centreMm, kW) => {
    const common = { belt: 'SPB', rpm: '1450', belts: '20', method: 'optibelt-v-load' };
    const metric = { pulleys: `${pulleyMm}mm,508mm`, centre: `${centreMm}mm`, power: `${kW}kW`, mass: '0.2kg/m' };
    const imperial = {
      pulleys: `${pulleyMm / 25.4}in,20"`,
      centre: `${centreMm / 304.8}ft`,
      power: `${kW / 0.745699872}hp`,
      mass: '0.134393795lb/ft',
    };
    const one = snapshot({ ...common, ...metric }).target!;
    const other = snapshot({ ...common, ...imperial }, { units: 'imperial' }).target!;
    expect([other.minN / one.minN, other.maxHz / one.maxHz]).toEqual([expect.closeTo(1, 6), expect.closeTo(1, 6)]);
  });
  fc.assert(property, { seed: 4 });
});
