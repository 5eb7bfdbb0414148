import type { Command } from 'commander';
import { typedUnits } from '../../../drives/spec.js';
import { readRecords } from '../../../log/records.js';
import { recordJson } from '../../../log/visits.js';
import { parseWholeNumber } from '../../../units/number.js';
import { addFilterOptions, filterOf, noRecordsMessage, visitFilterOf } from '../../options/record-filter.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson } from '../../text/output.js';
import { RECORD_HEADER, recordRow } from '../../text/record-text.js';
import { printTable } from '../../text/table.js';
import { withLog } from '../../workspace.js';
import { ShownRecords } from './shown-records.js';

function listRecords({ limit }: { limit?: string }, command: Command): Promise<void> {
  const filter = filterOf(command);
  const most = limit === undefined ? Infinity : parseWholeNumber(limit, '--limit', { min: 1, max: 1e9 });
  return withLog(command, { create: false }, async (log, { json, chosenUnits }) => {
    const wanted = visitFilterOf(log, filter);
    const latest = newest(readRecords(log, wanted, true), limit === undefined ? 1 : most);
    if (latest.length === 0) return (json ? printAside : print)(noRecordsMessage(log, filter));
    const records = limit === undefined ? readRecords(log, wanted) : latest;
    const shown = new ShownRecords();
    if (json) for (const record of records) printJson(recordJson(shown.note(record)));
    else
      await printTable([
        RECORD_HEADER,
        ...Array.from(records, (record) =>
          recordRow(shown.note(record), chosenUnits ?? typedUnits(record.measurement.drive.options)),
        ),
      ]);
    shown.finish();
  });
}

function newest<Item>(newestFirst: Iterable<Item>, most: number): Item[] {
  const items: Item[] = [];
  for (const item of newestFirst) if (items.push(item) >= most) break;
  return items.reverse();
}

export function defineList(parent: Command): void {
  const command = addFilterOptions(parent.command('list').description('list the visits, oldest first'))
    .option('--limit <count>', 'only the newest ones')
    .action(listRecords);
  addExamples(command, 'log list --limit 20', 'log list --route roof --verdict out --from 2026-03', 'log list --json');
}
