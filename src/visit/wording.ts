import type { DriveSnapshot } from '../drives/drive.js';
import type { AnyTarget, Level } from '../drives/targets/target.js';
import type { MeterInfo } from '../meters/meter.js';
import {
  forceIn,
  forceUnit,
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  frequencyDigits,
  significant,
  type UnitSystem,
} from '../units/format.js';
import type { Measurement, Reading } from './measurement.js';
import { endsOf, isOutOfRange, verdictBy } from './readings/verdict.js';

// The phrases that the dashboard and the plain output share.

const EXTRA_DIGITS = [0, 1, 2, 3, 4];

/** A drive in a few short parts, the most telling first. */
export function jobParts({ tag, drive }: Pick<Measurement, 'tag' | 'drive'>, units: UnitSystem): string[] {
  const { beltCount, marking, machine, spanM, condition } = drive;
  const belts = machine ?? (beltCount > 1 ? `${beltCount} × ${marking ?? 'belt'}` : marking);
  const parts = [tag, belts, spanM && `span ${formatLength(spanM.value, units)}`, (spanM || marking) && condition];
  return parts.some(Boolean) ? parts.flatMap((part) => part || []) : ['Frequency only'];
}

export function describeJob(job: Pick<Measurement, 'tag' | 'drive'>, units: UnitSystem): string {
  return jobParts(job, units).join(' · ');
}

export function describeSet({ beltCount, marking, machine }: DriveSnapshot): string {
  return machine ?? `${beltCount > 1 ? `${beltCount} × ` : ''}${marking ?? 'unmarked belt'}`;
}

/** Where to pluck, and how the drive's description was read. */
export function notesOn(drive: DriveSnapshot): string[] {
  const [{ pluckAt }, { notes = [] }] = [drive, drive.plain ?? drive];
  return pluckAt ? [pluckAt, ...notes] : notes;
}

export function describeMeter({ kind, name, model, protocol }: MeterInfo): string {
  return `Listening to ${(kind === 'microphone' && model) || name}${protocol ? ` (${protocol} protocol)` : ''}.`;
}

export function describeTension({ tensionN, uncertaintyN }: Reading, units: UnitSystem, digits = 3): string {
  if (tensionN === null || uncertaintyN === null) return 'tension unknown';
  return `${formatForce(tensionN, units, digits)} ± ${significant(forceIn(uncertaintyN, units), 2)}`;
}

/** How tight a belt is in one figure: its tension, or its frequency where that is all that is known. */
export function describeLevel({ tensionN, frequencyHz }: Level, units: UnitSystem): string {
  return tensionN === null ? describeReading({ tensionN, frequencyHz }, units) : formatForce(tensionN, units);
}

export function describeHertzBand({ minHz, maxHz }: AnyTarget): string | null {
  return minHz === null ? null : `${frequencyDigits(minHz)}–${formatFrequency(maxHz)}`;
}

/** The band that `describeLevel` is set against. */
export function describeBand(target: AnyTarget, units: UnitSystem): string {
  return target.minN === null ? `${describeHertzBand(target)}` : formatForceRange(target.minN, target.maxN, units);
}

export function describeTarget(target: AnyTarget, units: UnitSystem): string {
  return `${describeBand(target, units)} (${target.label})`;
}

function levelDigits({ tensionN, frequencyHz }: Level, units: UnitSystem, extraDigits: number): string {
  if (frequencyHz !== null) return frequencyDigits(frequencyHz, extraDigits);
  return significant(forceIn(tensionN ?? 0, units), 3 + extraDigits);
}

/** For a reading just out of range: the end that it has passed, and how many more digits tell the two apart. */
function nearMiss(
  level: Level,
  units: UnitSystem,
  target: AnyTarget | null,
): { end: Level; extraDigits: number } | null {
  const verdict = verdictBy(level, target);
  if (!target || !isOutOfRange(verdict)) return null;
  const end = endsOf(target)[verdict === 'low' ? 0 : 1];
  const extraDigits = EXTRA_DIGITS.find((extra) => levelDigits(level, units, extra) !== levelDigits(end, units, extra));
  return extraDigits ? { end, extraDigits } : null;
}

/** The figure that a live screen shows largest. Given the target, it never rounds into the range that it is out of. */
export function largeFigure(
  level: Level,
  units: UnitSystem,
  target: AnyTarget | null = null,
): { digits: string; unit: string } {
  const digits = levelDigits(level, units, nearMiss(level, units, target)?.extraDigits ?? 0);
  return { digits, unit: level.frequencyHz === null ? forceUnit(units) : 'Hz' };
}

/** A reading as it was taken: its frequency, or its tension where it has none. */
export function describeReading(level: Level, units: UnitSystem, target: AnyTarget | null = null): string {
  if (level.frequencyHz === null && level.tensionN === null) return '-';
  const { digits, unit } = largeFigure(level, units, target);
  return `${digits} ${unit}`;
}

/** Explains a verdict where the reading and the end of the range round to the same figure. */
export function describeNearMiss(level: Level, units: UnitSystem, target: AnyTarget | null): string | null {
  const miss = nearMiss(level, units, target);
  if (!miss) return null;
  const { digits, unit } = largeFigure(level, units, target);
  const end = levelDigits(miss.end, units, miss.extraDigits);
  return `At ${digits} ${unit} it is only just out of the range, which ends at ${end} ${unit}.`;
}

/** A drive in a few words: by its tag or its name, or else by its belt. */
export function titleOf(job: Pick<Measurement, 'tag' | 'location' | 'drive'>, units: UnitSystem): string {
  const { target, machine, marking } = job.drive;
  return job.tag ?? job.location ?? machine ?? marking ?? (target ? describeBand(target, units) : 'No drive chosen');
}
