/** The usual deflection for a spring gauge, as a fraction of the span. */
export const USUAL_DEFLECTION = 1 / 64;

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

/** The mid-span force that deflects a span by `deflection`, a fraction of its length. */
export function gaugeForce(tensionN: number, deflection: number, stretchN: number): number {
  // The belt lengthens with the square of the deflection.
  return 4 * deflection * (tensionN + stretchN * (deflection / USUAL_DEFLECTION) ** 2);
}

/** The reverse of `gaugeForce`. It is not above zero where the force only stretches the belt. */
export function tensionFromGauge(forceN: number, deflection: number, stretchN: number): number {
  return (forceN - gaugeForce(0, deflection, stretchN)) / (4 * deflection);
}

/** As fractions of the span. A smaller deflection cannot be read from a rule, and a larger one is mostly the belt's stretch. */
export const GAUGEABLE = { least: 1 / 500, most: 1 / 10 };

export function isGaugeable(deflection: number): boolean {
  return deflection >= GAUGEABLE.least && deflection <= GAUGEABLE.most;
}
