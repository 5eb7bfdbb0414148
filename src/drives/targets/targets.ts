import type { Belt } from '../../belts/belt.js';
import { nameKey } from '../../belts/catalogue/catalogue.js';
import { IncompleteError, InputError } from '../../errors.js';
import type { Target } from '../drive.js';
import { typedUnits } from '../options.js';
import { LOAD_METHODS } from './load-methods.js';
import type { Band, GaugeTest, Method, MethodInputs, Shortfall } from './method.js';
import { fullTarget, type Givens, PUBLICATIONS, type StatedTarget, suppliedTargets, typedTarget } from './stated.js';
import { forceByWidth } from './tables.js';
import { USUAL_DEFLECTION } from './tension.js';
import { TIMING_METHODS } from './timing-methods.js';
import { V_METHODS } from './v-methods.js';

/** In order of preference, unless `rankOf` says otherwise. */
export const METHODS: Method[] = [...LOAD_METHODS, ...V_METHODS, ...TIMING_METHODS];

export interface Recommendation {
  target: Target;
  working: string[];
  gauge: GaugeTest;
  caveat?: Band['caveat'];
  /** Knowing the load would not replace it. */
  isAheadOfLoad?: boolean;
}

export interface TargetChoice {
  chosen: Recommendation | null;
  alternatives: Recommendation[];
  /** Methods that cover the belt but are not worked out, each with the reason. */
  unused: { method: string; reason: string }[];
  hint: string | null;
}

interface TargetInputs extends Omit<MethodInputs, 'belt'>, Givens {
  maker: string | null;
}

const OWN_TARGET = 'give your own, like --target 400N..450N or --target 110Hz';
const KEPT_WITHOUT_TARGET =
  'This drive was registered with no target, but there is one for it. `beltsonic drives show` says how to adopt it.';

/** SDP/SI's test, with its allowance for the belt's stretch where that is published. */
export function usualGaugeTest({ belt, spanM, lengthM }: TargetInputs): GaugeTest {
  const stiffnessN = belt && forceByWidth('sdpStretch', belt.profile, belt.widthM);
  return { deflection: USUAL_DEFLECTION, stretchN: stiffnessN && lengthM ? (stiffnessN * spanM) / lengthM : 0 };
}

function fromStated(stated: StatedTarget, inputs: TargetInputs): Recommendation {
  const { working = [], gauge = usualGaugeTest(inputs) } = stated;
  return { target: fullTarget(stated, inputs.massKgPerM, inputs.spanM), working, gauge };
}

function fromMethod(method: Method, band: Band, inputs: TargetInputs, isAheadOfLoad?: boolean): Recommendation {
  const { id, label, source, deflection } = method;
  const stated: StatedTarget = {
    method: id,
    label,
    source: PUBLICATIONS[source] ?? source,
    kind: LOAD_METHODS.includes(method) ? 'load' : 'table',
    basis: 'force',
    min: band.minN,
    nominal: band.nominalN,
    max: band.maxN,
    working: band.working,
    // A maker's own deflection test is repeated as published, with no allowance for stretch.
    gauge: band.gauge ?? (deflection ? { deflection, stretchN: 0 } : undefined),
  };
  const { target, working, gauge } = fromStated(stated, inputs);
  return { target, working, gauge, caveat: band.caveat, isAheadOfLoad };
}

/** The kept target, with today's working where that still leads to it. */
function fromKept(stated: StatedTarget, found: Recommendation[], inputs: TargetInputs): Recommendation {
  const kept = fromStated(stated, inputs);
  const today = found.find(({ target }) => target.method === stated.method);
  const isSame = (key: 'minN' | 'nominalN' | 'maxN'): boolean =>
    Math.abs((today?.target[key] ?? 0) / kept.target[key] - 1) < 1e-9;
  if (today && isSame('minN') && isSame('nominalN') && isSame('maxN')) return { ...today, target: kept.target };
  return { ...kept, working: ['These are the figures that the drive was registered with.'], caveat: today?.caveat };
}

function reasonOf(shortfall: Shortfall): string {
  return 'needs' in shortfall ? `add ${shortfall.needs.join(', ').replace(/, (?!.*, )/, ' and ')}` : shortfall.problem;
}

function requested(typed: string, inputs: TargetInputs): Recommendation {
  const { belt } = inputs;
  const method = METHODS.find(({ id }) => nameKey(id) === nameKey(typed));
  const covering = METHODS.filter((other) => !belt || other.covers(belt)).map(({ id }) => id);
  const remedy = covering.length > 0 ? `Choose from ${covering.join(', ')}.` : `Leave it out and ${OWN_TARGET}.`;
  if (!method) throw new InputError(`--method: "${typed.slice(0, 40)}" is not a method. ${remedy}`);
  if (!belt)
    throw new IncompleteError(`--method ${method.id} needs the belt's marking. Add it, like --belt 1040-8M-50.`);
  if (!method.covers(belt)) throw new InputError(`--method ${method.id} does not cover ${belt.marking}. ${remedy}`);
  const result = method.band({ ...inputs, belt });
  if ('minN' in result) return fromMethod(method, result, inputs);
  const Failure = 'needs' in result ? IncompleteError : InputError;
  throw new Failure(`--method ${method.id} gives no target: ${reasonOf(result)}.`);
}

/** Linear drives are rare, so an ordinary belt's owner is not asked for a peak force. */
function isWorthMentioning({ id }: Method, shortfall: Shortfall, { openEnded }: Belt): boolean {
  return id !== 'open-ended' || openEnded || 'problem' in shortfall;
}

function hintFor(belt: Belt | null, shortfalls: [Method, Shortfall][]): string {
  if (!belt) return `For a target, add the belt's marking with --belt, or ${OWN_TARGET}.`;
  const cost = ([, shortfall]: [Method, Shortfall]): number => ('needs' in shortfall ? shortfall.needs.length : 9);
  const [method, shortfall] = shortfalls.toSorted((a, b) => cost(a) - cost(b))[0] ?? [];
  if (!method || !shortfall) return `No method here covers ${belt.marking}. For a target, ${OWN_TARGET}.`;
  if ('needs' in shortfall) return `For a target, ${reasonOf(shortfall)}, or ${OWN_TARGET}.`;
  return `${method.id} does not apply: ${shortfall.problem}. For a target, ${OWN_TARGET}.`;
}

/** Optibelt's methods lead for its own belts. North American practice goes by Continental's table, even with a known load. */
function rankOf(method: Method, maker: string | null, isInInches: boolean): number {
  if (maker === 'Optibelt' && method.source === maker) return 0;
  if (!method.isAheadOfLoad?.(isInInches)) return 3;
  return method.id === 'continental' ? 1 : 2;
}

/** A kept target, else the user's, the method asked for, the machine's or belt's own, or the first method that applies. */
export function chooseTarget(inputs: TargetInputs): TargetChoice {
  const { options, belt, maker, kept } = inputs;
  const found = suppliedTargets(inputs).map((stated) => fromStated(stated, inputs));
  const typed = typedTarget(options);
  if (options.method && !kept.target) found.unshift(requested(options.method, inputs));
  if (typed) found.unshift(fromStated(typed, inputs));
  const { pulleys, layout, span, centre } = options;
  const isInInches = typedUnits(pulleys || layout ? { pulleys, layout } : { span, centre }) === 'imperial';
  const covering = METHODS.filter((method) => belt && method.covers(belt));
  const methodInputs = belt && { ...inputs, belt };
  const shortfalls: [Method, Shortfall][] = [];
  const onRequest: TargetChoice['unused'] = [];
  for (const method of covering.sort((a, b) => rankOf(a, maker, isInInches) - rankOf(b, maker, isInInches))) {
    if (!methodInputs || found.some(({ target }) => target.method === method.id)) continue;
    const result = method.band(methodInputs);
    if (method.isOnRequest && method.id !== kept.target?.method) {
      if ('minN' in result) onRequest.push({ method: method.id, reason: `on request, for ${method.summary}` });
    } else if ('minN' in result) {
      found.push(fromMethod(method, result, inputs, method.isAheadOfLoad?.(isInInches)));
    } else if (isWorthMentioning(method, result, methodInputs.belt)) shortfalls.push([method, result]);
  }
  const chosen = kept.target === undefined ? (found[0] ?? null) : kept.target && fromKept(kept.target, found, inputs);
  const alternatives = found.filter(({ target }) => target.method !== chosen?.target.method);
  const unused = [
    ...shortfalls.map(([{ id }, shortfall]) => ({ method: id, reason: reasonOf(shortfall) })),
    ...onRequest,
  ];
  const hint = found.length > 0 ? KEPT_WITHOUT_TARGET : hintFor(belt, shortfalls);
  return { chosen, alternatives, unused, hint: chosen ? null : hint };
}
