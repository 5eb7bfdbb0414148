// What follows from a target for whoever fits the belt, and a drive's figures as scripts see them.

import type { Drive } from './drive.js';
import type { ShaftLoads } from './duty/loads.js';
import { shaftLoads } from './duty/loads.js';
import { teethInMesh } from './geometry/pulley.js';
import type { Recommendation } from './targets/method.js';
import type { AnyTarget, TargetJson } from './targets/target.js';
import { aimOf, isInBothUnits } from './targets/target.js';
import { gaugeForce, tensionUncertainty } from './targets/tension.js';

/** What a good pluck gives, for stating a tension's uncertainty before any is made. */
export const ASSUMED_FREQUENCY_UNCERTAINTY = 0.005;

export type TargetDetails = AnyTarget & {
  /** What to adjust to. The gauge's force is for this tension. */
  aimN: number | null;
  aimHz: number | null;
  working: string[];
  /** Null where the tension or the span is unknown. */
  gauge: { deflectionM: number; minN: number; forceN: number; maxN: number } | null;
  /** At the nominal tension. */
  loads: ShaftLoads | null;
};

export function targetDetails(
  { target, working, gauge }: Recommendation,
  { spanM, geometry, duty, spec }: Drive,
): TargetDetails {
  const { tensionN: aimN, frequencyHz: aimHz } = aimOf(target);
  if (target.minN === null || !aimN || !spanM) return { ...target, aimN, aimHz, working: [], gauge: null, loads: null };
  const pressed = (forceN: number): number => gaugeForce(forceN, gauge.deflection, gauge.stretchN);
  const forces = { minN: pressed(target.minN), forceN: pressed(aimN), maxN: pressed(target.maxN) };
  const loads = shaftLoads(target.nominalN, geometry.pulleys, duty, spec.bearings ?? null);
  return { ...target, aimN, aimHz, working, gauge: { deflectionM: gauge.deflection * spanM.value, ...forces }, loads };
}

/** The relative 95 % half-width of a tension that is read by plucking. */
export function likelyUncertainty({ massKgPerM: mass, spanM: span }: Drive): number | null {
  return mass && span && tensionUncertainty(ASSUMED_FREQUENCY_UNCERTAINTY, span.uncertainty, mass.uncertainty);
}

/** The keys that `target --json`, `drives list --json` and the library share. */
export function targetJson({ massKgPerM, spanM, geometry, target, alternatives }: Drive): TargetJson {
  return {
    massKgPerM: massKgPerM?.value ?? null,
    spanM: spanM?.value ?? null,
    centreM: geometry.centreM,
    target,
    alternatives: alternatives.map((each) => each.target).filter(isInBothUnits),
  };
}

/** All of `target --json`. Uncertainties are relative 95 % half-widths. */
export function workingJson(drive: Drive): Record<string, unknown> {
  const { marking, beltCount, condition, massKgPerM: mass, spanM: span, geometry, chosen } = drive;
  return {
    marking,
    beltCount,
    condition,
    ...targetJson(drive),
    target: chosen && targetDetails(chosen, drive),
    alternatives: drive.alternatives.map((alternative) => targetDetails(alternative, drive)),
    unusedMethods: drive.unusedMethods,
    targetHint: drive.targetHint,
    replaceBelow: drive.replaceBelow,
    massSource: mass?.source ?? null,
    spanSource: span?.source ?? null,
    uncertainty: {
      mass: mass?.uncertainty ?? null,
      span: span?.uncertainty ?? null,
      tension: likelyUncertainty(drive),
    },
    lengthM: geometry.lengthM,
    beltSpeedMPerS: drive.duty.beltSpeedMPerS,
    workingLimitN: drive.workingLimitN,
    pulleys: geometry.pulleys.map(({ wrapRad, ...pulley }) => ({
      ...pulley,
      wrapDeg: wrapRad && (wrapRad * 180) / Math.PI,
      teethInMesh: teethInMesh({ ...pulley, wrapRad }, drive.belt?.pitchM ?? null),
    })),
    spans: geometry.spans,
    pluckAt: drive.pluckAt ?? null,
    notes: drive.notes ?? [],
    warnings: drive.warnings,
  };
}
