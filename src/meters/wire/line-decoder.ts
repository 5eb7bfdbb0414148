import type { MeterEvent } from '../meter.js';

export interface Line {
  text: string;
  /** When it arrived, in seconds since the port was opened. */
  atS: number;
  /** It came among binary bytes, as at the wrong baud rate. */
  isAmidNoise?: boolean;
}

/** A message with its remedy. It has no code while the stream may yet come right by itself. */
export interface LinkProblem {
  code?: string;
  message: string;
}

const MOST_QUOTED_CHARACTERS = 60;

/** A meter's line as a message shows it. */
export function quoted(text: string): string {
  const shown = text.slice(0, MOST_QUOTED_CHARACTERS).replace(/[^ -~]/g, '?');
  return `"${shown}${text.length > MOST_QUOTED_CHARACTERS ? '...' : ''}"`;
}

/** Reads the lines of one protocol. */
export interface LineDecoder {
  /** Whether the meter sends all the time, so that silence means a lost link. */
  readonly isContinuous: boolean;
  /** When a line last made sense. */
  readonly heardAtS: number;
  /** Why nothing can be measured yet, with the remedy; null when it can. */
  readonly problem: LinkProblem | null;
  /** Also called with no lines, as time passes. */
  push(lines: Line[], nowS: number): MeterEvent[];
}
