import type { Warning } from '../../../errors.js';
import { type Merge, type SheetCell, textOf } from '../../../sheets/grid.js';
import { senseOf } from '../cell-words.js';
import { isPlaceholder, withUnit } from '../cells.js';
import { type ColumnChoice, placeChoices } from './choices.js';
import { CLUES } from './clues.js';
import type { Column } from './column.js';
import { doubtsAbout } from './doubts.js';
import { type Share, sharesOf } from './drives-in-row.js';
import { AT_DEFLECTION, headingWords, isUnitOf, KEYS, type Meaning, meaningsOf } from './match-heading.js';

/** How one of the drives in each row is read. */
export interface Part extends Pick<Share, 'name' | 'own'> {
  columns: Column[];
}

const UNITS_HEADING = /\b(units?|uom|zeieh|einheit|unite)\b/;
const SAMPLE_CELLS = 200;
/** Puts a column of repeats, such as Unit holding "EA", after every other that could hold the tags. */
const REPEATS_RANK = 1000;

function sampleOf(rows: SheetCell[][], cellOf: (cells: SheetCell[]) => string): string[] {
  const sample: string[] = [];
  for (const cells of rows) {
    const cell = cellOf(cells);
    if (cell && !isPlaceholder(cell) && sample.push(cell.slice(0, 80)) >= SAMPLE_CELLS) break;
  }
  return sample;
}

function holdsUnitsOf(column: Column, keys: string[]): boolean {
  if (!UNITS_HEADING.test(headingWords(column.heading))) return false;
  const units = column.sample.filter((cell) => keys.some((key) => isUnitOf(key, cell)));
  return units.length * 2 >= column.sample.length && units.length > 0;
}

/** A force on a gauge means nothing without one. */
function givesDeflection({ heading, sample }: Column): boolean {
  const isLength = (meaning: Meaning): boolean =>
    meaning.key.startsWith('deflection') && !sample.some((cell) => /\d ?(lb|kg|N)/i.test(cell));
  return (
    [heading, ...sample].some((text) => AT_DEFLECTION.test(text)) ||
    (sample.length > 0 && meaningsOf(heading).some(isLength))
  );
}

/** Gives each key to the surest of the columns that may hold it. */
function assign(columns: Column[], meanings: Meaning[][], rowCount: number): void {
  const rankOf = ({ sample }: Column, { key, rank }: Meaning): number => {
    const repeats = new Set(sample).size * 2 <= Math.min(rowCount, SAMPLE_CELLS);
    return key === 'tag' && rank > 0 && repeats ? rank + REPEATS_RANK : rank;
  };
  for (const key of KEYS) {
    const rivals = columns.flatMap((column) => {
      const meaning = column.key || column.continues ? null : meanings[column.index]?.find((one) => one.key === key);
      return meaning ? [{ column, unit: meaning.unit, rank: rankOf(column, meaning) }] : [];
    });
    const surest = rivals.filter(({ rank }) => rivals.every((rival) => rival.rank >= rank));
    for (const { column, unit } of key === 'tag' ? surest.slice(0, 1) : surest) Object.assign(column, { key, unit });
  }
}

/** The columns of one drive, and for each what it may have meant. Those of other drives are left out. */
function readShare(
  blank: Column[],
  { headings }: Share,
  rows: SheetCell[][],
  merges: Merge[],
  chosen: (ColumnChoice | undefined)[],
): { columns: Column[]; likely: Meaning[][] } {
  const words = headings.map((heading) => headingWords(heading ?? ''));
  const columns = blank.map((column) => ({ ...column }));
  // Beside a Final tension, the Initial one is a reading and not a new belt's target.
  const hasFinal = headings.some((heading) => /\bfinal\b/i.test(heading ?? ''));
  const possible = headings.map((heading, index): Meaning[] => {
    const choice = chosen[index];
    if (heading === null) return [];
    if (!choice) return hasFinal && /\binitial\b/i.test(heading) ? [] : meaningsOf(heading);
    return choice.key ? [{ key: choice.key, unit: choice.unit, rank: -1 }] : [];
  });
  for (const column of columns.filter(({ index }) => index > 0 && !chosen[index])) {
    const { index, heading } = column;
    const [left, leftKeys] = [columns[index - 1] as Column, possible[index - 1]?.map(({ key }) => key) ?? []];
    if (!heading && merges.some((merge) => merge.left < index && index <= merge.right)) column.continues = 'value';
    // Saved as CSV, a heading merged over two columns leaves the second without one.
    const isPair = leftKeys.some((key) => /^((target|force)(New)?|pulleys)$/.test(key));
    if (!heading && isPair && column.sample.some((cell) => /^\d/.test(cell))) column.continues = 'value';
    if (holdsUnitsOf(column, leftKeys)) {
      column.continues = 'unit';
      left.sample = sampleOf(rows, (cells) => withUnit(textOf(cells[index - 1]), '', textOf(cells[index])));
    }
  }
  const hasDeflection = columns.some(
    (column) =>
      headings[column.index] !== null && (chosen[column.index]?.key === 'deflection' || givesDeflection(column)),
  );
  const likely = columns.map(({ index, sample: cells }) => {
    const [left, right] = [words.slice(0, index).reverse(), words.slice(index + 1)];
    const evidence = { cells, words: words[index] ?? '', left, right, hasDeflection };
    return (possible[index] ?? []).filter(({ clue, unit }) => !clue || CLUES[clue]({ ...evidence, unit }));
  });
  assign(columns, likely, rows.length);
  for (const column of columns) {
    const left = columns[column.index - 1];
    if (!left?.key && !left?.continues) column.continues = null;
  }
  return { columns, likely };
}

/** Decides what each column gives, from its heading, its cells and its neighbours. `merges` are the header's. */
export function readColumns(
  headings: string[],
  rows: SheetCell[][],
  merges: Merge[],
  choices: ColumnChoice[],
): { columns: Column[]; parts: Part[]; warnings: Warning[] } {
  const chosen = placeChoices(headings, choices);
  const blank = headings.map((heading, index): Column => {
    const words = headingWords(heading);
    // Under Unit, a ditto mark may be inches.
    const isValue = (cell: string): boolean => senseOf(cell) !== 'ditto' || UNITS_HEADING.test(words);
    const sample = sampleOf(rows, (cells) => textOf(cells[index])).filter(isValue);
    return { index, heading, key: null, unit: null, continues: null, sample };
  });
  const parts = sharesOf(blank, chosen).map((share) => ({
    ...share,
    ...readShare(blank, share, rows, merges, chosen),
  }));
  const columns = blank.map(
    (column, index) =>
      parts.flatMap((part) => part.columns[index] ?? []).find(({ key, continues }) => key || continues) ?? column,
  );
  const likely = blank.map(({ index }) => parts.flatMap((part) => part.likely[index] ?? []));
  return { columns, parts, warnings: doubtsAbout(columns, likely, chosen) };
}
