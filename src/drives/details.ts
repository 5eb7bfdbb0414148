import type { Drive, FrequencyTarget, Target } from './drive.js';
import { type ShaftLoads, shaftLoads } from './duty/loads.js';
import type { Span } from './geometry/belt-path.js';
import { type Pulley, teethInMesh } from './geometry/pulley.js';
import { type DrivePlan, type TargetJson, targetJson } from './solve.js';
import type { Recommendation } from './targets/targets.js';
import { aimOf, gaugeForce, tensionUncertainty } from './targets/tension.js';

/** What a good pluck gives, for stating a tension's uncertainty before any is made. */
export const ASSUMED_FREQUENCY_UNCERTAINTY = 0.005;

export interface TargetDetails extends Target {
  /** What to adjust to. The gauge's force is for this tension. */
  aimN: number;
  aimHz: number;
  working: string[];
  gauge: { deflectionM: number; minN: number; forceN: number; maxN: number };
  /** At the nominal tension. */
  loads: ShaftLoads;
}

type FrequencyDetails = FrequencyTarget & { aimN: null; aimHz: number; working: string[]; gauge: null; loads: null };

/** Everything that is worked out for a drive. Uncertainties are relative 95 % half-widths. */
export interface PlanDetails
  extends TargetJson,
    Pick<Drive, 'marking' | 'beltCount' | 'condition' | 'targetHint' | 'workingLimitN' | 'warnings'> {
  target: TargetDetails | FrequencyDetails | null;
  alternatives: TargetDetails[];
  unusedMethods: DrivePlan['unused'];
  massSource: string | null;
  spanSource: string | null;
  uncertainty: { mass: number | null; span: number | null; tension: number | null };
  lengthM: number | null;
  beltSpeedMPerS: number | null;
  pulleys: (Omit<Pulley, 'wrapRad'> & { wrapDeg: number | null; teethInMesh: number | null })[];
  spans: Span[];
  pluckAt: string | null;
  notes: string[];
}

function targetDetails({ target, working, gauge }: Recommendation, plan: DrivePlan): TargetDetails {
  const { tensionN, frequencyHz } = aimOf(target);
  const pressed = (forceN: number): number => gaugeForce(forceN, gauge.deflection, gauge.stretchN);
  return {
    ...target,
    aimN: tensionN,
    aimHz: frequencyHz,
    working,
    gauge: {
      deflectionM: gauge.deflection * (plan.drive.spanM?.value ?? 0),
      minN: pressed(target.minN),
      forceN: pressed(tensionN),
      maxN: pressed(target.maxN),
    },
    loads: shaftLoads(target.nominalN, plan.geometry.pulleys, plan.duty, plan.bearings),
  };
}

function frequencyDetails({ target }: Drive): FrequencyDetails | null {
  if (target?.minN !== null) return null;
  return { ...target, aimN: null, aimHz: target.nominalHz, working: [], gauge: null, loads: null };
}

export function planDetails(plan: DrivePlan): PlanDetails {
  const {
    marking,
    beltCount,
    condition,
    massKgPerM: mass,
    spanM: span,
    targetHint,
    workingLimitN,
    warnings,
  } = plan.drive;
  return {
    marking,
    beltCount,
    condition,
    ...targetJson(plan),
    target: plan.chosen ? targetDetails(plan.chosen, plan) : frequencyDetails(plan.drive),
    alternatives: plan.alternatives.map((alternative) => targetDetails(alternative, plan)),
    unusedMethods: plan.unused,
    targetHint,
    massSource: mass?.source ?? null,
    spanSource: span?.source ?? null,
    uncertainty: {
      mass: mass?.uncertainty ?? null,
      span: span?.uncertainty ?? null,
      tension: mass && span && tensionUncertainty(ASSUMED_FREQUENCY_UNCERTAINTY, span.uncertainty, mass.uncertainty),
    },
    lengthM: plan.geometry.lengthM,
    beltSpeedMPerS: plan.duty.beltSpeedMPerS,
    workingLimitN,
    pulleys: plan.geometry.pulleys.map(({ wrapRad, ...pulley }) => ({
      ...pulley,
      wrapDeg: wrapRad && (wrapRad * 180) / Math.PI,
      teethInMesh: teethInMesh({ ...pulley, wrapRad }, plan.belt?.pitchM ?? null),
    })),
    spans: plan.geometry.spans,
    pluckAt: plan.drive.pluckAt ?? null,
    notes: plan.drive.notes ?? [],
    warnings,
  };
}
