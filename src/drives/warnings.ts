import { noteOn } from '../belts/belt.js';
import type { Warning } from '../errors.js';
import { warning } from '../errors.js';
import { formatForce, formatFrequency, formatLength } from '../units/format.js';
import { parseQuantity } from '../units/quantity.js';
import type { Wording } from '../words.js';
import { listOf, say, The, the } from '../words.js';
import type { Drive } from './drive.js';
import { gapIn } from './obstacles.js';
import { implausiblePulley, implausibleSpeed, poorEngagement, smallPulley } from './pulley-checks.js';
import { overRating } from './ratings/index.js';
import { implausibleTarget } from './target-checks.js';
import { unusedInputs } from './unused-inputs.js';

// Gates asks for 20 pitches, or for 30 top widths. Most small V-belt drives have fewer, so only a third of that warns.
const SHORTEST_SPAN = { pitches: 20, topWidths: 10 };
const LOWEST_MICROPHONE_HZ = 20;

/** By code. Each check gives a message, or nothing if all is well. */
type Checks = Record<string, (drive: Drive) => Wording | null | undefined>;

function markingAssumed({ belt, spec }: Drive): Wording | null {
  const isLengthUnused = spec.spanM || spec.centreM || spec.layout || spec.lengthM;
  if (!belt || (belt.assumed === 'length' && isLengthUnused)) return null;
  return belt.assumed === 'family' && spec.widthM ? null : noteOn(belt);
}

/** A frequency or a deflection test that was given for the span needs no length for it. */
function roughSpan(drive: Drive): Wording | undefined {
  return ['frequency', 'gauge'].includes(drive.targetForm) ? undefined : gapIn(drive, 'exactSpan');
}

function wearLimitInBand({ target, replaceBelow }: Drive): Wording | null {
  const { tensionN, frequencyHz } = replaceBelow ?? {};
  const isInBand = (tensionN ?? 0) > (target?.minN ?? Infinity) || (frequencyHz ?? 0) > (target?.minHz ?? Infinity);
  return isInBand
    ? say`${The.replaceBelow} is above the bottom of the target, so a good belt could be called worn out. Check both.`
    : null;
}

function shortSpan({ belt, spanM, target, units }: Drive): Wording | null {
  const topWidthM = belt?.entry.topWidth ? parseQuantity(belt.entry.topWidth, 'length', 'topWidth') : 0;
  const shortestM = belt?.pitchM ? SHORTEST_SPAN.pitches * belt.pitchM : SHORTEST_SPAN.topWidths * topWidthM;
  // A frequency that was given for this span already allows for the stiffness.
  if (!spanM || spanM.value >= shortestM || target?.basis === 'frequency') return null;
  const rule = belt?.pitchM ? `${SHORTEST_SPAN.pitches} tooth pitches` : `${SHORTEST_SPAN.topWidths} top widths`;
  return `The span is shorter than ${formatLength(shortestM, units)} (${rule}), so the belt's stiffness makes the tension read high. Pluck a longer span if there is one.`;
}

function overloaded({ duty, workingLimitN, loaded, units }: Drive): Wording | null {
  // On a linear drive the tension, itself at least the driving force, counts towards the limit.
  const carriedN = (2 * (duty.peakForceN ?? 0)) / duty.beltCount;
  if (!workingLimitN || carriedN < workingLimitN) return loaded && overRating(loaded);
  const [carried, limit] = [carriedN, workingLimitN].map((forceN) => formatForce(forceN, units));
  return say`Tension and driving force come to ${carried}, but the belt's working limit is ${limit}. Check ${the.peakForce}, or fit a stronger belt.`;
}

function loadUnused(drive: Drive): Wording | null {
  const { spec, target, duty, chosen, family } = drive;
  if (!(spec.powerW || spec.torqueNm) || duty.missing.length === 0) return null;
  // A V-belt's table is for a fully loaded belt, so it is safe at any load.
  if (target && family === 'v') return null;

  // The load would not change these targets, or their own caveat already asks for the pulleys.
  if (target && (!target.kind || spec.method || chosen?.isAheadOfLoad || chosen?.caveat)) return null;
  return say`The load is left out of the target until you add ${listOf(duty.missing)}.`;
}

function lowFrequency({ target }: Drive): Wording | null {
  if (!target?.minHz || target.minHz >= LOWEST_MICROPHONE_HZ) return null;
  return `The target starts at ${formatFrequency(target.minHz)}, and a microphone hears little below ${LOWEST_MICROPHONE_HZ} Hz. Use an optical sensor.`;
}

const SHAPE_CHECKS: Checks = {
  'rough-span': roughSpan,
  'small-pulley': smallPulley,
  'implausible-pulley': implausiblePulley,
  'implausible-speed': implausibleSpeed,
  'marking-assumed': markingAssumed,
  'poor-engagement': poorEngagement,
};

const TARGET_CHECKS: Checks = {
  'implausible-target': implausibleTarget,

  overloaded,
  'inputs-disagree': wearLimitInBand,
  'input-unused': unusedInputs,
  'load-unused': loadUnused,
  'short-span': shortSpan,
  'low-frequency': lowFrequency,
};

function run(checks: Checks, drive: Drive): Warning[] {
  return Object.entries(checks).flatMap(([code, check]) => {
    const text = check(drive);
    return text ? [warning(code, text)] : [];
  });
}

export function withWarnings(drive: Drive): Drive {
  const shapeWarnings = [...drive.shapeWarnings, ...run(SHAPE_CHECKS, drive)];
  const caveat = drive.chosen?.caveat;
  const warnings = [...drive.warnings, ...shapeWarnings, ...run(TARGET_CHECKS, drive), ...(caveat ? [caveat] : [])];
  return { ...drive, shapeWarnings, warnings };
}
