import type { DriveSnapshot } from '../../drives/drive.js';
import {
  frequencyFromTension,
  isGaugeable,
  tensionFromFrequency,
  tensionFromGauge,
  tensionUncertainty,
} from '../../drives/targets/tension.js';
import { InputError } from '../../errors.js';
import type { MeasuredPluck, Measurement, Reading } from '../measurement.js';
import { verdictFor } from '../verdict/verdict.js';
import { summarizePlucks } from './agreement.js';

/** Allows 5 % on the gauge's force, and about 1.5 mm on a deflection read from a rule. */
const GAUGE_UNCERTAINTY = { force: 0.05, deflectionM: 0.0015 };

export function readingOfPlucks(plucks: MeasuredPluck[], { massKgPerM, spanM, target }: DriveSnapshot): Reading {
  const { frequencyHz, uncertaintyHz } = summarizePlucks(plucks);
  const tensionN = massKgPerM && spanM && tensionFromFrequency(frequencyHz, massKgPerM.value, spanM.value);
  const uncertainty =
    massKgPerM && spanM && tensionUncertainty(uncertaintyHz / frequencyHz, spanM.uncertainty, massKgPerM.uncertainty);
  return {
    frequencyHz,
    tensionN,
    uncertaintyN: tensionN && uncertainty && tensionN * uncertainty,
    verdict: verdictFor(frequencyHz, target),
    plucks: plucks.map(({ atS, frequencyHz, uncertaintyHz, stiffness, ring }) => ({
      atS,
      frequencyHz,
      uncertaintyHz,
      ...(stiffness !== undefined && { stiffness }),
      ...(ring && { ring }),
    })),
  };
}

export function readingOfGauge(
  { deflectionM, forceN }: NonNullable<Measurement['gauge']>,
  drive: DriveSnapshot,
): Reading {
  const { massKgPerM, spanM } = drive;
  if (!massKgPerM || !spanM) {
    throw new InputError(
      'A gauge reads force, and this target is in Hz only. Add a known --belt or its --mass, and the --span.',
    );
  }
  if (!isGaugeable(deflectionM / spanM.value)) {
    throw new InputError('--deflection must be from 1/500 to 1/10 of the span. Deflect it by about 1/64 of the span.');
  }
  const tensionN = tensionFromGauge(forceN, deflectionM / spanM.value, drive.gaugeStretchN ?? 0);
  if (tensionN <= 0) {
    throw new InputError(
      'Even a belt with no tension needs more --force than that for this --deflection. Tighten it and check again.',
    );
  }
  const frequencyHz = frequencyFromTension(tensionN, massKgPerM.value, spanM.value);
  const { force, deflectionM: ruleM } = GAUGE_UNCERTAINTY;
  return {
    frequencyHz,
    tensionN,
    uncertaintyN: tensionN * Math.hypot(force, ruleM / deflectionM, spanM.uncertainty),
    verdict: verdictFor(frequencyHz, drive.target),
    plucks: [],
  };
}
