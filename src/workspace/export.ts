import { DRIVE_OPTIONS, type DriveOption } from '../drives/options.js';
import { writeExportFile } from '../log/export/export-file.js';
import { newDriveId } from '../log/identity.js';
import type { DriveDetails } from '../log/kinds.js';
import { sha256 } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import type { Status } from '../register/history/status.js';
import type { DriveState } from '../register/revisions.js';
import { fieldsOf } from '../register/revisions.js';
import { capitalised } from '../text.js';

// Spreadsheets and scripts count on each column's place, so an option that is not named here goes after Retired.
const FIRST_OPTIONS = [
  ...['belt', 'maker', 'span', 'pulleys', 'centre', 'layout', 'length', 'width', 'mass', 'weighed', 'belts', 'power'],
  ...['torque', 'rpm', 'serviceFactor', 'peakForce', 'condition', 'method', 'target', 'preset', 'bearings'],
].flatMap((name) => DRIVE_OPTIONS.filter(({ key }) => key === name));
const LATER_OPTIONS = DRIVE_OPTIONS.filter((option) => !FIRST_OPTIONS.includes(option));

function headerOf({ flag }: DriveOption): string {
  return capitalised(flag.replaceAll('-', ' '));
}

/** Names a drive's state, so that an import can tell the cells that were edited from those that have gone stale. */
export function stampOf(drive: DriveState): string {
  // The letter stops a spreadsheet from reading it as a number.
  return `s${sha256(JSON.stringify(Object.entries(fieldsOf(drive)).sort())).slice(0, 8)}`;
}

const CHECK_DIGITS = 6;

/** A row's stamp also gives the drive's id, with a check of the tag, belt and place that it was exported with. */
function rowStamp(id: string, drive: DriveState): string {
  return [stampOf(drive), id, newDriveId(drive).slice(0, CHECK_DIGITS)].join('-');
}

/** The id of the drive that a row was exported from. Null where the row was changed into another machine's. */
export function idInStamp(stamp: string, row: DriveDetails): string | null {
  const [, id = '', check = ''] = stamp.split('-');
  return /^[0-9a-f]{12}$/.test(id) && check === newDriveId(row).slice(0, CHECK_DIGITS) ? id : null;
}

/** A drive as an export has it. */
export function exportedDrive({ drive: { tag, location, route, intervalDays, isRetired }, today }: Status) {
  return { tag, location, route, intervalDays, retired: isRetired, options: today.registeredOptions };
}

/** Writes drives as `importRegister` reads them. In JSON they are `objects`, if those are given. */
export async function exportRegister(log: Log, path: string, drives: Status[], objects?: unknown[]): Promise<void> {
  await writeExportFile(log, path, {
    sheetName: 'Drives',
    objects: () => objects ?? drives.map(exportedDrive),
    rows: () => [
      [
        'Tag',
        'Location',
        'Route',
        'Interval (days)',
        ...FIRST_OPTIONS.map(headerOf),
        'Retired',
        ...LATER_OPTIONS.map(headerOf),
        'Export stamp',
      ],
      ...drives
        .map((status) => ({ id: status.drive.id, ...exportedDrive(status) }))
        .map(({ id, tag, location, route, intervalDays, options, retired }) => [
          ...[tag, location, route, intervalDays],
          ...FIRST_OPTIONS.map(({ key }) => options[key] ?? null),
          retired ? 'yes' : null,
          ...LATER_OPTIONS.map(({ key }) => options[key] ?? null),
          rowStamp(id, { tag, location, route, intervalDays, options, isRetired: retired }),
        ]),
    ],
  });
}
