import type { Command } from 'commander';
import type { DriveSnapshot } from '../../../drives/drive.js';
import { InputError, NoReadingError } from '../../../errors.js';
import { formatFrequency } from '../../../units/format.js';
import type { Heard, HeardPluck, ListenOptions } from '../../../visit/listening/heard.js';
import { bandFor } from '../../../visit/listening/measuring-options.js';
import { MeterState } from '../../../visit/listening/meter-state.js';
import { listenWithin, whyNoPluck } from '../../../visit/listening/timeout.js';
import { typedPluck } from '../../../visit/readings/reading.js';
import type { VisitPluck } from '../../../visit/visit.js';
import { describeMeter } from '../../../visit/wording.js';
import { measuringOptionsOf, PLAIN_TIMEOUT_S } from '../../options/measuring-options.js';
import { chooseMeter, meterOptionsOf } from '../../options/meter-options.js';
import { printAside, startProgress } from '../../text/output.js';

const MOST_TYPED_READINGS = 1000;

export function typedReadings(texts: string[], optionName: string): VisitPluck[] {
  if (texts.length > MOST_TYPED_READINGS) {
    throw new InputError(`${optionName} takes at most ${MOST_TYPED_READINGS} readings. Three a belt are enough.`);
  }
  return texts.map((text) => typedPluck(text, optionName));
}

interface Listening {
  /** In place of the meter that the command names. */
  file?: string;
  /** Unless the command gives its own. */
  timeoutS?: number;
}

/**
 * Listens to the meter that the command names, with no dashboard, until the caller has enough or the input ends.
 * It tells the person at a live meter what was heard, and fails if no pluck was.
 */
export async function* takePlucks(
  command: Command,
  drive: DriveSnapshot | null,
  calibrations: ListenOptions['calibrations'],
  { file, timeoutS: usualTimeoutS = PLAIN_TIMEOUT_S }: Listening = {},
): AsyncGenerator<Heard> {
  const meterOptions = { ...meterOptionsOf(command), ...(file !== undefined && { file }) };
  const { band, channel, timeoutS } = measuringOptionsOf(command);
  const isLive = meterOptions.file === undefined;
  const meter = await chooseMeter(meterOptions, { reconnect: false });
  const options = { band: bandFor(band, drive), channel, calibrations };
  const progress = startProgress(meterOptions.file ?? '');
  const state = new MeterState();
  let hasPluck = false;
  try {
    for await (const event of listenWithin(meter, {
      ...options,
      timeoutS: timeoutS ?? (isLive ? usualTimeoutS : null),
    })) {
      state.hear(event);
      hasPluck ||= event.kind === 'pluck';
      if (event.kind === 'progress') progress.update(event.fraction);
      if (isLive) narrate(event);
      yield event;
    }
  } finally {
    progress.clear();
  }
  if (!hasPluck)
    throw new NoReadingError(`No pluck was found in ${state.info?.name ?? 'the input'}.\n${whyNoPluck(state)}`);
}

/** As many plucks as the command wants, or as the input holds. */
export async function firstPlucks(...[command, ...rest]: Parameters<typeof takePlucks>): Promise<HeardPluck[]> {
  const plucks: HeardPluck[] = [];
  for await (const event of takePlucks(command, ...rest)) {
    if (event.kind === 'pluck' && plucks.push(event.pluck) === measuringOptionsOf(command).plucksWanted) break;
  }
  return plucks;
}

/** A script's standard error is kept for errors and for what the meter itself reports. */
function narrate(event: Heard): void {
  if (event.kind === 'warning') printAside(`Warning: ${event.warning.message}`);
  if (event.kind === 'input' && event.problem) printAside(event.problem.message);
  if (!process.stderr.isTTY) return;
  if (event.kind === 'identity') printAside(describeMeter(event.info));
  if (event.kind === 'input' && !event.problem) printAside('Pluck the belt.');
  if (event.kind === 'pluck') printAside(`  ${formatFrequency(event.pluck.frequencyHz)}`);
  if (event.kind === 'rejected' && event.rejection.mayBePluck !== false)
    printAside(`  rejected: ${event.rejection.reason}`);
}
