import type { Command } from 'commander';
import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { StorageError } from '../../../errors.js';
import { countRecords, type LogRecord, recentRecords, recordJson } from '../../../log/records.js';
import type { Log } from '../../../log/store/log.js';
import { describeBelts, driveFacts } from '../../../log/wording.js';
import { conflictIn } from '../../../register/conflicts.js';
import { differencesToday } from '../../../register/drive-setup.js';
import { DOUBT_CODES } from '../../../register/due/doubts.js';
import { type DriveStatus, driveStatus } from '../../../register/due/status.js';
import { isAltered, nextAction, whyDue } from '../../../register/due/status-wording.js';
import { describeLoss, HISTORY_LENGTH, tensionLoss } from '../../../register/due/trend.js';
import { DEFAULT_INTERVAL_DAYS } from '../../../register/interval.js';
import { currentOptions } from '../../../register/new-belt.js';
import { findDrive } from '../../../register/register.js';
import { plural, shellWord } from '../../../text.js';
import type { UnitSystem } from '../../../units/format.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import { describeLevel } from '../../../visit/wording.js';
import { catalogueOption } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { driveContextOf } from '../../plant.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { field } from '../../text/record-text.js';
import { printTable } from '../../text/table.js';
import { withLog } from '../../with-log.js';
import { driveJson, dueText } from './drive-status.js';
import { historyRows } from './history.js';

/** On a line of its own, so that it can be copied whole. */
function commandLine(words: string): string {
  return `${' '.repeat(13)}beltsonic ${words}`;
}

function figureLines({ drive, today, obstacle, incomplete }: DriveStatus, units: UnitSystem): string[] {
  const missing = incomplete
    ? [...field('Incomplete', incomplete.message), commandLine(`drives edit ${shellWord(drive.tag)} ...`)]
    : [];
  if (obstacle) return incomplete ? missing : field('Problem', obstacle.message);
  return [
    ...field('Belt', describeBelts(today)),
    ...driveFacts(today, units).flatMap(([label, text]) => field(label, text)),
    ...(today.notes ?? []).flatMap((note) => field('Note', note)),
    ...missing,
    ...today.warnings.flatMap(({ message }) => field('Warning', message)),
  ];
}

function rejudgedLines({ last, formerVerdict }: DriveStatus, units: UnitSystem): string[] {
  if (!last || !formerVerdict) return [];
  const { measurement } = last;
  const verdict = `${describeLevel(measurement, units)}, is ${VERDICT_WORDS[measurement.verdict]}`;
  return field('Verdict', `Its last reading, ${verdict} by this target. It was taken against another.`);
}

/** What the register says of a drive, and what follows from it. */
export function setupLines(log: Log, status: DriveStatus, units: UnitSystem): string[] {
  const { drive, doubts } = status;
  const options = currentOptions(log, drive);
  const typed = DRIVE_OPTIONS.flatMap(({ key, flag }) => (options[key] ? `${flag} ${options[key]}` : []));
  const interval = plural(drive.intervalDays ?? DEFAULT_INTERVAL_DAYS, 'day');
  return [
    ...field('Location', drive.location),
    ...field('Route', drive.route),
    ...field('Interval', drive.intervalDays ? interval : `${interval} (the default)`),
    ...field('Options', typed.join('; ')),
    ...figureLines(status, units),
    ...rejudgedLines(status, units),
    ...doubts.flatMap(({ code, message }) => field(code === DOUBT_CODES.conflict ? 'Conflict' : 'Warning', message)),
  ];
}

function differenceLines(differences: string[], tag: string): string[] {
  if (differences.length === 0) return [];
  const text = `It keeps the figures that it was registered with. Today's catalogue and methods would give ${differences.join('; ')}. To adopt them, run:`;
  return [...field('Figures', text), commandLine(`drives edit ${shellWord(tag)} --adopt`)];
}

async function printHistory(history: LogRecord[], unlisted: number, tag: string, units: UnitSystem): Promise<void> {
  print('');
  if (history.length === 0) print('There are no records yet.');
  else await printTable(historyRows(history, units));
  if (unlisted > 0) print(`For ${unlisted} more, older or void, run: beltsonic log list --tag ${shellWord(tag)}`);
}

function show(tag: string, _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json }) => {
    const context = await driveContextOf(command);
    const drive = findDrive(log, tag, { orRetired: true });
    const { units } = settingsOf(command, drive.options);
    const status = driveStatus(log, drive, new Date(), context);
    const history = recentRecords(log, { tag }, HISTORY_LENGTH);
    const losingTension = tensionLoss(history.map((record) => record.measurement));
    const differences = differencesToday(log, drive, context);
    if (json) {
      const more = { differences, losingTension, conflict: conflictIn(drive), history: history.map(recordJson) };
      printJson({ ...driveJson(log, status, context), ...more });
    } else {
      print(
        drive.tag,
        ...setupLines(log, status, units),
        ...differenceLines(differences, drive.tag),
        ...field('Next check', [dueText(status), whyDue(status)].filter(Boolean).join(': ')),
        ...field('Action', status.why === 'out-of-range' && nextAction(status, units)),
        ...field('Trend', losingTension && `${describeLoss(losingTension)} For the likely causes, run:`),
        ...(losingTension ? [commandLine(`diagnose loses-tension --tag ${shellWord(drive.tag)}`)] : []),
      );
      await printHistory(history, countRecords(log, { tag }) - history.length, drive.tag, units);
    }
    if (isAltered(status) || history.some((record) => record.isAltered)) {
      throw new StorageError('The log was altered. Run: beltsonic log verify');
    }
  });
}

export function defineShow(parent: Command): void {
  const command = parent
    .command('show')
    .description('show a drive with its history and trend')
    .argument('<tag>', 'a registered drive')
    .addOption(catalogueOption())
    .action(show);
  addExamples(command, 'drives show AHU-3');
}
