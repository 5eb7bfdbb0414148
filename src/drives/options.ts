import type { MassSpec } from '../belts/mass.js';
import { parseMass } from '../belts/mass.js';
import { InputError } from '../errors.js';
import type { TypedBand } from '../units/band.js';
import { parseLevel, parseTargetBand } from '../units/band.js';
import { parseNumber, parseWholeNumber, plainText } from '../units/number.js';
import type { Dimension } from '../units/quantity.js';
import { parseQuantity } from '../units/quantity.js';
import type { InputKey, Words } from '../words.js';
import { flagOf, say } from '../words.js';
import type { DutySpec } from './duty/duty.js';
import { parseCondition } from './duty/duty.js';
import type { Bearings } from './duty/loads.js';
import { parseBearings } from './duty/loads.js';
import { parseHours, parseMachine, parseStart } from './duty/service.js';
import type { GeometrySpec } from './geometry/geometry.js';
import { parseLayout } from './geometry/layout.js';
import { parsePulleys } from './geometry/typed-pulleys.js';
import { parseRunIn } from './run-in.js';
import { findPreset } from './targets/presets.js';
import type { TargetSpec } from './targets/targets.js';
import { parseMethod } from './targets/targets.js';

/** A drive as the user typed it, by option name in camelCase (`belt`, `span`, `serviceFactor`…), units included. */
export type DriveOptions = Partial<Record<string, string>>;

/** What the options say, in SI units. Whatever was not given is absent. */
export interface ParsedOptions extends MassSpec, GeometrySpec, DutySpec, TargetSpec {
  /** It is decoded against a catalogue, and so only when the drive is solved. */
  marking?: string;
  lengthM?: number;
  widthM?: number;
  replaceBelow?: Pick<TypedBand, 'basis' | 'nominal'>;
  bearings?: Bearings;
  adjusters?: 'one' | 'each';
  runInS?: number;
}

/**
 * A figure of a registered drive's baseline. `target` is a target of any kind, and `method` one from a maker's method.
 * `formula` is that too, but only where the change alters what the method gives.
 */
export type Figure = 'belt' | 'length' | 'mass' | 'span' | 'target' | 'newTarget' | 'method' | 'formula';

type OptionKey = Exclude<InputKey, 'deflection' | 'force'>;

interface OptionRules {
  aliases?: string[];
  placeholder: string;
  help: string;
  /** Set when the value carries a unit, which a spreadsheet may give in the column's header instead. */
  dimension?: Dimension;
  /** Stored options that no longer hold once this one is changed. */
  displaces?: OptionKey[];
  /** Registered figures that no longer hold once this one is changed. */
  invalidates: Figure[];
  /** Throws an InputError that begins with `name`. */
  parse(text: string, name: Words): ParsedOptions;
}

const DISTANCE_M = { min: 0.01, max: 30 };

function parseAdjusters(text: string, name: Words): ParsedOptions['adjusters'] {
  const adjusters = text.trim().toLowerCase();
  if (adjusters === 'one' || adjusters === 'each') return adjusters;
  throw new InputError(
    say`${name} must be one (the belts share an adjuster) or each (every belt has its own), not "${text.slice(0, 40)}".`,
  );
}

const RULES: Record<OptionKey, OptionRules> = {
  belt: {
    aliases: ['marking'],
    placeholder: 'marking',
    help: 'what is printed on the belt: 1040-8M-50, SPB4500',
    displaces: ['length', 'width', 'mass', 'weighed'],
    invalidates: ['belt', 'length', 'mass', 'span', 'target'],
    parse: (text, name) => ({ marking: plainText(text, name) && text }),
  },
  maker: {
    placeholder: 'name',
    help: "use this maker's figures: optibelt",
    invalidates: ['length', 'mass', 'span', 'method'],
    parse: (text, name) => ({ maker: plainText(text, name) }),
  },
  span: {
    placeholder: 'length',
    help: 'free length of belt between pulleys: 276mm',
    dimension: 'length',
    displaces: ['centre'],
    invalidates: ['span'],
    parse: (text, name) => ({ spanM: parseQuantity(text, 'length', name, DISTANCE_M) }),
  },
  pulleys: {
    placeholder: 'sizes',
    help: 'driver first: 48T,72T, 280mm,1000mm or part numbers like AK34,AK74',
    dimension: 'length',
    displaces: ['layout'],
    invalidates: ['span', 'method'],
    parse: (text) => ({ pulleys: parsePulleys(text) }),
  },
  centre: {
    aliases: ['center'],
    placeholder: 'length',
    help: "shaft to shaft (default: from the belt's length)",
    dimension: 'length',
    displaces: ['span', 'layout'],
    invalidates: ['span'],
    parse: (text, name) => ({ centreM: parseQuantity(text, 'length', name, DISTANCE_M) }),
  },
  layout: {
    placeholder: 'file',
    help: 'CSV of three or more pulleys: name,x,y,size,role',
    displaces: ['pulleys', 'centre', 'span'],
    invalidates: ['span', 'method'],
    parse: (text) => ({ layout: parseLayout(text) }),
  },
  length: {
    placeholder: 'length',
    help: "the belt's pitch length",
    dimension: 'length',
    invalidates: ['span', 'formula'],
    parse: (text, name) => ({ lengthM: parseQuantity(text, 'length', name, { min: 0.02, max: 200 }) }),
  },
  width: {
    placeholder: 'length',
    help: "the belt's width",
    dimension: 'length',
    invalidates: ['mass', 'target'],
    parse: (text, name) => ({ widthM: parseQuantity(text, 'length', name, { min: 0.001, max: 3 }) }),
  },
  mass: {
    placeholder: 'mass',
    help: 'of one belt: 0.31kg/m, or by width 8.4g/m/mm or 34g/m/10mm',
    dimension: 'massPerLength',
    displaces: ['weighed'],
    invalidates: ['formula'],
    parse: (text, name) => ({ mass: parseMass(text, name) }),
  },
  weighed: {
    placeholder: 'mass',
    help: 'what one whole belt weighs: 325g',
    dimension: 'mass',
    displaces: ['mass'],
    invalidates: ['formula'],
    parse: (text, name) => ({ weighed: { kg: parseQuantity(text, 'mass', name), text: text.trim() } }),
  },
  belts: {
    placeholder: 'count',
    help: "belts side by side (default: the sheaves' grooves, else 1)",
    invalidates: ['method'],
    parse: (text, name) => ({ beltCount: parseWholeNumber(text, name, { min: 1, max: 50 }) }),
  },
  power: {
    placeholder: 'power',
    help: "the motor's power: 15kW, 20hp",
    dimension: 'power',
    displaces: ['torque'],
    invalidates: ['method'],
    parse: (text, name) => ({ powerW: parseQuantity(text, 'power', name) }),
  },
  torque: {
    placeholder: 'torque',
    help: 'torque at the driver: 95Nm',
    dimension: 'torque',
    displaces: ['power'],
    invalidates: ['method'],
    parse: (text, name) => ({ torqueNm: parseQuantity(text, 'torque', name) }),
  },
  rpm: {
    placeholder: 'speed',
    help: "the driver's speed: 1450",
    dimension: 'rotation',
    invalidates: ['method'],
    parse: (text, name) => ({ revsPerS: parseQuantity(text, 'rotation', name) }),
  },
  serviceFactor: {
    placeholder: 'number',
    help: 'design load over motor load (default: by the machine, else 1.5)',
    invalidates: ['method'],
    parse: (text, name) => ({ serviceFactor: parseNumber(text, name, { min: 1, max: 5 }) }),
  },
  machine: {
    placeholder: 'kind',
    help: 'what is driven, for the service factor and for shocks: fan, crusher',
    invalidates: ['formula'],
    parse: (text) => ({ machine: parseMachine(text) }),
  },
  start: {
    placeholder: 'soft|direct|heavy',
    help: 'how the motor starts, for the service factor',
    invalidates: ['formula'],
    parse: (text) => ({ start: parseStart(text) }),
  },
  hours: {
    placeholder: 'number',
    help: 'hours run a day, for the service factor',
    invalidates: ['formula'],
    parse: (text) => ({ hours: parseHours(text) }),
  },
  peakForce: {
    placeholder: 'force',
    help: 'peak driving force of a linear drive: 800N',
    dimension: 'force',
    invalidates: ['method'],
    parse: (text, name) => ({ peakForceN: parseQuantity(text, 'force', name) }),
  },
  condition: {
    placeholder: 'new|used',
    help: "the belt's condition (default: used)",
    invalidates: [],
    parse: (text) => ({ condition: parseCondition(text) }),
  },
  method: {
    placeholder: 'id',
    help: "a maker's method; `beltsonic belts` lists them",
    displaces: ['target'],
    invalidates: ['target'],
    parse: (text) => ({ method: parseMethod(text) }),
  },
  target: {
    placeholder: 'band',
    help: 'your own: 400N..450N, 110Hz, 60Hz+-5%, 5lb..7lb at 3/8in or max 10mm at 3.5kg',
    dimension: 'force',
    displaces: ['method'],
    invalidates: ['target'],
    parse: (text, name) => ({ target: parseTargetBand(text, name) }),
  },
  targetNew: {
    placeholder: 'band',
    help: 'your own for a new belt, where it differs',
    dimension: 'force',
    invalidates: ['newTarget'],
    parse: (text, name) => ({ targetNew: parseTargetBand(text, name) }),
  },
  replaceBelow: {
    placeholder: 'level',
    help: 'a belt found below this is worn out: 15N or 30Hz',
    dimension: 'force',
    invalidates: [],
    parse: (text, name) => ({ replaceBelow: parseLevel(text, name) }),
  },
  preset: {
    placeholder: 'name',
    help: 'a known machine; `beltsonic belts` lists them',
    displaces: ['target', 'targetNew', 'method'],
    invalidates: ['mass', 'span', 'target'],
    parse: (text) => ({ preset: findPreset(text) }),
  },
  bearings: {
    placeholder: 'positions',
    help: 'from the pulley: 60mm,260mm, or 90mm,-150mm if it sits between them',
    dimension: 'length',
    invalidates: [],
    parse: (text) => ({ bearings: parseBearings(text) }),
  },
  adjusters: {
    placeholder: 'one|each',
    help: 'whether the belts share one adjuster, or each has its own',
    invalidates: [],
    parse: (text, name) => ({ adjusters: parseAdjusters(text, name) }),
  },
  runIn: {
    placeholder: 'time',
    help: "how long a new belt keeps the new belt's target (default: 30min, or 12h if you type that target)",
    dimension: 'time',
    invalidates: [],
    parse: (text, name) => ({ runInS: parseRunIn(text, name) }),
  },
};

export interface DriveOption extends OptionRules {
  /** Its name in `DriveOptions`. */
  key: OptionKey;
  /** Its name on the command line and in a spreadsheet, without dashes in front. */
  flag: string;
}

/** Everything that describes a drive. The command's flags, the register's columns and the page's form are made from it. */
export const DRIVE_OPTIONS: DriveOption[] = Object.entries(RULES).map(([key, rules]) => ({
  key: key as OptionKey,
  flag: flagOf(key),
  ...rules,
}));
