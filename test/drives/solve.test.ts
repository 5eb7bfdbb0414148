import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { DRIVE_OPTIONS } from '../../src/drives/options.js';
import { massCalibrationKey } from '../../src/drives/solve.js';
import { mergeDriveOptions, parseSpec } from '../../src/drives/spec.js';
import { InputError } from '../../src/errors.js';
import { snapshot, working } from '../support/drives.js';

const drive = (options, context?) => snapshot({ belt: '1040-8M-50', span: '400mm', ...options }, context);

describe('mass', () => {
  test.for([
    [{}, 0.312, 1 - 5.8 / 6.24, 'PowerGrip HTD'],
    [{ maker: 'OPTIBELT' }, 0.29, 0.05, 'Optibelt'],
    [{ belt: 'T10-25', maker: 'cross and morse' }, 0.12, 0.05, 'Cross & Morse'],
    [{ belt: 'GT2-6mm' }, 0.0078, 0.1, 'second-hand'],
    [{ belt: '1120-8S20' }, 0.113, 0.05, 'Cross & Morse'],
    [{ belt: '1400-S14M-400' }, 0.392, 0.35, 'estimated from 14M'],
    [{ belt: '14MGT-2380-37' }, 0.2923, 0.2, 'estimated from 14GTR'],
    [{ belt: '100S3M300', span: '100mm' }, 0.02, 0.1, 'Mitsubishi'],
    [{ belt: 'AVX13x1025' }, 0.118, 0.05, 'Optibelt'],
    [{ belt: 'XPA1600' }, 0.105, 0.05, 'Optibelt'],
    [{ belt: '6PK1200' }, 0.108, 0.025 / 0.018 - 1, 'Gates'],
    [{ belt: '5V1000' }, 0.195, 0.1 / 1.3, 'Optibelt'],
    [{ belt: '5VX1000' }, 0.183, 1 - 0.149 / 0.183, 'Optibelt'],
    [{ belt: '2/B62' }, 0.462, 0.2, 'estimated from a single belt'],
    [{ mass: '0.31kg/m' }, 0.31, 0.02, 'typed'],
    [{ mass: '8.4g/m/mm' }, 0.42, 0.02, 'typed'],
    [{ weighed: '325g' }, 0.3125, 0.01, 'weighed'],
    [{ belt: 'GT2-6mm', weighed: '4g', length: '500mm' }, 0.008, 0.125, 'weighed'],
  ] as const)('%o', ([options, value, uncertainty, source]) => {
    expect(drive(options).massKgPerM).toEqual({
      value: expect.closeTo(value, 9),
      uncertainty: expect.closeTo(uncertainty, 9),
      source: expect.stringContaining(source),
    });
  });

  test("a calibrated mass replaces the catalogue's but not a typed one", () => {
    const calibratedMass = { value: 0.3, uncertainty: 0.01, source: 'calibrated' };
    expect(drive({}, { calibratedMass }).massKgPerM).toEqual(calibratedMass);
    expect(drive({ belt: '1400-DH14M-40' }, { calibratedMass }).massKgPerM).toEqual(calibratedMass);
    expect(drive({ mass: '0.32kg/m' }, { calibratedMass }).massKgPerM.value).toBe(0.32);
  });

  test('belts that differ only in length share a calibration', () => {
    const keyOf = (options) => massCalibrationKey(parseSpec(options), null);
    expect(keyOf({ belt: '1040-8M-50' })).toBe('8M, 50 mm');
    expect('8M, 50 mm').toBe(keyOf({ belt: 'htd 1200 8m', width: '5cm' }));
    const others = ['1040-8M-50', '1040-8M-30', '1040-8M-50DD', 'Optibelt 1040-8M-50', '6PK1200', '8PK1200'];
    expect(new Set(others.map((belt) => keyOf({ belt }))).size).toBe(others.length);
    expect(keyOf({ mass: '1kg/m' })).toBeNull();
  });

  test.for([
    [{ belt: '' }, /--belt.*--mass/],
    [{ belt: '1400-DH14M-40' }, /has no mass.*--mass.*--weighed.*calibrate --clip/],
    [{ belt: '1040-8M' }, /--width/],
    [{ belt: 'PK1200' }, /6PK1200/],
    [{ belt: '', mass: '8.4g/m/mm' }, /--width/],
    [{ mass: '325g' }, /0.31kg\/m/],
    [{ belt: 'GT2-6mm', weighed: '4g' }, /--length/],
    [{ mass: '0.3kg/m', weighed: '325g' }, /Keep one/],
  ] as const)('%o is refused', ([options, message]) => {
    expect(() => drive(options)).toThrow(message);
  });
});

test.for([
  ['short-span', { span: '150mm' }, /160 mm \(20 tooth pitches\)/],
  ['short-span', { belt: 'SPB2500', pulleys: '140mm', span: '150mm' }, /160 mm \(10 top widths\)/],
  ['target-above-limit', { target: '2kN' }, /limit of 1559 N/],
  ['overloaded', { belt: 'U8M50E', peakForce: '4kN' }, /7100 N/],
  ['implausible-mass', { mass: '6.2g/m' }, /Gates.*--mass 6.20g\/m\/mm/],
  ['implausible-mass', { belt: '', width: '50mm', mass: '6.2g/m' }, /Gates/],
  ['implausible-mass', { mass: '0.94kg/m' }, /about 0.312 kg\/m/],
  ['estimated-mass', { belt: '1400-S14M-400' }, /--weighed.*calibrate --clip/],
  ['other-maker', { maker: 'Bando' }, /no 8M mass from Bando/],
  ['low-frequency', { belt: 'SPB8000', pulleys: '280mm', span: '3m' }, /optical sensor/],
  ['implausible-speed', { pulleys: '200T', rpm: '14500' }, /--rpm/],
  ['not-for-installation', { method: 'iso-13050' }, /not an installation tension/],
  ['load-unused', { power: '15kW', pulleys: '48T' }, /until you add --rpm/],
  ['marking-assumed', { belt: '1041-8M-50' }, /whole number/],
] as const)('warns of %s', ([code, options, message]) => {
  expect(drive(options).warnings).toMatchObject([{ code, message: expect.stringMatching(message) }]);
});

test.for([
  [{ belt: 'A40', mass: '0.1kg/m' }, { weighed: '105g' }, { belt: 'A40', weighed: '105g' }],
  [{ belt: 'A40', weighed: '105g' }, { belt: 'B60' }, { belt: 'B60' }],
  [{ belt: 'A40', weighed: '105g' }, { belt: 'a 40' }, { belt: 'a 40', weighed: '105g' }],
  [
    { span: '1m', target: '50Hz' },
    { centre: '2m', method: 'challenge' },
    { centre: '2m', method: 'challenge' },
  ],
  [{ span: '1m', target: '50Hz' }, { target: '', span: undefined }, { span: '1m' }],
])('typed options displace the stored ones that they contradict: %o', ([stored, typed, merged]) => {
  expect(mergeDriveOptions(stored, typed)).toEqual(merged);
});

test('any mix of options gives finite figures or an InputError', () => {
  const samples = {
    belt: ['1040-8M-50', 'SPB2500', 'GT2-6mm', '3/5V1000', 'U8M50E', '6PK1200', '12T5-280', 'XL'],
    span: ['100mm', '400mm', '3m'],
    pulleys: ['20T,40T', '100mm,400mm', '200mm', '6m,3mm'],
    centre: ['120mm', '500mm'],
    layout: ['a|0|0|100mm; b|400mm|0|100mm; c|0|300mm|100mm|idler'],
    length: ['1m', '150m'],
    width: ['9mm'],
    mass: ['0.2kg/m', '3g/m/mm'],
    belts: ['3'],
    power: ['1W', '200kW'],
    torque: ['5Nm'],
    rpm: ['5', '1450'],
    peakForce: ['100N'],
    target: ['50Hz'],
    preset: ['voron-ab'],
    bearings: ['0mm,100mm'],
  };
  expect(DRIVE_OPTIONS.map(({ key }) => key)).toEqual(expect.arrayContaining(Object.keys(samples)));
  const pairs = Object.entries(samples).flatMap(([key, values]) => values.map((value) => [key, value]));
  let resolved = 0;
  const property = fc.property(fc.shuffledSubarray(pairs, { minLength: 3, maxLength: 10 }), (chosen) => {
    try {
      const details = working(Object.fromEntries(chosen));
      const spelledOut = (_, value) =>
        typeof value === 'number' && !(value >= 0) ? 'NaN' : String(value) === 'Infinity' ? 'NaN' : value;
      expect(JSON.stringify(details, spelledOut)).not.toMatch(/NaN|Infinity|undefined/);
      resolved += 1;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
    }
  });
  fc.assert(property, { seed: 7, numRuns: 3000 });
  expect(resolved).toBeGreaterThan(500);
});
