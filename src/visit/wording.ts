import type { DriveSnapshot } from '../drives/drive.js';
import type { AnyTarget, Level } from '../drives/targets/target.js';
import type { MeterInfo } from '../meters/meter.js';
import { describeGaugeBand, describeGaugeCheck } from '../units/band.js';
import {
  forceIn,
  forceUnit,
  formatForce,
  formatForceRange,
  formatFrequency,
  formatLength,
  frequencyDigits,
  METRES_PER_INCH,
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
  if (parts.some(Boolean)) return parts.flatMap((part) => part || []);
  return [drive.isGaugeTarget ? 'Deflection test' : 'Frequency only'];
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

export function describeTension({ tensionN, uncertaintyN, gauge }: Reading, units: UnitSystem, digits = 3): string {
  if (tensionN === null || uncertaintyN === null) return gauge ? describeGaugeCheck(gauge, units) : 'tension unknown';
  return `${formatForce(tensionN, units, digits)} ± ${significant(forceIn(uncertaintyN, units), 2)}`;
}

/** How tight a belt is in one figure: its tension, or its reading where that is all that is known. */
export function describeLevel(level: Level, units: UnitSystem): string {
  return level.tensionN === null ? describeReading(level, units) : formatForce(level.tensionN, units);
}

export function describeHertzBand({ minHz, maxHz }: AnyTarget): string | null {
  return minHz === null ? null : `${frequencyDigits(minHz)}–${formatFrequency(maxHz)}`;
}

/** The band that `describeLevel` is set against. */
export function describeBand(target: AnyTarget, units: UnitSystem): string {
  if (target.pressed && (target.minN === null || target.pressed.isOneSided))
    return describeGaugeBand(target.pressed, units);
  return target.minN === null ? `${describeHertzBand(target)}` : formatForceRange(target.minN, target.maxN, units);
}

export function describeTarget(target: AnyTarget, units: UnitSystem): string {
  return `${describeBand(target, units)} (${target.label})`;
}

interface Figure {
  digits: string;
  unit: string;
}

function figureOf(level: Level, units: UnitSystem, target: AnyTarget | null, extraDigits: number): Figure {
  const { tensionN, frequencyHz, gauge } = level;
  const force = (newtons: number): Figure => ({
    digits: significant(forceIn(newtons, units), 3 + extraDigits),
    unit: forceUnit(units),
  });
  if (frequencyHz !== null) return { digits: frequencyDigits(frequencyHz, extraDigits), unit: 'Hz' };
  if (tensionN !== null || !gauge) return force(tensionN ?? 0);
  if (!target?.pressed?.under) return force(gauge.forceN);
  const [unit, sizeM] = units === 'metric' ? ['mm', 0.001] : ['in', METRES_PER_INCH];
  return { digits: significant(gauge.deflectionM / sizeM, 3 + extraDigits), unit };
}

/** For a reading just out of range: it and the end that it has passed, with the digits that tell the two apart. */
function nearMiss(level: Level, units: UnitSystem, target: AnyTarget | null): { read: Figure; end: Figure } | null {
  const verdict = verdictBy(level, target);
  if (!target || !isOutOfRange(verdict)) return null;
  const end = endsOf(target)[verdict === 'low' ? 0 : 1];
  for (const extraDigits of EXTRA_DIGITS) {
    const figures = {
      read: figureOf(level, units, target, extraDigits),
      end: figureOf(end, units, target, extraDigits),
    };
    if (figures.read.digits !== figures.end.digits) return extraDigits > 0 ? figures : null;
  }
  return null;
}

/** The figure that a live screen shows largest. Given the target, it never rounds into the range that it is out of. */
export function largeFigure(level: Level, units: UnitSystem, target: AnyTarget | null = null): Figure {
  return nearMiss(level, units, target)?.read ?? figureOf(level, units, target, 0);
}

/** A reading as it was taken: its frequency, or else its tension, or else its gauge check. */
export function describeReading(level: Level, units: UnitSystem, target: AnyTarget | null = null): string {
  if (level.frequencyHz === null && level.tensionN === null)
    return level.gauge ? describeGaugeCheck(level.gauge, units, target?.pressed) : '-';
  const { digits, unit } = largeFigure(level, units, target);
  return `${digits} ${unit}`;
}

/** A gauge's reading without the frequency that it comes to, since none was measured. */
export function asTaken<Read extends Level & { plucks?: unknown[] }>(reading: Read): Read {
  return reading.plucks?.length === 0 && reading.tensionN !== null ? { ...reading, frequencyHz: null } : reading;
}

/** Explains a verdict where the reading and the end of the range round to the same figure. */
export function describeNearMiss(level: Level, units: UnitSystem, target: AnyTarget | null): string | null {
  const miss = nearMiss(level, units, target);
  if (!miss) return null;
  const { read, end } = miss;
  return `At ${read.digits} ${read.unit} it is only just out of the range, which ends at ${end.digits} ${end.unit}.`;
}

/** A drive in a few words: by its tag or its name, or else by its belt. */
export function titleOf(job: Pick<Measurement, 'tag' | 'location' | 'drive'>, units: UnitSystem): string {
  const { target, machine, marking } = job.drive;
  return job.tag ?? job.location ?? machine ?? marking ?? (target ? describeBand(target, units) : 'No drive chosen');
}
