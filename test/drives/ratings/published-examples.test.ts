import { expect, test } from 'vitest';
import { drivingForce } from '../../../src/drives/design/linear.js';
import { parseRequest } from '../../../src/drives/design/request.js';
import { selectDrives } from '../../../src/drives/design/select.js';
import { centreForLength, lengthAt } from '../../../src/drives/geometry/two-pulleys.js';
import { stretchFor } from '../../../src/drives/ratings/fitting.js';
import { checked } from '../../support/drives.js';
import { figures, rated } from './rated.js';

const select = (options: Record<string, string>) => selectDrives(parseRequest(options, 'metric'));

test("a wedge drive worked by hand from Challenge's procedure", () => {
  const load = { power: '15kW', rpm: '1440', machine: 'moderate', start: 'heavy', hours: '24' };
  const drive = { belt: 'SPA1857', pulleys: '140mm,280mm', ...load };
  const one = rated(drive);
  expect(one.serviceFactor.value).toBe(1.4);
  expect(one.designPowerW).toBeCloseTo(21_000);
  expect(figures(one)).toEqual({ Rating: 6330, 'Speed ratio': 510, Length: 0.95, Arc: 0.99 });
  expect(one.capacityW).toBeCloseTo(6433, 0);
  expect(one.designPowerW / one.capacityW).toBeCloseTo(3.26, 2);
  expect(checked(drive)).toMatchObject({
    centreM: expect.closeTo(0.5945, 4),
    upgrades: [{ options: { belts: '4' } }],
  });
  expect(['3', '4'].map((belts) => rated({ ...drive, belts }).verdict)).toEqual(['overloaded', 'adequate']);
  const [chosen] = select({
    ...load,
    drivenRpm: '720',
    centre: '594mm',
    section: 'SPA',
    minPulley: '140mm',
    maxPulley: '280mm',
  });
  expect(chosen).toMatchObject({ belt: 'SPA1857', belts: 4, pulleys: '140mm,280mm' });
});

test("PowerGrip HTD's printing press", () => {
  const load = { power: '15kW', rpm: '2000', machine: 'printing press', start: 'heavy', hours: '16' };
  const drive = { belt: '1040-8M-50', pulleys: '48T,72T', ...load };
  const rating = rated(drive);
  expect(checked(drive)).toMatchObject({ centreM: expect.closeTo(0.2783, 4), teethInMesh: 22, warnings: [] });
  expect(rating).toMatchObject({
    verdict: 'adequate',
    serviceFactor: { value: 1.8 },
    designPowerW: expect.closeTo(27_000),
  });
  expect(figures(rating)).toEqual({ Rating: 12_890, Width: 2.1, Length: 1 });
  expect(rating.designPowerW / 12_890).toBeCloseTo(2.09, 2);
  expect(rating.capacityW / 1000).toBeCloseTo(27.07, 2);
  const [chosen] = select({ ...load, drivenRpm: '1330', centre: '275mm', section: '8M' });
  expect(chosen).toMatchObject({ belt: '1040-8M-50', pulleys: '48T,72T', centreM: expect.closeTo(0.2783, 4) });
});

test("Cross & Morse's three grades on the same pulleys", () => {
  const drive = { pulleys: '48T,72T', power: '5kW', rpm: '2000', serviceFactor: '1.5' };
  const capacities = ['1040-R8M-20', '1040-8S20', '1040-8G20'].map((belt) =>
    Math.round(rated({ belt, ...drive }).capacityW),
  );
  expect(capacities).toEqual([8230, 15_200, 25_200]);
});

test("SDP/SI's pulleys for a ratio of 1.067", () => {
  const found = select({
    torque: '0.02Nm',
    rpm: '1067',
    drivenRpm: '1000',
    speedTolerance: '0.05',
    section: 'XL',
    top: '20',
  });
  expect(found.map(({ pulleys }) => pulleys)).toEqual(expect.arrayContaining(['15T,16T', '30T,32T']));
});

test.each([
  [16, 15, 1, 4.934],
  [48, 19, 3, 31.989],
])("SDP/SI's pulleys of %i and %i teeth at a pitch of %i touch at %f", (z1, z2, pitch, touching) => {
  const [d1, d2] = [(z1 * pitch) / Math.PI, (z2 * pitch) / Math.PI];
  expect(centreForLength(lengthAt(touching + 0.002, d1, d2), d1, d2)).toBeCloseTo(touching, 2);
  expect(centreForLength(lengthAt(touching - 0.002, d1, d2), d1, d2)).toBeNull();
});

test("Cross & Morse's lift", () => {
  const motion = { massKg: 100, accelerationMPerS2: 10, frictionN: 50, isLifting: true };
  expect(drivingForce(motion)).toBeCloseTo(2030.7, 1);
  expect(drivingForce(motion, 1.85 + 1.15)).toBeCloseTo(2061, 0);

  const lift = {
    carriage: '100kg',
    lift: 'yes',
    acceleration: '10m/s2',
    friction: '50N',
    speed: '3m/s',
    centre: '2500mm',
  };
  const [chosen] = select({ ...lift, minPulley: '74mm', maxPulley: '77mm' });
  expect(chosen).toMatchObject({
    belt: 'U8M50E',
    pulleys: '30T,30T',
    drivenRpm: 750,
    lengthM: expect.closeTo(5.24, 4),
  });
  // The catalogue's belt mass gives 1.72 kg, where the example has 1.85 kg.
  expect(chosen?.options.peakForce).toBe('2059N');

  const drive = { ...chosen?.options, peakForce: '2030.7N', target: '2500N' };
  const rating = rated(drive);
  const { 'Tooth shear': shearW = 0, 'Teeth in mesh': teeth = 0 } = figures(rating);
  expect([shearW / 3, teeth]).toEqual([expect.closeTo(52.08, 2), 12]);
  expect(2030.7 / ((shearW / 3) * teeth)).toBeCloseTo(3.25, 2);
  expect(stretchFor(checked(drive).belt, 2500, 2.5)).toBeCloseTo(0.00344, 5);
  // 2500 N and 2061 N come to 4561 N, against a limit of 7100 N.
  const verdicts = ['2500N', '5030N', '5050N'].map((target) => rated({ ...drive, peakForce: '2061N', target }).verdict);
  expect(verdicts).toEqual(['adequate', 'adequate', 'overloaded']);
});
