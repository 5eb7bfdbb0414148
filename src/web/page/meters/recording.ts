import { InputError } from '../../../errors.js';
import { beginStream, identityEvent, type Source } from '../../../meters/events.js';
import { isCompressedWav, readWav } from '../../../meters/files/audio/wav.js';
import { isWav } from '../../../meters/files/audio/wav-header.js';
import { ByteReader } from '../../../meters/files/byte-reader.js';
import type { Meter, MeterEvent } from '../../../meters/meter.js';

/** A file is decoded whole, in the phone's memory. */
const MOST_MIB = 30;
const PIECE_BYTES = 2 ** 16;
const DECODED_RATE_HZ = 48_000;

async function* piecesOf(bytes: Uint8Array): AsyncGenerator<Uint8Array> {
  for (let at = 0; at < bytes.length; at += PIECE_BYTES) yield bytes.subarray(at, at + PIECE_BYTES);
}

async function* decodedByBrowser(bytes: ArrayBuffer, source: Source): AsyncGenerator<MeterEvent> {
  const sound = await new OfflineAudioContext(1, 1, DECODED_RATE_HZ).decodeAudioData(bytes).catch(() => {
    throw new InputError(
      `${source.name} is not a sound that this browser can play. Save it as a WAV file, and open that.`,
    );
  });
  const whole = Array.from({ length: sound.numberOfChannels }, (_, channel) => sound.getChannelData(channel));
  yield* beginStream(source, { sampleRateHz: DECODED_RATE_HZ, channelCount: whole.length, fullScale: 1 });
  for (let startIndex = 0; startIndex < sound.length; startIndex += DECODED_RATE_HZ) {
    const channels = whole.map((samples) => samples.slice(startIndex, startIndex + DECODED_RATE_HZ));
    yield { kind: 'samples', block: { startIndex, channels } };
  }
}

/** A WAV file as the terminal reads it, or any other sound that the browser plays. */
export function recordingMeter(file: File): Meter {
  return async function* () {
    const source: Source = { kind: 'file', name: file.name };
    if (file.size > MOST_MIB * 2 ** 20) {
      throw new InputError(`${file.name} is larger than the limit of ${MOST_MIB} MiB. Cut it down to the plucks.`);
    }
    const bytes = new Uint8Array(await file.arrayBuffer());
    const isPlainWav = isWav(bytes) && !(await isCompressedWav(bytes));
    yield identityEvent(source);
    yield* isPlainWav ? readWav(new ByteReader(piecesOf(bytes)), source) : decodedByBrowser(bytes.buffer, source);
  };
}
