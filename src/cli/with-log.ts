import type { Command } from 'commander';
import { type Log, openLog } from '../log/store/log.js';
import { type Settings, settingsOf } from './options/settings.js';
import { printAside } from './text/output.js';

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
