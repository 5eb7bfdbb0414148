import { decodeFrame } from '../../../device-protocol/codec.js';
import { InputError } from '../../errors.js';
import type { Source } from '../events.js';
import { SHOWN_LINES } from '../limits.js';
import { LossCounter } from '../losses.js';
import type { LinkHealth, MeterEvent, Protocol } from '../meter.js';
import { detectUnframed, holdsNumbers, mayHoldNumbers } from './detect.js';
import { JunkWatch } from './junk.js';
import { usualLabels } from './labels.js';
import { type Line, type LineDecoder, type LinkProblem, quoted } from './line-decoder.js';
import { type LineParser, LineSplitter } from './line-splitter.js';
import { NativeDecoder } from './native.js';
import { ReadingsDecoder } from './readings.js';
import { SamplesDecoder } from './samples.js';

const LOSS_MEMORY_S = 3;
/** A board may be silent for two seconds after its port is opened. */
const STARTUP_S = 2.5;
/** No decoder holds a reading back for longer. */
const LONGEST_HOLD_S = 10;
const MAX_UNDECIDED_LINES = 200;

export interface WireOptions {
  protocol: Protocol | 'auto';
  /** What the user says the `samples` protocol runs at. */
  rateHz?: number;
  baud: number;
}

/** Turns the bytes of one connection into events, and says what is wrong while it cannot. Time is passed in. */
export class WireDecoder {
  private readonly splitter: LineSplitter;
  private readonly losses = new LossCounter(LOSS_MEMORY_S);
  private readonly junk: JunkWatch;
  private decoder: LineDecoder | null = null;
  private undecided: Line[] = [];
  private hasSeenLineFeed = false;
  private shownCount = 0;
  private reportedHealth = '';

  constructor(
    private readonly source: Source,
    private readonly options: WireOptions,
    parseLines?: LineParser,
  ) {
    this.splitter = new LineSplitter(parseLines);
    this.junk = new JunkWatch(source.name, options.baud);
  }

  /** When samples were last heard from a meter that sends them all the time; null for any other. */
  get streamHeardAtS(): number | null {
    return this.decoder?.isContinuous ? this.decoder.heardAtS : null;
  }

  /** Why nothing can be measured, where the bytes show it. */
  get problem(): LinkProblem | null {
    const junk = this.junk.problem;
    if (junk && this.junk.isGarbled) return { code: 'unreadable', message: junk };
    if (this.decoder) return this.decoder.problem;
    const texts = this.undecided.map(({ text }) => text);
    if (!texts.some(holdsNumbers) && usualLabels(texts).length === 0) return junk ? { message: junk } : null;
    const message = `${this.source.name} sends lines like ${quoted(texts.at(-1) ?? '')}, too slowly for samples. If they are frequencies, add --protocol readings; if not, check the sketch and --baud.`;
    return { message };
  }

  /** `nowS` counts from the opening of the port. Call it with no bytes as time passes. */
  push(bytes: Uint8Array, nowS: number): MeterEvent[] {
    this.hasSeenLineFeed ||= bytes.includes(0x0a);
    this.junk.note(bytes, nowS);
    const isAmidNoise = this.junk.isNoisy(nowS);
    const lines = this.splitter.push(bytes).map((text) => ({ text, atS: nowS, isAmidNoise }));
    this.junk.lastText = lines.at(-1)?.text ?? this.junk.lastText;
    const texts = lines.slice(0, SHOWN_LINES - this.shownCount).map(({ text }) => text);
    this.shownCount += texts.length;
    const events = this.decode(lines, nowS);
    if (this.decoder?.heardAtS === nowS) this.junk.clear();
    this.junk.throwIfHopeless(nowS);
    for (const event of events) this.losses.note(event);
    return [...(texts.length > 0 ? [{ kind: 'lines', texts } as const] : []), ...this.healthIfChanged(nowS), ...events];
  }

  /** The readings that were still held back when the port was lost at `nowS`. They did arrive whole. */
  finish(nowS: number): MeterEvent[] {
    return this.decode([], nowS + LONGEST_HOLD_S);
  }

  private decode(lines: Line[], nowS: number): MeterEvent[] {
    // A checksum outweighs any guess made from what came before it.
    if (!(this.decoder instanceof NativeDecoder) && lines.some(({ text }) => decodeFrame(text) !== null)) {
      this.decoder = this.decoderFor('native');
    }
    if (this.decoder) return this.decoder.push(lines, nowS);
    const all = this.undecided.concat(lines);
    const numbers = all.filter(({ text }) => mayHoldNumbers(text));
    const protocol = this.unframedProtocol(numbers, nowS);
    this.undecided = protocol ? [] : numbers.slice(-MAX_UNDECIDED_LINES);
    if (!protocol) return [];
    this.junk.clear();
    this.decoder = this.decoderFor(protocol);
    return this.decoder.push(all, nowS);
  }

  private unframedProtocol(numbers: Line[], nowS: number): Protocol | null {
    const { protocol } = this.options;
    if (protocol === 'auto') return detectUnframed(numbers, nowS, !this.hasSeenLineFeed);
    if (protocol !== 'native') return numbers.length > 0 ? protocol : null;
    return detectUnframed(numbers, nowS, false) === 'samples' && nowS > STARTUP_S ? 'samples' : null;
  }

  private decoderFor(protocol: Protocol): LineDecoder {
    const { source, options } = this;
    if (options.protocol !== 'auto' && options.protocol !== protocol) {
      throw new InputError(
        `${source.name} uses the ${protocol} protocol, not ${options.protocol}. Leave out --protocol.`,
      );
    }
    if (protocol === 'native') return new NativeDecoder(source);
    if (protocol === 'samples') return new SamplesDecoder(source, options.rateHz);
    return new ReadingsDecoder(source, options.protocol === 'readings');
  }

  private healthIfChanged(nowS: number): MeterEvent[] {
    const isLive = this.decoder !== null && this.problem === null;
    const silence = `Nothing has arrived from ${this.source.name}. Check that the meter is on; a hand-held one sends only after a pluck.`;
    // Silence and a banner are both normal at first.
    const isTooEarly = nowS < STARTUP_S && !this.junk.isGarbled;
    const problem = isLive || isTooEarly ? null : (this.problem ?? { code: 'no-signal', message: silence });
    const health: LinkHealth = {
      state: isLive ? 'live' : 'waiting',
      lossRatio: Number(this.losses.ratio.toFixed(3)),
      problem: problem?.message ?? null,
      ...(problem?.code && { code: problem.code }),
    };
    if (JSON.stringify(health) === this.reportedHealth) return [];
    this.reportedHealth = JSON.stringify(health);
    return [{ kind: 'link', health }];
  }
}
