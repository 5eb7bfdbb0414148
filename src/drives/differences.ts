import { describeGaugeBand } from '../units/band.js';
import type { UnitSystem } from '../units/format.js';
import {
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  formatMassPerLength,
  frequencyDigits,
} from '../units/format.js';
import type { DriveSnapshot } from './drive.js';
import type { AnyTarget } from './targets/target.js';
import { aimOf, areSameBand, isInBothUnits, LABEL_ROUNDING } from './targets/target.js';

export function haveSameFigures(a: DriveSnapshot, b: DriveSnapshot): boolean {
  const agree = (key: 'massKgPerM' | 'spanM'): boolean =>
    Math.abs((a[key]?.value ?? 0) - (b[key]?.value ?? 0)) <= LABEL_ROUNDING * (a[key]?.value ?? 0);
  const hasSameTarget = a.target && b.target ? areSameBand(a.target, b.target, LABEL_ROUNDING) : a.target === b.target;
  return agree('massKgPerM') && agree('spanM') && hasSameTarget;
}

function describeTarget(target: AnyTarget | null, units: UnitSystem): string {
  if (!target) return 'none';
  if (target.minN !== null && (target.minHz === null || target.basis === 'force')) {
    return `${formatForceRange(target.minN, target.maxN, units)} (${target.label})`;
  }
  if (target.minHz === null) return describeGaugeBand(target.pressed, units);
  return `${frequencyDigits(target.minHz)}–${formatFrequency(target.maxHz)} (${target.label})`;
}

const COMPARED: [name: string, show: (drive: DriveSnapshot, units: UnitSystem) => string][] = [
  ['target', ({ target }, units) => describeTarget(target, units)],
  [
    'aim',
    ({ target }, units) => (isInBothUnits(target) && target.kind ? formatForce(aimOf(target).tensionN, units) : ''),
  ],
  ['mass', ({ massKgPerM }, units) => (massKgPerM ? formatMassPerLength(massKgPerM.value, units) : 'unknown')],
  ['span', ({ spanM }, units) => (spanM ? formatLength(spanM.value, units) : 'unknown')],
];

/** How `today` differs from `held`, as phrases: "mass 0.195 kg/m in place of 0.232 kg/m". */
export function describeDifferences(held: DriveSnapshot, today: DriveSnapshot, units: UnitSystem): string[] {
  const differing = COMPARED.filter(([, show]) => show(today, units) !== show(held, units));
  // Another band has another aim, which goes without saying.
  return differing
    .filter(([name]) => name !== 'aim' || differing[0]?.[0] !== 'target')
    .map(([name, show]) => `${name} ${show(today, units)} in place of ${show(held, units)}`);
}
