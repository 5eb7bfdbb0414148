import type { AnyTarget, Drive, DriveOptions, Sourced } from '../drives/drive.js';
import { parseCondition } from '../drives/duty/duty.js';
import type { KeptFigures } from '../drives/kept-figures.js';
import { tryDrive } from '../drives/solve.js';
import { frequencyTarget, fullTarget, type StatedTarget } from '../drives/targets/stated.js';
import { InputError } from '../errors.js';

// A label carries the register's figures beside the drive's options, because the page has neither the plant's own
// belts nor its calibrations, and may be years newer than the label. They are one value, parted by commas:
//   time printed in UTC, method, N or Hz, kg/m, its uncertainty, span in m, its uncertainty,
//   the used belt's least, nominal and most, and the new belt's where they differ.
// Labels stay on their guards for years: add to the end, and change nothing else.

const DIGITS = 6;
/** What rounding to those digits can do to a figure worked out from several. */
const ROUNDING = 2e-5;

type Band = [min: number, nominal: number, max: number];
type Figures = Pick<Drive, 'massKgPerM' | 'spanM' | 'target'>;

export interface LabelFigures extends Record<Drive['condition'], Figures> {
  printedMs: number;
}

function bandOf(target: AnyTarget): Band {
  const isForce = target.basis === 'force' && target.minN !== null;
  return isForce ? [target.minN, target.nominalN, target.maxN] : [target.minHz, target.nominalHz, target.maxHz];
}

export function labelText(printed: Date, used: Drive, whenNew: Drive | null): string {
  const rounded = (value: number | undefined, digits = DIGITS): string =>
    value === undefined ? '' : String(Number(value.toPrecision(digits)));
  const unit = used.target?.basis === 'force' ? 'N' : 'Hz';
  const sourced = [used.massKgPerM, used.spanM].flatMap((figure) => [
    rounded(figure?.value),
    rounded(figure?.uncertainty, 2),
  ]);
  const bands = [used.target, whenNew?.target].flatMap((target) => (target ? bandOf(target) : []));
  const method = used.target?.method.replaceAll(',', '') ?? '';
  return [
    `${printed.toISOString().slice(0, 19)}Z`,
    method,
    unit,
    ...sourced,
    ...bands.map((value) => rounded(value)),
  ].join(',');
}

function damaged(): InputError {
  return new InputError("The label's figures are damaged. Scan it again, or print a new one.");
}

function targetOf(stated: StatedTarget, mass: Sourced | null, span: Sourced | null): AnyTarget {
  if (!(stated.min > 0 && stated.min <= stated.nominal && stated.nominal <= stated.max)) throw damaged();
  if (mass && span) return fullTarget(stated, mass.value, span.value);
  if (stated.basis === 'force') throw damaged();
  return frequencyTarget(stated);
}

export function parseLabel(text: string): LabelFigures {
  const [printedAt = '', method = '', unit = '', ...cells] = text.split(',');
  const printedMs = /^[\d-]{10}T[\d:]{8}Z$/.test(printedAt) ? Date.parse(printedAt) : Number.NaN;
  const numbers = cells.map(Number);
  const isWhole =
    cells.length >= 4 && (cells.length - 4) % 3 === 0 && numbers.every((value) => value >= 0 && value < 1e9);
  if (Number.isNaN(printedMs) || !['N', 'Hz'].includes(unit) || !isWhole) throw damaged();
  const source = `the label of ${printedAt.slice(0, 10)}`;
  const sourced = ([value, uncertainty = 0]: number[]): Sourced | null =>
    value ? { value, uncertainty, source } : null;
  const [massKgPerM, spanM] = [sourced(numbers), sourced(numbers.slice(2))];
  const figuresFrom = (at: number): Figures => {
    const [min, nominal = 0, max = 0] = numbers.slice(at);
    if (min === undefined) return { massKgPerM, spanM, target: null };
    const basis = unit === 'N' ? 'force' : 'frequency';
    const stated: StatedTarget = { method, label: 'from the label', source, basis, min, nominal, max };
    return { massKgPerM, spanM, target: targetOf(stated, massKgPerM, spanM) };
  };
  return { printedMs, used: figuresFrom(4), new: figuresFrom(numbers.length > 7 ? 7 : 4) };
}

export function haveSameFigures(a: Figures, b: Figures): boolean {
  const [first = [], second = []] = [a, b].map(({ massKgPerM, spanM, target }) =>
    [massKgPerM?.value, spanM?.value, target?.minHz, target?.nominalHz, target?.maxHz].map((value) => value ?? 0),
  );
  return first.every((value, at) => Math.abs(value - (second[at] ?? 0)) <= ROUNDING * value);
}

/** A drive's figures in the form that holds them still while its options are worked out again. */
export function keptFrom(options: DriveOptions, { massKgPerM, spanM, target }: Figures): KeptFigures {
  const kept = { options, mass: massKgPerM && { ...massKgPerM, isEstimate: false }, span: spanM };
  if (!target) return { ...kept, target: null };
  const { method, label, source, kind, basis } = target;
  const [min, nominal, max] = bandOf(target);
  return { ...kept, target: { method, label, source, kind, basis, min, nominal, max, onSpanM: spanM?.value } };
}

/** The drive that a label's options describe, held to the label's figures wherever the options alone give others. */
export function labelledDrive(options: DriveOptions, label: LabelFigures): Drive {
  const figures = label[parseCondition(options.condition)];
  const fits = (drive: Drive | InputError): drive is Drive =>
    !(drive instanceof InputError) && haveSameFigures(drive, figures);
  const unaided = tryDrive(options, {});
  if (fits(unaided)) return unaided;
  const { belt, belts, condition } = options;
  const span = figures.spanM ? `${figures.spanM.value}m` : undefined;
  // The description may have been cut short to fit the code, and its belt may be known only to the plant's catalogue.
  const drive = [options, { belt, belts, condition, span }, { belts, condition, span }]
    .map((tried) => tryDrive(tried, { kept: keptFrom(tried, figures) }))
    .find(fits);
  if (!drive) throw damaged();
  return { ...drive, options, marking: drive.marking ?? belt ?? null };
}
