// Sorts a visit's steps into each belt's readings, telling an adjustment from the scatter of one reading.

import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import type { Level } from '../../drives/targets/target.js';
import type { BeltReadings, Reading } from '../measurement.js';
import type { ReadingStep, Visit, VisitPluck } from '../visit.js';
import { AGREEMENT_LIMIT, ROUND_OF_PLUCKS, summarizePlucks, whyTooFarApart } from './agreement.js';
import { isScattered, mayBeOvertone } from './doubts.js';
import { readingOfForce, readingOfPlucks } from './reading.js';
import { tensionRatio } from './verdict.js';

/** Turning a crank changes the frequency by less than this. */
const WIDEST_ROUND = 1.25;

/** The steps that make one reading. */
interface Group {
  steps: ReadingStep[];
  /** How many times the drive had been adjusted before it. */
  adjustments: number;
}

/** What one belt's steps are judged by. */
interface Rules {
  drive: DriveSnapshot;
  plucksWanted: number;
}

const plucksIn = (steps: ReadingStep[]): VisitPluck[] => steps.flatMap((step) => ('plucks' in step ? step.plucks : []));
const standsAlone = (step: ReadingStep): boolean => !('plucks' in step) || step.isWhole === true;

function readingOf(steps: ReadingStep[], { drive, plucksWanted }: Rules): Reading {
  const [first] = steps;
  if (first && !('plucks' in first)) return readingOfForce(first, drive);
  const plucks = plucksIn(steps);
  // Whoever types a reading, or gives a recording, has chosen how many to take.
  const isEnough =
    plucks.length >= plucksWanted || steps.some(standsAlone) || plucks.some(({ evidence }) => evidence === 'typed');
  return { ...readingOfPlucks(plucks, drive), ...(!isEnough && { isUnfinished: true }) };
}

/** Plucks that agree lie within half the limit of their middle, so a reading further off means an adjustment. */
export function hasMoved(from: Level, to: Level): boolean {
  return Math.abs(Math.sqrt(tensionRatio(to, from)) - 1) > AGREEMENT_LIMIT / 2;
}

const differ = (a: Reading, b: Reading): boolean => a.verdict !== b.verdict || hasMoved(a, b);

/** Whether a step begins another reading, and is not one more of those `before` it. */
function beginsReading(before: ReadingStep[], step: ReadingStep, rules: Rules): boolean {
  if (standsAlone(step) || before.some(standsAlone)) return true;
  const [was, is] = [readingOf(before, rules), readingOf([step], rules)];
  const ratio = Math.sqrt(tensionRatio(is, was));
  const { agree, spread } = summarizePlucks(was.plucks);
  if (rules.drive.isReadRound) return before.length >= ROUND_OF_PLUCKS || Math.max(ratio, 1 / ratio) > WIDEST_ROUND;
  if (!agree) return before.length >= ROUND_OF_PLUCKS && Math.abs(ratio - 1) > spread;
  if (before.length >= Math.max(2, rules.plucksWanted)) return hasMoved(was, is);
  if (Math.abs(ratio - 1) <= AGREEMENT_LIMIT) return false;
  // One pluck proves little, but whoever was shown "tighten" and now plucks higher has done so.
  if (before.length > 1 || was.verdict === (ratio > 1 ? 'low' : 'high')) return true;
  // A typed reading stands by itself, unless it is one more in range, as when going round a pulley.
  return !is.isUnfinished && !(is.verdict === 'ok' && was.verdict === 'ok');
}

/** One belt's groups with one more step. */
function regrouped(groups: Group[], step: ReadingStep, adjustments: number, rules: Rules): Group[] {
  const [earlier, last] = [groups.slice(0, -1), groups.at(-1)];
  if (last?.adjustments !== adjustments || beginsReading(last.steps, step, rules))
    return [...groups, { steps: [step], adjustments }];
  const steps = [...last.steps, step];
  const newest = steps.slice(-Math.max(2, rules.plucksWanted));
  const older = steps.slice(0, -newest.length);
  const agree = (some: ReadingStep[]): boolean => summarizePlucks(plucksIn(some)).agree;
  // Enough new plucks that agree are a reading of their own.
  if (
    !rules.drive.isReadRound &&
    older.length > 0 &&
    agree(newest) &&
    (!agree(steps) || older.length === newest.length)
  ) {
    return [...earlier, { steps: older, adjustments }, { steps: newest, adjustments }];
  }
  // A lone pluck that seemed to come before an adjustment was scatter, if the next ones go up and down beside it.
  const previous = earlier.at(-1);
  const all = [...(previous?.steps ?? []), ...steps];
  const isScatter =
    previous?.steps.length === 1 &&
    !agree(steps) &&
    !all.some(standsAlone) &&
    summarizePlucks(plucksIn(all)).spread < WIDEST_ROUND - 1 &&
    new Set(all.map((each) => readingOf([each], rules).verdict)).size === 1;
  return isScatter ? [...earlier.slice(0, -1), { steps: all, adjustments }] : [...earlier, { steps, adjustments }];
}

/** Scatter that never settled, or a likely overtone, says nothing of how the belt was found. */
function isTelling(reading: Reading, drive: DriveSnapshot): boolean {
  return (
    !whyTooFarApart(reading.plucks) &&
    !isScattered(reading, drive) &&
    !(reading.isUnfinished && mayBeOvertone(reading, drive))
  );
}

function beltOf(groups: Group[], number: number, adjustments: number, rules: Rules): BeltReadings | [] {
  const readings = groups.map(({ steps }) => readingOf(steps, rules));
  const asLeft = readings.pop();
  if (!asLeft) return [];
  const earlier = readings.filter((each, at) => groups[at]?.steps.some(standsAlone) || isTelling(each, rules.drive));
  const [found] = earlier;
  const previous = earlier.findLast((each) => hasMoved(each, asLeft));
  const beforeAdjustment = found && differ(found, asLeft) ? found : null;
  return {
    number,
    beforeAdjustment,
    ...(previous &&
      previous !== found && { previous: { frequencyHz: previous.frequencyHz, tensionN: previous.tensionN } }),
    asLeft,
    ...(!rules.drive.isIndependent && groups.at(-1)?.adjustments !== adjustments && { isStale: true }),
  };
}

/** The belts that were read, in order. One adjustment moves every belt, so those not read since it are stale. */
export function beltReadings({ steps, plucksWanted }: Visit, drive: DriveSnapshot): BeltReadings[] {
  const belts = Array.from({ length: drive.beltCount }, (_, index) => ({
    groups: [] as Group[],
    rules: { drive: forBelt(drive, index + 1), plucksWanted },
  }));
  let adjustments = 0;
  for (const step of steps) {
    if (step === 'adjustment') adjustments++;
    const belt = step !== 'adjustment' && belts[step.belt];
    if (!belt) continue;
    const count = belt.groups.length;
    belt.groups = regrouped(belt.groups, step, adjustments, belt.rules);
    const [before, now] = belt.groups.slice(-2);
    if (belt.groups.length <= count || !now || before?.adjustments !== adjustments) continue;
    if (hasMoved(readingOf(before.steps, belt.rules), readingOf(now.steps, belt.rules)))
      now.adjustments = ++adjustments;
  }
  return belts.flatMap(({ groups, rules }, index) => beltOf(groups, index + 1, adjustments, rules));
}
