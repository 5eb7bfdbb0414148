import { type Command, Option } from 'commander';
import { relaxations } from '../../../drives/design/relax.js';
import { DEFAULTS, parseRequest, type Request, type SelectOptions } from '../../../drives/design/request.js';
import { selectDrives } from '../../../drives/design/select.js';
import { DRIVE_OPTIONS } from '../../../drives/options.js';
import { EXIT, noteExitStatus } from '../../exit-status.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { labelled } from '../../text/labelled.js';
import { print, printAside, printJson } from '../../text/output.js';
import { selectText } from './select-text.js';

function shared(...keys: string[]): [string, string][] {
  return DRIVE_OPTIONS.filter(({ key }) => keys.includes(key)).map(({ flag, placeholder, help }) => [
    `--${flag} <${placeholder}>`,
    help,
  ]);
}

const OPTIONS: Record<string, [flags: string, help: string][]> = {
  'The load:': [
    ...shared('power', 'torque', 'rpm'),
    ['--driven-rpm <speed>', "the driven shaft's speed: 720"],
    ['--centre <length>', `shaft to shaft: 600mm (give or take ${DEFAULTS.centrePercent} %), or 550mm..700mm`],
    ...shared('serviceFactor', 'machine', 'start', 'hours'),
  ],
  'A linear drive:': [
    ...shared('peakForce'),
    ['--carriage <mass>', 'or the mass that is moved: 100kg'],
    ['--acceleration <rate>', 'its greatest: 10m/s2'],
    ['--friction <force>', 'what it takes to keep it moving: 50N'],
    ['--lift', 'it moves up and down'],
    ['--speed <speed>', "the belt's, in place of --rpm: 3m/s"],
  ],
  'Limits:': [
    ['--section <names>', 'only these: SPB, or 8M,14M; or a kind: v, wedge, classical, narrow, cogged or timing'],
    ['--max-pulley <length>', 'the largest pitch diameter'],
    ['--min-pulley <length>', "the smallest (default: what the motor's bearings want)"],
    ['--max-belts <count>', `V-belts side by side (default: ${DEFAULTS.mostBelts})`],
    ['--speed-tolerance <percent>', `on the driven speed (default: ${DEFAULTS.speedPercent}%)`],
    ['--top <count>', `how many to list (default: ${DEFAULTS.count})`],
  ],
};

function explainNothing(request: Request): void {
  const options = relaxations(request);
  const advice =
    options.length > 0
      ? [
          `Relax ${options.length > 1 ? 'one of these limits' : 'the limits'}. A drive fits with:`,
          ...options.map((option) => `  ${option}`),
        ]
      : labelled(
          '',
          0,
          "Relaxing the limits on section, pulleys, centres and speed does not help: the load, a speed or the ratio is beyond the makers' tables. Check them, or use two stages.",
        );
  for (const line of ['beltsonic: No drive of stock parts fits.', ...advice]) printAside(line);
  noteExitStatus(EXIT.outOfRange);
}

function select({ center, lift, ...typed }: SelectOptions, command: Command): void {
  const options: SelectOptions = { centre: center, ...typed, lift: lift && 'yes' };
  const { json, chosenUnits } = settingsOf(command);
  const request = parseRequest(options, chosenUnits);
  const candidates = selectDrives(request);
  if (candidates.length === 0) explainNothing(request);
  else if (json) for (const candidate of candidates) printJson(candidate);
  else print(...selectText(candidates, request));
}

export function define(command: Command): void {
  for (const [group, options] of Object.entries(OPTIONS)) {
    for (const [flags, help] of options) command.addOption(new Option(flags, help).helpGroup(group));
  }
  command.addOption(new Option('--center <length>').hideHelp()).action(select);
  addExamples(
    command,
    'select --power 15kW --rpm 1440 --driven-rpm 720 --centre 600mm --machine fan --start direct --hours 24',
    'select --power 20hp --rpm 1750 --driven-rpm 900 --centre 30in --section narrow --max-pulley 14in',
    'select --carriage 100kg --lift --speed 3m/s --acceleration 10m/s2 --centre 2500mm',
  );
}
