import type { Command } from 'commander';
import { InputError, StorageError } from '../../../errors.js';
import type { Log } from '../../../log/store/log.js';
import { dayOf } from '../../../log/wording.js';
import { type DriveStatus, driveStatuses } from '../../../register/due/status.js';
import { isAltered, remarksOn } from '../../../register/due/status-wording.js';
import { listDrives, unknownRoute, usualUnits } from '../../../register/register.js';
import { plural } from '../../../text.js';
import { VERDICT_WORDS } from '../../../visit/readings/verdict.js';
import { catalogueOption } from '../../options/drive-options.js';
import { driveContextOf } from '../../plant.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printAside, printJson } from '../../text/output.js';
import { printTable } from '../../text/table.js';
import { withLog } from '../../with-log.js';
import { driveJson, dueText } from './drive-status.js';

interface ListOptions {
  route?: string;
  due?: true;
  all?: true;
  out?: string;
}

const HEADER = ['Tag', 'Location', 'Route', 'Checked', 'Verdict', 'Next check'];

function rowOf(status: DriveStatus): string[] {
  const { tag, location, route } = status.drive;
  const last = status.last?.measurement;
  const checked = last ? [dayOf(last.takenAt), VERDICT_WORDS[last.verdict]] : ['never', '-'];
  // The row itself shows every other reason to be due.
  const reason = status.why === 'new-belt' ? ': new belt' : '';
  return [tag, location ?? '-', route ?? '-', ...checked, dueText(status) + reason, remarksOn(status).join(', ')];
}

async function printList(shown: DriveStatus[], all: DriveStatus[]): Promise<void> {
  const rows = shown.map(rowOf);
  const hasRemarks = rows.some((row) => row.at(-1));
  await printTable([hasRemarks ? [...HEADER, 'Remarks'] : HEADER, ...rows]);
  const incomplete = all.filter((status) => status.incomplete).length;
  const due = all.filter((status) => status.isDue).length;
  print('', `${plural(all.length, 'drive')}, ${due} due${incomplete > 0 ? `, ${incomplete} incomplete` : ''}.`);
  for (const [missing, tags] of tagsByWhatIsMissing(shown)) {
    const more = tags.length > 3 ? ` and ${tags.length - 3} more` : '';
    print(...labelled('', 0, `${tags.slice(0, 3).join(', ')}${more}: ${missing}`));
  }
  if (hasRemarks) print('For more on a remark, run: beltsonic drives show TAG');
}

/** The commonest few. */
function tagsByWhatIsMissing(statuses: DriveStatus[]): [missing: string, tags: string[]][] {
  const groups = new Map<string, string[]>();
  for (const { incomplete, drive } of statuses) {
    if (incomplete && !groups.get(incomplete.message)?.push(drive.tag)) groups.set(incomplete.message, [drive.tag]);
  }
  return [...groups].sort(([, a], [, b]) => b.length - a.length).slice(0, 5);
}

function noDrivesMessage(log: Log, { route, due }: ListOptions): string {
  if (listDrives(log).length === 0) return 'There are no drives yet. Add some with `beltsonic drives add` or `import`.';
  const isRouteKnown = route === undefined || listDrives(log, { route }).length > 0;
  return isRouteKnown && due ? 'Nothing is due.' : unknownRoute(log, route ?? '').message;
}

function list(options: ListOptions, command: Command): Promise<void> {
  const { route, out } = options;
  return withLog(command, { create: false }, async (log, { json, chosenUnits }) => {
    const [context, now] = [await driveContextOf(command), new Date()];
    const all = driveStatuses(log, { route, orRetired: options.all }, now, context);
    const shown = options.due ? all.filter((status) => status.isDue) : all;
    const jsonOf = (status: DriveStatus): unknown => driveJson(log, status, context);
    if (out !== undefined) {
      // An empty list would tell the maintenance system that there is nothing to do.
      if (!log.exists)
        throw new StorageError(`There is no log at ${log.path}, so no list was written. Check the path.`);
      if (all.length === 0) throw new InputError(noDrivesMessage(log, options));
      const { writeWorkList } = await import('../../../register/due/work-list.js');
      const units = chosenUnits ?? usualUnits(all.map(({ drive }) => drive));
      await writeWorkList(log, out, shown, { units, now, jsonOf });
      if (json) printJson({ file: out, drives: shown.length });
      else print(`Wrote ${plural(shown.length, 'drive')} to ${out}.`);
    } else if (shown.length === 0) (json ? printAside : print)(noDrivesMessage(log, options));
    else if (json) for (const status of shown) printJson(jsonOf(status));
    else await printList(shown, all);
    if (shown.some(isAltered)) throw new StorageError('The log was altered. Run: beltsonic log verify');
  });
}

export function defineList(parent: Command): void {
  const command = parent
    .command('list')
    .description('list the drives with their last verdict and due date')
    .option('--route <name>', 'only this route')
    .option('--due', 'only those that need a check')
    .option('--all', 'retired drives too')
    .option('--out <file>', 'write them as a work list, with actions and targets: .xlsx or .csv')
    .addOption(catalogueOption())
    .action(list);
  addExamples(command, 'drives list', 'drives list --route roof --due', 'drives list --due --out work.xlsx');
}
