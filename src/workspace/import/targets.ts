// A row's targets, from the columns that lists spread them over: min, max, tolerance, gauge force and deflection.

import { InputError } from '../../errors.js';
import { parseTargetBand, type TypedBand } from '../../units/band.js';
import type { RowValues } from './row-values.js';
import { usualDrive } from './usual.js';

/** This already doubles the tension. */
const WIDEST_HZ_RATIO = Math.SQRT2;
/** A gauge reads about a sixteenth of the tension, so a quarter is halfway between the two. */
const GAUGE_SHARE = 1 / 4;
/** The top of a double-barrelled spring gauge, 66 lb. */
const MOST_GAUGE_N = 295;

function bandOf(text: string, key = ''): TypedBand {
  return parseTargetBand(text, key.includes('New') ? '--target-new' : '--target');
}

export function basisOf(target: string): string {
  return bandOf(target).basis;
}

/** The band under `key`, with its min and max or its tolerance. Undefined where the row leaves it alone. */
function joinedBand({ values, warnings }: RowValues, key: string): string | undefined {
  const { [key]: whole, [`${key}Min`]: low, [`${key}Max`]: high, tolerance } = values;
  const typed = whole ? bandOf(whole, key) : null;
  const end = low || high;
  if (!end) {
    const lacksTolerance = tolerance && typed?.isOwnTolerance && !typed.gauge;
    return lacksTolerance ? `${whole} ±${tolerance.replace(/^(±|\+\/?-) ?/, '')}` : whole;
  }
  const range = low && high && low !== high ? `${low}..${high}` : end;
  const { basis, min, max } = bandOf(range, key);
  if (typed && typed.basis !== basis) return whole;
  if (!low || !high) {
    throw new InputError(`The target has only one end, ${end}. Give both its min and its max, or neither.`);
  }
  if (typed && (typed.nominal < min || typed.nominal > max)) {
    throw new InputError(`The target ${whole} is not within its min and max, ${range}. Correct one.`);
  }
  if (basis === 'frequency' && max > WIDEST_HZ_RATIO * min) {
    const message = `The target ${range} is very wide for a belt. If those are an inverter's limits, leave them out with --column.`;
    warnings.push({ code: 'wide-target', message });
  }
  return range;
}

/** Beside a deflection, lists call the force on the gauge a tension too. */
function isGaugeForce({ values }: RowValues, target: string): boolean {
  const { basis, nominal, gauge } = bandOf(target);
  if (basis !== 'force' || gauge || nominal > MOST_GAUGE_N) return false;
  const usualN = usualDrive(values).target?.nominalN;
  if (usualN) return nominal < GAUGE_SHARE * usualN;
  throw new InputError(
    `${target} may be the belt's tension or the force on a gauge. For a gauge, head its column Force. For a tension, empty the deflection.`,
  );
}

/** The deflection of a used belt: one figure, a range, or a most. */
function joinedDeflection({ values }: RowValues): string | undefined {
  const { deflection, deflectionMin: least, deflectionMax: most } = values;
  if (most) return least ? `${least}..${most}` : `max ${most}`;
  if (least) throw new InputError(`The deflection has only its min, ${least}. Give its max too.`);
  return deflection;
}

/** A tension or a frequency goes before a gauge's force, which is the rougher measure. */
function targetFor(row: RowValues, age: '' | 'New'): string | undefined {
  const { values, warnings } = row;
  const deflection = (age && values.deflectionNew) || joinedDeflection(row) || values.deflectionNew;
  const target = joinedBand(row, `target${age}`);
  const hasForce = ['', 'Min', 'Max'].some((end) => values[`force${age}${end}`]);
  if (target && !hasForce && deflection && isGaugeForce(row, target)) {
    const message =
      "Tensions that are far too low for the belt were read as the force on a gauge, at the row's deflection.";
    if (!warnings.some((warning) => warning.message === message)) warnings.push({ code: 'gauge-assumed', message });
    return `${target} at ${deflection}`;
  }
  if (target) return target;
  // Some makers keep the force and change the deflection.
  const force = joinedBand(row, hasForce || !values.deflectionNew ? `force${age}` : 'force');
  if (!force) return target ?? force;
  if (bandOf(force).gauge) return force;
  if (deflection) return `${force} at ${deflection}`;
  throw new InputError(`The gauge force ${force} has no deflection. Give both, or neither.`);
}

export function joinTargets(row: RowValues): void {
  Object.assign(row.values, { target: targetFor(row, ''), targetNew: targetFor(row, 'New') });
}
