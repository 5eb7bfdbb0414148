import { InputError } from '../../errors.js';
import type { AnyTarget, Drive, Target } from '../drive.js';

/** The usual deflection for a spring gauge, as a fraction of the span. */
export const USUAL_DEFLECTION = 1 / 64;

// A wave runs along a belt at √(T/m), which is 30 to 90 m/s at the usual tension of nearly any belt.
const WAVE_SPEED_M_PER_S = { slackest: 4, leastCeiling: 160, anyBelt: 300, anything: 600 };
const MOST_TIMES_WORKING_LIMIT = 8;

/** The taut string's law, T = 4·m·L²·f². */
export function tensionFromFrequency(frequencyHz: number, massKgPerM: number, spanM: number): number {
  return 4 * massKgPerM * spanM ** 2 * frequencyHz ** 2;
}

export function frequencyFromTension(tensionN: number, massKgPerM: number, spanM: number): number {
  return Math.sqrt(tensionN / massKgPerM) / (2 * spanM);
}

/** The tension's relative 95 % half-width from those of its inputs, which are independent and so add in squares. */
export function tensionUncertainty(frequency: number, span: number, mass: number): number {
  return Math.hypot(2 * frequency, 2 * span, mass);
}

/** What to adjust to: the nominal value, or mid-band where the maker's figure is the band's lower edge. */
export function aimOf(target: Target): { tensionN: number; frequencyHz: number };
export function aimOf(target: AnyTarget): { tensionN: number | null; frequencyHz: number };
export function aimOf({ minN, nominalN, maxN, nominalHz }: AnyTarget): {
  tensionN: number | null;
  frequencyHz: number;
} {
  if (nominalN === null) return { tensionN: null, frequencyHz: nominalHz };
  const tensionN = nominalN > minN ? nominalN : (minN + maxN) / 2;
  return { tensionN, frequencyHz: nominalHz * Math.sqrt(tensionN / nominalN) };
}

/** What the span could ring at, from hanging slack to near breaking. The target plays no part in it. */
export function physicalBand({ family, massKgPerM, spanM, workingLimitN }: Drive): { minHz: number; maxHz: number } {
  if (!spanM) return { minHz: 0, maxHz: Infinity };
  const { slackest, leastCeiling, anyBelt, anything } = WAVE_SPEED_M_PER_S;
  let fastest = family ? anyBelt : anything;
  if (workingLimitN && massKgPerM) {
    fastest = Math.max(leastCeiling, Math.sqrt((MOST_TIMES_WORKING_LIMIT * workingLimitN) / massKgPerM.value));
  }
  return { minHz: slackest / (2 * spanM.value), maxHz: fastest / (2 * spanM.value) };
}

/** The mid-span force that deflects a span by `deflection`, a fraction of its length. */
export function gaugeForce(tensionN: number, deflection: number, stretchN: number): number {
  // The belt lengthens with the square of the deflection.
  return 4 * deflection * (tensionN + stretchN * (deflection / USUAL_DEFLECTION) ** 2);
}

/** Static tension from a spring gauge pressed at mid-span. */
export function tensionFromGauge({ spanM, gaugeStretchN = 0 }: Drive, deflectionM: number, forceN: number): number {
  if (!spanM) throw new InputError('A gauge check needs the span. Add it, like --span 400mm.');
  const deflection = deflectionM / spanM.value;
  if (deflection < 1 / 500 || deflection > 1 / 10) {
    throw new InputError('--deflection must be from 1/500 to 1/10 of the span. Deflect it by about 1/64 of the span.');
  }
  const tensionN = (forceN - gaugeForce(0, deflection, gaugeStretchN)) / (4 * deflection);
  if (tensionN > 0) return tensionN;
  throw new InputError(
    'Even a belt with no tension needs more --force than that for this --deflection. Tighten it and check again.',
  );
}
