// Each belt's readings as found and as left. A visit's steps say where it was adjusted, so nothing here is guessed.

import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import type { Level } from '../../drives/targets/target.js';
import type { BeltReadings, Reading } from '../measurement.js';
import type { ReadingStep, VisitStep } from '../visit.js';
import { isAdjustment } from '../visit.js';
import { AGREEMENT_LIMIT } from './agreement.js';
import { readingOfForce, readingOfPlucks } from './reading.js';
import { tensionRatio } from './verdict.js';

/** Plucks that agree lie within half the limit of their middle, so a reading further off means that the belt moved. */
export function hasMoved(from: Level, to: Level): boolean {
  return Math.abs(Math.sqrt(tensionRatio(to, from)) - 1) > AGREEMENT_LIMIT / 2;
}

export const differ = (a: Reading, b: Reading): boolean => a.verdict !== b.verdict || hasMoved(a, b);

export function readingOfStep(step: ReadingStep, drive: DriveSnapshot): Reading {
  const ofBelt = forBelt(drive, step.belt + 1);
  if (!('plucks' in step)) return readingOfForce(step, ofBelt);
  return { ...readingOfPlucks(step.plucks, ofBelt), ...(step.isUnfinished && { isUnfinished: true }) };
}

/** One belt's readings, in a list for each stretch between two adjustments. The last list is the present one. */
export function readingsBetweenAdjustments(steps: VisitStep[], belt: number, drive: DriveSnapshot): Reading[][] {
  const stretches: ReadingStep[][] = [[]];
  for (const step of steps) {
    const stretch = stretches.at(-1) ?? [];
    const last = stretch.at(-1);
    if (isAdjustment(step)) {
      if (step.belt === belt || !drive.isIndependent) stretches.push([]);
    } else if (step.belt === belt) {
      const isMore = 'plucks' in step && step.isContinued && last && 'plucks' in last;
      if (isMore) stretch.splice(-1, 1, { ...step, plucks: [...last.plucks, ...step.plucks] });
      else stretch.push(step);
    }
  }
  return stretches.map((stretch) => stretch.map((step) => readingOfStep(step, drive)));
}

export function levelOf({
  frequencyHz,
  tensionN,
  gauge,
}: NonNullable<BeltReadings['previous']>): NonNullable<BeltReadings['previous']> {
  return { frequencyHz, tensionN, ...(gauge && { gauge }) };
}

function beltOf(stretches: Reading[][], number: number): BeltReadings | [] {
  const read = stretches.filter((readings) => readings.length > 0);
  const asLeft = read.pop()?.at(-1);
  if (!asLeft) return [];
  const found = read[0]?.[0];
  const previous = read
    .slice(1)
    .flat()
    .findLast((each) => hasMoved(each, asLeft));
  return {
    number,
    beforeAdjustment: found && differ(found, asLeft) ? found : null,
    ...(previous && { previous: levelOf(previous) }),
    asLeft,
    ...(stretches.at(-1)?.length === 0 && { isStale: true }),
  };
}

/** The belts that were read, in order. One that was not read since an adjustment is stale. */
export function beltReadings(steps: VisitStep[], drive: DriveSnapshot): BeltReadings[] {
  return Array.from({ length: drive.beltCount }, (_, belt) =>
    beltOf(readingsBetweenAdjustments(steps, belt, drive), belt + 1),
  ).flat();
}
