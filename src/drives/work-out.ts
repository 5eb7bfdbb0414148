import type { Belt } from '../belts/belt.js';
import { identifyBelt } from '../belts/belt.js';
import type { Catalogue } from '../belts/catalogue/catalogue.js';
import { BUILT_IN } from '../belts/catalogue/catalogue.js';
import { brandOf } from '../belts/markings/trade.js';
import type { CatalogueMass } from '../belts/mass.js';
import { catalogueMass, resolveMaker, resolveMass } from '../belts/mass.js';
import type { Obstacle, Warning } from '../errors.js';
import { attempt, disagreement, InputError } from '../errors.js';
import type { UnitSystem } from '../units/format.js';
import { formatForce, formatLength } from '../units/format.js';
import type { Sourced } from '../units/number.js';
import { plainText } from '../units/number.js';
import { parseQuantity } from '../units/quantity.js';
import type { Wording, Words } from '../words.js';
import { asWords, say, The, the } from '../words.js';
import type { Drive, DriveContext, DriveSnapshot, Gap } from './drive.js';
import { remarks } from './drive.js';
import type { Duty } from './duty/duty.js';
import { resolveDuty } from './duty/duty.js';
import { resolveGeometry } from './geometry/geometry.js';
import { statedServiceFactor, underLoad } from './ratings/index.js';
import type { DriveSpec } from './spec.js';
import type { Recommendation } from './targets/method.js';
import { presetNotes } from './targets/presets.js';
import { spanNotes } from './targets/stated.js';
import { workingLimit } from './targets/tables.js';
import type { StatedTarget } from './targets/target.js';
import { levelOf } from './targets/target.js';
import { chooseTarget, methodTargets, typedBand, usualGaugeTest } from './targets/targets.js';
import { unusedNotes } from './unused-inputs.js';

/** Registered figures that stand in place of today's. Whatever is absent is worked out afresh. */
export interface HeldFigures {
  ownBelt?: Belt;
  lengthM?: number;
  mass?: CatalogueMass | null;
  span?: Sourced | null;
  /** Null where the drive was registered with none. */
  target?: StatedTarget | null;
  /** The span that the drive's own figures in hertz were given for. */
  onSpanM?: number;
}

/** What is known of the belt itself. A typed size replaces the marking's. */
interface KnownBelt {
  /** As its marking says. */
  marked: Belt | null;
  belt: Belt | null;
  maker: string | null;
  widthM: number | null;
  lengthM: number | null;
  /** Why the marking cannot be read. */
  unread: Words | null;
}

const identified = new WeakMap<Catalogue, Map<string, Belt | InputError>>();
/** Enough for a plant, and a bound for a page that stays open while someone types. */
const MOST_IDENTIFIED = 5000;

/** A plant has far fewer markings than drives, so each is decoded once. */
function beltNamed(marking: string, catalogue: Catalogue, maker: string | null): Belt | InputError {
  const known = identified.get(catalogue) ?? new Map<string, Belt | InputError>();
  const key = `${maker} ${marking}`;
  const found = known.get(key) ?? attempt(() => identifyBelt(marking, catalogue, maker));
  if (known.size < MOST_IDENTIFIED) identified.set(catalogue, known.set(key, found));
  return found;
}

export function readBelt(spec: DriveSpec, held: HeldFigures, catalogue: Catalogue = BUILT_IN): KnownBelt {
  const { marking, options } = spec;
  const typedMaker = spec.maker ? resolveMaker(spec.maker, catalogue) : null;
  const found = marking ? (held.ownBelt ?? beltNamed(marking, catalogue, typedMaker)) : null;
  const [marked, unread] = found instanceof InputError ? [null, found.words] : [found, null];
  const widthM = spec.widthM ?? marked?.widthM ?? null;
  const belt = marked && { ...marked, widthM };
  // A preset's belt in another width is another part.
  if (belt && widthM && !options.belt && options.width) belt.marking = `${belt.profile}-${+(widthM * 1000).toFixed(1)}`;
  const lengthM = spec.lengthM ?? held.lengthM ?? marked?.pitchLengthM ?? null;
  return { marked, belt, maker: typedMaker ?? marked?.maker ?? null, widthM, lengthM, unread };
}

function sizeWarnings(spec: DriveSpec, { marked }: KnownBelt, held: HeldFigures, units: UnitSystem): Warning[] {
  const sizes = [
    ['width', spec.widthM, marked?.widthM],
    ['length', spec.lengthM, held.lengthM ?? marked?.pitchLengthM],
  ] as const;
  return sizes.flatMap(([key, typedM, markedM]) => {
    if (!spec.options.belt || !typedM || !markedM || Math.abs(typedM / markedM - 1) <= 0.02) return [];
    const found = say`The marking gives a ${key} of ${formatLength(markedM, units)}, but ${the[key]} is ${formatLength(typedM, units)}.`;
    return disagreement(say`${found} ${The[key]} is used: check both.`);
  });
}

function limitOf(belt: Belt | null): Drive['limit'] {
  const own = belt?.entry.workingLimit;
  if (own) return { forceN: parseQuantity(own.force, 'force', 'workingLimit'), source: own.source };
  return belt && !belt.line ? workingLimit(belt.profile, belt.widthM) : null;
}

/** Marks a figure that came with a preset as the preset's, not as typed. */
function withPresetSource(
  figure: Sourced | null,
  key: 'mass' | 'span',
  { options, preset }: DriveSpec,
): Sourced | null {
  const isPreset = preset && !options[key] && figure?.source === 'typed';
  return isPreset ? { ...figure, source: `${preset.source} preset` } : figure;
}

/** What a preset knows of its machine, so far as the typed options leave that standing. */
function machineOf(
  { preset, options, adjusters }: DriveSpec,
  belt: Belt | null,
  { beltCount }: Duty,
): Partial<DriveSnapshot> {
  const belts = preset?.belts?.length === beltCount ? preset.belts : undefined;
  // Belts of 2 mm pitch position things. They never share a pulley as a matched set.
  const isUsuallySeparate = preset?.isAdjustedSeparately || belt?.pitchM === 0.002;
  return {
    machine: preset?.machine,
    namedBelts: options.span ? belts?.map(({ name }) => ({ name })) : belts,
    isAdjustedSeparately: (adjusters ? adjusters === 'each' : isUsuallySeparate) || undefined,
    isIndependent: (adjusters !== 'one' && preset?.isIndependent) || undefined,
    isReadRound: preset?.isReadRound || undefined,
    pluckAt: options.span ? undefined : preset?.pluckAt,
  };
}

function targetFormOf(spec: DriveSpec, chosen: Recommendation | null): Drive['targetForm'] {
  const band = typedBand(spec, spec.condition) ?? (chosen ? undefined : spec.targetNew);
  return band?.gauge ? 'gauge' : (chosen?.target.basis ?? band?.basis ?? 'none');
}

function countNotes(belt: Belt | null, groovesFilled: number): Wording[] {
  const notes = [
    groovesFilled > 1 &&
      say`The sheaves have ${groovesFilled} grooves, so ${groovesFilled} belts are assumed. Give ${the.belts} if there are fewer.`,
    belt?.variant === 'banded' &&
      !belt.note &&
      say`${belt.marking} is one banded belt of ${belt.ribs} ribs, and the figures are for all of it. Count separate belts with ${the.belts}.`,
  ];
  return notes.filter((note) => note !== false);
}

/** A drive's figures, not yet checked for likely typos or against the belt's limit. */
export function workOut(spec: DriveSpec, held: HeldFigures, context: DriveContext): Drive {
  const { catalogue = BUILT_IN, units = spec.units } = context;
  const { preset, options } = spec;
  const known = readBelt(spec, held, catalogue);
  const { belt, maker, unread } = known;

  const listedMass = held.mass ?? (belt && catalogueMass(belt, maker, catalogue));
  const weighed = resolveMass(spec, { ...known, catalogue, units, listedMass, calibrated: context.calibratedMass });
  const geometry = resolveGeometry({ spec, belt, lengthM: known.lengthM, units });
  const span = held.span ?? geometry.span;
  const [massKgPerM, spanM] = [weighed.mass?.value ?? null, span?.value ?? null];
  const groovesFilled = (!spec.beltCount && !belt?.ribs && geometry.grooves) || 1;
  const given = resolveDuty(spec, geometry.pulleys, preset?.belts?.length ?? groovesFilled);
  const limit = limitOf(belt);
  const workingLimitN = limit?.forceN ?? null;

  const { pulleys, centreM, lengthM } = geometry;
  const band = typedBand(spec, given.condition);
  const tensionN = band?.basis === 'force' && !band.gauge ? band.nominal : null;
  const load = underLoad(spec, { belt, maker, pulleys, lengthM, duty: given, service: given.service, tensionN, units });
  const loaded = 'part' in load ? null : load;
  // The tension allows for the same service factor as the rating.
  const duty = { ...given, serviceFactor: (loaded && statedServiceFactor(loaded)) ?? given.serviceFactor };

  const force = (newtons: number): string => formatForce(newtons, units);
  const namedMaker = maker ?? (belt && spec.marking ? brandOf(spec.marking) : null);
  const figures = { belt, namedMaker, units, massKgPerM, spanM, pulleys, centreM, lengthM, duty, workingLimitN };
  const inputs = { ...figures, spec, held: held.target, force };
  const { chosen, alternatives, unusedMethods, hint, ...obstacles } = chooseTarget(inputs);
  const targetForm = targetFormOf(spec, chosen);
  const gauge = span && (chosen?.gauge ?? usualGaugeTest(inputs));

  // A label may leave out the pulleys, or name a belt that only the plant's catalogue knows. It gives the span instead.
  const isFilled = ({ part }: Obstacle<Gap>): boolean =>
    !!held.span && (part === 'span' || (part === 'pulleys' && !!unread));
  const missing: Drive['missing'] = [
    ...weighed.missing,
    ...geometry.missing.filter((gap) => !isFilled(gap)),
    ...obstacles.missing,
  ];
  const targetHint = chosen ? null : (hint ?? missing[0] ?? null);
  if (targetHint) missing.push({ ...targetHint, part: 'target' });
  if ('part' in load) missing.push(load);
  // Where no figure comes from the marking, one that cannot be read is only a label.
  const isLabel = targetForm === 'frequency' || targetForm === 'gauge' || (held.mass && held.target !== undefined);
  const notes = [
    ...geometry.notes,
    ...countNotes(belt, groovesFilled),
    ...spanNotes(chosen?.stated, spanM, units),
    ...(spec.target || spec.method || preset ? [] : presetNotes(belt, span?.value)),
    ...unusedNotes(spec, belt, duty),
  ];
  const { replaceBelow } = spec;
  const shapeWarnings = [...sizeWarnings(spec, known, held, units), ...geometry.warnings, ...duty.warnings];
  return {
    options,
    marking: belt?.marking ?? (spec.marking ? plainText(spec.marking, The.belt) : null),
    family: belt?.family ?? null,
    beltCount: duty.beltCount,
    condition: duty.condition,
    massKgPerM: withPresetSource(weighed.mass, 'mass', spec),
    spanM: withPresetSource(span, 'span', spec),
    target: chosen?.target ?? null,
    reminder: chosen?.reminder,

    replaceBelow:
      replaceBelow && levelOf(replaceBelow.nominal, { ...replaceBelow, onSpanM: held.onSpanM }, massKgPerM, spanM),
    workingLimitN,
    gaugeStretchN: gauge?.stretchN ?? 0,
    gaugeDeflection: gauge?.deflection,
    otherTargets: methodTargets(alternatives),

    isGaugeTarget: targetForm === 'gauge' || undefined,
    // Unless the target is a tension, the mass does not decide the verdict.
    warnings: weighed.warnings.filter(({ code }) => code !== 'estimated-mass' || targetForm !== 'frequency'),
    spec,
    units,
    belt,
    maker,
    namedMaker,
    geometry,
    duty,
    loaded,
    limit,
    listedMass,
    likelyKgPerM: weighed.likelyKgPerM,
    chosen,
    alternatives,
    unusedMethods,
    targetForm,
    shapeWarnings,
    missing,
    problems: [
      ...spec.problems,
      ...(unread && !isLabel ? [{ ...unread, part: 'marking' as const }] : []),
      ...geometry.problems,
      ...obstacles.problems,
    ],
    ...remarks(targetHint, notes.map(asWords)),
    ...machineOf(spec, belt, duty),
  };
}
