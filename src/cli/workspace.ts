import type { Command } from 'commander';
import type { DriveContext } from '../drives/drive.js';
import { Workspace } from '../register/workspace.js';
import { loadCatalogue } from './options/drive-options.js';
import { settingsOf } from './options/settings.js';
import { printAside } from './text/output.js';

/** What every drive of this run is worked out with. */
export async function driveContextOf(command: Command): Promise<DriveContext> {
  return {
    catalogue: await loadCatalogue(command),
    units: settingsOf(command).chosenUnits,
  };
}

export async function workspaceOf(command: Command): Promise<Workspace> {
  const { logPath, technician } = settingsOf(command);
  const context = await driveContextOf(command);
  return new Workspace(logPath, context, technician, (message) => printAside(`Warning: ${message}`));
}
