import { NoReadingError } from '../../../errors.js';
import type { MeterEvent } from '../../../meters/meter.js';
import type { Band } from '../../../signal/types.js';
import type { Heard } from '../../../visit/listening/heard.js';
import type { Calibration } from '../../../visit/measurement.js';
import { Mailbox } from './mailbox.js';

/** Starts one run. The port then carries the meter's events, and null at their end. */
export interface EngineRequest {
  port: MessagePort;
  band: Band;
  clocks: Calibration[];
}

export type EngineReply = Heard | { kind: 'end'; failure: string | null };

const NOT_LOADED = 'Part of this page did not load. Reload it where there is a signal.';
const NOT_HOSTED = 'Opened as a file, this page cannot listen. Open it from an address that begins https://.';

// Started as the page opens, while it surely has a signal.
const worker = location.protocol === 'file:' ? null : new Worker('engine.js');
const workerFailure = new Promise<Error>((resolve) => {
  worker?.addEventListener('error', () => resolve(new NoReadingError(NOT_LOADED)));
});

/** The core's `listen`, run in the worker. Samples come back without going there, for the input level. */
export async function* listenInWorker(
  events: AsyncIterable<MeterEvent>,
  options: Omit<EngineRequest, 'port'>,
): AsyncGenerator<Heard> {
  if (!worker) throw new NoReadingError(NOT_HOSTED);
  const { port1: port, port2 } = new MessageChannel();
  worker.postMessage({ ...options, port: port2 } satisfies EngineRequest, [port2]);
  const heard = new Mailbox<Heard>();
  void workerFailure.then((error) => heard.close(error));
  // Told only once the worker has finished, so that a pluck which came just before still counts.
  let meterFailure: unknown;
  port.onmessage = ({ data }: MessageEvent<EngineReply>) => {
    if (data.kind === 'end') heard.close(data.failure === null ? meterFailure : new NoReadingError(data.failure));
    else heard.put(data);
  };
  const feed = async (): Promise<void> => {
    for await (const event of events) {
      port.postMessage(event);
      if (event.kind === 'samples') heard.put(event);
    }
  };
  feed()
    .catch((error: unknown) => {
      meterFailure = error;
    })
    .finally(() => port.postMessage(null));
  yield* heard;
}
