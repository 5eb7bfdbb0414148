import { deflateSync } from 'fflate';
import { type Measurement, plucksOf } from '../../visit/measurement.js';
import { hashOf } from '../identity.js';
import type { EntryContent, Kind } from '../kinds.js';
import { base64Of, encodeRings, withoutRings } from '../store/ring-bytes.js';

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

/** An edit of the register, or the withdrawal of a visit. */
export type OutboxEdit = EntryContent<'drive' | 'void'> & { hash: string };

export type OutboxItem = OutboxRecord | OutboxEdit;

/** The kinds of entry that a visit can make. */
export type VisitEntry = EntryContent<'measurement' | 'drive' | 'void'>;

export const OUTBOX_FORMAT = { format: 'beltsonic-outbox', version: 3 } as const;

/** What the page exports, and what it posts to the server. `plant` has the ids of the plant that the records are of. */
export function outboxText(records: OutboxItem[], plant: string[] = []): string {
  return `${JSON.stringify({ ...OUTBOX_FORMAT, plant, records })}\n`;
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

function withKeysInOrder(_key: string, value: unknown): unknown {
  if (typeof value !== 'object' || value === null || Array.isArray(value)) return value;
  return Object.fromEntries(Object.entries(value).sort(([a], [b]) => (a < b ? -1 : 1)));
}

/** The entry's body. It follows no other entry and its keys are in order, so it depends on the record alone. */
export function bodyOf(content: unknown, rings: Uint8Array | null, kind: Kind = 'measurement'): string {
  const ringsHash = JSON.stringify(rings && hashOf(rings));
  const data = JSON.stringify(content, withKeysInOrder);
  return `{"parents":[],"ringsHash":${ringsHash},"kind":"${kind}","data":${data}}`;
}

export function outboxRecord(measured: Measurement): OutboxRecord {
  const rings = plucksOf(measured).map((pluck) => pluck.ring);
  const packed = rings.some(Boolean) ? deflateSync(encodeRings(rings)) : null;
  const measurement = withoutRings(measured);
  return {
    hash: hashOf(bodyOf(measurement, packed)),
    measurement,
    rings: packed && base64Of(packed),
  };
}

export function outboxItem(entry: VisitEntry): OutboxItem {
  if (entry.kind === 'measurement') return outboxRecord(entry.data);
  return { hash: hashOf(bodyOf(entry.data, null, entry.kind)), ...JSON.parse(JSON.stringify(entry)) };
}

export function contentOf(item: OutboxItem): VisitEntry {
  if ('measurement' in item) return { kind: 'measurement', data: item.measurement };
  const { hash: _hash, ...content } = item;
  return content;
}
