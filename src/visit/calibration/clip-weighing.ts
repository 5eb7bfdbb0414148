import { USUAL_KG_PER_M, weighingUncertainty } from '../../belts/mass.js';
import { tensionFromFrequency } from '../../drives/targets/tension.js';
import { NoReadingError } from '../../errors.js';
import { formatForce, formatFrequency, formatMassPerLength, significant } from '../../units/format.js';
import type { Sourced } from '../../units/number.js';
import type { MeasuredPluck } from '../plucks.js';
import { agreedPlucks, refuseUnexpectedMass } from './mass-calibration.js';

// A mass M at mid-span lowers the first mode from f to f′. With x = (π/2)·f′/f, M over the span's mass is cot(x)/x.

/** Of the span's mass: lighter is hard to tell, and heavier sags and is hard to fix. */
const GOOD_SHARE = { least: 0.1, best: 0.25, most: 0.4 };
const DROP = { least: 0.03, most: 0.5 };
/** A clip placed by eye, within 5 % of the span from its middle, acts up to this much lighter. */
const PLACE_UNCERTAINTY = 0.025;
/** One meter takes both readings, so the error of its clock cancels and only this much is left of each. */
const REPEATABILITY = 0.002;
/** From the readings alone. Any worse, and a catalogue would do better. */
const MOST_READING_UNCERTAINTY = 0.1;
/** From a printer's belt to a banded set, and from slack to near breaking. */
const ANY_BELT = { kgPerM: USUAL_KG_PER_M, waveSpeedMPerS: { min: 4, max: 600 } };

export interface ClipWeighing {
  /** kg/m. */
  value: number;
  uncertainty: number;
  /** Of the span without its clip. */
  tensionN: number;
}

interface ClipTest {
  bare: MeasuredPluck[];
  clipped: MeasuredPluck[];
  clipKg: number;
  spanM: Sourced;
  expectedKgPerM: number | null;
}

export const formatGrams = (kg: number): string => `${Number(significant(kg * 1000, 3))} g`;

/** Which clip suits a span of about this mass. */
export function suggestClip(spanKg: number): string {
  const [least, best, most] = Object.values(GOOD_SHARE).map((share) =>
    formatGrams(Number((share * spanKg).toPrecision(2))),
  );
  return `A clip of about ${best} suits this span (${least} to ${most}).`;
}

/** Relative: the plucks' own scatter, or the meter's repeatability where that is more. */
function repeatabilityOf(plucks: MeasuredPluck[]): number {
  return Math.max(REPEATABILITY, agreedPlucks(plucks).spread / 2 / Math.sqrt(plucks.length));
}

/** The span's own mass, and so its tension, from how far a clip at its middle lowers its pitch. */
export function weighWithClip({ bare, clipped, clipKg, spanM, expectedKgPerM }: ClipTest): ClipWeighing {
  const [bareHz, clippedHz] = [agreedPlucks(bare).frequencyHz, agreedPlucks(clipped).frequencyHz];
  const drop = 1 - clippedHz / bareHz;
  const change = `from ${formatFrequency(bareHz)} to ${formatFrequency(clippedHz)}`;
  const suggestion = expectedKgPerM === null ? '' : ` ${suggestClip(expectedKgPerM * spanM.value)}`;
  if (drop < -DROP.least) {
    throw new NoReadingError(
      `The pitch rose ${change}, but a clip lowers it. Check which reading is which, and pluck beside the clip.`,
    );
  }
  if (drop > DROP.most) {
    throw new NoReadingError(
      `The pitch fell ${change}, by more than half: the clip is too heavy, or one reading is an overtone. Use a lighter clip.${suggestion}`,
    );
  }
  const x = (Math.PI / 2) * (1 - drop);
  const sensitivity = 1 + x / (Math.sin(x) * Math.cos(x));
  const readingUncertainty = sensitivity * Math.hypot(repeatabilityOf(bare), repeatabilityOf(clipped));
  if (drop < DROP.least || readingUncertainty > MOST_READING_UNCERTAINTY) {
    throw new NoReadingError(
      `The clip is too light to tell: the pitch went ${change}, and should fall by 10 % or more. Use a heavier clip, in the middle of the span.${suggestion}`,
    );
  }
  const value = (clipKg * x * Math.tan(x)) / spanM.value;
  const tensionN = tensionFromFrequency(bareHz, value, spanM.value);
  const remedy = "Check the span and the clip's weight, and that the clip grips one belt only, in the middle.";
  const isWithin = (figure: number, { min, max }: { min: number; max: number }): boolean =>
    figure >= min && figure <= max;
  if (!isWithin(value, ANY_BELT.kgPerM) || !isWithin(2 * spanM.value * bareHz, ANY_BELT.waveSpeedMPerS)) {
    const found = `${formatMassPerLength(value, 'metric')} at ${formatForce(tensionN, 'metric')}`;
    throw new NoReadingError(`That makes the belt ${found}, which no belt is, so nothing was kept.\n${remedy}`);
  }
  refuseUnexpectedMass(value, expectedKgPerM, remedy);
  return {
    value,
    uncertainty: Math.hypot(readingUncertainty, weighingUncertainty(clipKg), PLACE_UNCERTAINTY, spanM.uncertainty),
    tensionN,
  };
}
