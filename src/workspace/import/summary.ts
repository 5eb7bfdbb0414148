import { columnLetters } from '../../sheets/grid.js';
import { plural } from '../../text.js';
import { listed, nameOf } from './columns/choices.js';
import type { Column } from './columns/column.js';
import type { Change, ImportedRow, ImportResult } from './import.js';
import type { UntakenCell } from './reconcile.js';

// An import in words, a line at a time.

const MOST_BAD_ROWS = 20;
const GLOSSES: Record<string, string> = {
  belts: 'number of belts',
  driver: 'driver pulley',
  driven: 'driven pulley',
  rpm: "driver's rpm",
  status: 'whether it is retired',
  retired: 'whether it is retired',
  inService: 'whether it is retired',
  targetNew: 'target for a new belt',
  force: 'gauge force',
  forceNew: 'gauge force for a new belt',
  stamp: 'what the drive was when it was exported',
};

function rowName({ row, tag }: Pick<ImportedRow, 'row' | 'tag'>): string {
  return tag ? `${row} (${tag.slice(0, 48)})` : String(row);
}

function headingOf({ heading, index }: Column): string {
  return heading.slice(0, 48).replace(/\s+/g, ' ') || `column ${columnLetters(index)}`;
}

/** The rows that share each message. */
function byMessage(rows: ImportedRow[], messagesOf: (row: ImportedRow) => string[]): [string, ImportedRow[]][] {
  const groups = new Map<string, ImportedRow[]>();
  for (const row of rows) {
    for (const message of messagesOf(row)) groups.get(message)?.push(row) ?? groups.set(message, [row]);
  }
  return [...groups];
}

/** How each column that has anything in it was read. */
export function columnLines({ columns }: ImportResult): string[] {
  const filled = columns.filter(({ sample }) => sample.length > 0);
  const read = filled.filter(({ key, continues }) => key || continues);
  const width = Math.max(...read.map((column) => headingOf(column).length));
  const meaningOf = ({ key, unit, continues }: Column): string =>
    key
      ? `${GLOSSES[key] ?? nameOf(key)}${unit ? ` (${unit})` : ''}`
      : `${continues === 'unit' ? 'unit' : 'rest'} of the column before`;
  const leftOut = filled.filter((column) => !read.includes(column)).map(headingOf);
  return [
    'Columns read:',
    ...read.map((column) => `  ${headingOf(column).padEnd(width)}  -> ${meaningOf(column)}`),
    ...(leftOut.length > 0 ? [`Columns left out: ${listed(leftOut, 40)}.`] : []),
  ];
}

/** The rows' own warnings wait until no row is bad, so as not to bury the errors. */
export function warningLines({ warnings, rows, badRows }: ImportResult): string[] {
  const groups = byMessage(badRows.length > 0 ? [] : rows, (row) => row.warnings?.map(({ message }) => message) ?? []);
  return [
    ...warnings.map(({ message }) => message),
    ...groups.map(([message, those]) => `Row${those.length > 1 ? 's' : ''} ${listed(those.map(rowName))}: ${message}`),
  ];
}

export function badRowLines({ badRows }: ImportResult): string[] {
  const more = badRows.length - MOST_BAD_ROWS;
  return [
    ...badRows.slice(0, MOST_BAD_ROWS).map((bad) => `Row ${rowName(bad)}: ${bad.error}`),
    ...(more > 0 ? [`And ${plural(more, 'more bad row')}. --json lists them all.`] : []),
  ];
}

function changeText({ field, from, to }: Change): string {
  return `${nameOf(field)} ${from ?? '(none)'} -> ${to ?? '(none)'}`;
}

function keptText({ field, register, list }: UntakenCell): string {
  return `${nameOf(field)} ${register ?? '(none)'}, where the list has ${list ?? 'none'}`;
}

export function outcomeLines({ rows }: ImportResult, dryRun: boolean): string[] {
  const those = (action: string): ImportedRow[] => rows.filter((row) => row.action === action);
  const counts = ['added', 'updated', 'unchanged'].map((action) => `${those(action).length} ${action}`).join(', ');
  const drives = plural(rows.length, 'drive');
  const updates = those('updated').map(({ tag, changes = [] }) => `  ${tag}: ${changes.map(changeText).join('; ')}`);
  const kept = rows.flatMap(({ tag, kept }) => (kept ? `  ${tag}: ${kept.map(keptText).join('; ')}` : []));
  const retired = those('added').flatMap((row) => (row.retired ? row.tag : []));
  const incomplete = rows.filter((row) => row.incomplete);
  const needs = byMessage(incomplete, ({ missing = '' }) => [missing]).map(
    ([missing, group]) => `  ${listed(group.map(({ tag }) => tag))}: ${missing}`,
  );
  const incompleteTitle = `${incomplete.length} incomplete, with no target yet. The first visit asks for what is missing:`;
  return [
    ...(updates.length > 0 ? [dryRun ? 'To update:' : 'Updated:', ...updates] : []),
    ...(kept.length > 0 ? ["Kept as the register has them. To take the list's values, add --overwrite:", ...kept] : []),
    ...(retired.length > 0 ? [`Retired, as the list says, and so never due: ${listed(retired)}.`] : []),
    ...(needs.length > 0 ? [incompleteTitle, ...needs] : []),
    dryRun ? `Dry run, nothing was changed. It would import ${drives}: ${counts}.` : `Imported ${drives}: ${counts}.`,
  ];
}
