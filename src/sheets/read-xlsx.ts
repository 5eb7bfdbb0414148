import { Unzip, UnzipInflate, zipSync } from 'fflate';
import readWorkbook from 'read-excel-file/node';
import { InputError, messageOf } from '../errors.js';
import { columnIndex, type Grid, type SheetCell } from './grid.js';
import { sheetLayout, sheetParts, styleFormats, withFaultsShown } from './xlsx-layout.js';

const MOST_UNPACKED_MIB = 64;
const MOST_PARTS = 2000;
/** The reader fills in the whole rectangle out to a sheet's furthest cell. */
const MOST_CELLS = 5_000_000;
/** Deflate expands at most about 1000 times, so one step cannot overshoot the limit by much. */
const STEP_BYTES = 4096;

function tooLarge(limit: string): InputError {
  return new InputError(`The workbook is past the limit of ${limit}. Copy the register to a workbook of its own.`);
}

/** The XML parts by name. Sizes are counted as they unpack, because the ones that a zip states can be false. */
function unpack(bytes: Uint8Array): Map<string, string> {
  const parts = new Map<string, string>();
  let partCount = 0;
  let room = MOST_UNPACKED_MIB * 2 ** 20;
  const archive = new Unzip((file) => {
    partCount++;
    if (!/\.(xml|rels)$/.test(file.name)) return;
    const chunks: Uint8Array[] = [];
    file.ondata = (error, chunk, isLast) => {
      if (error) throw error;
      room -= chunk.length;
      chunks.push(chunk);
      if (isLast) parts.set(file.name, Buffer.concat(chunks).toString());
    };
    file.start();
  });
  archive.register(UnzipInflate);
  for (let start = 0; start < bytes.length; start += STEP_BYTES) {
    archive.push(bytes.subarray(start, start + STEP_BYTES), start + STEP_BYTES >= bytes.length);
    if (room < 0) throw tooLarge(`${MOST_UNPACKED_MIB} MiB unpacked`);
    if (partCount > MOST_PARTS) throw tooLarge(`${MOST_PARTS} parts`);
  }
  return parts;
}

function cellCount(xml: string): number {
  let [rows, columns] = [0, 1];
  for (const [tag] of xml.matchAll(/<(?:\w+:)?(?:c|row)\s[^<>]*>/g)) {
    const [, letters = '', row = 0] = /\sr\s*=\s*["']([A-Z]*)(\d+)/.exec(tag) ?? [];
    // Formatted but empty cells often run to the sheet's edge, and cost nothing.
    const column = tag.endsWith('/>') ? 0 : columnIndex(letters) + 1;
    [rows, columns] = [Math.max(rows, Number(row)), Math.max(columns, column)];
  }
  return rows * columns;
}

function sheetCell(cell: unknown, format = ''): SheetCell {
  if (cell instanceof Date) return cell.toISOString().slice(0, 10);
  return typeof cell === 'number' ? { value: cell, format } : String(cell ?? '');
}

/** A row with nothing of its own stays empty: it only makes the row above it taller. */
function fillMergesDown({ rows, merges }: Grid): void {
  const isFilled = rows.map((row) => row.some(Boolean));
  let room = MOST_CELLS;
  for (const { top, left, bottom } of merges) {
    const cell = rows[top]?.[left];
    for (let index = top + 1; cell && index <= Math.min(bottom, rows.length - 1); index++) {
      if (--room < 0) throw tooLarge(`${MOST_CELLS} merged cells`);
      if (isFilled[index]) rows[index]?.splice(left, 1, cell);
    }
  }
}

export async function readXlsx(bytes: Uint8Array): Promise<(Grid & { name: string; isHidden: boolean })[]> {
  try {
    const parts = unpack(bytes);
    if (parts.has('content.xml')) {
      throw new InputError('The file is an OpenDocument file, such as .ods. Open it, and save it as .xlsx or CSV.');
    }
    const sheets = sheetParts(parts);
    if (new Set(sheets.map(({ part }) => part)).size < sheets.length) throw new Error('two sheets share one part');
    const cells = [...parts.values()].reduce((sum, xml) => sum + cellCount(xml), 0);
    if (cells > MOST_CELLS) throw tooLarge(`${MOST_CELLS} cells, counting the empty ones between`);
    const checked = Array.from(parts, ([name, xml]) => [name, Buffer.from(withFaultsShown(xml))]);
    const read = await readWorkbook(Buffer.from(zipSync(Object.fromEntries(checked), { level: 0 })));
    const styles = styleFormats(parts.get('xl/styles.xml'));
    return read.map(({ sheet: name, data }, index) => {
      const { part = '', isHidden = false } = sheets.find((sheet) => sheet.name === name) ?? sheets[index] ?? {};
      const { formats, ...layout } = sheetLayout(parts.get(part) ?? '', styles);
      const rows = data.map((cells, row) => cells.map((cell, column) => sheetCell(cell, formats[row]?.get(column))));
      const sheet = { name, isHidden, rows, ...layout };
      fillMergesDown(sheet);
      return sheet;
    });
  } catch (error) {
    if (error instanceof InputError) throw error;
    const cause = messageOf(error).slice(0, 80);
    throw new InputError(`The file is not a readable .xlsx workbook (${cause}). Save it again as .xlsx or CSV.`);
  }
}
