import type { Warning } from '../../errors.js';
import type { ServiceFactor } from '../duty/service.js';
import { isUnstated } from '../duty/service.js';
import { isLoaded } from '../geometry/pulley.js';
import type { LoadedDrive, RatedBelt } from './loaded-drive.js';
import { isBy, type Procedure, proceduresFor, serviceFactorOf, type Working } from './procedures.js';
import type { Step } from './steps.js';

export interface Rated extends Working {
  verdict: 'adequate' | 'overloaded';
  procedure: Procedure;
  serviceFactor: ServiceFactor;
  designPowerW: number;
  /** Of all the belts together. */
  capacityW: number;
  /** What the capacity has to spare, as a fraction of the design power. Below zero when overloaded. */
  margin: number;
  warnings: Warning[];
}

export interface NotRated {
  verdict: 'not-rated';
  reason: string;
  /** About what all the belts carry, from a formula that is unconfirmed or beyond its limits. */
  rough?: { capacityW: number; isUnconfirmed: boolean };
}

export type Rating = Rated | NotRated;

const product = (steps: Step[]): number =>
  steps.reduce((total, { value, rough }) => total * (value ?? rough ?? Number.NaN), 1);
const sum = (steps: Step[]): number =>
  steps.reduce((total, { value, rough }) => total + (value ?? rough ?? Number.NaN), 0);

function rateBy(procedure: Procedure, drive: LoadedDrive): Rating {
  const { profile } = drive.belt;
  const working = procedure.work(drive, procedure.sections[profile] ?? profile);
  const { loadFactors = [], ratings, corrections, ceiling } = working;
  const steps = [...ratings, ...corrections, ...loadFactors, ...(ceiling ? [ceiling] : [])];
  const gap = steps.find(({ value }) => value === null);
  const capacityW = drive.beltCount * Math.min(sum(ratings) * product(corrections), ceiling?.value ?? Infinity);
  const rough = capacityW > 0 && { rough: { capacityW, isUnconfirmed: procedure.isUnconfirmed ?? false } };
  if (procedure.isUnconfirmed) return { ...unratedBelt(drive.belt), ...rough };
  if (gap) return { verdict: 'not-rated', reason: `For ${profile}, ${procedure.maker} ${gap.basis}.`, ...rough };
  const serviceFactor = serviceFactorOf(drive, procedure);
  const designPowerW = drive.loadW * serviceFactor.value * product(loadFactors);
  const margin = capacityW / designPowerW - 1;
  const warnings = steps.flatMap(({ warning }) => warning ?? []);
  const verdict = margin > -1e-9 ? 'adequate' : 'overloaded';
  return {
    loadFactors,
    ratings,
    corrections,
    ceiling,
    verdict,
    procedure,
    serviceFactor,
    designPowerW,
    capacityW,
    margin,
    warnings,
  };
}

export function unratedBelt({ profile, variant, line }: RatedBelt): NotRated {
  const kind = [variant, profile, line].filter(Boolean).join(' ');
  return { verdict: 'not-rated', reason: `The makers' tables held here have no rating for ${kind} belts.` };
}

export const isRated = (rating: Rating): rating is Rated => rating.verdict !== 'not-rated';

/** The design load against what the belts carry, by each procedure that covers them. The preferred comes first. */
export function ratingsOf(drive: LoadedDrive): Rating[] {
  if (!drive.isLinear && drive.pulleys.filter(isLoaded).length > 2) {
    const reason =
      'The procedures are for one driven pulley, and this layout has more. Mark any idler as one in its role.';
    return [{ verdict: 'not-rated', reason }];
  }
  return proceduresFor(drive.belt, drive.maker).map((procedure) => rateBy(procedure, drive));
}

/** The ratings that a drive must pass: the named maker's, or with none named every maker's, since the belt may be anyone's. */
export function bindingRatings(drive: LoadedDrive, ratings: Rating[] = ratingsOf(drive)): Rated[] {
  const rated = ratings.filter(isRated);
  const named = rated.find(({ procedure }) => isBy(procedure, drive.maker));
  return named ? [named] : rated;
}

/**
 * By the first of the binding ratings, or by the lowest where their verdicts differ. With none, the reason is that of
 * the procedure that comes nearest.
 */
export function rate(drive: LoadedDrive): Rating {
  const ratings = ratingsOf(drive);
  const binding = bindingRatings(drive, ratings);
  const isDisputed = new Set(binding.map(({ verdict }) => verdict)).size > 1;
  const [deciding] = isDisputed ? binding.toSorted((a, b) => a.margin - b.margin) : binding;
  return deciding ?? ratings.find((rating) => 'rough' in rating) ?? ratings[0] ?? unratedBelt(drive.belt);
}

/** The service factor that the drive's machine, start and hours give its rating. Undefined where none of them is stated. */
export function statedServiceFactor(drive: LoadedDrive): number | undefined {
  if (drive.isPeak || isUnstated(drive.service)) return undefined;
  return (ratingsOf(drive).find(isRated)?.serviceFactor ?? serviceFactorOf(drive, null)).value;
}
