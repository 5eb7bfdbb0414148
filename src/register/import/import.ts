import type { Drive, DriveContext } from '../../drives/drive.js';
import { DRIVE_OPTIONS } from '../../drives/options.js';
import { mergeDriveOptions } from '../../drives/spec.js';
import { InputError, type Warning } from '../../errors.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import { isSameDrive } from '../conflicts.js';
import { solveInLog } from '../drive-setup.js';
import { baselineAfter } from '../figures.js';
import { currentOptions } from '../new-belt.js';
import {
  changedDetails,
  checkTag,
  type DriveState,
  type Editor,
  listDrives,
  type RegisteredDrive,
  reviseDrive,
} from '../register.js';
import { fieldsOf } from '../revisions.js';
import { assess } from './assess.js';
import { parseChoice } from './columns/choices.js';
import type { Column } from './columns/columns.js';
import { readDriveTable } from './drive-table.js';
import { newTagChecker } from './tags.js';
import { type Values, valuesOf } from './values.js';

export interface ImportOptions extends Editor {
  /** What columns hold, each like "Anlage=tag". */
  columns?: string[];
  dryRun?: boolean;
}

export interface Change {
  field: string;
  from: string | null;
  to: string | null;
}

/** The optional keys are there only when they have something to say. */
export interface ImportedRow {
  row: number;
  tag: string;
  action: 'added' | 'updated' | 'unchanged';
  changes?: Change[];
  incomplete?: true;
  /** What an incomplete drive needs for a target. */
  missing?: string;
  warnings?: Warning[];
}

export interface BadRow {
  row: number;
  tag: string;
  error: string;
}

export interface ImportResult {
  columns: Column[];
  rows: ImportedRow[];
  /** With any of these, nothing was imported. */
  badRows: BadRow[];
  warnings: Warning[];
}

function parseRetired(cell: string): boolean {
  if (/^(y|yes|true|1|x|retired)$/i.test(cell)) return true;
  if (/^(n|no|false|0|active|)$/i.test(cell)) return false;
  throw new InputError(`Retired must be yes or no, not "${cell}".`);
}

/** The row over what the register has: a column that the sheet lacks changes nothing, and an empty cell clears. */
function stateFrom(values: Values, existing: DriveState | null): DriveState {
  const { tag = '', retired } = values;
  if (!tag) throw new InputError('The tag is empty. Give it one, or delete the row.');
  checkTag(tag);
  const typed = Object.fromEntries(DRIVE_OPTIONS.flatMap(({ key }) => (key in values ? [[key, values[key]]] : [])));
  return {
    tag: existing?.tag ?? tag,
    ...changedDetails(existing, values),
    options: mergeDriveOptions(existing?.options ?? {}, typed),
    isRetired: retired === undefined ? (existing?.isRetired ?? false) : parseRetired(retired),
  };
}

/** A drive as it would be once the row is imported. */
function solveRow(log: Log, state: DriveState, existing: RegisteredDrive | null, context: DriveContext): Drive {
  if (!existing) return solveInLog(log, null, context, state.options);
  const kept = baselineAfter(log, existing, state, context);
  return solveInLog(log, { ...existing, options: state.options, kept }, context);
}

function changesTo(log: Log, existing: RegisteredDrive, state: DriveState): Change[] {
  if (isSameDrive(state, { ...existing, options: currentOptions(log, existing) })) return [];
  const [before, after] = [fieldsOf(existing), fieldsOf(state)];
  return Object.keys({ ...before, ...after })
    .filter((field) => before[field] !== after[field])
    .map((field) => ({ field, from: before[field] ?? null, to: after[field] ?? null }));
}

/** Adds and updates drives from a CSV file or workbook: all of them, or none if any row is bad. */
export async function importRegister(log: Log, bytes: Uint8Array, options: ImportOptions): Promise<ImportResult> {
  const { context, technician } = options;
  const choices = (options.columns ?? []).map(parseChoice);
  const drives = listDrives(log, { orRetired: true });
  const registered = new Map(drives.map((drive) => [keyOf(drive.tag), drive]));
  const table = await readDriveTable(bytes, choices, (tag) => registered.has(keyOf(tag)));
  const checkNewTag = newTagChecker(drives.map(({ tag }) => tag));
  const result: ImportResult = { columns: table.columns, rows: [], badRows: [], warnings: table.warnings };
  const changed: DriveState[] = [];
  const firstRows = new Map<string, number>();
  for (const tableRow of table.rows) {
    const { row, tag, cells } = tableRow;
    const firstRow = firstRows.get(keyOf(tag)) ?? row;
    if (tag) firstRows.set(keyOf(tag), firstRow);
    try {
      if (firstRow !== row) throw new InputError(`Row ${firstRow} has the same tag. Keep one of them.`);
      const existing = registered.get(keyOf(tag)) ?? null;
      const read = valuesOf(cells, table, existing?.options.pulleys);
      const state = stateFrom(read.values, existing);
      const { missing, warnings: ofDrive } = assess(solveRow(log, state, existing, context), read);
      const warnings = [...(existing ? [] : checkNewTag(tableRow)), ...read.warnings, ...ofDrive];
      const changes = existing ? changesTo(log, existing, state) : [];
      const action = !existing ? 'added' : changes.length > 0 ? 'updated' : 'unchanged';
      if (action !== 'unchanged') changed.push(state);
      result.rows.push({
        row,
        tag,
        action,
        ...(changes.length > 0 && { changes }),
        ...(missing && !state.isRetired && { incomplete: true, missing }),
        ...(warnings.length > 0 && { warnings }),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      result.badRows.push({ row, tag, error: error.message });
    }
  }
  if (result.badRows.length === 0 && !options.dryRun) {
    log.write(() => {
      for (const state of changed) reviseDrive(log, state, { technician, context });
    });
  }
  return result;
}
