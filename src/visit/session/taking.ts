// How a live screen takes plucks and readings into a visit. A reading needs plucks that agree. A change is an
// adjustment only where one was asked for, or the technician says so.

import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import { directionAsked } from '../decision/advice.js';
import type { Reading } from '../measurement.js';
import { AGREEMENT_LIMIT, ROUND_OF_PLUCKS, summarizePlucks, whyTooFarApart } from '../readings/agreement.js';
import { beltReadings, differ, readingOfStep, readingsBetweenAdjustments } from '../readings/belt-readings.js';
import { doubtAbout } from '../readings/doubts.js';
import { tensionRatio } from '../readings/verdict.js';
import type { PluckStep, ReadingStep, Visit, VisitStep } from '../visit.js';
import { adjustmentAt, isAdjustment, joinedStep, pendingAt } from '../visit.js';

/** Turning a crank changes the frequency by less than this. */
const WIDEST_ROUND = 1.25;

/** Plucks wait among this many strays for others to agree with them. */
const MOST_STRAYS = 3;

const hertzOf = (step: PluckStep): number => step.plucks[0]?.frequencyHz ?? 0;
const isSingle = (step: ReadingStep): step is PluckStep => 'plucks' in step && step.plucks.length === 1;
const frequencyRatio = (to: Reading, from: Reading): number => Math.sqrt(tensionRatio(to, from));

/** The newest pluck, with the others that agree with it, in the order in which they came. */
export function agreeingWithNewest(pending: PluckStep[]): PluckStep[] {
  const newestHz = pending.map(hertzOf).at(-1) ?? 0;
  const distance = (step: PluckStep): number => Math.abs(hertzOf(step) - newestHz);
  const chosen: PluckStep[] = [];
  for (const step of pending.toReversed().sort((a, b) => distance(a) - distance(b))) {
    if (summarizePlucks(joinedStep([...chosen, step]).plucks).agree) chosen.push(step);
  }
  return pending.filter((step) => chosen.includes(step));
}

/** The plucks that make a reading; null while more are needed. Round a crank they are expected to differ. */
function finishedAmong(pending: PluckStep[], wanted: number, { isReadRound }: DriveSnapshot): PluckStep[] | null {
  if (wanted === 1) return pending.slice(-1);
  if (!isReadRound) {
    const agreeing = agreeingWithNewest(pending);
    return agreeing.length >= wanted ? agreeing : null;
  }
  const round = pending.slice(-Math.max(wanted, ROUND_OF_PLUCKS));
  return round.length >= Math.max(wanted, ROUND_OF_PLUCKS) && !whyTooFarApart(joinedStep(round).plucks) ? round : null;
}

function withPending(visit: Visit, belt: number, pending: PluckStep[]): Visit {
  return { ...visit, pending: [...(visit.pending ?? []).filter((step) => step.belt !== belt), ...pending] };
}

export function withPluck(visit: Visit, pluck: PluckStep, drive: DriveSnapshot): Visit {
  const { plucksWanted } = visit;
  const pending = [...pendingAt(visit, pluck.belt), pluck].slice(-(plucksWanted + MOST_STRAYS));
  const finished = finishedAmong(pending, plucksWanted, drive);
  return finished ? withReading(visit, joinedStep(finished), drive) : withPending(visit, pluck.belt, pending);
}

/** What a reading is, beside those that its belt has had since the last adjustment. */
type Meaning = 'first' | 'more of it' | 'confirms it' | 'replaces it' | 'adjusted' | 'unexplained';

function meaningOf(step: ReadingStep, visit: Visit, drive: DriveSnapshot): Meaning {
  const stretch = readingsBetweenAdjustments(visit.steps, step.belt, drive).at(-1) ?? [];
  const [first] = stretch;
  const last = stretch.at(-1);
  if (!first || !last) return 'first';
  // A reading that the screen asked to have taken again, such as a mistyped one, is no as-found.
  if (doubtAbout(last, forBelt(drive, step.belt + 1))) return 'replaces it';
  const reading = readingOfStep(step, drive);
  const ratio = frequencyRatio(reading, last);
  const isAlike = Math.abs(ratio - 1) <= AGREEMENT_LIMIT;
  // A hand-held meter's readings come one at a time, and several of them make one.
  const wanted = drive.isReadRound ? ROUND_OF_PLUCKS : Math.max(2, visit.plucksWanted);
  const isOfRound = drive.isReadRound && Math.max(ratio, 1 / ratio) <= WIDEST_ROUND;
  if (isSingle(step) && last.plucks.length > 0 && last.plucks.length < wanted) {
    if (isOfRound || summarizePlucks([...last.plucks, ...step.plucks]).agree) return 'more of it';
  }
  // The first reading is the measure, so that many small turns of the adjuster add up to one adjustment.
  const direction = frequencyRatio(reading, first) > 1 ? 'tighten' : 'slacken';
  const asked = directionAsked({ drive, belts: beltReadings(visit.steps, drive) }, step.belt + 1);
  if (direction === asked && differ(first, reading)) return 'adjusted';
  return isAlike ? 'confirms it' : 'unexplained';
}

/** The steps without the belt's readings since its last adjustment. */
function withoutPresentReadings(steps: VisitStep[], belt: number, { isIndependent }: DriveSnapshot): VisitStep[] {
  const adjustedAt = steps.findLastIndex((step) => isAdjustment(step) && (step.belt === belt || !isIndependent));
  return steps.filter((step, at) => at <= adjustedAt || step.belt !== belt);
}

/** Single readings that differ but are all in range, once there are enough of them to go round a pulley. */
function isRoundOfPulley(standing: Reading | undefined, queried: ReadingStep[], drive: DriveSnapshot): boolean {
  const isInRange = (step: ReadingStep): boolean => isSingle(step) && readingOfStep(step, drive).verdict === 'ok';
  return (
    standing?.verdict === 'ok' &&
    standing.plucks.length + queried.length === ROUND_OF_PLUCKS &&
    queried.length > 1 &&
    queried.every(isInRange) &&
    !summarizePlucks(joinedStep(queried.filter(isSingle)).plucks).agree
  );
}

/** The visit with a finished reading: plucks that agree, a typed reading or a recording. */
export function withReading(before: Visit, step: ReadingStep, drive: DriveSnapshot): Visit {
  const { belt } = step;
  const visit = { ...withPending(before, belt, []), queried: [], isSpotCheck: undefined, notMeasured: undefined };
  const { steps } = visit;
  const queried = [...(before.queried ?? []).filter((each) => each.belt === belt), step].slice(-ROUND_OF_PLUCKS);
  if (isRoundOfPulley(readingsBetweenAdjustments(steps, belt, drive).at(-1)?.at(-1), queried, drive)) {
    return { ...visit, steps: [...steps, { ...joinedStep(queried.filter(isSingle)), isContinued: true }] };
  }
  switch (meaningOf(step, visit, drive)) {
    case 'first':
      return { ...visit, steps: [...steps, step] };
    case 'more of it':
      return { ...visit, steps: [...steps, { ...step, isContinued: true }] };
    case 'confirms it':
      return { ...visit, steps: [...withoutLastConfirmation(steps, belt, drive), step] };
    case 'replaces it':
      return { ...visit, steps: [...withoutPresentReadings(steps, belt, drive), step] };
    case 'adjusted':
      return { ...visit, steps: [...steps, adjustmentAt(belt), step] };
    case 'unexplained':
      return { ...visit, queried };
  }
}

/** A meter may listen for hours, so a belt keeps only its first reading and its latest confirmation. */
function withoutLastConfirmation(steps: VisitStep[], belt: number, drive: DriveSnapshot): VisitStep[] {
  const earlier = new Set(withoutPresentReadings(steps, belt, drive));
  const present = steps.filter((step) => !earlier.has(step));
  const second = present.findIndex((step, at) => at > 0 && !('isContinued' in step));
  return second < 0 ? steps : steps.filter((step) => !present.slice(second).includes(step));
}

/** Why a reading differs from the last: the belt was adjusted, another belt was plucked, or the last one was a slip. */
export type Answer = 'adjusted' | 'another belt' | 'earlier was wrong';

export function withAnswer(before: Visit, answer: Answer, drive: DriveSnapshot): Visit {
  const step = before.queried?.at(-1);
  const visit = { ...before, queried: [] };
  if (!step || answer === 'another belt') return visit;
  const steps =
    answer === 'adjusted'
      ? [...visit.steps, adjustmentAt(step.belt)]
      : withoutPresentReadings(visit.steps, step.belt, drive);
  return { ...visit, steps: [...steps, step] };
}

/** Whether the belt's newest pluck says something other than its reading does. One pluck too many says nothing. */
export function hasNewPlucks(visit: Visit, belt: number, drive: DriveSnapshot): boolean {
  const newest = pendingAt(visit, belt).at(-1);
  const standing = readingsBetweenAdjustments(visit.steps, belt, drive).at(-1)?.at(-1);
  return newest !== undefined && (!standing || differ(standing, readingOfStep(newest, drive)));
}

/**
 * The steps that a save records. Two plucks or more that are not yet a reading are kept as an unfinished one, which
 * decides nothing. Four that differ, as round a pulley that runs out of true, give their median. A lone pluck is left out.
 */
export function stepsToSave(visit: Visit, drive: DriveSnapshot): VisitStep[] {
  let saved = visit;
  for (let belt = 0; belt < drive.beltCount; belt++) {
    const pending = pendingAt(visit, belt);
    if (pending.length < 2 || !hasNewPlucks(visit, belt, drive)) continue;
    const agreeing = agreeingWithNewest(pending);
    const isFirst = meaningOf(joinedStep(pending), saved, drive) === 'first';
    const isRound = isFirst && pending.length >= ROUND_OF_PLUCKS;
    const chosen = agreeing.length > 1 && !isRound ? agreeing : isFirst ? pending : [];
    const step = { ...joinedStep(chosen), ...(chosen.length < visit.plucksWanted && { isUnfinished: true as const }) };
    if (chosen.length > 0 && !whyTooFarApart(step.plucks)) saved = withReading(saved, step, drive);
  }
  return saved.steps;
}
