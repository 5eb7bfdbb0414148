// The targets that somebody states, as against those that a maker's method works out.

import type { Belt } from '../../belts/belt.js';
import { BUILT_IN, nameKey } from '../../belts/catalogue/catalogue.js';
import sources from '../../belts/catalogue/sources.json' with { type: 'json' };
import type { TypedBand } from '../../units/band.js';
import { parseTargetBand } from '../../units/band.js';
import type { UnitSystem } from '../../units/format.js';
import { formatLength } from '../../units/format.js';
import { The } from '../../words.js';
import { describeRange } from './method.js';
import type { Preset } from './presets.js';
import { presetSpanM } from './presets.js';
import type { StatedTarget, TargetNaming } from './target.js';
import { tensionFromGauge } from './tension.js';

export const PUBLICATIONS: Record<string, string> = sources;

/** A band as it was written, with who wrote it. */
export interface WrittenTarget extends Omit<TargetNaming, 'basis'> {
  band: TypedBand;
  onSpanM?: number;
}

export function typedTarget(band: TypedBand): WrittenTarget {
  return { method: 'user', label: 'your target', source: 'typed', band };
}

/** The targets that come with the machine or with the belt. */
export function suppliedTargets(preset: Preset | undefined, belt: Belt | null): WrittenTarget[] {
  const found: WrittenTarget[] = [];
  if (preset) {
    const naming = { method: 'preset', label: preset.machine, source: PUBLICATIONS[preset.source] ?? preset.source };
    found.push({ ...naming, band: parseTargetBand(preset.target, The.preset), onSpanM: presetSpanM(preset) });
  }
  if (belt?.entry.target) {
    const { band, source } = belt.entry.target;
    const isBuiltIn = BUILT_IN.get(nameKey(belt.profile))?.target?.source === source;
    const naming = isBuiltIn
      ? { label: `${source}'s range`, source: PUBLICATIONS[source] ?? source }
      : { label: 'your catalogue', source };
    found.push({ method: 'catalogue', ...naming, band: parseTargetBand(band, "The catalogue's target") });
  }
  return found;
}

/** The band as tension or frequency. Null for a gauge's force on a span that is unknown. */
export function statedFrom(
  { band, ...naming }: WrittenTarget,
  spanM: number | null,
  stretchN: number,
): StatedTarget | null {
  const { basis, min, nominal, max, deflectionM } = band;
  if (!deflectionM) return { ...naming, basis, min, nominal, max };
  if (!spanM) return null;
  const gauge = { deflection: deflectionM / spanM, stretchN };
  const tension = (forceN: number): number => tensionFromGauge(forceN, gauge.deflection, stretchN);
  return { ...naming, basis, min: tension(min), nominal: tension(nominal), max: tension(max), gauge };
}

export function workingOf({ text, basis, isOwnTolerance, deflectionM }: TypedBand): string[] {
  return [
    `Given as ${text}.`,
    ...(isOwnTolerance ? [describeRange(`±5 % of the ${basis}`, 'beltsonic')] : []),
    ...(deflectionM
      ? ["Tension is force × span / (4 × deflection), less the belt's stretch where that is published."]
      : []),
  ];
}

/** Says so where a frequency was given for another span. */
export function spanNotes(stated: StatedTarget | undefined, spanM: number | null, units: UnitSystem): string[] {
  if (stated?.basis !== 'frequency' || !stated.onSpanM || !spanM || stated.onSpanM === spanM) return [];
  const given = `The target was given in Hz for a span of ${formatLength(stated.onSpanM, units)}.`;
  return [`${given} It is scaled to keep the same tension on ${formatLength(spanM, units)}.`];
}
