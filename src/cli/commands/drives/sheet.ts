import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { dayAt } from '../../../register/interval.js';
import { plantOf } from '../../../workspace/drives.js';
import { addExamples } from '../../text/help.js';
import { driveContextOf, withLog } from '../../workspace.js';
import type { DriveChoice } from './chosen-drives.js';
import { addDriveChoice, chosenDrives } from './chosen-drives.js';

function sheet(choice: DriveChoice, command: Command): Promise<void> {
  const { route } = choice;
  return withLog(command, { create: false }, async (log) => {
    const { drivesOnRoute, warnOfDoubts, writePaper } = await import('../pages/paper.js');
    const { paperDrive } = await import('../../../report/paper/paper-drive.js');
    const { routeSheet } = await import('../../../report/paper/route-sheet.js');
    const [context, now] = [await driveContextOf(command), new Date()];
    const drives = new Map(drivesOnRoute(log, route).map((drive) => [drive.id, drive]));
    const histories = chosenDrives(log, choice, context, now).chosen;
    if (histories.length === 0)
      throw new InputError('Nothing is due, so no sheet was written. Leave out --due for all.');
    const plant = plantOf(log, context);
    const stops = histories.flatMap((history) => {
      const drive = drives.get(history.drive.id);
      return drive ? { history, paper: paperDrive(drive, plant) } : [];
    });
    warnOfDoubts(stops.map(({ paper }) => paper));
    await writePaper(command, log, routeSheet(stops, route, dayAt(now)), stops.length);
  });
}

export function defineSheet(parent: Command): void {
  const command = addDriveChoice(
    parent.command('sheet').description('write a route to print, with targets and room for readings'),
  )
    .requiredOption('--out <file>', 'the page to print, ending in .html')
    .action(sheet);
  addExamples(command, 'drives sheet --out route.html', 'drives sheet --route roof --due --out roof.html');
}
