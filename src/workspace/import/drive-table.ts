import { InputError, type Warning } from '../../errors.js';
import { type SheetCell, textOf } from '../../sheets/grid.js';
import { readSheet, type Sheet } from '../../sheets/read-sheet.js';
import { hasDecimalComma, hasDecimalPoint, isPlaceholder } from './cells.js';
import { type ColumnChoice, listed } from './columns/choices.js';
import type { Column } from './columns/column.js';
import { readColumns } from './columns/columns.js';
import { headerScore, readHeader } from './columns/header.js';
import { takesUnit } from './columns/match-heading.js';
import { drivesIn, otherRowFinder, type TableRow, withoutDittos } from './rows.js';

const MOST_DRIVES = 20_000;
/** No list but the register's own has all of these. */
const EXPORTED_HEADINGS = ['Layout', 'Weighed', 'Peak force', 'Retired'];

export interface DriveTable {
  columns: Column[];
  rows: TableRow[];
  /** How the file's text writes decimals. */
  decimalMark: 'point' | 'comma' | 'both';
  /** It came from `drives export`, so each cell is as it was typed for its own drive, and is not reinterpreted. */
  isExport: boolean;
  warnings: Warning[];
}

/** Not so an empty cell, a dash, or part of a line drawn across a printed list. */
function saysAnything(cell: SheetCell): boolean {
  return typeof cell !== 'string' || !(/^[-=_:+| ]*$/.test(cell) || isPlaceholder(cell));
}

function decimalMarkOf(columns: Column[], rows: TableRow[]): DriveTable['decimalMark'] {
  const has = (test: (cell: string, key: string | null) => boolean): boolean =>
    columns.some(({ index, key }) =>
      rows.some(({ cells: { [index]: cell } }) => typeof cell === 'string' && cell.length < 80 && test(cell, key)),
    );
  const isNumeric = (key: string): boolean => takesUnit(key) || key === 'serviceFactor';
  const hasComma = has((cell, key) => {
    if (!cell.includes(',')) return false;
    if (!key) return /^[\d.]+,\d\d?$/.test(cell);
    // In "48,72" the comma parts two pulleys.
    const isList = (key === 'pulleys' || key === 'bearings') && !/[;/x×:]|, /i.test(cell);
    return isNumeric(key) && !isList && hasDecimalComma(cell);
  });
  if (!hasComma) return 'point';
  return has((cell, key) => key !== null && isNumeric(key) && hasDecimalPoint(cell)) ? 'both' : 'comma';
}

function listing(code: string, what: string, names: (string | number)[]): Warning[] {
  return names.length > 0 ? [{ code, message: `${what}: ${listed(names)}.` }] : [];
}

function hiddenParts({ hiddenRows, hiddenColumns }: Sheet, columns: Column[], rows: TableRow[]): Warning[] {
  const isHidden = ({ index }: Column): boolean =>
    hiddenColumns.some(([first, last]) => first <= index && index <= last);
  const headings = columns.filter((column) => column.key && isHidden(column)).map(({ heading }) => heading);
  const numbers = rows.map(({ row }) => row).filter((row) => hiddenRows.has(row - 1));
  return [
    ...listing('hidden-cells', 'Columns that the workbook hides were read too', headings),
    ...listing('hidden-cells', 'Rows that the workbook hides were read too', numbers),
  ];
}

function noTagColumn(headings: string[]): InputError {
  const [first] = headings.filter(Boolean);
  const remedy = first
    ? `Say which of ${listed(headings)} names the drives, like --column "${first.slice(0, 64)}=tag".`
    : 'Start it like: Tag,Belt,Span (mm)';
  return new InputError(`The file has no header row with a Tag column or the like. ${remedy}`);
}

/** Finds the drives in a CSV file or workbook, among its titles, notes, empty rows, repeated headers and totals. */
export async function readDriveTable(
  bytes: Uint8Array,
  choices: ColumnChoice[],
  isRegistered: (tag: string) => boolean,
): Promise<DriveTable> {
  const sheet = await readSheet(bytes, (row) => headerScore(row, choices));
  if (!sheet) throw noTagColumn([]);
  const header = readHeader(sheet, choices);
  const isRepeat = (cells: SheetCell[]): boolean =>
    header.rows.some((names) => names.some(Boolean) && names.every((name, index) => name === textOf(cells[index])));
  const body = sheet.rows
    .map((cells, index) => ({ row: index + 1, cells }))
    .slice(header.end)
    .filter(({ cells }) => cells.some(saysAnything) && !isRepeat(cells));
  const merges = sheet.merges.filter(({ top, bottom }) => top < header.end && bottom >= sheet.headerIndex);
  const { columns, parts, warnings } = readColumns(
    header.headings,
    body.map(({ cells }) => cells),
    merges,
    choices,
  );
  if (!parts.every((part) => part.columns.some(({ key }) => key === 'tag'))) throw noTagColumn(header.headings);

  const isExport = EXPORTED_HEADINGS.every((heading) => header.headings.includes(heading));
  const all = (isExport ? body : withoutDittos(body, columns)).flatMap((row) => drivesIn(row, parts));
  const otherKindOf = otherRowFinder(all, isExport);
  const kinds = all.map((row) => (isRegistered(row.tag) ? null : otherKindOf(row)));
  const rows = all.filter((_, index) => !kinds[index]);
  for (const kind of new Set(kinds.filter(Boolean))) {
    const those = all.filter((_, index) => kinds[index] === kind);
    const names = those.map(({ row, tag }) => (tag ? `${row} (${tag.slice(0, 40)})` : row));
    warnings.push(...listing('ignored-rows', `Rows that hold ${kind} were left out`, [...new Set(names)]));
  }
  if (parts.length > 1) {
    const tags = rows.slice(0, parts.length).map(({ tag }) => tag);
    const message = `A row of this list holds up to ${parts.length} drives. Each is registered by itself, like ${listed(tags)}.`;
    warnings.push({ code: 'several-drives', message });
  }
  if (rows.length === 0) throw new InputError('The file has a header but no drives under it. Check the file.');
  if (rows.length > MOST_DRIVES) throw new InputError(`The file has over ${MOST_DRIVES} drives. Import it in parts.`);
  return {
    columns,
    rows,
    decimalMark: isExport ? 'point' : decimalMarkOf(columns, rows),
    isExport,
    warnings: [...sheet.warnings, ...warnings, ...hiddenParts(sheet, columns, rows)],
  };
}
