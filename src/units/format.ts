export type UnitSystem = 'metric' | 'imperial';

export const DAY_MS = 86_400_000;
export const METRES_PER_INCH = 0.0254;
export const KG_PER_POUND = 0.45359237;
export const NEWTONS_PER_KGF = 9.80665;
export const NEWTONS_PER_LBF = KG_PER_POUND * NEWTONS_PER_KGF;

/** At least `digits` significant figures, and never an exponent. */
export function significant(value: number, digits: number): string {
  if (value === 0 || !Number.isFinite(value)) return String(value);
  const magnitude = Math.floor(Math.log10(Math.abs(Number(value.toPrecision(digits)))));
  return value.toFixed(Math.min(9, Math.max(0, digits - 1 - magnitude)));
}

/** A frequency without its unit, to 0.5 % or finer. */
export function frequencyDigits(hz: number, extraDigits = 0): string {
  return hz.toFixed((hz < 20 ? 2 : hz < 1000 ? 1 : 0) + extraDigits);
}

export function formatFrequency(hz: number, extraDigits = 0): string {
  return `${frequencyDigits(hz, extraDigits)} Hz`;
}

export function forceUnit(units: UnitSystem): string {
  return units === 'metric' ? 'N' : 'lbf';
}

export function forceIn(newtons: number, units: UnitSystem): number {
  return units === 'metric' ? newtons : newtons / NEWTONS_PER_LBF;
}

export function formatForce(newtons: number, units: UnitSystem, digits = 3): string {
  return `${significant(forceIn(newtons, units), digits)} ${forceUnit(units)}`;
}

export function formatForceRange(minN: number, maxN: number, units: UnitSystem): string {
  return `${significant(forceIn(minN, units), 3)}–${formatForce(maxN, units)}`;
}

export function formatLength(metres: number, units: UnitSystem): string {
  return units === 'metric'
    ? `${Number((metres * 1000).toFixed(1))} mm`
    : `${Number((metres / METRES_PER_INCH).toFixed(2))} in`;
}

/** A gauge's deflection. In inches it is the nearest 64th, in lowest terms, as a rule shows it. */
export function formatDeflection(metres: number, units: UnitSystem): string {
  if (units === 'metric') return formatLength(metres, units);
  const exact = (64 * metres) / METRES_PER_INCH;
  const count = Math.round(exact);
  // On a very short span a whole 64th is too coarse.
  if (Math.abs(count / exact - 1) > 0.05) return `${significant(exact / 64, 2)} in`;
  const factor = [32, 16, 8, 4, 2].find((each) => count % each === 0) ?? 1;
  return `${[Math.floor(count / 64), count % 64 && `${(count % 64) / factor}/${64 / factor}`].filter(Boolean).join(' ')} in`;
}

/** A deflection that was read or typed, which rounding to a 64th could carry across the end of its range. */
export function formatExactDeflection(metres: number, units: UnitSystem): string {
  if (units === 'metric') return `${Number((metres * 1000).toFixed(2))} mm`;
  const inches = Number((metres / METRES_PER_INCH).toFixed(6));
  return Number.isInteger(64 * inches) ? formatDeflection(metres, units) : `${Number(inches.toFixed(3))} in`;
}

export function formatMassPerLength(kgPerM: number, units: UnitSystem): string {
  if (units === 'imperial') return `${significant((kgPerM / KG_PER_POUND) * 12 * METRES_PER_INCH, 3)} lb/ft`;
  return kgPerM < 0.05 ? `${significant(kgPerM * 1000, 3)} g/m` : `${significant(kgPerM, 3)} kg/m`;
}

export function formatPercent(fraction: number): string {
  return `${(fraction * 100).toFixed(Math.abs(fraction) < 0.01 ? 2 : 1)} %`;
}

export function formatTolerance(fraction: number): string {
  return `±${Number(significant(fraction * 100, 2))} %`;
}

export function formatBeltSpeed(metresPerS: number, units: UnitSystem): string {
  return units === 'metric'
    ? `${significant(metresPerS, 3)} m/s`
    : `${significant((metresPerS * 60) / (12 * METRES_PER_INCH), 3)} ft/min`;
}
