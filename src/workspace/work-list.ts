import type { DriveSnapshot } from '../drives/drive.js';
import { aimOf } from '../drives/targets/target.js';
import { type ExportColumn, rounded, targetColumns } from '../log/export/columns.js';
import { writeExportFile } from '../log/export/export-file.js';
import type { Log } from '../log/store/log.js';
import { dayOf } from '../log/wording.js';
import type { History } from '../register/history/history.js';
import { nextAction, remarksOn, whyDue } from '../register/history/wording.js';
import { dayAt } from '../register/interval.js';
import type { UnitSystem } from '../units/format.js';
import { describeFinding } from '../visit/findings.js';
import { describeBand } from '../visit/wording.js';

function driveOf({ today, obstacle }: History): DriveSnapshot | null {
  return obstacle ? null : today;
}

/** A column of figures has one unit. Words are in each drive's own. */
function columnsIn(units: UnitSystem, now: Date): ExportColumn<History>[] {
  const targetOf = (history: History): DriveSnapshot['target'] => driveOf(history)?.target ?? null;
  const { hertz, force } = targetColumns(targetOf, units);
  const aimHz = (target: DriveSnapshot['target']): number | null => rounded(target && aimOf(target).frequencyHz);
  return [
    ['Tag', ({ drive }) => drive.tag],
    ['Location', ({ drive }) => drive.location],
    ['Route', ({ drive }) => drive.route],
    ['Due date', ({ dueAt, isDue }) => dueAt ?? (isDue ? dayAt(now) : null)],
    ['Why', whyDue],
    ['Last checked', ({ last }) => last && dayOf(last.measurement.takenAt)],
    ['Last verdict', ({ decision }) => decision?.headline],
    ['Action', (history) => nextAction(history)],
    ...hertz,
    ...force,
    ['Adjust to (Hz)', (history) => aimHz(targetOf(history))],
    ['Belt', (history) => driveOf(history)?.marking ?? history.drive.options.belt],
    ['Belts', (history) => driveOf(history)?.beltCount],
    ['Remarks', (history) => remarksOn(history).join(', ') || null],
    ['Findings', ({ findings }) => findings.map(describeFinding).join('; ') || null],
    ['Last note', ({ lastNote }) => lastNote?.text],
    [
      'Target',
      (history) => {
        const target = targetOf(history);
        return target && describeBand(target, history.today.units);
      },
    ],
  ];
}

/** Writes drives as jobs for a maintenance system, a row each, or as `jsonOf` has them. */
export function writeWorkList(
  log: Log,
  path: string,
  histories: History[],
  { units, now, jsonOf }: { units: UnitSystem; now: Date; jsonOf(history: History): unknown },
): Promise<void> {
  const columns = columnsIn(units, now);
  return writeExportFile(log, path, {
    sheetName: 'Work',
    objects: () => histories.map(jsonOf),
    rows: () => [
      columns.map(([header]) => header),
      ...histories.map((history) => columns.map(([, cellOf]) => cellOf(history) ?? null)),
    ],
  });
}
