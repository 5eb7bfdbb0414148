import { type Command, Option } from 'commander';
import { InputError } from '../../errors.js';
import { type Band, FULL_BAND } from '../../signal/types.js';
import { parseWholeNumber } from '../../units/number.js';
import { parseQuantity, splitRange } from '../../units/quantity.js';
import { type MeasuringOptions, USUAL_PLUCKS } from '../../visit/listening/measuring-options.js';
import { addMeterOptions } from './meter-options.js';

/** With no dashboard, nobody may be there to notice a silent meter. */
export const PLAIN_TIMEOUT_S = 60;

const NAMED_BANDS = new Map<string, Band>([
  ['low', { minHz: 5, maxHz: 50 }],
  ['standard', { minHz: 10, maxHz: 600 }],
  ['high', { minHz: 500, maxHz: 5000 }],
]);

type Typed = Partial<Record<'band' | 'channel' | 'count' | 'timeout' | 'note', string>>;

export function addBandOptions(command: Command): Command {
  return command
    .option('--band <band>', 'low, standard, high or 20Hz..200Hz (default: what the drive could ring at)')
    .option('--channel <number>', 'listen to one channel only, from 1');
}

export function addMeasuringOptions(command: Command): Command {
  const typedReadings = new Option('--hz <readings...>', 'readings from a hand-held meter');
  addMeterOptions(command.optionsGroup('Meter options:'))
    .addOption(typedReadings.conflicts(['port', 'file', 'mic']))
    .option('--count <plucks>', `plucks to take of a belt (default: ${USUAL_PLUCKS})`)
    .option('--timeout <seconds>', `longest wait for a pluck (default: ${PLAIN_TIMEOUT_S}; none in the dashboard)`);
  return addBandOptions(command).optionsGroup('Options:');
}

export function measuringOptionsOf(command: Command): MeasuringOptions {
  const { band, channel, count, timeout, note } = command.opts<Typed>();
  return {
    band: band === undefined ? null : parseBand(band),
    channel: channel === undefined ? null : parseWholeNumber(channel, '--channel', { min: 1, max: 64 }),
    plucksWanted: count === undefined ? USUAL_PLUCKS : parseWholeNumber(count, '--count', { min: 1, max: 100 }),
    timeoutS: timeout === undefined ? null : parseQuantity(timeout, 'time', '--timeout', { min: 0.1, max: 86_400 }),
    note: note?.trim() || null,
  };
}

function parseBand(text: string): Band {
  const named = NAMED_BANDS.get(text.trim().toLowerCase());
  if (named) return named;
  const ends = splitRange(text, '--band') ?? [];
  const [minHz = 0, maxHz = 0] = ends.map((end) => parseQuantity(end, 'frequency', '--band'));
  const band = { minHz: Math.max(minHz, FULL_BAND.minHz), maxHz: Math.min(maxHz, FULL_BAND.maxHz) };
  if (band.minHz < band.maxHz) return band;
  throw new InputError(
    `--band ${text} is not a band. Give low, standard, high, or a rising range within 5Hz..5000Hz, such as 20Hz..200Hz.`,
  );
}
