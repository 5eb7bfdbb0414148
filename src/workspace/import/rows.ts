import { type SheetCell, textOf } from '../../sheets/grid.js';
import { folded } from '../../sheets/spelling.js';
import { LABEL, senseOf, TOTAL } from './cell-words.js';
import { isPlaceholder } from './cells.js';
import type { Column } from './columns/column.js';
import type { Part } from './columns/columns.js';

export interface TableRow {
  /** As the spreadsheet numbers it. */
  row: number;
  tag: string;
  tagCell: SheetCell;
  cells: SheetCell[];
  /** Where a row holds several drives, each has its own. */
  columns: Column[];
}

type SheetRow = Pick<TableRow, 'row' | 'cells'>;

function isAlone({ cells }: SheetRow): boolean {
  return cells.filter(Boolean).length === 1;
}

/** Each ditto mark as the cell above it, passing over section titles. One with nothing to repeat stays. */
export function withoutDittos(rows: SheetRow[], columns: Column[]): SheetRow[] {
  const isDitto = (cell: SheetCell, index: number): boolean => {
    const isInches = cell === '"' && columns[index]?.continues === 'unit' && columns[index - 1]?.key !== 'interval';
    return typeof cell === 'string' && senseOf(cell) === 'ditto' && !isInches;
  };
  let above: SheetCell[] | undefined;
  return rows.map((row) => {
    const cells = row.cells.map((cell, index) => (above && isDitto(cell, index) ? (above[index] ?? '') : cell));
    if (!isAlone(row)) above = cells;
    return { ...row, cells };
  });
}

/** The drives that a row fills in. Those that have one tag between them are told apart by their names. */
export function drivesIn({ row, cells }: SheetRow, parts: Part[]): TableRow[] {
  const isFilled = (index: number): boolean =>
    !/^0?$/.test(textOf(cells[index])) && !isPlaceholder(textOf(cells[index]));
  const filled = parts.filter(({ own }) => own.some(isFilled));
  return (filled.length > 0 ? filled : parts.slice(0, 1)).map(({ name, own, columns }) => {
    const tagColumn = columns.find(({ key }) => key === 'tag')?.index ?? -1;
    const tagCell = cells[tagColumn] ?? '';
    const text = textOf(tagCell);
    const isShared = text && name && filled.length > 0 && !own.includes(tagColumn) && !LABEL.test(folded(text));
    return { row, tag: isShared ? `${text} ${name}` : text, tagCell, cells, columns };
  });
}

/** Whether text is unlike the tags of the rows that have more than a tag: "Roof" or "Building 2" among AHU-1 and EF-2. */
function oddTagFinder(rows: TableRow[]): (tag: string) => boolean {
  const tags = rows.flatMap((row) => (row.tag && !isAlone(row) && !LABEL.test(folded(row.tag)) ? [row.tag] : []));
  const wordCount = (tag: string): number => tag.split(/\s+/).length;
  const mostWords = tags.reduce((most, tag) => Math.max(most, wordCount(tag)), 0);
  const areNumbered = tags.every((tag) => /\d/.test(tag));
  return (tag) =>
    tags.length > 0 && ((areNumbered && !/\d/.test(tag)) || (wordCount(tag) > mostWords && /\p{L}{4}/u.test(tag)));
}

/** Says what a row holds if that is no belt drive. Any row with a tag would otherwise pass as an incomplete one. */
export function otherRowFinder(rows: TableRow[], isExport: boolean): (row: TableRow) => string | null {
  const isOdd = oddTagFinder(rows);
  return (row) => {
    const some = (isAmong: (column: Column) => unknown, test: (cell: string) => unknown): boolean =>
      row.columns.some((column) => isAmong(column) && test(textOf(row.cells[column.index])));
    const isTotal = (cell: string): boolean => TOTAL.test(folded(cell));
    if (isTotal(row.tag) || (!row.tag && some(() => true, isTotal))) return 'totals';
    const isSize = ({ key }: Column): boolean => ['belt', 'mass', 'span', 'target', 'targetNew'].includes(key ?? '');
    if (isExport || some(isSize, (cell) => /\d/.test(cell))) return null;
    const isKind = ({ key, heading }: Column): boolean =>
      key === 'belt' || /drive|transmis|coupling|antrieb/i.test(heading);
    if (some(isKind, (cell) => senseOf(cell) === 'direct')) return 'direct drives';
    const isNote = row.tag
      ? LABEL.test(folded(row.tag)) || (isAlone(row) && isOdd(row.tag))
      : isAlone(row) || !some(({ key }) => key, Boolean);
    return isNote ? 'titles or notes' : null;
  };
}
