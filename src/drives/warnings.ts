import type { Warning } from '../errors.js';
import { formatForce, formatFrequency, formatLength } from '../units/format.js';
import { parseQuantity } from '../units/quantity.js';
import { implausiblePulley, implausibleSpeed, poorEngagement, smallPulley } from './pulley-checks.js';
import { implausibleTarget } from './target-checks.js';
import type { DrivePlan, DriveShape } from './work-out.js';

// Gates asks for 20 pitches, or for 30 top widths. Most small V-belt drives have fewer, so only a third of that warns.
const SHORTEST_SPAN = { pitches: 20, topWidths: 10 };
const LOWEST_MICROPHONE_HZ = 20;

/** By code. Each check gives a message, or nothing if all is well. */
type Checks<Subject> = Record<string, (subject: Subject) => string | null | undefined>;

function markingAssumed({ belt, options }: DriveShape): string | null | undefined {
  const isLengthUnused = options.span || options.centre || options.layout || options.length;
  if (belt?.assumed === 'length' && isLengthUnused) return null;
  return belt?.assumed === 'family' && options.width ? null : belt?.note;
}

function shortSpan({ belt, drive: { spanM, target }, units }: DrivePlan): string | null {
  const topWidthM = belt?.entry.topWidth ? parseQuantity(belt.entry.topWidth, 'length', 'topWidth') : 0;
  const shortestM = belt?.pitchM ? SHORTEST_SPAN.pitches * belt.pitchM : SHORTEST_SPAN.topWidths * topWidthM;
  // A frequency that was given for this span already allows for the stiffness.
  if (!spanM || spanM.value >= shortestM || target?.basis === 'frequency') return null;
  const rule = belt?.pitchM ? `${SHORTEST_SPAN.pitches} tooth pitches` : `${SHORTEST_SPAN.topWidths} top widths`;
  return `The span is shorter than ${formatLength(shortestM, units)} (${rule}), so the belt's stiffness makes the tension read high. Pluck a longer span if there is one.`;
}

function targetAboveLimit({ drive: { target, workingLimitN }, units }: DrivePlan): string | null {
  if (!target?.nominalN || !workingLimitN || target.nominalN <= workingLimitN) return null;
  const [wanted, limit] = [target.nominalN, workingLimitN].map((forceN) => formatForce(forceN, units));
  return `The target of ${wanted} is above the belt's working limit of ${limit}. Check the inputs, or ask the belt's maker.`;
}

function overloaded({ duty, drive: { workingLimitN }, units }: DrivePlan): string | null {
  // On a linear drive the tension, itself at least the driving force, counts towards the limit.
  const carriedN = (2 * (duty.peakForceN ?? 0)) / duty.beltCount;
  if (!workingLimitN || carriedN < workingLimitN) return null;
  const [carried, limit] = [carriedN, workingLimitN].map((forceN) => formatForce(forceN, units));
  return `Tension and driving force come to ${carried}, but the belt's working limit is ${limit}. Check --peak-force, or fit a stronger belt.`;
}

function loadUnused({ drive: { options, target }, duty, chosen }: DrivePlan): string | null {
  if (!(options.power || options.torque) || duty.missing.length === 0) return null;
  // The load would not change these targets, or their own caveat already asks for the pulleys.
  if (target && (!target.kind || options.method || chosen?.isAheadOfLoad || chosen?.caveat)) return null;
  return `The load is left out of the target until you add ${duty.missing.join(' and ')}.`;
}

function lowFrequency({ drive: { target } }: DrivePlan): string | null {
  if (!target || target.minHz >= LOWEST_MICROPHONE_HZ) return null;
  return `The target starts at ${formatFrequency(target.minHz)}, and a microphone hears little below ${LOWEST_MICROPHONE_HZ} Hz. Use an optical sensor.`;
}

const SHAPE_CHECKS: Checks<DriveShape> = {
  'small-pulley': smallPulley,
  'implausible-pulley': implausiblePulley,
  'implausible-speed': implausibleSpeed,
  'marking-assumed': markingAssumed,
  'poor-engagement': poorEngagement,
};

const TARGET_CHECKS: Checks<DrivePlan> = {
  'implausible-target': implausibleTarget,
  'target-above-limit': targetAboveLimit,
  overloaded,
  'load-unused': loadUnused,
  'short-span': shortSpan,
  'low-frequency': lowFrequency,
};

function run<Subject>(checks: Checks<Subject>, subject: Subject): Warning[] {
  return Object.entries(checks).flatMap(([code, check]) => {
    const message = check(subject);
    return message ? [{ code, message }] : [];
  });
}

export function shapeWarnings(shape: DriveShape): Warning[] {
  return run(SHAPE_CHECKS, shape);
}

export function driveWarnings(plan: DrivePlan): Warning[] {
  const caveat = plan.chosen?.caveat;
  return [...shapeWarnings(plan), ...run(TARGET_CHECKS, plan), ...(caveat ? [caveat] : [])];
}
