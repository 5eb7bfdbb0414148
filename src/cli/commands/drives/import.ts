import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { plural } from '../../../text.js';
import { catalogueOption } from '../../options/drive-options.js';
import { readSmallFile } from '../../options/text-file.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson } from '../../text/output.js';
import { driveContextOf, withLog } from '../../workspace.js';

const FILE_LIMIT_MIB = 20;

interface ImportFlags {
  dryRun?: boolean;
  column?: string[];
  overwrite?: boolean;
}

async function importFile(
  path: string,
  { dryRun = false, column, overwrite }: ImportFlags,
  command: Command,
): Promise<void> {
  const bytes = await readSmallFile(path, FILE_LIMIT_MIB);
  const context = await driveContextOf(command);

  const { importRegister, badRowLines, columnLines, outcomeLines, warningLines } = await import(
    '../../../workspace/import/index.js'
  );
  await withLog(command, { create: !dryRun }, async (log, { json, technician }) => {
    const result = await importRegister(log, bytes, {
      context,
      columns: column,
      technician,
      dryRun,
      overwrite,
    });
    const { rows, badRows } = result;
    for (const line of columnLines(result)) (json ? printAside : print)(line);
    for (const line of warningLines(result)) printAside(`Warning: ${line}`);
    if (json) for (const row of badRows.length > 0 ? badRows : rows) printJson(row);
    if (badRows.length > 0) {
      for (const line of badRowLines(result)) printAside(line);
      throw new InputError(
        `Nothing was imported. Correct ${plural(badRows.length, 'bad row')} in ${path} and try again. If a column was misread, add --column.`,
      );
    }
    if (!json) for (const line of outcomeLines(result, dryRun)) print(line);
  });
}

export function defineImport(parent: Command): void {
  const command = parent
    .command('import')
    .description('add and update drives from a spreadsheet: all rows or none')
    .argument('<file>', 'CSV or xlsx with a row for each drive, under headings like Unit, Belt size, Qty, Span (mm)')
    .option('--dry-run', 'show how it would be read and what would change, and change nothing')
    .option(
      '--column <heading=option>',
      'what a column holds: tag, location, route, interval, driver, driven, a drive option, or none (repeatable)',
      (choice: string, earlier: string[] = []) => [...earlier, choice],
    )
    .option(
      '--overwrite',
      'take every cell, even over later edits of the register (default: only what the list changed)',
    )
    .addOption(catalogueOption())
    .action(importFile);
  addExamples(
    command,
    'drives import plant.xlsx --dry-run',
    'drives import plant.csv',
    'drives import plant.csv --column "Kit=tag" --column "Gap=span (mm)"',
  );
}
