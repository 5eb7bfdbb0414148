import type { Warning } from '../../errors.js';
import { formatBeltSpeed, formatLength, METRES_PER_INCH, type UnitSystem } from '../../units/format.js';
import { isLoaded, type Pulley } from '../geometry/pulley.js';
import fitting from './data/fitting.json' with { type: 'json' };
import { isClassical, type LoadedDrive, type RatedBelt } from './loaded-drive.js';
import { WATTS_PER_HP } from './overload.js';
import { POLYURETHANE } from './steps.js';
import { interpolate, pointsIn, SAME_WIDTH_MM, stepUpTo } from './tables.js';

/** How far the centres must be able to move from their nominal distance. A V-belt has no flanges to clear. */
export type Room = { openM: number; source: string } & (
  | { closeOneFlangedM: number; closeBothFlangedM: number }
  | { closeM: number /** The figure is for a shorter or slighter belt, so this one needs more. */; isLeast: boolean }
);

/** What the makers ask of a drive's frame and pulleys. */
export interface Fitting {
  /** Null on a V-belt. */
  flanges: 'one' | 'larger' | 'both' | null;
  room: Room | null;
  misalignmentDeg: number;
}

/** SDP/SI's limit for timing belts, and Optibelt's for V-belts. */
const MISALIGNMENT_DEG = { timing: 0.25, v: 0.5 };
const CAST_IRON_M_PER_S = 30;
const FLANGE_BOTH_FROM_DIAMETERS = 8;
const FLANGE_LARGER_FROM_RATIO = 3;
/** Where each kind of motor's speeds begin, at 50 Hz or 60 Hz. */
const MOTOR_RPM = { slowest: 680, fourPoles: 1300, twoPoles: 2500 };
/** The tables stop at four poles. A faster motor has the frame of a smaller one: our estimate. */
const TWO_POLE_SHARE = 0.75;
/** A 15 kW motor is the table's 20 hp. */
const SAME_MOTOR = 1.05;
/** PowerGrip HTD's rule for belts beyond its table. */
const TAKE_UP = { lastMm: 1778, everyMm: 254, addsMm: 0.03 };

function roomFor({ profile }: RatedBelt, centreM: number, lengthM: number): Room | null {
  const { 'PowerGrip HTD': htd, 'Cross & Morse': crossMorse } = fitting.allowances;
  const rowOf = (table: Record<string, number[]>, section: string): number[] | undefined =>
    table[section]?.map((mm) => mm / 1000);
  const [htdOneM, htdBothM] = rowOf(htd.bySection, profile) ?? [];
  if (htdOneM && htdBothM) {
    // The catalogue does not say whether its two allowances add. Adding is the safer.
    const slackM = (stepUpTo(htd.slackenByCentresUpTo, centreM * 1000) ?? 0) / 1000;
    const { lastMm, everyMm, addsMm } = TAKE_UP;
    const beyondMm = addsMm * Math.ceil(Math.max(0, lengthM * 1000 - lastMm) / everyMm);
    const openMm = (stepUpTo(htd.takeUpByLengthUpTo, Math.min(lengthM * 1000, lastMm)) ?? 0) + beyondMm;
    return {
      closeOneFlangedM: htdOneM + slackM,
      closeBothFlangedM: htdBothM + slackM,
      openM: openMm / 1000,
      source: 'PowerGrip HTD',
    };
  }
  const [oneM, bothM, openM] = rowOf(crossMorse.bySection, profile.replace(/^R?(\d+)[MSG]$/, '$1M')) ?? [];
  return oneM && bothM && openM
    ? { closeOneFlangedM: oneM, closeBothFlangedM: bothM, openM, source: 'Cross & Morse' }
    : null;
}

function vRoomFor({ profile, variant }: RatedBelt, lengthM: number): Room | null {
  const { closeBySection, longestClosedMm, takeUpByLengthUpTo } = fitting.vAllowances.Optibelt;
  const section = profile.replace(/^XP/, 'SP').replace(/X$/, '');
  const closeMm = Object.entries(closeBySection).find(([names]) => names.split(' ').includes(section))?.[1];
  const openMm = stepUpTo(takeUpByLengthUpTo, lengthM * 1000);
  const isLeast = variant === 'banded' || section === 'E' || lengthM * 1000 > longestClosedMm;
  return closeMm && openMm ? { closeM: closeMm / 1000, isLeast, openM: openMm / 1000, source: 'Optibelt' } : null;
}

/** Null for any but a V-belt, or a timing belt on known pulleys. */
export function fittingFor(
  belt: RatedBelt,
  pulleys: Pulley[],
  centreM: number | null,
  lengthM: number | null,
): Fitting | null {
  if (belt.family === 'v')
    return { flanges: null, room: lengthM ? vRoomFor(belt, lengthM) : null, misalignmentDeg: MISALIGNMENT_DEG.v };
  const diameters = pulleys.filter(isLoaded).map(({ diameterM }) => diameterM);
  if (belt.family !== 'timing' || diameters.length === 0) return null;
  const smallM = Math.min(...diameters);
  const isLong = (centreM ?? 0) >= FLANGE_BOTH_FROM_DIAMETERS * smallM;
  const isSteep = Math.max(...diameters) / smallM >= FLANGE_LARGER_FROM_RATIO - 1e-9;
  return {
    flanges: isLong ? 'both' : isSteep ? 'larger' : 'one',
    room: centreM && lengthM ? roomFor(belt, centreM, lengthM) : null,
    misalignmentDeg: MISALIGNMENT_DEG.timing,
  };
}

/** How far to move a linear drive's pulleys apart, from just taut, to give a tension. */
export function stretchFor({ profile, widthM }: RatedBelt, tensionN: number, centreM: number): number | null {
  const table = POLYURETHANE[profile]?.stretchByWidthMm;
  const mmPerMPerKn = table && interpolate(pointsIn(table), (widthM ?? 0) * 1000, SAME_WIDTH_MM);
  return mmPerMPerKn ? (mmPerMPerKn * tensionN * centreM) / 1e6 : null;
}

/** The fewest teeth for a full life at the drive's speed. Above the table's speeds it is at least the last figure. */
export function advisedTeeth({ belt, smallRpm }: LoadedDrive): { teeth: number; source: string } | null {
  for (const [source, bySection] of Object.entries<Record<string, string>>(fitting.advisedTeethByRpmUpTo)) {
    const table = bySection[belt.profile];
    const teeth = table && (stepUpTo(table, smallRpm) ?? pointsIn(table).at(-1)?.[1]);
    if (teeth) return { teeth, source };
  }
  return null;
}

/**
 * The least pulley that an AC motor's shaft and bearings allow. Null where the driver is too small or slow to be such a motor.
 * Beyond the table the pulley grows as a shaft does, which is our rule.
 */
export function leastMotorPulleyM({ belt, pulleys, loadW, speedMPerS, isLinear }: LoadedDrive): number | null {
  const rpm = (60 * speedMPerS) / (Math.PI * (pulleys.find(({ role }) => role === 'driver')?.diameterM ?? 0));
  const hp = (loadW / WATTS_PER_HP) * (rpm > MOTOR_RPM.twoPoles ? TWO_POLE_SHARE : 1);
  if (isLinear || rpm < MOTOR_RPM.slowest || hp * SAME_MOTOR < 1) return null;
  const kind = belt.family === 'timing' ? 'timing' : isClassical(belt) ? 'classical' : 'narrow';
  const { 1750: fast, 1160: slow } = fitting.leastMotorPulleyInByHp.NEMA;
  // The copy has no slow row for classical belts, whose pulleys are never smaller than narrow belts'.
  const rows = [fast[kind], ...(rpm < MOTOR_RPM.fourPoles ? [slow[kind === 'timing' ? kind : 'narrow']] : [])];
  const inches = rows.map((row) => {
    const [lastHp = 0, lastIn = 0] = pointsIn(row).at(-1) ?? [];
    return stepUpTo(row, hp / SAME_MOTOR) ?? lastIn * Math.cbrt(hp / lastHp);
  });
  return Math.max(...inches) * METRES_PER_INCH;
}

export function speedWarnings({ speedMPerS, units }: LoadedDrive): Warning[] {
  if (speedMPerS <= CAST_IRON_M_PER_S) return [];
  const [limit, speed] = [CAST_IRON_M_PER_S, speedMPerS].map((mPerS) => formatBeltSpeed(mPerS, units));
  const message = `Cast-iron pulleys are good for ${limit} (Cross & Morse). Check that these are made and balanced for ${speed}.`;
  return [{ code: 'fast-pulleys', message }];
}

/** Faults of proportion, which hold whatever the load. */
export function proportionWarnings({ family, widthM }: RatedBelt, pulleys: Pulley[], units: UnitSystem): Warning[] {
  const loaded = pulleys.filter(isLoaded);
  if (loaded.length === 0) return [];
  const smallM = Math.min(...loaded.map(({ diameterM }) => diameterM));
  const small = formatLength(smallM, units);
  const warnings: Warning[] = [];
  if (family === 'timing' && widthM && widthM > smallM) {
    const message = `The belt is wider than the small pulley's diameter of ${small}, so it may run hard against a flange. Fit larger pulleys, or a narrower belt of a larger pitch.`;
    warnings.push({ code: 'wide-belt', message });
  }
  const idlers = pulleys.filter(({ diameterM }) => diameterM < smallM - 1e-4).map(({ name }) => name);
  if (idlers.length > 0) {
    const message = `An idler should be at least as large as the small pulley, ${small}. Fit a larger one for ${idlers.join(' and ')}.`;
    warnings.push({ code: 'small-idler', message });
  }
  return warnings;
}
