import { addAbortSignal, type Readable } from 'node:stream';
import { codeOf, InputError, unreadableFile } from '../../errors.js';
import { formatPercent } from '../../units/format.js';
import { formatRate, identityEvent, type Source, warningEvent } from '../events.js';
import { RATE_ROUNDING, SHOWN_LINES } from '../limits.js';
import { LossCounter } from '../losses.js';
import type { Meter, MeterEvent, Protocol } from '../meter.js';
import { isCompressedAudio, readCompressed } from './audio/compressed.js';
import { isCompressedWav, readWav } from './audio/wav.js';
import { isWav } from './audio/wav-header.js';
import { ByteReader, decodedText } from './byte-reader.js';
import { isNativeCapture, isReadingsCapture, readNativeCapture, readReadingsCapture } from './captures.js';
import { readExport } from './layouts/index.js';
import { openInput, readFooter } from './open-input.js';
import { FOOTER_LINES } from './tables/table.js';
import { TextLines } from './text-lines.js';

interface FileOptions {
  /** For a table that neither times its rows nor states its rate. */
  rateHz?: number;
  /** Settles whether a column of numbers is samples or readings. */
  protocol?: Protocol | 'auto';
}

/** A recording, table or capture, told apart by content and read as a stream. `-` is standard input. */
export function fileMeter(path: string, options: FileOptions = {}): Meter {
  return async function* (signal) {
    const source: Source = { kind: 'file', name: path === '-' ? 'standard input' : path };
    const losses = new LossCounter(Number.POSITIVE_INFINITY);
    let stream: Readable | undefined;
    try {
      const { bytes, size } = await openInput(path);
      stream = addAbortSignal(signal, bytes);
      const reader = new ByteReader(stream);
      const footer = async (): Promise<string[] | null> => (size ? readFooter(path, size) : null);
      const events = (await needsFfmpeg(reader))
        ? readCompressed(size === null ? reader : path, source, signal)
        : withProgress(readUncompressed(reader, source, options, footer), reader, size);
      yield identityEvent(source);
      for await (const event of events) {
        if (signal.aborted) return;
        losses.note(event);
        yield event;
        if (event.kind === 'stream') yield* unusedRateWarnings(source, event.sampleRateHz, options);
      }
    } catch (error) {
      if (signal.aborted) return;
      throw codeOf(error) === undefined ? error : unreadableFile(source.name, error);
    } finally {
      stream?.on('error', () => {}).destroy();
    }
    if (losses.ratio === 0) return;
    const share = losses.ratio < 1e-4 ? 'A few' : formatPercent(losses.ratio);
    yield warningEvent(
      'samples-lost',
      `${share} of the samples in ${source.name} are missing. Nothing was joined across a gap.`,
    );
  };
}

function unusedRateWarnings({ name }: Source, usedHz: number, { rateHz = usedHz }: FileOptions): MeterEvent[] {
  if (Math.abs(usedHz / rateHz - 1) <= RATE_ROUNDING) return [];
  const message = `${name} gives its own sample rate, ${formatRate(usedHz)}, so the ${formatRate(rateHz)} of --rate was not used.`;
  return [warningEvent('rate-differs', message)];
}

async function needsFfmpeg(reader: ByteReader): Promise<boolean> {
  const head = await reader.peek(12);
  if (isWav(head)) return isCompressedWav(head);
  return isCompressedAudio(head) && !isNativeCapture(new TextDecoder().decode(head).split('\n'));
}

async function* withProgress(
  events: AsyncIterable<MeterEvent>,
  reader: ByteReader,
  size: number | null,
): AsyncGenerator<MeterEvent> {
  let reported = 0;
  for await (const event of events) {
    yield event;
    if (!size || reader.position === reported) continue;
    reported = reader.position;
    yield { kind: 'progress', fraction: Math.min(1, reported / size) };
  }
}

async function* readUncompressed(
  reader: ByteReader,
  source: Source,
  options: FileOptions,
  footer: () => Promise<string[] | null>,
): AsyncGenerator<MeterEvent> {
  const head = await reader.peek(12);
  if (head.length === 0) throw new InputError(`${source.name} is empty. Record or copy it again.`);
  if (isWav(head)) return yield* readWav(reader, source);
  if (/^(?:PK[^ -~]{2}|\xd0\xcf)/.test(decodedText(head, 4))) {
    throw new InputError(`${source.name} is a workbook or an archive. Save the samples as CSV, or unpack it.`);
  }
  const text = new TextLines(reader, source.name);
  const { protocol, rateHz } = options;
  for (let seen = 0; await text.readAhead(); seen = text.head.length) {
    if (seen < SHOWN_LINES) yield { kind: 'lines', texts: text.head.slice(seen, SHOWN_LINES) };
    if (isNativeCapture(text.head.slice(seen))) return yield* readNativeCapture(text, source);
    const isReadings =
      protocol === 'readings'
        ? text.isWhole || text.head.length > 1
        : protocol !== 'samples' && isReadingsCapture(text, text.isWhole && rateHz === undefined);
    if (isReadings) return yield* readReadingsCapture(text, source);
  }
  yield* readExport({ text, source, rateHz, footer: text.isWhole ? text.head.slice(-FOOTER_LINES) : await footer() });
}
