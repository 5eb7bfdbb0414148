import { InputError } from '../../../errors.js';
import { type ByteReader, decodedText, viewOf } from '../byte-reader.js';

const EXTENSIBLE = 0xfffe;
/** The most of a chunk that is needed: an extensible `fmt `. */
const READ_CHUNK_BYTES = 40;
const MAX_CHUNKS = 1000;
/** A recorder that cannot know the length writes 0, or a number near 2 or 4 GiB. */
const UNKNOWN_LENGTH_FROM = 0x7fff0000;

export interface WavFormat {
  /** The WAVE format tag: 1 for integers, 3 for floating point, and so on. */
  tag: number;
  channelCount: number;
  sampleRateHz: number;
  frameBytes: number;
  /** Bits that count, which may be fewer than a sample's bytes hold. */
  bits: number;
  isLittleEndian: boolean;
}

export function isWav(head: Uint8Array): boolean {
  return /^(?:RIFF|RIFX|RF64|BW64).{4}WAVE/s.test(decodedText(head, 12));
}

export function damagedWav(name: string, problem: string): InputError {
  return new InputError(`${name} is a damaged WAV file: ${problem}. Copy or export it again.`);
}

/** Reads up to the first sample. `dataBytes` is infinite when the header does not know. */
export async function readWavHeader(reader: ByteReader, name: string): Promise<WavFormat & { dataBytes: number }> {
  const riff = await reader.take(12);
  if (!isWav(riff)) throw damagedWav(name, 'it does not begin as one');
  const isLittleEndian = decodedText(riff, 4) !== 'RIFX';
  let format: WavFormat | undefined;
  let longDataBytes = 0;
  for (let count = 0; count < MAX_CHUNKS; count++) {
    const header = await reader.take(8);
    if (header.length < 8) break;
    const id = decodedText(header, 4);
    const size = viewOf(header).getUint32(4, isLittleEndian);
    if (id === 'data') {
      if (!format) throw damagedWav(name, 'its format is not given before its samples');
      const stated = size < UNKNOWN_LENGTH_FROM ? size : longDataBytes;
      return { ...format, dataBytes: stated || Number.POSITIVE_INFINITY };
    }
    const body = await reader.take(Math.min(size, READ_CHUNK_BYTES));
    if (id === 'fmt ') format = parseFormat(body, isLittleEndian, name);
    if (id === 'ds64' && body.length >= 16) longDataBytes = Number(viewOf(body).getBigUint64(8, true));
    await reader.skip(size - body.length + (size % 2));
  }
  throw damagedWav(name, 'it ends before its samples begin');
}

function parseFormat(body: Uint8Array, isLittleEndian: boolean, name: string): WavFormat {
  if (body.length < 16) throw damagedWav(name, 'its format is cut short');
  const view = viewOf(body);
  const field = (offset: number): number => view.getUint16(offset, isLittleEndian);
  const isExtensible = field(0) === EXTENSIBLE && body.length >= 28;
  const format = {
    // Big-endian files differ on which half of the subformat's first field holds the tag.
    tag: isExtensible ? field(24) || field(26) : field(0),
    channelCount: field(2),
    sampleRateHz: view.getUint32(4, isLittleEndian),
    frameBytes: field(12),
    bits: (isExtensible && field(18)) || field(14),
    isLittleEndian,
  };
  if (format.channelCount === 0 || format.frameBytes === 0) throw damagedWav(name, 'it has no channels');
  return format;
}
