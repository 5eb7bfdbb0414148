import { NoReadingError } from '../../errors.js';
import { quoted } from './line-decoder.js';

/** More bytes than a board's boot messages, and how long they may go on before the wait is given up. */
const HOPELESS = { bytes: 4096, afterS: 10 };
/** More binary bytes than a reset makes. */
const GARBLED_BYTES = 64;
const NOISY_FOR_S = 0.25;

function isBinary(byte: number): boolean {
  return byte > 0x7e || byte < 0x09;
}

/** Keeps account of what has arrived since a line last made sense. */
export class JunkWatch {
  private byteCount = 0;
  private binaryCount = 0;
  private sinceS = 0;
  private noisyUntilS = 0;
  /** The last whole line, to quote. */
  lastText: string | null = null;

  constructor(
    private readonly name: string,
    private readonly baud: number,
  ) {}

  /** Whether it is too much for a banner, or for a line that has yet to end. */
  get isGarbled(): boolean {
    return this.binaryCount >= GARBLED_BYTES || this.byteCount >= HOPELESS.bytes;
  }

  get problem(): string | null {
    if (this.byteCount === 0) return null;
    const other = this.baud === 9600 ? '115200, as most sketches use' : '9600, as most hand-held meters use';
    return this.binaryCount > 0
      ? `What arrives from ${this.name} is not a meter's output at ${this.baud} baud. Check the baud rate: try --baud ${other}.`
      : `${this.name} has sent text but no samples or readings${this.lastText === null ? '' : `, such as ${quoted(this.lastText)}`}. A sketch must print numbers, bare or as label:number, a line at a time; if it does, check the baud rate (--baud).`;
  }

  /** Whether binary bytes came just now, among which a few digits may be chance. */
  isNoisy(nowS: number): boolean {
    return nowS < this.noisyUntilS;
  }

  /** Counts bytes as junk until `clear` says that they made sense. */
  note(bytes: Uint8Array, nowS: number): void {
    const binaryCount = bytes.filter(isBinary).length;
    if (binaryCount > 0) this.noisyUntilS = nowS + NOISY_FOR_S;
    if (this.byteCount === 0) this.sinceS = nowS;
    this.byteCount += bytes.length;
    this.binaryCount += binaryCount;
  }

  clear(): void {
    this.byteCount = 0;
    this.binaryCount = 0;
  }

  throwIfHopeless(nowS: number): void {
    if (this.byteCount >= HOPELESS.bytes && nowS - this.sinceS >= HOPELESS.afterS)
      throw new NoReadingError(`${this.problem}`);
  }
}
