// Finds the data and its header among the first lines of a table.

import { commonest, wordsOf } from '../../rows.js';
import { detectSeparator, splitCells } from './cells.js';
import { clockSeconds, decimalMarkIn, type Notation, notationOf } from './numbers.js';

/** The last lines of the head stand for the data: titles come first. */
const SAMPLE_LINES = 200;
export const TIME_NAME =
  /time|stamp|elapsed|zeit|tiempo|tijd|время|时间|時間|\b(?:t|ts|tid|czas|temps|tempo|date|datum|fecha|millis|micros)\b/;

/** A column of numbers. */
export interface SampleColumn extends Notation {
  /** Its place in a row. */
  column: number;
  /** Its header and the unit in its cells, as lower-case words. */
  name: string;
  /** Its cells are times of day, or say that they are times. They are read in seconds. */
  isClock: boolean;
  /** Those of the first rows. */
  values: number[];
}

export interface SampleGrid {
  separator: string;
  /** Lines before this are titles and headers. */
  firstDataLine: number;
  /** Cells in a row. */
  width: number;
  hasHeader: boolean;
  columns: SampleColumn[];
}

/** Null if the lines are no table of numbers. */
export function findGrid(lines: string[]): SampleGrid | null {
  const sampleCount = Math.min(SAMPLE_LINES, Math.ceil(lines.length / 2));
  if (sampleCount === 0) return null;
  const separator = detectSeparator(lines.slice(-sampleCount));
  const rows = lines.map((line) => splitCells(line, separator));
  const sample = rows.slice(-sampleCount);
  const width = commonest(sample.map((row) => row.length)) ?? 0;
  // Semicolons are used where the comma is the decimal mark.
  const mark = decimalMarkIn(sample.flat()) ?? (separator === ';' && lines.at(-sampleCount)?.includes(',') ? ',' : '.');
  // The first rows show a notation too, as with 998, 999, 1.000; but titles must not.
  const shape = commonest(sample.map(shapeOf));
  const first = rows
    .slice(0, Math.min(SAMPLE_LINES, rows.length - sampleCount))
    .filter((row) => shapeOf(row) === shape);
  const ends = [...first, ...sample];
  const numeric = Array.from({ length: width }, (_, column) => {
    const cells = ends.map((row) => row[column] ?? '');
    return { column, ...notationOf(cells, mark) };
  }).filter((column) => sample.filter((row) => isNumberIn(row, column)).length > sample.length / 2);
  const isData = (row: string[]): boolean => numeric.every((column) => isNumberIn(row, column));
  // A title block may hold a line of numbers too, but hardly three together.
  const firstDataLine = rows.findIndex((_, line) => rows.slice(line, line + 3).every(isData));
  if (numeric.length === 0 || firstDataLine < 0) return null;
  const data = rows.slice(firstDataLine).filter(isData);
  const header = headerRows(rows.slice(0, firstDataLine), numeric);
  const columns = numeric.map(({ column, unit, read }) => ({
    column,
    unit,
    read,
    name: wordsOf([...header.map((row) => row[column] ?? ''), unit].join(' ')),
    isClock: unit === 's' || !Number.isNaN(clockSeconds(data[0]?.[column] ?? '')),
    values: data.map((row) => read(row[column] ?? '')),
  }));
  return { separator, firstDataLine, width, hasHeader: header.length > 0, columns };
}

/** Which cells begin as numbers do. */
function shapeOf(row: string[]): string {
  return row.map((cell) => Number(/^\W{0,9}\d/.test(cell))).join('');
}

function isNumberIn(row: string[], { column, read }: Pick<SampleColumn, 'column' | 'read'>): boolean {
  return !Number.isNaN(read(row[column] ?? ''));
}

/** The names above the data, and a row of units if there is one. */
function headerRows(above: string[][], numeric: Pick<SampleColumn, 'column'>[]): string[][] {
  const isHeader = (row: string[]): boolean =>
    numeric.filter(({ column }) => /\p{L}/u.test(row[column] ?? '')).length >= Math.min(2, numeric.length);
  const last = above.findLastIndex((row) => isHeader(row) || (row.length > 1 && TIME_NAME.test(wordsOf(row[0] ?? ''))));
  const [names = [], nearest] = [above[last - 1], above[last]];
  if (nearest === undefined) return [];
  const isUnitRow = nearest.every((cell) => /^\W*(?:[^\d\s]{0,4}\d?|\w*seconds?|minutes?|volts?)\W*$/i.test(cell));
  return isUnitRow && isHeader(names) && names.length === nearest.length ? [names, nearest] : [nearest];
}
