import { textOf } from '../../../sheets/grid.js';
import type { Sheet } from '../../../sheets/read-sheet.js';
import { withPlainUnits } from '../cell-words.js';
import { isPlaceholder } from '../cells.js';
import { type ColumnChoice, choiceFor } from './choices.js';
import { OTHERS } from './headings.js';
import { headingWords, isUnitOf, meaningsOf, optionOf } from './match-heading.js';

export interface Header {
  /** One for each column, joined from all the header's rows. */
  headings: string[];
  /** The sheet's rows that it was made from, which a printed list repeats on each page. */
  rows: string[][];
  /** The index of the first row under it. */
  end: number;
}

export const MOST_COLUMNS = 500;
/** Tag headings up to this rank name nothing but a column of tags. "Unit" or "Fan" may stand in a title or a cell. */
const PLAIN_TAG_RANK = 3;
/** Headings whose sense depends on the group that they stand in. */
const SHARED_NAMES = ['rpm', 'power', 'torque', 'belts', 'target', 'targetNew', 'length', 'width', 'mass', 'maker'];

function keysIn(row: string[]): Set<string> {
  return new Set(row.flatMap((heading) => meaningsOf(heading)[0]?.key ?? []));
}

function tagRank(heading: string): number {
  return meaningsOf(heading).find(({ key }) => key === 'tag')?.rank ?? Infinity;
}

/** 1 or more for a row that has a tag heading. Of the others, the likeliest header scores most. */
export function headerScore(cells: string[], choices: ColumnChoice[]): number {
  // A line split at the wrong delimiter is not one long heading.
  const row = cells.filter((cell) => !/[;\t|]/.test(cell));
  const chosen = row.flatMap((heading) => choiceFor(heading, choices) ?? []);
  const known = keysIn(row).size + chosen.length;
  const rank = chosen.some(({ key }) => key === 'tag') ? 0 : Math.min(...row.map(tagRank));
  const names = row.filter((cell) => /^\P{N}*\p{L}/u.test(cell)).length;
  if (rank <= PLAIN_TAG_RANK) return known + 2;
  if (rank < Infinity && known > 1 && !row.some((cell) => /^[\d.,]+$/.test(cell))) return known;
  return names > 1 ? known / 1e3 + names / 1e6 : 0;
}

/** A heading with the one over it, such as RPM under Fan. `isSure` is false where that may be a mere title. */
function joined(group: string, name: string, isSure: boolean): string {
  if (!group || !name || group === name) return name || group;
  const both = `${group} ${name}`;
  const [alone] = meaningsOf(name);
  if (meaningsOf(both).length > 0) return both;
  if (!alone) return isSure ? `${group} (${name.replace(/^[([](.*)[)\]]$/, '$1')})` : name;
  const dependsOnGroup = SHARED_NAMES.includes(optionOf(alone.key)) && !/belt|motor|driver/.test(headingWords(name));
  return dependsOnGroup && (isSure || OTHERS.test(headingWords(group))) ? both : name;
}

/** Each cell of `groups` repeated over the empty ones to its right, as far as its merge or the names under it go. */
function spread(sheet: Sheet, index: number, groups: string[], names: string[]): string[] {
  const merges = sheet.merges.filter(({ top, bottom }) => top <= index && index <= bottom);
  let [group, last] = ['', -1];
  return names.map((name, column) => {
    if (groups[column]) {
      group = groups[column];
      last = merges.find(({ left }) => left === column)?.right ?? (merges.length > 0 ? column : Infinity);
    }
    if (!name || column > last) group = '';
    return groups[column] || group;
  });
}

/** Whether `row` goes on with the headings, with units or with Min and Max, and so is no drive. */
function isLowerTier(row: string[], headings: string[], tagColumn: number): boolean {
  const isWords = (cell: string, column: number): boolean => {
    const [meaning] = meaningsOf(headings[column] ?? '');
    return (
      !/\d/.test(cell) ||
      (meaning ? isUnitOf(meaning.key, withPlainUnits(cell).replace(/[()[\]]/g, '')) : !!headings[column])
    );
  };
  return ['', headings[tagColumn]].includes(row[tagColumn] ?? '') && row.some(Boolean) && row.every(isWords);
}

/** The header with its groups above, and its lower tiers and units below. */
export function readHeader(sheet: Sheet, choices: ColumnChoice[]): Header {
  const widest = sheet.rows.slice(sheet.headerIndex, sheet.headerIndex + 2).map((row) => row.length);
  const width = Math.min(MOST_COLUMNS, Math.max(...widest));
  const rowAt = (index: number): string[] =>
    Array.from({ length: width }, (_, column) => textOf(sheet.rows[index]?.[column]));
  const [above, names] = [rowAt(sheet.headerIndex - 1), rowAt(sheet.headerIndex)];
  const ranks = names.map((name) => (choiceFor(name, choices)?.key === 'tag' ? -1 : tagRank(name)));
  const tagColumn = ranks.indexOf(Math.min(...ranks));

  const isTitle = (text: string): boolean => /[\d:]/.test(text) || headingWords(text).split(' ').length > 2;
  const groups = spread(sheet, sheet.headerIndex - 1, above, names);
  let headings = names.map((name, column) => {
    const group = groups[column] ?? '';
    if (!name && ranks[tagColumn] === Infinity) return group;
    const isGroup = group !== groups[tagColumn] && !isTitle(group) && !choiceFor(name, choices);
    return isGroup ? joined(group, name, false) : name;
  });

  const rows = [above, names];
  let end = sheet.headerIndex + 1;
  for (; end < sheet.headerIndex + 3; end++) {
    const lower = rowAt(end).map((cell, column) => (isPlaceholder(cell) || cell === names[column] ? '' : cell));
    if (!isLowerTier(lower, headings, tagColumn)) break;
    const upper = spread(sheet, end - 1, headings, lower);
    const whole = upper.map((group, column) => joined(group, lower[column] ?? '', true));
    const hasGroups = upper.some((group, column) => group !== headings[column]);
    if (!hasGroups && keysIn(whole).size < keysIn(headings).size) break;
    headings = whole;
    rows.push(rowAt(end));
  }
  const named = Math.max(sheet.rows[sheet.headerIndex]?.length ?? 0, headings.findLastIndex(Boolean) + 1);
  return { headings: headings.slice(0, named), rows, end };
}
