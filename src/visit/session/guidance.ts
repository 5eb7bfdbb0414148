import { formatPercent, frequencyDigits } from '../../units/format.js';
import { plainly } from '../../words.js';
import type { Reading } from '../measurement.js';
import { adviceOf } from '../verdict/advice.js';
import { VERDICT_WORDS } from '../verdict/verdict.js';
import { describeMeter, notesOn } from '../wording.js';
import { summarizePlucks } from './agreement.js';
import { areAgreed } from './belt-plucks.js';
import { readingOfPlucks } from './reading.js';
import type { Session } from './session.js';

// What a live screen says of a session, in the terminal and on the page alike.

export interface Message {
  tone: 'good' | 'bad' | 'warning' | 'advice';
  text: string;
}

/** A screen shows these in its own lines: the count of plucks, and the belts still to do. */
const SHOWN_ELSEWHERE = ['few-plucks', 'set-incomplete'];

/** While the plucks disagree, as they do during an adjustment, the newest is the one to steer by. */
export function shownReading(session: Session): Reading | null {
  const { recent } = session.plucksOf();
  if (recent.length === 0) return null;
  return readingOfPlucks(summarizePlucks(recent).agree ? recent : recent.slice(-1), session.job.drive);
}

/** The words to read from afar. A verdict is given outright only once the plucks agree. */
export function headlineOf(session: Session): string {
  const reading = shownReading(session);
  if (!reading) return 'PLUCK THE BELT';
  const words = VERDICT_WORDS[reading.verdict];
  if (session.isAgreed()) return words.toUpperCase();
  return reading.verdict === 'none' ? 'PLUCK AGAIN' : `looks ${words}: PLUCK AGAIN`;
}

/** How one screen's user gives a reading and moves on, in that screen's own words, such as "Press tab". */
interface Screen {
  isTyped: boolean;
  nextBelt: string;
  enter?: string;
  sensor?: string;
}

/** What to do now. */
export function nextStep(
  session: Session,
  { isTyped, nextBelt, enter = 'press enter', sensor = 'the sensor' }: Screen,
): string {
  const { drive } = session.job;
  if (isTyped && !session.isAgreed()) return `Type your meter's reading in Hz, and ${enter}.`;
  if (session.plucksOf().recent.length === 0)
    return `Hold ${sensor} about 10 mm from the middle of the span, and pluck it.`;
  if (!session.isAgreed()) return `Pluck again, until ${session.plucksWanted} agree.`;
  const measurement = session.isComplete() && session.measurement();
  return measurement
    ? adviceOf(measurement)
    : `${nextBelt} for the next belt. Read all ${drive.beltCount} before adjusting.`;
}

/** What else the technician should know now, the most pressing first. */
export function messagesOf(session: Session): Message[] {
  const { info, link, lastRejection, warnings: meterWarnings } = session.meter;
  const warnings = session.measurement()?.warnings ?? [...meterWarnings, ...session.job.drive.warnings];
  const { recent } = session.plucksOf();
  // Two plucks that differ may lie either side of an adjustment, and so may an old one behind two that agree.
  const mayBeAdjusting = recent.length > 1 && (recent.length < session.plucksWanted || areAgreed(recent.slice(-2), 2));
  const hidden = mayBeAdjusting ? [...SHOWN_ELSEWHERE, 'plucks-disagree'] : SHOWN_ELSEWHERE;
  const told = (tone: Message['tone'], text: string | null | undefined): Message[] => (text ? [{ tone, text }] : []);
  return [
    ...told(link?.state === 'lost' ? 'bad' : 'warning', link?.problem),
    ...told('bad', lastRejection && `Rejected: ${lastRejection.reason}`),
    ...told('bad', mayBeAdjusting ? null : session.whyNoReading()),
    ...warnings.flatMap((each) => (hidden.includes(each.code) ? [] : told('warning', plainly(each)))),
    ...(recent.length === 0 ? notesOn(session.job.drive).flatMap((note) => told('advice', note)) : []),
    ...told('advice', info && recent.length === 0 ? describeMeter(info) : null),
    ...told('advice', session.note && `Note: ${session.note}`),
  ];
}

/** The newest plucks, and whether they agree. */
export function describePlucks(session: Session): string {
  const { recent } = session.plucksOf();
  const listed = recent.slice(-5).map((pluck) => `${frequencyDigits(pluck.frequencyHz)}  `);
  const summary = recent.length > 0 ? summarizePlucks(recent) : null;
  if (summary?.agree === false) return `${listed.join('')}✗ ${formatPercent(summary.spread)} apart`;
  return `${listed.join('')}${session.isAgreed() ? '✓ agree' : `(${recent.length} of ${session.plucksWanted})`}`;
}
