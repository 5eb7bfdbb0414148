import type { DriveSnapshot } from '../../drives/drive.js';
import { aimOf } from '../../drives/targets/target.js';
import { type Column, rounded, targetColumns } from '../../log/export/columns.js';
import { writeExportFile } from '../../log/export/export-file.js';
import type { Log } from '../../log/store/log.js';
import { dayOf } from '../../log/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { VERDICT_WORDS } from '../../visit/readings/verdict.js';
import { type DriveStatus, dayAt } from './status.js';
import { nextAction, remarksOn, whyDue } from './status-wording.js';

function driveOf({ today, obstacle }: DriveStatus): DriveSnapshot | null {
  return obstacle ? null : today;
}

function columnsIn(units: UnitSystem, now: Date): Column<DriveStatus>[] {
  const targetOf = (status: DriveStatus): DriveSnapshot['target'] => driveOf(status)?.target ?? null;
  const { hertz, force } = targetColumns(targetOf, units);
  const aimHz = (target: DriveSnapshot['target']): number | null => rounded(target && aimOf(target).frequencyHz);
  return [
    ['Tag', ({ drive }) => drive.tag],
    ['Location', ({ drive }) => drive.location],
    ['Route', ({ drive }) => drive.route],
    ['Due date', ({ dueAt, isDue }) => dueAt ?? (isDue ? dayAt(now) : null)],
    ['Why', whyDue],
    ['Last checked', ({ last }) => last && dayOf(last.measurement.takenAt)],
    ['Last verdict', ({ last }) => last && VERDICT_WORDS[last.measurement.verdict]],
    ['Action', (status) => nextAction(status, units)],
    ...hertz,
    ...force,
    ['Adjust to (Hz)', (status) => aimHz(targetOf(status))],
    ['Belt', (status) => driveOf(status)?.marking ?? status.drive.options.belt],
    ['Belts', (status) => driveOf(status)?.beltCount],
    ['Remarks', (status) => remarksOn(status).join(', ') || null],
  ];
}

/** Writes drives as jobs for a maintenance system, a row each, or as `jsonOf` has them. */
export function writeWorkList(
  log: Log,
  path: string,
  statuses: DriveStatus[],
  { units, now, jsonOf }: { units: UnitSystem; now: Date; jsonOf(status: DriveStatus): unknown },
): Promise<void> {
  const columns = columnsIn(units, now);
  return writeExportFile(log, path, {
    sheetName: 'Work',
    objects: () => statuses.map(jsonOf),
    rows: () => [
      columns.map(([header]) => header),
      ...statuses.map((status) => columns.map(([, cellOf]) => cellOf(status) ?? null)),
    ],
  });
}
