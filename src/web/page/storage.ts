import { type DBSchema, openDB } from 'idb';
import type { OutboxRecord } from '../../log/outbox/record.js';
import type { UnitSystem } from '../../units/format.js';
import type { Measurement } from '../../visit/measurement.js';
import type { RouteDrive } from '../route-file.js';

// Phones hold records in these shapes: a change needs a new version of the database that keeps them.

/** What the page shows of a saved record, and how far it has got. */
export interface Slip extends Pick<Measurement, 'takenAt' | 'tag' | 'frequencyHz' | 'verdict'> {
  hash: string;
  state: 'waiting' | 'exported' | 'logged';
  /** Why a log would not take it. */
  refusal: string | null;
}

interface Stores extends DBSchema {
  /** Never changed or removed. */
  records: { key: string; value: OutboxRecord };
  slips: { key: string; value: Slip };
  /** By the page's folder: two plants may share a host, and a tag. */
  route: { key: string; value: RouteDrive[] };
}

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

interface Settings {
  technician?: string;
  units?: UnitSystem;
  /** Of the server that this page came from. */
  token?: string;
}

const SETTINGS_KEY = 'beltsonic settings';
let unstored: Settings | null = null;

export function settings(): Settings {
  try {
    return unstored ?? JSON.parse(localStorage.getItem(SETTINGS_KEY) ?? '{}');
  } catch {
    return {};
  }
}

/** Where the browser forbids storage, they last as long as the page. */
export function changeSettings(changes: Settings): void {
  const changed = { ...settings(), ...changes };
  try {
    localStorage.setItem(SETTINGS_KEY, JSON.stringify(changed));
  } catch {
    unstored = changed;
  }
}
