import type { Belt } from '../../belts/belt.js';
import type { UnitSystem } from '../../units/format.js';
import type { Duty } from '../duty/duty.js';
import type { Service } from '../duty/service.js';
import { isLoaded, type Pulley, teethInMesh } from '../geometry/pulley.js';

export type RatedBelt = Pick<
  Belt,
  'marking' | 'profile' | 'family' | 'variant' | 'line' | 'pitchM' | 'widthM' | 'ribs' | 'openEnded'
>;

export interface LoadedParts {
  belt: RatedBelt;
  maker: string | null;
  pulleys: Pulley[];
  lengthM: number | null;
  duty: Pick<Duty, 'beltCount' | 'beltSpeedMPerS' | 'pullN' | 'peakForceN'>;
  service: Service;
  /** The user's own target, which on a linear drive takes up part of the working limit. */
  tensionN: number | null;
  units: UnitSystem;
}

/** A drive as the makers' procedures see it. All of them look a rating up by the small pulley, driving or not. */
export interface LoadedDrive extends Omit<LoadedParts, 'duty'> {
  beltCount: number;
  speedMPerS: number;
  loadW: number;
  /** The load is a linear drive's peak force, and not a motor's rating. */
  isPeak: boolean;
  isLinear: boolean;
  smallM: number;
  smallRpm: number;
  /** Of the small pulley; null on a belt without teeth. */
  teeth: number | null;
  /** The least on any loaded pulley. */
  wrapRad: number;
  teethInMesh: number | null;
  /** Large over small. */
  ratio: number;
  isSpeedUp: boolean;
  idlers: number;
}

export const isClassical = ({ profile }: RatedBelt): boolean => /^[ZA-E]X?$/.test(profile);

export function isLinearDrive(belt: RatedBelt, peakForceN: number | null): boolean {
  return belt.openEnded || (belt.family === 'timing' && peakForceN !== null);
}

/** Null where the load or its speed is unknown. */
export function loadedDrive({
  belt,
  maker,
  pulleys,
  lengthM,
  duty,
  service,
  tensionN,
  units,
}: LoadedParts): LoadedDrive | null {
  const isLinear = isLinearDrive(belt, duty.peakForceN);
  const peakN = isLinear ? duty.peakForceN : null;
  const [pullN, speedMPerS] = [peakN ?? duty.pullN, duty.beltSpeedMPerS];
  const driver = pulleys.find(({ role }) => role === 'driver');
  if (!pullN || !speedMPerS || !driver) return null;
  // A linear drive's load is on the belt itself, so its other pulleys only turn the belt round.
  const loaded = (isLinear ? [driver] : pulleys.filter(isLoaded)).map((one) => ({
    ...one,
    wrapRad: one.wrapRad ?? Math.PI,
  }));
  const diameters = loaded.map(({ diameterM }) => diameterM);
  const smallM = Math.min(...diameters);
  return {
    belt,
    maker,
    pulleys,
    lengthM,
    service,
    tensionN,
    units,
    beltCount: duty.beltCount,
    speedMPerS,
    loadW: pullN * speedMPerS,
    isPeak: peakN !== null,
    isLinear,
    smallM,
    smallRpm: (60 * speedMPerS) / (Math.PI * smallM),
    teeth: belt.pitchM && Math.round((Math.PI * smallM) / belt.pitchM),
    wrapRad: Math.min(...loaded.map(({ wrapRad }) => wrapRad)),
    teethInMesh: belt.pitchM && Math.min(...loaded.map((pulley) => teethInMesh(pulley, belt.pitchM) ?? 0)),
    ratio: Math.max(...diameters) / smallM,
    isSpeedUp: driver.diameterM > smallM,
    idlers: isLinear ? 0 : pulleys.length - loaded.length,
  };
}
