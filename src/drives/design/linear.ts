/** A carriage that a linear drive moves. */
export interface Motion {
  massKg: number;
  accelerationMPerS2: number;
  frictionN: number;
  isLifting: boolean;
}

const GRAVITY_M_PER_S2 = 9.807;
const STEEL_KG_PER_M3 = 7850;
const PULLEY_WIDER_BY_M = 0.01;

/** Cross & Morse's driving force. The belt and the idler are accelerated too, but their weight is balanced. */
export function drivingForce({ massKg, accelerationMPerS2, frictionN, isLifting }: Motion, beltAndIdlerKg = 0): number {
  return (massKg + beltAndIdlerKg) * accelerationMPerS2 + (isLifting ? massKg * GRAVITY_M_PER_S2 : 0) + frictionN;
}

/** The mass that an idler adds at the belt: half its own. Taking it for a solid steel disc is our estimate. */
export function idlerMass(diameterM: number, beltWidthM: number): number {
  return (STEEL_KG_PER_M3 * (Math.PI / 4) * diameterM ** 2 * (beltWidthM + PULLEY_WIDER_BY_M)) / 2;
}
