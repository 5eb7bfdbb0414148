// One call at a drive, as the steps that were taken. It is plain data and is never changed in place, so a screen can
// store it, and undo is dropping a step. What it comes to is worked out afresh: see readings/ and record.ts.

import type { Warning } from '../errors.js';
import type { MeterInfo } from '../meters/meter.js';
import type { GaugeCheck } from '../units/band.js';
import type { Closure } from './findings.js';
import type { HeardPluck } from './listening/heard.js';
import type { Calibration, Measurement } from './measurement.js';
import type { PluckEvidence } from './plucks.js';

/** A pluck or a finished reading in hertz, with where it came from. */
export interface VisitPluck extends HeardPluck {
  evidence: PluckEvidence;
}

interface Step {
  /** From 0. */
  belt: number;
  /** The step is part of the visit as it was last saved. */
  isSaved?: true;
}

export interface PluckStep extends Step {
  plucks: VisitPluck[];
  meter?: MeterInfo;
  clock?: Calibration;
  /** The step's plucks join the belt's last reading, as a hand-held meter's do when they are typed one at a time. */
  isContinued?: true;
  /** The technician chose to save fewer plucks than were wanted. */
  isUnfinished?: true;
}

/** A tension from a gauge, with the force and deflection where it was pressed. */
export interface ForceReading {
  /** Null for a deflection test on a span of unknown length. */
  tensionN: number | null;
  gauge?: GaugeCheck;
}

/** One finished reading of one belt. */
export type ReadingStep = PluckStep | (Step & ForceReading);

/** The belt was adjusted. That moves the others too, unless each is independent. */
export interface AdjustmentStep extends Step {
  isAdjustment: true;
}

export type VisitStep = ReadingStep | AdjustmentStep;

export interface NewBelt extends Pick<Measurement, 'drive' | 'calibrations'> {
  /** Other options that changed with the belt. They do not apply to the old belt's readings. */
  changes?: Measurement['corrections'];
  /** As typed; '' where the new belt has the old one's marking. */
  marking: string;
}

export interface Visit extends Pick<Measurement, 'findings' | 'closes' | 'notMeasured' | 'corrections'> {
  /** The steps that were taken at the belt which is on the drive now. */
  steps: VisitStep[];
  /** Single plucks that wait for others to agree with them. */
  pending?: PluckStep[];
  /** Readings that differ from the belt's last in a way that nobody asked for. They wait for the technician's answer. */
  queried?: ReadingStep[];
  /** How many plucks must agree. */
  plucksWanted: number;
  /** The user chose to let one belt's reading stand for the whole set. */
  isSpotCheck?: boolean;
  note: string | null;
  /** What the meter warned of before the visit was last saved. */
  savedWarnings?: Warning[];
  /** The belt was replaced: the drive as it is with the new one, and the steps that were taken at the old. */
  newBelt?: NewBelt & { oldSteps: VisitStep[] };
}

export type VisitStart = Pick<Visit, 'plucksWanted' | 'isSpotCheck' | 'note' | 'findings' | 'notMeasured'>;

export function newVisit({ plucksWanted, isSpotCheck, note, findings, notMeasured }: VisitStart): Visit {
  return { steps: [], plucksWanted, isSpotCheck, note, findings, notMeasured };
}

export const isAdjustment = (step: VisitStep): step is AdjustmentStep => 'isAdjustment' in step;
export const adjustmentAt = (belt: number): AdjustmentStep => ({ belt, isAdjustment: true });

export function pendingAt({ pending = [] }: Visit, belt: number): PluckStep[] {
  return pending.filter((step) => step.belt === belt);
}

/** Single plucks as one step. */
export function joinedStep(steps: PluckStep[]): PluckStep {
  return { belt: 0, ...steps.at(-1), plucks: steps.flatMap(({ plucks }) => plucks) };
}

/** Takes back the belt's last pluck, typed reading or adjustment. A reading that loses a pluck waits for another. */
export function withoutLastStep(visit: Visit, belt: number): Visit {
  const lastPluck = pendingAt(visit, belt).at(-1);
  if (lastPluck) return { ...visit, pending: visit.pending?.filter((step) => step !== lastPluck) };
  if (visit.queried?.length) return { ...visit, queried: visit.queried.slice(0, -1) };
  const at = visit.steps.findLastIndex((step) => step.belt === belt);
  const [before, last] = [visit.steps[at - 1], visit.steps[at]];
  if (!last) return visit;
  const showedAdjustment = !isAdjustment(last) && before && isAdjustment(before) && before.belt === belt;
  const steps = visit.steps.filter((step) => step !== last && !(showedAdjustment && step === before));
  const isPlucked =
    'plucks' in last && last.plucks.length <= visit.plucksWanted && last.plucks[0]?.evidence !== 'typed';
  const rest = isPlucked ? last.plucks.slice(0, -1).map((pluck) => singleOf(last, pluck)) : [];
  return { ...visit, steps, pending: [...(visit.pending ?? []), ...rest] };
}

function singleOf({ belt, meter, clock }: PluckStep, pluck: VisitPluck): PluckStep {
  return { belt, meter, clock, plucks: [pluck] };
}

/** Forgets all that was read at one belt, its as-found reading too. */
export function withoutBelt(visit: Visit, belt: number): Visit {
  const others = <Each extends VisitStep>(steps: Each[] = []): Each[] => steps.filter((step) => step.belt !== belt);
  return { ...visit, steps: others(visit.steps), pending: others(visit.pending), queried: others(visit.queried) };
}

/** With null it takes the replacement back. What was read since was then read of the same belt, as it was left. */
export function withFittedBelt(visit: Visit, fitted: NewBelt | null): Visit {
  const { newBelt, ...rest } = visit;
  if (newBelt && fitted) return { ...visit, newBelt: { ...fitted, oldSteps: newBelt.oldSteps } };
  const settled = { ...rest, pending: [], queried: [] };
  if (fitted) return { ...settled, steps: [], newBelt: { ...fitted, oldSteps: visit.steps } };
  if (!newBelt) return visit;
  const reread = new Set(
    visit.steps.map(({ belt }) => belt).filter((belt) => newBelt.oldSteps.some((step) => step.belt === belt)),
  );
  return { ...settled, steps: [...newBelt.oldSteps, ...[...reread].map(adjustmentAt), ...visit.steps] };
}

/** With no note given, it takes the finding back. */
export function withFinding(visit: Visit, code: string, note?: string | null): Visit {
  const others = (visit.findings ?? []).filter((finding) => finding.code !== code);
  return { ...visit, findings: note === undefined ? others : [...others, { code, note: note || null }] };
}

export function isMarkedFixed({ closes = [] }: Visit, { id }: Closure): boolean {
  return closes.some((closure) => closure.id === id);
}

export function withFixed(visit: Visit, { id, code, note }: Closure, isFixed: boolean): Visit {
  const others = (visit.closes ?? []).filter((closure) => closure.id !== id || closure.code !== code);
  return { ...visit, closes: isFixed ? [...others, { id, code, note }] : others };
}

export function hasReadings({ steps, pending, queried, newBelt }: Visit): boolean {
  return Boolean(steps.length || pending?.length || queried?.length || newBelt?.oldSteps.length);
}

/** Whether anything has been read or said. */
export function hasNews(visit: Visit): boolean {
  const { note, findings, closes, notMeasured, newBelt } = visit;
  return hasReadings(visit) || Boolean(note || findings?.length || closes?.length || notMeasured || newBelt);
}
