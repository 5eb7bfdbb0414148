import type { DriveSnapshot } from '../../drives/drive.js';
import { levelOf } from '../../drives/targets/target.js';
import { isGaugeable, tensionFromGauge, tensionUncertainty } from '../../drives/targets/tension.js';
import { InputError } from '../../errors.js';
import { splitDeflection } from '../../units/band.js';
import { dimensionOf, parseQuantity } from '../../units/quantity.js';
import type { Wording } from '../../words.js';
import { bare, example, say, The, the } from '../../words.js';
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
    plucks: plucks.map(({ atS, frequencyHz, uncertaintyHz, evidence, modeCount, stiffness, ring }) => ({
      atS,
      frequencyHz,
      uncertaintyHz,
      ...(evidence && { evidence }),
      ...(modeCount !== undefined && { modeCount }),
      ...(stiffness !== undefined && { stiffness }),
      ...(ring && { ring }),
    })),
  };
}

export function readingOfForce({ tensionN, gauge }: ForceReading, drive: DriveSnapshot): Reading {
  const { massKgPerM: mass, spanM: span } = drive;
  const level = levelOf(tensionN, { basis: 'force' }, mass?.value ?? null, span?.value ?? null);
  const { force, deflectionM: ruleM } = GAUGE_UNCERTAINTY;
  const uncertainty = gauge ? Math.hypot(force, ruleM / gauge.deflectionM, span?.uncertainty ?? 0) : force;
  const verdict = verdictFor(level, drive);
  return { ...level, uncertaintyN: tensionN * uncertainty, verdict, plucks: [], ...(gauge && { gauge }) };
}

/** A spring gauge that was pressed at mid-span. With no deflection, it is that of the target's own test. */
export function gaugeReading(forceN: number, typedM: number | undefined, drive: DriveSnapshot): ForceReading {
  const { spanM, gaugeStretchN = 0, gaugeDeflection = 0, isGaugeTarget } = drive;
  if (!spanM) throw new InputError(say`A gauge check needs the span. Add it, like ${example('span', '400mm')}.`);
  if (!typedM && !isGaugeTarget)
    throw new InputError('A gauge check needs both figures, such as: --deflection 19mm --force 62N');
  const deflectionM = typedM ?? gaugeDeflection * spanM.value;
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

export function typedPluck(text: string, name: Wording): VisitPluck {
  return { ...finishedReading(parseQuantity(text, 'frequency', name, LOGGABLE_HZ)), evidence: 'typed' };
}

/**
 * A reading as it is typed on a screen: `47.3` in hertz, a tension such as `380N`, or a gauge's `6lb at 3/8in`.
 * Against a target that is a gauge's force, a force alone is that gauge's too.
 */
export function parseTypedReading(text: string, name: Wording, drive: DriveSnapshot): VisitPluck | ForceReading {
  const [forceText, deflection] = splitDeflection(text, name);
  const { target } = drive;
  if (deflection === undefined && dimensionOf(text, ['frequency', 'force'], name) === 'frequency') {
    if (target?.minHz !== null) return typedPluck(text, name);
    throw new InputError(
      say`A frequency needs the belt's mass. Add ${the.mass}, or give the gauge's force with its unit, like 6lb.`,
    );
  }
  if (target?.minN === null) {
    throw new InputError(
      say`A gauge reads force, and this target is in Hz only. Add a known ${bare.belt} or its ${bare.mass}, and the span.`,
    );
  }
  const forceN = parseQuantity(forceText, 'force', name);
  if (deflection === undefined && !drive.isGaugeTarget) return { tensionN: forceN };
  return gaugeReading(forceN, deflection === undefined ? undefined : parseQuantity(deflection, 'length', name), drive);
}
