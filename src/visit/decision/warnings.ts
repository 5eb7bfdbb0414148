// What a visit warns of, beside its decision. An ordinary drive that is set as advised gets nothing.

import type { DriveSnapshot } from '../../drives/drive.js';
import { forBelt } from '../../drives/drive.js';
import { tensionUncertainty } from '../../drives/targets/tension.js';
import { doubtsDescription, isOverload, mattersAtVisit } from '../../drives/warning-kinds.js';
import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { plural } from '../../text.js';
import { formatFrequency, formatPercent } from '../../units/format.js';
import { onTerminal, say } from '../../words.js';
import type { DecisionCode, Reading } from '../measurement.js';
import { isMeasured } from '../measurement.js';
import { disagreementWarnings, median, summarizePlucks } from '../readings/agreement.js';
import { doubtAbout, isImplausible } from '../readings/doubts.js';
import { isAboveLimit } from '../readings/verdict.js';
import { nameBelts } from './advice.js';
import type { ReadDrive } from './belt-set.js';
import { decidingBelt, freshBelts, isUneven, isUnevenIfSet, spreadOf } from './belt-set.js';

/** Less than this is lost in the uncertainty of a catalogue's mass. */
const TELLING_STIFFNESS = 0.04;

/** What a kitchen scale gives for a whole belt. */
const WEIGHED_UNCERTAINTY = 0.01;

function readingWarnings(reading: Reading, drive: DriveSnapshot, plucksWanted: number): (Warning | false)[] {
  const { plucks, frequencyHz, tensionN } = reading;
  const doubt = doubtAbout(reading, drive);
  const hertz = formatFrequency(frequencyHz ?? 0);
  const isFew =
    plucks.length > 0 && plucks.length < plucksWanted && plucks.every(({ evidence }) => evidence !== 'typed');
  const over = formatPercent((tensionN ?? 0) / (drive.workingLimitN ?? 1) - 1);
  return [
    ...(drive.isReadRound ? [] : disagreementWarnings(plucks)),
    isImplausible(reading, drive) &&
      warning(
        'implausible-frequency',
        `This span is not likely to ring at ${hertz}. Check the reading, the belt and the span before adjusting.`,
      ),
    doubt === 'overtone' &&
      warning('may-be-overtone', `Too few modes were heard to be sure that ${hertz} is not an overtone.`),
    doubt === 'lone-mode' &&
      warning('lone-mode', `Only one tone was heard, so ${hertz} may be the overtone of a very slack belt.`),
    isAboveLimit(reading, drive) &&
      warning(
        'above-working-limit',
        `The tension is ${over} above the belt's working limit. Check the span and mass; if they are right, slacken it before running.`,
      ),
    isFew &&
      warning(
        'few-plucks',
        `This rests on ${plural(plucks.length, 'pluck')}. Take ${plucksWanted} that agree to be sure of it.`,
      ),
  ];
}

function mismatchRemedy(read: ReadDrive): string {
  if (read.drive.isAdjustedSeparately) return 'Even them up, each with its own tensioner.';
  if (isUnevenIfSet(read)) return "If they share one adjuster, check the pulleys' alignment and grooves.";
  return "Check the pulleys' alignment and grooves, and replace the belts as a matched set.";
}

function setWarnings(read: ReadDrive, code: DecisionCode): (Warning | false)[] {
  const { drive, belts } = read;
  const stale = belts.filter(({ isStale }) => isStale).map(({ number }) => number);
  return [
    stale.length > 0 &&
      isMeasured(read) &&
      warning(
        'read-before-adjustment',
        `The drive was adjusted after ${nameBelts(stale, drive)} had been read. Read every belt again.`,
      ),
    !['read-again', 'tighten', 'slacken'].includes(code) &&
      (isUneven(read) || isUnevenIfSet(read)) &&
      warning(
        'set-mismatch',
        `The belts differ by ${formatPercent(spreadOf(read) ?? 0)} in tension. ${mismatchRemedy(read)}`,
      ),
    belts.length > 0 &&
      belts.length < drive.beltCount &&
      !drive.isAdjustedSeparately &&
      warning(
        'set-incomplete',
        `This covers ${belts.length} of the ${drive.beltCount} belts. Measure each one to find a slack belt.`,
      ),
  ];
}

/** Where the overtones gave the span's stiffness. */
function stiffnessWarning({ belts }: ReadDrive): Warning | false {
  const measured = belts.flatMap(({ asLeft }) =>
    asLeft.tensionN ? asLeft.plucks.flatMap(({ stiffness }) => stiffness ?? []) : [],
  );
  const stiffness = median(measured);
  const message = `The belt's stiffness makes this tension read about ${Math.round(stiffness * 100)} % high. The verdict is not corrected, since makers' figures allow for it. Pluck a longer span if there is one.`;
  return stiffness >= TELLING_STIFFNESS && warning('short-span', message);
}

/** Whether the belt would be in range with another mass that it could well have, and weighing it would tell. */
function isMarginal(
  { tensionN, uncertaintyN, frequencyHz, plucks }: Reading,
  { target, spanM }: DriveSnapshot,
): boolean {
  // Against a target that is given as a frequency, the mass cancels out.
  if (!target?.minN || target.basis === 'frequency' || !spanM || !tensionN || !frequencyHz || plucks.length === 0)
    return false;
  const outsideN = Math.max(target.minN - tensionN, tensionN - target.maxN);
  const ofFrequency = summarizePlucks(plucks).uncertaintyHz / frequencyHz;
  const onceWeighedN = tensionN * tensionUncertainty(ofFrequency, spanM.uncertainty, WEIGHED_UNCERTAINTY);
  return (uncertaintyN ?? 0) > Math.max(outsideN, onceWeighedN) && outsideN > 0;
}

/** What may make an adjustment needless. */
function beforeAdjusting(read: ReadDrive): Warning | false {
  const { drive } = read;
  const { asLeft, number } = decidingBelt(read);
  const mass = formatPercent(drive.massKgPerM?.uncertainty ?? 0);
  const how = onTerminal(' (--weighed), or this one in place (`beltsonic calibrate --clip`),');
  const isWeighed = (drive.massKgPerM?.uncertainty ?? 0) <= 2 * WEIGHED_UNCERTAINTY;
  return (
    !isWeighed &&
    isMarginal(asLeft, forBelt(drive, number)) &&
    warning(
      'marginal-verdict',
      say`The verdict is marginal: the belt's mass is known only to ${mass}. Weighing a spare belt${how} would settle it.`,
    )
  );
}

/** The gravest first. `heard` are those of the meter and of the plucks. */
export function visitWarnings(read: ReadDrive, code: DecisionCode, plucksWanted: number, heard: Warning[]): Warning[] {
  const { drive, belts } = read;
  const isAdjusting = code === 'tighten' || code === 'slacken';
  const ofBelts = freshBelts(read).flatMap(({ number, asLeft }) =>
    readingWarnings(asLeft, forBelt(drive, number), plucksWanted).map(
      (each) => each && (belts.length > 1 ? { ...each, message: `Belt ${number}: ${each.message}` } : each),
    ),
  );
  const all = [
    ...drive.warnings.filter((each) => isOverload(each) || doubtsDescription(each)),
    ...ofBelts,
    isAdjusting && (drive.reminder ?? false),
    isAdjusting && beforeAdjusting(read),
    ...heard,
    ...setWarnings(read, code),
    stiffnessWarning(read),
    ...drive.warnings.filter((each) => mattersAtVisit(each, isAdjusting)),
  ];
  return distinctWarnings(all.filter((each) => each !== false));
}

/** Plucks give the same warning with figures that differ a little, so the newest of each kind stands for them. */
export function newestOfEachKind(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((each) => [each.code, each])).values()];
}

export function distinctWarnings(warnings: Warning[]): Warning[] {
  return [...new Map(warnings.map((each) => [each.message, each])).values()];
}
