import { InputError, messageOf, NoReadingError } from '../../../errors.js';
import type { Meter } from '../../../meters/meter.js';
import { WireDecoder } from '../../../meters/wire/wire-decoder.js';
import { Mailbox } from './mailbox.js';

const TICK_MS = 100;
/** Longer than a board takes to reset, or a busy page to catch up. */
const LOST_AFTER_S = 5;
/** A few seconds of the fastest meter, so that a busy page loses nothing. */
const BUFFER_BYTES = 2 ** 16;

/** The part of Web Serial that is used here. TypeScript's own library lacks it. */
interface SerialPort {
  readable: ReadableStream<Uint8Array> | null;
  open(options: { baudRate: number; bufferSize: number }): Promise<void>;
  close(): Promise<void>;
}

const { serial } = navigator as { serial?: { requestPort(): Promise<SerialPort> } };

export const HAS_SERIAL = serial !== undefined;

/** Null when the user chose none. */
async function openPort(baud: number): Promise<SerialPort | null> {
  const port = await serial?.requestPort().catch(() => null);
  await port?.open({ baudRate: baud, bufferSize: BUFFER_BYTES }).catch((error: unknown) => {
    throw new InputError(`Cannot open the meter: ${messageOf(error)} Close any other program that uses its port.`);
  });
  return port ?? null;
}

/** After a framing or parity error the port gives a new stream, and reading goes on. */
async function pipeAll(port: SerialPort, write: (bytes: Uint8Array) => void, signal: AbortSignal): Promise<void> {
  for (let last: unknown; port.readable && port.readable !== last && !signal.aborted; ) {
    last = port.readable;
    await port.readable.pipeTo(new WritableStream({ write }), { signal }).catch(() => {});
  }
}

/** A meter on a port that the user picks, read by the terminal's own decoder. */
export function serialMeter(baud: number): Meter {
  return async function* (signal) {
    const port = await openPort(baud);
    if (!port || signal.aborted) return void port?.close();
    const decoder = new WireDecoder({ kind: 'serial', name: 'the serial meter' }, { protocol: 'auto', baud });
    const openedMs = performance.now();
    const arrivals = new Mailbox<[bytes: Uint8Array, atS: number]>();
    const arrive = (bytes: Uint8Array): void => arrivals.put([bytes, (performance.now() - openedMs) / 1000]);
    const ticker = setInterval(() => arrive(new Uint8Array()), TICK_MS);
    const done = new AbortController();
    signal.addEventListener('abort', () => done.abort());
    const piped = pipeAll(port, arrive, done.signal).then(() => arrivals.close());
    try {
      for await (const [bytes, atS] of arrivals) {
        yield* decoder.push(bytes, atS);
        if (atS - (decoder.streamHeardAtS ?? atS) > LOST_AFTER_S) break;
      }
      const remedy = decoder.problem?.message ?? 'Check its cable, its power and the baud rate, and connect again.';
      if (!signal.aborted) throw new NoReadingError(`Lost the serial meter. ${remedy}`);
    } finally {
      clearInterval(ticker);
      done.abort();
      await piped;
      await port.close().catch(() => {});
    }
  };
}
