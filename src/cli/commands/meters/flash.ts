import { join } from 'node:path';
import { type Command, Option } from 'commander';
import image from '../../../../device-protocol/firmware/beltsonic_meter.hex';
import { InputError } from '../../../errors.js';
import {
  type Flashing,
  flashMeter,
  parseProgram,
  restoreProgram,
  SENSORS,
  type Sensor,
} from '../../../meters/flash/flash.js';
import { listPorts } from '../../../meters/serial/ports.js';
import { printable, shellWord } from '../../../text.js';
import { dataFolder, settingsOf } from '../../options/settings.js';
import { readTextFile } from '../../options/text-file.js';
import { addExamples } from '../../text/help.js';
import { type Progress, print, printAside, printJson, startProgress } from '../../text/output.js';
import { isConfirmed } from '../calibrate/save.js';

const MOST_HEX_MIB = 1;

interface Typed {
  port?: string;
  sensor?: Sensor;
  restore?: string;
}

/** The port is never guessed, as the only board that is plugged in may be running a machine. */
async function refuseWithoutPort(): Promise<never> {
  const likely = (await listPorts()).filter(({ isLikelyMeter }) => isLikelyMeter);
  const choices = likely.map(({ path, description }) => `  --port ${path}   (${description})`);
  const advice = choices.length > 0 ? choices : ['No board was found. Plug it in with a cable that carries data.'];
  throw new InputError(["Name the board's port with --port.", ...advice].join('\n'));
}

async function flash({ port, sensor, restore }: Typed, command: Command): Promise<void> {
  const path = port || (await refuseWithoutPort());
  const saved = restore === undefined ? null : parseProgram(await readTextFile(restore, MOST_HEX_MIB), restore);
  // Opening the port resets the board, so the question comes before that.
  const question = `The board on ${printable(path)} will stop, so make sure that it runs no machine.\nIts program will be saved, and then replaced. Go on?`;
  if (!(await isConfirmed(command, question))) {
    throw new InputError(`Nothing was changed. To replace the program on ${path}, answer y or add --yes.`);
  }
  let shown: { step: string; progress: Progress } | undefined;
  const flashing: Flashing = {
    path,
    backupFolder: join(dataFolder(), 'boards'),
    onProgress(step, fraction) {
      if (shown?.step !== step) {
        shown?.progress.clear();
        printAside(`${step}...`);
        shown = { step, progress: startProgress('') };
      }
      shown.progress.update(fraction);
    },
  };
  printAside(`Looking for a board on ${path}...`);
  const work = saved ? restoreProgram(saved, flashing) : flashMeter(parseProgram(image, 'The image'), sensor, flashing);
  const flashed = await work.finally(() => shown?.progress.clear());
  if (settingsOf(command).json) return printJson(flashed);
  const onPort = `--port ${shellWord(path)}`;
  if (saved) return print(`The board runs ${restore} again.`, `What it held until now is in ${flashed.backup}`);
  print(
    `The board is now meter ${flashed.serial}, for ${flashed.sensor === 'optical' ? 'an optical sensor' : 'a microphone'}. Test it with:`,
    `  beltsonic meter test ${onPort}`,
    'To put its old program back:',
    `  beltsonic meter flash ${onPort} --restore ${shellWord(flashed.backup)}`,
  );
}

export function defineFlash(meter: Command): void {
  const command = meter
    .command('flash')
    .description('turn an Arduino Uno R3 or classic Nano into a meter')
    .option('--port <path>', "the board's serial port, such as /dev/ttyUSB0 or COM3")
    .addOption(new Option('--sensor <kind>', 'what is wired to A0 (default: mic, or as last flashed)').choices(SENSORS))
    .addOption(new Option('--restore <file>', 'put back a program that was saved').conflicts('sensor'))
    .option('--yes', 'replace the program without asking')
    .action((typed: Typed) => flash(typed, command));
  addExamples(command, 'meter flash --port /dev/ttyUSB0', 'meter flash --port COM3 --sensor optical --yes');
}
