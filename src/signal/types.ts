import type { Warning } from '../errors.js';

/** The frequencies in which a span's first mode is looked for. */
export interface Band {
  minHz: number;
  maxHz: number;
}

export const FULL_BAND: Band = { minHz: 5, maxHz: 5000 };

export interface SampleBlock {
  /** Number of the first sample since the stream began. A jump forward means that samples were lost. */
  startIndex: number;
  /** One array a channel, all of one length, in any unit and with any offset. */
  channels: Float32Array[];
}

/** A pluck as the sensor saw it, from just before its onset, thinned to what its modes need. */
export interface Ring {
  sampleRateHz: number;
  samples: Float32Array;
}

export interface Pluck {
  /** Onset, in seconds since the stream began. */
  atS: number;
  /** The settled frequency of the first mode. */
  frequencyHz: number;
  /** 95 % half-width. */
  uncertaintyHz: number;
  /**
   * B in `f(n) = n·f0·√(1 + B·n²)`, where the overtones give it. `frequencyHz` is f(1), as it rings, so a tension
   * worked out from it is 1 + B times the true one.
   */
  stiffness?: number;
  /** How many modes of the span were heard and vouch for the reading. A lone line, 1, might be an overtone. */
  modeCount: number;
  ring: Ring;
  warnings: Warning[];
}

/** Something sounded, but gave no frequency to trust. */
export interface Rejection {
  atS: number;
  /** Stable, in kebab-case. */
  code: string;
  /** One short line: what was wrong and what to try. */
  reason: string;
  /** False for a knock, a tone or the background, which a live screen need not mention. The engine always sets it. */
  mayBePluck?: boolean;
}

export type PluckEvent = { kind: 'pluck'; pluck: Pluck } | { kind: 'rejected'; rejection: Rejection };

export interface PluckFinderOptions {
  sampleRateHz: number;
  channelCount: number;
  /** What the first mode could physically be; the full band when absent. */
  band?: Band;
}
