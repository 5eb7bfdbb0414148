import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../../errors.js';
import { type MergeResult, mergeLog } from '../../../log/merge.js';
import type { Receipt } from '../../../log/outbox/record.js';
import { type Log, openLog } from '../../../log/store/log.js';
import { type Conflict, describeConflict, listConflicts } from '../../../register/conflicts.js';
import { plural } from '../../../text.js';
import { readTextFile } from '../../options/text-file.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printJson, reportError, withProgress } from '../../text/output.js';
import { withLog } from '../../with-log.js';

const OUTBOX_LIMIT_MIB = 256;

/** The records of a phone's outbox, as yet unchecked. */
interface Outbox {
  path: string;
  records: unknown[];
}

/** By its content, since a phone's share sheet may rename it. Anything else is left to be tried as a log. */
async function isOutbox(path: string): Promise<boolean> {
  if (!(await stat(path).catch(() => null))?.isFile()) return false;
  const head = await createReadStream(path, { end: 63 })
    .toArray()
    .catch(() => []);
  return /^\W*\{/.test(Buffer.concat(head).toString('latin1'));
}

async function openOutbox(path: string): Promise<Outbox> {
  const { readOutbox } = await import('../../../log/outbox/receive.js');
  return { path, records: readOutbox(await readTextFile(path, OUTBOX_LIMIT_MIB), path) };
}

async function mergeOutbox(log: Log, { path, records }: Outbox): Promise<MergeResult & Pick<Receipt, 'refused'>> {
  const { receiveOutbox } = await import('../../../log/outbox/receive.js');
  const { added, refused } = receiveOutbox(log, records);
  for (const { number, reason } of refused) {
    reportError(new InputError(`Record ${number} of ${path} was refused: ${reason}. Export it from the phone again.`));
  }
  return { added: { measurement: added, void: 0, drive: 0, calibration: 0 }, refused };
}

async function mergeOther(log: Log, other: Log): Promise<MergeResult> {
  const result = await withProgress(`merged of ${other.path}`, (onProgress) => mergeLog(log, other, onProgress));
  other.close();
  return result;
}

function openOther(path: string): Log {
  try {
    const other = openLog(path, { create: false });
    if (other.exists) return other;
  } catch (error) {
    throw new InputError(messageOf(error));
  }
  throw new InputError(`There is no log at ${path}. Check the path.`);
}

function summary(path: string, { added, refused = [] }: MergeResult & Partial<Pick<Receipt, 'refused'>>): string {
  const counts = [
    plural(added.measurement, 'record'),
    added.void > 0 && plural(added.void, 'correction'),
    added.drive > 0 && plural(added.drive, 'register edit'),
    added.calibration > 0 && plural(added.calibration, 'calibration'),
  ];
  const isNews = Object.values(added).some(Boolean) || refused.length > 0;
  return isNews ? `Merged ${path}: added ${counts.filter(Boolean).join(', ')}.` : `${path} holds nothing new.`;
}

async function merge(paths: string[], _options: unknown, command: Command): Promise<void> {
  const others: (Log | Outbox)[] = [];
  for (const path of paths) others.push((await isOutbox(path)) ? await openOutbox(path) : openOther(path));
  await withLog(command, { create: true }, async (log, { json }) => {
    let conflicts: Conflict[] = [];
    for (const other of others) {
      const result = await ('records' in other ? mergeOutbox(log, other) : mergeOther(log, other));
      conflicts = listConflicts(log);
      if (json) printJson({ file: other.path, ...result, conflicts });
      else print(summary(other.path, result));
    }
    if (json || conflicts.length === 0) return;
    print(...conflicts.flatMap((conflict) => labelled('Conflict:', 10, describeConflict(conflict))));
    print('Settle each with `beltsonic drives edit TAG` and the right value for that field.');
  });
}

export function defineMerge(parent: Command): void {
  const command = parent
    .command('merge')
    .description("add what other logs and phones' outboxes hold to this log")
    .argument('<files...>', 'other logs, or files that the page exported; they are only read')
    .action(merge);
  addExamples(
    command,
    'log merge laptop-2.sqlite',
    'log merge beltsonic-outbox-*.json',
    'log merge day.sqlite night.sqlite --log plant.sqlite',
  );
}
