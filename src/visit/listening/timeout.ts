import { NoReadingError } from '../../errors.js';
import type { Meter } from '../../meters/meter.js';
import { plural } from '../../text.js';
import type { Heard, ListenOptions } from './heard.js';
import { listen } from './listen.js';
import { MeterState } from './meter-state.js';

const LASTING_CODES = ['slow-rate', 'pauses'];

/** Listens until the input ends or the caller stops, and fails when `timeoutS` passes with no good pluck. */
export async function* listenWithin(
  meter: Meter,
  { timeoutS, ...options }: ListenOptions & { timeoutS: number | null },
  signal?: AbortSignal,
): AsyncGenerator<Heard> {
  const stop = new AbortController();
  signal?.addEventListener('abort', () => stop.abort());
  const startTimer = (): ReturnType<typeof setTimeout> | undefined =>
    timeoutS === null ? undefined : setTimeout(() => stop.abort(), timeoutS * 1000);
  let timer = startTimer();
  const state = new MeterState();
  let pluckCount = 0;
  try {
    for await (const event of listen(meter(stop.signal), options)) {
      if (stop.signal.aborted) break;
      state.hear(event);
      // No pluck can be read from such a stream, so there is no use in waiting for one.
      if (timeoutS !== null && event.kind === 'input' && event.problem && LASTING_CODES.includes(event.problem.code)) {
        throw new NoReadingError(event.problem.message);
      }
      if (event.kind === 'pluck') {
        pluckCount++;
        clearTimeout(timer);
        timer = startTimer();
      }
      yield event;
    }
    if (!stop.signal.aborted || signal?.aborted) return;
    const after = pluckCount > 0 ? ` after ${plural(pluckCount, 'good one')}` : '';
    throw new NoReadingError(`Timed out: no pluck was read in ${timeoutS} s${after}.\n${whyNoPluck(state)}`);
  } finally {
    clearTimeout(timer);
    stop.abort();
  }
}

/** The likeliest cause of hearing nothing, with its remedy. */
export function whyNoPluck({ link, inputProblem, lastRejection, info }: MeterState): string {
  if (link?.problem) return link.problem;
  if (inputProblem) return inputProblem.message;
  if (lastRejection) return `The last sound was rejected: ${lastRejection.reason}`;
  if (!info) return 'The meter sent nothing. Check that it is switched on and on this port.';
  return 'Hold the sensor about 10 mm from the middle of the span, and pluck harder.';
}
