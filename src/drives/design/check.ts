import type { Belt } from '../../belts/belt.js';
import { credit, leastPulley, topSpeed } from '../../belts/limits.js';
import type { Warning } from '../../errors.js';
import { formatLength, type UnitSystem } from '../../units/format.js';
import type { Words } from '../../words.js';
import type { Drive } from '../drive.js';
import { assumedDuty } from '../duty/service.js';
import { isLoaded, type Pulley, teethInMesh } from '../geometry/pulley.js';
import { gapIn } from '../obstacles.js';
import { advisedTeeth, type Fitting, fittingFor, proportionWarnings, speedWarnings } from '../ratings/fitting.js';
import type { LoadedDrive } from '../ratings/loaded-drive.js';
import { certainOverload } from '../ratings/overload.js';
import { proceduresFor, serviceFactorOf } from '../ratings/procedures.js';
import { type Rating, rate, unratedBelt } from '../ratings/rate.js';
import { numbersIn, RATINGS } from '../ratings/tables.js';
import { type Upgrade, upgradesFor } from '../ratings/upgrades.js';

/** A drive against its load, and against the makers' other limits. */
export interface DriveCheck {
  belt: Belt;
  beltCount: number;
  /** Null where the load is unknown. */
  drive: LoadedDrive | null;
  /** Null where the belt can be rated, but only once the inputs in `needs` are given. */
  rating: Rating | null;
  needs: Words | undefined;
  designPowerW: number | null;
  /** It is overloaded whatever was assumed of its duty. */
  isCertain: boolean;
  upgrades: Upgrade[];
  centreM: number | null;
  /** The small pulley against the least that a maker lists. */
  small: { text: string; isLargeEnough: boolean } | null;
  beltSpeedMPerS: number | null;
  topSpeed: ReturnType<typeof topSpeed>;
  teethInMesh: number | null;
  fitting: Fitting | null;
  warnings: Warning[];
}

/** The makers' advice at this speed, else the start of a wedge belt's ratings, else the least that any maker lists. */
function leastDiameter(belt: Belt, drive: LoadedDrive | null): { diameterM: number; source: string } | null {
  const advised = drive && advisedTeeth(drive);
  if (advised && belt.pitchM)
    return { diameterM: (advised.teeth * belt.pitchM) / Math.PI, source: `${advised.source}, at this speed` };
  const [wedge] = belt.family === 'v' ? proceduresFor(belt, null) : [];
  const [ratedMm] = numbersIn(
    (wedge && RATINGS[wedge.maker][wedge.sections[belt.profile] ?? '']?.rating.columns) ?? '',
  );
  return wedge && ratedMm ? { diameterM: ratedMm / 1000, source: `${wedge.maker}'s ratings` } : leastPulley(belt);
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

/** Needs no mass and no target. */
export function checkDrive(solved: Drive, belt: Belt): DriveCheck {
  const { geometry, duty, units, loaded: drive, shapeWarnings } = solved;
  const needs = gapIn(solved, 'load');
  const hasTables = proceduresFor(belt, null).length > 0;
  const rating = drive ? rate(drive) : hasTables ? null : unratedBelt(belt);
  const rated = drive && rating && rating.verdict !== 'not-rated' ? rating : null;
  const isOverloaded = drive && rated?.verdict === 'overloaded';
  const assumed = rated && drive && !drive.isPeak && assumedDuty(drive.service, rated.serviceFactor.value);
  const loaded = geometry.pulleys.filter(isLoaded);
  const meshes = loaded.flatMap((pulley) => teethInMesh(pulley, belt.pitchM) ?? []);
  const small = smallPulley(belt, loaded, drive, units);
  // Small fans run classical belts on sheaves under the tables' least, so for those the shape's own warning is enough.
  const isUndersized =
    hasTables && small && !small.isLargeEnough && !shapeWarnings.some(({ code }) => code === 'small-pulley');
  const warnings = [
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
    needs,
    designPowerW: rated?.designPowerW ?? (drive && drive.loadW * serviceFactorOf(drive, null).value),
    isCertain: Boolean(isOverloaded && certainOverload(drive)),
    upgrades: isOverloaded ? upgradesFor(drive, rated) : [],
    centreM: geometry.centreM,
    small,
    beltSpeedMPerS: duty.beltSpeedMPerS,
    topSpeed: topSpeed(belt),
    teethInMesh: meshes.length > 0 ? Math.min(...meshes) : null,
    fitting: fittingFor(belt, geometry.pulleys, geometry.centreM, geometry.lengthM),
    warnings,
  };
}
