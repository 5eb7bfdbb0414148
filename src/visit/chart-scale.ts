import { forceIn, forceUnit, type UnitSystem } from '../units/format.js';
import type { Measurement, Reading } from './measurement.js';

/** One axis for several measurements: tension where each has one, else frequency. */
export interface ChartScale {
  unit: string;
  levelOf(reading: Pick<Reading, 'tensionN' | 'frequencyHz'>): number;
  uncertaintyOf(reading: Reading): number;
  /** The target's two ends; none without a target. */
  bandOf(measurement: Measurement): number[];
}

const IN_HERTZ: ChartScale = {
  unit: 'Hz',
  levelOf: ({ frequencyHz }) => frequencyHz ?? 0,
  uncertaintyOf: () => 0,
  bandOf: ({ drive: { target } }) => (target?.minHz ? [target.minHz, target.maxHz] : []),
};

export function chartScale(measurements: Measurement[], units: UnitSystem): ChartScale {
  if (measurements.some(({ tensionN }) => tensionN === null)) return IN_HERTZ;
  const force = (newtons: number | null): number => forceIn(newtons ?? 0, units);
  return {
    unit: forceUnit(units),
    levelOf: ({ tensionN }) => force(tensionN),
    uncertaintyOf: ({ uncertaintyN }) => force(uncertaintyN),
    bandOf: ({ drive: { target } }) => (target ? [target.minN, target.maxN].map(force) : []),
  };
}
