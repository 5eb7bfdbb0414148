import { createReadStream } from 'node:fs';
import { stat } from 'node:fs/promises';
import type { Command } from 'commander';
import { InputError, messageOf } from '../../../errors.js';
import { noEntries, nounOf, totalOf } from '../../../log/kinds.js';
import type { MergeResult } from '../../../log/merge.js';
import type { Outbox as ReadOutbox } from '../../../log/outbox/receive.js';
import type { Receipt } from '../../../log/outbox/record.js';
import type { SalvageResult } from '../../../log/salvage.js';
import { type Log, openLog } from '../../../log/store/log.js';
import { describeLost } from '../../../log/store/verify.js';
import { plural } from '../../../text.js';
import { unsettledIn } from '../../../workspace/edit-drive.js';
import { requireOwnOutbox } from '../../../workspace/plant.js';
import { readTextFile } from '../../options/text-file.js';
import { addExamples } from '../../text/help.js';
import { print, printJson, reportError, withProgress } from '../../text/output.js';
import { unsettledJson, unsettledLines } from '../../text/record-text.js';
import { withLog } from '../../workspace.js';

const OUTBOX_LIMIT_MIB = 100;

/** The records of a phone's outbox, as yet unchecked. */
type Outbox = ReadOutbox & { path: string };

/** Null for a plain merge. */
type Salvager = { technician: string | null } | null;

type Outcome = MergeResult & Partial<Pick<Receipt, 'refused'> & Pick<SalvageResult, 'lost'>>;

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
  return { ...readOutbox(await readTextFile(path, OUTBOX_LIMIT_MIB), path), path };
}

async function mergeOutbox(log: Log, { path, records }: Outbox): Promise<MergeResult & Pick<Receipt, 'refused'>> {
  const { receiveOutbox } = await import('../../../log/outbox/receive.js');
  const kinds = noEntries();
  const { refused } = receiveOutbox(log, records, kinds);
  for (const { number, reason } of refused) {
    reportError(new InputError(`Record ${number} of ${path} was refused: ${reason}. Export it from the phone again.`));
  }
  return { added: kinds, refused };
}

async function mergeOther(log: Log, other: Log, salvager: Salvager): Promise<MergeResult> {
  const [{ mergeLog }, { salvageLog }] = await Promise.all([
    import('../../../log/merge.js'),
    import('../../../log/salvage.js'),
  ]);
  const result = salvager
    ? salvageLog(log, other, salvager.technician)
    : await withProgress(`merged of ${other.path}`, (onProgress) => mergeLog(log, other, onProgress));
  other.close();
  return result;
}

function openOther(path: string, isDamaged: boolean): Log {
  try {
    const other = openLog(path, { create: false, isDamaged });
    if (other.exists) return other;
  } catch (error) {
    throw new InputError(messageOf(error));
  }
  throw new InputError(`There is no log at ${path}. Check the path.`);
}

function summary(path: string, { added, refused = [], lost = [] }: Outcome): string[] {
  const counts = Object.entries(added).flatMap(([kind, count]) =>
    count > 0 || kind === 'measurement' ? plural(count, nounOf(kind)) : [],
  );
  const isNews = totalOf(added) > 0 || refused.length > 0;
  return [isNews ? `Merged ${path}: added ${counts.join(', ')}.` : `${path} holds nothing new.`, ...describeLost(lost)];
}

async function merge(
  paths: string[],
  { salvage = false, join }: { salvage?: boolean; join?: true },
  command: Command,
): Promise<void> {
  const others: (Log | Outbox)[] = [];
  for (const path of paths) others.push((await isOutbox(path)) ? await openOutbox(path) : openOther(path, salvage));
  await withLog(command, { create: true }, async (log, { json, technician }) => {
    for (const [index, other] of others.entries()) {
      if ('records' in other && !join) requireOwnOutbox(log, other, other.path);
      const result = await ('records' in other
        ? mergeOutbox(log, other)
        : mergeOther(log, other, salvage ? { technician } : null));
      if (json) printJson({ file: other.path, ...result, ...unsettledJson(unsettledIn(log)) });
      else
        print(...summary(other.path, result), ...(index === others.length - 1 ? unsettledLines(unsettledIn(log)) : []));
    }
  });
}

export function defineMerge(parent: Command): void {
  const command = parent
    .command('merge')
    .description("add what other logs and phones' outboxes hold to this log")
    .argument('<files...>', 'other logs, or files that the page exported; they are only read')
    .option('--salvage', 'take what is sound from a damaged log, and name what is lost')
    .option('--join', "take a phone's file although it is of another plant")
    .action(merge);
  addExamples(
    command,
    'log merge laptop-2.sqlite',
    'log merge beltsonic-outbox-*.json',
    'log merge --salvage damaged.sqlite --log new.sqlite',
    'log merge day.sqlite night.sqlite --log plant.sqlite',
  );
}
