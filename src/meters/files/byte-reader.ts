/** Reads a stream of chunks by lengths, holding no more than was asked for and one chunk. */
export class ByteReader {
  /** Bytes handed out so far. */
  position = 0;
  private buffered: Uint8Array = new Uint8Array();
  private readonly chunks: AsyncIterator<Uint8Array>;

  constructor(source: AsyncIterable<Uint8Array>) {
    this.chunks = source[Symbol.asyncIterator]();
  }

  /** All that has come and not been taken: at least `length` bytes, unless the stream ends first. */
  async peek(length: number): Promise<Uint8Array> {
    while (this.buffered.length < length) {
      const { done, value } = await this.chunks.next();
      if (done) break;
      this.buffered = this.buffered.length === 0 ? value : joined(this.buffered, value);
    }
    return this.buffered;
  }

  /** `length` bytes, or fewer at the end. */
  async take(length: number): Promise<Uint8Array> {
    const taken = (await this.peek(length)).subarray(0, length);
    this.buffered = this.buffered.subarray(taken.length);
    this.position += taken.length;
    return taken;
  }

  /** The next `length` bytes as they come, in pieces that are whole multiples of `unit`. */
  async *pieces(length = Number.POSITIVE_INFINITY, unit = 1): AsyncGenerator<Uint8Array> {
    for (let left = length; left >= unit; ) {
      const ready = Math.min(left, (await this.peek(unit)).length);
      if (ready < unit) return;
      const piece = await this.take(ready - (ready % unit));
      left -= piece.length;
      yield piece;
    }
  }

  async skip(length: number): Promise<void> {
    for await (const _ of this.pieces(length));
  }
}

function joined(first: Uint8Array, second: Uint8Array): Uint8Array {
  const both = new Uint8Array(first.length + second.length);
  both.set(first);
  both.set(second, first.length);
  return both;
}

/** The first `length` bytes, a character each. */
export function decodedText(bytes: Uint8Array, length: number): string {
  return String.fromCharCode(...bytes.subarray(0, length));
}

export function viewOf(bytes: Uint8Array): DataView {
  return new DataView(bytes.buffer, bytes.byteOffset, bytes.length);
}
