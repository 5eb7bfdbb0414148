import { identifyBelt } from '../../belts/belt.js';
import { BUILT_IN } from '../../belts/catalogue/catalogue.js';
import { catalogueMass } from '../../belts/mass.js';
import { METRES_PER_INCH } from '../../units/format.js';
import type { Pulley } from '../geometry/pulley.js';
import { centreForLength, lengthAt, wrapAt } from '../geometry/two-pulleys.js';
import type { DriveOptions } from '../options.js';
import {
  advisedTeeth,
  isRated,
  leastMotorPulleyM,
  loadedDrive,
  markingOf,
  POLYURETHANE,
  proportionWarnings,
  ratingsOf,
  type Stock,
  speedWarnings,
} from '../ratings/index.js';
import { drivingForce, idlerMass } from './linear.js';
import { kindOf, type Request } from './request.js';

/** Two stock pulleys and a stock length, before the belt's width or the number of belts is chosen. */
interface Frame {
  /** Teeth, or millimetres for a V-belt; the driver's first. */
  sizes: [number, number];
  diametersM: [number, number];
  lengthMm: number;
  centreM: number;
}

/** A drive that carries the load, by a quick reckoning that `check` has yet to confirm. */
export interface TrialDrive extends Frame {
  section: string;
  kind: string;
  options: DriveOptions;
  beltCount: number;
  /** How far the driven speed is off, as a fraction. */
  speedMiss: number;
  /** The small pulley may leave too little metal round its shaft. */
  isTightOnShaft: boolean;
  /** The motor's least pulley, where the driver is smaller. */
  underMotorM: number | null;
  /** Lower is better, and counts before the score. */
  rank: number;
  /** Lower is better. */
  score: number;
}

/** Rims and flanges stand out beyond the pitch circles. Our estimate. */
const CLEARANCE = 1.1;
/** Cross & Morse's least for a belt, as a share of both pulleys' teeth. */
const LEAST_BELT_TEETH = 0.9;
/** A pulley of 335 mm is the table's 13.2 in. */
const SAME_PULLEY_M = 0.0005;
/** How much wider a pulley is than its belts, roughly. */
const RIMS_MM = 15;
/** Cross & Morse wants a pulley twice its shaft's diameter. The shaft for a torque is our estimate, from standard motors. */
const SHAFT = { metresAtOneNm: 0.0095, pulleyTimes: 2, penalty: 3 };
/** Missing the speed by 1 % counts as much as 10 % more bulk. */
const SPEED_WEIGHT = 10;

/** Each belt of a set costs as much as this share of the drive's bulk, as it must be bought and matched. Our estimate. */
const BELT_WEIGHT = 0.04;

/** First the kind that suits the job, and last the V-belts that are sold in the other unit. */
function rankOf({ belt, isInInches }: Stock, request: Request): number {
  if (belt.family === 'timing') return request.needsTeeth ? 0 : 1;
  if (isInInches !== request.isInInches) return 2;
  return request.needsTeeth ? 1 : 0;
}

/** After every rank of `rankOf`. */
const UNDER_MOTOR_RANK = 3;

export const byMerit = (a: TrialDrive, b: TrialDrive): number => a.rank - b.rank || a.score - b.score;

/** With none given, Challenge's rule: the sum of the diameters. */
function wantedCentre({ wantedCentreM }: Request, [d1, d2]: Frame['diametersM']): number {
  return wantedCentreM ?? d1 + d2;
}

/** The stock lengths next below and above the one wanted. */
function nearestLengths({ belt, lengthsMm }: Stock, diametersM: Frame['diametersM'], centreM: number): number[] {
  const [d1, d2] = diametersM;
  const wantedMm = 1000 * lengthAt(Math.max(centreM, (CLEARANCE * (d1 + d2)) / 2 + 0.001), d1, d2);
  if (belt.openEnded) return [wantedMm];
  const index = lengthsMm.findIndex((mm) => mm >= wantedMm);
  return index < 0 ? lengthsMm.slice(-1) : lengthsMm.slice(Math.max(0, index - 1), index + 1);
}

function speedMissOf({ rpm, drivenRpm }: Request, [driver, driven]: Frame['sizes']): number {
  return rpm && drivenRpm ? Math.abs((rpm * driver) / driven / drivenRpm - 1) : 0;
}

function* framesOf(stock: Stock, request: Request): Generator<Frame> {
  const { isLinear, speedTolerance, smallestM, largestM, centresM } = request;
  const { pitchM } = stock.belt;
  const diameterOf = (size: number): number => (pitchM ? (size * pitchM) / Math.PI : size / 1000);
  const usable = [...new Set(stock.widths.flatMap(({ pulleys }) => pulleys))].filter(
    (size) => diameterOf(size) >= smallestM - 1e-9 && diameterOf(size) <= largestM + 1e-9,
  );
  const pairs = usable.flatMap((driver) =>
    (isLinear ? [driver] : usable).map((driven): Frame['sizes'] => [driver, driven]),
  );
  for (const sizes of pairs.filter((pair) => speedMissOf(request, pair) <= speedTolerance + 1e-9)) {
    const [d1, d2] = [diameterOf(sizes[0]), diameterOf(sizes[1])];
    for (const lengthMm of nearestLengths(stock, [d1, d2], wantedCentre(request, [d1, d2]))) {
      const centreM = centreForLength(lengthMm / 1000, d1, d2);
      if (!centreM || centreM < (CLEARANCE * (d1 + d2)) / 2) continue;
      if (centresM && (centreM < centresM.min - 1e-6 || centreM > centresM.max + 1e-6)) continue;
      if (pitchM && lengthMm / 1000 / pitchM <= LEAST_BELT_TEETH * (sizes[0] + sizes[1])) continue;
      yield { sizes, diametersM: [d1, d2], lengthMm, centreM };
    }
  }
}

/** A carriage's peak force, rounded up to what is written into the drive's options. */
function peakForceOf({ motion, peakForceN }: Request, marking: string, frame: Frame, widthM: number): number | null {
  if (!motion) return peakForceN;
  const beltKg = ((catalogueMass(identifyBelt(marking, BUILT_IN), null, BUILT_IN)?.value ?? 0) * frame.lengthMm) / 1000;
  return Math.ceil(drivingForce(motion, beltKg + idlerMass(frame.diametersM[0], widthM)));
}

function draftOf(stock: Stock, frame: Frame, widthMm: number, request: Request): TrialDrive | null {
  const { sizes, diametersM, centreM, lengthMm } = frame;
  const [d1, d2] = diametersM;
  const { service, units, isLinear, powerW } = request;
  const isV = stock.belt.family === 'v';
  const belt = { ...stock.belt, widthM: isV ? null : widthMm / 1000 };
  const marking = markingOf(belt, lengthMm, widthMm);
  const rpm = request.rpm ?? Number(((60 * (request.speedMPerS ?? 0)) / (Math.PI * d1)).toPrecision(4));
  const beltSpeedMPerS = (Math.PI * d1 * rpm) / 60;
  const peakForceN = peakForceOf(request, marking, frame, widthMm / 1000);
  const pulleys: Pulley[] = [
    { name: 'driver', role: 'driver', diameterM: d1, wrapRad: wrapAt(centreM, d1, d2) },
    { name: 'driven', role: 'driven', diameterM: d2, wrapRad: wrapAt(centreM, d2, d1) },
  ];
  const duty = { beltCount: 1, beltSpeedMPerS, pullN: powerW && powerW / beltSpeedMPerS, peakForceN };
  const drive = loadedDrive({
    belt,
    maker: null,
    pulleys,
    lengthM: lengthMm / 1000,
    duty,
    service,
    tensionN: null,
    units,
  });
  if (!drive || (drive.teeth ?? 0) < (advisedTeeth(drive)?.teeth ?? 0)) return null;
  const leastM = leastMotorPulleyM(drive) ?? 0;
  const underMotorM = d1 < leastM - SAME_PULLEY_M ? leastM : null;
  if (underMotorM && !request.smallestM) return null;
  const ratings = ratingsOf(drive).filter(isRated);
  const [rating] = ratings;
  if (!rating) return null;
  // Whoever's belts are bought, they must carry the load.
  const beltCount = Math.ceil(1 / (1 + Math.min(...ratings.map(({ margin }) => margin))) - 1e-9);
  if (beltCount > (isV ? request.mostBelts : 1)) return null;
  if ([...rating.warnings, ...speedWarnings(drive), ...proportionWarnings(belt, pulleys, units)].length > 0)
    return null;
  const sizeText = (size: number): string =>
    stock.isInInches ? `${Number((size / 1000 / METRES_PER_INCH).toFixed(2))}in` : `${size}${isV ? 'mm' : 'T'}`;
  const options = {
    belt: marking,
    pulleys: sizes.map(sizeText).join(),
    ...(beltCount > 1 && { belts: String(beltCount) }),
    ...(isLinear && { centre: `${Number((centreM * 1000).toFixed(1))}mm`, rpm: String(rpm) }),
    ...(request.motion && { peakForce: `${peakForceN}N` }),
    ...request.kept,
  };
  const speedMiss = speedMissOf(request, sizes);
  const centreMiss = Math.abs(centreM / wantedCentre(request, diametersM) - 1);
  const shaftM = SHAFT.metresAtOneNm * Math.cbrt((drive.loadW * drive.smallM) / (2 * beltSpeedMPerS));
  const isTightOnShaft = !isLinear && drive.smallM < SHAFT.pulleyTimes * shaftM;
  const bulk = (d1 + d2) * (widthMm * beltCount + RIMS_MM) * (1 + BELT_WEIGHT * (beltCount - 1));
  const score = bulk * (1 + centreMiss + SPEED_WEIGHT * speedMiss) * (isTightOnShaft ? SHAFT.penalty : 1);
  const rank = rankOf(stock, request) + (underMotorM ? UNDER_MOTOR_RANK : 0);
  return {
    ...frame,
    section: belt.profile,
    kind: kindOf(stock),
    options,
    beltCount,
    speedMiss,
    isTightOnShaft,
    underMotorM,
    rank,
    score,
  };
}

/** Every drive of one section within the limits, each with its narrowest belt or fewest belts. Best first. */
export function draftsOf(stock: Stock, request: Request): TrialDrive[] {
  const mostMPerS2 = POLYURETHANE[stock.belt.profile]?.mostMPerS2 ?? Infinity;
  if ((request.motion?.accelerationMPerS2 ?? 0) > mostMPerS2) return [];
  const drafts: TrialDrive[] = [];
  for (const frame of framesOf(stock, request)) {
    for (const { widthMm, pulleys } of stock.widths) {
      const draft = frame.sizes.every((size) => pulleys.includes(size)) && draftOf(stock, frame, widthMm, request);
      if (!draft) continue;
      drafts.push(draft);
      break;
    }
  }
  return drafts.sort(byMerit);
}
