import type { Belt } from '../belts/belt.js';
import { nameKey } from '../belts/catalogue/catalogue.js';
import { decodeMarking } from '../belts/markings/marking.js';
import { InputError } from '../errors.js';
import { parseQuantity } from '../units/quantity.js';
import type { DriveOptions } from './drive.js';
import presets from './presets.json' with { type: 'json' };

export interface Preset {
  name: string;
  aliases?: string[];
  machine: string;
  /** A key of catalogue/sources.json. */
  source: string;
  options: DriveOptions;
  /** As `--target` takes it. A frequency holds on the preset's own span, where it has one. */
  target: string;
  pluckAt: string;
  isAdjustedSeparately?: boolean;
}

export const PRESETS: Preset[] = presets;

export function findPreset(typed: string): Preset {
  const found = PRESETS.find(({ name, aliases = [] }) => [name, ...aliases].map(nameKey).includes(nameKey(typed)));
  if (found) return found;
  const near = PRESETS.filter(({ name }) => nameKey(name).includes(nameKey(typed)));
  const names = (near.length > 0 ? near : PRESETS).map(({ name }) => name);
  const other = near.length > 0 ? '' : "\nFor another machine give its manual's figure, like --target 85Hz.";
  throw new InputError(`--preset: "${typed.slice(0, 40)}" is not a preset. Choose from ${names.join(', ')}.${other}`);
}

/** Names the machines that have this belt and span, whose own target may be the one wanted. */
export function presetNotes(belt: Belt | null, spanM = 0): string[] {
  if (!belt?.pitchM) return [];
  return PRESETS.filter(({ options }) => {
    // Most drives stop here, before any marking is decoded.
    const isNear = options.span
      ? parseQuantity(options.span, 'length', 'span') === spanM
      : options.belt === belt.profile;
    if (!options.belt || !isNear) return false;
    const { profile, widthM } = decodeMarking(options.belt);
    return profile === belt.profile && (!widthM || widthM === belt.widthM);
  }).map(({ name, machine, target, options }) => {
    const same = options.span ? 'belt and span' : 'belt';
    return `${machine}: with this ${same}, the target is ${target}. For that use --preset ${name}.`;
  });
}
