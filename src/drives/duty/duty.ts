import { InputError, type Warning } from '../../errors.js';
import { parseNumber, parseWholeNumber } from '../../units/number.js';
import { type Dimension, parseQuantity } from '../../units/quantity.js';
import type { Drive, DriveOptions } from '../drive.js';
import { disagreement } from '../geometry/geometry.js';
import type { Pulley } from '../geometry/pulley.js';

const USUAL_SERVICE_FACTOR = 1.5;

/** What the drive is asked to do. Null where the options do not say. */
export interface Duty {
  beltCount: number;
  condition: Drive['condition'];
  serviceFactor: number;
  beltSpeedMPerS: number | null;
  /** The pull that carries the motor's load, shared by all the belts: P/v, which is also 2·Q/d. */
  pullN: number | null;
  /** Of a linear drive. */
  peakForceN: number | null;
  /** The options that `pullN` still needs. */
  missing: string[];
  warnings: Warning[];
}

export function parseCondition(text = 'used'): Drive['condition'] {
  const condition = text.trim().toLowerCase();
  if (condition === 'new' || condition === 'used') return condition;
  throw new InputError(`--condition must be new or used, not "${text.slice(0, 40)}".`);
}

/** `usualCount` is the number of belts where the options give none. */
export function resolveDuty(options: DriveOptions, pulleys: Pulley[], usualCount = 1): Duty {
  const quantity = (text: string | undefined, dimension: Dimension, flag: string): number | null =>
    text ? parseQuantity(text, dimension, flag) : null;
  const powerW = quantity(options.power, 'power', '--power');
  const typedTorqueNm = quantity(options.torque, 'torque', '--torque');
  const revsPerS = quantity(options.rpm, 'rotation', '--rpm');
  const powerTorqueNm = powerW && revsPerS && powerW / (2 * Math.PI * revsPerS);
  const torqueNm = typedTorqueNm ?? powerTorqueNm;
  const driverM = pulleys.find(({ role }) => role === 'driver')?.diameterM ?? null;
  const missing = [
    !driverM && '--pulleys',
    !torqueNm && !powerW && '--power',
    !torqueNm && !revsPerS && '--rpm',
  ].filter((flag) => flag !== false);
  const warnings: Warning[] = [];
  if (torqueNm && powerTorqueNm && Math.abs(torqueNm / powerTorqueNm - 1) > 0.05) {
    warnings.push(disagreement('--torque is not what --power gives at this --rpm. --torque is used: check all three.'));
  }
  return {
    beltCount: parseWholeNumber(options.belts ?? String(usualCount), '--belts', { min: 1, max: 50 }),
    condition: parseCondition(options.condition),
    serviceFactor: options.serviceFactor
      ? parseNumber(options.serviceFactor, '--service-factor', { min: 1, max: 5 })
      : USUAL_SERVICE_FACTOR,
    beltSpeedMPerS: driverM && revsPerS && Math.PI * driverM * revsPerS,
    pullN: driverM && torqueNm && (2 * torqueNm) / driverM,
    peakForceN: quantity(options.peakForce, 'force', '--peak-force'),
    missing,
    warnings,
  };
}
