// The open belt on two pulleys, as in ISO 13050 annex B. Diameters d1 and d2 may be in either order.

export function spanAt(centreM: number, d1: number, d2: number): number {
  return Math.sqrt(centreM ** 2 - (d2 - d1) ** 2 / 4);
}

export function centreForSpan(spanM: number, d1: number, d2: number): number {
  return Math.hypot(spanM, (d2 - d1) / 2);
}

/** The wrap on the pulley of diameter d1. */
export function wrapAt(centreM: number, d1: number, d2: number): number {
  return Math.PI - 2 * Math.asin((d2 - d1) / (2 * centreM));
}

export function lengthAt(centreM: number, d1: number, d2: number): number {
  const wrapRad = wrapAt(centreM, d1, d2);
  return 2 * spanAt(centreM, d1, d2) + (wrapRad * d1 + (2 * Math.PI - wrapRad) * d2) / 2;
}

/** Where a rising function reaches `value`, by bisection. Null if it does not between `low` and `high`. */
function solveRising(rising: (x: number) => number, value: number, low: number, high: number): number | null {
  if (!(low < high && rising(low) < value && value <= rising(high))) return null;
  let [below, above] = [low, high];
  while (above - below > 1e-12) {
    const middle = (below + above) / 2;
    if (rising(middle) < value) below = middle;
    else above = middle;
  }
  return above;
}

/** Null where the belt is too short to keep the pulleys apart. */
export function centreForLength(lengthM: number, d1: number, d2: number): number | null {
  return solveRising((centreM) => lengthAt(centreM, d1, d2), lengthM, (d1 + d2) / 2, lengthM / 2);
}

/** Null where no second pulley fits. */
export function otherDiameter(lengthM: number, centreM: number, d1: number): number | null {
  return solveRising((d2) => lengthAt(centreM, d1, d2), lengthM, 0, 2 * centreM - d1);
}
