import type { DriveSnapshot } from '../../drives/drive.js';
import { tensionFromFrequency } from '../../drives/targets/tension.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { whyTooFarApart } from '../../visit/session/agreement.js';
import { assembleMeasurement } from '../../visit/session/assemble.js';
import { readingOfPlucks } from '../../visit/session/reading.js';

/** Browsers round their last digits differently, and a label gives its figures to six. */
const TOLERANCE = 1e-4;

type Figure = number | string | null;

function differ<Key extends string>(stated: Record<Key, Figure>, worked: Record<Key, Figure>, keys: Key[]): boolean {
  return keys.some((key) => {
    const [a, b] = [stated[key], worked[key]];
    return typeof a === 'number' && typeof b === 'number' ? !(Math.abs(a - b) <= TOLERANCE * Math.abs(b)) : a !== b;
  });
}

function targetProblem({ target, massKgPerM, spanM }: DriveSnapshot): string | null {
  if (!target?.minHz) return null;
  if (target.minHz > target.nominalHz || target.nominalHz > target.maxHz) return 'its target is not a band';
  const forceAt = (hz: number): Figure =>
    massKgPerM && spanM && tensionFromFrequency(hz, massKgPerM.value, spanM.value);
  const worked = { minN: forceAt(target.minHz), maxN: forceAt(target.maxHz) };
  return differ(target, worked, ['minN', 'maxN']) ? "its target does not follow from its belt's mass and span" : null;
}

function readingProblem(reading: Reading, drive: DriveSnapshot): string | null {
  const worked = readingOfPlucks(reading.plucks, drive);
  if (differ(reading, worked, ['frequencyHz'])) return 'its frequency does not follow from its plucks';
  if (differ(reading, worked, ['tensionN', 'uncertaintyN'])) return 'its tension does not follow from its frequency';
  return differ(reading, worked, ['verdict']) ? 'its verdict does not follow from its frequency and target' : null;
}

function summaryProblem(measurement: Measurement): string | null {
  const { drive, belts } = measurement;
  const [first, ...others] = belts;
  const isInOrder = belts.every(({ number }, at) => number <= drive.beltCount && number > (belts[at - 1]?.number ?? 0));
  if (!first || !isInOrder) return "its belts are not those of its drive's set";
  if (belts.some(({ asLeft }) => whyTooFarApart(asLeft.plucks))) return 'its plucks are too far apart to be one span';
  const worked = assembleMeasurement(measurement, { ...measurement, belts: [first, ...others], plucksWanted: 1 });
  const isOff = differ(measurement, worked, ['frequencyHz', 'tensionN', 'verdict', 'setSpread']);
  return isOff ? 'its result does not follow from its belts' : null;
}

/** Works a measurement out again from its plucks and its drive, and names the first figure that comes out otherwise. */
export function figuresProblem(measurement: Measurement): string | null {
  const { drive, belts } = measurement;
  const readings = belts.flatMap(({ beforeAdjustment, asLeft }) => [beforeAdjustment ?? asLeft, asLeft]);
  return (
    targetProblem(drive) ??
    readings.map((reading) => readingProblem(reading, drive)).find(Boolean) ??
    summaryProblem(measurement)
  );
}
