import { InputError } from '../../errors.js';
import { parseQuantity, splitList } from '../../units/quantity.js';
import { onTerminal, say, The } from '../../words.js';
import type { Pulley } from '../geometry/pulley.js';
import type { Duty } from './duty.js';

/** Each bearing's distance along the shaft from the pulley. Opposite signs put the pulley between them. */
export type Bearings = [firstM: number, secondM: number];

export interface ShaftLoads {
  /** At rest, on the driver's shaft. On two pulleys this is the force that holds the shafts apart. */
  staticN: number;
  /** At rest, on each pulley and idler in turn. */
  pulleys: { name: string; forceN: number }[];
  /** On the driver's shaft at the motor's load. */
  runningN: number | null;
  staticBearingsN: number[] | null;
  runningBearingsN: number[] | null;
}

export function parseBearings(text: string): Bearings {
  const positions = splitList(text, The.bearings).map((item) =>
    parseQuantity(item, 'length', The.bearings, { min: -10, max: 10 }),
  );
  const [firstM = 0, secondM = 0] = positions;
  if (positions.length === 2 && Math.abs(firstM - secondM) >= 0.001) return [firstM, secondM];
  throw new InputError(
    say`${onTerminal('--bearings takes', 'Give the bearings as')} two different distances from the pulley, like 60mm,260mm or 90mm,-150mm.`,
  );
}

/** The vector sum of two spans' tensions. An unknown wrap is taken as 180°, which gives the most. */
function resultant(oneN: number, otherN: number, wrapRad: number | null = null): number {
  return Math.sqrt(oneN ** 2 + otherN ** 2 - 2 * oneN * otherN * Math.cos(wrapRad ?? Math.PI));
}

/** The lever rule. */
function bearingLoads(shaftN: number, [firstM, secondM]: Bearings): number[] {
  return [secondM, firstM].map((otherM) => shaftN * Math.abs(otherM / (secondM - firstM)));
}

export function shaftLoads(tensionN: number, pulleys: Pulley[], duty: Duty, bearings: Bearings | null): ShaftLoads {
  const setN = tensionN * duty.beltCount;
  const driverWrapRad = pulleys.find(({ role }) => role === 'driver')?.wrapRad;
  const staticN = resultant(setN, setN, driverWrapRad);
  // SDP/SI's estimate: 2.5·Q/d on the tight side and 0.5·Q/d on the slack, where the pull is 2·Q/d.
  const runningN = duty.pullN && resultant(1.25 * duty.pullN, 0.25 * duty.pullN, driverWrapRad);
  return {
    staticN,
    pulleys: pulleys.map(({ name, wrapRad }) => ({ name, forceN: resultant(setN, setN, wrapRad) })),
    runningN,
    staticBearingsN: bearings && bearingLoads(staticN, bearings),
    runningBearingsN: bearings && runningN ? bearingLoads(runningN, bearings) : null,
  };
}
