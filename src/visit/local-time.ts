import { InputError } from '../errors.js';
import type { Measurement } from './measurement.js';

/** A moment as the technician's wall clock showed it, with the offset and zone that make it unambiguous. */
export function localTime(moment: Date = new Date()): Pick<Measurement, 'takenAt' | 'timeZone'> {
  const offsetMinutes = -moment.getTimezoneOffset();
  const wallClock = new Date(moment.getTime() + offsetMinutes * 60_000).toISOString().slice(0, -1);
  const offset = new Date(Math.abs(offsetMinutes) * 60_000).toISOString().slice(11, 16);
  return {
    takenAt: `${wallClock}${offsetMinutes < 0 ? '-' : '+'}${offset}`,
    timeZone: Intl.DateTimeFormat().resolvedOptions().timeZone ?? 'UTC',
  };
}

/** For a reading typed in after the day that it was taken, of which only the day is known. It stands at noon. */
export function enteredLater(
  typedDay: string,
  now: Date = new Date(),
): Pick<Measurement, 'takenAt' | 'timeZone' | 'enteredAt'> {
  const day = typedDay.trim();
  const noon = new Date(`${day}T12:00`);
  // Only ISO order is read, because 01/02/2026 means two things.
  if (!/^20\d\d-\d\d-\d\d$/.test(day) || Number.isNaN(noon.getTime()) || !localTime(noon).takenAt.startsWith(day)) {
    throw new InputError(`--date: "${day.slice(0, 40)}" is not a date. Write it year first, like 2026-03-31.`);
  }
  const { takenAt: enteredAt } = localTime(now);
  if (day > enteredAt.slice(0, 10)) {
    throw new InputError(
      `--date ${day} is after today, ${enteredAt.slice(0, 10)}. Check it and this computer's clock.`,
    );
  }
  return { ...localTime(enteredAt.startsWith(day) ? now : noon), enteredAt };
}
