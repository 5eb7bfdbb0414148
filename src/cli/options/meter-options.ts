import { type Command, Option } from 'commander';
import { attempt, InputError } from '../../errors.js';
import { SAMPLE_RATE_HZ } from '../../meters/limits.js';
import { type Meter, PROTOCOLS, type Protocol } from '../../meters/meter.js';
import type { PortEntry } from '../../meters/serial/ports.js';
import { parseWholeNumber } from '../../units/number.js';
import { parseQuantity } from '../../units/quantity.js';

export const DEFAULT_BAUD = 115_200;

export interface MeterOptions {
  port?: string;
  baud: number;
  protocol: Protocol | 'auto';
  rateHz?: number;
  file?: string;
  mic?: { device?: string };
}

export function addMeterOptions(command: Command): Command {
  return command
    .option('--port <path>', 'serial port, such as /dev/ttyUSB0 or COM3 (default: the only meter plugged in)')
    .option('--baud <rate>', `speed of the serial port (default: ${DEFAULT_BAUD})`)
    .addOption(new Option('--protocol <name>', 'what the meter sends').choices(['auto', ...PROTOCOLS]).default('auto'))
    .option('--rate <hz>', 'sample rate of a sketch or table that does not give its own')
    .option('--file <file>', 'read a recording, table or capture; - is standard input')
    .option('--mic [device]', "listen with the computer's microphone");
}

export function parseRate(text: string): number {
  // No example is given, because a copied rate gives a wrong reading.
  const rateHz = attempt(() => parseQuantity(text, 'frequency', '--rate', SAMPLE_RATE_HZ));
  if (typeof rateHz === 'number') return rateHz;
  const { min, max } = SAMPLE_RATE_HZ;
  throw new InputError(
    `--rate: "${text.slice(0, 40)}" is no rate, or is outside ${min} to ${max} Hz. Give the samples a second that the recorder was set to.`,
  );
}

export function parseBaud(text: string | undefined): number {
  return text === undefined ? DEFAULT_BAUD : parseWholeNumber(text, '--baud', { min: 50, max: 12_000_000 });
}

type Typed = Partial<Record<'port' | 'baud' | 'rate' | 'file', string>> & {
  protocol?: MeterOptions['protocol'];
  mic?: string | true;
};

export function meterOptionsOf(command: Command): MeterOptions {
  const typed = command.opts<Typed>();
  const { port, baud, protocol = 'auto', rate, file, mic } = typed;
  const sources = (['port', 'file', 'mic'] as const).filter((name) => typed[name] !== undefined);
  const [source] = sources;
  if (sources.length > 1)
    throw new InputError(`--${sources.join(' and --')} each name a meter. Give only one of them.`);
  if (source && typed[source] === '') throw new InputError(`--${source} is empty. Give a name, or leave it out.`);
  if (baud !== undefined && source && source !== 'port') {
    throw new InputError(`--baud is for a serial port, not for --${source}. Leave it out.`);
  }
  if (mic !== undefined && (rate !== undefined || protocol !== 'auto')) {
    throw new InputError('--rate and --protocol are not for --mic, which knows its own rate. Leave them out.');
  }
  return {
    port,
    baud: parseBaud(baud),
    protocol,
    rateHz: rate === undefined ? undefined : parseRate(rate),
    file,
    mic: mic === undefined ? undefined : { device: mic === true ? undefined : mic },
  };
}

/** The meter that the options name, or else the one that is plugged in. */
export async function chooseMeter(options: MeterOptions, { reconnect }: { reconnect: boolean }): Promise<Meter> {
  const { port, baud, protocol, rateHz, file, mic } = options;
  if (file !== undefined)
    return (await import('../../meters/files/file-meter.js')).fileMeter(file, { rateHz, protocol });
  if (mic) return (await import('../../meters/microphone/microphone.js')).microphoneMeter(mic);
  const path = port ?? onlyMeterPort(await (await import('../../meters/serial/ports.js')).listPorts());
  return (await import('../../meters/serial/serial-meter.js')).serialMeter({ path, baud, protocol, rateHz, reconnect });
}

export function onlyMeterPort(ports: PortEntry[]): string {
  const likely = ports.filter(({ isLikelyMeter }) => isLikelyMeter);
  const list = (entries: PortEntry[]): string =>
    entries.map(({ path, description }) => `${path} (${description})`).join(', ');
  if (likely.length > 1) throw new InputError(`Several ports may be meters: ${list(likely)}.\nName one with --port.`);
  if (likely[0]) return likely[0].path;
  const others = ports.length > 0 ? ` Other ports: ${list(ports)}.` : '';
  throw new InputError(
    `No meter was found.${others}\nPlug one in or name it with --port; or use --mic, --file FILE, or --hz with readings from a hand-held meter.`,
  );
}
