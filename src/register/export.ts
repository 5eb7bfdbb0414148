import { DRIVE_OPTIONS, type DriveOption } from '../drives/options.js';
import { writeExportFile } from '../log/export/export-file.js';
import { sha256 } from '../log/store/entries.js';
import type { Log } from '../log/store/log.js';
import { capitalised } from '../text.js';
import { currentOptions } from './events.js';
import type { DriveState } from './next-revision.js';
import { fieldsOf } from './next-revision.js';
import { listDrives } from './register.js';
import type { RegisteredDrive } from './revisions.js';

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

/** Writes the register, retired drives too, as `importRegister` reads it. Returns how many drives there were. */
export async function exportRegister(
  log: Log,
  path: string,
  route?: string,
  extraOf: (drive: RegisteredDrive) => object = () => ({}),
): Promise<number> {
  const registered = listDrives(log, { route, orRetired: true });
  const describe = (drive: RegisteredDrive) => {
    const { tag, location, route, intervalDays, isRetired } = drive;
    return { tag, location, route, intervalDays, retired: isRetired, options: currentOptions(log, drive) };
  };
  await writeExportFile(log, path, {
    sheetName: 'Drives',
    objects: () => registered.map((drive) => ({ ...describe(drive), ...extraOf(drive) })),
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
      ...registered
        .map(describe)
        .map(({ tag, location, route, intervalDays, options, retired }) => [
          ...[tag, location, route, intervalDays],
          ...FIRST_OPTIONS.map(({ key }) => options[key] ?? null),
          retired ? 'yes' : null,
          ...LATER_OPTIONS.map(({ key }) => options[key] ?? null),
          stampOf({ tag, location, route, intervalDays, options, isRetired: retired }),
        ]),
    ],
  });
  return registered.length;
}
