import type { EntryInTransit } from '../ingest.js';
import type { DriveDetails } from '../kinds.js';
import { columnsOf } from '../store/entries.js';
import type { Address } from './address.js';
import { Connection, literal } from './connection.js';
import { SITE_FORMAT } from './site-schema.js';
import { prepareSite } from './site-setup.js';
import { IS_INTACT } from './site-views.js';

/** One row, and what tells it from whichever row has its `seq` after the database is restored, remade or edited. */
export interface Mark {
  seq: number;
  stamp: string;
}

/** One row of the site's statuses. `key` is a name that entries are filed under, and the row of the id itself has the rest. */
export interface PublishedStatus {
  key: string;
  id: string;
  tagKey: string;
}

/** Beyond this many entries since the last publishing, every status is published. */
const MOST_UNPUBLISHED = 2000;

/** A slow link must carry one message well within the time that a silent server is waited for. */
const MOST_MESSAGE_BYTES = 2 ** 17;

/** Items in order, in groups that each fit a message. */
function* inMessages(items: string[]): Generator<string[]> {
  let [group, bytes]: [string[], number] = [[], 0];
  for (const item of items) {
    if (group.length > 0 && bytes + item.length > MOST_MESSAGE_BYTES) {
      yield group;
      [group, bytes] = [[], 0];
    }
    group.push(item);
    bytes += item.length;
  }
  if (group.length > 0) yield group;
}

/** PostgreSQL's text holds no NUL, nor its JSON half of a surrogate pair. */
const storable = (text: string): string => text.replace(/\0|\p{Surrogate}/gu, '?');
const subjectColumn = (subject: string): string => storable(subject.slice(0, 500));

function rowOf({ hash, body, rings }: EntryInTransit): string {
  const { kind, subject, atMs } = columnsOf(JSON.parse(body));
  const packed = rings ? `decode('${Buffer.from(rings).toString('base64')}', 'base64')` : 'NULL';
  const key = subject === null ? null : subjectColumn(String(subject));
  return `(${[hash, body].map(literal)}, ${packed}, ${[String(kind), key].map(literal)}, to_timestamp(${Number(atMs) / 1000}))`;
}

/** A site's database: every laptop's entries, in the order in which they came. */
export class Site {
  private constructor(
    private readonly connection: Connection,
    private readonly edition: string,
    /** Only the database's owner can bring an older format up to date. Entries are exchanged all the same. */
    readonly isOutOfDate: boolean,
    /** How far the server's clock is ahead of this computer's. */
    readonly aheadMs: number,
  ) {}

  /** Connects, and makes or upgrades the schema where that is needed and allowed. */
  static async open(address: Address): Promise<Site> {
    const connection = await Connection.open(address);
    try {
      const { format, edition, nowMs } = await prepareSite(connection);
      return new Site(connection, edition, format < SITE_FORMAT, nowMs - Date.now());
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
      `SELECT seq::float8, hash || ' ' || extract(epoch FROM received_at) AS stamp FROM beltsonic.entries
       WHERE seq <= ${lastSeq} ORDER BY entries.seq DESC LIMIT 1`,
    );
    return { seq: row?.seq ?? 0, stamp: `${this.edition} ${row?.stamp}` };
  }

  /** That of its oldest row, by which a site is known at any address. Null while it is empty. */
  async firstHash(): Promise<string | null> {
    const sql = 'SELECT hash FROM beltsonic.entries ORDER BY seq LIMIT 1';
    return (await this.connection.query<{ hash: string }>(sql))[0]?.hash ?? null;
  }

  /** Those of `hashes` that it has. */
  async holding(hashes: string[]): Promise<Set<string>> {
    const sql = `SELECT hash FROM beltsonic.entries WHERE hash IN (${hashes.map(literal)})`;
    return new Set((await this.connection.query<{ hash: string }>(sql)).map(({ hash }) => hash));
  }

  /** Adds checked entries in their order, and returns how many were new. */
  async add(entries: EntryInTransit[]): Promise<number> {
    let count = 0;
    for (const rows of inMessages(entries.map(rowOf))) {
      const added = await this.connection.query(
        `INSERT INTO beltsonic.entries (hash, body, rings, kind, subject, taken_at) VALUES ${rows}
         ON CONFLICT (hash) DO NOTHING RETURNING seq`,
      );
      count += added.length;
    }
    return count;
  }

  /** The server checks each row against its hashes, so that one which a log already holds need not travel. */
  list(
    afterSeq: number,
    lastSeq: number,
    most: number,
  ): Promise<{ seq: number; hash: string; looksIntact: boolean }[]> {
    return this.connection.query(
      `SELECT seq::float8, hash, ${IS_INTACT}
         AND strpos(body, '"ringsHash":' || coalesce('"' || encode(sha256(rings), 'hex'), 'null')) > 0 AS "looksIntact"
       FROM beltsonic.entries WHERE seq > ${afterSeq} AND seq <= ${lastSeq} ORDER BY entries.seq LIMIT ${most}`,
    );
  }

  async fetch(seqs: number[]): Promise<(EntryInTransit & { seq: number })[]> {
    if (seqs.length === 0) return [];
    return this.connection.query(
      `SELECT seq::float8, hash, body, rings FROM beltsonic.entries WHERE seq IN (${seqs}) ORDER BY entries.seq`,
    );
  }

  /** The hashes of the entries since statuses were last published; null where any drive's status may have changed. */
  async unpublished(): Promise<string[] | null> {
    const rows = await this.connection.query<{ hash: string | null }>(
      `SELECT CASE WHEN published_seq > 0 AND (kind IN ('measurement', 'drive') OR data ? 'visit') THEN hash END AS hash
       FROM beltsonic.entries, beltsonic.site WHERE seq > published_seq LIMIT ${MOST_UNPUBLISHED}`,
    );
    const hashes = rows.flatMap(({ hash }) => hash ?? []);
    return hashes.length < rows.length || rows.length === MOST_UNPUBLISHED ? null : hashes;
  }

  /** Each belt and place that the site's register has ever given, with the key of its tag. */
  descriptions(): Promise<(Pick<DriveDetails, 'options' | 'location'> & { key: string })[]> {
    return this.connection.query(
      `SELECT DISTINCT subject AS key, data ->> 'location' AS location, jsonb_strip_nulls(jsonb_build_object(
         'belt', data #>> '{options,belt}', 'preset', data #>> '{options,preset}', 'target', data #>> '{options,target}')) AS options
       FROM beltsonic.entries WHERE kind = 'drive'`,
    );
  }

  /** `seq` is the last row that the statuses take into account. */
  async publish(statuses: PublishedStatus[], seq: number): Promise<void> {
    const texts = statuses.map((status) =>
      JSON.stringify(status, (_, value) => (typeof value === 'string' ? storable(value) : value)),
    );
    const groups = [...inMessages(texts)];
    for (const [index, group] of (groups.length > 0 ? groups : [[]]).entries()) {
      await this.connection.query(
        `SELECT beltsonic.publish(${seq}, ${literal(`[${group}]`)}, ${index >= groups.length - 1})`,
      );
    }
  }

  close(): void {
    this.connection.close();
  }
}
