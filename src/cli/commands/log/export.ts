import type { Command } from 'commander';
import { plural } from '../../../text.js';
import { addFilterOptions, filterOf, noRecordsMessage, visitFilterOf } from '../../options/record-filter.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson, withProgress } from '../../text/output.js';
import { withLog } from '../../workspace.js';
import { ShownRecords } from './shown-records.js';

function exportLog({ out }: { out: string }, command: Command): Promise<void> {
  const filter = filterOf(command);
  return withLog(command, { create: false }, async (log, { json, units }) => {
    const { exportRecords } = await import('../../../log/export/export-records.js');
    const shown = new ShownRecords();
    const count = await withProgress('exported', (onProgress) =>
      exportRecords(log, out, { filter: visitFilterOf(log, filter), units, onProgress, onRecord: shown.note }),
    );
    if (count === 0) printAside(noRecordsMessage(log, filter));
    if (json) printJson({ file: out, records: count });
    else print(`Wrote ${plural(count, 'record')} to ${out}.`);
    shown.finish();
  });
}

export function defineExport(parent: Command): void {
  const command = parent
    .command('export')
    .description('write the records for a spreadsheet or a script')
    .requiredOption('--out <file>', 'its extension sets the format: .csv, .xlsx, .json or .jsonl');
  addFilterOptions(command).action(exportLog);
  addExamples(command, 'log export --out audit.xlsx', 'log export --out march.csv --from 2026-03 --to 2026-03');
}
