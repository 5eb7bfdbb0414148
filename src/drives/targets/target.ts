import type { GaugeBand, GaugeCheck } from '../../units/band.js';
import { frequencyFromTension, tensionFromFrequency } from './tension.js';

export interface TargetNaming {
  method: string;
  /** A few words for a dashboard, such as "Challenge table". */
  label: string;
  /** The publication, or "typed". */
  source: string;
  /** Of a maker's method. A load formula gives the least that carries the load; a table, what a fully loaded belt needs. */
  kind?: 'load' | 'table';
  /** What the band was given in. A band in frequency does not depend on the mass and span. */
  basis: 'force' | 'frequency';
  /** Set where the target was typed as a deflection test. */
  pressed?: GaugeBand;
}

type Forces<Value = number> = Record<'minN' | 'nominalN' | 'maxN', Value>;
type Frequencies<Value = number> = Record<'minHz' | 'nominalHz' | 'maxHz', Value>;

/** Static tension for one span of one belt. */
export type Target = TargetNaming & Forces & Frequencies;

/** Where the mass or the span is unknown, a band is known only in the terms that it was given in. */
export type AnyTarget =
  | Target
  | (TargetNaming & Forces<null> & Frequencies)
  | (TargetNaming & Forces & Frequencies<null>)
  | (TargetNaming & Forces<null> & Frequencies<null> & { pressed: GaugeBand });

/** A spring-gauge test: the deflection as a fraction of the span, and the tension that a deflection of 1/64 adds. */
export interface GaugeTest {
  deflection: number;
  stretchN: number;
}

/** A band in the unit that it was given in: newtons, or hertz. A baseline stores this shape. */
export interface StatedTarget extends Omit<TargetNaming, 'pressed'> {
  min: number;
  nominal: number;
  max: number;
  /** The span that a frequency holds on. On another, it is scaled to keep the tension. */
  onSpanM?: number;
  /** Where the band comes with a test of its own. */
  gauge?: GaugeTest;
}

/** How tight a belt is. A gauge check on a span of unknown length gives neither its tension nor its frequency. */
export interface Level {
  tensionN: number | null;
  frequencyHz: number | null;
  gauge?: GaugeCheck | null;
}

/** A figure in newtons or in hertz as both, so far as the mass and the span allow. */
export function levelOf(
  value: number,
  { basis, onSpanM }: Pick<StatedTarget, 'basis' | 'onSpanM'>,
  kgPerM: number | null,
  spanM: number | null,
): Level {
  if (basis === 'force')
    return { tensionN: value, frequencyHz: kgPerM && spanM && frequencyFromTension(value, kgPerM, spanM) };
  return {
    tensionN: kgPerM && spanM && tensionFromFrequency(value, kgPerM, onSpanM ?? spanM),
    frequencyHz: spanM && onSpanM ? value * (onSpanM / spanM) : value,
  };
}

export function targetOf(stated: StatedTarget, kgPerM: number | null, spanM: number | null): AnyTarget {
  const { method, label, source, kind, basis } = stated;
  const level = (end: 'min' | 'nominal' | 'max'): Level => levelOf(stated[end], stated, kgPerM, spanM);
  const [min, nominal, max] = [level('min'), level('nominal'), level('max')];
  const forces = { minN: min.tensionN, nominalN: nominal.tensionN, maxN: max.tensionN };
  const frequencies = { minHz: min.frequencyHz, nominalHz: nominal.frequencyHz, maxHz: max.frequencyHz };
  // The three ends of a band are known or unknown together.
  return { method, label, source, basis, ...forces, ...frequencies, ...(kind && { kind }) } as AnyTarget;
}

/** The reverse of `targetOf`. Null for a deflection test with no span, which has no figures but those that were typed. */
export function statedOf(target: AnyTarget, spanM: number | undefined, gauge?: GaugeTest): StatedTarget | null {
  const { method, label, source, kind, basis } = target;
  const naming = { method, label, source, ...(kind && { kind }), ...(gauge && { gauge }), basis };
  if (target.minN !== null && (target.minHz === null || basis === 'force')) {
    return { ...naming, min: target.minN, nominal: target.nominalN, max: target.maxN };
  }
  if (target.minHz === null) return null;
  return {
    ...naming,
    min: target.minHz,
    nominal: target.nominalHz,
    max: target.maxHz,
    ...(spanM && { onSpanM: spanM }),
  };
}

export function isInBothUnits(target: AnyTarget | null): target is Target {
  return target !== null && target.minN !== null && target.minHz !== null;
}

/** What to adjust to: the nominal value, or mid-band where the maker's figure is the band's lower edge. */
export function aimOf(target: Target): Record<'tensionN' | 'frequencyHz', number>;
export function aimOf(target: AnyTarget): Level;
export function aimOf({ minN, nominalN, maxN, nominalHz, pressed }: AnyTarget): Level {
  if (pressed) return { tensionN: nominalN, frequencyHz: nominalHz, gauge: pressed.nominal };
  if (nominalN === null) return { tensionN: null, frequencyHz: nominalHz };
  const tensionN = nominalN > minN ? nominalN : (minN + maxN) / 2;
  return { tensionN, frequencyHz: nominalHz && nominalHz * Math.sqrt(tensionN / nominalN) };
}

/** What rounding to a label's six digits can do to a figure worked out from several. */
export const LABEL_ROUNDING = 2e-5;

/** Whether two targets have the same three figures, to within a share of each. */
export function areSameBand(a: AnyTarget, b: AnyTarget, within = 1e-9): boolean {
  if (!a.minN && !a.minHz) return JSON.stringify(a.pressed) === JSON.stringify(b.pressed);
  const keys = a.minN && b.minN ? (['minN', 'nominalN', 'maxN'] as const) : (['minHz', 'nominalHz', 'maxHz'] as const);
  return keys.every((key) => Math.abs((a[key] ?? Number.NaN) / (b[key] ?? Number.NaN) - 1) <= within);
}

/** The figures that scripts and the library get of a drive. */
export interface TargetJson {
  massKgPerM: number | null;
  spanM: number | null;
  centreM: number | null;
  target: AnyTarget | null;
  alternatives: Target[];
}
