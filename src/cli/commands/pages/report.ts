import type { Command } from 'commander';
import { StorageError } from '../../../errors.js';
import { describeIntegrity } from '../../../log/store/verify.js';
import { writeReport } from '../../../report/report.js';
import { plural } from '../../../text.js';
import { catalogueOption } from '../../options/drive-options.js';
import { addFilterOptions, filterOf, noRecordsMessage } from '../../options/record-filter.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson, withProgress } from '../../text/output.js';
import { driveContextOf, withLog } from '../../workspace.js';

function report({ out, title, all }: { out: string; title?: string; all?: true }, command: Command): Promise<void> {
  const filter = filterOf(command);
  return withLog(command, { create: false }, async (log, { json, chosenUnits }) => {
    const context = await driveContextOf(command);
    const { fault, ...written } = await withProgress('of the report written', (onProgress) =>
      writeReport(log, out, {
        filter,
        units: chosenUnits,
        title,
        context,
        hasAllCards: all,
        now: new Date(),
        onProgress,
      }),
    );
    if (written.drives === 0) printAside(noRecordsMessage(log, filter));
    if (json) printJson({ file: out, ...written, verified: fault === null });
    else {
      print(
        `Wrote ${out}: ${plural(written.drives, 'drive')} measured, ${plural(written.exceptions, 'exception')}, ${written.overdue} overdue.`,
      );
      if (written.cards < written.drives)
        print(`It has full cards for ${plural(written.cards, 'exception')}. For every drive's, add --all.`);
      print(...describeIntegrity(written));
    }
    if (fault) throw new StorageError(`${fault.message}\nThe log does not verify, and the report says so.`);
  });
}

export function define(command: Command): void {
  command
    .requiredOption('--out <file>', 'the page to write, ending in .html')
    .option('--title <text>', "a heading, such as the plant's name")
    .addOption(catalogueOption())
    .option('--all', 'a card for every drive (default: past 50 drives, for the exceptions only)');
  addExamples(
    addFilterOptions(command).action(report),
    'report --out audit.html',
    'report --out roof.html --route roof --from 2026-03 --title "North plant"',
  );
}
