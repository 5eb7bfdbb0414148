import type { Command } from 'commander';
import { recordJson } from '../../../log/visits.js';
import { whenTaken } from '../../../log/wording.js';
import { decide } from '../../../visit/decision/decide.js';
import { changesOf } from '../../../visit/measurement.js';
import { moveRecord } from '../../../workspace/edit-drive.js';
import { catalogueOption } from '../../options/drive-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { field } from '../../text/record-text.js';
import { driveContextOf, withLog } from '../../workspace.js';

function move(id: string, tag: string, _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json, technician }) => {
    const record = moveRecord(log, id, tag, { technician, context: await driveContextOf(command) });
    const { measurement } = record;
    if (json) return printJson(recordJson(record));
    const { headline, action } = decide(measurement, settingsOf(command, measurement.drive.options).units);
    print(
      `The visit of ${whenTaken(measurement)} is now record ${record.id} of ${measurement.tag}.`,
      ...(Object.keys(changesOf(measurement)).length > 0 ? ['What it changed in the register has moved with it.'] : []),
      ...field('Verdict', `${headline}: ${action}`),
    );
  });
}

export function defineMove(parent: Command): void {
  const command = parent
    .command('move')
    .description('file a record under the drive that it was really taken at')
    .argument('<id>', 'from log list')
    .argument('<tag>', 'the right drive')
    .addOption(catalogueOption())
    .action(move);
  addExamples(command, 'log move 3fa9c2 AHU-4');
}
