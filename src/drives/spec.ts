import type { Obstacle } from '../errors.js';
import { attempt, InputError } from '../errors.js';
import type { UnitSystem } from '../units/format.js';
import type { Words } from '../words.js';
import { say, The, the } from '../words.js';
import { hasNorthAmericanPart } from './geometry/part-numbers.js';
import type { DriveOption, DriveOptions, ParsedOptions } from './options.js';
import { DRIVE_OPTIONS } from './options.js';
import { presetNamed } from './targets/presets.js';

/** What was typed, parsed once. A preset's own options are among the figures, but not among `options`. */
export interface DriveSpec extends ParsedOptions {
  /** As typed, for the record. */
  options: DriveOptions;
  /** The units to answer in when the user has chosen none. */
  units: UnitSystem;
  /** The options that could not be read. */
  problems: Obstacle<'option'>[];
}

/** The options that have a value. An empty one counts as absent. */
export function givenOptions(options: DriveOptions): DriveOptions {
  return Object.fromEntries(Object.entries(options).filter(([, value]) => value?.trim()));
}

/** Letter case and spaces never matter. Dashes do not in a name, but among numbers one may be a minus sign. */
function essence({ placeholder }: DriveOption, value = ''): string {
  const isName = ['marking', 'name', 'id', 'kind'].includes(placeholder);
  return value.toLowerCase().replace(isName ? /[\s-]/g : /\s/g, '');
}

/** The options that say something else `after`. */
export function changedOptions(before: DriveOptions, after: DriveOptions): DriveOption[] {
  return DRIVE_OPTIONS.filter((option) => {
    const [was, is] = [before[option.key], after[option.key]];
    return was !== is && essence(option, was) !== essence(option, is);
  });
}

/** Typed options over stored ones. A changed option displaces those it contradicts, and an empty one removes itself. */
export function mergeDriveOptions(stored: DriveOptions, typed: DriveOptions): DriveOptions {
  const changed = changedOptions(stored, typed).filter((option) => essence(option, typed[option.key]));
  const displaced: string[] = changed.flatMap(({ displaces = [] }) => displaces);
  const merged = Object.fromEntries(Object.entries(stored).filter(([key]) => !displaced.includes(key)));
  for (const [key, value] of Object.entries(typed)) merged[key] = value ?? merged[key];
  return givenOptions(merged);
}

/** Inches and pounds where the drive was typed in them, or by North American sheave numbers. */
export function typedUnits({ span, pulleys, centre, layout, target, targetNew }: DriveOptions): UnitSystem {
  if (pulleys && hasNorthAmericanPart(pulleys)) return 'imperial';
  const typed = [span, pulleys, centre, layout, target, targetNew].join(' ');
  return /[\d¼-¾⅐-⅞] ?(in|inch|inches|ft|feet|foot|lbf?|lbs|ozf?)\b|["″”]/i.test(typed) ? 'imperial' : 'metric';
}

function contradictions({ mass, weighed, layout, pulleys, centre }: DriveOptions): Words[] {
  const found = [
    mass && weighed && say`${The.mass} and ${the.weighed} both give the mass. Keep one of them.`,
    layout &&
      (pulleys || centre) &&
      say`${The.layout} already gives the pulleys and their centres. Leave out ${the.pulleys} and ${the.centre}.`,
  ];
  return found.flatMap((words) => words || []);
}

/** Never throws: an option that cannot be read is left out, and named in `problems`. */
export function parseSpec(typed: DriveOptions): DriveSpec {
  const options = givenOptions(typed);
  const preset = options.preset ? presetNamed(options.preset) : undefined;
  const all = preset ? mergeDriveOptions(preset.options, options) : options;
  const parsed: ParsedOptions = {};
  const problems = contradictions(all);
  for (const { key, parse } of DRIVE_OPTIONS) {
    const text = all[key];
    const result = text && attempt(() => parse(text, The[key]));
    if (result instanceof InputError) problems.push({ ...result.words, inputs: [key, ...result.words.inputs] });
    else Object.assign(parsed, result);
  }
  return {
    ...parsed,
    options,
    units: typedUnits(options),
    problems: problems.map((words) => ({ ...words, part: 'option' })),
  };
}
