import type { Command } from 'commander';
import type { Spare } from '../../../register/spares.js';
import { sparesFor } from '../../../register/spares.js';
import { nameSome } from '../../../text.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson } from '../../text/output.js';
import { printTable } from '../../text/table.js';
import { driveContextOf, withLog } from '../../workspace.js';
import type { DriveChoice } from './chosen-drives.js';
import { addDriveChoice, chosenDrives, noDrivesMessage } from './chosen-drives.js';

const MOST_TAGS = 4;

function rowOf({ belt, belts, drives, tags }: Spare): string[] {
  return [belt ?? 'not known', String(belts), String(drives), nameSome(tags, MOST_TAGS)];
}

function listSpares(choice: DriveChoice, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json }) => {
    const spares = sparesFor(chosenDrives(log, choice, await driveContextOf(command), new Date()).chosen);
    if (spares.length === 0) (json ? printAside : print)(noDrivesMessage(log, choice));
    else if (json) for (const spare of spares) printJson(spare);
    else await printTable([['Belt', 'Belts', 'Drives', 'For'], ...spares.map(rowOf)]);
  });
}

export function defineSpares(parent: Command): void {
  const command = addDriveChoice(parent.command('spares').description('total the belts to take or to stock'))
    .option('--all', 'retired drives too')
    .action(listSpares);
  addExamples(command, 'drives spares', 'drives spares --route roof --within 30d');
}
