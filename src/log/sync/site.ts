import { StorageError } from '../../errors.js';
import { columnsOf } from '../store/entries.js';
import type { Address } from './address.js';
import { Connection } from './connection.js';
import type { Parcel } from './parcel.js';
import { SITE_FORMAT, SITE_SCHEMA } from './site-schema.js';

/** One row, and what tells it from whichever row has its `seq` after the database is restored, remade or edited. */
export interface Mark {
  seq: number;
  stamp: string;
}

/** A site's database: every laptop's entries, in the order in which they came. */
export class Site {
  private constructor(
    private readonly connection: Connection,
    private readonly edition: string,
  ) {}

  /** Connects, and makes the schema if there is none. */
  static async open(address: Address): Promise<Site> {
    const connection = await Connection.open(address);
    try {
      await connection.configure();
      if (!(await hasSchema(connection))) await createSchema(connection);
      const [site] = await connection.query<{ format: number; edition: string }>('SELECT * FROM beltsonic.site');
      if (site?.format === SITE_FORMAT) return new Site(connection, site.edition);
      throw new StorageError(`${connection.name} was set up by a newer beltsonic, and was left as it is. Update.`);
    } catch (error) {
      connection.close();
      throw error;
    }
  }

  get name(): string {
    return this.connection.name;
  }

  /** The last row, or the last up to `lastSeq`. */
  async mark(lastSeq = Number.MAX_SAFE_INTEGER): Promise<Mark> {
    const [row] = await this.connection.query<Mark>(
      `SELECT seq::float8, hash || ' ' || extract(epoch FROM received_at) AS stamp
       FROM beltsonic.entries WHERE seq <= $1 ORDER BY entries.seq DESC LIMIT 1`,
      [lastSeq],
    );
    return { seq: row?.seq ?? 0, stamp: `${this.edition} ${row?.stamp}` };
  }

  /** Those of `hashes` that it has. */
  async holding(hashes: string[]): Promise<Set<string>> {
    const sql = 'SELECT hash FROM beltsonic.entries WHERE hash = ANY($1)';
    return new Set((await this.connection.query<{ hash: string }>(sql, [hashes])).map(({ hash }) => hash));
  }

  /** Adds checked parcels in their order, all or none, and returns how many were new. */
  async add(parcels: Parcel[]): Promise<number> {
    if (parcels.length === 0) return 0;
    const rows = parcels.map(({ hash, body, rings }) => {
      const { kind, subject, atMs } = columnsOf(JSON.parse(body));
      const key = subject === null ? null : String(subject).replaceAll('\0', '?').slice(0, 500);
      return [hash, body, rings, kind, key, new Date(Number(atMs))];
    });
    const places = rows.map((row, index) => `(${row.map((_, column) => `$${index * row.length + column + 1}`)})`);
    const added = await this.connection.query(
      `INSERT INTO beltsonic.entries (hash, body, rings, kind, subject, taken_at) VALUES ${places}
       ON CONFLICT (hash) DO NOTHING RETURNING seq`,
      rows.flat(),
    );
    return added.length;
  }

  list(afterSeq: number, lastSeq: number, most: number): Promise<{ seq: number; hash: string }[]> {
    return this.connection.query(
      'SELECT seq::float8, hash FROM beltsonic.entries WHERE seq > $1 AND seq <= $2 ORDER BY entries.seq LIMIT $3',
      [afterSeq, lastSeq, most],
    );
  }

  async fetch(seqs: number[]): Promise<(Parcel & { seq: number })[]> {
    if (seqs.length === 0) return [];
    const sql = 'SELECT seq::float8, hash, body, rings FROM beltsonic.entries WHERE seq = ANY($1) ORDER BY entries.seq';
    return this.connection.query(sql, [seqs]);
  }

  close(): void {
    this.connection.close();
  }
}

async function hasSchema(connection: Connection): Promise<boolean> {
  return (await connection.query("SELECT WHERE to_regclass('beltsonic.site') IS NOT NULL")).length > 0;
}

async function createSchema(connection: Connection): Promise<void> {
  const [row] = await connection.query<{ server_encoding: string }>('SHOW server_encoding');
  if (!['UTF8', 'SQL_ASCII'].includes(row?.server_encoding ?? '')) {
    throw new StorageError(
      `${connection.name} is in ${row?.server_encoding}, which cannot hold every name and note.\nUse a database created with ENCODING 'UTF8'.`,
    );
  }
  try {
    await connection.query(SITE_SCHEMA);
  } catch (error) {
    // Another laptop may have made it at the same moment.
    if (!(await hasSchema(connection))) throw error;
  }
}
