import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { dayAt } from '../../../register/interval.js';
import { findStock, STOCKS } from '../../../report/paper/label-stock.js';
import { labelsPage } from '../../../report/paper/labels.js';
import { paperDrive } from '../../../report/paper/paper-drive.js';
import { labelAddress, pageAddress } from '../../../web/label-address.js';
import { findDrive, plantOf } from '../../../workspace/drives.js';
import { catalogueOption } from '../../options/drive-options.js';
import { addExamples } from '../../text/help.js';
import { printAside } from '../../text/output.js';
import { driveContextOf, withLog } from '../../workspace.js';
import { drivesOnRoute, warnOfDoubts, writePaper } from './paper.js';

function addressWarning({ protocol, hostname }: URL): string | null {
  if (['localhost', '127.0.0.1', '[::1]'].includes(hostname)) {
    return `On a phone, ${hostname} is the phone itself. Give --url an address that phones can reach.`;
  }
  if (protocol !== 'https:') return 'Phones give the microphone only to an https:// address.';
  if (!/^[\d.]+$|^\[|^[^.]+$|\.local$/.test(hostname)) return null;
  return `The address ${hostname} is likely to change, and a phone's camera app will then open nothing. The page's own Scan button will still read these labels.`;
}

function labels(
  tags: string[],
  { url, route, stock: stockName }: { url: string; route?: string; stock: string },
  command: Command,
): Promise<void> {
  const [page, stock] = [pageAddress(url), findStock(stockName)];
  if (tags.length > 0 && route !== undefined) throw new InputError('Give tags or --route, not both.');
  return withLog(command, { create: false }, async (log, { chosenUnits }) => {
    const drives = tags.length > 0 ? tags.map((tag) => findDrive(log, tag)) : drivesOnRoute(log, route);
    const plant = plantOf(log, await driveContextOf(command));
    const paper = drives.map((drive) => paperDrive(drive, plant));
    const printable = paper.filter(({ obstacle }) => !obstacle);
    warnOfDoubts(paper);
    if (printable.length === 0) throw new InputError('No label was written. Complete the drives with `drives edit`.');
    const now = new Date();
    const labelled = labelsPage(printable, (drive) => labelAddress(page, drive, now, chosenUnits), dayAt(now), stock);
    await writePaper(command, log, labelled, printable.length);
    const warning = addressWarning(page);
    if (warning) printAside(`Warning: ${warning}`);
  });
}

export function define(command: Command): void {
  command
    .argument('[tags...]', 'registered drives (default: all)')
    .requiredOption('--url <address>', 'where phones find the page that `beltsonic web` serves or writes')
    .requiredOption('--out <file>', 'the page to print, ending in .html')
    .option('--route <name>', 'only this route')
    .option('--stock <name>', `the sheets to print on: ${Object.keys(STOCKS).join(', ')}`, 'plain')
    .addOption(catalogueOption())
    .action(labels);
  addExamples(
    command,
    'labels --url https://example.com/belts/ --out labels.html',
    'labels AHU-3 EF-1 --url https://192.168.1.20:8440/ --stock avery-5163 --out two.html',
  );
}
