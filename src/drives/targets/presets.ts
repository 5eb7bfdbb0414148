import type { Belt } from '../../belts/belt.js';
import { nameKey } from '../../belts/catalogue/catalogue.js';
import { decodeMarking } from '../../belts/markings/marking.js';
import { InputError } from '../../errors.js';
import { parseQuantity } from '../../units/quantity.js';
import type { Words } from '../../words.js';
import { example, onTerminal, say, The } from '../../words.js';
import presets from './presets.json' with { type: 'json' };

export interface NamedBelt {
  name: string;
  spanM?: number;
}

export interface Preset {
  name: string;
  aliases?: string[];
  machine: string;
  /** A key of catalogue/sources.json. */
  source: string;
  /** Drive options, as they would be typed. */
  options: Partial<Record<string, string>>;
  /** As `--target` takes it. A frequency holds on the preset's own span, where it has one. */
  target: string;
  pluckAt: string;
  /** Where the machine has several. */
  belts?: NamedBelt[];
  isAdjustedSeparately?: boolean;
  isIndependent?: boolean;
  isReadRound?: boolean;
}

export const PRESETS: Preset[] = presets;

export function presetNamed(typed: string): Preset | undefined {
  return PRESETS.find(({ name, aliases = [] }) => [name, ...aliases].map(nameKey).includes(nameKey(typed)));
}

export function presetSpanM({ options: { span } }: Preset): number | undefined {
  return span ? parseQuantity(span, 'length', 'span') : undefined;
}

export function findPreset(typed: string): Preset {
  const found = presetNamed(typed);
  if (found) return found;
  const near = PRESETS.filter(({ name }) => nameKey(name).includes(nameKey(typed)));
  const names = (near.length > 0 ? near : PRESETS).map(({ name }) => name);
  const other =
    near.length > 0 ? '' : say`\nFor another machine give its manual's figure, like ${example('target', '85Hz')}.`;
  throw new InputError(
    say`${The.preset}: "${typed.slice(0, 40)}" is not a preset. Choose from ${names.join(', ')}.${other}`,
  );
}

/** Names the machines that have this belt and span, whose own target may be the one wanted. */
export function presetNotes(belt: Belt | null, spanM = 0): Words[] {
  if (!belt?.pitchM) return [];
  return PRESETS.filter((preset) => {
    const { options } = preset;
    // Most drives stop here, before any marking is decoded.
    const isNear = options.span ? presetSpanM(preset) === spanM : options.belt === belt.profile;
    if (!options.belt || !isNear) return false;
    const { profile, widthM } = decodeMarking(options.belt);
    return profile === belt.profile && (!widthM || widthM === belt.widthM);
  }).map(({ name, machine, target, options }) => {
    const same = options.span ? 'belt and span' : 'belt';
    return say`${machine}: with this ${same}, the target is ${target}. For that ${onTerminal(`use --preset ${name}`, 'choose the machine by name')}.`;
  });
}
