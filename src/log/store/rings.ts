import { deflateRawSync, inflateRawSync } from 'node:zlib';
import type { Ring } from '../../signal/types.js';
import { decodeRings, encodeRings } from './ring-bytes.js';

export function packRings(rings: (Ring | undefined)[]): Buffer {
  return deflateRawSync(encodeRings(rings));
}

/** Rings from outside the log get a limit on what they may inflate to. */
export function unpackRings(packed: Uint8Array, mostBytes?: number): (Ring | undefined)[] {
  return decodeRings(inflateRawSync(packed, { maxOutputLength: mostBytes }));
}
