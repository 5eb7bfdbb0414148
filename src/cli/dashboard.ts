import type { Command } from 'commander';
import type * as Dashboard from '../dashboard/index.js';
import type { Meter } from '../meters/meter.js';
import { chooseMeter, meterOptionsOf } from './options/meter-options.js';
import { settingsOf } from './options/settings.js';

export type OpenDashboard = typeof Dashboard & { terminal: Dashboard.Terminal };

/** Options that give the whole measurement, so that there is nothing to watch. */
const PLAIN_OPTIONS = ['json', 'file', 'hz', 'tension', 'asFound', 'deflection', 'force', 'date'];

export function addDashboardOptions(command: Command): Command {
  return command
    .option('--mute', 'start with the bell muted')
    .option('--ascii', 'draw with ASCII only (default: when the locale is not UTF-8)');
}

export function wantsDashboard(command: Command): boolean {
  const typed = command.optsWithGlobals();
  const isTerminal = process.stdin.isTTY && process.stdout.isTTY && process.env.TERM !== 'dumb';
  return isTerminal && PLAIN_OPTIONS.every((name) => typed[name] === undefined);
}

/** Takes over the terminal for `work`, and always hands it back. Null when the user quit from a prompt. */
export async function withDashboard<Result>(
  command: Command,
  work: (dashboard: OpenDashboard) => Promise<Result>,
): Promise<Result | null> {
  // ink drops colour where CI is set, though this is a terminal.
  delete process.env.CI;
  const dashboard = await import('../dashboard/index.js');
  const { mute = false, ascii } = command.opts<{ mute?: true; ascii?: true }>();
  const detected = dashboard.detectAppearance(process.env, process.platform);
  const appearance = { ...detected, hasUnicode: detected.hasUnicode && !ascii };
  const terminal = new dashboard.Terminal(appearance, { units: settingsOf(command).chosenUnits, isMuted: mute });
  try {
    return await work({ ...dashboard, terminal });
  } catch (error) {
    if (error instanceof dashboard.Quit) return null;
    throw error;
  } finally {
    terminal.close();
  }
}

export function namesMeter(command: Command): boolean {
  const { port, mic } = meterOptionsOf(command);
  return port !== undefined || mic !== undefined;
}

/**
 * The meter that the options name, or the only one plugged in; else, or when `asking`, the one that the user picks.
 * Null is a hand-held meter.
 */
export async function dashboardMeter(
  command: Command,
  { terminal, pickMeter }: OpenDashboard,
  asking?: { problem?: string },
): Promise<Meter | null> {
  const options = meterOptionsOf(command);
  const open = (choice: object): Promise<Meter> => chooseMeter({ ...options, ...choice }, { reconnect: true });
  if (namesMeter(command)) return open({});
  const { listPorts } = await import('../meters/serial/ports.js');
  if (!asking && (await listPorts()).filter((port) => port.isLikelyMeter).length === 1) return open({});
  const choice = await pickMeter(terminal, listPorts, asking?.problem);
  if (choice.kind === 'typed') return null;
  return open(choice.kind === 'port' ? { port: choice.path } : { mic: {} });
}
