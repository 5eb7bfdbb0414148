import type { DriveOptions, Sourced } from '../drives/drive.js';
import { IncompleteError, InputError, type Warning } from '../errors.js';
import { formatLength, formatMassPerLength, formatTolerance, significant, type UnitSystem } from '../units/format.js';
import { plainText } from '../units/number.js';
import { dimensionOf, parseQuantity } from '../units/quantity.js';
import { type Belt, isOwnBelt } from './belt.js';
import { BUILT_IN, type Catalogue, nameKey } from './catalogue/catalogue.js';
import type { MassFigure } from './catalogue/schema.js';

/** Relative 95 % half-widths. They are this project's judgement: makers publish none. */
const UNCERTAINTY = { weighed: 0.01, typed: 0.02, published: 0.05, secondHand: 0.1, estimated: 0.2 };

/** Makers differ by up to a quarter, so a mass this many times off the catalogue's is a slip. */
const IMPLAUSIBLE_RATIO = 1.5;

/** Nearly every belt lies in these ranges, for when the catalogue has no figure. */
export const USUAL_KG_PER_M = { min: 0.001, max: 6 };
const USUAL_G_PER_M_PER_MM = { min: 0.5, max: 25 };

const WEIGH_IT = 'weigh the belt and add --weighed 325g, or weigh it in place with `beltsonic calibrate --clip`';

interface MassInputs {
  options: DriveOptions;
  belt: Belt | null;
  widthM: number | null;
  lengthM: number | null;
  maker: string | null;
  catalogue: Catalogue;
  units: UnitSystem;
}

interface KnownMasses {
  calibrated?: Sourced;
  listedMass: CatalogueMass | null;
  /** Against a target in hertz the mass does not decide the verdict. */
  isInHertz: boolean;
}

export interface CatalogueMass extends Sourced {
  isEstimate: boolean;
}

/** The catalogue's spelling of a maker. One that it does not hold stays as typed. */
export function resolveMaker(text: string, catalogue: Catalogue): string {
  const typed = plainText(text, '--maker');
  const key = nameKey(typed.replace(/\band\b/i, ''));
  const sources = new Set<string>();
  for (const { masses = [] } of catalogue.values()) for (const { source } of masses) sources.add(source);
  const makers = [...sources];
  const startsAlike = (other: string): boolean => key.length > 3 && (other.startsWith(key) || key.startsWith(other));
  return makers.find((maker) => nameKey(maker) === key) ?? makers.find((maker) => startsAlike(nameKey(maker))) ?? typed;
}

/** Null where the figure is by width and the width is unknown. */
function perLength(text: string, widthM: number | null, optionName: string): number | null {
  const dimension = dimensionOf(text, ['massPerLength', 'massPerArea'], optionName);
  const value = parseQuantity(text, dimension, optionName);
  if (dimension === 'massPerLength') return value;
  return widthM && Number((value * widthM).toPrecision(12));
}

function figuresFor(belt: Belt, catalogue: Catalogue): { figures: MassFigure[]; isEstimate: boolean } {
  const matching = (masses: MassFigure[] = []): MassFigure[] =>
    masses.filter(({ variant = null }) => variant === belt.variant);
  const own = matching(belt.entry.masses);
  if (own.length > 0 || belt.variant || !belt.entry.massLike) return { figures: own, isEstimate: false };
  return { figures: matching(catalogue.get(nameKey(belt.entry.massLike))?.masses), isEstimate: true };
}

/** The named maker's figure, or else the first, whose uncertainty then covers every maker's. */
export function catalogueMass(belt: Belt, maker: string | null, catalogue: Catalogue): CatalogueMass | null {
  const { figures, isEstimate: isBorrowed } = figuresFor(belt, catalogue);
  const ribs = belt.ribs ?? (belt.family === 'ribbed' ? 0 : 1);
  const massOf = ({ mass, perRib = true }: MassFigure): number =>
    (perLength(mass, belt.widthM, 'mass') ?? 0) * (perRib ? ribs : 1);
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
  const least = UNCERTAINTY[isEstimate ? 'estimated' : figure.secondHand ? 'secondHand' : 'published'];
  const kind = isEstimate ? `, estimated from ${basis}` : figure.secondHand ? ', second-hand' : '';
  return {
    value,
    uncertainty: Math.max(least, ...others.map((other) => Math.abs(other / value - 1))),
    source: figure.source + kind,
    isEstimate,
  };
}

function givenMass({ options: { mass, weighed }, widthM, lengthM, units }: MassInputs): Sourced | null {
  if (mass && weighed) throw new InputError('--mass and --weighed both give the mass. Keep one of them.');
  if (mass) {
    const value = perLength(mass, widthM, '--mass');
    if (!value)
      throw new IncompleteError(`--mass ${mass} is per unit of width. Add the belt's width, like --width 30mm.`);
    return { value, uncertainty: UNCERTAINTY.typed, source: 'typed' };
  }
  if (!weighed) return null;
  const kg = parseQuantity(weighed, 'mass', '--weighed');
  if (!lengthM)
    throw new IncompleteError('--weighed needs the length of what was weighed. Add it, like --length 1040mm.');
  return {
    value: kg / lengthM,
    uncertainty: weighingUncertainty(kg),
    source: `weighed, ${weighed.trim()} over ${formatLength(lengthM, units)}`,
  };
}

/** Which option would give the belt a mass. */
export function missingMassHint(belt: Belt, catalogue: Catalogue): string {
  if (figuresFor(belt, catalogue).figures.length === 0) {
    return `The catalogue has no mass for ${belt.marking}. Add --mass 0.31kg/m, or ${WEIGH_IT}.`;
  }
  return belt.family === 'ribbed' && !belt.ribs
    ? `The mass of ${belt.marking} depends on its ribs. Put their number in front, like 6${belt.marking}.`
    : `The mass of ${belt.marking} depends on its width. Add it, like --width 30mm.${belt.assumed === 'family' ? `\n${belt.note}` : ''}`;
}

/** The built-in figure for the belt, which a slip in the user's own catalogue cannot touch. */
function builtInMass(belt: Belt): Sourced | null {
  const entry = BUILT_IN.get(nameKey(belt.profile));
  return entry ? catalogueMass({ ...belt, entry }, null, BUILT_IN) : null;
}

type Doubted = Pick<MassInputs, 'belt' | 'widthM' | 'units'>;

/** `written` turns a mass by width into what to write, and where. */
function massDoubt(
  kgPerM: number,
  usual: Sourced | null,
  { belt, widthM, units }: Doubted,
  written: (mass: string) => string,
): string | null {
  const isPlausible = (mass: number): boolean => {
    if (usual) return Math.max(mass / usual.value, usual.value / mass) < IMPLAUSIBLE_RATIO;
    const [value, { min, max }] = widthM ? [mass / widthM, USUAL_G_PER_M_PER_MM] : [mass, USUAL_KG_PER_M];
    return value >= min && value <= max;
  };
  if (isPlausible(kgPerM)) return null;
  const known = usual ? `: ${belt?.marking} is about ${formatMassPerLength(usual.value, units)}` : ' for such a belt';
  const remedy = isPlausible(kgPerM * (widthM ?? 0) * 1000)
    ? `Gates meter sheets print "g/m" for g/m per mm of width: write ${written(`${significant(kgPerM * 1000, 3)}g/m/mm`)}.`
    : 'Check the number and its unit, and that it is for one belt.';
  return `A mass of ${formatMassPerLength(kgPerM, units)} is implausible${known}. ${remedy}`;
}

/** Why a mass from the user's own catalogue is likely a slip, if it is. */
export function ownMassDoubt(belt: Belt, kgPerM: number, units: UnitSystem): string | null {
  if (!isOwnBelt(belt)) return null;
  const doubt = massDoubt(kgPerM, builtInMass(belt), { belt, widthM: belt.widthM, units }, (mass) => mass);
  return doubt && `In your catalogue, ${doubt.replace('A', 'a')}`;
}

function catalogueWarnings(listed: CatalogueMass, { options, belt, maker }: MassInputs, isInHertz: boolean): Warning[] {
  const warnings: Warning[] = [];
  if (listed.isEstimate && !isInHertz) {
    const estimate = `The mass of ${belt?.marking} is an estimate, good to ${formatTolerance(listed.uncertainty)}, and so is the tension.`;
    warnings.push({ code: 'estimated-mass', message: `${estimate} To be sure, ${WEIGH_IT}.` });
  }
  if (options.maker && maker && !listed.source.startsWith(maker) && !listed.isEstimate) {
    const message = `The catalogue has no ${belt?.profile} mass from ${maker}, so the one from ${listed.source} is used. \`beltsonic belts\` lists the makers.`;
    warnings.push({ code: 'other-maker', message });
  }
  return warnings;
}

interface ResolvedMass {
  mass: Sourced;
  /** What such a belt weighs, where `mass` is implausible. */
  likelyKgPerM: number | null;
  warnings: Warning[];
}

/** Mass per metre of one belt: typed or weighed, else calibrated, else the catalogue's. */
export function resolveMass(inputs: MassInputs, { calibrated, listedMass, isInHertz }: KnownMasses): ResolvedMass {
  const { belt, catalogue, units } = inputs;
  const given = givenMass(inputs) ?? calibrated;
  const mass = given ?? listedMass;
  if (!mass) {
    if (belt) throw new IncompleteError(missingMassHint(belt, catalogue));
    throw new IncompleteError(
      "The belt's mass is needed. Add its marking, like --belt 1040-8M-50, or --mass 0.31kg/m.",
    );
  }
  const { value, uncertainty, source } = mass;
  const usual = (belt && isOwnBelt(belt) && builtInMass(belt)) || listedMass;
  const doubt = given
    ? massDoubt(value, usual, inputs, (text) => `--mass ${text}`)
    : belt && ownMassDoubt(belt, value, units);
  const warnings = listedMass && !given ? catalogueWarnings(listedMass, inputs, isInHertz) : [];
  if (doubt) warnings.unshift({ code: 'implausible-mass', message: doubt });
  return { mass: { value, uncertainty, source }, likelyKgPerM: (doubt && usual?.value) || null, warnings };
}

/** Relative, of a mass read from a scale. */
export function weighingUncertainty(kg: number): number {
  // A whole number of grams is taken to come from a scale that shows no finer.
  const roundingKg = Number.isInteger(Number((kg * 1000).toFixed(6))) ? 0.0005 : 0;
  return Math.max(UNCERTAINTY.weighed, roundingKg / kg);
}
