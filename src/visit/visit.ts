// One call at a drive, as the steps that were taken. It is plain data and is never changed in place, so a screen can
// store it, and undo is dropping a step. What it comes to is worked out afresh: see readings/ and record.ts.

import type { MeterInfo } from '../meters/meter.js';
import type { GaugeCheck } from '../units/band.js';
import type { HeardPluck } from './listening/heard.js';
import type { Calibration, Measurement } from './measurement.js';
import type { PluckEvidence } from './plucks.js';

/** A pluck or a finished reading in hertz, with where it came from. */
export interface VisitPluck extends HeardPluck {
  evidence: PluckEvidence;
}

interface PluckStep {
  /** From 0. */
  belt: number;
  plucks: VisitPluck[];
  /** They were given together as one reading, as from a recording, so nobody was steering by them. */
  isWhole?: true;
  meter?: MeterInfo;
  clock?: Calibration;
}

/** A tension from a gauge, with the force and deflection where it was pressed. */
export interface ForceReading {
  /** Null for a deflection test on a span of unknown length. */
  tensionN: number | null;
  gauge?: GaugeCheck;
}

export type ReadingStep = PluckStep | (ForceReading & { belt: number });

/** An adjustment is told only where readings come all at once. Otherwise it shows in the readings themselves. */
export type VisitStep = ReadingStep | 'adjustment';

export interface Visit extends Pick<Measurement, 'findings' | 'fixed' | 'notMeasured'> {
  /** Those of the belt that is on the drive now. */
  steps: VisitStep[];
  /** How many plucks must agree. */
  plucksWanted: number;
  note: string | null;
  /** The belt was replaced: the drive as it is with the new one, and the steps that were taken at the old. */
  newBelt?: Pick<Measurement, 'drive' | 'calibrations'> & { oldSteps: VisitStep[] };
}

/** Of each belt. The first steps hold the as-found reading and the last the as-left, so those between can go. */
const KEPT_STEPS = { first: 12, last: 30 };

export function newVisit({ plucksWanted, note, findings, fixed, notMeasured }: Omit<Visit, 'steps'>): Visit {
  return { steps: [], plucksWanted, note, findings, fixed, notMeasured };
}

function stepsOf({ steps }: Visit, belt: number): VisitStep[] {
  return steps.filter((step) => step !== 'adjustment' && step.belt === belt);
}

export function withStep(visit: Visit, step: VisitStep): Visit {
  const ofBelt = step === 'adjustment' ? [] : stepsOf(visit, step.belt);
  const isFull = ofBelt.length >= KEPT_STEPS.first + Math.max(KEPT_STEPS.last, 2 * visit.plucksWanted);
  return { ...visit, steps: [...visit.steps.filter((each) => !isFull || each !== ofBelt[KEPT_STEPS.first]), step] };
}

/** Takes back the belt's last step, or all of them. */
export function withoutSteps(visit: Visit, belt: number, which: 'last' | 'all'): Visit {
  const dropped = stepsOf(visit, belt).slice(which === 'last' ? -1 : 0);
  return { ...visit, steps: visit.steps.filter((step) => !dropped.includes(step)) };
}

/** With null it takes the replacement back, and the new belt's readings with it. */
export function withFittedBelt(visit: Visit, fitted: Pick<Measurement, 'drive' | 'calibrations'> | null): Visit {
  const { newBelt, ...rest } = visit;
  if (!fitted) return newBelt ? { ...rest, steps: newBelt.oldSteps } : visit;
  return {
    ...rest,
    steps: newBelt ? visit.steps : [],
    newBelt: { ...fitted, oldSteps: newBelt?.oldSteps ?? visit.steps },
  };
}

/** With no note given, it takes the finding back. */
export function withFinding(visit: Visit, code: string, note?: string | null): Visit {
  const others = (visit.findings ?? []).filter((finding) => finding.code !== code);
  return { ...visit, findings: note === undefined ? others : [...others, { code, note: note || null }] };
}

export function withFixed(visit: Visit, code: string, isFixed: boolean): Visit {
  return { ...visit, fixed: [...(visit.fixed ?? []).filter((each) => each !== code), ...(isFixed ? [code] : [])] };
}

/** Whether anything has been read or said. */
export function hasNews({ steps, note, findings, fixed, notMeasured, newBelt }: Visit): boolean {
  return Boolean(steps.length || note || findings?.length || fixed?.length || notMeasured || newBelt);
}
