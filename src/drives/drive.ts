import type { Belt } from '../belts/belt.js';
import type { Catalogue } from '../belts/catalogue/catalogue.js';
import type { Family } from '../belts/markings/marking.js';
import type { CatalogueMass } from '../belts/mass.js';
import type { Obstacle, Warning } from '../errors.js';
import type { UnitSystem } from '../units/format.js';
import type { Sourced } from '../units/number.js';
import type { Words } from '../words.js';
import type { Condition, Duty } from './duty/duty.js';
import type { Geometry } from './geometry/geometry.js';
import type { DriveOptions } from './options.js';
import type { LoadedDrive } from './ratings/index.js';
import type { DriveSpec } from './spec.js';
import type { NamedBelt } from './targets/presets.js';
import type { AnyTarget, Level, Target } from './targets/target.js';
import { statedOf, targetOf } from './targets/target.js';
import type { TargetChoice } from './targets/targets.js';

/** What a measurement needs to know of a drive. Plain data: each record keeps a copy as it was at the time. */
export interface DriveSnapshot {
  options: DriveOptions;
  /** The belt's marking in its usual spelling; as typed where it is only a label. */
  marking: string | null;
  family: Family | null;
  beltCount: number;
  condition: Condition;
  /** Per belt. Where it or the span is unknown, hertz and newtons cannot be turned into each other. */
  massKgPerM: Sourced | null;
  spanM: Sourced | null;
  target: AnyTarget | null;
  /** When there is no target: which input would give one. */
  targetHint: string | null;
  /** What to know of the target before adjusting to it. */
  reminder?: Warning;
  /** A belt that is found below this is worn out. */
  replaceBelow?: Level;
  workingLimitN: number | null;
  /** Tension that a spring gauge adds by stretching the belt, at a deflection of span/64. Absent where unknown. */
  gaugeStretchN?: number;
  /** The deflection of the target's gauge test, as a fraction of the span. */
  gaugeDeflection?: number;
  /** What the other makers' methods give for this drive. */
  otherTargets?: Target[];
  /** Each belt has its own tensioner, as on a CoreXY printer, so a mismatch is evened up. */
  isAdjustedSeparately?: true;
  /** Nor does one belt affect another, as on a printer's X and Y axes. */
  isIndependent?: true;
  /** Its tension varies as the crank turns, so readings are taken round it. */
  isReadRound?: true;
  /** The target was given as a deflection test. */
  isGaugeTarget?: true;
  /** A preset's machine, by which the drive is titled. */
  machine?: string;
  /** A preset's belts in order, each with its span where that is its own. */
  namedBelts?: NamedBelt[];
  /** Where a preset's span is, as a sentence. */
  pluckAt?: string;
  /** How the description was read, in sentences that are no cause for doubt. */
  notes?: string[];
  /** The hint and the notes for where there is no command line, where they differ. */
  plain?: Pick<DriveSnapshot, 'targetHint' | 'notes'>;
  warnings: Warning[];
}

/** What a drive can lack. `exactSpan` is lacking where a variable-pitch sheave gives the span only roughly. */
export type Gap = 'mass' | 'pulleys' | 'span' | 'exactSpan' | 'method' | 'target' | 'load';

/** What can be wrong with one. `limit` is a target far past what the belt can bear. */
export type Fault = 'option' | 'marking' | 'geometry' | 'target' | 'limit';

/** All that follows from a description, however little that is. */
export interface Drive extends DriveSnapshot, Pick<TargetChoice, 'chosen' | 'alternatives' | 'unusedMethods'> {
  spec: DriveSpec;
  /** Those of the figures in its messages. */
  units: UnitSystem;
  belt: Belt | null;
  /** The maker whose mass and ratings are used. */
  maker: string | null;
  /** The same, or any other brand that the marking names. */
  namedMaker: string | null;
  geometry: Geometry;
  duty: Duty;
  /** As the makers' ratings see it. Null where the load is unknown. */
  loaded: LoadedDrive | null;
  limit: { forceN: number; source: string } | null;
  /** The catalogue's mass, whether or not another replaces it. */
  listedMass: CatalogueMass | null;
  /** What such a belt really weighs, where the mass in use is implausible. */
  likelyKgPerM: number | null;
  /** What its target is given in, which decides what else a measurement needs. */
  targetForm: 'frequency' | 'force' | 'gauge' | 'none';
  /** Those of its warnings that concern only the belt, the pulleys and the load. */
  shapeWarnings: Warning[];
  missing: Obstacle<Gap>[];
  problems: Obstacle<Fault>[];
}

export interface DriveContext {
  catalogue?: Catalogue;
  /** Replaces the catalogue's mass, but not a typed or weighed one. */
  calibratedMass?: Sourced;
  /** For the figures in messages; by default those that the drive was typed in. */
  units?: UnitSystem;
}

// The type makes sure that every key is listed.
const SNAPSHOT_KEYS: Record<keyof DriveSnapshot, 0> = {
  ...{ options: 0, marking: 0, family: 0, beltCount: 0, condition: 0, massKgPerM: 0, spanM: 0, target: 0 },
  ...{
    targetHint: 0,
    reminder: 0,
    replaceBelow: 0,
    workingLimitN: 0,
    gaugeStretchN: 0,
    gaugeDeflection: 0,
    otherTargets: 0,
  },
  ...{ isIndependent: 0, isReadRound: 0, isGaugeTarget: 0, machine: 0, namedBelts: 0 },
  ...{ isAdjustedSeparately: 0, pluckAt: 0, notes: 0, plain: 0, warnings: 0 },
};

/** A drive without its working, to be stored or sent. */
export function snapshotOf(drive: DriveSnapshot): DriveSnapshot {
  const entries = Object.entries(drive).filter(([key, value]) => key in SNAPSHOT_KEYS && value !== undefined);
  return Object.fromEntries(entries) as DriveSnapshot;
}

/** The drive as one of its belts has it: on that belt's own span, at the same tension. `number` is from 1. */
export function forBelt(drive: DriveSnapshot, number: number): DriveSnapshot {
  const { spanM, massKgPerM, target, replaceBelow } = drive;
  const ownM = drive.namedBelts?.[number - 1]?.spanM;
  if (!ownM || !spanM) return drive;
  const stated = target && statedOf(target, spanM.value);
  return {
    ...drive,
    spanM: { ...spanM, value: ownM },
    target: stated && targetOf(stated, massKgPerM?.value ?? null, ownM),
    replaceBelow: replaceBelow && {
      ...replaceBelow,
      frequencyHz: replaceBelow.frequencyHz && (replaceBelow.frequencyHz * spanM.value) / ownM,
    },
  };
}

/** For a reading that does not say which belt it is of. */
export function forAnyBelt({ namedBelts: _namedBelts, ...drive }: DriveSnapshot): DriveSnapshot {
  return drive;
}

/** A drive's hint and notes in both wordings. */
export function remarks(hint: Words | null, notes: Words[]): Pick<DriveSnapshot, 'targetHint' | 'notes' | 'plain'> {
  const worded = (wording: 'message' | 'plain'): Pick<DriveSnapshot, 'targetHint' | 'notes'> => ({
    targetHint: hint?.[wording] ?? null,
    ...(notes.length > 0 && { notes: notes.map((note) => note[wording]) }),
  });
  const differ = [hint, ...notes].some((words) => words?.plain !== words?.message);
  return { ...worded('message'), ...(differ && { plain: worded('plain') }) };
}
