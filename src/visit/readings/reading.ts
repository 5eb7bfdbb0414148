import type { DriveSnapshot } from '../../drives/drive.js';
import { levelOf } from '../../drives/targets/target.js';
import {
  frequencyFromTension,
  isGaugeable,
  tensionFromGauge,
  tensionUncertainty,
} from '../../drives/targets/tension.js';
import { InputError } from '../../errors.js';
import type { GaugeCheck } from '../../units/band.js';
import { splitGaugeText } from '../../units/band.js';
import { dimensionOf, parseQuantity } from '../../units/quantity.js';
import type { Wording } from '../../words.js';
import { bare, example, onTerminal, say, The, the } from '../../words.js';
import { finishedReading } from '../listening/heard.js';
import type { Reading } from '../measurement.js';
import type { MeasuredPluck } from '../plucks.js';
import type { ForceReading, VisitPluck } from '../visit.js';
import { summarizePlucks } from './agreement.js';
import { verdictFor } from './verdict.js';

/** Allows 5 % on a gauge's force, and about 1.5 mm on a deflection read from a rule. */
const GAUGE_UNCERTAINTY = { force: 0.05, deflectionM: 0.0015 };

/** No belt rings outside this, and no log takes such a reading. */
export const LOGGABLE_HZ = { min: 1, max: 20_000 };

export function readingOfPlucks(plucks: MeasuredPluck[], drive: DriveSnapshot): Reading {
  const { massKgPerM: mass, spanM: span } = drive;
  const { frequencyHz, uncertaintyHz } = summarizePlucks(plucks);
  const level = levelOf(frequencyHz, { basis: 'frequency' }, mass?.value ?? null, span?.value ?? null);
  const uncertainty =
    mass && span && tensionUncertainty(uncertaintyHz / frequencyHz, span.uncertainty, mass.uncertainty);
  return {
    frequencyHz,
    tensionN: level.tensionN,
    uncertaintyN: level.tensionN && uncertainty && level.tensionN * uncertainty,
    verdict: verdictFor(level, drive),
    plucks: plucks.map(({ atS, frequencyHz, uncertaintyHz, evidence, modeCount, isByMicrophone, stiffness, ring }) => ({
      atS,
      frequencyHz,
      uncertaintyHz,
      ...(evidence && { evidence }),
      ...(modeCount !== undefined && { modeCount }),
      ...(isByMicrophone && { isByMicrophone }),
      ...(stiffness !== undefined && { stiffness }),
      ...(ring && { ring }),
    })),
  };
}

export function readingOfForce({ tensionN: readN, gauge }: ForceReading, drive: DriveSnapshot): Reading {
  const { massKgPerM: mass, spanM: span, gaugeStretchN = 0 } = drive;
  // A check that was made before the span was known gets its tension once it is.
  const pressedN = gauge && span ? tensionFromGauge(gauge.forceN, gauge.deflectionM / span.value, gaugeStretchN) : 0;
  const tensionN = readN || (pressedN > 0 ? pressedN : null);
  const frequencyHz = tensionN && mass && span && frequencyFromTension(tensionN, mass.value, span.value);
  const { force, deflectionM: ruleM } = GAUGE_UNCERTAINTY;
  const uncertainty = gauge ? Math.hypot(force, ruleM / gauge.deflectionM, span?.uncertainty ?? 0) : force;
  const verdict = verdictFor({ tensionN, frequencyHz, gauge }, drive);
  return {
    tensionN,
    frequencyHz,
    uncertaintyN: tensionN && tensionN * uncertainty,
    verdict,
    plucks: [],
    ...(gauge && { gauge }),
  };
}

/** The figure that a target's deflection test fixes, which need not be typed again. */
function fixedFigure({ target, spanM, isGaugeTarget, gaugeDeflection }: DriveSnapshot): Partial<GaugeCheck> {
  const pressed = target?.pressed;
  if (pressed) return pressed.under ? { forceN: pressed.min.forceN } : { deflectionM: pressed.min.deflectionM };
  return isGaugeTarget && spanM && gaugeDeflection ? { deflectionM: gaugeDeflection * spanM.value } : {};
}

/** A spring gauge that was pressed at mid-span. A figure that is left out is that of the target's own test. */
export function gaugeReading(
  typedN: number | undefined,
  typedM: number | undefined,
  drive: DriveSnapshot,
): ForceReading {
  const { spanM, gaugeStretchN = 0, target } = drive;
  if (!spanM && !target?.pressed)
    throw new InputError(say`A gauge check needs the span. Add it, like ${example('span', '400mm')}.`);
  const fixed = fixedFigure(drive);
  const forceN = typedN ?? fixed.forceN;
  const deflectionM = typedM ?? fixed.deflectionM;
  if (!forceN || !deflectionM) {
    const both = onTerminal('--deflection 19mm --force 62N', '62N at 19mm');
    throw new InputError(say`A gauge check needs both figures, such as: ${both}`);
  }
  if (!spanM) return { tensionN: null, gauge: { deflectionM, forceN } };
  if (!isGaugeable(deflectionM / spanM.value)) {
    throw new InputError(
      say`${The.deflection} must be from 1/500 to 1/10 of the span. Deflect it by about 1/64 of the span.`,
    );
  }
  const tensionN = tensionFromGauge(forceN, deflectionM / spanM.value, gaugeStretchN);
  if (tensionN > 0) return { tensionN, gauge: { deflectionM, forceN } };
  throw new InputError(
    say`Even a belt with no tension needs more ${bare.force} than that for this ${bare.deflection}. Tighten it and check again.`,
  );
}

/** The same from the text of its two figures. */
export function typedGaugeReading(
  force: string | undefined,
  deflection: string | undefined,
  drive: DriveSnapshot,
): ForceReading {
  const forceN = force === undefined ? undefined : parseQuantity(force, 'force', The.force);
  const deflectionM = deflection === undefined ? undefined : parseQuantity(deflection, 'length', The.deflection);
  return gaugeReading(forceN, deflectionM, drive);
}

export function typedPluck(text: string, name: Wording): VisitPluck {
  return { ...finishedReading(parseQuantity(text, 'frequency', name, LOGGABLE_HZ)), evidence: 'typed' };
}

/**
 * A reading as it is typed on a screen: `47.3` in hertz, a tension such as `380N`, or a gauge's `6lb at 3/8in`.
 * Against a target that is a deflection test, the figure that the test leaves open is enough.
 */
export function parseTypedReading(text: string, name: Wording, drive: DriveSnapshot): VisitPluck | ForceReading {
  const [first, second] = splitGaugeText(text, name);
  const { target, isGaugeTarget } = drive;
  const mayBeDeflection = second !== undefined || isGaugeTarget;
  const dimension = dimensionOf(first, ['frequency', 'force', ...(mayBeDeflection ? ['length' as const] : [])], name);
  if (dimension === 'frequency' && second === undefined) {
    if (target?.minHz !== null) return typedPluck(text, name);
    const lacking = drive.spanM ? the.mass : say`${the.mass} and ${the.span}`;
    throw new InputError(say`A frequency needs the belt's mass. Add ${lacking}, or give ${gaugeFigureWanted(drive)}.`);
  }
  if (target?.minN === null && !target.pressed) {
    throw new InputError(
      say`A gauge reads force, and this target is in Hz only. Add a known ${bare.belt} or its ${bare.mass}, and the span.`,
    );
  }
  if (!mayBeDeflection) return { tensionN: parseQuantity(first, 'force', name) };
  return dimension === 'length' ? typedGaugeReading(second, first, drive) : typedGaugeReading(first, second, drive);
}

/** What to type for a gauge check, with an example. */
export function gaugeFigureWanted({ target }: DriveSnapshot): string {
  const under = target?.pressed?.under;
  return under ? `the deflection under ${under} with its unit, like 8mm` : "the gauge's force with its unit, like 6lb";
}
