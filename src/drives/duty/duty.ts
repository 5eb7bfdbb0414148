import type { Warning } from '../../errors.js';
import { disagreement, InputError } from '../../errors.js';
import type { Words } from '../../words.js';
import { bare, say, The, the } from '../../words.js';
import type { Pulley } from '../geometry/pulley.js';
import type { Service, ServiceSpec } from './service.js';
import { serviceOf, USUAL } from './service.js';

export type Condition = 'new' | 'used';

/** What the user said of the load. */
export interface DutySpec extends ServiceSpec {
  beltCount?: number;
  condition?: Condition;
  powerW?: number;
  torqueNm?: number;
  revsPerS?: number;
  peakForceN?: number;
}

/** What the drive is asked to do. Null where the options do not say. */
export interface Duty {
  beltCount: number;
  condition: Condition;
  /** For tension. Once the load is known, it is the one that `service` gives the rating. */
  serviceFactor: number;
  service: Service;
  beltSpeedMPerS: number | null;
  /** The pull that carries the motor's load, shared by all the belts: P/v, which is also 2·Q/d. */
  pullN: number | null;
  /** Of a linear drive. */
  peakForceN: number | null;
  /** The inputs that `pullN` still needs. */
  missing: Words[];
  warnings: Warning[];
}

export function parseCondition(text = 'used'): Condition {
  const condition = text.trim().toLowerCase();
  if (condition === 'new' || condition === 'used') return condition;
  throw new InputError(say`${The.condition} must be new or used, not "${text.slice(0, 40)}".`);
}

/** `usualCount` is the number of belts where the options give none. */
export function resolveDuty(spec: DutySpec, pulleys: Pulley[], usualCount: number): Duty {
  const { powerW, revsPerS = null, beltCount = usualCount, condition = 'used', peakForceN = null } = spec;
  const powerTorqueNm = powerW && revsPerS && powerW / (2 * Math.PI * revsPerS);
  const torqueNm = spec.torqueNm ?? powerTorqueNm ?? null;
  const driverM = pulleys.find(({ role }) => role === 'driver')?.diameterM ?? null;
  const missing = [!driverM && the.pulleys, !torqueNm && !powerW && the.power, !torqueNm && !revsPerS && the.rpm];
  const warnings: Warning[] = [];
  if (torqueNm && powerTorqueNm && Math.abs(torqueNm / powerTorqueNm - 1) > 0.05) {
    warnings.push(
      disagreement(
        say`${The.torque} is not what ${the.power} gives at this ${bare.rpm}. ${The.torque} is used: check all three.`,
      ),
    );
  }
  return {
    beltCount,
    condition,
    serviceFactor: spec.serviceFactor ?? USUAL.factor,
    service: serviceOf(spec),
    beltSpeedMPerS: driverM && revsPerS && Math.PI * driverM * revsPerS,
    pullN: driverM && torqueNm && (2 * torqueNm) / driverM,
    peakForceN,
    missing: missing.filter((input) => input !== false),
    warnings,
  };
}
