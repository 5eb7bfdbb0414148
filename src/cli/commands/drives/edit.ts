import type { Command } from 'commander';
import type { DriveContext } from '../../../drives/drive.js';
import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { givenOptions } from '../../../drives/spec.js';
import { InputError } from '../../../errors.js';
import type { Log } from '../../../log/store/log.js';
import { changedDetails } from '../../../register/edit.js';
import { asNamesake, describeNamesake } from '../../../register/history/doubts.js';
import { historyOf } from '../../../register/history/history.js';
import { DEFAULT_INTERVAL_DAYS } from '../../../register/interval.js';
import type { RegisteredDrive } from '../../../register/registered-drive.js';
import { shellWord } from '../../../text.js';
import { findDrive, plantOf } from '../../../workspace/drives.js';
import { editDrive, registerDrive, renameDrive, retireDrive } from '../../../workspace/edit-drive.js';
import { addDriveOptions, driveOptionsOf } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson } from '../../text/output.js';
import { field } from '../../text/record-text.js';
import { driveContextOf, withLog } from '../../workspace.js';
import { driveJson } from './drive-json.js';
import { setupLines } from './show.js';

interface DetailOptions {
  location?: string;
  route?: string;
  interval?: string;
  restore?: true;
  adopt?: true;
}

function confirm(headline: string[], log: Log, drive: RegisteredDrive, context: DriveContext, command: Command): void {
  const { json, units } = settingsOf(command, drive.options);
  const history = historyOf(drive, plantOf(log, context));
  if (json) printJson(driveJson(history));
  else print(...headline, ...(drive.isRetired ? [] : setupLines(history, units)));
}

function add(tag: string, typed: DetailOptions, command: Command): Promise<void> {
  return withLog(command, { create: true }, async (log, { technician }) => {
    const context = await driveContextOf(command);
    const options = givenOptions(await driveOptionsOf(command));
    const drive = registerDrive(log, { tag, ...changedDetails(null, typed), options }, { technician, context });
    const headline = `Added ${drive.tag}. To measure it, run: beltsonic measure ${shellWord(drive.tag)}`;
    confirm([headline], log, drive, context, command);
  });
}

function describeDropped(before: RegisteredDrive, dropped: string[]): string | null {
  const options = DRIVE_OPTIONS.filter(({ key }) => dropped.includes(key));
  const typed = options.map(({ key, flag }) => `--${flag} ${shellWord(before.options[key] ?? '')}`);
  return typed.length > 0 ? `This edit dropped ${typed.join(' and ')}. If that still holds, give it again.` : null;
}

function edit(tag: string, typed: DetailOptions, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json, technician }) => {
    const context = await driveContextOf(command);
    const options = await driveOptionsOf(command);
    findDrive(log, tag, { orRetired: typed.restore });
    if (Object.keys(typed).length === 0) {
      throw new InputError('Say what to change, as in --span 410mm or --route roof.');
    }
    const { location, route, interval, restore, adopt } = typed;
    const changes = { location, route, interval, options, isRestored: restore, adoptsFigures: adopt };
    const { before, after, dropped } = editDrive(log, tag, changes, { technician, context });
    const headline =
      after === before ? `${after.tag} is already like that.` : `Changed ${after.tag}. Its records stay as they were.`;
    const warning = describeDropped(before, dropped);
    if (json && warning) printAside(`Warning: ${warning}`);
    confirm([headline, ...field('Warning', warning)], log, after, context, command);
  });
}

function retire(tag: string, _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { technician }) => {
    const context = await driveContextOf(command);
    const drive = retireDrive(log, tag, { technician, context });
    confirm([`Retired ${drive.tag}. Its records stay in the log.`], log, drive, context, command);
  });
}

function withDetailOptions(command: Command): Command {
  return command
    .argument('<tag>', "the plant's name for the drive, such as AHU-3")
    .option('--location <text>', 'where to find it')
    .option('--route <name>', 'the round that it is checked on')
    .option('--interval <time>', `between checks: 30d, 12w, 6mo (default: ${DEFAULT_INTERVAL_DAYS}d)`);
}

export function defineAdd(parent: Command): void {
  const command = withDetailOptions(parent.command('add').description('register a drive'));
  addExamples(
    addDriveOptions(command).action(add),
    'drives add AHU-3 --belt SPB2500 --pulleys 180mm,355mm --belts 3 --route roof',
    'drives add 007 --belt 1040-8M-50 --span 400mm --target 400N..480N',
  );
}

export function defineEdit(parent: Command): void {
  const command = withDetailOptions(
    parent.command('edit').description('change a drive; an empty value clears an option'),
  );
  command.option('--restore', 'bring a retired drive back');
  command.option('--adopt', "take today's mass and target in place of those that it was registered with");
  addExamples(
    addDriveOptions(command).action(edit),
    'drives edit AHU-3 --interval 6mo --location "Roof, east"',
    'drives edit AHU-3 --condition new',
    'drives edit AHU-3 --target ""',
  );
}

export function defineRetire(parent: Command): void {
  const command = parent.command('retire').description('take a drive off its route, and keep its records');
  addExamples(command.argument('<tag>', 'a registered drive').action(retire), 'drives retire AHU-3');
}

function rename(from: string, to: string, _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { technician }) => {
    const context = await driveContextOf(command);
    const { before, after } = renameDrive(log, from, to, { technician, context });
    const [other] = before.namesakes;
    const headlines = other
      ? [
          `One ${before.tag} is now ${after.tag}, with its records: ${describeNamesake(asNamesake(after))}.`,
          `${before.tag} is still ${describeNamesake(other)}. Print new labels for both.`,
        ]
      : [`${before.tag} is now ${after.tag}. It keeps its records, and its old label still finds it.`];
    confirm(headlines, log, after, context, command);
  });
}

export function defineRename(parent: Command): void {
  const command = parent.command('rename').description('give a drive another tag, and keep its history');
  command
    .argument('<old>', 'its tag now, or its id where two drives have that tag')
    .argument('<new>', 'its new tag')
    .action(rename);
  addExamples(command, 'drives rename AHU-3 AHU-3A');
}
