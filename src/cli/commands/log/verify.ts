import type { Command } from 'commander';
import { StorageError } from '../../../errors.js';
import { describeIntegrity, salvageAdvice, verifyLog } from '../../../log/store/verify.js';
import { plural } from '../../../text.js';
import { forgetStatuses } from '../../../workspace/statuses.js';
import { noRecordsMessage } from '../../options/record-filter.js';
import { addExamples } from '../../text/help.js';
import { print, printJson, withProgress } from '../../text/output.js';
import { withLog } from '../../workspace.js';

function verify(hashes: string[], _options: unknown, command: Command): Promise<void> {
  return withLog(command, { create: false }, async (log, { json }) => {
    const { recordCount, newestHashes, hash, lost, fault } = await withProgress('verified', (onProgress) =>
      verifyLog(log, onProgress, hashes),
    );
    if (json) printJson({ ok: log.exists && fault === null, records: recordCount, newestHashes, hash, lost, fault });
    // A scheduled check must not pass because the log was deleted or its path mistyped.
    if (!log.exists) {
      throw new StorageError(
        `There is no log at ${log.path}, so nothing was verified. Check the path, or save a record first.`,
      );
    }
    if (fault) forgetStatuses(log);
    if (fault) throw new StorageError(`${fault.message}\nKeep ${log.path} as it is. ${salvageAdvice(log)}`);
    if (json) return;
    print(
      newestHashes.length === 0
        ? noRecordsMessage(log, {})
        : `The log verifies: ${plural(recordCount, 'record')}, intact.`,
      ...hashes.map((kept) => `It still holds ${kept.slice(0, 12)} and all that came before.`),
      ...describeIntegrity({ hash, lost }),
    );
  });
}

export function defineVerify(parent: Command): void {
  const command = parent
    .command('verify')
    .description('check that no record was altered or removed')
    .argument('[hashes...]', "an earlier report's hash; all that it covered must still be in the log")
    .action(verify);
  addExamples(command, 'log verify', 'log verify 9b1e44c07a52');
}
