import type { Command } from 'commander';
import { StorageError } from '../../../errors.js';
import { CLOCK_SLACK_MS } from '../../../log/clock.js';
import type { SyncResult } from '../../../log/sync/index.js';
import { plural } from '../../../text.js';
import { unsettledIn } from '../../../workspace/edit-drive.js';
import { siteStatuses } from '../../../workspace/statuses.js';
import { catalogueOption } from '../../options/drive-options.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson, withProgress } from '../../text/output.js';
import { unsettledJson, unsettledLines } from '../../text/record-text.js';
import { driveContextOf, withLog } from '../../workspace.js';

const MOST_NAMED = 10;

const entries = (count: number): string => `${count} ${count === 1 ? 'entry' : 'entries'}`;

function summary(name: string, { sent, received, receivedByKind }: SyncResult): string {
  if (sent + received === 0) return `Synced with ${name}: nothing was sent or received.`;
  const records = received > 0 ? ` (${plural(receivedByKind.measurement ?? 0, 'record')})` : '';
  return `Synced with ${name}: sent ${entries(sent)}, received ${received}${records}.`;
}

function refusal({ badRows, heldBack }: SyncResult): StorageError {
  const lines = [
    ...badRows
      .slice(0, MOST_NAMED)
      .map(({ seq, id, problem }) => `Entry ${id} (seq ${seq} in beltsonic.entries) was not kept: ${problem}.`),
    badRows.length > MOST_NAMED && `So it is with ${plural(badRows.length - MOST_NAMED, 'more row')}.`,
    heldBack > 0 && `That holds back ${entries(heldBack)} made afterwards.`,
    "The rest was synced. Have the database's owner delete what is damaged, then sync a laptop that has the original.",
  ];
  return new StorageError(lines.filter(Boolean).join('\n'));
}

async function sync(url: string | undefined, { join }: { join?: true }, command: Command): Promise<void> {
  // The driver tells programmers that it will stop reading ~/.pgpass.
  if (!process.noDeprecation) process.noDeprecation = true;
  const { Site, siteAddress, syncLog } = await import('../../../log/sync/index.js');
  const address = siteAddress(url, process.env);
  const context = await driveContextOf(command);
  const site = await Site.open(address);
  await withLog(command, { create: true }, async (log, { json }) => {
    const result = await syncLog(log, site, {
      isJoining: join,
      stage: withProgress,
      statusesOf: (hashes) => siteStatuses(log, hashes, context),
    });
    if (site.isOutOfDate)
      printAside("The database's views are out of date. They are brought up to date when its owner next syncs.");
    if (Math.abs(site.aheadMs) > CLOCK_SLACK_MS)
      printAside("Warning: this computer's clock and the server's disagree. Check both.");
    // Finding them reads the whole register, and only a register edit can bring one.
    const unsettled = result.receivedByKind.drive ? unsettledIn(log) : { conflicts: [], clashes: [] };
    if (json) printJson({ ...result, ...unsettledJson(unsettled) });
    else print(summary(site.name, result), ...unsettledLines(unsettled));
    if (result.badRows.length > 0) throw refusal(result);
  }).finally(() => site.close());
}

export function defineSync(parent: Command): void {
  const command = parent
    .command('sync')
    .description("exchange records, drives and calibrations with the site's PostgreSQL database")
    .argument('[url]', 'the database (default: BELTSONIC_SITE); PGPASSWORD and the other PG variables apply')
    .option('--join', "sync with another plant's site, which joins the two for good")
    .addOption(catalogueOption())
    .action(sync);
  addExamples(command, 'log sync postgresql://fitter@db.example.com/plant', 'log sync    (with BELTSONIC_SITE set)');
}
