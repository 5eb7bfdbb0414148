import type { Drive, DriveContext } from '../../drives/drive.js';
import { DRIVE_OPTIONS } from '../../drives/options.js';
import { mergeDriveOptions } from '../../drives/spec.js';
import { InputError, type Warning } from '../../errors.js';
import { driveKey } from '../../log/names.js';
import type { Log } from '../../log/store/log.js';
import { keyOf } from '../../text.js';
import { isSameDrive } from '../conflicts.js';
import { solveInLog } from '../drive-setup.js';
import { currentOptions } from '../events.js';
import { baselineAfter } from '../figures.js';
import { parseInterval } from '../interval.js';
import type { DriveState, EditNotes } from '../next-revision.js';
import { checkTag, fieldsOf } from '../next-revision.js';
import { changedDetails, type Editor, listDrives, reviseDrive } from '../register.js';
import type { RegisteredDrive } from '../revisions.js';
import { assess } from './assess.js';
import { parseChoice } from './columns/choices.js';
import type { Column } from './columns/column.js';
import { type DriveTable, readDriveTable } from './drive-table.js';
import { type Fields, listNameOf, type Reconciled, reconcile, type UntakenCell } from './reconcile.js';
import type { Values } from './row-values.js';
import type { TableRow } from './rows.js';
import { newTagChecker } from './tags.js';
import { valuesOf } from './values.js';

export interface ImportOptions extends Editor, Pick<EditNotes, 'takenAt'> {
  /** What columns hold, each like "Kit=tag". */
  columns?: string[];
  dryRun?: boolean;
  /** Takes every cell, even over a later edit of the register. */
  overwrite?: boolean;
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
  kept?: UntakenCell[];
  retired?: true;
  incomplete?: true;
  /** What an incomplete drive needs for a target. */
  missing?: string;
  warnings?: Warning[];
}

export interface RefusedRow {
  row: number;
  tag: string;
  error: string;
}

export interface ImportResult {
  columns: Column[];
  rows: ImportedRow[];
  /** With any of these, nothing was imported. */
  badRows: RefusedRow[];
  warnings: Warning[];
}

/** A row in the form of `fieldsOf`, with '' for an empty cell. */
function fieldsFrom(values: Values): Fields {
  const { location, route, interval, status } = values;
  const options = Object.fromEntries(DRIVE_OPTIONS.map(({ key }) => [key, values[key]]));
  const fields = { location, route, interval: interval && `${parseInterval(interval)} days`, status, ...options };
  return Object.fromEntries(Object.entries(fields).filter(([, value]) => value !== undefined));
}

/** `fields` over what the register has: one that is absent changes nothing, and an empty one clears. */
function stateFrom(tag: string, fields: Fields, existing: DriveState | null): DriveState {
  const { location, route, interval, status, ...typed } = fields;
  return {
    tag: existing?.tag ?? tag,
    ...changedDetails(existing, { location, route, interval }),
    options: mergeDriveOptions(existing?.options ?? {}, typed),
    isRetired: status === undefined ? (existing?.isRetired ?? false) : status === 'retired',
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

function checkRowTag(row: TableRow, first: TableRow): void {
  const { tag } = row;
  if (!tag) throw new InputError('The tag is empty. Give the drive one.');
  checkTag(tag);
  if (row === first) return;
  throw new InputError(
    `Row ${first.row} has the same tag. If they are two drives, give each its own, like "${tag} supply". If they are one, join the rows.`,
  );
}

function importTable(log: Log, table: DriveTable, options: ImportOptions): ImportResult {
  const { context, technician, takenAt } = options;
  const drives = listDrives(log, { orRetired: true });
  const registered = new Map(drives.map((drive) => [keyOf(drive.tag), drive]));
  const checkNewTag = newTagChecker(drives.map(({ tag }) => tag));
  const result: ImportResult = { columns: table.columns, rows: [], badRows: [], warnings: table.warnings };
  const revisions: [DriveState, Reconciled['imported']][] = [];
  const list = listNameOf(table);
  const firstRows = new Map<string, TableRow>();
  for (const tableRow of table.rows) {
    const { row, tag, cells, columns } = tableRow;
    const first = firstRows.get(driveKey(log, tag)) ?? tableRow;
    firstRows.set(driveKey(log, tag), first);
    try {
      checkRowTag(tableRow, first);
      const existing = registered.get(driveKey(log, tag)) ?? null;
      const read = valuesOf(cells, { ...table, columns }, existing?.options.pulleys);
      const source = { list, stamp: read.values.stamp ?? '', overwrites: options.overwrite };
      const { taken, kept, conflicts, imported } = reconcile(log, existing, fieldsFrom(read.values), source);
      const state = stateFrom(tag, taken, existing);
      const { missing, warnings: ofDrive } = assess(solveRow(log, state, existing, context), read);
      const warnings = [...(existing ? [] : checkNewTag(tableRow)), ...read.warnings, ...conflicts, ...ofDrive];
      const changes = existing ? changesTo(log, existing, state) : [];
      const action = !existing ? 'added' : changes.length > 0 ? 'updated' : 'unchanged';
      if (action !== 'unchanged') revisions.push([state, imported]);
      else if (existing && imported) revisions.push([existing, imported]);
      result.rows.push({
        row,
        tag,
        action,
        ...(changes.length > 0 && { changes }),
        ...(kept.length > 0 && { kept }),
        ...(state.isRetired && { retired: true }),
        ...(missing && !state.isRetired && { incomplete: true, missing }),
        ...(warnings.length > 0 && { warnings }),
      });
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      result.badRows.push({ row, tag, error: error.message });
    }
  }
  if (result.badRows.length === 0 && !options.dryRun) {
    for (const [state, imported] of revisions) reviseDrive(log, state, { technician, context, imported, takenAt });
  }
  return result;
}

/** Adds and updates drives from a CSV file or workbook: all of them, or none if any row is bad. */
export async function importRegister(log: Log, bytes: Uint8Array, options: ImportOptions): Promise<ImportResult> {
  const choices = (options.columns ?? []).map(parseChoice);
  const tags = new Set(listDrives(log, { orRetired: true }).map(({ tag }) => keyOf(tag)));
  const table = await readDriveTable(bytes, choices, (tag) => tags.has(driveKey(log, tag)));
  // Read under the lock, so that an edit from another process in between is not undone.
  return options.dryRun ? importTable(log, table, options) : log.write(() => importTable(log, table, options));
}
