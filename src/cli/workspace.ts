import type { Command } from 'commander';
import type { DriveContext } from '../drives/drive.js';
import { type Log, openLog } from '../log/store/log.js';
import { DraftFolder } from '../workspace/drafts.js';
import { Workspace } from '../workspace/workspace.js';
import { loadCatalogue } from './options/drive-options.js';
import { dataFolder, type Settings, settingsOf } from './options/settings.js';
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

export function draftsOf({ logPath }: Workspace): DraftFolder {
  return new DraftFolder(dataFolder(), logPath);
}

/** Runs `work` on the log that the command names. Only commands that add to it may `create` it. */
export async function withLog(
  command: Command,
  { create }: { create: boolean },
  work: (log: Log, settings: Settings) => void | Promise<void>,
): Promise<void> {
  const settings = settingsOf(command);
  const onWait = (): void => printAside(`Waiting for ${settings.logPath}, which another program has locked.`);
  const log = openLog(settings.logPath, { create, onWait });
  try {
    await work(log, settings);
  } finally {
    log.close();
  }
}
