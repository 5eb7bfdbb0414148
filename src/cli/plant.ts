import type { Command } from 'commander';
import type { DriveContext } from '../drives/solve.js';
import { Plant } from '../register/plant.js';
import { loadCatalogue } from './options/drive-options.js';
import { settingsOf } from './options/settings.js';
import { printAside } from './text/output.js';

/** What every drive of this run is worked out with. */
export async function driveContextOf(command: Command): Promise<DriveContext> {
  // The rating tables are loaded only once a command has a drive to work out.
  const { overloadWarnings } = await import('../drives/ratings/overload.js');
  return {
    catalogue: await loadCatalogue(command),
    units: settingsOf(command).chosenUnits,
    loadWarnings: overloadWarnings,
  };
}

export async function plantOf(command: Command): Promise<Plant> {
  const { logPath, technician } = settingsOf(command);
  const context = await driveContextOf(command);
  return new Plant(logPath, context, technician, (message) => printAside(`Warning: ${message}`));
}
