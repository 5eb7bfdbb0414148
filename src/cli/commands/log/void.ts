import type { Command } from 'commander';
import { recordJson, voidRecord } from '../../../log/records.js';
import { wallClock } from '../../../log/wording.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { withLog } from '../../with-log.js';

function withdraw(id: string, { reason }: { reason: string }, command: Command): Promise<void> {
  return withLog(command, { create: false }, (log, { json, technician }) => {
    const record = voidRecord(log, id, reason, technician);
    const { tag, takenAt } = record.measurement;
    if (json) return printJson(recordJson(record));
    print(
      `Record ${record.id} (${tag ?? 'no tag'}, ${wallClock(takenAt)}) is void.`,
      'It stays in the log, but no longer counts for due dates, trends or reports.',
    );
  });
}

export function defineVoid(parent: Command): void {
  const command = parent
    .command('void')
    .description('withdraw a record by adding a correction')
    .argument('<id>', 'from log list')
    .requiredOption('--reason <text>', 'why it does not count')
    .action(withdraw);
  addExamples(command, 'log void 3fa9c2 --reason "plucked the wrong span"');
}
