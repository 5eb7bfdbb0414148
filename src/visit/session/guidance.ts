// What a live screen says beside the next step, in the terminal and on the page alike.

import { mattersAtVisit } from '../../drives/warning-kinds.js';
import type { UnitSystem } from '../../units/format.js';
import { formatPercent, frequencyDigits } from '../../units/format.js';
import { plainly } from '../../words.js';
import { nameBelts } from '../decision/advice.js';
import { describeBriefing, describeEvents, stillOpen } from '../findings.js';
import { ROUND_OF_PLUCKS, summarizePlucks } from '../readings/agreement.js';
import { gaugeFigureWanted } from '../readings/reading.js';
import { joinedStep, pendingAt } from '../visit.js';
import { describeMeter, describeReading, notesOn } from '../wording.js';
import type { NextStep } from './next-step.js';
import type { Session } from './session.js';
import { agreeingWithNewest } from './taking.js';

export interface Message {
  tone: 'good' | 'bad' | 'warning' | 'advice';
  text: string;
}

/** A screen shows these in its own lines: the count of plucks, the belts still to do, and those to read again. */
const SHOWN_ELSEWHERE = ['few-plucks', 'set-incomplete', 'read-before-adjustment', 'may-be-overtone', 'lone-mode'];

/** A phone's microphone hears little of a first mode below this. */
const SLOW_BELT_HZ = 50;

/** How one screen's user gives a reading, answers and saves, in that screen's own words, such as "Press enter". */
interface Screen {
  isTyped: boolean;
  isSaved?: boolean;
  units: UnitSystem;
  answer: string;
  enter?: string;
  save?: string;
  sensor?: string;
  isMicrophone?: boolean;
}

function firstStep(
  { drive, meter }: Session,
  { isTyped, enter = 'press enter', sensor = 'the sensor', isMicrophone }: Screen,
): string {
  if (drive.target?.minHz === null)
    return `Press the middle of the span with the gauge, type ${gaugeFigureWanted(drive)}, and ${enter}.`;
  if (isTyped) return `Type your meter's reading in Hz, and ${enter}.`;
  if (meter.obstacle) return meter.obstacle;
  // Plucked in the middle, a slow belt leaves a microphone little but its third mode.
  return isMicrophone && (drive.target?.minHz ?? Infinity) < SLOW_BELT_HZ
    ? `This belt rings low, so hold ${sensor} about 10 mm from the span a quarter of the way along, and pluck it there.`
    : `Hold ${sensor} about 10 mm from the middle of the span, and pluck it.`;
}

/** How to take the next step, in a sentence or two. */
export function adviceOn({ kind, decision, reading }: NextStep, session: Session, screen: Screen): string {
  const { drive } = session.job;
  const belt = session.readingsOf();
  if (kind === 'answer' && belt && reading) {
    const [was, is] = [belt.asLeft, reading].map((each) => describeReading(each, screen.units));
    return `It read ${was}, and now reads ${is}. ${screen.answer}`;
  }
  if (decision && !belt && screen.isSaved) return decision.advice.plain;
  if (decision && !belt) return `${decision.advice.plain} ${screen.save ?? 'Press enter'} to record this visit.`;
  const count = session.isBeingPlucked() ? pendingAt(session.visit, session.beltIndex).length : reading?.plucks.length;
  if (drive.isReadRound && count && count < ROUND_OF_PLUCKS) {
    return `Turn the crank a quarter and read again: ${count} of ${ROUND_OF_PLUCKS}.`;
  }
  if (decision) return decision.advice.plain;
  if (session.isBeingPlucked()) {
    const isScattered = (count ?? 0) >= ROUND_OF_PLUCKS;
    const runOut = ' If they never do, a pulley may run out of true: save, and their median is kept.';
    return `A reading needs ${session.visit.plucksWanted} plucks that agree.${isScattered ? runOut : ''}`;
  }
  if (session.belts.length === 0) return firstStep(session, screen);
  if (drive.beltCount === 1) return 'Turn the drive by hand first, so that the tension evens out.';
  return session.belts.some(({ isStale }) => isStale)
    ? 'An adjustment moves every belt, so read each one again.'
    : `Read ${drive.beltCount === 2 ? 'both belts' : `all ${drive.beltCount} belts`} before you adjust any.`;
}

function earlierVisits({ briefing, visit }: Session, showsFindings: boolean): string[] {
  if (showsFindings) return describeBriefing(briefing).slice(briefing.findings.length);
  return describeBriefing({ ...briefing, findings: stillOpen(briefing.findings, visit) });
}

/** What else the technician should know now, the most pressing first. A screen that `showsFindings` draws the open ones itself. */
export function messagesOf(session: Session, { showsFindings = false } = {}): Message[] {
  const { info, link, obstacle, lastRejection, warnings: meterWarnings } = session.meter;
  const { drive } = session.job;
  const standing = drive.warnings.filter((each) => mattersAtVisit(each, false));
  const isSettled = session.belts.length > 0 && !session.isBeingPlucked();
  const ofPlucks = pendingAt(session.visit, session.beltIndex).at(-1)?.plucks[0]?.warnings ?? [];
  const warnings = (isSettled && session.measurement()?.warnings) || [...ofPlucks, ...meterWarnings, ...standing];
  const events = describeEvents(session.visit);
  const belt = session.readingsOf();
  // A reading is judged only with the others of its set.
  const hidden = session.isComplete() ? SHOWN_ELSEWHERE : [...SHOWN_ELSEWHERE, 'marginal-verdict'];
  const told = (tone: Message['tone'], text: string | null | undefined | false): Message[] =>
    text ? [{ tone, text }] : [];
  return [
    ...told(link?.state === 'lost' ? 'bad' : 'warning', link?.problem),
    ...told('bad', (session.belts.length > 0 || session.isBeingPlucked()) && obstacle),
    ...told(
      'bad',
      !obstacle && lastRejection && lastRejection.mayBePluck !== false && `Rejected: ${lastRejection.reason}`,
    ),
    ...warnings.flatMap((each) => told('warning', !hidden.includes(each.code) && plainly(each))),
    ...(belt ? [] : earlierVisits(session, showsFindings).flatMap((line) => told('warning', line))),
    ...told('advice', events.length > 0 && `This visit: ${events.join(', ')}.`),
    ...(belt ? [] : notesOn(drive).flatMap((note) => told('advice', note))),
    ...told('advice', info && !belt && describeMeter(info)),
    ...told('advice', session.visit.note && `Note: ${session.visit.note}`),
  ];
}

/** What to ask before saving, where the record would decide nothing or would leave something out. */
export function questionBeforeSaving(session: Session): string | null {
  const { belts, job, visit } = session;
  const all = Array.from({ length: job.drive.beltCount }, (_, belt) => belt);
  if (visit.queried?.length) return 'The last reading is not explained. Save without it?';
  if (all.some((belt) => session.isBeingPlucked(belt))) return 'The plucks have not agreed yet. Save anyway?';
  if (visit.newBelt && belts.length === 0) return 'You have not read the new belt. Save anyway?';
  const stale = belts.filter(({ isStale }) => isStale).map(({ number }) => number);
  if (stale.length === 0) return null;
  return `You have not read ${job.drive.beltCount > 1 ? nameBelts(stale, job.drive) : 'the belt'} again. Save anyway?`;
}

/** The newest plucks, and whether they agree. */
export function describePlucks(session: Session): string {
  const { visit, beltIndex } = session;
  const pending = pendingAt(visit, beltIndex);
  const reading = session.isRead() && !session.isBeingPlucked() ? session.readingsOf()?.asLeft : undefined;
  const { plucks } = reading ?? joinedStep(pending);
  const listed = plucks
    .slice(-5)
    .map((pluck) => `${frequencyDigits(pluck.frequencyHz)}  `)
    .join('');
  if (!reading && session.drive.isReadRound) return `${listed}(${plucks.length} of ${ROUND_OF_PLUCKS})`;
  if (!reading) {
    const summary = plucks.length > 1 ? summarizePlucks(plucks) : null;
    const apart = summary?.agree === false ? `✗ ${formatPercent(summary.spread)} apart ` : '';
    return `${listed}${apart}(${agreeingWithNewest(pending).length} of ${visit.plucksWanted})`;
  }
  if (plucks.length === 0) return reading.gauge ? 'gauge check' : 'tension as read';
  if (!summarizePlucks(plucks).agree) return `${listed}✓ median`;
  return `${listed}${plucks.length > 1 ? '✓ agree' : '✓'}`;
}
