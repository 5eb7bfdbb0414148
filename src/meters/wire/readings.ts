import { MAX_FRAME_BYTES } from '../../../device-protocol/codec.js';
import { InputError } from '../../errors.js';
import { identityEvent, type Source, warningEvent } from '../events.js';
import { READING_HZ, SAMPLE_RATE_HZ } from '../limits.js';
import type { MeterEvent } from '../meter.js';
import { type Line, type LineDecoder, type LinkProblem, quoted } from './line-decoder.js';
import { PitchLines } from './pitch-lines.js';

// Three digits after a comma would be thousands, or a second channel.
const NUMBER = String.raw`\+?(\d+)(\.\d+|,\d\d?|,\d+(?= *hz))?`;
const LONE_READING = new RegExp(`^(?:f ?[:=] *)?${NUMBER} *(hz|k?n|lbf?|lbs|kgf?)?$`, 'i');
/** The words that may go with a pitch's label. Any other, as in `Target frequency`, makes it something else. */
const QUALIFIER = '(?:peak|major|main|dominant|detected|measured|estimated|belt|fundamental|fft)[ _]?';
const CELL_START = String.raw`(?:^|[,;|\t>\]] *|(?<=\d|\d ?[a-z%]{1,3}) +)`;
const CELL_END = String.raw`(?=$|[ ;|\t]|,(?!\d))(?! *(?:[km]hz|mm|k?n|lb[fs]?|kgf?|db|rpm|%)(?![a-z]| ?[:=]))`;
/** `Pitch: 85.2` among other cells; or `85.2 Hz` with no label, or with one that could also name a level. */
const PITCH_CELLS = [
  String.raw`(?:${QUALIFIER})*(?:freq\w*|pitch|f0|hz(?= ?[:=]))(?: ?[(\[]hz[)\]])?(?: ?[:=] *| is | )${NUMBER}(?: *hz)?${CELL_END}`,
  String.raw`(?:(?:(?:${QUALIFIER})+|f|tone) ?[:=]? *)?${NUMBER} *hz(?=$|[ ,;|\t]+(?:[\d(]|[a-z ]+[:=]))`,
].map((cell) => new RegExp(CELL_START + cell, 'gi'));
/** `Peak: 45.23` could be a level, so it is a reading only where the user has said that the meter sends readings. */
const VAGUE_LABEL = new RegExp(`^(?:(?:${QUALIFIER})+|tone) ?[:=] *(?=${NUMBER}$)`, 'i');

/** More lines without a unit than this in a second are no hand-held meter's: nobody plucks so fast. */
export const MAX_READINGS_PER_S = 12;
/** A line that ends this soon after the port opened may have begun before it. */
const STALE_S = 0.1;
/** A reading waits this long, so that the lines that came with it can show it up as a fragment or a sample. */
const SETTLE_S = 0.25;
/** A tuner's whole numbers take fewer values than this while a reading settles, and samples take more. */
const MOST_PITCHES = 5;

interface PrintedReading {
  value: number;
  unit: string | null;
  hasFraction: boolean;
}

/** The one number of a line that is plainly a reading. A line whose label says that it is a pitch is in hertz. */
export function parseReading(text: string): PrintedReading | null {
  const lone = LONE_READING.exec(text);
  if (lone) return printedReading(lone, lone[3] ?? null);
  if (text.length > MAX_FRAME_BYTES || !/hz|freq|pitch|f0/i.test(text)) return null;
  // Beside roll or yaw, a pitch is an angle.
  if (/\b(?:roll|yaw)\b/i.test(text)) return null;
  const [labelled = [], inHertz = []] = PITCH_CELLS.map((pattern) => [...text.matchAll(pattern)]);
  if (labelled.length === 0 && text.split(/hz/i).length > 2) return null;
  const [cell, other] = labelled.length > 0 ? labelled : inHertz;
  return cell && !other ? printedReading(cell, 'Hz') : null;
}

function printedReading([, whole, fraction = '']: string[], unit: string | null): PrintedReading {
  return { value: Number(whole + fraction.replace(',', '.')), unit, hasFraction: fraction !== '' };
}

/** Whether a line from a port holds a reading that is whole, and not a few digits that noise happened to spell. */
export function holdsReading({ text, atS, isAmidNoise }: Line): boolean {
  const reading = parseReading(text);
  if (reading === null || atS < STALE_S) return false;
  return !isAmidNoise || reading.hasFraction || (reading.unit?.length ?? 0) > 1;
}

export function isPossibleReading(frequencyHz: number): boolean {
  return frequencyHz >= READING_HZ.min && frequencyHz <= READING_HZ.max;
}

export function readingEvent(frequencyHz: number): MeterEvent {
  if (isPossibleReading(frequencyHz)) return { kind: 'reading', frequencyHz };
  return warningEvent('reading-ignored', `The meter sent ${frequencyHz} Hz, which no belt rings at. Pluck again.`);
}

/** The event for one line of a readings meter, if it holds a reading. A tuner prints 0 while it hears nothing. */
export function readingEventsOf(text: string, { name }: Source): MeterEvent[] {
  const reading = parseReading(text);
  if (reading === null || reading.value === 0) return [];
  if (reading.unit === null || reading.unit.toLowerCase() === 'hz') return [readingEvent(reading.value)];
  throw new InputError(`${name} gives "${text}", which is a force and not a frequency. Set the meter to show Hz.`);
}

/** Whether a first or last line has lost digits, as `7.3` beside `87.3` has: that always more than halves it. */
export function isFragment(text: string | undefined, neighbour: string | undefined): boolean {
  if (text === undefined || neighbour === undefined || text.length >= neighbour.length) return false;
  return (parseReading(text)?.value ?? 0) < (parseReading(neighbour)?.value ?? 0) / 2;
}

/** Reads a hand-held meter or a tuner sketch, which print finished frequencies. */
export class ReadingsDecoder implements LineDecoder {
  readonly isContinuous = false;
  heardAtS = 0;
  private held: Line[] = [];
  private readonly pitches = new PitchLines();
  private isIdentified = false;
  private unread: string | null = null;

  constructor(
    private readonly source: Source,
    private readonly isChosenByUser: boolean,
  ) {}

  get problem(): LinkProblem | null {
    if (this.isIdentified || this.unread === null) return null;
    const message = `${this.source.name} sends ${quoted(this.unread)}, in which no number is plainly the frequency. Print it with its unit, like 87.3 Hz.`;
    return { code: 'unreadable', message };
  }

  push(given: Line[], nowS: number): MeterEvent[] {
    const lines = this.isChosenByUser
      ? given.map((line) => ({ ...line, text: line.text.replace(VAGUE_LABEL, '') }))
      : given;
    this.unread = lines.findLast(({ text }) => /\d/.test(text) && !parseReading(text))?.text ?? this.unread;
    this.held = this.held.concat(lines.filter(holdsReading));
    this.heardAtS = this.held.at(-1)?.atS ?? this.heardAtS;
    const counts = this.held.filter(({ text }) => /^\d+$/.test(text));
    if (counts.length > SAMPLE_RATE_HZ.min * SETTLE_S && new Set(counts.map(({ text }) => text)).size > MOST_PITCHES) {
      throw new InputError(
        `${this.source.name} sends numbers too fast for finished readings. If they are samples, use --protocol samples.`,
      );
    }
    const settledCount = this.held.filter(({ atS }) => nowS - atS >= SETTLE_S).length;
    const isFirst = !this.isIdentified && settledCount > 0;
    const startsCut = isFirst && isFragment(this.held[0]?.text, this.held[1]?.text);
    this.isIdentified ||= isFirst;
    const settled = this.held.splice(0, settledCount).slice(startsCut ? 1 : 0);
    return [
      ...(isFirst ? [identityEvent(this.source, { protocol: 'readings' })] : []),
      ...settled.flatMap(({ text, atS }) => this.pitches.push(readingEventsOf(text, this.source), atS)),
      ...this.pitches.push([], nowS - SETTLE_S),
    ];
  }
}
