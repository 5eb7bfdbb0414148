import fc from 'fast-check';
import { expect, test } from 'vitest';
import { frequencyFromTension, tensionFromFrequency, tensionUncertainty } from '../../../src/drives/targets/tension.js';
import { physicalBand } from '../../../src/visit/listening/measuring-options.js';
import { gaugeReading } from '../../../src/visit/readings/reading.js';
import { snapshot, working } from '../../support/drives.js';

test('47.3 Hz on 400 mm of 0.312 kg/m is 446.7 N', () => {
  expect(tensionFromFrequency(47.3, 0.312, 0.4)).toBeCloseTo(446.7, 1);
});

test('tension and frequency round-trip', () => {
  const between = (min, max) => fc.double({ min, max, noNaN: true });
  const property = fc.property(between(5, 5000), between(0.001, 5), between(0.02, 10), (hz, mass, span) => {
    expect(frequencyFromTension(tensionFromFrequency(hz, mass, span), mass, span) / hz).toBeCloseTo(1, 12);
  });
  fc.assert(property, { seed: 8 });
});

test('frequency and span count double in the uncertainty', () => {
  expect(tensionUncertainty(0.01, 0.015, 0.06)).toBeCloseTo(0.07, 12);
});

test("a printer belt's physical band leaves out its frame's ringing, whatever the target", () => {
  const options = { belt: 'GT2-6mm', span: '150mm' };
  const band = physicalBand(snapshot(options));
  expect(band.minHz).toBeLessThan(20);
  expect(band.maxHz).toSatisfy((hz) => hz > 400 && hz < 600);
  expect(physicalBand(snapshot({ ...options, target: '200Hz' }))).toEqual(band);
});

test.for(['T2.5-4', 'MXL025', 'L100', '3GT-9', '8M-50', '14M-85', 'Z', 'SPB', 'XPZ'])(
  'the physical band of %s runs from a tenth of its target to ten times it',
  (belt) => {
    const drive = snapshot({ belt, span: '500mm', pulleys: belt === 'SPB' ? '280mm' : '80mm' });
    const { minHz, maxHz } = physicalBand(drive);
    expect(minHz).toBeLessThan(drive.target!.nominalHz / Math.sqrt(10));
    expect(maxHz).toBeGreaterThan(drive.target!.nominalHz * Math.sqrt(10));
  },
);

const pressed = (drive, deflectionM, forceN) => gaugeReading(forceN, deflectionM, drive).tensionN;

test('a gauge check gives F·t/(4δ)', () => {
  const drive = snapshot({ belt: 'SPB4500', span: '1190mm' });
  expect(pressed(drive, 0.019, 62)).toBeCloseTo((62 * 1190) / 76, 9);
  expect(() => pressed(drive, 0.5, 62)).toThrow(/--deflection/);
});

test.for([{}, { method: 'cross-morse' }])('the gauge force that a target prints gives that target back: %o', (more) => {
  const options = { belt: '500-5M-15', span: '160mm', ...more };
  const { gauge, aimN } = working(options).target;
  expect(pressed(snapshot(options), gauge.deflectionM, gauge.forceN)).toBeCloseTo(aimN, 9);
});

test("a force that the belt's stretch alone would resist is refused", () => {
  expect(() => pressed(snapshot({ belt: '500-5M-15', span: '160mm' }), 0.0025, 1)).toThrow(/no tension/);
});
