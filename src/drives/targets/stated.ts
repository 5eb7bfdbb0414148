// The targets that somebody states, as against those that a maker's method works out.

import type { Belt } from '../../belts/belt.js';
import { BUILT_IN, nameKey } from '../../belts/catalogue/catalogue.js';
import sources from '../../belts/catalogue/sources.json' with { type: 'json' };
import type { GaugeCheck, TypedBand } from '../../units/band.js';
import { parseTargetBand } from '../../units/band.js';
import type { UnitSystem } from '../../units/format.js';
import { formatLength } from '../../units/format.js';
import { The } from '../../words.js';
import { describeRange } from './method.js';
import type { Preset } from './presets.js';
import { presetSpanM } from './presets.js';
import type { AnyTarget, StatedTarget, TargetNaming } from './target.js';
import { targetOf } from './target.js';
import { GAUGEABLE, tensionFromGauge } from './tension.js';

export const PUBLICATIONS: Record<string, string> = sources;

/** A band as it was written, with who wrote it. */
export interface WrittenTarget extends Pick<TargetNaming, 'method' | 'label' | 'source'> {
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
  const { basis, min, nominal, max, gauge: test } = band;
  if (!test) return { ...naming, basis, min, nominal, max };
  if (!spanM) return null;
  const tension = ({ forceN, deflectionM }: GaugeCheck): number =>
    tensionFromGauge(forceN, deflectionM / spanM, stretchN);
  const tightest = test.isOneSided ? { ...test.max, deflectionM: GAUGEABLE.least * spanM } : test.max;
  const gauge = { deflection: test.nominal.deflectionM / spanM, stretchN };
  return { ...naming, basis, min: tension(test.min), nominal: tension(test.nominal), max: tension(tightest), gauge };
}

/** The written band in newtons and hertz, so far as `stated` gives it, and with its own deflection test. */
export function writtenTargetOf(
  { band: { gauge: pressed }, method, label, source }: WrittenTarget,
  stated: StatedTarget | null,
  kgPerM: number | null,
  spanM: number | null,
): AnyTarget | null {
  if (stated) return { ...targetOf(stated, kgPerM, spanM), ...(pressed && { pressed }) };
  const unknown = { minN: null, nominalN: null, maxN: null, minHz: null, nominalHz: null, maxHz: null };
  return pressed ? { method, label, source, basis: 'force', ...unknown, pressed } : null;
}

export function workingOf({ text, basis, isOwnTolerance, gauge }: TypedBand): string[] {
  const lines = [
    `Given as ${text}.`,
    isOwnTolerance && describeRange(`±5 % of the ${gauge?.under ? 'deflection' : basis}`, 'beltsonic'),
    gauge?.isOneSided && "Any less deflection is in range. The aim, at four fifths of the most, is beltsonic's own.",
    gauge && "Tension is force × span / (4 × deflection), less the belt's stretch where that is published.",
  ];
  return lines.filter((line) => typeof line === 'string');
}

/** Says so where a frequency was given for another span. */
export function spanNotes(stated: StatedTarget | null | undefined, spanM: number | null, units: UnitSystem): string[] {
  if (stated?.basis !== 'frequency' || !stated.onSpanM || !spanM || stated.onSpanM === spanM) return [];
  const given = `The target was given in Hz for a span of ${formatLength(stated.onSpanM, units)}.`;
  return [`${given} It is scaled to keep the same tension on ${formatLength(spanM, units)}.`];
}
