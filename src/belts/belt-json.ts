import { plainText } from '../units/number.js';
import { The } from '../words.js';
import { identifyBelt } from './belt.js';
import { BUILT_IN, type Catalogue } from './catalogue/catalogue.js';
import type { Marking } from './markings/marking.js';
import { catalogueMass, missingMassHint, ownMassDoubt, resolveMaker } from './mass.js';

export interface BeltDescription extends Marking {
  massKgPerM: number | null;
  /** Relative 95 % half-width. */
  massUncertainty: number | null;
  massSource: string | null;
  /** When there is no mass: which input would give one. */
  massHint: string | null;
}

/** Decodes a marking and looks up its mass. */
export function describeBelt(text: string, catalogue: Catalogue = BUILT_IN, maker?: string): BeltDescription {
  const named = maker ? resolveMaker(plainText(maker, The.maker), catalogue) : null;
  const belt = identifyBelt(text, catalogue, named);
  const mass = catalogueMass(belt, named ?? belt.maker, catalogue);
  const { entry: _entry, plainNote: _plainNote, ...marking } = belt;
  return {
    ...marking,
    note: (mass && ownMassDoubt(belt, mass.value, 'metric')?.message) ?? belt.note,
    massKgPerM: mass?.value ?? null,
    massUncertainty: mass?.uncertainty ?? null,
    massSource: mass?.source ?? null,
    massHint: mass ? null : missingMassHint(belt, catalogue).message,
  };
}
