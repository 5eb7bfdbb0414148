import {
  type Data,
  decodeFrame,
  type Hello,
  INDEX_MODULUS,
  PROTOCOL_VERSION,
  unpackSamples,
} from '../../../device-protocol/codec.js';
import { InputError } from '../../errors.js';
import { beginStream, identityEvent, type Source, warningEvent } from '../events.js';
import { MAX_GAP_S } from '../limits.js';
import type { MeterEvent } from '../meter.js';
import type { Line, LineDecoder, LinkProblem } from './line-decoder.js';
import { PitchLines } from './pitch-lines.js';
import { readingEvent } from './readings.js';

/** DATA kept while the first HELLO is awaited: over a second's worth at the highest rates. */
const MAX_EARLY_FRAMES = 2048;

/** Turns native frames into events. A damaged frame is dropped, and the next INDEX shows the gap. */
export class NativeDecoder implements LineDecoder {
  isContinuous = false;
  heardAtS = 0;
  private hello: Hello | null = null;
  private isIdentified = false;
  private early: Data[] = [];
  /** The INDEX that should come next, and its number within the run. */
  private next: { wireIndex: number; runIndex: number } | null = null;
  private readonly pitches = new PitchLines();
  private lastFault: string | null = null;

  constructor(private readonly source: Source) {}

  get problem(): LinkProblem | null {
    if (this.isIdentified) return null;
    const message = `No HELLO frame has come from ${this.source.name}, so its sample rate is unknown. A meter must send one every second.`;
    return { message };
  }

  /** A capture has no `nowS`, and its readings are passed on as they stand. */
  push(lines: Line[], nowS?: number): MeterEvent[] {
    if (nowS === undefined) return lines.flatMap((line) => this.read(line));
    const events = lines.flatMap((line) => this.pitches.push(this.read(line), line.atS));
    return [...events, ...this.pitches.push([], nowS)];
  }

  private read({ text, atS }: Line): MeterEvent[] {
    const frame = decodeFrame(text);
    if (frame === null) return [];
    this.heardAtS = atS;
    const { name } = this.source;
    switch (frame.type) {
      case 'hello':
        return this.readHello(frame);
      case 'data':
        return this.readData(frame);
      case 'freq':
        return [...this.identifyOnce(), readingEvent(frame.frequencyHz)];
      case 'fault':
        if (frame.text === this.lastFault) return [];
        this.lastFault = frame.text;
        return [warningEvent('meter-fault', `The meter reports a fault: ${frame.text}`)];
      case 'newer':
        throw new InputError(
          `${name} uses version ${frame.version} of the meter protocol, and this beltsonic knows version ${PROTOCOL_VERSION}. Update beltsonic.`,
        );
      case 'malformed':
        if (frame.name !== 'HELLO') return [];
        throw new InputError(
          `${name} has a HELLO frame with a version, rate, bits (8 to 24) or channels (1 to 4) that cannot be used. Correct the meter's firmware.`,
        );
      case 'unknown':
        return [];
    }
  }

  private identifyOnce(): MeterEvent[] {
    if (this.isIdentified) return [];
    this.isIdentified = true;
    return [identityEvent(this.source, { protocol: 'native' })];
  }

  private readHello(hello: Hello): MeterEvent[] {
    if (JSON.stringify(hello) === JSON.stringify(this.hello)) return [];
    this.hello = hello;
    this.isIdentified = true;
    this.next = null;
    const known = { sensor: hello.sensor || null, model: hello.model || null, serial: hello.serial || null };
    const early = this.early.splice(0).flatMap((data) => this.readData(data));
    return [identityEvent(this.source, { protocol: 'native', ...known }), ...early];
  }

  private readData(data: Data): MeterEvent[] {
    this.isContinuous = true;
    if (this.hello === null) {
      if (this.early.push(data) > MAX_EARLY_FRAMES) this.early.shift();
      return [];
    }
    const { sampleRateHz, channelCount, bits } = this.hello;
    const unsigned = unpackSamples(data.digits, this.hello);
    const length = unsigned?.[0]?.length;
    if (!unsigned || !length) return [];
    const fullScale = 2 ** (bits - 1);
    const continued = this.runIndexOf(data.index, sampleRateHz);
    const startIndex = continued ?? 0;
    this.next = { wireIndex: data.index + length, runIndex: startIndex + length };
    const channels = unsigned.map((channel) => channel.map((sample) => sample - fullScale));
    const begin = continued === null ? beginStream(this.source, { sampleRateHz, channelCount, fullScale }) : [];
    return [...begin, { kind: 'samples', block: { startIndex, channels } }];
  }

  /** Null at the start and after a restart: an INDEX that went back is, modulo 2³², very far ahead. */
  private runIndexOf(wireIndex: number, sampleRateHz: number): number | null {
    if (this.next === null) return null;
    const lost = (wireIndex - this.next.wireIndex + 2 * INDEX_MODULUS) % INDEX_MODULUS;
    return lost <= MAX_GAP_S * sampleRateHz ? this.next.runIndex + lost : null;
  }
}
