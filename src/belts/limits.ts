import type { Belt } from './belt.js';
import limits from './limits.json' with { type: 'json' };

/** By source, then by the sections or the family that share a figure. */
type LimitTable = Record<string, Record<string, number>>;
type Limit = { value: number; source: string };

function indexed(table: LimitTable): Map<string, Limit> {
  return new Map(
    Object.entries(table).flatMap(([source, row]) =>
      Object.entries(row).flatMap(([names, value]) => names.split(' ').map((name) => [name, { value, source }])),
    ),
  );
}

const LEAST_TEETH = indexed(limits.leastTeeth);
const LEAST_DIAMETER_MM = indexed(limits.leastDiameterMm);
const TOP_SPEED = indexed(limits.topSpeedMPerS);
const STRONG_SECTIONS = limits.strongSections.split(' ');

/** The smallest loaded pulley that a maker lists for the belt. The source "beltsonic" marks an estimate. */
export function leastPulley(belt: Belt): { diameterM: number; teeth: number | null; source: string } | null {
  const { profile, pitchM } = belt;
  const limit = pitchM ? (LEAST_TEETH.get(profile) ?? LEAST_TEETH.get('timing')) : LEAST_DIAMETER_MM.get(profile);
  if (!limit) return null;
  const { value, source } = limit;
  return pitchM
    ? { diameterM: (value * pitchM) / Math.PI, teeth: value, source }
    : { diameterM: value / 1000, teeth: null, source };
}

export function topSpeed({ profile, family, line }: Belt): { mPerS: number; source: string } | null {
  const limit = (line ? undefined : TOP_SPEED.get(profile)) ?? TOP_SPEED.get(family ?? '');
  return limit ? { mPerS: limit.value, source: limit.source } : null;
}

/**
 * Tension as the speed of a wave along the belt, √(T/m), which is much the same for every size of one kind of belt.
 * Targets lie from `least` to `usual`, and no belt of the kind bears more than `most`.
 */
export function waveSpeeds(belt: Belt | null): { least: number; usual: number; most: number } {
  const isStrong =
    belt?.family === 'timing' && (belt.line || STRONG_SECTIONS.includes(belt.profile) || belt.entry.workingLimit);
  return limits.waveSpeedMPerS[isStrong ? 'strong' : (belt?.family ?? 'unknown')];
}

/** A limit's source, for a message. */
export function credit(source: string): string {
  return source === 'beltsonic' ? "beltsonic's estimate" : source;
}
