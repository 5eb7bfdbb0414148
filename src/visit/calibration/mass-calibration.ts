import { tensionFromFrequency, tensionUncertainty } from '../../drives/targets/tension.js';
import { NoReadingError } from '../../errors.js';
import { formatPercent, significant } from '../../units/format.js';
import type { Sourced } from '../../units/number.js';
import type { MeasuredPluck } from '../plucks.js';
import { type PluckSummary, summarizePlucks } from '../readings/agreement.js';

/** What a hung weight or a load cell gives, friction included. */
const TENSION_UNCERTAINTY = 0.01;
/** Makers' masses differ by up to a third. Twice or half means a wrong reference, span or mode. */
const LARGEST_RATIO = 1.8;

export function agreedPlucks(plucks: MeasuredPluck[]): PluckSummary {
  const summary = summarizePlucks(plucks);
  if (summary.agree) return summary;
  throw new NoReadingError(
    `The plucks are ${formatPercent(summary.spread)} apart, too far to calibrate from. Pluck again.`,
  );
}

export function refuseUnexpectedMass(kgPerM: number, expectedKgPerM: number | null, remedy: string): void {
  const ratio = kgPerM / (expectedKgPerM ?? kgPerM);
  if (Math.max(ratio, 1 / ratio) <= LARGEST_RATIO) return;
  throw new NoReadingError(
    `That makes the belt ${significant(ratio, 2)} times as heavy as expected, so nothing was kept.\n${remedy}`,
  );
}

/** The mass per metre that makes these plucks read as the known tension. */
export function effectiveMass(
  plucks: MeasuredPluck[],
  tensionN: number,
  spanM: Sourced,
  expectedKgPerM: number | null,
): { value: number; uncertainty: number } {
  const { frequencyHz, uncertaintyHz } = agreedPlucks(plucks);
  const value = tensionN / tensionFromFrequency(frequencyHz, 1, spanM.value);
  const remedy = 'Check the span, and that --tension is for one span of one belt: a weight on a loop is shared by two.';
  refuseUnexpectedMass(value, expectedKgPerM, remedy);
  return {
    value,
    uncertainty: tensionUncertainty(uncertaintyHz / frequencyHz, spanM.uncertainty, TENSION_UNCERTAINTY),
  };
}
