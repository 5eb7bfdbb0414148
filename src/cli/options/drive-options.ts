import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { type Command, Option } from 'commander';
import { BUILT_IN, type Catalogue, extendCatalogue } from '../../belts/catalogue/catalogue.js';
import type { DriveOptions } from '../../drives/options.js';
import { DRIVE_OPTIONS } from '../../drives/options.js';
import { InputError } from '../../errors.js';
import { dataFolder } from './settings.js';
import { readTextFile } from './text-file.js';

const CATALOGUE_LIMIT_MIB = 2;
const HELP_GROUP = 'Drive options:';

export function catalogueOption(): Option {
  return new Option(
    '--catalogue <file>',
    'belts of your own (default: BELTSONIC_CATALOGUE, else belts.json in your data folder)',
  );
}

export function addDriveOptions(command: Command): Command {
  for (const { flag, aliases = [], placeholder, help } of DRIVE_OPTIONS) {
    command.addOption(new Option(`--${flag} <${placeholder}>`, help).helpGroup(HELP_GROUP));
    for (const alias of aliases) command.addOption(new Option(`--${alias} <${placeholder}>`).hideHelp());
  }
  return command.addOption(catalogueOption().helpGroup(HELP_GROUP));
}

/** The drive options that were typed, with a layout's file read in. */
export async function driveOptionsOf(command: Command): Promise<DriveOptions> {
  const typed = command.opts<Partial<Record<string, string>>>();
  const options: DriveOptions = {};
  for (const { key, flag, aliases = [] } of DRIVE_OPTIONS) {
    const [value, ...others] = [key, ...aliases].map((name) => typed[name]).filter((text) => text !== undefined);
    if (others.length > 0) throw new InputError(`--${flag} and --${aliases[0]} are the same option. Keep one of them.`);
    if (value !== undefined) options[key] = value;
  }
  if (options.layout) options.layout = await (await import('./layout-file.js')).readLayoutFile(options.layout);
  return options;
}

/** The built-in catalogue with the user's own belts, if they have a file of them. */
export async function loadCatalogue(command: Command): Promise<Catalogue> {
  const named = command.opts<{ catalogue?: string }>().catalogue || process.env.BELTSONIC_CATALOGUE;
  const path = named || join(dataFolder(), 'belts.json');
  if (!named && !existsSync(path)) return BUILT_IN;
  const text = await readTextFile(path, CATALOGUE_LIMIT_MIB);
  const { parseBeltsFile } = await import('../../belts/catalogue/schema.js');
  return extendCatalogue(BUILT_IN, parseBeltsFile(text, path));
}
