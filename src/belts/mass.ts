import type { Obstacle } from '../errors.js';
import { type Warning, warning } from '../errors.js';
import { formatLength, formatMassPerLength, formatTolerance, significant, type UnitSystem } from '../units/format.js';
import type { Sourced } from '../units/number.js';
import { dimensionOf, parseQuantity } from '../units/quantity.js';
import type { Wording, Words } from '../words.js';
import { example, onTerminal, say, The, withExample } from '../words.js';
import { type Belt, isOwnBelt, noteOn } from './belt.js';
import { BUILT_IN, type Catalogue, nameKey } from './catalogue/catalogue.js';
import type { MassFigure } from './catalogue/schema.js';

/** Relative 95 % half-widths. They are this project's judgement: makers publish none. */
const UNCERTAINTY = { weighed: 0.01, typed: 0.02, published: 0.05, secondHand: 0.1, estimated: 0.2 };

/** Makers differ by up to a quarter, so a mass this many times off the catalogue's is a typo. */
const IMPLAUSIBLE_RATIO = 1.5;

/** Nearly every belt lies in these ranges, for when the catalogue has no figure. */
export const USUAL_KG_PER_M = { min: 0.001, max: 6 };
const USUAL_G_PER_M_PER_MM = { min: 0.5, max: 25 };

const WEIGH_IT = say`weigh the belt and add ${withExample('weighed', '325g')}${onTerminal(', or weigh it in place with `beltsonic calibrate --clip`')}`;

/** In kg/m, or in kg/m for each metre of width. */
interface TypedMass {
  value: number;
  isByWidth: boolean;
  text: string;
}

/** What the user said of the belt's mass. */
export interface MassSpec {
  mass?: TypedMass;
  weighed?: { kg: number; text: string };
  maker?: string;
}

interface MassInputs {
  belt: Belt | null;
  widthM: number | null;
  lengthM: number | null;
  maker: string | null;
  catalogue: Catalogue;
  units: UnitSystem;
  listedMass: CatalogueMass | null;
  calibrated?: Sourced;
}

export interface CatalogueMass extends Sourced {
  isEstimate: boolean;
}

export function makersIn(catalogue: Catalogue): string[] {
  return [...new Set([...catalogue.values()].flatMap(({ masses = [] }) => masses.map(({ source }) => source)))];
}

/** The catalogue's spelling of a maker. One that it does not hold stays as typed. */
export function resolveMaker(typed: string, catalogue: Catalogue): string {
  const key = nameKey(typed.replace(/\band\b/i, ''));
  const makers = makersIn(catalogue);
  const startsAlike = (other: string): boolean => key.length > 3 && (other.startsWith(key) || key.startsWith(other));
  return makers.find((maker) => nameKey(maker) === key) ?? makers.find((maker) => startsAlike(nameKey(maker))) ?? typed;
}

export function parseMass(text: string, name: Wording): TypedMass {
  const dimension = dimensionOf(text, ['massPerLength', 'massPerArea'], name);
  return { value: parseQuantity(text, dimension, name), isByWidth: dimension === 'massPerArea', text };
}

/** Null where the figure is by width and the width is unknown. */
function perLength({ value, isByWidth }: TypedMass, widthM: number | null): number | null {
  return isByWidth ? widthM && Number((value * widthM).toPrecision(12)) : value;
}

function figuresFor(belt: Belt, catalogue: Catalogue): { figures: MassFigure[]; isEstimate: boolean } {
  const matching = (masses: MassFigure[] = []): MassFigure[] => {
    const ofVariant = masses.filter(({ variant = null }) => variant === belt.variant);
    const ofLine = ofVariant.filter(({ line }) => line === belt.line);
    return ofLine.length > 0 ? ofLine : ofVariant.filter(({ line }) => !line);
  };
  const own = matching(belt.entry.masses);
  if (own.length > 0 || belt.variant || !belt.entry.massLike) return { figures: own, isEstimate: false };
  return { figures: matching(catalogue.get(nameKey(belt.entry.massLike))?.masses), isEstimate: true };
}

/** The named maker's figure, or else the first, whose uncertainty then covers every maker's. */
export function catalogueMass(belt: Belt, maker: string | null, catalogue: Catalogue): CatalogueMass | null {
  const { figures, isEstimate: isBorrowed } = figuresFor(belt, catalogue);
  const ribs = belt.ribs ?? (belt.family === 'ribbed' ? 0 : 1);
  const massOf = ({ mass, perRib = true }: MassFigure): number =>
    (perLength(parseMass(mass, 'mass'), belt.widthM) ?? 0) * (perRib ? ribs : 1);
  const named = figures.find(({ source }) => source === maker);
  const figure = named ?? figures[0];
  const value = figure && massOf(figure);
  if (!value) return null;
  const others = named
    ? []
    : figures
        .filter(({ isOutlier }) => !isOutlier)
        .map(massOf)
        .filter(Boolean);
  const basis = isBorrowed ? belt.entry.massLike : figure.estimatedFrom;
  const isEstimate = basis !== undefined;
  const least =
    (isBorrowed && belt.entry.massLikeUncertainty) ||
    UNCERTAINTY[isEstimate ? 'estimated' : figure.secondHand ? 'secondHand' : 'published'];
  const kind = isEstimate ? `, estimated from ${basis}` : figure.secondHand ? ', second-hand' : '';
  return {
    value,
    uncertainty: Math.max(least, ...others.map((other) => Math.abs(other / value - 1))),
    source: figure.source + kind,
    isEstimate,
  };
}

/** The typed or weighed mass, or what it lacks. Null where neither was given. */
function givenMass({ mass, weighed }: MassSpec, { widthM, lengthM, units }: MassInputs): Sourced | Words | null {
  if (mass) {
    const value = perLength(mass, widthM);
    if (value) return { value, uncertainty: UNCERTAINTY.typed, source: 'typed' };
    return say`${The.mass} ${mass.text} is per unit of width. Add the belt's width, like ${example('width', '30mm')}.`;
  }
  if (!weighed) return null;
  if (!lengthM)
    return say`${The.weighed} needs the length of what was weighed. Add it, like ${example('length', '1040mm')}.`;
  const source = `weighed, ${weighed.text} over ${formatLength(lengthM, units)}`;
  return { value: weighed.kg / lengthM, uncertainty: weighingUncertainty(weighed.kg), source };
}

/** Which option would give the belt a mass. */
export function missingMassHint(belt: Belt | null, catalogue: Catalogue): Words {
  const typed = withExample('mass', '0.31kg/m');
  if (!belt)
    return say`The belt's mass is needed. Add its marking, like ${example('belt', '1040-8M-50')}, or ${typed}.`;
  if (figuresFor(belt, catalogue).figures.length === 0) {
    return say`The catalogue has no mass for ${belt.marking}. Add ${typed}, or ${WEIGH_IT}.`;
  }
  return belt.family === 'ribbed' && !belt.ribs
    ? say`The mass of ${belt.marking} depends on its ribs. Put their number in front, like 6${belt.marking}.`
    : say`The mass of ${belt.marking} depends on its width. Add it, like ${example('width', '30mm')}.${belt.assumed === 'family' && say`\n${noteOn(belt)}`}`;
}

/** The built-in figure for the belt, which a typo in the user's own catalogue cannot touch. */
function builtInMass(belt: Belt): Sourced | null {
  const entry = BUILT_IN.get(nameKey(belt.profile));
  return entry ? catalogueMass({ ...belt, entry }, null, BUILT_IN) : null;
}

type Doubted = Pick<MassInputs, 'belt' | 'widthM' | 'units'>;

/** Goes on from "A mass of". `written` turns a mass by width into what to write, and where. */
function massDoubt(
  kgPerM: number,
  usual: Sourced | null,
  { belt, widthM, units }: Doubted,
  written: (mass: string) => Wording,
): Words | null {
  const isPlausible = (mass: number): boolean => {
    if (usual) return Math.max(mass / usual.value, usual.value / mass) < IMPLAUSIBLE_RATIO;
    const [value, { min, max }] = widthM ? [mass / widthM, USUAL_G_PER_M_PER_MM] : [mass, USUAL_KG_PER_M];
    return value >= min && value <= max;
  };
  if (isPlausible(kgPerM)) return null;
  const known = usual ? `: ${belt?.marking} is about ${formatMassPerLength(usual.value, units)}` : ' for such a belt';
  const remedy = isPlausible(kgPerM * (widthM ?? 0) * 1000)
    ? say`Gates meter sheets print "g/m" for g/m per mm of width: write ${written(`${significant(kgPerM * 1000, 3)}g/m/mm`)}.`
    : 'Check the number and its unit, and that it is for one belt.';
  return say`${formatMassPerLength(kgPerM, units)} is implausible${known}. ${remedy}`;
}

/** Why a mass from the user's own catalogue is likely a typo, if it is. */
export function ownMassDoubt(belt: Belt, kgPerM: number, units: UnitSystem): Words | null {
  if (!isOwnBelt(belt)) return null;
  const doubt = massDoubt(kgPerM, builtInMass(belt), { belt, widthM: belt.widthM, units }, (mass) => mass);
  return doubt && say`In your catalogue, a mass of ${doubt}`;
}

function catalogueWarnings(listed: CatalogueMass, spec: MassSpec, { belt, maker }: MassInputs): Warning[] {
  if (listed.isEstimate) {
    const estimate = `The mass of ${belt?.marking} is an estimate, good to ${formatTolerance(listed.uncertainty)}, and so is the tension.`;
    return [warning('estimated-mass', say`${estimate} To be sure, ${WEIGH_IT}.`)];
  }
  if (!spec.maker || !maker || listed.source.startsWith(maker)) return [];
  const found = `The catalogue has no ${belt?.profile} mass from ${maker}, so the one from ${listed.source} is used.`;
  return [warning('other-maker', say`${found}${onTerminal(' `beltsonic belts` lists the makers.')}`)];
}

interface ResolvedMass {
  mass: Sourced | null;
  /** What such a belt weighs, where `mass` is implausible. */
  likelyKgPerM: number | null;
  warnings: Warning[];
  missing: Obstacle<'mass'>[];
}

/** Mass per metre of one belt: typed or weighed, else calibrated, else the catalogue's. */
export function resolveMass(spec: MassSpec, inputs: MassInputs): ResolvedMass {
  const { belt, catalogue, units, listedMass } = inputs;
  const given = givenMass(spec, inputs) ?? inputs.calibrated;
  const mass = given ?? listedMass ?? missingMassHint(belt, catalogue);
  if ('message' in mass) return { mass: null, likelyKgPerM: null, warnings: [], missing: [{ ...mass, part: 'mass' }] };

  const { value, uncertainty, source } = mass;
  const usual = (belt && isOwnBelt(belt) && builtInMass(belt)) || listedMass;
  const ofGiven = given && massDoubt(value, usual, inputs, (text) => example('mass', text));
  const doubt = given ? ofGiven && say`A mass of ${ofGiven}` : belt && ownMassDoubt(belt, value, units);
  const warnings = listedMass && !given ? catalogueWarnings(listedMass, spec, inputs) : [];
  if (doubt) warnings.unshift(warning('implausible-mass', doubt));
  return { mass: { value, uncertainty, source }, likelyKgPerM: (doubt && usual?.value) || null, warnings, missing: [] };
}

/** Relative, of a mass read from a scale. */
export function weighingUncertainty(kg: number): number {
  // A whole number of grams is taken to come from a scale that shows no finer.
  const roundingKg = Number.isInteger(Number((kg * 1000).toFixed(6))) ? 0.0005 : 0;
  return Math.max(UNCERTAINTY.weighed, roundingKg / kg);
}
