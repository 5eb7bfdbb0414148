import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { dayAt, driveStatus } from '../../../register/due/status.js';
import { catalogueOption } from '../../options/drive-options.js';
import { driveContextOf } from '../../plant.js';
import { addExamples } from '../../text/help.js';
import { withLog } from '../../with-log.js';

function sheet({ route, due }: { route?: string; due?: true }, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log) => {
    const { drivesOnRoute, warnOfDoubts, writePaper } = await import('../pages/paper.js');
    const { paperDrive } = await import('../../../report/paper/paper-drive.js');
    const { routeSheet } = await import('../../../report/paper/route-sheet.js');
    const [context, now] = [await driveContextOf(command), new Date()];
    const statuses = drivesOnRoute(log, route)
      .map((drive) => driveStatus(log, drive, now, context))
      .filter(({ isDue }) => isDue || !due);
    if (statuses.length === 0)
      throw new InputError('Nothing is due, so no sheet was written. Leave out --due for all.');
    const stops = statuses.map((status) => ({ status, paper: paperDrive(log, status.drive, context) }));
    warnOfDoubts(stops.map(({ paper }) => paper));
    await writePaper(command, log, routeSheet(stops, route, dayAt(now)), stops.length);
  });
}

export function defineSheet(parent: Command): void {
  const command = parent
    .command('sheet')
    .description('write a route to print, with targets and room for readings')
    .requiredOption('--out <file>', 'the page to print, ending in .html')
    .option('--route <name>', 'only this route')
    .option('--due', 'only the drives that need a check')
    .addOption(catalogueOption())
    .action(sheet);
  addExamples(command, 'drives sheet --out route.html', 'drives sheet --route roof --due --out roof.html');
}
