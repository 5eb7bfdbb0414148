import type { Command } from 'commander';
import type { DriveContext } from '../drives/drive.js';
import { Plant } from '../register/plant.js';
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

export async function plantOf(command: Command): Promise<Plant> {
  const { logPath, technician } = settingsOf(command);
  const context = await driveContextOf(command);
  return new Plant(logPath, context, technician, (message) => printAside(`Warning: ${message}`));
}
