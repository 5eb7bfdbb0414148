import { Command, CommanderError } from 'commander';
import manifest from '../../package.json' with { type: 'json' };
import { EXIT, noteExitStatus } from './exit-status.js';
import { addSettings } from './options/settings.js';
import { addExamples } from './text/help.js';
import { printAside, reportError } from './text/output.js';

type Load = () => Promise<{ define(command: Command): void }>;

// Only the command that was asked for is loaded: start-up time is mostly imports.
const COMMANDS: [name: string, summary: string, load: Load][] = [
  ['demo', 'try the dashboard on a simulated meter and a sample plant', () => import('./commands/demo/demo.js')],
  ['measure', 'measure one drive and log it', () => import('./commands/measuring/measure.js')],
  ['analyze', 'find the plucks in recordings', () => import('./commands/measuring/analyze.js')],
  ['target', 'show what to tension a drive to', () => import('./commands/design/target.js')],
  ['check', 'say whether a drive is strong enough for its load', () => import('./commands/design/check.js')],
  ['select', 'choose stock belts and pulleys for a load', () => import('./commands/design/select.js')],
  ['diagnose', 'list the causes of a symptom, with remedies', () => import('./commands/design/diagnose.js')],
  ['belts', 'decode belt markings, or list the catalogue', () => import('./commands/design/belts.js')],
  ['ports', 'list the serial ports and microphones', () => import('./commands/meters/ports.js')],
  ['meter', 'turn a board into a meter, or test one', () => import('./commands/meters/meter.js')],
  ['simulate', 'act as a meter', () => import('./commands/meters/simulate.js')],
  ['calibrate', 'weigh a belt in place, or check a meter', () => import('./commands/calibrate/calibrate.js')],
  ['drives', "keep the plant's register of drives", () => import('./commands/drives/drives.js')],
  ['audit', 'walk a route of drives in the dashboard', () => import('./commands/measuring/audit.js')],
  ['log', 'list, check, export, merge and sync the records', () => import('./commands/log/log.js')],
  ['report', 'write the audit as a printable page', () => import('./commands/pages/report.js')],
  ['labels', 'write a sticker with a QR code for each guard', () => import('./commands/pages/labels.js')],
  ['web', 'serve the page for a phone, or write its files', () => import('./commands/pages/web.js')],
];

function createProgram(): Command {
  const program = new Command('beltsonic')
    .description('Pluck a belt span, read its tension, keep the evidence.\nStop and isolate the machine first.')
    .version(manifest.version)
    .exitOverride()
    .configureHelp({ showGlobalOptions: true })
    .configureOutput({
      outputError: (text) =>
        printAside(`beltsonic: ${text.replace(/^error: /, '').trim()} (--help shows the options and examples)`),
    });
  return addExamples(
    addSettings(program),
    'demo',
    'measure --belt 1040-8M-50 --span 400mm --target 400N..480N',
    'target --belt SPB4500 --pulleys 280mm,1000mm --belts 5',
  );
}

/** The shell splits an unquoted `--span 400 mm`, and the unit would be taken for a tag or a file. */
function withUnitsJoined(words: string[]): string[] {
  const isLooseUnit = (index: number): boolean =>
    (words[index - 2] ?? '').startsWith('--') &&
    /^[\d.,]+$/.test(words[index - 1] ?? '') &&
    /^(mm|cm|m|in|N|lbf|kgf|Hz|g|kg|k?g\/m(\/mm)?|kW|hp|Nm)$/.test(words[index] ?? '');
  return words.flatMap((word, index) => {
    if (isLooseUnit(index)) return [];
    return isLooseUnit(index + 1) ? `${word} ${words[index + 1]}` : word;
  });
}

export async function runProgram(words: string[]): Promise<void> {
  const typed = withUnitsJoined(words);
  try {
    const { operands, unknown } = createProgram().parseOptions(typed);
    const isBare = operands.length === 0 && unknown.length === 0;
    const isTerminal = process.stdin.isTTY && process.stdout.isTTY;
    const args = isBare ? [isTerminal ? 'measure' : '--help', ...typed] : typed;
    const program = createProgram();
    for (const [name, summary, load] of COMMANDS) {
      const command = program.command(name).description(summary);
      if (args.includes(name)) (await load()).define(command);
    }
    await program.parseAsync(args, { from: 'user' });
  } catch (error) {
    if (error instanceof CommanderError) noteExitStatus(error.exitCode === 0 ? EXIT.done : EXIT.badInput);
    else reportError(error);
  }
}
