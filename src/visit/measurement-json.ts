import { decidingBelt } from './decision/belt-set.js';
import { decide } from './decision/decide.js';
import type { Measurement, Reading } from './measurement.js';
import { asFound } from './measurement.js';

function withoutRings(reading: Reading): Reading {
  return { ...reading, plucks: reading.plucks.map(({ ring: _ring, ...pluck }) => pluck) };
}

/** A measurement as scripts see it, from `measure`, `log list` and `log export` alike. */
export function measurementJson(measurement: Measurement, id: string | null): Record<string, unknown> {
  const { drive, belts: stored, visit: _visit, ...rest } = measurement;
  const belts = stored.map((belt) => ({
    number: belt.number,
    adjusted: belt.beforeAdjustment !== null,
    asFound: withoutRings(asFound(belt)),
    asLeft: withoutRings(belt.asLeft),
    ...(belt.isStale && { stale: true }),
  }));
  const headline = withoutRings(decidingBelt(measurement).asLeft);
  return {
    id,
    ...rest,
    findings: measurement.findings ?? [],
    decision: measurement.decision ?? decide(measurement).code,
    uncertaintyN: headline.uncertaintyN,
    massKgPerM: drive.massKgPerM?.value ?? null,
    massSource: drive.massKgPerM?.source ?? null,
    spanM: drive.spanM?.value ?? null,
    spanSource: drive.spanM?.source ?? null,
    target: drive.target,
    plucks: headline.plucks,
    marking: drive.marking,
    driveOptions: drive.options,
    belts,
  };
}
