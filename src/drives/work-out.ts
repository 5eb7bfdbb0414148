import { type Belt, identifyBelt } from '../belts/belt.js';
import { BUILT_IN, type Catalogue } from '../belts/catalogue/catalogue.js';
import { type CatalogueMass, catalogueMass, resolveMaker, resolveMass } from '../belts/mass.js';
import { IncompleteError, InputError, type Warning } from '../errors.js';
import { formatForce, formatLength, type UnitSystem } from '../units/format.js';
import { plainText } from '../units/number.js';
import { parseQuantity } from '../units/quantity.js';
import type { Drive, DriveOptions, Sourced } from './drive.js';
import { type Duty, resolveDuty } from './duty/duty.js';
import { type Bearings, parseBearings } from './duty/loads.js';
import { disagreement, type Geometry, resolveGeometry } from './geometry/geometry.js';
import { type KeptFigures, type StillKept, stillKept } from './kept-figures.js';
import { givenOptions, mergeDriveOptions, typedUnits } from './options.js';
import { findPreset, type Preset, presetNotes } from './presets.js';
import { frequencyTarget, leadingTarget, spanNotes } from './targets/stated.js';
import { workingLimit } from './targets/tables.js';
import { chooseTarget, type TargetChoice, usualGaugeTest } from './targets/targets.js';

export interface DriveContext {
  catalogue?: Catalogue;
  /** Replaces the catalogue's mass, but not a typed or weighed one. */
  calibratedMass?: Sourced;
  /** For the figures in messages; by default those that the drive was typed in. */
  units?: UnitSystem;
  /** What the drive was registered with. It wins wherever the options that it came from are unchanged. */
  kept?: KeptFigures | null;
  /** Warnings from the power ratings, which only some commands load. */
  loadWarnings?: (shape: DriveShape) => Warning[];
  /** For work that advises no tension: a target past what the belt can bear is not refused. */
  allowOverload?: true;
  /** For work that gives no verdict: a variable-pitch sheave needs no taped centres. */
  allowRoughSpan?: true;
}

/** The belt, pulleys and load: all that can be said of a drive with no mass or target. */
export interface DriveShape {
  /** With those of the preset. */
  options: DriveOptions;
  belt: Belt | null;
  maker: string | null;
  geometry: Omit<Geometry, 'span'>;
  duty: Duty;
  units: UnitSystem;
}

/** A drive with all its working. */
export interface DrivePlan extends DriveShape, Omit<TargetChoice, 'hint'> {
  drive: Drive;
  bearings: Bearings | null;
  limit: { forceN: number; source: string } | null;
  /** The catalogue's mass, whether or not another replaces it. */
  listedMass: CatalogueMass | null;
  /** What such a belt really weighs, where the mass in use is implausible. */
  likelyKgPerM: number | null;
}

/** What the options say of the belt itself. A typed size replaces the marking's. */
interface BeltInputs {
  options: DriveOptions;
  preset: Preset | null;
  kept: StillKept;
  belt: Belt | null;
  maker: string | null;
  widthM: number | null;
  lengthM: number | null;
  catalogue: Catalogue;
  units: UnitSystem;
  warnings: Warning[];
}

const SIZE_RANGES_M = { width: { min: 0.001, max: 3 }, length: { min: 0.02, max: 200 } };

const NO_GEOMETRY: Omit<Geometry, 'span'> & { span: null } = {
  span: null,
  centreM: null,
  pulleys: [],
  spans: [],
  lengthM: null,
  warnings: [],
};

/** What `work` gives, or null where it is needless and fails in a `harmless` way. */
function unlessNeedless<Result>(isNeedless: boolean, harmless: typeof InputError, work: () => Result): Result | null {
  try {
    return work();
  } catch (error) {
    if (isNeedless && error instanceof harmless) return null;
    throw error;
  }
}

export function readBelt(typed: DriveOptions, context: DriveContext): BeltInputs {
  const { catalogue = BUILT_IN, units = typedUnits(typed) } = context;
  const preset = typed.preset ? findPreset(typed.preset) : null;
  const options = preset ? mergeDriveOptions(preset.options, typed) : typed;
  const kept = stillKept(context.kept, typed);
  const typedMaker = options.maker ? resolveMaker(options.maker, catalogue) : null;
  const isInHertz = leadingTarget({ options, preset, kept, belt: null })?.basis === 'frequency';
  const marked = unlessNeedless(isInHertz, InputError, () =>
    options.belt ? (kept.ownBelt ?? identifyBelt(options.belt, catalogue, typedMaker)) : null,
  );
  const warnings: Warning[] = [];
  const sizeOf = (key: 'width' | 'length', markedM: number | null = null): number | null => {
    const text = options[key];
    if (!text) return markedM;
    const typedM = parseQuantity(text, 'length', `--${key}`, SIZE_RANGES_M[key]);
    if (typed.belt && markedM && Math.abs(typedM / markedM - 1) > 0.02) {
      const found = `The marking gives a ${key} of ${formatLength(markedM, units)}, but --${key} is ${formatLength(typedM, units)}.`;
      warnings.push(disagreement(`${found} --${key} is used: check both.`));
    }
    return typedM;
  };
  const [widthM, lengthM] = [sizeOf('width', marked?.widthM), sizeOf('length', kept.lengthM ?? marked?.pitchLengthM)];
  const belt = marked && { ...marked, widthM };
  // A preset's belt in another width is another part.
  if (belt && widthM && !typed.belt && typed.width) belt.marking = `${belt.profile}-${+(widthM * 1000).toFixed(1)}`;
  const maker = typedMaker ?? marked?.maker ?? null;
  return { options, preset, kept, belt, maker, widthM, lengthM, catalogue, units, warnings };
}

function limitOf(belt: Belt | null): DrivePlan['limit'] {
  const own = belt?.entry.workingLimit;
  if (own) return { forceN: parseQuantity(own.force, 'force', 'workingLimit'), source: own.source };
  return belt && !belt.line ? workingLimit(belt.profile, belt.widthM) : null;
}

/** Marks a figure that came with a preset as the preset's, not as typed. */
function credited(figure: Sourced | null, typed: string | undefined, preset: Preset | null): Sourced | null {
  return preset && !typed && figure?.source === 'typed' ? { ...figure, source: `${preset.source} preset` } : figure;
}

/** With `isLenient`, what the options leave unknown stays so. */
export function workOutShape(
  inputs: BeltInputs,
  isLenient: boolean,
  allowRoughSpan?: true,
): { shape: DriveShape; span: Sourced | null; notes: string[]; warnings: Warning[] } {
  const { options, belt, maker, lengthM, units } = inputs;
  const locate = (given: DriveOptions): Geometry | null =>
    unlessNeedless(isLenient, IncompleteError, () =>
      resolveGeometry({ options: given, belt, lengthM, units, allowRoughSpan }),
    );
  // Teeth on a belt of unknown pitch say nothing, but a span typed beside them still holds.
  const {
    span,
    grooves,
    notes = [],
    ...geometry
  } = locate(options) ?? locate({ ...options, pulleys: '' }) ?? NO_GEOMETRY;
  const groovesFilled = (!options.belts && !belt?.ribs && grooves) || 1;
  const duty = resolveDuty(options, geometry.pulleys, groovesFilled);
  if (groovesFilled > 1)
    notes.push(
      `The sheaves have ${grooves} grooves, so ${grooves} belts are assumed. Give --belts if there are fewer.`,
    );
  if (belt?.variant === 'banded' && !belt.note) {
    notes.push(
      `${belt.marking} is one banded belt of ${belt.ribs} ribs, and the figures are for all of it. Count separate belts with --belts.`,
    );
  }
  const warnings = [...inputs.warnings, ...geometry.warnings, ...duty.warnings];
  return { shape: { options, belt, maker, geometry, duty, units }, span, notes, warnings };
}

/** A drive's figures, not yet checked for slips. */
export function workOutDrive(driveOptions: DriveOptions, context: DriveContext): DrivePlan {
  const typed = givenOptions(driveOptions);
  const inputs = readBelt(typed, context);
  const { options, preset, kept, belt, maker, catalogue, units } = inputs;
  const leading = leadingTarget(inputs);
  const isInHertz = leading?.basis === 'frequency';
  const listedMass = kept.mass ?? (belt && catalogueMass(belt, maker, catalogue));
  const mass = unlessNeedless(isInHertz, IncompleteError, () =>
    resolveMass(inputs, { listedMass, isInHertz, calibrated: context.calibratedMass }),
  );
  const { shape, span: spanToday, notes, warnings } = workOutShape(inputs, isInHertz, context.allowRoughSpan);
  const { geometry, duty } = shape;
  const span = kept.span ?? spanToday;
  const limit = limitOf(belt);
  const workingLimitN = limit?.forceN ?? null;
  const targetInputs = mass &&
    span && {
      options,
      preset,
      kept,
      belt,
      maker,
      pulleys: geometry.pulleys,
      centreM: geometry.centreM,
      lengthM: geometry.lengthM,
      massKgPerM: mass.mass.value,
      spanM: span.value,
      duty,
      workingLimitN,
      force: (newtons: number) => formatForce(newtons, units),
    };
  const { chosen, alternatives, unused, hint } = targetInputs
    ? chooseTarget(targetInputs)
    : { chosen: null, alternatives: [], unused: [], hint: null };
  const gauge = chosen?.gauge ?? (targetInputs && usualGaugeTest(targetInputs));
  const otherTargets = alternatives.map(({ target }) => target).filter(({ kind }) => kind);
  notes.push(...spanNotes(leading, span, units));
  if (!options.target && !options.method && !preset) notes.push(...presetNotes(belt, span?.value));
  const drive: Drive = {
    options: typed,
    marking: belt?.marking ?? (options.belt ? plainText(options.belt, '--belt') : null),
    family: belt?.family ?? null,
    beltCount: duty.beltCount,
    condition: duty.condition,
    massKgPerM: credited(mass?.mass ?? null, typed.mass, preset),
    spanM: credited(span, typed.span, preset),
    target: chosen?.target ?? (isInHertz ? frequencyTarget(leading, span?.value) : null),
    targetHint: hint,
    workingLimitN,
    gaugeStretchN: gauge?.stretchN ?? 0,
    ...(gauge && { gaugeDeflection: gauge.deflection }),
    ...(otherTargets.length > 0 && { otherTargets }),
    // Belts of 2 mm pitch position things. They never share a pulley as a matched set.
    ...((preset?.isAdjustedSeparately || belt?.pitchM === 0.002) && { isAdjustedSeparately: true }),
    ...(preset && !typed.span && { pluckAt: preset.pluckAt }),
    ...(notes.length > 0 && { notes }),
    warnings: [...(mass?.warnings ?? []), ...warnings],
  };
  const bearings = options.bearings ? parseBearings(options.bearings) : null;
  const likelyKgPerM = mass?.likelyKgPerM ?? null;
  return {
    options,
    belt,
    maker,
    geometry,
    duty,
    units,
    drive,
    bearings,
    limit,
    listedMass,
    likelyKgPerM,
    chosen,
    alternatives,
    unused,
  };
}
