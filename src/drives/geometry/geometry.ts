import type { Belt } from '../../belts/belt.js';
import type { Obstacle, Warning } from '../../errors.js';
import { disagreement } from '../../errors.js';
import type { UnitSystem } from '../../units/format.js';
import { formatLength } from '../../units/format.js';
import type { Sourced } from '../../units/number.js';
import type { Wording, Words } from '../../words.js';
import { bare, example, onTerminal, say, The, the, withExample } from '../../words.js';
import type { Span } from './belt-path.js';
import { type LayoutRow, traceLayout } from './layout.js';
import type { Pulley } from './pulley.js';
import { centreForLength, centreForSpan, lengthAt, otherDiameter, spanAt, wrapAt } from './two-pulleys.js';
import type { SizedPulleys, TypedPulley } from './typed-pulleys.js';
import { sizePulleys } from './typed-pulleys.js';

/** What the user said of where the pulleys are. */
export interface GeometrySpec {
  spanM?: number;
  centreM?: number;
  pulleys?: TypedPulley[];
  layout?: LayoutRow[];
}

export interface Geometry {
  /** The span to pluck. */
  span: Sourced | null;
  /** Of a two-pulley drive. */
  centreM: number | null;
  /** As many as are known. */
  pulleys: Pulley[];
  /** Every span of a layout; empty otherwise. */
  spans: Span[];
  /** The belt's length where it is known, else the length of its path round the pulleys. */
  lengthM: number | null;
  /** Where the sheaves' numbers give them. */
  grooves: number | null;
  notes: Wording[];
  warnings: Warning[];
  missing: Obstacle<'pulleys' | 'span' | 'exactSpan'>[];
  problems: Obstacle<'geometry'>[];
}

type Found = Partial<Geometry>;

interface GeometryInputs {
  spec: GeometrySpec;
  belt: Belt | null;
  lengthM: number | null;
  units: UnitSystem;
}

type PulleyInputs = GeometryInputs & Pick<SizedPulleys, 'toleranceM' | 'variable'>;

/** A span is within this of the centres unless the pulleys differ by more than 0.6 of those. */
const CENTRES_AS_SPAN = 0.05;

const impossible = (words: Words): Found => ({ problems: [{ ...words, part: 'geometry' }] });
const lacking = (part: Geometry['missing'][number]['part'], words: Words): Found => ({ missing: [{ ...words, part }] });

/** A tape reads to about 1 mm or 0.5 %, whichever is more. */
function taped(value: number, source: string): Sourced {
  return { value, uncertainty: Math.max(0.001 / value, 0.005), source };
}

/** How far a belt in service may be from its nominal length: a V-belt stretches and beds in, a timing belt hardly. */
function lengthTolerance(belt: Belt | null): number {
  return belt?.family === 'timing' ? 0.002 : 0.01;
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

function layoutGeometry({ spec: { spanM }, belt, lengthM, units }: GeometryInputs, layout: LayoutRow[]): Found {
  const show = (metres: number): string => formatLength(metres, units);
  const path = traceLayout(layout, belt, lengthM);
  if ('message' in path) return impossible(path);
  const { pulleys, spans, lengthM: pathM } = path;
  // The longest span is the least upset by the belt's stiffness and by an error in its length.
  const longest = spans.reduce((best, span) => (span.lengthM > best.lengthM + 1e-6 ? span : best));
  const warnings: Warning[] = [];
  if (spanM && spans.every((span) => differ(span.lengthM, spanM))) {
    warnings.push(
      disagreement(
        say`No span of the layout is ${show(spanM)} long, as ${the.span} says. ${The.span} is used: check both.`,
      ),
    );
  }
  if (lengthM && misfits(pathM, lengthM, belt)) {
    warnings.push(
      disagreement(`The layout needs a belt of ${show(pathM)}, but the belt is ${show(lengthM)}. Check both.`),
    );
  }
  const span = spanM ? taped(spanM, 'typed') : taped(longest.lengthM, `layout, ${longest.from} to ${longest.to}`);
  return { span, pulleys, spans, lengthM: lengthM ?? pathM, warnings, notes: path.note ? [path.note] : [] };
}

/** The span and centres from the belt's length, for want of a taped figure. */
function fromLength({ belt, lengthM, toleranceM, variable, units }: PulleyInputs, d1: number, d2: number): Found {
  if (!lengthM) {
    const ways = say`${withExample('centre', '400mm')}, ${onTerminal("the belt's --length", the.length)}, or ${withExample('span', '400mm')}`;
    return lacking('span', say`The span is needed. Add ${ways}.`);
  }
  const rough = say`${variable} is a variable-pitch sheave, so its number gives the span only roughly. Tape from shaft to shaft and add that as ${the.centre}, like 18.5in.`;
  const centreM = centreForLength(lengthM, d1, d2);
  if (!centreM) {
    if (variable) return lacking('span', rough);
    const [length, least] = [lengthM, lengthAt((d1 + d2) / 2, d1, d2)].map((metres) => formatLength(metres, units));
    return impossible(
      say`A belt of ${length} is too short for these pulleys, which need over ${least}. Check ${the.belt} and ${the.pulleys}.`,
    );
  }
  const value = spanAt(centreM, d1, d2);
  const errorM = spanAt(centreForLength(lengthM * (1 + lengthTolerance(belt)), d1, d2) ?? centreM, d1, d2) - value;
  const uncertainty = Math.hypot(errorM, (Math.PI / 4) * toleranceM) / value;
  const span = { value, uncertainty, source: "from the pulleys and the belt's length" };
  return { span, centreM, ...(variable && lacking('exactSpan', rough)) };
}

/** The span and centres from the most direct input: the span itself, else the centres, else the belt's length. */
function locate(inputs: PulleyInputs, d1: number, d2: number): Found {
  const { spanM, centreM: typedCentreM } = inputs.spec;
  const touchingM = (d1 + d2) / 2;
  const centreM = typedCentreM ?? (spanM && centreForSpan(spanM, d1, d2));
  if (!centreM) return fromLength(inputs, d1, d2);
  if (centreM <= touchingM) {
    const [input, leastM] = typedCentreM ? [the.centre, touchingM] : [the.span, spanAt(touchingM, d1, d2)];
    return impossible(
      say`These pulleys would overlap: ${input} must be above ${formatLength(leastM, inputs.units)}. Check it and ${the.pulleys}.`,
    );
  }
  return {
    span: spanM ? taped(spanM, 'typed') : taped(spanAt(centreM, d1, d2), 'from the pulleys and centres'),
    centreM,
  };
}

function contradictions(inputs: PulleyInputs, spanM: number, centreM: number, d1: number, d2: number): Warning[] {
  const { spec, belt, lengthM, units } = inputs;
  const show = (metres: number): string => formatLength(metres, units);
  const warnings: Warning[] = [];
  if (differ(spanM, spanAt(centreM, d1, d2))) {
    const found = say`${The.pulleys} and ${the.centre} give a span of ${show(spanAt(centreM, d1, d2))}, but ${the.span} is ${show(spanM)}.`;
    warnings.push(disagreement(say`${found} ${The.span} is used: check all three.`));
  }
  const pathM = lengthAt(centreM, d1, d2);
  if (lengthM && misfits(pathM, lengthM, belt, inputs.toleranceM)) {
    const found = say`${The.pulleys} and ${spec.centreM ? the.centre : the.span} need a belt of ${show(pathM)}, but the belt is ${show(lengthM)}.`;
    const idler = onTerminal(', or give --layout if there is an idler', ', unless there is an idler');
    warnings.push(disagreement(say`${found} ${spec.spanM ? The.span : The.centre} is used: check them${idler}.`));
  }
  return warnings;
}

function twoPulleyGeometry(inputs: PulleyInputs, d1: number, d2: number): Found {
  const located = locate(inputs, d1, d2);
  const { span, centreM } = located;
  if (!span || !centreM) return located;
  const pulleys: Pulley[] = [
    { name: 'driver', role: 'driver', diameterM: d1, wrapRad: wrapAt(centreM, d1, d2) },
    { name: 'driven', role: 'driven', diameterM: d2, wrapRad: wrapAt(centreM, d2, d1) },
  ];
  const warnings = contradictions(inputs, span.value, centreM, d1, d2);
  return { ...located, pulleys, lengthM: inputs.lengthM ?? lengthAt(centreM, d1, d2), warnings };
}

/** A typed span, or centres that stand in for it, with the driver at most. */
function spanGeometry({ spanM, centreM }: GeometrySpec, driverM: number | undefined): Found {
  const pulleys: Pulley[] = driverM ? [{ name: 'driver', role: 'driver', diameterM: driverM, wrapRad: null }] : [];
  if (spanM) return { span: taped(spanM, 'typed'), centreM: centreM ?? null, pulleys };
  if (!centreM) {
    const both = say`both pulleys, like ${example('pulleys', '280mm,1000mm')} or 48T,72T`;
    return lacking(
      'span',
      say`The span is needed. Add ${onTerminal('--span 400mm', 'it (like 400mm)')}, or ${the.centre}, or ${both}.`,
    );
  }
  const notes = [
    say`The centres stand in for the span, which is a little shorter. Add ${the.span} or both ${bare.pulleys} to be exact.`,
  ];
  return {
    span: { value: centreM, uncertainty: CENTRES_AS_SPAN, source: 'taken as the centres' },
    centreM,
    pulleys,
    notes,
  };
}

function impossibleSpan({ spec: { spanM, centreM }, belt, lengthM, units }: GeometryInputs): Found | null {
  if (spanM && centreM && spanM > centreM && differ(spanM, centreM)) {
    return impossible(say`${The.span} is longer than ${the.centre}, which no span can be. Check both.`);
  }
  // Without a length in the marking, a typed length may be that of an offcut that was weighed.
  if (!lengthM || !belt?.pitchLengthM || (spanM ?? centreM ?? 0) < lengthM / 2) return null;
  return impossible(
    say`${spanM ? The.span : The.centre} must be less than half the belt's length of ${formatLength(lengthM, units)}. Check it and ${the.belt}.`,
  );
}

/** Teeth on a belt of unknown pitch say nothing, but a span that is typed beside them still holds. */
function unknownPitch({ spec: { layout, pulleys = [] }, belt }: GeometryInputs): Geometry['missing'] {
  const toothed = (layout?.map(({ size }) => size) ?? pulleys).find((size) => 'teeth' in size);
  if (!toothed || belt?.pitchM) return [];
  const words = say`${layout ? The.layout : The.pulleys}: ${toothed.teeth}T needs a timing belt's pitch. Add its ${bare.belt}, or give a diameter like 120mm.`;
  return [{ ...words, part: 'pulleys' }];
}

export function resolveGeometry(inputs: GeometryInputs): Geometry {
  const { spec, belt, lengthM, units } = inputs;
  const unsized = unknownPitch(inputs);
  const sized = sizePulleys(spec.pulleys ?? [], belt, units);
  const [driverM, typedDrivenM] = sized.diametersM;
  const drivenM = typedDrivenM ?? (driverM && spec.centreM && lengthM && otherDiameter(lengthM, spec.centreM, driverM));
  const found =
    impossibleSpan(inputs) ??
    (spec.layout && unsized.length === 0
      ? layoutGeometry(inputs, spec.layout)
      : driverM && drivenM
        ? twoPulleyGeometry({ ...sized, ...inputs }, driverM, drivenM)
        : spanGeometry(spec, driverM));
  return {
    ...{ span: null, centreM: null, pulleys: [], spans: [], lengthM, grooves: sized.grooves, problems: [] },
    ...found,
    notes: [...sized.notes, ...(found.notes ?? [])],
    warnings: [...sized.warnings, ...(found.warnings ?? [])],
    missing: [...unsized, ...(found.missing ?? [])],
  };
}
