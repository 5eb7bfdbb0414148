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
}

export type Rating = Rated | NotRated;

const product = (steps: Step[]): number => steps.reduce((total, { value }) => total * (value ?? 0), 1);
const sum = (steps: Step[]): number => steps.reduce((total, { value }) => total + (value ?? 0), 0);

function rateBy(procedure: Procedure, drive: LoadedDrive): Rating {
  const { profile } = drive.belt;
  const working = procedure.work(drive, procedure.sections[profile] ?? profile);
  const { loadFactors = [], ratings, corrections, ceiling } = working;
  const steps = [...ratings, ...corrections, ...loadFactors, ...(ceiling ? [ceiling] : [])];
  const gap = steps.find(({ value }) => value === null);
  if (gap) return { verdict: 'not-rated', reason: `For ${profile}, ${procedure.maker} ${gap.basis}.` };
  const serviceFactor = serviceFactorOf(drive, procedure);
  const designPowerW = drive.loadW * serviceFactor.value * product(loadFactors);
  const capacityW = drive.beltCount * Math.min(sum(ratings) * product(corrections), ceiling?.value ?? Infinity);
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

/** The design load against what the belts carry, by the first procedure that has every figure. */
export function rate(drive: LoadedDrive): Rating {
  if (!drive.isLinear && drive.pulleys.filter(isLoaded).length > 2) {
    const reason =
      'The procedures are for one driven pulley, and this layout has more. Mark any idler as one in its role.';
    return { verdict: 'not-rated', reason };
  }
  const ratings = proceduresFor(drive.belt, drive.maker).map((procedure) => rateBy(procedure, drive));
  return ratings.find(({ verdict }) => verdict !== 'not-rated') ?? ratings[0] ?? unratedBelt(drive.belt);
}
