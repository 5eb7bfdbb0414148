import { expect, test } from 'vitest';
import { assembleMeasurement } from '../../../src/visit/session/assemble.js';
import { readingOfGauge } from '../../../src/visit/session/reading.js';
import { actionOf, adviceOf } from '../../../src/visit/verdict/advice.js';

import { jobOf, pluck, sessionOf } from '../jobs.js';

const FAN = { belt: 'SPB2500', pulleys: '180mm,355mm', belts: '3', span: '', target: '' };
const NAMEPLATE = { power: '7.5kW', rpm: '1450' };

const disagreementAt = (hz: number, options: object) =>
  pluck(sessionOf({ ...FAN, ...options }), hz, hz, hz)
    .measurement()!
    .warnings.find(({ code }) => code === 'methods-disagree');

test('a verdict that another maker would reverse says whose figure that is, and how to choose it', () => {
  expect(disagreementAt(39, NAMEPLATE)!.message).toMatch(
    /too tight by "Optibelt, by load".*in range by "Challenge table".*--method challenge/,
  );
});

test.each([
  ['it is in range', 20, NAMEPLATE],
  ['every method agrees', 70, NAMEPLATE],
  ['the target is your own', 39, { target: '400N..450N' }],
])('methods are not set against each other when %s', (_, hz, options) => {
  expect(disagreementAt(hz, options)).toBeUndefined();
});

test('belts with a tensioner each are evened up, not replaced', () => {
  const pairAt = (...frequenciesHz: number[]) => {
    const session = sessionOf({ belt: '', span: '', target: '', preset: 'voron-ab', belts: '2' });
    for (const hz of frequenciesHz) pluck(session, hz, hz, hz).moveToBelt(1);
    return session.measurement()!;
  };
  const uneven = pairAt(106, 115);
  expect(actionOf(uneven, 'metric')).toBe('even up the belts at 110.0 Hz');
  expect(JSON.stringify(uneven.warnings)).not.toContain('matched set');
  expect(actionOf(pairAt(109.5, 110.5), 'metric')).toBe('no adjustment needed');
});

test('a gauge check is answered with the force to aim for, and that force is in range', () => {
  const job = jobOf({ belt: '', mass: '0.2kg/m', span: '32in', target: '90lbf..110lbf' });
  const check = (pounds: number) => {
    const gauge = { deflectionM: 0.0127, forceN: pounds * 4.448222 };
    const belts = [{ number: 1, beforeAdjustment: null, asLeft: readingOfGauge(gauge, job.drive) }] as const;
    const findings = { evidence: 'gauge', gauge, meter: null, plucksWanted: 0, note: null } as const;
    return assembleMeasurement(job, { ...findings, belts: [...belts], calibrations: [], warnings: [] });
  };
  expect(actionOf(check(3), 'imperial')).toMatch(
    /^tighten until it takes 6.25 lbf \(5.6\d–6.8\d lbf\) to deflect the span 32\/64 in$/,
  );
  expect(adviceOf(check(3))).not.toMatch(/pluck|Hz/);
  expect(check(6.25).verdict).toBe('ok');
});

test('a likely slip in the description comes before any other warning, and holds back the advice', () => {
  const measurement = pluck(sessionOf({ ...FAN, target: '1.200N' }), 39).measurement()!;
  expect(measurement.warnings[0]!.code).toBe('implausible-target');
  expect(adviceOf(measurement)).toMatch(/^Do not act on this/);
});
