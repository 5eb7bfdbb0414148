import { DRIVE_OPTIONS } from '../../drives/options.js';
import { mergeDriveOptions } from '../../drives/spec.js';
import { InputError, type Warning } from '../../errors.js';
import { describeOtherMachines, newDriveId } from '../../log/identity.js';
import type { DriveRevision } from '../../log/kinds.js';
import { saveEntries } from '../../log/records.js';
import type { Log } from '../../log/store/log.js';
import type { EditNotes } from '../../register/edit.js';
import { changedDetails, checkTag, revisionFor, withRevision } from '../../register/edit.js';
import { currentOptions } from '../../register/events.js';
import { solveDrive } from '../../register/figures.js';
import { asNamesake, describeNamesake } from '../../register/history/doubts.js';
import { parseInterval } from '../../register/interval.js';
import type { RegisteredDrive } from '../../register/registered-drive.js';
import type { DriveState } from '../../register/revisions.js';
import { differingFields, fieldsOf, isSameDrive } from '../../register/revisions.js';
import { keyOf } from '../../text.js';
import { directoryOf } from '../directory.js';
import { listDrives, loadDrive, plantOf } from '../drives.js';
import type { Editor } from '../edit-drive.js';
import { idInStamp } from '../export.js';
import { assess } from './assess.js';
import { parseChoice } from './columns/choices.js';
import type { Column } from './columns/column.js';
import { type DriveTable, readDriveTable } from './drive-table.js';
import { type Fields, listNameOf, reconcile, type UntakenCell } from './reconcile.js';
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

function changesTo(existing: RegisteredDrive, state: DriveState): Change[] {
  if (isSameDrive(state, { ...existing, options: currentOptions(existing) })) return [];
  const before = fieldsOf(existing);
  const after = fieldsOf(state);
  return differingFields(before, after).map((field) => ({
    field,
    from: before[field] ?? null,
    to: after[field] ?? null,
  }));
}

/** The drives that have each tag, or else that once had it, by the tag's key. */
function drivesByTag(drives: RegisteredDrive[]): Map<string, RegisteredDrive[]> {
  const grouped = (tagsOf: (drive: RegisteredDrive) => string[]): Map<string, RegisteredDrive[]> => {
    const byTag = new Map<string, RegisteredDrive[]>();
    for (const drive of drives)
      for (const tag of tagsOf(drive)) byTag.set(keyOf(tag), [...(byTag.get(keyOf(tag)) ?? []), drive]);
    return byTag;
  };
  return new Map([...grouped(({ formerTags }) => formerTags), ...grouped(({ tag }) => [tag])]);
}

const isDescribedBy = ({ revisions }: RegisteredDrive, row: DriveState): boolean =>
  revisions.some(({ data }) => !describeOtherMachines(data, row));

/** The drive that a row is about. Of several with its tag, that is the one whose belt and place it gives. */
function driveOfRow(bearers: RegisteredDrive[], row: DriveState): RegisteredDrive | null {
  const active = bearers.filter(({ isRetired }) => !isRetired);
  const fitting = [bearers, bearers.filter((drive) => isDescribedBy(drive, row)), active].find(
    ({ length }) => length === 1,
  );
  if (fitting || bearers.length === 0) return fitting?.[0] ?? null;
  const all = bearers.map((drive) => describeNamesake(asNamesake(drive))).join(', and ');
  throw new InputError(
    `${bearers.length} drives have this tag: ${all}. Give one of them another with \`beltsonic drives rename\`.`,
  );
}

/** A list may still call a drive by its former tag, but may also have given that tag to a new machine. */
function checkFormerTag(existing: RegisteredDrive, row: DriveState, changes: Change[]): void {
  if (keyOf(existing.tag) === keyOf(row.tag)) return;
  const isOfSchedule = ({ field }: Change): boolean => ['route', 'interval', 'status'].includes(field);
  if (isDescribedBy(existing, row) && changes.every(isOfSchedule)) return;
  throw new InputError(
    `${row.tag} was the tag of ${existing.tag}, which this row describes otherwise. If it is that machine, tag the row ${existing.tag}. If it is a new one, give it a tag of its own.`,
  );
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
  const plant = plantOf(log, context);
  const drives = listDrives(log, { orRetired: true });
  const byTag = drivesByTag(drives);
  const directory = directoryOf(log);
  const checkNewTag = newTagChecker(drives.map(({ tag }) => tag));
  const result: ImportResult = { columns: table.columns, rows: [], badRows: [], warnings: table.warnings };
  const revisions: DriveRevision[] = [];
  const list = listNameOf(table);
  const firstRows = new Map<string, TableRow>();
  for (const tableRow of table.rows) {
    const { row, tag, cells, columns } = tableRow;
    try {
      const bearers = byTag.get(keyOf(tag)) ?? [];
      const key = bearers.length > 1 ? `row ${row}` : keyOf(tag);
      if (!firstRows.has(key)) firstRows.set(key, tableRow);
      checkRowTag(tableRow, firstRows.get(key) ?? tableRow);
      const read = valuesOf(cells, { ...table, columns }, bearers[0]?.options.pulleys);
      const said = fieldsFrom(read.values);
      const asListed = stateFrom(tag, said, null);
      const found = driveOfRow(bearers, asListed);
      // Whether a belt has run in shows only in the drive's records.
      const existing = found && said.condition ? loadDrive(log, found.id) : found;
      const source = { list, stamp: read.values.stamp ?? '', overwrites: options.overwrite };
      const { taken, kept, conflicts, imported } = reconcile(existing, said, source);
      const taking = stateFrom(tag, taken, existing);
      const changes = existing ? changesTo(existing, taking) : [];
      if (existing) {
        checkFormerTag(existing, asListed, changes);
        if (!firstRows.has(existing.id)) firstRows.set(existing.id, tableRow);
        checkRowTag(tableRow, firstRows.get(existing.id) ?? tableRow);
      }
      const action = !existing ? 'added' : changes.length > 0 ? 'updated' : 'unchanged';
      const state = existing && action === 'unchanged' ? existing : taking;
      // A laptop that first meets a listed drive in this edition of the list must still come to the same drive.
      const listedId = idInStamp(source.stamp, asListed) ?? newDriveId(asListed);
      const isFromList = existing?.revisions[0]?.data.imported !== undefined && asListed.options.belt !== undefined;
      const alias = isFromList && !directory.named(listedId) ? listedId : undefined;
      const id = directory.named(listedId) ? undefined : listedId;
      const revision = revisionFor(existing, state, plant, { technician, takenAt, imported, alias, id });
      const solved = solveDrive(withRevision(existing, revision), plant);
      const { missing, warnings: ofDrive } = assess(solved, read);
      const warnings = [...(existing ? [] : checkNewTag(tableRow)), ...read.warnings, ...conflicts, ...ofDrive];
      if (action !== 'unchanged' || imported || alias) revisions.push(revision);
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
    saveEntries(
      log,
      revisions.map((data) => ({ kind: 'drive', data })),
    );
  }
  return result;
}

/** Adds and updates drives from a CSV file or workbook: all of them, or none if any row is bad. */
export async function importRegister(log: Log, bytes: Uint8Array, options: ImportOptions): Promise<ImportResult> {
  const choices = (options.columns ?? []).map(parseChoice);
  const table = await readDriveTable(bytes, choices, (tag) => directoryOf(log).tagged(keyOf(tag)).length > 0);
  // Read under the lock, so that an edit from another process in between is not undone.
  return options.dryRun ? importTable(log, table, options) : log.write(() => importTable(log, table, options));
}
