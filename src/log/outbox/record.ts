import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { deflateSync } from 'fflate';
import { type Measurement, plucksOf } from '../../visit/measurement.js';
import { encodeRings } from '../store/ring-bytes.js';

// Phones keep these shapes for months before a log sees them: add to them, but never change a key's meaning.

/** A measurement on its way from the page to a log. */
export interface OutboxRecord {
  /** That of the entry which it becomes, in every log. */
  hash: string;
  /** Without its rings. */
  measurement: Measurement;
  /** Packed as the log stores them, in base64. */
  rings: string | null;
}

export const OUTBOX_FORMAT = { format: 'beltsonic-outbox', version: 1 } as const;

/** What the page exports, and what it posts to the server. */
export function outboxText(records: OutboxRecord[]): string {
  return `${JSON.stringify({ ...OUTBOX_FORMAT, records })}\n`;
}

/** What a log says of an outbox. */
export interface Receipt {
  /** How many were new to it. */
  added: number;
  /** The hashes of all that it holds, new or not. */
  held: string[];
  /** `number` is the record's place in the outbox, from 1. */
  refused: { number: number; reason: string }[];
}

export function hashOf(content: string | Uint8Array): string {
  return bytesToHex(sha256(typeof content === 'string' ? utf8ToBytes(content) : content));
}

function withKeysInOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** How the body of every entry from an outbox begins. */
export const UNLINKED_BODY = '{"parents":[],';

/** The entry's body. It follows no other entry and its keys are in order, so it depends on the record alone. */
export function bodyOf(measurement: unknown, rings: Uint8Array | null): string {
  const ringsHash = JSON.stringify(rings && hashOf(rings));
  const data = JSON.stringify(measurement, withKeysInOrder);
  return `${UNLINKED_BODY}"ringsHash":${ringsHash},"kind":"measurement","data":${data}}`;
}

export function outboxRecord(measured: Measurement): OutboxRecord {
  const rings = plucksOf(measured).map((pluck) => pluck.ring);
  const packed = rings.some(Boolean) ? deflateSync(encodeRings(rings)) : null;
  const measurement = JSON.parse(JSON.stringify(measured, (key, value) => (key === 'ring' ? undefined : value)));
  return {
    hash: hashOf(bodyOf(measurement, packed)),
    measurement,
    rings: packed && btoa(Array.from(packed, (byte) => String.fromCharCode(byte)).join('')),
  };
}
