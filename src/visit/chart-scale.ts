import type { Level } from '../drives/targets/target.js';
import { forceIn, forceUnit, METRES_PER_INCH, type UnitSystem } from '../units/format.js';
import type { Measurement, Reading } from './measurement.js';

/** One axis for several measurements: tension where each has one, else frequency, else the stiffness against a gauge. */
export interface ChartScale {
  unit: string;
  levelOf(reading: Level): number;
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

function byGauge(units: UnitSystem): ChartScale {
  const [lengthUnit, lengthM] = units === 'metric' ? ['mm', 0.001] : ['in', METRES_PER_INCH];
  const levelOf = ({ gauge }: Pick<Level, 'gauge'>): number =>
    gauge ? forceIn(gauge.forceN * lengthM, units) / gauge.deflectionM : 0;
  return {
    unit: `${forceUnit(units)}/${lengthUnit}`,
    levelOf,
    uncertaintyOf: () => 0,
    bandOf: ({ drive: { target } }) => {
      const pressed = target?.pressed;
      return pressed && !pressed.isOneSided ? [pressed.min, pressed.max].map((gauge) => levelOf({ gauge })) : [];
    },
  };
}

export function chartScale(measurements: Measurement[], units: UnitSystem): ChartScale {
  if (measurements.some(({ tensionN, gauge }) => gauge && tensionN === null)) return byGauge(units);
  if (measurements.some(({ tensionN }) => tensionN === null)) return IN_HERTZ;
  const force = (newtons: number | null): number => forceIn(newtons ?? 0, units);
  return {
    unit: forceUnit(units),
    levelOf: ({ tensionN }) => force(tensionN),
    uncertaintyOf: ({ uncertaintyN }) => force(uncertaintyN),
    bandOf: ({ drive: { target } }) => (target ? [target.minN, target.maxN].map(force) : []),
  };
}
