import { InputError } from '../../../errors.js';
import { columnIndex } from '../../../sheets/grid.js';
import { nearest } from '../../../text.js';
import { isUnitOf, KEYS, meaningsOf, readingsOf } from './match-heading.js';

/** What the user says a column is, as in `--column "Kit=tag"`. */
export interface ColumnChoice {
  heading: string;
  /** Null leaves the column out. */
  key: string | null;
  unit: string | null;
}

function bare(name: string): string {
  return name
    .normalize('NFKC')
    .toLowerCase()
    .replace(/[^\p{L}\p{N}#%]/gu, '');
}

/** A key as the user writes it: target-min. */
export function nameOf(key: string): string {
  return key.replace(/[A-Z]/g, (letter) => `-${letter.toLowerCase()}`);
}

export function parseChoice(typed: string): ColumnChoice {
  const [, heading = '', name = ''] = /^(.*)=(.*)$/s.exec(typed)?.map((part) => part.trim()) ?? [];
  if (!heading) throw new InputError(`--column "${typed}" needs a heading and what it holds, like "Kit=tag".`);
  if (/^(none|ignore|skip|-|)$/i.test(name)) return { heading, key: null, unit: null };
  const key = KEYS.find((known) => bare(known) === bare(name));
  if (key) return { heading, key, unit: null };
  const meanings = meaningsOf(name);
  const meaning = meanings.find(({ clue }) => !clue) ?? (meanings.length === 1 ? meanings[0] : undefined);
  if (meaning) return { heading, key: meaning.key, unit: meaning.unit };
  const names = KEYS.map(nameOf);
  const near = nearest(name, names);
  const remedy = near.length > 0 ? `Did you mean ${near.join(' or ')}?` : `Choose from ${names.join(', ')} or none.`;
  throw new InputError(`--column: a drive has no "${name}". ${remedy}`);
}

/** The choice that names this heading, with or without the unit in its brackets. */
export function choiceFor(heading: string, choices: ColumnChoice[]): ColumnChoice | undefined {
  if (choices.length === 0) return undefined;
  const named = (text: string): ColumnChoice | undefined =>
    choices.findLast((choice) => (bare(text) ? bare(choice.heading) === bare(text) : choice.heading === text));
  return named(heading) ?? named(heading.replace(/[([][^()[\]]*[)\]]/g, ''));
}

/** Each column's choice. One that names no heading may name a column by its letter. */
export function placeChoices(headings: string[], choices: ColumnChoice[]): (ColumnChoice | undefined)[] {
  const placed = headings.map((heading) => choiceFor(heading, choices));
  for (const choice of choices.filter((one) => !headings.some((heading) => choiceFor(heading, [one])))) {
    const column = /^[A-Z]{1,2}$/.test(choice.heading) ? columnIndex(choice.heading) : Infinity;
    if (column >= headings.length) {
      throw new InputError(`--column: no column is headed "${choice.heading}". The headings are ${listed(headings)}.`);
    }
    placed[column] = choice;
  }
  return placed.map((choice, column) => {
    if (!choice?.key || choice.unit) return choice;
    const units = readingsOf(headings[column] ?? '').flatMap(({ unit }) => unit ?? []);
    return { ...choice, unit: units.find((unit) => isUnitOf(choice.key ?? '', unit)) ?? null };
  });
}

/** Names for a message, cut short where they are long or many. */
export function listed(names: (string | number)[], most = 20): string {
  const given = names.filter(Boolean);
  const shown = given.slice(0, most).map((name) => String(name).slice(0, 64));
  return shown.join(', ') + (given.length > most ? ` and ${given.length - most} more` : '');
}
