import { homedir, userInfo } from 'node:os';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import type { DriveOptions } from '../../drives/options.js';
import { typedUnits } from '../../drives/spec.js';
import { InputError } from '../../errors.js';
import type { UnitSystem } from '../../units/format.js';

/** The options that every command takes. */
export interface Settings {
  json: boolean;
  units: UnitSystem;
  /** Undefined leaves it to each drive. */
  chosenUnits: UnitSystem | undefined;
  logPath: string;
  technician: string | null;
}

const UNIT_SYSTEMS: UnitSystem[] = ['metric', 'imperial'];

export function addSettings(program: Command): Command {
  return program
    .option('--json', 'print one JSON object a line')
    .addOption(
      new Option('--units <system>', 'units to show (default: BELTSONIC_UNITS, else as the drive was typed)').choices(
        UNIT_SYSTEMS,
      ),
    )
    .option('--log <file>', 'the audit log (default: BELTSONIC_LOG, else in your data folder)')
    .option('--technician <name>', 'who is working (default: BELTSONIC_TECHNICIAN, else your login)');
}

function unitsFromEnvironment(): UnitSystem | undefined {
  const text = process.env.BELTSONIC_UNITS?.trim().toLowerCase();
  const units = UNIT_SYSTEMS.find((name) => name === text);
  if (units || !text) return units;
  throw new InputError(
    `BELTSONIC_UNITS must be metric or imperial, not "${text.slice(0, 40)}". Correct it or unset it.`,
  );
}

/** Where the answer is about one drive, `drive` gives the units unless the user has chosen some. */
export function settingsOf(command: Command, drive: DriveOptions = {}): Settings {
  const options = command.optsWithGlobals<{ json?: true; units?: UnitSystem; log?: unknown; technician?: string }>();
  // `measure --no-log` keeps a boolean under the same name.
  const namedLog = typeof options.log === 'string' && options.log;
  const chosenUnits = options.units ?? unitsFromEnvironment() ?? (options.json && 'metric');
  return {
    json: options.json ?? false,
    units: chosenUnits ?? typedUnits(drive),
    chosenUnits,
    logPath: namedLog || process.env.BELTSONIC_LOG || join(dataFolder(), 'audit.sqlite'),
    technician: options.technician || process.env.BELTSONIC_TECHNICIAN || loginName(),
  };
}

export function dataFolder(): string {
  const { LOCALAPPDATA, XDG_DATA_HOME } = process.env;
  if (process.platform === 'win32') return join(LOCALAPPDATA || join(homedir(), 'AppData', 'Local'), 'beltsonic');
  const usual = process.platform === 'darwin' ? ['Library', 'Application Support'] : ['.local', 'share'];
  return join(XDG_DATA_HOME || join(homedir(), ...usual), 'beltsonic');
}

function loginName(): string | null {
  try {
    return userInfo().username;
  } catch {
    // A container's user may have no entry in the password file.
    return null;
  }
}
