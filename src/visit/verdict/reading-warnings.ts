import type { DriveSnapshot } from '../../drives/drive.js';
import { tensionUncertainty } from '../../drives/targets/tension.js';
import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { plural } from '../../text.js';
import { formatFrequency, formatPercent } from '../../units/format.js';
import { onTerminal, say } from '../../words.js';
import { physicalBand } from '../listening/measuring-options.js';
import type { BeltReadings, Reading } from '../measurement.js';
import { disagreementWarnings, median, summarizePlucks } from '../session/agreement.js';
import { methodWarnings } from './target-doubts.js';

/** What a kitchen scale gives for a whole belt. */
const WEIGHED_UNCERTAINTY = 0.01;

/** The belts of a set share the load by their tension, so beyond this the tightest does the others' work. */
const SET_SPREAD_LIMIT = 0.15;
/** Belts with a tensioner each can be matched as closely as plucks can tell, and pull a gantry askew if they are not. */
const PAIR_SPREAD_LIMIT = 0.05;

/** Less than this is lost in the uncertainty of a catalogue's mass. */
const TELLING_STIFFNESS = 0.04;

/** What should make a technician doubt one belt's reading, the gravest first. */
export function readingWarnings(reading: Reading, drive: DriveSnapshot, plucksWanted: number): Warning[] {
  const tension = [...implausibleFrequency(reading, drive), ...aboveWorkingLimit(reading, drive)];
  if (reading.plucks.length === 0) return tension;
  return [
    ...disagreementWarnings(reading.plucks),
    ...tension,
    ...fewPlucks(reading.plucks.length, plucksWanted),
    // Where makers disagree, a better mass would settle nothing.
    ...(methodWarnings(reading, drive).length > 0 ? [] : marginalVerdict(reading, drive)),
  ];
}

export function isUneven(setSpread: number | null, { isAdjustedSeparately }: DriveSnapshot): setSpread is number {
  return setSpread !== null && setSpread > (isAdjustedSeparately ? PAIR_SPREAD_LIMIT : SET_SPREAD_LIMIT);
}

export function setWarnings(measuredBelts: number, setSpread: number | null, drive: DriveSnapshot): Warning[] {
  const { beltCount, isAdjustedSeparately } = drive;
  const warnings: Warning[] = [];
  if (isUneven(setSpread, drive)) {
    const remedy = isAdjustedSeparately
      ? 'Even them up, each with its own tensioner.'
      : "Check the pulleys' alignment and grooves, and replace the belts as a matched set.";
    const message = `The belts differ by ${formatPercent(setSpread)} in tension. ${remedy}`;
    warnings.push({ code: 'set-mismatch', message });
  }
  if (measuredBelts < beltCount) {
    const message = `This covers ${measuredBelts} of the ${beltCount} belts. Measure each one to find a slack belt.`;
    warnings.push({ code: 'set-incomplete', message });
  }
  return warnings;
}

/** The drive's warnings, with the span's measured stiffness in place of the rule of thumb where the plucks gave it. */
export function driveWarningsFor(readings: Reading[], { warnings }: DriveSnapshot): Warning[] {
  const measured = readings.flatMap(({ plucks }) => plucks.flatMap(({ stiffness }) => stiffness ?? []));
  if (measured.length === 0) return warnings;
  const others = warnings.filter(({ code }) => code !== 'short-span');
  const stiffness = median(measured);
  if (stiffness < TELLING_STIFFNESS || readings[0]?.tensionN === null) return others;
  const message = `The belt's stiffness makes this tension read about ${Math.round(stiffness * 100)} % high. The verdict is not corrected, since makers' figures allow for it. Pluck a longer span if there is one.`;
  return [{ code: 'short-span', message }, ...others];
}

/** One adjustment moves every belt of a set, so a belt last plucked before it is no longer as it was read. */
export function staleBeltWarnings(belts: BeltReadings[]): Warning[] {
  const adjustedByS = Math.max(
    ...belts.filter((belt) => belt.beforeAdjustment).map((belt) => belt.asLeft.plucks[0]?.atS ?? 0),
  );
  const stale = belts.filter((belt) => !belt.beforeAdjustment && (belt.asLeft.plucks.at(-1)?.atS ?? 0) < adjustedByS);
  if (stale.length === 0) return [];
  const message = `The drive was adjusted after belt ${stale.map((belt) => belt.number).join(', ')} was read. Pluck every belt again.`;
  return [{ code: 'read-before-adjustment', message }];
}

function implausibleFrequency({ frequencyHz }: Reading, drive: DriveSnapshot): Warning[] {
  const { minHz, maxHz } = physicalBand(drive);
  if (frequencyHz >= minHz && frequencyHz <= maxHz) return [];
  const message = `This span is not likely to ring at ${formatFrequency(frequencyHz)}. Check the reading, the belt and the span before adjusting.`;
  return [{ code: 'implausible-frequency', message }];
}

function aboveWorkingLimit({ tensionN }: Reading, { workingLimitN }: DriveSnapshot): Warning[] {
  if (workingLimitN === null || tensionN === null || tensionN <= workingLimitN) return [];
  const message = `The tension is ${formatPercent(tensionN / workingLimitN - 1)} above the belt's working limit. Check the span and mass; if they are right, slacken it before running.`;
  return [{ code: 'above-working-limit', message }];
}

function fewPlucks(count: number, wanted: number): Warning[] {
  if (count >= wanted) return [];
  const message = `This rests on ${plural(count, 'pluck')}. Take ${wanted} that agree to be sure of it.`;
  return [{ code: 'few-plucks', message }];
}

function marginalVerdict(reading: Reading, { target, spanM, massKgPerM }: DriveSnapshot): Warning[] {
  // Against a target given as a frequency, the mass cancels out.
  if (!target?.minN || target.basis === 'frequency' || !spanM || !massKgPerM) return [];
  const { tensionN, uncertaintyN, frequencyHz, plucks } = reading;
  if (tensionN === null || uncertaintyN === null) return [];
  const marginN = Math.min(Math.abs(tensionN - target.minN), Math.abs(tensionN - target.maxN));
  const frequencyUncertainty = summarizePlucks(plucks).uncertaintyHz / frequencyHz;
  const onceWeighedN = tensionN * tensionUncertainty(frequencyUncertainty, spanM.uncertainty, WEIGHED_UNCERTAINTY);
  if (marginN >= uncertaintyN || marginN <= onceWeighedN) return [];
  const message = say`The verdict is marginal: the belt's mass is known only to ${formatPercent(massKgPerM.uncertainty)}. Weighing a spare belt${onTerminal(' (--weighed), or this one in place (`beltsonic calibrate --clip`),')} would settle it.`;
  return [warning('marginal-verdict', message)];
}
