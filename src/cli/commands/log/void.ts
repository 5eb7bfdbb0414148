import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { calibrationEntries } from '../../../log/calibrations.js';
import { idOf } from '../../../log/kinds.js';
import { voidCalibration, voidRecord } from '../../../log/records.js';
import { recordJson } from '../../../log/visits.js';
import { wallClock } from '../../../log/wording.js';
import { changesOf } from '../../../visit/measurement.js';
import { addExamples } from '../../text/help.js';
import { print, printJson } from '../../text/output.js';
import { withLog } from '../../workspace.js';

function withdraw(id: string, { reason }: { reason: string }, command: Command): Promise<void> {
  return withLog(command, { create: false }, (log, { json, technician }) => {
    const calibration =
      id.trim().length >= 4 && calibrationEntries(log).find(({ hash }) => hash.startsWith(id.trim().toLowerCase()));
    if (calibration) {
      const [{ hash, data, isVoid }, name] = [calibration, `Calibration ${idOf(calibration.hash)}`];
      if (isVoid) throw new InputError(`${name} is already void. Nothing was changed.`);
      voidCalibration(log, hash, reason, technician);
      if (json) return printJson({ ...data, id: idOf(hash), voided: true });
      return print(`${name} (${data.subject}) is void. Later measurements go by what held before it.`);
    }
    const record = voidRecord(log, id, reason, technician);
    const { tag, takenAt } = record.measurement;
    if (json) return printJson(recordJson(record));
    print(
      `Record ${record.id} (${tag ?? 'no tag'}, ${wallClock(takenAt)}) is void.`,
      'It stays in the log, but no longer counts for due dates, trends or reports.',
      ...(Object.keys(changesOf(record.measurement)).length > 0 ? ['What it changed in the register is undone.'] : []),
    );
  });
}

export function defineVoid(parent: Command): void {
  const command = parent
    .command('void')
    .description('withdraw a record or a calibration by adding a correction')
    .argument('<id>', 'from log list, or from calibrate')
    .requiredOption('--reason <text>', 'why it does not count')
    .action(withdraw);
  addExamples(command, 'log void 3fa9c2 --reason "plucked the wrong span"');
}
