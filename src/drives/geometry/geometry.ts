import type { Belt } from '../../belts/belt.js';
import { IncompleteError, InputError, type Warning } from '../../errors.js';
import { formatLength, type UnitSystem } from '../../units/format.js';
import { parseQuantity } from '../../units/quantity.js';
import type { DriveOptions, Sourced } from '../drive.js';
import { type Span, traceBelt } from './belt-path.js';
import { parseLayout } from './layout.js';
import type { Pulley } from './pulley.js';
import { centreForLength, centreForSpan, lengthAt, otherDiameter, spanAt, wrapAt } from './two-pulleys.js';
import { parsePulleys, type TypedPulleys } from './typed-pulleys.js';

export interface Geometry {
  /** The span to pluck. */
  span: Sourced;
  /** Of a two-pulley drive. */
  centreM: number | null;
  /** As many as are known. */
  pulleys: Pulley[];
  /** Every span of a layout; empty otherwise. */
  spans: Span[];
  /** The belt's length where it is known, else the length of its path round the pulleys. */
  lengthM: number | null;
  /** Where the sheaves' numbers give them. */
  grooves?: number | null;
  notes?: string[];
  warnings: Warning[];
}

interface GeometryInputs {
  options: DriveOptions;
  belt: Belt | null;
  lengthM: number | null;
  units: UnitSystem;
  allowRoughSpan?: true;
}

type PulleyInputs = GeometryInputs & Pick<TypedPulleys, 'toleranceM' | 'variable'>;

const DISTANCE_M = { min: 0.01, max: 30 };

/** A span is within this of the centres unless the pulleys differ by more than 0.6 of those. */
const CENTRES_AS_SPAN = 0.05;

/** A tape reads to about 1 mm or 0.5 %, whichever is more. */
function taped(value: number, source: string): Sourced {
  return { value, uncertainty: Math.max(0.001 / value, 0.005), source };
}

/** How far a belt in service may be from its nominal length: a V-belt stretches and beds in, a timing belt hardly. */
function lengthTolerance(belt: Belt | null): number {
  return belt?.family === 'timing' ? 0.002 : 0.01;
}

export function disagreement(message: string): Warning {
  return { code: 'inputs-disagree', message };
}

/** Whether two figures for a span differ by more than taping explains. */
function differ(aM: number, bM: number): boolean {
  return Math.abs(aM - bM) > Math.max(0.003, 0.015 * aM);
}

/** Whether a path round the pulleys is further from the belt's length than taping and the belt's wear explain. */
function misfits(pathM: number, lengthM: number, belt: Belt | null, diametersOffM = 0): boolean {
  return (
    Math.abs(pathM - lengthM) > 0.004 + (Math.PI / 2) * diametersOffM + (0.005 + 2 * lengthTolerance(belt)) * lengthM
  );
}

function distanceOption({ options }: GeometryInputs, key: 'span' | 'centre'): number | null {
  const text = options[key];
  return text ? parseQuantity(text, 'length', `--${key}`, DISTANCE_M) : null;
}

function layoutGeometry(inputs: GeometryInputs, layout: string): Geometry {
  const { options, belt, lengthM, units } = inputs;
  if (options.pulleys || options.centre) {
    throw new InputError('--layout already gives the pulleys and their centres. Leave out --pulleys and --centre.');
  }
  const show = (metres: number): string => formatLength(metres, units);
  const { pulleys, spans, lengthM: pathM } = traceBelt(parseLayout(layout, belt?.pitchM ?? null));
  // The longest span is the least upset by the belt's stiffness and by an error in its length.
  const longest = spans.reduce((best, span) => (span.lengthM > best.lengthM + 1e-6 ? span : best));
  const typedM = distanceOption(inputs, 'span');
  const warnings: Warning[] = [];
  if (typedM && spans.every((span) => differ(span.lengthM, typedM))) {
    warnings.push(
      disagreement(`No span of the layout is ${show(typedM)} long, as --span says. --span is used: check both.`),
    );
  }
  if (lengthM && misfits(pathM, lengthM, belt)) {
    warnings.push(
      disagreement(`The layout needs a belt of ${show(pathM)}, but the belt is ${show(lengthM)}. Check both.`),
    );
  }
  const span = typedM ? taped(typedM, 'typed') : taped(longest.lengthM, `layout, ${longest.from} to ${longest.to}`);
  return { span, centreM: null, pulleys, spans, lengthM: lengthM ?? pathM, warnings };
}

function askForCentres(variable: string): string {
  return `${variable} is a variable-pitch sheave, so its number gives the span only roughly. Tape from shaft to shaft and add that as --centre, like 18.5in.`;
}

/** The span and centres from the most direct input: the span itself, else the centres, else the belt's length. */
function locate(inputs: PulleyInputs, d1: number, d2: number): { span: Sourced; centreM: number } {
  const { belt, lengthM, toleranceM, variable, units } = inputs;
  const [spanM, typedCentreM] = [distanceOption(inputs, 'span'), distanceOption(inputs, 'centre')];
  const touchingM = (d1 + d2) / 2;
  const centreM = typedCentreM ?? (spanM ? centreForSpan(spanM, d1, d2) : null);
  if (centreM && centreM <= touchingM) {
    const [option, leastM] = typedCentreM ? ['--centre', touchingM] : ['--span', spanAt(touchingM, d1, d2)];
    throw new InputError(
      `These pulleys would overlap: ${option} must be above ${formatLength(leastM, units)}. Check it and --pulleys.`,
    );
  }
  if (centreM) {
    return {
      span: spanM ? taped(spanM, 'typed') : taped(spanAt(centreM, d1, d2), 'from the pulleys and centres'),
      centreM,
    };
  }
  if (!lengthM)
    throw new IncompleteError("The span is needed. Add --centre 400mm, the belt's --length, or --span 400mm.");
  if (variable && !inputs.allowRoughSpan) throw new IncompleteError(askForCentres(variable));
  const fittedM = centreForLength(lengthM, d1, d2);
  if (!fittedM) {
    const [length, least] = [lengthM, lengthAt(touchingM, d1, d2)].map((metres) => formatLength(metres, units));
    throw new InputError(
      `A belt of ${length} is too short for these pulleys, which need over ${least}. Check --belt and --pulleys.`,
    );
  }
  const value = spanAt(fittedM, d1, d2);
  const errorM = spanAt(centreForLength(lengthM * (1 + lengthTolerance(belt)), d1, d2) ?? fittedM, d1, d2) - value;
  return {
    span: {
      value,
      uncertainty: Math.hypot(errorM, (Math.PI / 4) * toleranceM) / value,
      source: "from the pulleys and the belt's length",
    },
    centreM: fittedM,
  };
}

function contradictions(inputs: PulleyInputs, spanM: number, centreM: number, d1: number, d2: number): Warning[] {
  const { options, belt, lengthM, units } = inputs;
  const show = (metres: number): string => formatLength(metres, units);
  const used = options.span ? '--span' : '--centre';
  const warnings: Warning[] = [];
  if (differ(spanM, spanAt(centreM, d1, d2))) {
    const found = `--pulleys and --centre give a span of ${show(spanAt(centreM, d1, d2))}, but --span is ${show(spanM)}.`;
    warnings.push(disagreement(`${found} --span is used: check all three.`));
  }
  const pathM = lengthAt(centreM, d1, d2);
  if (lengthM && misfits(pathM, lengthM, belt, inputs.toleranceM)) {
    const found = `--pulleys and ${options.centre ? '--centre' : '--span'} need a belt of ${show(pathM)}, but the belt is ${show(lengthM)}.`;
    warnings.push(disagreement(`${found} ${used} is used: check them, or give --layout if there is an idler.`));
  }
  return warnings;
}

function twoPulleyGeometry(inputs: PulleyInputs, d1: number, d2: number): Geometry {
  const { span, centreM } = locate(inputs, d1, d2);
  const pulleys: Pulley[] = [
    { name: 'driver', role: 'driver', diameterM: d1, wrapRad: wrapAt(centreM, d1, d2) },
    { name: 'driven', role: 'driven', diameterM: d2, wrapRad: wrapAt(centreM, d2, d1) },
  ];
  const warnings = contradictions(inputs, span.value, centreM, d1, d2);
  if (inputs.variable && !inputs.options.span && !inputs.options.centre) {
    warnings.push({ code: 'rough-span', message: askForCentres(inputs.variable) });
  }
  return { span, centreM, pulleys, spans: [], lengthM: inputs.lengthM ?? lengthAt(centreM, d1, d2), warnings };
}

/** A typed span, or centres that stand in for it, with the driver at most. */
function spanGeometry(inputs: GeometryInputs, driverM: number | undefined): Geometry {
  const [spanM, centreM] = [distanceOption(inputs, 'span'), distanceOption(inputs, 'centre')];
  const pulleys: Pulley[] = driverM ? [{ name: 'driver', role: 'driver', diameterM: driverM, wrapRad: null }] : [];
  const rest = { centreM, pulleys, spans: [], lengthM: inputs.lengthM, warnings: [] };
  if (spanM) return { ...rest, span: taped(spanM, 'typed') };
  if (!centreM) {
    throw new IncompleteError(
      'The span is needed. Add --span 400mm, or --centre, or both pulleys, like --pulleys 280mm,1000mm or 48T,72T.',
    );
  }
  const notes = [
    'The centres stand in for the span, which is a little shorter. Add --span or both --pulleys to be exact.',
  ];
  return { ...rest, span: { value: centreM, uncertainty: CENTRES_AS_SPAN, source: 'taken as the centres' }, notes };
}

function refuseImpossibleSpan(inputs: GeometryInputs): void {
  const { belt, lengthM, units } = inputs;
  const [spanM, centreM] = [distanceOption(inputs, 'span'), distanceOption(inputs, 'centre')];
  if (spanM && centreM && spanM > centreM && differ(spanM, centreM)) {
    throw new InputError('--span is longer than --centre, which no span can be. Check both.');
  }
  // Without a length in the marking, --length may be that of an offcut that was weighed.
  if (lengthM && belt?.pitchLengthM && (spanM ?? centreM ?? 0) >= lengthM / 2) {
    const option = spanM ? '--span' : '--centre';
    throw new InputError(
      `${option} must be less than half the belt's length of ${formatLength(lengthM, units)}. Check it and --belt.`,
    );
  }
}

export function resolveGeometry(inputs: GeometryInputs): Geometry {
  const { options, lengthM } = inputs;
  refuseImpossibleSpan(inputs);
  if (options.layout) return layoutGeometry(inputs, options.layout);
  const { diametersM, grooves, notes, warnings, toleranceM, variable } = parsePulleys(
    options.pulleys,
    inputs.belt,
    inputs.units,
  );
  const [driverM, typedDrivenM] = diametersM;
  const centreM = distanceOption(inputs, 'centre');
  const drivenM = typedDrivenM ?? (driverM && centreM && lengthM && otherDiameter(lengthM, centreM, driverM));
  const geometry =
    driverM && drivenM
      ? twoPulleyGeometry({ toleranceM, variable, ...inputs }, driverM, drivenM)
      : spanGeometry(inputs, driverM);
  return {
    ...geometry,
    grooves,
    notes: [...notes, ...(geometry.notes ?? [])],
    warnings: [...warnings, ...geometry.warnings],
  };
}
