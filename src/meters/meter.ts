import type { Warning } from '../errors.js';
import type { SampleBlock } from '../signal/types.js';

export const PROTOCOLS = ['native', 'samples', 'readings'] as const;
export type Protocol = (typeof PROTOCOLS)[number];

/** Mains hum, and the flicker of lamps and ripple of power supplies at twice its frequency. */
export const MAINS_HZ = [50, 60, 100, 120];

/** What is known of a meter; saved with each record. */
export interface MeterInfo {
  kind: 'serial' | 'file' | 'microphone' | 'simulator' | 'typed';
  /** The port, file or device. */
  name: string;
  protocol: Protocol | null;
  sensor: string | null;
  model: string | null;
  /** What a clock calibration is kept under. */
  serial: string | null;
  /** Absent where the log knew of none. */
  lastCheck?: LastCheck;
}

/** A meter's newest check against a reference tone. */
export interface LastCheck {
  /** ISO 8601 with offset. */
  takenAt: string;
  result: 'passed' | 'failed';
  reference: string;
  /** The meter has no serial number, so the check may have been of another one on the same port. */
  isMatchedByPort?: true;
}

export interface LinkHealth {
  state: 'waiting' | 'live' | 'lost';
  /** Share of samples lost or damaged in the last few seconds, 0 to 1. */
  lossRatio: number;
  /** Why it is not live, with the remedy. */
  problem: string | null;
  /** The problem's code, where it has one. */
  code?: string;
}

export type MeterEvent =
  /** The meter has been recognised; comes before its first `stream` or `reading`, and again if it changes. */
  | { kind: 'identity'; info: MeterInfo }
  /**
   * A run of samples begins (start, restart, reconnect): indices count from 0 and nothing joins it to the last.
   * Where the converter's range is known, samples lie between -fullScale and +fullScale.
   */
  | { kind: 'stream'; sampleRateHz: number; channelCount: number; fullScale: number | null }
  | { kind: 'samples'; block: SampleBlock }
  /** A better figure for the rate of a run that has no clock of its own; `uncertainty` is a relative 95 % half-width. */
  | { kind: 'rate'; sampleRateHz: number; uncertainty: number }
  /** The samples from this index on came after a silence on the link. */
  | { kind: 'burst'; startIndex: number }
  /** Why what arrives is unfit to measure, with the remedy; null once it is fit. */
  | { kind: 'input'; problem: Warning | null }
  /** Some of the first lines, as the meter printed them. */
  | { kind: 'lines'; texts: string[] }
  /** A finished reading from a meter that does its own analysis. */
  | { kind: 'reading'; frequencyHz: number }
  | { kind: 'link'; health: LinkHealth }
  | { kind: 'warning'; warning: Warning }
  /** How much of a file has been read, 0 to 1. */
  | { kind: 'progress'; fraction: number };

/**
 * A source of samples or readings. It opens when iterated, ends at the end of its input or when `signal` aborts,
 * and frees its port or process either way. It throws InputError or NoReadingError when it cannot go on.
 */
export type Meter = (signal: AbortSignal) => AsyncIterable<MeterEvent>;
