import type { Warning } from '../../errors.js';
import type { ServiceFactor } from '../duty/service.js';
import { isLoaded } from '../geometry/pulley.js';
import type { LoadedDrive, RatedBelt } from './loaded-drive.js';
import { type Procedure, proceduresFor, serviceFactorOf, type Working } from './procedures.js';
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

/** By the first procedure that has every figure. Failing that, the reason is that of the one that comes nearest. */
export function rate(drive: LoadedDrive): Rating {
  const ratings = ratingsOf(drive);
  const nearest = ratings.find((rating) => 'rough' in rating) ?? ratings[0];
  return ratings.find(isRated) ?? nearest ?? unratedBelt(drive.belt);
}
