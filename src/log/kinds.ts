// Every kind of entry that a log holds, as plain data. The terminal keeps entries in SQLite and the page in the browser.

import type * as z from 'zod/mini';
import { keyOf } from '../text.js';
import type { Calibration } from '../visit/measurement.js';
import type { SHAPES } from './shapes.js';

export type Kind = keyof typeof SHAPES;
export type DataByKind = { [K in Kind]: z.infer<(typeof SHAPES)[K]> };
export type EntryContent<K extends Kind = Kind> = { [Each in K]: { kind: Each; data: DataByKind[Each] } }[K];

export type Voiding = DataByKind['void'];
export type DriveRevision = DataByKind['drive'];
export type Loss = DataByKind['loss'];
export type DriveDetails = Pick<DriveRevision, 'tag' | 'location' | 'route' | 'intervalDays' | 'options'>;

/** An entry, with what its store has worked out about it. */
export type Entry<K extends Kind = Kind> = EntryContent<K> & {
  hash: string;
  /** Sorts as text into the log's own order. */
  order: string;
  ringsHash?: string | null;
  /** The entry's contents do not match its hash. */
  isAltered?: boolean;
  /** The entry reached a log before its own date, so that date says nothing. */
  isEarly?: boolean;
  /** The hashes of the drive's entries that were surely made before this one. Given only where a clock was wrong. */
  follows?: string[];
};

export function entriesOfKind<K extends Kind>(entries: Entry[], kind: K): Entry<K>[] {
  return entries.filter((entry): entry is Entry & Entry<K> => entry.kind === kind);
}

/** What people see and type of a hash. */
export function idOf(hash: string): string {
  return hash.slice(0, 12);
}

interface KindRules<Data> {
  /** What people call one. */
  noun: string;
  /** What queries find it by. */
  subject(data: Data): string | null;
  /** An entry of this kind is placed by its date among those that were written apart. Other kinds are placed by their links alone. */
  isDated?: true;
}

export function calibrationKey(kind: Calibration['kind'], subject: string): string {
  return `${kind}:${subject}`;
}

export const KINDS: { [K in Kind]: KindRules<DataByKind[K]> } = {
  measurement: { noun: 'record', subject: ({ tag }) => (tag === null ? null : keyOf(tag)), isDated: true },
  void: { noun: 'correction', subject: ({ record }) => record },
  drive: { noun: 'register edit', subject: ({ tag }) => keyOf(tag), isDated: true },
  calibration: { noun: 'calibration', subject: ({ kind, subject }) => calibrationKey(kind, subject), isDated: true },
  rename: { noun: 'new name', subject: ({ from }) => keyOf(from), isDated: true },
  arrival: { noun: 'clock note', subject: () => null },
  loss: { noun: 'loss note', subject: () => null },
};

/** Undefined for a kind that only a newer version knows. Such an entry is kept and passed on, but not read. */
export function rulesOf(kind: string): KindRules<unknown> | undefined {
  return Object.hasOwn(KINDS, kind) ? (KINDS[kind as Kind] as KindRules<unknown>) : undefined;
}

export function nounOf(kind: string): string {
  return rulesOf(kind)?.noun ?? 'newer item';
}

/** How many entries there are of each kind. */
export type Counts = Record<string, number>;

/** Scripts expect these four even where they are nought. */
export function noEntries(): Counts {
  return Object.assign(Object.create(null), { measurement: 0, void: 0, drive: 0, calibration: 0 });
}

export function totalOf(counts: Counts): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}
