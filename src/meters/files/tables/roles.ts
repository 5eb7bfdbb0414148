// Which column of a table is its time, and which are its channels.

import { isMagnitude, magnitudeError } from '../../magnitudes.js';
import { isClimbing } from '../../rows.js';
import { type SampleColumn, TIME_NAME } from './columns.js';
import { decibelError, isDecibels, isSpectrum, spectrumError } from './not-samples.js';
import { DAY_S, timeUnitIn } from './units.js';

const COUNTER_NAME = /index|count|seq|\b(?:idx|n|i|no|nr|row|id|frames?|samples?|ticks?)\b/;
/** Seconds from 1970 to 2014 and to 2065. The range is too narrow for a date to fall in it in two units. */
const UNIX_TIME_S = { min: 1.4e9, max: 3e9 };
/** A spreadsheet's days from 1900 to 2000 and to 2100. Seconds of that size step much further than `step` a row. */
const SERIAL_DAYS = { min: 36_526, max: 73_051, step: 2e-5 };

/** The column that says when each row was sampled. */
export interface TimeColumn extends SampleColumn {
  /** Seconds in one of its units, where the table says. */
  unitS: number | null;
  /** It numbers the rows, so it shows gaps but not the rate. */
  isCounter: boolean;
}

export interface Roles {
  time: TimeColumn | null;
  channels: SampleColumn[];
}

function isNamedTime({ name, isClock }: SampleColumn): boolean {
  return isClock || TIME_NAME.test(name);
}

export function isNewestFirst(columns: SampleColumn[]): boolean {
  // A spectrum's period falls, and is in seconds too.
  const isTime = (column: SampleColumn): boolean =>
    isNamedTime(column) || (statedUnitOf(column) !== null && !column.name.includes('period'));
  const rising = columns.filter(({ values }) => isClimbing(values));
  const falling = columns.filter(({ values }) => isClimbing(values.toReversed()));
  if (columns.length < 2 || rising.some(isTime)) return false;
  return falling.some((column) => isTime(column) || (rising.length === 0 && column === columns[0]));
}

/** Throws if the table, called `name`, holds no signal that a frequency can be read from. */
export function assignRoles(columns: SampleColumn[], name: string): Roles {
  const others = columns.filter((column) => !isClimbing(column.values) && !isNamedTime(column));
  // A table has a signal, even if its header speaks of time.
  const signals = others.length > 0 ? others : columns.slice(-1);
  const axes = columns.filter((column) => !signals.includes(column));
  const time = chooseTime(axes);
  if (!(time && isNamedTime(time)) && isSpectrum(axes, signals)) throw spectrumError(name);
  const linear = signals.filter((signal) => !isDecibels(signal));
  if (linear.length === 0) throw decibelError(name);
  const channels = linear.filter((signal, at) => !isMagnitude(signal, linear.slice(0, at)));
  if (channels.length === 0) throw magnitudeError(name);
  if (!time) return { time: null, channels };
  const unitS = statedUnitOf(time) ?? unitBySize(time.values);
  const isCounter = unitS === null && !isNamedTime(time) && COUNTER_NAME.test(time.name);
  return { time: { ...time, unitS, isCounter }, channels };
}

function chooseTime(candidates: SampleColumn[]): SampleColumn | undefined {
  const climbing = candidates.filter(({ values }) => isClimbing(values));
  // A logger's own clock is finer than the time of day, and of unnamed columns a row number comes first.
  return (
    climbing.find((column) => !column.isClock && statedUnitOf(column) !== null) ??
    climbing.find((column) => !column.isClock && isNamedTime(column)) ??
    climbing.find(({ isClock }) => isClock) ??
    climbing.at(-1) ??
    candidates[0]
  );
}

function statedUnitOf({ name, isClock }: SampleColumn): number | null {
  // A column called just `d` or `h` could be anything.
  return isClock ? 1 : /^[dh]$/.test(name) ? null : timeUnitIn(name);
}

/** A date shows its unit by its size. Seconds since 1970 have a fraction, which a board's microseconds lack. */
function unitBySize(values: number[]): number | null {
  const [first = 0] = values;
  const step = Math.abs((values.at(-1) ?? 0) - first) / values.length;
  if (first >= SERIAL_DAYS.min && first <= SERIAL_DAYS.max && step < SERIAL_DAYS.step) return DAY_S;
  const units = values.every(Number.isInteger) ? [1e-3, 1e-6, 1e-9] : [1, 1e-3, 1e-6];
  return units.find((unitS) => first * unitS >= UNIX_TIME_S.min && first * unitS <= UNIX_TIME_S.max) ?? null;
}
