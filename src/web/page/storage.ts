import { type DBSchema, openDB } from 'idb';
import type { OutboxItem, VisitEntry } from '../../log/outbox/record.js';
import type { UnitSystem } from '../../units/format.js';

// Phones hold records in these shapes: add to them, but never change a key's meaning.

/** An entry that was made on this phone, without its rings, and how far it has got. */
export interface Slip {
  hash: string;
  entry: VisitEntry;
  /** What the entry is filed under: a drive's id, or the name for a tag or a description. */
  name: string;
  visitId: string | null;
  /** The ids of the plant whose list the phone had. Empty where it had none. */
  plant: string[];
  folder: string;
  /** The description of an owner's machine is his `own`, and goes to no log. */
  state: 'waiting' | 'exported' | 'logged' | 'own';
  /** Why a log would not take it. */
  refusal: string | null;
}

/** A slip of version 1 or 2 has no entry. In version 2, `unit` is the address of a machine with no tag. */
export type StoredSlip = Slip | (Pick<Slip, 'hash' | 'state' | 'refusal'> & { visit?: { unit: string } });

export const isSlip = (slip: StoredSlip): slip is Slip => 'entry' in slip;

/** Whether something that was stored for a plant, or for none, may be shown with this one's list. */
export function isOfPlant(stored: string[], ids: string[]): boolean {
  return stored.length === 0 || stored.some((id) => ids.includes(id));
}

interface Stores extends DBSchema {
  /** Never changed, and removed only with an owner's machine. */
  records: { key: string; value: OutboxItem };
  slips: { key: string; value: StoredSlip };
  /** A route of any version, by the page's folder: two plants may share a host, and a tag. */
  route: { key: string; value: unknown };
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
  microphone?: string;
  /** The id of the owner's machine that was opened last. */
  lastMachine?: string;
  /** Versions 1 and 2 kept one token for every folder, and the addresses of the owner's machines. */
  token?: string;
  machines?: string[];
}

/** The token of the server that each folder's page came from. */
export const tokens = new Shelf<string>('beltsonic token ');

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
