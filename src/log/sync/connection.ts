import { readFileSync } from 'node:fs';
import { Socket } from 'node:net';
import { userInfo } from 'node:os';
import type { ConnectionOptions } from 'node:tls';
import pg from 'pg';
import { codeOf, InputError, messageOf, StorageError, unreadableFile } from '../../errors.js';
import type { Address } from './address.js';

const CONNECT_S = 5;
/** A connection that is silent this long in mid-query is lost. The server gives up on a lock sooner, and says so. */
const SILENCE_S = 20;
const LOCK_WAIT_S = 15;

/** Under other server defaults, laptops that send together would fail, or wait in silence. */
const SETTINGS = `SET TRANSACTION ISOLATION LEVEL READ COMMITTED; SET LOCAL lock_timeout = '${LOCK_WAIT_S}s'`;

/** Text as part of a statement. A message of several statements can take no parameters. */
export function literal(text: string | null): string {
  return text === null ? 'NULL' : pg.escapeLiteral(text);
}

const LOST = 'Check the network and sync again: nothing is lost';

/** By PostgreSQL's or the system's code, followed by the message. */
const REMEDIES: [symptom: RegExp, remedy: string][] = [
  [/^28P01|password must be|authentication failed/, 'Check the user, and give the password in PGPASSWORD'],
  [/^28000/, "Check the user and sslmode, or ask the database's owner to admit this computer"],
  [/^3D000/, "Check the database's name, or ask for it to be created"],
  [/^42501/, "The database's owner must sync first, and then grant this user SELECT and INSERT: see docs/site.md"],
  [/^55P03/, 'Another program is holding the table. Sync again later'],
  [/^25006/, 'This server only allows reading. Name the primary one'],
  [/^53/, "The server is short of space or connections. Tell the database's owner, and sync again later"],
  [/certificate|CERT|ALTNAME/, "Check the host's name, and give the site's root certificate in PGSSLROOTCERT"],
  [/does not support SSL/, 'Turn on SSL at the server, or choose another sslmode'],
  [/^(ENOTFOUND|EAI_AGAIN|ECONNREFUSED|ENOENT|E\w+UNREACH)|timeout expired/, 'Check the address and the network'],
];

function siteFailure(name: string, error: unknown): StorageError {
  // A host with several addresses fails with one error for each, and no words of its own.
  const cause = error instanceof AggregateError ? error.errors[0] : error;
  const symptom = `${codeOf(cause)} ${messageOf(cause)}`;
  const otherwise = cause instanceof pg.DatabaseError ? "Sync again, or tell the database's owner" : LOST;
  const remedy = REMEDIES.find(([pattern]) => pattern.test(symptom))?.[1] ?? otherwise;
  const reason = messageOf(cause)
    .replace(/^SASL.*password must be.*/, 'it asks for a password')
    .replace('timeout expired', 'it does not answer');
  return new StorageError(`Cannot sync with ${name}: ${reason.replace(/\.$/, '')}.\n${remedy}.`);
}

function fileAt(path: string | undefined): Buffer | undefined {
  try {
    return path === undefined ? undefined : readFileSync(path);
  } catch (error) {
    throw unreadableFile(path ?? '', error);
  }
}

/** What to try, in turn. `sslmode` means what it does to psql, which is not what it means to the driver. */
function encryptionsFor({ host, sslmode, sslrootcert, sslcert, sslkey }: Address): (ConnectionOptions | false)[] {
  if (sslmode === 'disable' || host?.startsWith('/')) return [false];
  const ca = sslrootcert === 'system' ? undefined : fileAt(sslrootcert);
  if (sslmode === 'verify-ca' && !ca) throw new InputError('sslmode=verify-ca needs a certificate in PGSSLROOTCERT.');
  const identity = { ca, cert: fileAt(sslcert), key: fileAt(sslkey) };
  if (sslmode === 'verify-full' || sslrootcert === 'system') return [identity];
  const tls = { ...identity, rejectUnauthorized: ca !== undefined, checkServerIdentity: () => undefined };
  if (sslmode === 'allow') return [false, tls];
  return sslmode === 'prefer' ? [tls, false] : [tls];
}

/** A connection to PostgreSQL that never hangs, and whose failures name their remedy. */
export class Connection {
  /** Host, port and database, and never the password. */
  readonly name: string;
  readonly #socket = new Socket();
  readonly #client: pg.Client;

  private constructor(
    address: Address,
    ssl: ConnectionOptions | false,
    private readonly silenceS: number,
  ) {
    const config = {
      host: address.host,
      port: Number(address.port),
      database: address.dbname,
      user: address.user ?? userInfo().username,
      password: address.password,
      options: address.options,
      application_name: address.application_name ?? 'beltsonic',
      enableChannelBinding: (address.channel_binding ?? 'disable') !== 'disable',
      connectionTimeoutMillis: 1000 * (Number(address.connect_timeout) || CONNECT_S),
      stream: () => this.#socket,
      ssl,
    };
    // A failure also fails the query, and is reported there.
    this.#client = new pg.Client(config).on('error', () => {});

    this.name = `${address.host}:${address.port}/${this.#client.database}`;
  }

  static async open(address: Address, silenceS = SILENCE_S): Promise<Connection> {
    let failure: StorageError | undefined;
    for (const ssl of encryptionsFor(address)) {
      const connection = new Connection(address, ssl, silenceS);
      try {
        await connection.#client.connect();
        return connection;
      } catch (error) {
        connection.#socket.destroy();
        const isWithoutSsl = /does not support SSL/.test(messageOf(error));
        if (!(isWithoutSsl && failure)) failure = siteFailure(connection.name, error);
        // 28000 is a refusal by the server's rules, which may differ with and without SSL.
        if (!isWithoutSsl && codeOf(error) !== '28000') break;
      }
    }
    throw failure;
  }

  /**
   * Gives the rows of the last statement. Each call is one message and one transaction, so a laptop that goes quiet
   * holds no lock, and behind a pooler its settings reach no other client.
   */
  async query<Row>(sql: string): Promise<Row[]> {
    // Under TLS only the outer stream sees what arrives.
    const stream = this.#client.connection.stream as Socket;
    const giveUp = (): void => void stream.destroy(new Error('the server stopped answering'));
    stream.setTimeout(1000 * this.silenceS, giveUp);
    try {
      const results = [await this.#client.query(`${SETTINGS}; ${sql}`)].flat();
      return results.at(-1)?.rows ?? [];
    } catch (error) {
      throw siteFailure(this.name, error);
    } finally {
      stream.setTimeout(0, giveUp);
    }
  }

  /** Says goodbye, without waiting for a server that may be gone. */
  close(): void {
    void this.#client.end();
    this.#socket.unref();
  }
}
