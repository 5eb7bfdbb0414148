import { hostname } from 'node:os';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { type Command, Option } from 'commander';
import { renderUnicodeCompact } from 'uqr';
import { InputError } from '../../../errors.js';
import type { Receipt } from '../../../log/outbox/record.js';
import { plural } from '../../../text.js';
import { parseWholeNumber } from '../../../units/number.js';
import { certificateFor } from '../../../web/server/certificate.js';
import { type PageFiles, readPageFiles, writePageFiles } from '../../../web/server/page-files.js';
import { lanAddresses, startServer } from '../../../web/server/server.js';
import { catalogueOption } from '../../options/drive-options.js';
import { dataFolder, settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printAside, printJson } from '../../text/output.js';
import { workspaceOf } from '../../workspace.js';
import { drivesOnRoute } from './paper.js';

/** A browser keeps an outbox for each address, so the port must be the same from one day to the next. */
const USUAL_PORT = 8440;

interface WebOptions {
  port?: string;
  lan?: true;
  host?: string;
  route?: string;
  out?: string;
}

/** The build puts the page beside the folder that this code is bundled into. */
const builtPage = (): PageFiles => readPageFiles(fileURLToPath(new URL('../web/', import.meta.url)));

function writePage(out: string, command: Command): void {
  const files = builtPage();
  writePageFiles(files, out);
  if (settingsOf(command).json) printJson({ folder: out, files: [...files.keys()] });
  else {
    print(
      `Wrote the page to ${out}. Put that folder on any HTTPS host.`,
      'For its list of drives, open in it the file from: beltsonic drives export --out route.json',
    );
  }
}

function whereToListen({ lan, host }: WebOptions): { host: string; names: string[] } {
  const own = ['localhost', '127.0.0.1'];
  if (!lan && host !== undefined) throw new InputError('--host goes with --lan. Add --lan, or leave out --host.');
  if (!lan) return { host: '127.0.0.1', names: own };
  if (host !== undefined && host !== '0.0.0.0') return { host, names: [host] };
  const addresses = lanAddresses();
  if (addresses.length === 0) printAside('Warning: This computer is on no network. Join the one that the phone is on.');
  const name = hostname().toLowerCase();
  const byName = /^[a-z][a-z\d-]*(\.[a-z][a-z\d-]*)*$/.test(name) ? [name, `${name.split('.')[0]}.local`] : [];
  return { host: '0.0.0.0', names: [...new Set([...addresses, ...own, ...byName])] };
}

function printCode(url: string): void {
  // The blocks are the code's light parts. White on black makes that so in any terminal's colours.
  const lines = renderUnicodeCompact(url, { border: 2 }).split('\n');
  if (process.stdout.isTTY) process.stdout.write(lines.map((line) => `\x1b[97;40m${line}\x1b[0m\n`).join(''));
  else print(...lines);
}

function printInvitation([url = '', ...others]: string[], fingerprint: string): void {
  const ofOtherNetworks = others.filter((other) => lanAddresses().includes(new URL(other).hostname));
  print(
    ...labelled(
      '',
      0,
      'The phone will warn that the connection is not private, because the certificate was made here and no authority vouches for it. It is still encrypted. Choose Advanced or Show Details, and go on.',
      'Under such a certificate the page cannot be installed or reopened with no signal. Left open, it goes on measuring and saving.',
    ),
    `Its SHA-256 fingerprint begins ${fingerprint.slice(0, 23)}.`,
    '',
  );
  printCode(url);
  print('Scan this on the same network:', url, ...ofOtherNetworks.map((other) => `or ${other}`));
}

function tellOf({ added, refused }: Receipt): void {
  if (added > 0) printAside(`Logged ${plural(added, 'record')} from the page.`);
  for (const { reason } of refused) printAside(`Refused a record from the page: ${reason}.`);
}

async function serve(options: WebOptions, command: Command): Promise<void> {
  const port = parseWholeNumber(options.port ?? String(USUAL_PORT), '--port', { min: 0, max: 65_535 });
  const { host, names } = whereToListen(options);
  const { route } = options;
  const workspace = await workspaceOf(command);
  // A log that cannot be opened, or a misspelt route, is better found here than on the roof.
  workspace.read((log) => {
    if (route !== undefined) drivesOnRoute(log, route);
    if (!log.exists)
      printAside(
        `There is no log at ${log.path} yet, so a new one will take the records. If you have one, check --log.`,
      );
  });
  const certificate = options.lan ? await certificateFor(join(dataFolder(), 'web-certificate.pem'), names) : null;
  const pem = certificate?.pem ?? null;
  const server = await startServer({ host, port, names, pem, workspace, route, files: builtPage(), onReceipt: tellOf });
  const [url] = server.urls;
  if (settingsOf(command).json) printJson({ url, ...(certificate && { fingerprint: certificate.fingerprint }) });
  else {
    if (certificate) printInvitation(server.urls, certificate.fingerprint);
    else print(`Open ${url}`, 'For a phone, add --lan.');
    print('Whoever has this address can read and edit the register, and add records. Ctrl-C stops.');
  }
  await new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
  await server.close();
}

export function define(command: Command): void {
  command
    .option('--port <number>', `the port to listen on; 0 for any that is free (default: ${USUAL_PORT})`)
    .option('--lan', 'serve phones on the same network, over HTTPS')
    .option('--host <address>', 'with --lan, listen on this one of its addresses only')
    .option('--route <name>', "list only this route's drives")
    .addOption(
      new Option('--out <folder>', 'write the files for an HTTPS host instead').conflicts([
        'port',
        'lan',
        'host',
        'route',
      ]),
    )
    .addOption(catalogueOption())
    .action((options: WebOptions) =>
      options.out === undefined ? serve(options, command) : writePage(options.out, command),
    );
  addExamples(command, 'web', 'web --lan', 'web --out belts');
}
