import type { Belt } from '../../belts/belt.js';
import { BUILT_IN, nameKey } from '../../belts/catalogue/catalogue.js';
import sources from '../../belts/catalogue/sources.json' with { type: 'json' };
import { parseTargetBand } from '../../units/band.js';
import { formatLength, type UnitSystem } from '../../units/format.js';
import { parseQuantity } from '../../units/quantity.js';
import type { DriveOptions, FrequencyTarget, Sourced, Target } from '../drive.js';
import type { Preset } from '../presets.js';
import { describeBand, type GaugeTest } from './method.js';
import { frequencyFromTension, tensionFromFrequency } from './tension.js';

export const PUBLICATIONS: Record<string, string> = sources;

type Naming = Pick<Target, 'method' | 'label' | 'source' | 'kind'>;

/** A band in the unit that it was given in: newtons, or hertz. */
export interface StatedTarget extends Naming {
  basis: Target['basis'];
  min: number;
  nominal: number;
  max: number;
  /** The span that a frequency holds on. On another, it is scaled to keep the tension. */
  onSpanM?: number;
  gauge?: GaugeTest;
  working?: string[];
}

export interface Givens {
  options: DriveOptions;
  preset: Preset | null;
  belt: Belt | null;
  /** Null where the drive was registered with no target. */
  kept: { target?: StatedTarget | null };
}

function fromText(text: string, naming: Naming, onSpan?: string): StatedTarget {
  const { isOwnTolerance, ...band } = parseTargetBand(text, '--target');
  const working = [`Given as ${text.trim()}.`];
  if (isOwnTolerance) working.push(describeBand(`±5 % of the ${band.basis}`, 'beltsonic'));
  return { ...naming, ...band, working, onSpanM: onSpan ? parseQuantity(onSpan, 'length', 'span') : undefined };
}

export function typedTarget({ target }: DriveOptions): StatedTarget | null {
  return target ? fromText(target, { method: 'user', label: 'your target', source: 'typed' }) : null;
}

/** The targets that come with the machine or with the belt. */
export function suppliedTargets({ preset, belt }: Givens): StatedTarget[] {
  const found: StatedTarget[] = [];
  if (preset) {
    const naming = { method: 'preset', label: preset.machine, source: PUBLICATIONS[preset.source] ?? preset.source };
    found.push(fromText(preset.target, naming, preset.options.span));
  }
  if (belt?.entry.target) {
    const { band, source } = belt.entry.target;
    const isBuiltIn = BUILT_IN.get(nameKey(belt.profile))?.target?.source === source;
    const naming = isBuiltIn
      ? { label: `${source}'s range`, source: PUBLICATIONS[source] ?? source }
      : { label: 'your catalogue', source };
    found.push(fromText(band, { method: 'catalogue', ...naming }));
  }
  return found;
}

/** The target that wins without any method being worked out, if there is one. */
export function leadingTarget(givens: Givens): StatedTarget | null {
  const { options, kept } = givens;
  if (kept.target !== undefined) return kept.target;
  return typedTarget(options) ?? (options.method ? null : (suppliedTargets(givens)[0] ?? null));
}

/** A band in hertz on this span, which needs no mass. */
export function frequencyTarget(stated: StatedTarget, spanM?: number): FrequencyTarget {
  const { method, label, source, basis, min, nominal, max, onSpanM } = stated;
  const scale = spanM && onSpanM ? onSpanM / spanM : 1;
  const hertz = { minHz: min * scale, nominalHz: nominal * scale, maxHz: max * scale };
  return { method, label, source, basis, minN: null, nominalN: null, maxN: null, ...hertz };
}

export function fullTarget(stated: StatedTarget, massKgPerM: number, spanM: number): Target {
  const { method, label, source, kind, basis, min, nominal, max, onSpanM = spanM } = stated;
  const both = (value: number): [tensionN: number, frequencyHz: number] =>
    basis === 'force'
      ? [value, frequencyFromTension(value, massKgPerM, spanM)]
      : [tensionFromFrequency(value, massKgPerM, onSpanM), value * (onSpanM / spanM)];
  const [[minN, minHz], [nominalN, nominalHz], [maxN, maxHz]] = [both(min), both(nominal), both(max)];
  const target: Target = { method, label, source, basis, minN, nominalN, maxN, minHz, nominalHz, maxHz };
  if (kind) target.kind = kind;
  return target;
}

/** Says so where a frequency was given for another span. */
export function spanNotes(stated: StatedTarget | null, span: Sourced | null, units: UnitSystem): string[] {
  if (stated?.basis !== 'frequency' || !stated.onSpanM || !span || stated.onSpanM === span.value) return [];
  const given = `The target was given in Hz for a span of ${formatLength(stated.onSpanM, units)}.`;
  return [`${given} It is scaled to keep the same tension on ${formatLength(span.value, units)}.`];
}
