import type { Command } from 'commander';
import { InputError, StorageError } from '../../../errors.js';
import { dayOf } from '../../../log/wording.js';
import type { History } from '../../../register/history/history.js';
import { isInRegister } from '../../../register/history/history.js';
import { isAltered, openMatters, remarksOn } from '../../../register/history/wording.js';
import { nameSome, plural } from '../../../text.js';
import { usualUnits } from '../../../workspace/drives.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printAside, printJson } from '../../text/output.js';
import { printTable } from '../../text/table.js';
import { driveContextOf, withLog } from '../../workspace.js';
import type { DriveChoice } from './chosen-drives.js';
import { addDriveChoice, chosenDrives, noDrivesMessage } from './chosen-drives.js';
import { driveJson, dueText } from './drive-json.js';

interface ListOptions extends DriveChoice {
  out?: string;
}

const HEADER = ['Tag', 'Location', 'Route', 'Checked', 'Verdict', 'Next check'];

function rowOf(history: History): string[] {
  const { tag, location, route } = history.drive;
  const last = history.last?.measurement;
  const checked = [last ? dayOf(last.takenAt) : history.decision ? '-' : 'never', history.decision?.headline ?? '-'];
  // The row itself shows every other reason to be due.
  const reason = last && history.why === 'new-belt' ? ': new belt' : '';
  return [
    tag,
    location ?? '-',
    route ?? '-',
    ...checked,
    dueText(history) + reason,
    [...openMatters(history), ...remarksOn(history)].join(', '),
  ];
}

async function printList(shown: History[], all: History[]): Promise<void> {
  const rows = shown.map(rowOf);
  const hasRemarks = rows.some((row) => row.at(-1));
  await printTable([hasRemarks ? [...HEADER, 'Remarks'] : HEADER, ...rows]);
  const incomplete = all.filter((history) => history.incomplete).length;
  const due = all.filter((history) => history.isDue).length;
  print('', `${plural(all.length, 'drive')}, ${due} due${incomplete > 0 ? `, ${incomplete} incomplete` : ''}.`);
  for (const [missing, tags] of tagsByWhatIsMissing(shown)) {
    print(...labelled('', 0, `${nameSome(tags, 3)}: ${missing}`));
  }
  const unregistered = shown.filter((history) => !isInRegister(history)).length;
  if (unregistered > 0) print(`Work was also left at ${plural(unregistered, 'unit')} that the register lacks.`);
  if (hasRemarks) print('For more on a remark, run: beltsonic drives show TAG');
}

/** The commonest few. */
function tagsByWhatIsMissing(histories: History[]): [missing: string, tags: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { incomplete, drive } of histories) {
    if (incomplete && !groups.get(incomplete.message)?.push(drive.tag)) groups.set(incomplete.message, [drive.tag]);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length).slice(0, 5);
}

function list(options: ListOptions, command: Command): Promise<void> {
  const { out } = options;
  return withLog(command, { create: false }, async (log, { json, chosenUnits }) => {
    const [context, now] = [await driveContextOf(command), new Date()];
    const { chosen, all, unregistered } = chosenDrives(log, options, context, now);
    const shown = [...chosen, ...unregistered];
    if (out !== undefined) {
      // An empty list would tell the maintenance system that there is nothing to do.
      if (!log.exists)
        throw new StorageError(`There is no log at ${log.path}, so no list was written. Check the path.`);
      if (all.length + shown.length === 0) throw new InputError(noDrivesMessage(log, options));
      const { writeWorkList } = await import('../../../workspace/work-list.js');
      const units = chosenUnits ?? usualUnits(all.map(({ drive }) => drive));
      await writeWorkList(log, out, shown, { units, now, jsonOf: driveJson });
      if (json) printJson({ file: out, drives: shown.length });
      else print(`Wrote ${plural(shown.length, 'drive')} to ${out}.`);
    } else if (shown.length === 0) (json ? printAside : print)(noDrivesMessage(log, options));
    else if (json) for (const history of shown) printJson(driveJson(history));
    else await printList(shown, all);
    if (shown.some(isAltered)) throw new StorageError('The log was altered. Run: beltsonic log verify');
  });
}

export function defineList(parent: Command): void {
  const command = addDriveChoice(
    parent.command('list').description('list the drives with their last verdict and due date'),
  )
    .option('--all', 'retired drives too')
    .option('--out <file>', 'write them as a work list, with actions and targets: .xlsx or .csv')
    .action(list);
  addExamples(
    command,
    'drives list',
    'drives list --route roof --due',
    'drives list --due --within 30d',
    'drives list --due --out work.xlsx',
  );
}
