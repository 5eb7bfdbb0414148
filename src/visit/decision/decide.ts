// The one thing to do at a drive. Every headline, colour, action, record, list and report comes from here.

import { forBelt } from '../../drives/drive.js';
import { describeRunIn } from '../../drives/run-in.js';
import { doubtedInput, doubtsDescription, isOverloaded } from '../../drives/warning-kinds.js';
import type { UnitSystem } from '../../units/format.js';
import type { Wording, Words } from '../../words.js';
import { asWords, onTerminal, say, the } from '../../words.js';
import { whyNotMeasured } from '../findings.js';
import type { BeltReadings, DecisionCode, Verdict } from '../measurement.js';
import { isMeasured } from '../measurement.js';
import type { ReadingDoubt } from '../readings/doubts.js';
import { allowingTable, doubtAbout } from '../readings/doubts.js';
import { isOutOfRange, VERDICT_WORDS } from '../readings/verdict.js';
import { describeLevel, describeNearMiss } from '../wording.js';
import type { Adjustment } from './advice.js';
import { adjustmentOf, distanceFromAim, meantimeAction, nameBelts } from './advice.js';
import type { ReadDrive } from './belt-set.js';
import { decidingBelt, freshBelts, hasBrokenBelt, hasWornBelt, isUneven, missingBelts } from './belt-set.js';

/** How a decision is coloured and shaped. `mild` is tighter than the load needs, which is no danger to the belt. */
export type Tone = Verdict | 'doubt' | 'stop' | 'mild';

export interface Decision {
  code: DecisionCode;
  tone: Tone;
  /** The state of the belt in a word or three, in lower case. */
  headline: string;
  /** What to do, as a phrase. */
  action: string;
  /** Why and how, in a sentence or two. */
  advice: Words;
}

/** The shape points the way that the tension must go, so that colour is never the only sign. */
export const TONE_SHAPES: Record<Tone, string> = {
  low: '▲',
  ok: '✓',
  high: '▼',
  mild: '▼',
  none: '○',
  doubt: '?',
  stop: '!',
};

/** What a rule has to go by. */
interface Case extends ReadDrive {
  units: UnitSystem;
  deciding: BeltReadings;
  /** The adjustment that the readings ask for, if nothing graver comes first. */
  adjustment: Adjustment | null;
}

type Rule = (read: Case) => Decision | null;

const decision = (code: DecisionCode, tone: Tone, headline: string, action: string, advice: Wording): Decision => ({
  code,
  tone,
  headline,
  action,
  advice: asWords(advice),
});

const MAKE_SURE: Record<ReadingDoubt, string> = {
  scattered:
    'The readings differ. Go on until three agree, or take four with a quarter-turn of the pulley between them.',
  implausible: 'This span is not likely to ring so. Check the reading, the belt and the span before adjusting.',
  overtone:
    'This would be several times the target, but it may be an overtone. To make sure, pluck and listen a quarter of the way along the span, or press the span with a gauge.',
  'lone-mode':
    'Only one tone was heard, which a very slack belt can also give. To make sure, pluck and listen a quarter of the way along the span, or press the span with a gauge.',
  unfinished: 'Pluck again, until the plucks agree.',
};

const broken: Rule = (read) =>
  hasBrokenBelt(read)
    ? decision('replace', 'stop', 'broken belt', 'replace the belt', 'Find out why it broke before you fit another.')
    : null;

const nothingRead: Rule = (read) => {
  if (isMeasured(read)) return null;
  const { newBelt, notMeasured } = read;
  if (newBelt) {
    const advice = 'The drive stays due until the new belt has been measured.';
    return decision('read-again', 'doubt', 'new belt', 'tension the new belt, and read it', advice);
  }
  if (!notMeasured)
    return decision('none', 'none', 'no reading', 'the tension was not checked', 'The rest of the visit is on record.');
  return decision('none', 'doubt', whyNotMeasured(notMeasured), 'come back and measure it', 'The drive stays due.');
};

const readingInDoubt: Rule = (read) => {
  const { drive, adjustment } = read;
  for (const { number, asLeft } of freshBelts(read)) {
    const doubt = doubtAbout(asLeft, forBelt(drive, number));
    if (!doubt) continue;
    const again = read.belts.length > 1 ? `read ${nameBelts([number], drive)} again` : 'read the belt again';
    if (doubt === 'lone-mode') {
      return decision('read-again', 'doubt', 'read again', `${again} at a quarter of the span`, MAKE_SURE[doubt]);
    }
    if (doubt === 'overtone') {
      const headline = asLeft.isUnfinished ? 'looks too tight: pluck again' : 'read again';
      return decision(
        'read-again',
        'doubt',
        headline,
        `${again} at a quarter of the span; slacken only if it holds`,
        MAKE_SURE[doubt],
      );
    }
    const isLikely = doubt === 'unfinished' && asLeft.verdict !== 'none' && !drive.warnings.some(doubtsDescription);
    const headline = isLikely
      ? `looks ${VERDICT_WORDS[asLeft.verdict]}: pluck again`
      : doubt === 'unfinished'
        ? 'pluck again'
        : 'read again';
    const action = isLikely && adjustment ? `if it holds, ${adjustment.action}` : again;
    return decision(
      'read-again',
      'doubt',
      headline,
      action,
      say`${MAKE_SURE[doubt]}${isLikely && adjustment?.more && ` ${adjustment.more}`}`,
    );
  }
  return null;
};

const readingStale: Rule = ({ drive, belts, adjustment }) => {
  const stale = belts.filter(({ isStale }) => isStale).map(({ number }) => number);
  if (stale.length === 0) return null;
  const again = `read ${drive.beltCount > 1 ? nameBelts(stale, drive) : 'it'} again`;
  const advice = `${adjustment?.more ?? ''} An adjustment moves every belt, so the readings from before it count for nothing.`;
  return decision(
    'read-again',
    'doubt',
    'read again',
    adjustment ? `${adjustment.action}, then ${again}` : again,
    advice.trim(),
  );
};

const overloaded: Rule = (read) => {
  if (!isOverloaded(read.drive)) return null;
  const meantime = meantimeAction(read, read.units);
  const advice = say`As described, the belts cannot carry this load, and no tension cures that. Check the load and ${the.belts}. If they are right, fit more or stronger belts, or larger pulleys.`;
  return decision(
    'change-drive',
    'stop',
    'overloaded',
    `change the drive${meantime ? `; meanwhile ${meantime}` : ''}`,
    advice,
  );
};

const descriptionInDoubt: Rule = ({ drive, adjustment }) => {
  const input = doubtedInput(drive);
  if (!input) return null;
  const ifRight = adjustment && ` If it is right, ${adjustment.action}.`;
  const advice = say`Do not act on this until you have checked the warning: the drive may be described wrongly.${ifRight}`;
  return decision('check-description', 'doubt', 'check details', `check ${input}`, advice);
};

const incurable: Rule = (read) => {
  const { drive, units, adjustment } = read;
  const belts = drive.beltCount > 1 && !drive.isAdjustedSeparately ? 'the set' : 'the belt';
  if (drive.replaceBelow && hasWornBelt(read)) {
    const advice = `It was found below ${describeLevel(drive.replaceBelow, units)}, so it is worn out. Tightening does not cure that.`;
    return decision('replace', 'stop', 'worn out', `replace ${belts}`, advice);
  }
  // A belt that has its own adjuster and is out of range is named, and adjusted first.
  if (!isUneven(read) || (drive.isAdjustedSeparately && isOutOfRange(read.deciding.asLeft.verdict))) return null;
  if (!drive.isAdjustedSeparately) {
    const advice = 'No tension cures this: one adjuster cannot bring belts that differ so much into range together.';
    return decision('replace', 'stop', 'uneven set', 'check alignment and grooves, and replace the set', advice);
  }
  const advice =
    'Adjusting one belt changes the other a little. Move the drive through its travel, and pluck each again.';
  const how = adjustment ? `: ${adjustment.action}` : '';
  return decision('even-up', 'low', 'uneven', `even up the belts${how}`, advice);
};

const adjust: Rule = ({ drive, deciding: { asLeft, number }, adjustment, units }) => {
  if (!adjustment) return null;
  const { code, action, more } = adjustment;
  const again = `Adjust, turn the drive by hand, and ${asLeft.plucks.length > 0 ? 'pluck' : asLeft.gauge ? 'press it' : 'read it'} again.`;
  const nearMiss = describeNearMiss(asLeft, units, forBelt(drive, number).target);
  const told = (...sentences: (string | false | null)[]): string =>
    [nearMiss, more, ...sentences].filter(Boolean).join(' ');
  if (code === 'tighten') {
    // Every preset's machine has toothed belts.
    const isToothed = drive.family === 'timing' || drive.machine !== undefined;
    const harm = `A loose belt ${isToothed ? 'jumps teeth' : drive.family ? 'slips and overheats' : 'slips or jumps teeth'}.`;
    return decision(code, 'low', VERDICT_WORDS.low, action, told(harm, again));
  }
  // Frames grow as they warm, and a timing belt's cords do not give. A typed target may be for such a belt.
  const cold =
    (drive.family === 'timing' || drive.target?.method === 'user') && 'Measure it cold first: a warm drive reads high.';
  if (!allowingTable(asLeft, drive)) {
    return decision(
      code,
      'high',
      VERDICT_WORDS.high,
      action,
      told('A tight belt overloads the bearings and its own cords.', cold, again),
    );
  }
  const mild = 'It is tighter than this load needs, though the belt can take it: slacken to spare the bearings.';
  return decision(code, 'mild', 'tighter than needed', action, told(mild, cold, again));
};

/** A set is in range only once each of its belts was read, unless the user chose to let one stand for it. */
const beltUnread: Rule = (read) => {
  const { drive, unread = drive.namedBelts ? missingBelts(read) : [] } = read;
  if (unread.length === 0 || read.deciding.asLeft.verdict === 'none') return null;
  const names = nameBelts(unread, drive);
  const advice = 'A belt that was not read may be slack, so the drive stays due.';
  return decision('read-again', 'doubt', `${names} not read`, `read ${names}`, advice);
};

function leave(read: Case): Decision {
  const { drive, deciding, units } = read;
  if (deciding.asLeft.verdict === 'none') {
    const hint = drive.targetHint && onTerminal(drive.targetHint, drive.plain?.targetHint ?? drive.targetHint);
    const advice =
      hint ||
      (drive.target ? say`For a verdict, add ${the.mass} or use a gauge.` : say`Give ${the.target} to get a verdict.`);
    return decision('none', 'none', VERDICT_WORDS.none, 'nothing to compare with', advice);
  }
  const runIn = drive.condition === 'new' && describeRunIn(drive);
  const advice = runIn
    ? `A new belt beds in: run it for about ${runIn}, then stop and recheck it as a used belt.`
    : 'Lock the adjustment and refit the guard before starting the machine.';
  const told = [distanceFromAim(read, units), advice].filter(Boolean).join(' ');
  const share = read.belts.length < drive.beltCount ? ` (${read.belts.length} of ${drive.beltCount} read)` : '';
  return decision('leave', 'ok', VERDICT_WORDS.ok + share, 'no adjustment needed', told);
}

/** The first that applies wins. */
const RULES: Rule[] = [
  broken,
  nothingRead,
  readingInDoubt,
  readingStale,
  overloaded,
  descriptionInDoubt,
  incurable,
  adjust,
  beltUnread,
];

export function decide(read: ReadDrive, units: UnitSystem = 'metric'): Decision {
  const { drive, belts, unread, findings, fixed, notMeasured, newBelt } = read;
  const known: Case = {
    drive,
    belts,
    unread,
    findings,
    fixed,
    notMeasured,
    newBelt,
    units,
    deciding: decidingBelt(read),
    adjustment: adjustmentOf(read, units),
  };
  for (const rule of RULES) {
    const decided = rule(known);
    if (decided) return decided;
  }
  return leave(known);
}

/** Whether a decision leaves work that no further reading settles, whatever the tension. */
export function isRepair(code: DecisionCode): boolean {
  return ['change-drive', 'check-description', 'replace', 'even-up'].includes(code);
}

/** The state of a drive in a word or three, for a list. */
export function headlineOf(read: ReadDrive): string {
  return decide(read).headline;
}
