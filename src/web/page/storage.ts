import { type DBSchema, openDB } from 'idb';
import type { OutboxEdit, OutboxItem } from '../../log/outbox/record.js';
import type { UnitSystem } from '../../units/format.js';
import type { Decision } from '../../visit/decision/decide.js';
import type { Measurement } from '../../visit/measurement.js';
import type { RouteDrive } from '../route-file.js';

// Phones hold records in these shapes: add to them, but never change a key's meaning.

/** What the page shows of a saved record or edit, and how far it has got. */
export interface RecordSummary extends Pick<Measurement, 'takenAt' | 'tag' | 'frequencyHz' | 'verdict'> {
  hash: string;
  state: 'waiting' | 'exported' | 'logged';
  /** Why a log would not take it. */
  refusal: string | null;
  /** Absent for a record. */
  kind?: OutboxEdit['kind'];
  /** Of a record. Version 1 stored none. */
  visit?: Pick<Measurement, 'tensionN' | 'findings' | 'fixed' | 'newBelt' | 'note'> &
    Pick<Decision, 'headline' | 'tone'> & { unit: string; isMeasured: boolean };
  /** Of a record that was saved again with a change, and of the entry that voids it. */
  replacedBy?: string;
  /** Of an edit: the drive as the list is to have it until a newer list comes. */
  drive?: RouteDrive;
}

interface Stores extends DBSchema {
  /** Never changed, and removed only for a correction of one that has not left the phone. */
  records: { key: string; value: OutboxItem };
  slips: { key: string; value: RecordSummary };
  /** By the page's folder: two plants may share a host, and a tag. */
  route: { key: string; value: RouteDrive[] };
}

export const PAGE_FOLDER = new URL('.', location.href).pathname;

/** Does `work` on a connection of its own: a phone may cut one that stays open while the page sleeps. */
export async function withDatabase<Result>(
  work: (database: Awaited<ReturnType<typeof openDB<Stores>>>) => Promise<Result>,
): Promise<Result> {
  const database = await openDB<Stores>('beltsonic', 1, {
    upgrade(created) {
      created.createObjectStore('records', { keyPath: 'hash' });
      created.createObjectStore('slips', { keyPath: 'hash' });
      created.createObjectStore('route');
    },
  });
  try {
    return await work(database);
  } finally {
    database.close();
  }
}

/**
 * Values under one prefix in localStorage, which is written at once and often works when the database does not.
 * Where the browser refuses it, they last as long as the page.
 */
export class Shelf<Value> {
  private readonly unstored = new Map<string, Value>();

  constructor(private readonly prefix: string) {}

  get(key: string): Value | undefined {
    try {
      return this.unstored.get(key) ?? JSON.parse(localStorage.getItem(this.prefix + key) ?? 'null') ?? undefined;
    } catch {
      return undefined;
    }
  }

  keys(): string[] {
    const keys = new Set(this.unstored.keys());
    try {
      for (const key of Object.keys(localStorage))
        if (key.startsWith(this.prefix)) keys.add(key.slice(this.prefix.length));
    } catch {
      // Those in memory are then all that there are.
    }
    return [...keys];
  }

  isStored(key: string): boolean {
    return !this.unstored.has(key);
  }

  /** False where it will not outlast the page. */
  put(key: string, value: Value): boolean {
    try {
      localStorage.setItem(this.prefix + key, JSON.stringify(value));
      this.unstored.delete(key);
    } catch {
      this.unstored.set(key, value);
    }
    return this.isStored(key);
  }

  remove(key: string): void {
    this.unstored.delete(key);
    try {
      localStorage.removeItem(this.prefix + key);
    } catch {
      // It was never stored there.
    }
  }
}

interface Settings {
  technician?: string;
  units?: UnitSystem;
  /** Of the server that this page came from. */
  token?: string;
  microphone?: string;
  /** The addresses of the drives with no tag that were measured here, the latest first. */
  machines?: string[];
}

const stored = new Shelf<Settings>('beltsonic settings');

export function settings(): Settings {
  return stored.get('') ?? {};
}

export function changeSettings(changes: Settings): void {
  stored.put('', { ...settings(), ...changes });
}

export function technicianName(): string | null {
  return settings().technician?.trim() || null;
}
