import type { Command } from 'commander';
import { workingJson } from '../../../drives/details.js';
import { requireFor } from '../../../drives/obstacles.js';
import { addDriveOptions, driveOptionsOf } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { targetText } from '../../text/target-text.js';
import { workspaceOf } from '../../workspace.js';

async function showTarget(tag: string | undefined, command: Command): Promise<void> {
  const workspace = await workspaceOf(command);
  const drive = workspace.solve(tag, await driveOptionsOf(command));
  requireFor(drive, 'show');
  if (settingsOf(command).json) printJson({ tag: drive.tag, ...workingJson(drive) });
  else print(...targetText(drive, drive.tag ?? undefined));
}

export function define(command: Command): void {
  addDriveOptions(command)
    .argument('[tag]', 'a registered drive; drive options override its own')
    .action((tag: string | undefined) => showTarget(tag, command));
  addExamples(
    command,
    'target --belt SPB4500 --pulleys 280mm,1000mm --belts 5',
    'target --belt B56 --pulleys 2BK52,2BK70 --rpm 1750',
    'target --belt 1040-8M-50 --pulleys 48T,72T --power 15kW --rpm 1450',
    'target --belt 1200-8M-30 --layout conveyor.csv',
    'target --preset voron-ab',
    'target AHU-3 --condition new',
  );
}
