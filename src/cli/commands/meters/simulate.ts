import { once } from 'node:events';
import { promisify } from 'node:util';
import { type Command, Option } from 'commander';
import { InputError, NoReadingError } from '../../../errors.js';
import { PROTOCOLS, type Protocol } from '../../../meters/meter.js';
import { closePort, openPort } from '../../../meters/serial/open-port.js';
import {
  inRealTime,
  type Simulation,
  type SoundStep,
  type Transmission,
  transmit,
} from '../../../meters/simulator/transmit.js';
import { FULL_BAND } from '../../../signal/types.js';
import { parseWholeNumber } from '../../../units/number.js';
import { parseQuantity } from '../../../units/quantity.js';
import { DEFAULT_BAUD, parseBaud, parseRate } from '../../options/meter-options.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { printAside, printJson } from '../../text/output.js';

/** Quiet before the first sound, from which a listener learns the background. */
const LEAD_IN_S = 1;
const DEFAULT_PLUCKS = 3;
const DEFAULT_TONE_S = 20;
/** Bare samples take more bytes, so fewer fit through 115200 baud. */
const DEFAULT_RATE_HZ: Record<Protocol, number> = { native: 4000, samples: 2000, readings: 4000 };

type Typed = Record<'interval' | 'seed' | 'serial', string> &
  Partial<Record<'port' | 'baud' | 'count' | 'rate' | 'tone', string>> & { hz: string[]; protocol: Protocol };

export function define(command: Command): void {
  command
    .option('--port <path>', 'send to this serial port in real time (default: standard output)')
    .option('--baud <rate>', `speed of the serial port (default: ${DEFAULT_BAUD})`)
    .addOption(
      new Option('--hz <frequency...>', 'what the span rings at; several are plucked in turn').default(
        ['47.3'],
        '47.3',
      ),
    )
    .option('--count <plucks>', `how many plucks (default: ${DEFAULT_PLUCKS} or one for each --hz; to a port, endless)`)
    .option('--interval <time>', 'time from one pluck to the next', '2s')
    .addOption(
      new Option('--tone <frequency>', 'a steady tone instead, for trying calibrate').conflicts(['hz', 'count']),
    )
    .addOption(new Option('--protocol <name>', 'what to send').choices(PROTOCOLS).default('native'))
    .option('--rate <hz>', 'sample rate (default: 4000, or 2000 for samples; more for a high --hz)')
    .option('--serial <text>', "the meter's serial number", 'SIM-1')
    .option('--seed <number>', 'the same seed gives the same samples', '1')
    .action((typed: Typed) => simulate(typed, settingsOf(command).json));
  addExamples(
    command,
    'simulate > capture.txt',
    'simulate --hz 38.1 | beltsonic measure --file - --belt 1040-8M-50 --span 400mm --no-log',
    'simulate --port /dev/pts/4 --hz 47.2 47.3 47.4',
    'simulate --tone 440 --serial 0001 > tone.txt',
  );
}

async function simulate(typed: Typed, isJson: boolean): Promise<void> {
  const simulation = simulationOf(typed);
  const { port } = typed;
  if (port === undefined) {
    if (isJson)
      throw new InputError("Standard output carries the meter's own bytes, not JSON. Leave out --json, or add --port.");
    return sendToOutput(transmit(simulation));
  }
  const { protocol, sampleRateHz, serial } = simulation;
  await sendToPort(transmit(simulation), port, parseBaud(typed.baud), () => {
    if (isJson) printJson({ port, protocol, sampleRateHz, serial });
    else printAside(`Acting as a ${protocol} meter on ${port}. Ctrl-C stops it.`);
  });
}

function simulationOf(typed: Typed): Simulation {
  const { protocol, serial, tone } = typed;
  if (!/^[\w.-]{1,32}$/.test(serial)) {
    throw new InputError('--serial takes up to 32 letters, digits, dots and dashes, for example --serial 0001.');
  }
  const band = { min: FULL_BAND.minHz, max: FULL_BAND.maxHz };
  const frequenciesHz = (tone === undefined ? typed.hz : [tone]).map((text) =>
    parseQuantity(text, 'frequency', tone === undefined ? '--hz' : '--tone', band),
  );
  const isEndless = typed.port !== undefined && typed.count === undefined;
  const intervalS = parseQuantity(typed.interval, 'time', '--interval', { min: 0.1, max: 3600 });
  const seed = parseWholeNumber(typed.seed, '--seed', { min: 0, max: 2 ** 32 - 1 });
  const meter = { protocol, serial, seed, sampleRateHz: sampleRateOf(typed, Math.max(...frequenciesHz)) };
  if (tone !== undefined) {
    const script = frequenciesHz.map((frequencyHz): SoundStep => ({ afterS: 0, sound: 'tone', frequencyHz }));
    return { ...meter, script, tailS: isEndless ? Number.POSITIVE_INFINITY : DEFAULT_TONE_S };
  }
  const usualCount = isEndless
    ? Number.POSITIVE_INFINITY
    : frequenciesHz.length > 1
      ? frequenciesHz.length
      : DEFAULT_PLUCKS;
  const count = typed.count === undefined ? usualCount : parseWholeNumber(typed.count, '--count', { min: 0, max: 1e6 });
  return { ...meter, script: plucks(frequenciesHz, count, intervalS), tailS: Math.max(2, intervalS) };
}

function sampleRateOf({ rate, protocol }: Typed, highestHz: number): number {
  if (rate === undefined) return Math.max(DEFAULT_RATE_HZ[protocol], Math.ceil(highestHz / 250) * 1000);
  const sampleRateHz = parseRate(rate);
  if (highestHz < 0.4 * sampleRateHz) return sampleRateHz;
  throw new InputError(
    `--rate ${sampleRateHz} is too low to carry ${highestHz} Hz. Use ${Math.ceil(4 * highestHz)} or more.`,
  );
}

function* plucks(frequenciesHz: number[], count: number, intervalS: number): Generator<SoundStep> {
  for (let done = 0; done < count; done++) {
    const frequencyHz = frequenciesHz[done % frequenciesHz.length] ?? 0;
    yield { afterS: done === 0 ? LEAD_IN_S : intervalS, sound: 'pluck', frequencyHz };
  }
}

async function sendToOutput(transmissions: Iterable<Transmission>): Promise<void> {
  for await (const { text } of process.stdout.isTTY ? inRealTime(transmissions) : transmissions) {
    if (!process.stdout.write(text)) await once(process.stdout, 'drain');
  }
}

async function sendToPort(
  transmissions: Iterable<Transmission>,
  path: string,
  baud: number,
  onOpen: () => void,
): Promise<void> {
  const port = await openPort(path, baud);
  const write = promisify<string, void>(port.write.bind(port));
  onOpen();
  try {
    for await (const { text } of inRealTime(transmissions)) await write(text);
    await promisify(port.drain.bind(port))();
  } catch {
    throw new NoReadingError(`Lost ${path} while sending. Check the cable or the program at its other end.`);
  } finally {
    await closePort(port);
  }
}
