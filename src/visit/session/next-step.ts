// The one next step of a visit, which every live screen shows in its largest words.

import { forBelt } from '../../drives/drive.js';
import { capitalised } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { adjustmentOf, nameBelts } from '../decision/advice.js';
import type { Decision } from '../decision/decide.js';
import { decide } from '../decision/decide.js';
import type { Reading } from '../measurement.js';
import { ROUND_OF_PLUCKS } from '../readings/agreement.js';
import { readingOfStep } from '../readings/belt-readings.js';
import { doubtAbout } from '../readings/doubts.js';
import { pendingAt } from '../visit.js';
import type { Session } from './session.js';

export interface NextStep {
  /** `repair` is work that no tension cures. */
  kind: 'pluck' | 'answer' | 'adjust' | 'repair' | 'save';
  words: string;
  /** What the readings come to. Null until every belt is read, and while plucks wait for others to agree. */
  decision: Decision | null;
  /** The figure to show, which is that of the belt at hand. */
  reading: Reading | undefined;
}

export const CHANGE_QUESTION = 'Was it adjusted, or is this another belt?';

/** The decision on a visit that is to end with no reading, such as one at a locked room. */
function decisionWithoutReading({ belts, job, visit }: Session, units: UnitSystem): Decision | null {
  const { notMeasured, newBelt, findings } = visit;
  if (belts.length > 0 || newBelt) return null;
  const decision = decide({ drive: job.drive, belts, notMeasured, findings }, units);
  return notMeasured || decision.code === 'replace' ? decision : null;
}

/** The step as the large words give it: once the visit is saved, nothing is left to do. */
export function stepInWords({ kind, words }: NextStep, isSaved: boolean): string {
  return isSaved && kind === 'save' ? 'Saved' : words;
}

/** @example nextStep(session, 'metric').words // 'Tighten belt X to 85.0 Hz, then pluck it' */
export function nextStep(session: Session, units: UnitSystem): NextStep {
  const { visit, belts, beltIndex, job } = session;
  const { drive } = job;
  const isSet = drive.beltCount > 1;
  const name = isSet ? nameBelts([beltIndex + 1], drive) : 'the belt';
  const verb = session.drive.target?.minHz === null ? 'press' : 'pluck';
  const pluck = (reading: Reading | undefined, decision: Decision | null = null): NextStep => {
    const words = reading ? `${verb} ${isSet ? `${name} ` : ''}again` : `${verb} ${name}`;
    return { kind: 'pluck', words: capitalised(words), decision, reading };
  };

  const newest = pendingAt(visit, beltIndex).at(-1);
  if (newest && session.isBeingPlucked()) return pluck(readingOfStep(newest, drive));
  const queried = visit.queried?.at(-1);
  if (queried)
    return { kind: 'answer', words: CHANGE_QUESTION, decision: null, reading: readingOfStep(queried, drive) };
  const unmeasured = decisionWithoutReading(session, units);
  if (unmeasured) return { kind: 'save', words: 'Save', decision: unmeasured, reading: undefined };
  const belt = session.readingsOf();
  if (!belt || belt.isStale) return pluck(undefined);
  const reading = belt.asLeft;
  if (!session.isComplete()) return pluck(reading);

  const read = { drive, belts, findings: visit.findings, newBelt: visit.newBelt && { oldMarking: null } };
  const decision = decide(read, units);
  if (drive.isReadRound && reading.plucks.length > 0 && reading.plucks.length < ROUND_OF_PLUCKS) {
    return { kind: 'pluck', words: 'Turn the crank a quarter, and read again', decision, reading };
  }
  if (decision.code === 'leave' || decision.code === 'none') return { kind: 'save', words: 'Save', decision, reading };
  const wanted = session.wantedBelt();
  if (wanted === null) return { kind: 'repair', words: capitalised(decision.action), decision, reading };
  // The technician has turned to a belt that needs nothing, or this one's reading is in doubt.
  if (wanted !== beltIndex || doubtAbout(reading, forBelt(drive, belt.number))) return pluck(reading, decision);
  const { action = decision.action, isOfOneBelt = false } = adjustmentOf(read, units) ?? {};
  const then = `then ${reading.gauge ? 'press' : verb} ${isSet && !isOfOneBelt ? name : 'it'}`;
  return { kind: 'adjust', words: capitalised(`${action}, ${then}`), decision, reading };
}
