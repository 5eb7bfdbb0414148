import { mkdirSync, statSync } from 'node:fs';
import { dirname, resolve } from 'node:path';
import { StorageError, UserError } from '../../errors.js';
import { inspectLogFile, logFailure } from './file-header.js';
import { APPLICATION_ID, MIGRATIONS } from './schema.js';
import { type Parameters, Sqlite } from './sqlite.js';

export type { Parameters };

export interface LogOptions {
  create: boolean;
  /** Called once, when another program's lock has held the log up for half a second and the long wait begins. */
  onWait?: () => void;
  /** Reads what it can of a file that is cut short. */
  isDamaged?: boolean;
}

/** An open log. Between calls it holds no lock and is one complete file. */
export class Log {
  /** False when there was no file and none was to be created: the log then reads as empty. */
  readonly exists: boolean;
  #database: Sqlite | null = null;
  #isWriting = false;
  readonly #remembered = new Map<string, unknown>();
  /** The clock by which an entry's date is in the future. */
  now = (): Date => new Date();

  constructor(
    readonly path: string,
    private readonly options: LogOptions,
    private readonly migrations: readonly string[],
  ) {
    this.exists = options.create || this.#attempt(() => inspectLogFile(path)).kind !== 'absent';
    if (this.exists) this.#connect();
  }

  get isWriting(): boolean {
    return this.#isWriting;
  }

  /** False for a log of an older format, until its first write. */
  get isCurrentFormat(): boolean {
    return this.exists && this.#attempt(() => formatOf(this.#connect())) >= MIGRATIONS.length;
  }

  /** The first row. Long scans call this or `rows` again and again, which keeps memory flat and lets other processes write. */
  row<Row>(sql: string, parameters: Parameters = {}): Row | undefined {
    return this.exists ? this.#attempt(() => this.#connect().get(sql, parameters) as Row | undefined) : undefined;
  }

  /** Every row at once, so give a long scan a LIMIT. */
  rows<Row>(sql: string, parameters: Parameters = {}): Row[] {
    return this.exists ? this.#attempt(() => this.#connect().all(sql, parameters) as Row[]) : [];
  }

  run(sql: string, parameters: Parameters = {}): void {
    this.#attempt(() => this.#connect().run(sql, parameters));
  }

  /** Several statements, with no parameters. */
  exec(sql: string): void {
    this.#attempt(() => this.#connect().exec(sql));
  }

  /** Like `write`, for what is only a cache. Where the log is locked, read-only or full, nothing is done. */
  writeIfFree(work: () => void): void {
    // An administrator can write to a file that is marked as read-only, but does not expect a list to.
    if (!((statSync(this.path, { throwIfNoEntry: false })?.mode ?? 0) & 0o222)) return;
    try {
      this.#connect().withoutWaiting(() => this.write(work));
    } catch (error) {
      if (!(error instanceof StorageError)) throw error;
    }
  }

  /** Does all of `work` or none of it, and returns only when it is on the disk. Calls may nest. */
  write<Result>(work: () => Result): Result {
    if (this.#isWriting) return work();
    this.run('BEGIN IMMEDIATE');
    this.#isWriting = true;
    this.forget();
    try {
      // Only here, so that a log which is read-only, or only read, stays as it is.
      this.#attempt(() => migrate(this.#connect(), this.migrations));
      const result = work();
      this.run('COMMIT');
      return result;
    } catch (error) {
      this.close();
      throw error;
    } finally {
      this.#isWriting = false;
    }
  }

  /** A value that is kept until the next write begins. One named after a kind of entry also goes when such an entry is added. */
  remember<Value>(kind: string, load: () => Value): Value {
    if (!this.#remembered.has(kind)) this.#remembered.set(kind, load());
    return this.#remembered.get(kind) as Value;
  }

  forget(kind?: string): void {
    if (kind === undefined) this.#remembered.clear();
    else this.#remembered.delete(kind);
  }

  close(): void {
    this.forget();
    const database = this.#database;
    this.#database = null;
    database?.close();
  }

  #connect(): Sqlite {
    this.#database ??= this.#attempt(() => connect(this.path, this.options, this.migrations));
    return this.#database;
  }

  #attempt<Result>(action: () => Result): Result {
    try {
      return action();
    } catch (error) {
      // A connection remembers that its file was read-only or gone, so a retry gets a new one.
      if (!this.#isWriting && !this.options.isDamaged) this.close();
      throw error instanceof UserError ? error : logFailure(this.path, error);
    }
  }
}

/** Opens the log. An older format is brought up to date by the first write; a newer one or another kind of file is refused untouched. */
export function openLog(path: string, options: LogOptions, migrations = MIGRATIONS): Log {
  return new Log(path, options, migrations);
}

function connect(path: string, { create, onWait, isDamaged }: LogOptions, migrations: readonly string[]): Sqlite {
  const file = inspectLogFile(path);
  if (file.kind === 'foreign') {
    throw new StorageError(`${path} is not a beltsonic log, and was left as it is. Check the path.`);
  }
  if (file.kind === 'log' && file.format > migrations.length) {
    throw new StorageError(
      `${path} was written by a newer beltsonic (log format ${file.format}), and was left as it is. Update beltsonic.`,
    );
  }
  if (file.kind === 'absent' && !create) throw new StorageError(`There is no log at ${path}. Check the path.`);
  if (create) mkdirSync(dirname(resolve(path)), { recursive: true });
  const database = new Sqlite(resolve(path), onWait, isDamaged);
  try {
    // With a rollback journal the log is one file at rest. EXTRA also syncs the journal's removal, which is the commit.
    database.exec('PRAGMA synchronous = EXTRA; PRAGMA fullfsync = ON');
    if (formatOf(database) === 0) {
      database.exec('BEGIN IMMEDIATE');
      migrate(database, migrations);
      database.exec('COMMIT');
    }
    return database;
  } catch (error) {
    database.close();
    throw error;
  }
}

function formatOf(database: Sqlite): number {
  return Number(database.get('PRAGMA user_version')?.user_version);
}

/** Call it under the write lock. */
function migrate(database: Sqlite, migrations: readonly string[]): void {
  for (let step = formatOf(database); step < migrations.length; step++) {
    database.exec(`${migrations[step]}; PRAGMA user_version = ${step + 1}; PRAGMA application_id = ${APPLICATION_ID}`);
  }
}
