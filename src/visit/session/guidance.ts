// What a live screen says of a session, in the terminal and on the page alike.

import { mattersAtVisit } from '../../drives/warning-kinds.js';
import type { UnitSystem } from '../../units/format.js';
import { formatPercent, frequencyDigits } from '../../units/format.js';
import { plainly } from '../../words.js';
import { nameBelts } from '../decision/advice.js';
import type { Decision } from '../decision/decide.js';
import { decide } from '../decision/decide.js';
import { describeBriefing, describeEvents, openAfter } from '../findings.js';
import { PLUCKS_DISAGREE, ROUND_OF_PLUCKS, summarizePlucks } from '../readings/agreement.js';
import { gaugeFigureWanted } from '../readings/reading.js';
import { describeMeter, notesOn } from '../wording.js';
import type { Session } from './session.js';

export interface Message {
  tone: 'good' | 'bad' | 'warning' | 'advice';
  text: string;
}

/** A screen shows these in its own lines: the count of plucks, the belts still to do, and those to read again. */
const SHOWN_ELSEWHERE = ['few-plucks', 'set-incomplete', 'read-before-adjustment', 'may-be-overtone'];

/** A phone's microphone hears little of a first mode below this. */
const SLOW_BELT_HZ = 50;

/** The decision on all that has been read. Null while the belt at hand has no reading, and may yet get one. */
export function decisionNow(session: Session, units: UnitSystem): Decision | null {
  if (session.readingsOf()) return decide({ drive: session.job.drive, belts: session.belts }, units);
  const { notMeasured, newBelt, findings } = session.visit;
  const unread =
    session.belts.length === 0 &&
    !newBelt &&
    decide({ drive: session.job.drive, belts: [], notMeasured, findings }, units);
  return unread && (notMeasured || unread.code === 'replace') ? unread : null;
}

/** How one screen's user gives a reading and moves on, in that screen's own words, such as "Press tab". */
interface Screen {
  isTyped: boolean;
  nextBelt: string;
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

/** What to do now. */
export function nextStep(session: Session, screen: Screen): string {
  const { drive } = session.job;
  const [belt, decision] = [session.readingsOf(), decisionNow(session, 'metric')];
  if (!belt && decision) return `${decision.advice.plain} ${screen.save ?? 'Press enter'} to record this visit.`;
  if (!belt || !decision || belt.isStale) return firstStep(session, screen);
  const count = belt.asLeft.plucks.length;
  const round =
    drive.isReadRound &&
    count > 0 &&
    count < ROUND_OF_PLUCKS &&
    ` Turn the crank a quarter and read again: ${count} of ${ROUND_OF_PLUCKS}.`;
  if (round) return round.trim();
  if (!session.isRead() || session.isComplete()) return decision.advice.plain;
  const isAdjusted = session.belts.some(({ isStale }) => isStale);
  return `${screen.nextBelt} for the next belt. ${isAdjusted ? decision.advice.plain : `Read all ${drive.beltCount} before adjusting.`}`;
}

function stillOpen({ briefing, visit: { fixed, newBelt } }: Session, showsFindings: boolean): string[] {
  if (showsFindings) return describeBriefing(briefing).slice(briefing.findings.length);
  return describeBriefing({ ...briefing, findings: openAfter(briefing.findings, { fixed, newBelt }, '') });
}

/** What else the technician should know now, the most pressing first. A screen that `showsFindings` draws the open ones itself. */
export function messagesOf(session: Session, { showsFindings = false } = {}): Message[] {
  const { info, link, obstacle, lastRejection, warnings: meterWarnings } = session.meter;
  const { drive } = session.job;
  const standing = drive.warnings.filter((each) => mattersAtVisit(each, false));
  const warnings = session.measurement()?.warnings ?? [...meterWarnings, ...standing];
  const events = describeEvents(session.visit);
  const belt = session.readingsOf();
  const plucks = belt?.asLeft.plucks ?? [];
  // Two plucks that differ may lie either side of an adjustment, and so may an old one behind two that agree.
  const mayBeAdjusting =
    plucks.length > 1 && (plucks.length < session.visit.plucksWanted || summarizePlucks(plucks.slice(-2)).agree);
  const hidden = mayBeAdjusting ? [...SHOWN_ELSEWHERE, PLUCKS_DISAGREE] : SHOWN_ELSEWHERE;
  const told = (tone: Message['tone'], text: string | null | undefined | false): Message[] =>
    text ? [{ tone, text }] : [];
  return [
    ...told(link?.state === 'lost' ? 'bad' : 'warning', link?.problem),
    ...told('bad', belt && !belt.isStale && obstacle),
    ...told(
      'bad',
      !obstacle && lastRejection && lastRejection.mayBePluck !== false && `Rejected: ${lastRejection.reason}`,
    ),
    ...told('bad', !mayBeAdjusting && session.whyNoReading()),
    ...warnings.flatMap((each) => told('warning', !hidden.includes(each.code) && plainly(each))),
    ...(belt ? [] : stillOpen(session, showsFindings).flatMap((line) => told('warning', line))),
    ...told('advice', events.length > 0 && `This visit: ${events.join(', ')}.`),
    ...(belt ? [] : notesOn(drive).flatMap((note) => told('advice', note))),
    ...told('advice', info && !belt && describeMeter(info)),
    ...told('advice', session.visit.note && `Note: ${session.visit.note}`),
  ];
}

/** What to ask before saving, where the record would decide nothing. */
export function questionBeforeSaving(session: Session): string | null {
  const { belts, job, visit } = session;
  if (visit.newBelt && belts.length === 0) return 'You have not read the new belt. Save anyway?';
  const stale = belts.filter(({ isStale }) => isStale).map(({ number }) => number);
  if (stale.length > 0) return `You have not read ${nameBelts(stale, job.drive)} again. Save anyway?`;
  return belts.some(({ number }) => !session.isRead(number - 1))
    ? 'The plucks have not agreed yet. Save anyway?'
    : null;
}

/** The newest plucks, and whether they agree. */
export function describePlucks(session: Session): string {
  const {
    plucks = [],
    isUnfinished = true,
    gauge,
  } = { isUnfinished: !session.readingsOf(), ...session.readingsOf()?.asLeft };
  if (plucks.length === 0 && !isUnfinished) return gauge ? 'gauge check' : 'tension as read';
  const listed = plucks
    .slice(-5)
    .map((pluck) => `${frequencyDigits(pluck.frequencyHz)}  `)
    .join('');
  const summary = plucks.length > 0 ? summarizePlucks(plucks) : null;
  if (summary?.agree === false)
    return `${listed}${session.isRead() ? '✓ median' : `✗ ${formatPercent(summary.spread)} apart`}`;
  if (isUnfinished) return `${listed}(${plucks.length} of ${session.visit.plucksWanted})`;
  return `${listed}${plucks.length > 1 ? '✓ agree' : '✓'}`;
}
