import { parse } from 'csv-parse/sync';
import { LAYOUT_COLUMNS, layoutText } from '../../drives/geometry/layout.js';
import { InputError } from '../../errors.js';
import { readTextFile } from './text-file.js';

const LIMIT_MIB = 1;
const DELIMITERS = [',', ';', '\t', '|'];
const SYNONYMS: Record<string, string> = { pulley: 'name', diameter: 'size', teeth: 'size', type: 'role' };

/** A header such as `X (mm)`, whose unit serves every bare number below it. */
function readHeading(cell: string): { column: string; unit: string } {
  const [, name = '', unit] = /^([a-z]+)[\s_]*[([]?([a-z"]*)[)\]]?$/.exec(cell.trim().toLowerCase()) ?? [];
  return { column: SYNONYMS[name] ?? name, unit: name === 'teeth' ? 'T' : (unit ?? '') };
}

function isHeader(cells: string[]): boolean {
  const columns = cells.map((cell) => readHeading(cell).column);
  return ['x', 'y', 'size'].every((column) => columns.includes(column));
}

function rowsOf(text: string, delimiter: string): string[][] {
  try {
    return parse(text, {
      delimiter,
      record_delimiter: ['\r\n', '\n', '\r'],
      relax_column_count: true,
      relax_quotes: true,
    });
  } catch {
    // Quoted cells parse only with their own delimiter.
    return [];
  }
}

/** A CSV file of pulleys as the one line that a drive keeps. Rows above the header, empty rows and # comments are skipped. */
export async function readLayoutFile(path: string): Promise<string> {
  const text = await readTextFile(path, LIMIT_MIB);
  for (const delimiter of DELIMITERS) {
    const rows = rowsOf(text, delimiter).map((cells) => cells.map((cell) => cell.trim()));
    const headerAt = rows.findIndex(isHeader);
    const headings = rows[headerAt]?.map(readHeading);
    if (!headings) continue;
    const pulleys = rows.slice(headerAt + 1).filter((cells) => cells.some(Boolean) && !cells[0]?.startsWith('#'));
    if (pulleys.length === 0) break;
    if (pulleys.some((cells) => cells.slice(headings.length).some(Boolean))) {
      throw new InputError(
        `${path} has a row with more cells than its header. Put a number with a decimal comma in quotes.`,
      );
    }
    const cellOf = (cells: string[], wanted: string): string =>
      headings
        .map(({ column, unit }, at) => column === wanted && cells[at]?.replace(/\d$/, `$&${unit}`))
        .find(Boolean) || '';
    return layoutText(pulleys.map((cells) => LAYOUT_COLUMNS.map((column) => cellOf(cells, column))));
  }
  throw new InputError(
    `${path} is not a layout. It must be CSV with the header ${LAYOUT_COLUMNS.join(',')}\n` +
      'and then one pulley a line in belt order, like motor,0mm,0mm,24T,driver.',
  );
}
