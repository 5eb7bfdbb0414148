import type { Warning } from '../errors.js';

/** A drive as the user typed it, by option name in camelCase (`belt`, `span`, `serviceFactor`…), units included. */
export type DriveOptions = Partial<Record<string, string>>;

/** A figure in SI units, with where it came from. */
export interface Sourced {
  value: number;
  /** Relative 95 % half-width. */
  uncertainty: number;
  source: string;
}

/** Static tension for one span of one belt. */
export interface Target {
  method: string;
  /** A few words for a dashboard, such as "Challenge table". */
  label: string;
  /** The publication, or "typed". */
  source: string;
  /** Of a maker's method. A load formula gives the least that carries the load; a table, what a fully loaded belt needs. */
  kind?: 'load' | 'table';
  /** What the band was given in. A band in frequency does not depend on the mass and span. */
  basis: 'force' | 'frequency';
  minN: number;
  nominalN: number;
  maxN: number;
  minHz: number;
  nominalHz: number;
  maxHz: number;
}

/** A band in hertz, on a drive whose mass or span is unknown. */
export type FrequencyTarget = Omit<Target, 'minN' | 'nominalN' | 'maxN'> & { minN: null; nominalN: null; maxN: null };

export type AnyTarget = Target | FrequencyTarget;

/** What a measurement needs to know of a drive. Plain data: each record keeps a copy as it was at the time. */
export interface Drive {
  options: DriveOptions;
  /** The belt's marking in its usual spelling; as typed where it is only a label. */
  marking: string | null;
  family: 'timing' | 'v' | 'ribbed' | null;
  beltCount: number;
  condition: 'new' | 'used';
  /** Per belt. It and the span may be unknown where the target is in hertz, and then so is every tension. */
  massKgPerM: Sourced | null;
  spanM: Sourced | null;
  target: AnyTarget | null;
  /** When there is no target: which input would give one. */
  targetHint: string | null;
  workingLimitN: number | null;
  /** Tension that a spring gauge adds by stretching the belt, at a deflection of span/64. Absent where unknown. */
  gaugeStretchN?: number;
  /** The deflection of the target's gauge test, as a fraction of the span. */
  gaugeDeflection?: number;
  /** What the other makers' methods give for this drive. */
  otherTargets?: Target[];
  /** Each belt has its own tensioner, as on a CoreXY printer, so a mismatch is evened up. */
  isAdjustedSeparately?: true;
  /** Where a preset's span is, as a sentence. */
  pluckAt?: string;
  /** How the description was read, in sentences that are no cause for doubt. */
  notes?: string[];
  warnings: Warning[];
}
