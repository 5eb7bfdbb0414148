import type { Ring } from '../../signal/types.js';
import type { Measurement } from '../../visit/measurement.js';
import { plucksOf } from '../../visit/measurement.js';

// Each ring is a header (rate and step as float64, count as uint32) and then the change from one sample to the next
// as int16, little-endian. A pluck without a ring has a count of 0. The page uses this too, so it needs nothing of Node's.
const HEADER_BYTES = 20;

/** 12 bits over the ring's own peak: 74 dB, more than a pluck ever stands above its background. */
const PEAK_LEVEL = 2047;

const sizeOf = (ring: Ring | undefined): number => HEADER_BYTES + 2 * (ring?.samples.length ?? 0);

function writeRing(view: DataView, { sampleRateHz, samples }: Ring): void {
  const step = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0) / PEAK_LEVEL || 1;
  view.setFloat64(0, sampleRateHz, true);
  view.setFloat64(8, step, true);
  view.setUint32(16, samples.length, true);
  let previous = 0;
  for (const [index, sample] of samples.entries()) {
    const level = Math.round(sample / step) || 0;
    view.setInt16(HEADER_BYTES + 2 * index, level - previous, true);
    previous = level;
  }
}

function readRing(view: DataView): Ring | undefined {
  const [step, count] = [view.getFloat64(8, true), view.getUint32(16, true)];
  if (HEADER_BYTES + 2 * count > view.byteLength) throw new RangeError('A ring is cut short.');
  const samples = new Float32Array(count);
  let level = 0;
  for (let index = 0; index < count; index++) {
    level += view.getInt16(HEADER_BYTES + 2 * index, true);
    samples[index] = level * step;
  }
  return count > 0 ? { sampleRateHz: view.getFloat64(0, true), samples } : undefined;
}

export function encodeRings(rings: (Ring | undefined)[]): Uint8Array {
  const bytes = new Uint8Array(rings.reduce((sum, ring) => sum + sizeOf(ring), 0));
  let offset = 0;
  for (const ring of rings) {
    if (ring) writeRing(new DataView(bytes.buffer, offset), ring);
    offset += sizeOf(ring);
  }
  return bytes;
}

export function decodeRings({ buffer, byteOffset, length }: Uint8Array): (Ring | undefined)[] {
  const rings: (Ring | undefined)[] = [];
  for (let offset = 0; offset < length; offset += sizeOf(rings.at(-1))) {
    rings.push(readRing(new DataView(buffer, byteOffset + offset, length - offset)));
  }
  return rings;
}

/** A record as it is stored. Its rings are kept beside it. */
export function withoutRings(measurement: Measurement): Measurement {
  return JSON.parse(JSON.stringify(measurement, (key, value) => (key === 'ring' ? undefined : value)));
}

export function attachRings(stored: Measurement, rings: (Ring | undefined)[]): Measurement {
  const measurement = structuredClone(stored);
  for (const [index, pluck] of plucksOf(measurement).entries()) pluck.ring = rings[index];
  return measurement;
}

export function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}

export function bytesOfBase64(text: string): Uint8Array {
  return Uint8Array.from(atob(text), (byte) => byte.charCodeAt(0));
}
