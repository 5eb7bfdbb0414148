import type { Baseline } from '../drives/baseline.js';
import { baselineFrom } from '../drives/baseline.js';
import { haveSameFigures } from '../drives/differences.js';
import type { Drive } from '../drives/drive.js';
import type { Condition } from '../drives/duty/duty.js';
import { obstaclesTo } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { solve } from '../drives/solve.js';
import { parseSpec } from '../drives/spec.js';
import type { StatedTarget } from '../drives/targets/target.js';
import { InputError } from '../errors.js';
import type { Sourced } from '../units/number.js';

// A label carries the register's figures beside the drive's options, because the page has neither the plant's own
// belts nor its calibrations, and may be years newer than the label. They are one value, parted by commas:
//   time printed in UTC, method, N or Hz, kg/m, its uncertainty, span in m, its uncertainty,
//   the used belt's least, nominal and most, and the new belt's where they differ.
// A band of three zeros is no target, or a deflection test with no span, which the options give in full.
// The unit is N/Hz or Hz/N where the new belt's band is in the other one.
// Labels stay on their guards for years: add to the end, and change nothing else.

const DIGITS = 6;

export interface Label {
  printedMs: number;
  figures: Omit<Baseline, 'options'>;
}

export function labelText(printed: Date, drives: Record<Condition, Drive>): string {
  const rounded = (value: number | undefined, digits = DIGITS): string =>
    value === undefined ? '' : String(Number(value.toPrecision(digits)));
  const { target, newTarget } = baselineFrom(drives);
  const targets = haveSameFigures(drives.used, drives.new) ? [target].filter(Boolean) : [target, newTarget];
  const units = new Set(targets.flatMap((each) => (each ? [each.basis === 'force' ? 'N' : 'Hz'] : [])));
  const sourced = [drives.used.massKgPerM, drives.used.spanM].flatMap((figure) => [
    rounded(figure?.value),
    rounded(figure?.uncertainty, 2),
  ]);
  const bands = targets.flatMap((each) => [each?.min, each?.nominal, each?.max].map((value) => rounded(value ?? 0)));
  const method = (target ?? newTarget)?.method.replaceAll(',', '') ?? '';
  return [`${printed.toISOString().slice(0, 19)}Z`, method, [...units].join('/') || 'Hz', ...sourced, ...bands].join(
    ',',
  );
}

function damaged(): InputError {
  return new InputError("The label's figures are damaged. Scan it again, or print a new one.");
}

export function parseLabel(text: string): Label {
  const [printedAt = '', method = '', unit = '', ...cells] = text.split(',');
  const printedMs = /^[\d-]{10}T[\d:]{8}Z$/.test(printedAt) ? Date.parse(printedAt) : Number.NaN;
  const numbers = cells.map(Number);
  const isWhole =
    cells.length >= 4 && (cells.length - 4) % 3 === 0 && numbers.every((value) => value >= 0 && value < 1e9);
  if (Number.isNaN(printedMs) || !['N', 'Hz', 'N/Hz', 'Hz/N'].includes(unit) || !isWhole) throw damaged();

  const source = `the label of ${printedAt.slice(0, 10)}`;
  const sourced = ([value, uncertainty = 0]: number[]): Sourced | null =>
    value ? { value, uncertainty, source } : null;
  const [mass, span] = [sourced(numbers), sourced(numbers.slice(2))];
  const targetFrom = ([min = 0, nominal = 0, max = 0]: number[], isForce: boolean): StatedTarget | null => {
    if (min + nominal + max === 0) return null;
    if (!(min > 0 && min <= nominal && nominal <= max)) throw damaged();
    const basis = isForce ? 'force' : 'frequency';
    return { method, label: 'from the label', source, basis, min, nominal, max, onSpanM: span?.value };
  };
  const target = targetFrom(numbers.slice(4), unit.startsWith('N'));
  if (target?.basis === 'force' && !span) throw damaged();
  const newTarget = numbers.length > 7 ? targetFrom(numbers.slice(7), unit.endsWith('N')) : undefined;
  return { printedMs, figures: { mass: mass && { ...mass, isEstimate: false }, span, target, newTarget } };
}

/** The label's figures as a baseline; null where its options give the same figures, and so also their sources. */
export function labelBaseline(options: DriveOptions, { figures }: Label): Baseline | null {
  const spec = parseSpec(options);
  const baseline = { ...figures, options };
  const isSameIn = (condition: Condition): boolean => {
    const unaided = solve({ ...spec, condition });
    return (
      obstaclesTo(unaided, 'register').length === 0 && haveSameFigures(unaided, solve({ ...spec, condition }, baseline))
    );
  };
  return isSameIn('used') && isSameIn('new') ? null : baseline;
}

/** The drive that a label's options describe, with the label's figures. */
export function labelledDrive(options: DriveOptions, label: Label): Drive {
  const drive = solve(parseSpec(options), labelBaseline(options, label));
  if (drive.problems[0]) throw new InputError(drive.problems[0]);
  return drive;
}
