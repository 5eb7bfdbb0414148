import type { UnitSystem } from '../units/format.js';
import type { Dimension } from '../units/quantity.js';
import type { DriveOptions } from './drive.js';
import { hasNorthAmericanPart } from './geometry/part-numbers.js';

export interface DriveOption {
  /** Its name in `DriveOptions`. */
  key: string;
  /** Its name on the command line and in a spreadsheet, without dashes in front. */
  flag: string;
  aliases?: string[];
  placeholder: string;
  help: string;
  /** Set when the value carries a unit, which a spreadsheet may give in the column's header instead. */
  dimension?: Dimension;
  /** Stored options that no longer hold once this one is changed. */
  displaces?: string[];
}

/** Everything that describes a drive. The command's flags, the register's columns and the prompts are made from it. */
export const DRIVE_OPTIONS: DriveOption[] = [
  {
    key: 'belt',
    flag: 'belt',
    aliases: ['marking'],
    placeholder: 'marking',
    help: 'what is printed on the belt: 1040-8M-50, SPB4500',
    displaces: ['length', 'width', 'mass', 'weighed'],
  },
  { key: 'maker', flag: 'maker', placeholder: 'name', help: "use this maker's figures: optibelt" },
  {
    key: 'span',
    flag: 'span',
    placeholder: 'length',
    help: 'free length of belt between pulleys: 276mm',
    dimension: 'length',
    displaces: ['centre'],
  },
  {
    key: 'pulleys',
    flag: 'pulleys',
    placeholder: 'sizes',
    help: 'driver first: 48T,72T, 280mm,1000mm or part numbers like AK34,AK74',
    dimension: 'length',
    displaces: ['layout'],
  },
  {
    key: 'centre',
    flag: 'centre',
    aliases: ['center'],
    placeholder: 'length',
    help: "shaft to shaft (default: from the belt's length)",
    dimension: 'length',
    displaces: ['span', 'layout'],
  },
  {
    key: 'layout',
    flag: 'layout',
    placeholder: 'file',
    help: 'CSV of three or more pulleys: name,x,y,size,role',
    displaces: ['pulleys', 'centre', 'span'],
  },
  { key: 'length', flag: 'length', placeholder: 'length', help: "the belt's pitch length", dimension: 'length' },
  { key: 'width', flag: 'width', placeholder: 'length', help: "the belt's width", dimension: 'length' },
  {
    key: 'mass',
    flag: 'mass',
    placeholder: 'mass',
    help: 'of one belt: 0.31kg/m, or by width 8.4g/m/mm',
    dimension: 'massPerLength',
    displaces: ['weighed'],
  },
  {
    key: 'weighed',
    flag: 'weighed',
    placeholder: 'mass',
    help: 'what one whole belt weighs: 325g',
    dimension: 'mass',
    displaces: ['mass'],
  },
  {
    key: 'belts',
    flag: 'belts',
    placeholder: 'count',
    help: "belts side by side (default: the sheaves' grooves, else 1)",
  },
  {
    key: 'power',
    flag: 'power',
    placeholder: 'power',
    help: "the motor's power: 15kW, 20hp",
    dimension: 'power',
    displaces: ['torque'],
  },
  {
    key: 'torque',
    flag: 'torque',
    placeholder: 'torque',
    help: 'torque at the driver: 95Nm',
    dimension: 'torque',
    displaces: ['power'],
  },
  { key: 'rpm', flag: 'rpm', placeholder: 'speed', help: "the driver's speed: 1450", dimension: 'rotation' },
  {
    key: 'serviceFactor',
    flag: 'service-factor',
    placeholder: 'number',
    help: 'design load over motor load (default: 1.5)',
  },
  {
    key: 'machine',
    flag: 'machine',
    placeholder: 'kind',
    help: 'what is driven, for the service factor: fan, crusher',
  },
  { key: 'start', flag: 'start', placeholder: 'soft|heavy', help: 'how the motor starts, for the service factor' },
  { key: 'hours', flag: 'hours', placeholder: 'number', help: 'hours run a day, for the service factor' },
  {
    key: 'peakForce',
    flag: 'peak-force',
    placeholder: 'force',
    help: 'peak driving force of a linear drive: 800N',
    dimension: 'force',
  },
  { key: 'condition', flag: 'condition', placeholder: 'new|used', help: "the belt's condition (default: used)" },
  {
    key: 'method',
    flag: 'method',
    placeholder: 'id',
    help: "a maker's method; `beltsonic belts` lists them",
    displaces: ['target'],
  },
  {
    key: 'target',
    flag: 'target',
    placeholder: 'band',
    help: 'your own: 400N..450N, 110Hz or 60Hz+-5%',
    dimension: 'force',
    displaces: ['method'],
  },
  {
    key: 'preset',
    flag: 'preset',
    placeholder: 'name',
    help: 'a known machine; `beltsonic belts` lists them',
    displaces: ['target', 'method'],
  },
  {
    key: 'bearings',
    flag: 'bearings',
    placeholder: 'positions',
    help: 'from the pulley: 60mm,260mm, or 90mm,-150mm if it sits between them',
    dimension: 'length',
  },
];

/** The options that have a value. An empty one counts as absent. */
export function givenOptions(options: DriveOptions): DriveOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value?.trim()));
}

function bare(value = ''): string {
  return value.toLowerCase().replace(/[\s-]/g, '');
}

/** The keys whose values differ by more than letter case, spaces and dashes. */
export function changedOptions(before: DriveOptions, after: DriveOptions): string[] {
  const differs = (key: string): boolean => before[key] !== after[key] && bare(before[key]) !== bare(after[key]);
  return DRIVE_OPTIONS.map(({ key }) => key).filter(differs);
}

/** Typed options over stored ones. A changed option displaces those it contradicts, and an empty one removes itself. */
export function mergeDriveOptions(stored: DriveOptions, typed: DriveOptions): DriveOptions {
  const changed = DRIVE_OPTIONS.filter(({ key }) => bare(typed[key]) && bare(typed[key]) !== bare(stored[key]));
  const displaced = changed.flatMap(({ displaces = [] }) => displaces);
  const merged = Object.fromEntries(Object.entries(stored).filter(([key]) => !displaced.includes(key)));
  for (const [key, value] of Object.entries(typed)) merged[key] = value ?? merged[key];
  return givenOptions(merged);
}

/** The units to answer in when the user has chosen none: inches and pounds where the drive was typed in them or by North American sheave numbers. */
export function typedUnits({ span, pulleys, centre, layout, target }: DriveOptions): UnitSystem {
  if (pulleys && hasNorthAmericanPart(pulleys)) return 'imperial';
  const typed = [span, pulleys, centre, layout, target].join(' ');
  return /[\d¼-¾⅐-⅞] ?(in|inch|inches|ft|feet|foot|lbf?|lbs|ozf?)\b|["″”]/i.test(typed) ? 'imperial' : 'metric';
}

/** Stands in for a target while a drive is sketched: beside one in hertz, its belt, mass and span may be unknown. */
export const ANY_FREQUENCY: DriveOptions = { target: '10Hz..11Hz' };
