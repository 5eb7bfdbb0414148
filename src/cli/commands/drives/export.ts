import type { Command } from 'commander';
import { plural } from '../../../text.js';
import { historiesOf } from '../../../workspace/statuses.js';
import { catalogueOption } from '../../options/drive-options.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { driveContextOf, withLog } from '../../workspace.js';

function exportDrives({ out, route }: { out: string; route?: string }, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json }) => {
    const { exportRegister } = await import('../../../workspace/export.js');
    const context = await driveContextOf(command);
    const drives = historiesOf(log, { route, orRetired: true }, new Date(), context);
    const forPhones = /\.jsonl?$/i.test(out) ? await import('../../../web/server/route.js') : null;
    await exportRegister(log, out, drives, forPhones?.routeOf(log, context, { route }));
    const count = drives.length;
    if (json) printJson({ file: out, drives: count });
    else print(`Wrote ${plural(count, 'drive')} to ${out}.`);
  });
}

export function defineExport(parent: Command): void {
  const command = parent
    .command('export')
    .description('write the register as a spreadsheet, or a route file for the phone')
    .requiredOption('--out <file>', '.csv or .xlsx, which import reads back; .json for the phone; .jsonl')
    .option('--route <name>', 'only this route')
    .addOption(catalogueOption())
    .action(exportDrives);
  addExamples(command, 'drives export --out plant.xlsx', 'drives export --route roof --out route.json');
}
