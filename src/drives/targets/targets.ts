import type { Belt } from '../../belts/belt.js';
import { nameKey } from '../../belts/catalogue/catalogue.js';
import type { Obstacle } from '../../errors.js';
import { InputError } from '../../errors.js';
import type { TypedBand } from '../../units/band.js';
import type { UnitSystem } from '../../units/format.js';
import type { Words } from '../../words.js';
import { asWords, example, listOf, onTerminal, say, The, the } from '../../words.js';
import type { Condition } from '../duty/duty.js';
import { LOAD_METHODS } from './load-methods.js';
import { ALL_MAKERS, makersRange, withNamingNote } from './makers-range.js';
import type { Method, MethodInputs, Recommendation, Shortfall, TensionBand } from './method.js';
import type { Preset } from './presets.js';
import type { WrittenTarget } from './stated.js';
import { PUBLICATIONS, statedFrom, suppliedTargets, typedTarget, workingOf, writtenTargetOf } from './stated.js';
import { forceByWidth } from './tables.js';
import type { GaugeTest, StatedTarget, Target } from './target.js';
import { areSameBand, isInBothUnits, LABEL_ROUNDING, targetOf } from './target.js';
import { isGaugeable, USUAL_DEFLECTION } from './tension.js';
import { TIMING_METHODS } from './timing-methods.js';
import { V_METHODS } from './v-methods.js';

/** In order of preference, unless `rankOf` says otherwise. */
export const METHODS: Method[] = [...LOAD_METHODS, ...V_METHODS, ...TIMING_METHODS];

/** What the user said of the target. */
export interface TargetSpec {
  method?: Method;
  target?: TypedBand;
  targetNew?: TypedBand;
  preset?: Preset;
}

interface TargetInputs extends Omit<MethodInputs, 'belt' | 'massKgPerM' | 'spanM'> {
  spec: TargetSpec;
  belt: Belt | null;
  /** The maker that the options or the marking name. */
  namedMaker: string | null;
  units: UnitSystem;
  massKgPerM: number | null;
  spanM: number | null;
  /** The registered target, where it still holds. Null where the drive was registered with none. */
  held: StatedTarget | null | undefined;
}

export interface TargetChoice {
  chosen: Recommendation | null;
  alternatives: Recommendation[];
  /** Methods that cover the belt but are not worked out, each with the reason. */
  unusedMethods: { method: string; reason: string }[];
  /** With no target: what would give one. Null where the mass or the span must come first. */
  hint: Words | null;
  missing: Obstacle<'method'>[];
  problems: Obstacle<'target'>[];
}

const OWN_TARGET = say`give your own, like ${example('target', '400N..450N')} or ${example('target', '110Hz')}`;
const HELD_WITHOUT_TARGET = say`This drive was registered with no target, but there is one for it.${onTerminal(' `beltsonic drives show` says how to adopt it.')}`;
export const ONLY_FOR_NEW = say`${The.targetNew} is not used, as this belt counts as used. If it is new, ${onTerminal('add --condition new', 'say so')}. If not, add ${the.target} for a used one.`;

export function parseMethod(text: string): Method {
  const method = METHODS.find(({ id }) => nameKey(id) === nameKey(text));
  if (method) return method;
  const names = METHODS.map(({ id }) => id).join(', ');
  throw new InputError(say`${The.method}: "${text.slice(0, 40)}" is not a method. Choose from ${names}.`);
}

/** SDP/SI's test, with its allowance for the belt's stretch where that is published. */
export function usualGaugeTest({ belt, spanM, lengthM }: TargetInputs): GaugeTest {
  const stiffnessN = belt && forceByWidth('sdpStretch', belt.profile, belt.widthM);
  return {
    deflection: USUAL_DEFLECTION,
    stretchN: stiffnessN && spanM && lengthM ? (stiffnessN * spanM) / lengthM : 0,
  };
}

function recommend(stated: StatedTarget, working: string[], inputs: TargetInputs): Recommendation {
  const target = targetOf(stated, inputs.massKgPerM, inputs.spanM);
  return { stated, target, working, gauge: stated.gauge ?? usualGaugeTest(inputs) };
}

function fromWritten(written: WrittenTarget, inputs: TargetInputs): Recommendation[] {
  const usual = usualGaugeTest(inputs);
  const stated = statedFrom(written, inputs.spanM, usual.stretchN);
  const target = writtenTargetOf(written, stated, inputs.massKgPerM, inputs.spanM);
  return target ? [{ stated, target, working: workingOf(written.band), gauge: stated?.gauge ?? usual }] : [];
}

/** Whether the user asked for the method, by its own name or by its maker's. */
function isNamed(method: Method, { spec, namedMaker }: TargetInputs): boolean {
  return method === spec.method || Boolean(namedMaker && method.makers?.test(namedMaker));
}

function fromMethod(method: Method, band: TensionBand, inputs: TargetInputs): Recommendation {
  const { id, label, source, deflection, isAheadOfLoad } = method;
  const stated: StatedTarget = {
    method: id,
    label,
    source: PUBLICATIONS[source] ?? source,
    kind: LOAD_METHODS.includes(method) ? 'load' : 'table',
    basis: 'force',
    min: band.minN,
    nominal: band.nominalN,
    max: band.maxN,
    // A maker's own deflection test is repeated as published, with no allowance for stretch.
    gauge: band.gauge ?? (deflection ? { deflection, stretchN: 0 } : usualGaugeTest(inputs)),
  };
  return { ...recommend(stated, band.working, inputs), caveat: band.caveat, reminder: band.reminder, isAheadOfLoad };
}

/** The registered target, with today's working where that still leads to it. */
function fromHeld(stated: StatedTarget, found: Recommendation[], inputs: TargetInputs): Recommendation {
  const held = recommend(stated, ['These are the figures that the drive was registered with.'], inputs);
  const today = found.find(({ target }) => target.method === stated.method);
  if (!today || !areSameBand(today.target, held.target, LABEL_ROUNDING))
    return { ...held, caveat: today?.caveat, reminder: today?.reminder };
  return { ...today, stated: { ...stated, gauge: today.stated?.gauge }, target: { ...today.target, ...held.target } };
}

function reasonOf(shortfall: Shortfall): Words {
  return 'needs' in shortfall ? say`add ${listOf(shortfall.needs)}` : asWords(shortfall.problem);
}

/** Why the method that was asked for gives no band, if it gives none. */
function requestObstacles(
  method: Method,
  result: TensionBand | Shortfall | null,
  belt: Belt | null,
): Partial<Pick<TargetChoice, 'missing' | 'problems'>> {
  const name = say`${The.method} ${method.id}`;
  const lacking = (words: Words) => ({ missing: [{ ...words, part: 'method' as const }] });
  const wrong = (words: Words) => ({ problems: [{ ...words, part: 'target' as const }] });
  if (!belt) return lacking(say`${name} needs the belt's marking. Add it, like ${example('belt', '1040-8M-50')}.`);
  if (!method.covers(belt)) {
    const covering = METHODS.filter((other) => other.covers(belt)).map(({ id }) => id);
    const remedy = covering.length > 0 ? `Choose from ${covering.join(', ')}.` : say`Leave it out and ${OWN_TARGET}.`;
    return wrong(say`${name} does not cover ${belt.marking}. ${remedy}`);
  }
  if (!result || 'minN' in result) return {};
  return ('needs' in result ? lacking : wrong)(say`${name} gives no target: ${reasonOf(result)}.`);
}

/** A gauge's force that no tension gives on this span. */
function gaugeProblems({ stated }: Recommendation): Obstacle<'target'>[] {
  if (!stated?.gauge || (isGaugeable(stated.gauge.deflection) && stated.min > 0)) return [];
  const words = say`That force and deflection in ${the.target} do not suit this span. Check both: a span is usually deflected by about 1/64 of its length.`;
  return [{ ...words, part: 'target' }];
}

/** Linear drives are rare, so an ordinary belt's owner is not asked for a peak force. */
function isWorthMentioning({ id }: Method, shortfall: Shortfall, { openEnded }: Belt): boolean {
  return id !== 'open-ended' || openEnded || 'problem' in shortfall;
}

function hintFor(
  { belt, spec, massKgPerM, spanM, duty }: TargetInputs,
  shortfalls: [Method, Shortfall][],
): Words | null {
  if (spec.targetNew && duty.condition === 'used') return ONLY_FOR_NEW;
  if (!massKgPerM || !spanM) return null;
  if (!belt) return say`For a target, add the belt's marking${onTerminal(' with --belt')}, or ${OWN_TARGET}.`;
  const cost = ([, shortfall]: [Method, Shortfall]): number => ('needs' in shortfall ? shortfall.needs.length : 9);
  const [method, shortfall] = shortfalls.toSorted((a, b) => cost(a) - cost(b))[0] ?? [];
  if (!method || !shortfall) return say`No method here covers ${belt.marking}. For a target, ${OWN_TARGET}.`;
  if ('needs' in shortfall) return say`For a target, ${reasonOf(shortfall)}, or ${OWN_TARGET}.`;
  return say`${method.id} does not apply: ${shortfall.problem}. For a target, ${OWN_TARGET}.`;
}

function rankOf(method: Method, inputs: TargetInputs): number {
  if (method === inputs.spec.method) return 0;
  if (isNamed(method, inputs)) return 1;
  return method.isAheadOfLoad ? 2 : 3;
}

/** A V-belt takes the range of all the makers, unless a method that was named gives a target. `ranked` goes by `rankOf`. */
function inOrderOfUse(ranked: Recommendation[], inputs: TargetInputs): Recommendation[] {
  const [first, ...others] = ranked;
  const range = inputs.belt?.family === 'v' && makersRange(ranked, inputs);
  if (!first || !range) return ranked;
  const isFirstNamed = METHODS.some((method) => method.id === first.target.method && isNamed(method, inputs));
  return isFirstNamed ? [withNamingNote(first, range, inputs.units), ...others, range] : [range, ...ranked];
}

/** The user's own band for a belt in this condition. */
export function typedBand({ target, targetNew }: TargetSpec, condition: Condition | undefined): TypedBand | undefined {
  return condition === 'new' ? (targetNew ?? target) : target;
}

/** The registered target, else the user's, the method asked for, the machine's or belt's own, or the makers'. */
export function chooseTarget(inputs: TargetInputs): TargetChoice {
  const { spec, belt, massKgPerM, spanM, held } = inputs;
  const methodInputs = belt && massKgPerM && spanM ? { ...inputs, belt, massKgPerM, spanM } : null;
  const byMethod: Recommendation[] = [];
  const shortfalls: [Method, Shortfall][] = [];
  const onRequest: TargetChoice['unusedMethods'] = [];
  let requested: TensionBand | Shortfall | null = null;
  const covering = METHODS.filter((method) => belt && method.covers(belt));
  for (const method of covering.sort((a, b) => rankOf(a, inputs) - rankOf(b, inputs))) {
    if (!methodInputs) break;
    const result = method.band(methodInputs);
    if (method === spec.method) requested = result;
    if (method.isOnRequest && method !== spec.method && method.id !== held?.method) {
      if ('minN' in result) onRequest.push({ method: method.id, reason: `on request, for ${method.summary}` });
    } else if ('minN' in result) byMethod.push(fromMethod(method, result, inputs));
    else if (isWorthMentioning(method, result, methodInputs.belt)) shortfalls.push([method, result]);
  }

  const band = typedBand(spec, inputs.duty.condition);
  const typed = band ? fromWritten(typedTarget(band), inputs) : [];
  const byMakers = inOrderOfUse(byMethod, inputs);
  const asked = byMakers.filter(({ target }) => target.method === spec.method?.id);
  const supplied = suppliedTargets(spec.preset, belt).flatMap((written) => fromWritten(written, inputs));
  const found = [...new Set([...typed, ...asked, ...supplied, ...byMakers])];
  // A target that was asked for and cannot be had is never replaced by another.
  const [first = null] = band ? typed : spec.method ? asked : found;
  // A deflection test that was registered with no span left no figures to hold.
  const isHeld = held !== undefined && !(held === null && first?.target.pressed);
  const chosen = isHeld ? held && fromHeld(held, found, inputs) : first;
  const { missing = [], problems = [] } = spec.method && !held ? requestObstacles(spec.method, requested, belt) : {};
  return {
    chosen,
    alternatives: found.filter(
      ({ target }) => ![chosen?.target.method, ALL_MAKERS].includes(target.method) && isInBothUnits(target),
    ),
    unusedMethods: [
      ...shortfalls.map(([{ id }, shortfall]) => ({ method: id, reason: reasonOf(shortfall).message })),
      ...onRequest,
    ],
    hint: chosen ? null : first ? HELD_WITHOUT_TARGET : hintFor(inputs, shortfalls),
    missing,
    problems: [...problems, ...typed.flatMap(gaugeProblems)],
  };
}

/** Those that come from makers' methods; undefined where there are none. */
export function methodTargets(recommendations: Recommendation[]): Target[] | undefined {
  const targets = recommendations
    .map(({ target }) => target)
    .filter(isInBothUnits)
    .filter(({ kind }) => kind);
  return targets.length > 0 ? targets : undefined;
}
