import { sha256 } from '@noble/hashes/sha2.js';
import { bytesToHex, utf8ToBytes } from '@noble/hashes/utils.js';
import { deflateSync } from 'fflate';
import { describeEvents } from '../../visit/findings.js';
import { type Measurement, plucksOf } from '../../visit/measurement.js';
import type { DataByKind, Kind } from '../kinds.js';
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

/** An edit of the register, or the voiding of a record that the page has since replaced. New in version 2. */
export interface OutboxEdit {
  hash: string;
  kind: 'drive' | 'void';
  data: unknown;
}

export type OutboxItem = OutboxRecord | OutboxEdit;

export const OUTBOX_FORMAT = { format: 'beltsonic-outbox', version: 2 } as const;

/** What the page exports, and what it posts to the server. It is of version 1 wherever that can hold it. */
export function outboxText(records: OutboxItem[]): string {
  const isPlain = records.every(
    (item) =>
      'measurement' in item && item.measurement.frequencyHz !== null && describeEvents(item.measurement).length === 0,
  );
  return `${JSON.stringify({ ...OUTBOX_FORMAT, ...(isPlain && { version: 1 }), records })}\n`;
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
export function bodyOf(content: unknown, rings: Uint8Array | null, kind: Kind = 'measurement'): string {
  const ringsHash = JSON.stringify(rings && hashOf(rings));
  const data = JSON.stringify(content, withKeysInOrder);
  return `${UNLINKED_BODY}"ringsHash":${ringsHash},"kind":"${kind}","data":${data}}`;
}

export function outboxRecord(measured: Measurement): OutboxRecord {
  const rings = plucksOf(measured).map((pluck) => pluck.ring);
  const packed = rings.some(Boolean) ? deflateSync(encodeRings(rings)) : null;
  const measurement = JSON.parse(JSON.stringify(measured, (key, value) => (key === 'ring' ? undefined : value)));
  return {
    hash: hashOf(bodyOf(measurement, packed)),
    measurement,
    rings: packed && base64Of(packed),
  };
}

export function outboxEdit<K extends OutboxEdit['kind']>(kind: K, data: DataByKind[K]): OutboxEdit {
  return { hash: hashOf(bodyOf(data, null, kind)), kind, data: JSON.parse(JSON.stringify(data)) };
}

export function base64Of(bytes: Uint8Array): string {
  return btoa(Array.from(bytes, (byte) => String.fromCharCode(byte)).join(''));
}
