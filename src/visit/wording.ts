import type { AnyTarget, Drive } from '../drives/drive.js';
import type { MeterInfo } from '../meters/meter.js';
import {
  forceIn,
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  frequencyDigits,
  significant,
  type UnitSystem,
} from '../units/format.js';
import type { Measurement, Reading } from './measurement.js';

// The phrases that the dashboard and the plain output share.

export function describeJob({ tag, drive }: Pick<Measurement, 'tag' | 'drive'>, units: UnitSystem): string {
  const { beltCount, marking, spanM, condition } = drive;
  const belts = beltCount > 1 ? `${beltCount} × ${marking ?? 'belt'}` : marking;
  const parts = [tag, belts, spanM && `span ${formatLength(spanM.value, units)}`, (spanM || marking) && condition];
  return parts.filter(Boolean).join(' · ') || 'Frequency only';
}

/** Where to pluck, and how the drive's description was read. */
export function notesOn({ pluckAt, notes = [] }: Drive): string[] {
  return pluckAt ? [pluckAt, ...notes] : notes;
}

export function describeMeter({ name, protocol }: MeterInfo): string {
  return `Listening to ${name}${protocol ? ` (${protocol} protocol)` : ''}.`;
}

export function describeTension({ tensionN, uncertaintyN }: Reading, units: UnitSystem, digits = 3): string {
  if (tensionN === null || uncertaintyN === null) return 'tension unknown';
  return `${formatForce(tensionN, units, digits)} ± ${significant(forceIn(uncertaintyN, units), 2)}`;
}

/** How tight a belt is in one figure: its tension, or its frequency where that is all that is known. */
export function describeLevel(
  { tensionN, frequencyHz }: Pick<Reading, 'tensionN' | 'frequencyHz'>,
  units: UnitSystem,
): string {
  return tensionN === null ? formatFrequency(frequencyHz) : formatForce(tensionN, units);
}

export function describeHertzBand({ minHz, maxHz }: AnyTarget): string {
  return `${frequencyDigits(minHz)}–${formatFrequency(maxHz)}`;
}

/** The band that `describeLevel` is set against. */
export function describeBand(target: AnyTarget, units: UnitSystem): string {
  return target.minN === null ? describeHertzBand(target) : formatForceRange(target.minN, target.maxN, units);
}

export function describeTarget(target: AnyTarget, units: UnitSystem): string {
  return `${describeBand(target, units)} (${target.label})`;
}

const FLAG_NAMES: Record<string, string> = {
  belt: 'belt marking',
  belts: 'number of belts',
  centre: 'centre distance',
  rpm: 'motor speed',
  power: 'motor power',
  weighed: 'weight',
};

/** A message for where there is no command line: "Add --span 400mm" becomes "Add the span 400mm". */
export function withoutFlags(text: string): string {
  return text
    .replace(/ \((?:--[\w-]+|`beltsonic [^`]*--[^`]*`)\)/g, '')
    .replace(/`beltsonic calibrate[^`]*--clip[^`]*`/g, 'a clip calibration')
    .replace(/(like |such as |with )(`?)--[\w-]+ (?=\S*\d)/g, '$1$2')
    .replace(/(like \S+ or )--[\w-]+ /g, '$1')
    .replace(/ with --belt\b(?!s)/g, '')
    .replace(/(?<=^|[.!?] )--[\w-]+/g, (flag) => `The ${flag}`)
    .replace(/\b(add|give|check|and|or|but|in|with|without|than|for|out|at|as|what) (?=--)/gi, '$1 the ')
    .replace(/(?<![\w-])--([a-z][a-z-]*)/g, (_, flag: string) => FLAG_NAMES[flag] ?? flag.replace('-', ' '));
}
