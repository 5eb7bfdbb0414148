import type { Drive } from '../../drives/drive.js';
import {
  frequencyFromTension,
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

export function readingOfPlucks(plucks: MeasuredPluck[], { massKgPerM, spanM, target }: Drive): Reading {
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

export function readingOfGauge({ deflectionM, forceN }: NonNullable<Measurement['gauge']>, drive: Drive): Reading {
  const { massKgPerM, spanM } = drive;
  if (!massKgPerM || !spanM) {
    throw new InputError(
      'A gauge reads force, and this target is in Hz only. Add a known --belt or its --mass, and the --span.',
    );
  }
  const tensionN = tensionFromGauge(drive, deflectionM, forceN);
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
