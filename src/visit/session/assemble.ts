import type { DriveSnapshot } from '../../drives/drive.js';
import { doubtsDescription } from '../../drives/warnings.js';
import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { onTerminal, plainly, say } from '../../words.js';
import { localTime } from '../local-time.js';
import type { BeltReadings, Measurement, Reading } from '../measurement.js';
import { driveWarningsFor, readingWarnings, setWarnings } from '../verdict/reading-warnings.js';
import { methodWarnings } from '../verdict/target-doubts.js';

/** The drive being measured, and by whom. `calibrations` holds the one that gave its mass, if any. */
export type Job = Pick<Measurement, 'drive' | 'tag' | 'location' | 'route' | 'technician' | 'calibrations'>;

interface Findings extends Pick<Measurement, 'evidence' | 'gauge' | 'meter' | 'calibrations' | 'note'> {
  belts: [BeltReadings, ...BeltReadings[]];
  plucksWanted: number;
  /** From the meter and the plucks. */
  warnings: Warning[];
}

export function assembleMeasurement(job: Job, { plucksWanted, ...findings }: Findings): Measurement {
  const { drive } = job;
  const { belts } = findings;
  const asLeft = belts.map((belt) => belt.asLeft);
  const deciding = asLeft.reduce((worst, reading) =>
    offCentre(reading, drive) > offCentre(worst, drive) ? reading : worst,
  );
  const { frequencyHz, tensionN, verdict } = deciding;
  const setSpread = spreadOf(asLeft);
  const ofBelts = belts.flatMap(({ number, asLeft }) =>
    readingWarnings(asLeft, drive, plucksWanted).map((each) =>
      belts.length > 1 ? warning(each.code, say`Belt ${number}: ${onTerminal(each.message, plainly(each))}`) : each,
    ),
  );
  const warnings = [
    ...drive.warnings.filter(doubtsDescription),
    ...ofBelts,
    ...methodWarnings(deciding, drive),
    ...findings.warnings,
    ...setWarnings(belts.length, setSpread, drive),
    ...driveWarningsFor(asLeft, drive),
  ];
  return {
    ...localTime(),
    ...job,
    ...findings,
    calibrations: [...findings.calibrations, ...job.calibrations],
    frequencyHz,
    tensionN,
    verdict,
    setSpread,
    warnings: distinctWarnings(warnings),
  };
}

/** Plucks give the same warning with figures that differ a little, so the newest of each kind stands for them. */
export function newestOfEachKind(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.code, warning])).values()];
}

export function distinctWarnings(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((warning) => [warning.message, warning])).values()];
}

/** From the middle of the band, so that any belt outside it is further off than every belt inside. */
function offCentre({ frequencyHz }: Reading, { target }: DriveSnapshot): number {
  return target?.minHz ? Math.abs(frequencyHz ** 2 - (target.minHz ** 2 + target.maxHz ** 2) / 2) : 0;
}

/** Of the tensions, which go with the square of the frequency whether or not they are known. */
function spreadOf(readings: Reading[]): number | null {
  if (readings.length < 2) return null;
  const squares = readings.map(({ frequencyHz }) => frequencyHz ** 2);
  const mean = squares.reduce((sum, square) => sum + square) / squares.length;
  return (Math.max(...squares) - Math.min(...squares)) / mean;
}
