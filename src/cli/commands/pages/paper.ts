import { extname } from 'node:path';
import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { writeOutputFile } from '../../../log/export/output-file.js';
import type { Log } from '../../../log/store/log.js';
import type { RegisteredDrive } from '../../../register/registered-drive.js';
import type { PaperDrive } from '../../../report/paper/paper-drive.js';
import { plural } from '../../../text.js';
import { listDrives, unknownRoute } from '../../../workspace/drives.js';
import { settingsOf } from '../../options/settings.js';
import { print, printAside, printJson } from '../../text/output.js';

// What `labels` and `drives sheet` share.

export function drivesOnRoute(log: Log, route: string | undefined): RegisteredDrive[] {
  const drives = listDrives(log, { route });
  if (drives.length > 0) return drives;
  if (route !== undefined) throw unknownRoute(log, route);
  throw new InputError('The register has no drives. Add them with `beltsonic drives add` or `drives import`.');
}

/** What is printed will be trusted for years, so each doubt about a drive is told first. */
export function warnOfDoubts(drives: PaperDrive[]): void {
  for (const { registered, obstacle, used } of drives) {
    if (obstacle) printAside(`Warning: ${registered.tag} has no target. ${obstacle.message}`);
    else for (const { message } of used.warnings) printAside(`Warning: ${registered.tag}: ${message}`);
  }
}

export async function writePaper(command: Command, log: Log, page: string, driveCount: number): Promise<void> {
  const { out } = command.opts<{ out: string }>();
  if (!/^\.html?$/i.test(extname(out))) {
    throw new InputError('This is a web page: end --out in .html. For paper or a PDF, print it from a browser.');
  }
  await writeOutputFile(log, out, [page]);
  if (settingsOf(command).json) printJson({ file: out, drives: driveCount });
  else print(`Wrote ${plural(driveCount, 'drive')} to ${out}. Open it in a browser, and print it at 100 %.`);
}
