import type { Drive, DriveContext, DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { obstaclesTo } from '../../drives/obstacles.js';
import { tensionFromFrequency } from '../../drives/targets/tension.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import type { Measurement, Reading } from '../../visit/measurement.js';
import { isOutOfRange, verdictFor } from '../../visit/verdict/verdict.js';
import { solveInLog } from '../drive-setup.js';
import type { RegisteredDrive } from '../register.js';

/** A record of another belt than the drive now has says nothing of this one. */
export function isOfOtherBelt({ drive: { marking } }: Measurement, today: Drive): boolean {
  return (
    today.problems.length === 0 && marking !== null && today.marking !== null && keyOf(marking) !== keyOf(today.marking)
  );
}

/** What turns a frequency that was heard on one span into that of the registered span, at the same tension. */
function spanFactor(recorded: DriveSnapshot, today: DriveSnapshot): number {
  return recorded.spanM && today.spanM ? recorded.spanM.value / today.spanM.value : 1;
}

function rejudged(reading: Reading, factor: number, { massKgPerM, spanM, target }: DriveSnapshot): Reading {
  const frequencyHz = reading.frequencyHz * factor;
  const tensionN = massKgPerM && spanM && tensionFromFrequency(frequencyHz, massKgPerM.value, spanM.value);
  const uncertaintyN = tensionN && reading.tensionN && ((reading.uncertaintyN ?? 0) * tensionN) / reading.tensionN;
  return { ...reading, frequencyHz, tensionN, uncertaintyN, verdict: verdictFor(frequencyHz, target) };
}

/** A measurement against the figures that its drive has `today`. It stays as it is where verdict and advice hold. */
export function judgedToday(
  log: Log,
  registered: RegisteredDrive,
  measurement: Measurement,
  today: Drive,
  context: DriveContext,
): Measurement {
  if (isOfOtherBelt(measurement, today)) return measurement;
  // A belt that was tensioned as new is not too tight for having counted as used since.
  const { condition } = measurement.drive;
  const solved = condition === today.condition ? today : solveInLog(log, registered, context, { condition });
  if (obstaclesTo(solved, 'pluck').length > 0 || !solved.target) return measurement;
  const drive = snapshotOf(solved);
  const factorOf = ({ frequencyHz, tensionN }: Reading): number => {
    const { massKgPerM, spanM } = drive;
    // A gauge reads the tension itself, whatever the belt weighs.
    const isOfForce = measurement.evidence === 'gauge' && tensionN && massKgPerM && spanM;
    return isOfForce
      ? Math.sqrt(tensionN / tensionFromFrequency(frequencyHz, massKgPerM.value, spanM.value))
      : spanFactor(measurement.drive, drive);
  };
  const judge = (reading: Reading): Reading => rejudged(reading, factorOf(reading), drive);
  const belts = measurement.belts.map(({ number, beforeAdjustment, asLeft }) => ({
    number,
    beforeAdjustment: beforeAdjustment && judge(beforeAdjustment),
    asLeft: judge(asLeft),
  }));
  const asLeft = belts.map((belt) => belt.asLeft);
  const isAlike = asLeft.every(({ verdict }, index) => verdict === measurement.belts[index]?.asLeft.verdict);
  const hasSameAim = drive.target?.nominalHz === measurement.drive.target?.nominalHz;
  if (isAlike && (hasSameAim || !isOutOfRange(measurement.verdict))) return measurement;
  const distance = ({ frequencyHz, verdict }: Reading): number =>
    Number(isOutOfRange(verdict)) + Math.abs(Math.log(frequencyHz / (drive.target?.nominalHz ?? 1)));
  const { frequencyHz, tensionN, verdict } = asLeft.reduce((a, b) => (distance(b) > distance(a) ? b : a));
  return { ...measurement, drive, belts, frequencyHz, tensionN, verdict };
}
