import { openLog } from '../../src/log/store/log.js';
import { tensionLoss } from '../../src/register/history/trend.js';
import type { Measurement } from '../../src/visit/measurement.js';
import { measurementOf } from '../../src/visit/record.js';
import { adjustmentAt } from '../../src/visit/visit.js';
import { snapshot } from '../support/drives.js';

/** In range from 44.8 to 49.0 Hz; 47.3 Hz is 446.7 N. */
export const OPTIONS = { belt: '1040-8M-50', mass: '0.312kg/m', span: '400mm', target: '400N..480N' };

export function sampleDrive(tag: string, details = {}) {
  return { tag, location: null, route: null, intervalDays: null, options: OPTIONS, ...details };
}

/** Two decaying modes over repeatable noise. */
export function sampleRing(frequencyHz: number, length = 1000) {
  const sampleRateHz = 20 * Math.round(frequencyHz);
  const samples = Float32Array.from({ length }, (_, index) => {
    const timeS = Math.max(0, index - 40) / sampleRateHz;
    const phase = 2 * Math.PI * frequencyHz * timeS;
    const noise = ((Math.sin(index * frequencyHz) * 43758.5453) % 1) / 50;
    return Math.exp(-4 * timeS) * Math.sin(phase) + 0.4 * Math.exp(-7 * timeS) * Math.sin(2 * phase) + noise;
  });
  return { sampleRateHz, samples };
}

interface Sample extends Partial<Measurement> {
  /** As left, one a belt. */
  hz?: number | number[];
  /** The first belt before it was adjusted. */
  foundHz?: number;
  options?: Record<string, string>;
  ringLength?: number;
}

/** A measurement put together by the product's own code. */
export function sampleMeasurement({ hz = 47.3, foundHz, options, ringLength = 1000, ...overrides }: Sample = {}) {
  const drive = snapshot({ ...OPTIONS, belts: `${[hz].flat().length}`, ...options });
  const meter = { kind: 'serial', name: 'COM3', protocol: 'native', sensor: 'optical', model: 'Uno', serial: 'A1' };
  const stepAt = (centreHz: number, belt = 0) => ({
    belt,
    meter,
    plucks: [-0.05, 0, 0.05].map((offsetHz, index) => ({
      atS: 2 * index,
      frequencyHz: centreHz + offsetHz,
      uncertaintyHz: 0.05,
      evidence: 'plucks',
      modeCount: 4,
      warnings: [],
      ring: ringLength > 0 ? sampleRing(centreHz + offsetHz, ringLength) : undefined,
    })),
  });
  const steps = [...(foundHz ? [stepAt(foundHz), adjustmentAt(0)] : []), ...[hz].flat().map(stepAt)];
  const measurement = measurementOf(
    { drive, tag: 'AHU-3', location: 'Roof', route: 'north', technician: 'day shift', calibrations: [] },
    { steps, plucksWanted: 3, note: null },
  );
  return { ...measurement, takenAt: at('2026-03-02'), timeZone: 'Europe/Berlin', ...overrides } as Measurement;
}

export function at(day: string, time = '10:00', offset = '+01:00') {
  return `${day}T${time}:00.000${offset}`;
}

/** Opens the log at `path` for `work` alone. */
export function inLog<Result>(path: string, work: (log: ReturnType<typeof openLog>) => Result) {
  const log = openLog(path, { create: true });
  try {
    return work(log);
  } finally {
    log.close();
  }
}

/** The trend of measurements, oldest first, at the usual interval. */
export function lossIn(measurements: Measurement[]) {
  const newestFirst = measurements.toReversed();
  return measurements.length > 0 ? tensionLoss(newestFirst, measurements.at(-1), 90) : null;
}
