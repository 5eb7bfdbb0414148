import { decodeFrame } from '../../../device-protocol/codec.js';
import { InputError } from '../../errors.js';
import { identityEvent, type Source } from '../events.js';
import type { MeterEvent } from '../meter.js';
import { isClimbing } from '../rows.js';
import { holdsNumbers, looksLikeReadings } from '../wire/detect.js';
import { NativeDecoder } from '../wire/native.js';
import { withRingsJoined } from '../wire/pitch-lines.js';
import { isFragment, isPossibleReading, parseReading, readingEventsOf } from '../wire/readings.js';
import type { TextLines } from './text-lines.js';

/** A longer column of numbers without a unit is taken for samples. */
const MAX_BARE_READINGS = 50;

export function isNativeCapture(lines: string[]): boolean {
  return lines.some((line) => decodeFrame(line.trim()) !== null);
}

export async function* readNativeCapture(text: TextLines, source: Source): AsyncGenerator<MeterEvent> {
  const decoder = new NativeDecoder(source);
  for await (const lines of text.batches()) {
    yield* withRingsJoined(decoder.push(lines.map((line) => ({ text: line.trim(), atS: 0 }))));
  }
  if (decoder.problem !== null) throw new InputError(decoder.problem.message);
}

/** Whether the lines so far are finished readings. Without units, only the whole of a short file can show it. */
export function isReadingsCapture(text: TextLines, isWhole: boolean): boolean {
  const numbers = text.head.map((line) => line.trim()).filter((line) => /^[+-]?\d/.test(line) || holdsNumbers(line));
  const readings = numbers.map(parseReading);
  const withUnit = readings.filter((reading) => reading?.unit).length;
  // A spectrum's frequencies climb.
  if (withUnit > MAX_BARE_READINGS && isClimbing(readings.flatMap((reading) => reading?.value ?? []))) return false;
  // One line with a unit may be a title that gives the sample rate.
  if (withUnit > numbers.length / 2 && (isWhole || withUnit > 1)) return true;
  if (!isWhole || numbers.length > MAX_BARE_READINGS) return false;
  const possible = readings.filter((reading) => reading && isPossibleReading(reading.value));
  return possible.length > 0.6 * numbers.length && looksLikeReadings(numbers, text.endsInCrAlone);
}

export async function* readReadingsCapture(text: TextLines, source: Source): AsyncGenerator<MeterEvent> {
  yield identityEvent(source, { protocol: 'readings' });
  // A capture may begin or end in mid-line.
  const head = text.head.map((line) => line.trim()).filter((line) => parseReading(line) !== null);
  if (isFragment(head.at(-1), head.at(-2))) head.pop();
  text.head = isFragment(head[0], head[1]) ? head.slice(1) : head;
  for await (const lines of text.batches()) {
    yield* withRingsJoined(lines.flatMap((line) => readingEventsOf(line.trim(), source)));
  }
}
