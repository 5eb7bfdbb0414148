import type { Warning } from '../errors.js';
import type { Rejection, Ring } from '../signal/types.js';

// Plucks as records keep them and as the library gives them. The library's types must not reach the makers' tables, so
// this file knows nothing of drives.

/** Plucks analysed here, a meter's finished readings, or typed readings. */
export type PluckEvidence = 'plucks' | 'meter-readings' | 'typed';

export interface MeasuredPluck {
  atS: number;
  frequencyHz: number;
  uncertaintyHz: number;
  /** Where it came from. Absent in a record of format 1, whose own `evidence` stands for all its plucks. */
  evidence?: PluckEvidence;
  /** How many modes of the span were heard. Absent for a finished reading. */
  modeCount?: number;
  /** The pluck was heard by a microphone or in a recording, either of which may be deaf to a low first mode. */
  isByMicrophone?: boolean;
  /** The span's bending stiffness B, by which share the tension reads high. Absent unless the overtones gave it. */
  stiffness?: number;
  /** Absent for a finished reading, and where a record was loaded without its rings. */
  ring?: Ring;
}

export interface Analysis {
  /** Null for a capture of finished readings. */
  sampleRateHz: number | null;
  /** The median of the plucks; null when there are none, or they are too far apart to be one span. */
  frequencyHz: number | null;
  plucks: MeasuredPluck[];
  rejected: Rejection[];
  warnings: Warning[];
}
