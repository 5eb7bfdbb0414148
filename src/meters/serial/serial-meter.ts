import { EventEmitter, on } from 'node:events';
import { setTimeout as sleep } from 'node:timers/promises';
import type { SerialPort } from 'serialport';
import { NoReadingError, UserError } from '../../errors.js';
import type { Meter, MeterEvent } from '../meter.js';
import { WireDecoder, type WireOptions } from '../wire/wire-decoder.js';
import { closePort, openPort } from './open-port.js';
import { portLineParser } from './port-lines.js';

const TICK_MS = 100;
/** Longer than a board takes to reset, and short enough to report a pulled cable within three seconds. */
const LOST_AFTER_S = 2.4;
const RETRY_MS = 500;

interface SerialOptions extends WireOptions {
  path: string;
  /** Once the port has opened, report every failure as a `link` event and keep trying. */
  reconnect: boolean;
}

export function serialMeter(options: SerialOptions): Meter {
  return async function* (signal) {
    let port: SerialPort | null = await openPort(options.path, options.baud);
    let reported: string | null = null;
    while (port || !signal.aborted) {
      try {
        port ??= await openPort(options.path, options.baud);
        reported = null;
        yield* readPort(port, options, signal);
      } catch (error) {
        if (signal.aborted) return;
        if (!options.reconnect || !(error instanceof UserError)) throw error;
        // While the port stays away, why it went is more use than that it cannot be opened.
        if (reported === null) yield { kind: 'link', health: { state: 'lost', lossRatio: 0, problem: error.message } };
        reported = error.message;
      } finally {
        if (port) await closePort(port);
        port = null;
      }
      await sleep(RETRY_MS, undefined, { signal }).catch(() => {});
    }
  };
}

/** The events of one connection, until it is lost or `signal` aborts; both throw. */
async function* readPort(port: SerialPort, options: SerialOptions, signal: AbortSignal): AsyncGenerator<MeterEvent> {
  const decoder = new WireDecoder({ kind: 'serial', name: options.path }, options, portLineParser());
  const lostError = (): Error =>
    new NoReadingError(
      `Lost the meter on ${options.path}. Check its cable and power.${decoder.problem ? `\n${decoder.problem.message}` : ''}`,
    );
  let wasOverdue = false;
  for await (const [bytes, atS] of arrivalsOf(port, signal)) {
    if (bytes === null) {
      yield* decoder.finish(atS);
      throw lostError();
    }
    yield* decoder.push(bytes, atS);
    const isOverdue = atS - (decoder.streamHeardAtS ?? atS) > LOST_AFTER_S;
    // When this process has been held up, a timer fires before the waiting bytes are read. So look twice.
    if (isOverdue && wasOverdue) throw lostError();
    wasOverdue = isOverdue;
  }
}

/** Bytes and when they came, timed as they come; no bytes at each tick; null when the port has gone. */
type Arrival = [bytes: Uint8Array | null, atS: number];

async function* arrivalsOf(port: SerialPort, signal: AbortSignal): AsyncGenerator<Arrival> {
  const openedMs = performance.now();
  const queue = new EventEmitter();
  const arrivals = on(queue, 'arrival', { signal }) as AsyncIterable<Arrival>;
  const arrive = (bytes: Uint8Array | null): boolean =>
    queue.emit('arrival', bytes, (performance.now() - openedMs) / 1000);
  port.on('data', arrive).on('close', () => arrive(null));
  const ticker = setInterval(() => {
    arrive(new Uint8Array());
    // A pulled cable often raises no event, and a readings meter is rightly silent. Draining fails on a dead port.
    if (port.isOpen) port.drain((error) => error && arrive(null));
  }, TICK_MS);
  try {
    yield* arrivals;
  } finally {
    clearInterval(ticker);
  }
}
