import type { Warning } from '../../errors.js';
import { warning } from '../../errors.js';
import { formatFrequency, formatPercent, frequencyDigits } from '../../units/format.js';
import type { MeasuredPluck } from '../plucks.js';

/** 2 % of frequency is 4 % of tension, nearly half of the narrowest band that a maker gives. */
export const AGREEMENT_LIMIT = 0.02;

/** This many readings, taken a quarter-turn apart, go once round a pulley. Their median stands, agree or not. */
export const ROUND_OF_PLUCKS = 4;

export const PLUCKS_DISAGREE = 'plucks-disagree';

/** Turning a drive changes a span by less than this. Further apart, they are different modes or different spans. */
const WIDEST_RATIO = 1.4;
/** The median of an even number lies between two plucks, and stands for neither once they are this far apart. */
const WIDEST_MIDDLE_RATIO = 1.15;

export interface PluckSummary {
  /** The median. */
  frequencyHz: number;
  /** 95 % half-width: a typical pluck's own, or half the range of the plucks where that is wider. */
  uncertaintyHz: number;
  /** (highest − lowest) / median. */
  spread: number;
  agree: boolean;
}

/** What one or more plucks of the same span say together. */
export function summarizePlucks(plucks: MeasuredPluck[]): PluckSummary {
  const frequencyHz = median(plucks.map((pluck) => pluck.frequencyHz));
  const [lowestHz, highestHz] = rangeOf(plucks);
  const spread = (highestHz - lowestHz) / frequencyHz;
  return {
    frequencyHz,
    uncertaintyHz: Math.max(median(plucks.map((pluck) => pluck.uncertaintyHz)), (highestHz - lowestHz) / 2),
    spread,
    agree: spread <= AGREEMENT_LIMIT,
  };
}

/** Why these plucks give no reading at all; null when their median means something. One in four may be a stray. */
export function whyTooFarApart(plucks: MeasuredPluck[]): string | null {
  const sorted = plucks.map((pluck) => pluck.frequencyHz).sort((a, b) => a - b);
  const ratio = (low: number, high: number): number => (sorted[high] ?? NaN) / (sorted[low] ?? NaN);
  const [strays, middle] = [Math.floor(sorted.length / 4), (sorted.length - 1) / 2];
  const ratios = Array.from({ length: strays + 1 }, (_, first) => ratio(first, first + sorted.length - strays - 1));
  const isApart =
    Math.min(...ratios) > WIDEST_RATIO || ratio(Math.floor(middle), Math.ceil(middle)) > WIDEST_MIDDLE_RATIO;
  if (!isApart) return null;
  return `No reading: plucks from ${describeRange(plucks)} are too far apart to be one span. One may be an overtone or another span. Damp the others, pluck gently at mid-span, and take three that agree.`;
}

export function disagreementWarnings(plucks: MeasuredPluck[]): Warning[] {
  const { agree, spread } = summarizePlucks(plucks);
  if (agree || plucks.length === 0) return [];
  const remedy =
    plucks.length >= ROUND_OF_PLUCKS
      ? 'Their median is used. Unless this drive always varies so, check the pulleys for run-out.'
      : 'Turn the drive by hand and pluck again; if the spread stays, check the pulleys for run-out.';
  return [
    warning(
      PLUCKS_DISAGREE,
      `The plucks disagree: a spread of ${formatPercent(spread)}, from ${describeRange(plucks)}. ${remedy}`,
    ),
  ];
}

function describeRange(plucks: MeasuredPluck[]): string {
  const [lowestHz, highestHz] = rangeOf(plucks);
  return `${frequencyDigits(lowestHz)} to ${formatFrequency(highestHz)}`;
}

export function median(values: number[]): number {
  const sorted = values.toSorted((a, b) => a - b);
  const middle = (sorted.length - 1) / 2;
  return ((sorted[Math.floor(middle)] ?? NaN) + (sorted[Math.ceil(middle)] ?? NaN)) / 2;
}

function rangeOf(plucks: MeasuredPluck[]): [lowestHz: number, highestHz: number] {
  return plucks.reduce<[number, number]>(
    ([lowestHz, highestHz], { frequencyHz }) => [Math.min(lowestHz, frequencyHz), Math.max(highestHz, frequencyHz)],
    [Infinity, -Infinity],
  );
}

/** Whether the plucks are enough, and agree. */
export function areAgreed(plucks: MeasuredPluck[], wanted: number): boolean {
  return plucks.length >= wanted && summarizePlucks(plucks).agree;
}
