import type { BeltDescription } from '../../belts/belt-json.js';
import { BUILT_IN, type Catalogue, nameKey } from '../../belts/catalogue/catalogue.js';
import type { CatalogueEntry } from '../../belts/catalogue/schema.js';
import { PRESETS } from '../../drives/targets/presets.js';
import { PUBLICATIONS } from '../../drives/targets/stated.js';
import { METHODS } from '../../drives/targets/targets.js';
import { formatLength, formatMassPerLength, formatTolerance, type UnitSystem } from '../../units/format.js';
import { labelled } from './labelled.js';

const FAMILY_NAMES = { timing: 'timing belt', v: 'V-belt', ribbed: 'ribbed belt' };

export function beltText(belt: BeltDescription, units: UnitSystem): string[] {
  const { family, variant, pitchM, pitchLengthM, widthM, ribs, massKgPerM, massUncertainty } = belt;
  const kind = [
    belt.openEnded && 'open-ended',
    variant,
    belt.profile,
    belt.line,
    family ? FAMILY_NAMES[family] : 'belt',
  ];
  const sizes = [
    pitchM && `pitch ${formatLength(pitchM, units)}`,
    pitchLengthM && `length ${formatLength(pitchLengthM, units)}`,
    pitchM && pitchLengthM && `${Math.round(pitchLengthM / pitchM)} teeth`,
    widthM && `width ${formatLength(widthM, units)}`,
    ribs && `${ribs} ribs`,
  ];
  const mass = massKgPerM && `${formatMassPerLength(massKgPerM, units)} ${formatTolerance(massUncertainty ?? 0)}`;
  return [
    ...labelled('', 0, `${belt.marking}: ${kind.filter(Boolean).join(' ')}`),
    ...labelled('  Size', 8, sizes.filter(Boolean).join(', ')),
    ...labelled('  Mass', 8, mass ? `${mass} (${belt.massSource})` : belt.massHint),
    ...labelled('  Note', 8, !belt.massHint?.endsWith(belt.note ?? '') && belt.note),
  ];
}

function entryText({ name, family, masses = [], massLike, target, workingLimit }: CatalogueEntry): string[] {
  const figures = masses.map(({ mass, source, variant, line, secondHand, estimatedFrom }) => {
    const perRib = variant === 'banded' || (family === 'ribbed' && BUILT_IN.has(nameKey(name))) ? ' a rib' : '';
    return `${[variant, line, mass].filter(Boolean).join(' ')}${perRib} (${estimatedFrom ? `estimated from ${estimatedFrom}` : source}${secondHand ? ', second-hand' : ''})`;
  });
  const fallback = massLike ? `estimated from ${massLike}` : 'no figure: give --mass or --weighed';
  const own = [
    target ? `target ${target.band} (${target.source})` : null,
    workingLimit ? `working limit ${workingLimit.force} (${workingLimit.source})` : null,
  ];
  const isLong = name.length > 6;
  const lines = labelled(isLong ? '' : `  ${name}`, 9, figures.join('; ') || fallback, ...own);
  return isLong ? [`  ${name}`, ...lines] : lines;
}

/** The sections with their masses as published, then the methods, presets and sources. */
export function catalogueText(catalogue: Catalogue): string[] {
  const entries = [...catalogue.values()];
  const families = [...Object.entries(FAMILY_NAMES), [undefined, 'other belt']];
  const blocks: [title: string, lines: string[]][] = [
    ...families.map(([family, name]): [string, string[]] => [
      `Mass of ${name}s`,
      entries.filter((entry) => entry.family === family).flatMap(entryText),
    ]),
    [
      'Methods (--method), in order of preference',
      METHODS.flatMap(({ id, summary, isOnRequest }) =>
        labelled(`  ${id}`, 24, `${isOnRequest ? 'on request: ' : ''}${summary}`),
      ),
    ],
    [
      'Presets (--preset)',
      PRESETS.flatMap(({ name, machine, target, options }) =>
        labelled(`  ${name}`, 29, `${machine}: ${target}${options.span ? ` on ${options.span}` : ''}`),
      ),
    ],
    ['Sources', Object.entries(PUBLICATIONS).flatMap(([name, publication]) => labelled(`  ${name}`, 21, publication))],
  ];
  return [
    'The first mass of a section is its default; --maker picks another.',
    'g/m/mm is grams per metre of length and per millimetre of width.',
    ...blocks.filter(([, lines]) => lines.length > 0).flatMap(([title, lines]) => ['', title, ...lines]),
  ];
}
