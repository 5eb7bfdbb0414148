import type { Belt } from '../../belts/belt.js';
import { credit, leastPulley, topSpeed } from '../../belts/limits.js';
import { type Warning, warning } from '../../errors.js';
import { formatLength, type UnitSystem } from '../../units/format.js';
import type { Words } from '../../words.js';
import { listOf } from '../../words.js';
import type { Drive } from '../drive.js';
import { assumedDuty } from '../duty/service.js';
import { isLoaded, type Pulley, teethInMesh } from '../geometry/pulley.js';
import { gapIn } from '../obstacles.js';
import {
  advisedTeeth,
  certainOverload,
  type Fitting,
  fittingFor,
  formatLoad,
  grossOverload,
  isBy,
  isClassical,
  isRated,
  type LoadedDrive,
  leastMotorPulleyM,
  leastRated,
  proceduresFor,
  proportionWarnings,
  type Rated,
  type Rating,
  rate,
  ratingsOf,
  serviceFactorOf,
  speedWarnings,
  type Upgrade,
  unratedBelt,
  upgradesFor,
} from '../ratings/index.js';

/** A drive against its load, and against the makers' other limits. */
export interface DriveCheck {
  belt: Belt;
  beltCount: number;
  /** Null where the load is unknown. */
  drive: LoadedDrive | null;
  /** Null where the belt can be rated, but only once the inputs in `needs` are given. */
  rating: Rating | null;
  /** By the other makers that rate the drive. */
  others: Rated[];
  needs: Words | undefined;
  designPowerW: number | null;
  /** It is overloaded whatever was assumed of its duty. */
  isCertain: boolean;
  upgrades: Upgrade[];
  centreM: number | null;
  /** The small pulley against the least that a maker lists. */
  small: { text: string; isLargeEnough: boolean } | null;
  leastMotorPulleyM: number | null;
  beltSpeedMPerS: number | null;
  topSpeed: ReturnType<typeof topSpeed>;
  teethInMesh: number | null;
  fitting: Fitting | null;
  warnings: Warning[];
}

/** The makers' advice at this speed, else the start of a V-belt's ratings, else the least that any maker lists. */
function leastDiameter(belt: Belt, drive: LoadedDrive | null): { diameterM: number; source: string } | null {
  const advised = drive && advisedTeeth(drive);
  if (advised && belt.pitchM)
    return { diameterM: (advised.teeth * belt.pitchM) / Math.PI, source: `${advised.source}, at this speed` };
  return leastRated(belt.profile) ?? leastPulley(belt);
}

function smallPulley(belt: Belt, loaded: Pulley[], drive: LoadedDrive | null, units: UnitSystem): DriveCheck['small'] {
  const least = leastDiameter(belt, drive);
  if (loaded.length === 0 || !least) return null;
  const smallM = Math.min(...loaded.map(({ diameterM }) => diameterM));
  const sizeOf = (metres: number): number => Math.round(belt.pitchM ? (Math.PI * metres) / belt.pitchM : metres * 1000);
  const show = (metres: number): string => (belt.pitchM ? `${sizeOf(metres)} teeth` : formatLength(metres, units));
  return {
    text: `${show(smallM)}, and the least is ${show(least.diameterM)} (${credit(least.source)})`,
    isLargeEnough: sizeOf(smallM) >= sizeOf(least.diameterM),
  };
}

/** Where the maker that was asked for has no rating, or another maker's gives the other verdict. */
function makerWarnings(drive: LoadedDrive, rated: Rated, others: Rated[], typedMaker: string | undefined): Warning[] {
  const { maker } = rated.procedure;
  const warnings: Warning[] = [];
  if (typedMaker && !isBy(rated.procedure, drive.maker)) {
    const message = `No rating of this drive by ${drive.maker} is held, so the one by ${maker} is used${others.length > 0 ? ", and the others' must agree" : ''}. Ask ${drive.maker} for its own.`;
    warnings.push(warning('other-maker', message));
  }
  const failing = others.filter(({ verdict }) => verdict === 'overloaded').sort((a, b) => a.margin - b.margin);
  if (rated.verdict === 'adequate' && failing.length > 0) {
    const figures = failing.map((other) => {
      const [capacity, design] = [other.capacityW, other.designPowerW].map((watts) => formatLoad(watts, drive, other));
      return `${other.procedure.maker} rates it for ${capacity} against ${design}`;
    });
    const message = `Not every maker's belt would carry this load: ${figures.join(', and ')}. The verdict holds for belts as strong as those of ${maker}.`;
    warnings.push(warning('makers-differ', message));
  }
  const passing = others.filter(({ verdict }) => verdict === 'adequate').map(({ procedure }) => procedure.maker);
  if (rated.verdict === 'overloaded' && passing.length > 0 && !isBy(rated.procedure, drive.maker)) {
    const message = `A belt would carry this load as rated by ${listOf(passing).message}. If yours is such a belt, say so with --maker.`;
    warnings.push(warning('makers-differ', message));
  }
  return warnings;
}

/** Needs no mass and no target. */
export function checkDrive(solved: Drive, belt: Belt): DriveCheck {
  const { geometry, duty, units, shapeWarnings } = solved;
  const drive = solved.loaded && { ...solved.loaded, maker: solved.namedMaker };
  const needs = gapIn(solved, 'load');
  const hasTables = proceduresFor(belt, null).some(({ isUnconfirmed }) => !isUnconfirmed);
  const rating = drive ? rate(drive) : hasTables ? null : unratedBelt(belt);
  const rated = rating && isRated(rating) ? rating : undefined;
  const allRated = drive ? ratingsOf(drive).filter(isRated) : [];
  const others = allRated.filter(({ procedure }) => procedure !== rated?.procedure);
  const gross = drive && grossOverload(drive);
  const isOverloaded = drive && rated?.verdict === 'overloaded';
  const assumed = rated && drive && !drive.isPeak && assumedDuty(drive.service, rated.serviceFactor.value);
  const loaded = geometry.pulleys.filter(isLoaded);
  const meshes = loaded.flatMap((pulley) => teethInMesh(pulley, belt.pitchM) ?? []);
  const small = smallPulley(belt, loaded, drive, units);
  // Small fans run classical belts on sheaves under the tables' least, so for those the shape's own warning is enough.
  const isUndersized =
    hasTables &&
    !isClassical(belt) &&
    small &&
    !small.isLargeEnough &&
    !shapeWarnings.some(({ code }) => code === 'small-pulley');
  const warnings = [
    ...(gross ? [warning('overloaded', gross)] : []),
    ...(drive && rated ? makerWarnings(drive, rated, others, solved.spec.maker) : []),
    ...(assumed ? [{ code: 'duty-assumed', message: assumed }] : []),
    ...(rated?.warnings ?? []),
    ...shapeWarnings,
    ...(isUndersized
      ? [{ code: 'small-pulley', message: `The small pulley is ${small.text}. Expect a shorter life from the belt.` }]
      : []),
    ...(drive ? speedWarnings(drive) : []),
    ...proportionWarnings(belt, geometry.pulleys, units),
  ];
  return {
    belt,
    beltCount: duty.beltCount,
    drive,
    rating,
    others,
    needs,
    designPowerW: rated?.designPowerW ?? (drive && drive.loadW * serviceFactorOf(drive, null).value),
    isCertain: Boolean(isOverloaded && certainOverload(drive)),
    upgrades: isOverloaded ? upgradesFor(drive, rated) : [],
    centreM: geometry.centreM,
    small,
    leastMotorPulleyM: drive && leastMotorPulleyM(drive),
    beltSpeedMPerS: duty.beltSpeedMPerS,
    topSpeed: topSpeed(belt),
    teethInMesh: meshes.length > 0 ? Math.min(...meshes) : null,
    fitting: fittingFor(belt, geometry.pulleys, geometry.centreM, geometry.lengthM),
    warnings,
  };
}
