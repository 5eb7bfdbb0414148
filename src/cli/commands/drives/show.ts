import type { Command } from 'commander';
import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { StorageError } from '../../../errors.js';
import { type LogRecord, recordJson } from '../../../log/visits.js';
import { describeBelts, driveFacts } from '../../../log/wording.js';
import { beltLives } from '../../../register/events.js';
import { differencesToday } from '../../../register/figures.js';
import { DOUBT_CODES } from '../../../register/history/doubts.js';
import type { DueReason, History } from '../../../register/history/history.js';
import { historyOf } from '../../../register/history/history.js';
import { describeLoss, HISTORY_LENGTH } from '../../../register/history/trend.js';
import { describeLife, isAltered, nextAction, whyDue } from '../../../register/history/wording.js';
import { dayAt, intervalOf } from '../../../register/interval.js';
import { plural, shellWord } from '../../../text.js';
import type { UnitSystem } from '../../../units/format.js';
import { describeFinding } from '../../../visit/findings.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import { describeLevel } from '../../../visit/wording.js';
import { findDrive, plantOf, visitsTo } from '../../../workspace/drives.js';
import { conflictIn } from '../../../workspace/edit-drive.js';
import { catalogueOption } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { field } from '../../text/record-text.js';
import { printTable } from '../../text/table.js';
import { driveContextOf, withLog } from '../../workspace.js';
import { driveJson, dueText } from './drive-json.js';
import { historyRows } from './record-table.js';

const WITH_WORK: DueReason[] = ['out-of-range', 'needs-work', 'finding'];

/** On a line of its own, so that it can be copied whole. */
function commandLine(words: string): string {
  return `${' '.repeat(13)}beltsonic ${words}`;
}

function figureLines({ drive, today, obstacle, incomplete }: History, units: UnitSystem): string[] {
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

function rejudgedLines({ last, formerVerdict, corrected }: History, units: UnitSystem): string[] {
  if (corrected) return field('Verdict', `Its ${corrected} was changed after its last reading. Measure it again.`);
  if (!last || !formerVerdict) return [];
  const { measurement } = last;
  const verdict = `${describeLevel(measurement, units)}, is ${VERDICT_WORDS[measurement.verdict]}`;
  return field('Verdict', `Its last reading, ${verdict} by this target. It was taken against another.`);
}

/** What the register says of a drive, and what follows from it. */
export function setupLines(history: History, units: UnitSystem): string[] {
  const { drive, doubts } = history;
  const options = history.today.registeredOptions;
  const typed = DRIVE_OPTIONS.flatMap(({ key, flag }) => (options[key] ? `${flag} ${options[key]}` : []));
  const interval = plural(intervalOf(drive), 'day');
  return [
    ...field('Formerly', drive.formerTags.join(', ')),
    ...field('Location', drive.location),
    ...field('Route', drive.route),
    ...field('Interval', drive.intervalDays ? interval : `${interval} (the default)`),
    ...field('Options', typed.join('; ')),
    ...figureLines(history, units),
    ...rejudgedLines(history, units),
    ...doubts.flatMap(({ code, message }) => field(code === DOUBT_CODES.conflict ? 'Conflict' : 'Warning', message)),
  ];
}

function differenceLines(differences: string[], tag: string): string[] {
  if (differences.length === 0) return [];
  const text = `It keeps the figures that it was registered with. Today's catalogue and methods would give ${differences.join('; ')}. To adopt them, run:`;
  return [...field('Figures', text), commandLine(`drives edit ${shellWord(tag)} --adopt`)];
}

async function printHistory(records: LogRecord[], unlisted: number, tag: string, units: UnitSystem): Promise<void> {
  print('');
  if (records.length === 0) print('There are no records yet.');
  else await printTable(historyRows(records, units));
  if (unlisted > 0) print(`For ${unlisted} more, older or void, run: beltsonic log list --tag ${shellWord(tag)}`);
}

function show(tag: string, _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json }) => {
    const plant = plantOf(log, await driveContextOf(command));
    const drive = findDrive(log, tag, { orRetired: true });
    const { units } = settingsOf(command, drive.options);
    const history = historyOf(drive, plant);
    const records = drive.records.slice(-HISTORY_LENGTH);
    const { losingTension, findings, lastNote, reasons } = history;
    const belts = beltLives(drive, dayAt(new Date()));
    const differences = differencesToday(drive, plant);
    if (json) {
      const more = { differences, belts, conflict: conflictIn(drive), history: records.map(recordJson) };
      printJson({ ...driveJson(history), ...more });
    } else {
      print(
        drive.tag,
        ...setupLines(history, units),
        ...differenceLines(differences, drive.tag),
        ...field('Next check', [dueText(history), whyDue(history)].filter(Boolean).join(': ')),
        ...field('Action', reasons.some((why) => WITH_WORK.includes(why)) && nextAction(history, units)),
        ...findings.flatMap((finding) => field('Finding', `${describeFinding(finding)} (id ${finding.id})`)),
        ...field('Last note', lastNote && `${lastNote.text} (${lastNote.day})`),
        ...field('Belt life', ...belts.map(describeLife)),
        ...field('Trend', losingTension && `${describeLoss(losingTension)} For the likely causes, run:`),
        ...(losingTension ? [commandLine(`diagnose loses-tension --tag ${shellWord(drive.tag)}`)] : []),
      );
      await printHistory(records, visitsTo(log, tag).length - records.length, drive.tag, units);
    }
    if (isAltered(history)) {
      throw new StorageError('The log was altered. Run: beltsonic log verify');
    }
  });
}

export function defineShow(parent: Command): void {
  const command = parent
    .command('show')
    .description('show a drive with its records and trend')
    .argument('<tag>', 'a registered drive')
    .addOption(catalogueOption())
    .action(show);
  addExamples(command, 'drives show AHU-3');
}
