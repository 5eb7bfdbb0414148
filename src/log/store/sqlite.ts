import { createRequire } from 'node:module';
import { codeOf, messageOf, StorageError } from '../../errors.js';

// The only file that knows the drivers: Node's own from 22.13 on, and libsql before that. Two things abort the whole
// process in libsql: binding a boolean, which `Parameters` rules out, and reading text that is not UTF-8.
// So queries select text as CAST(… AS BLOB) and decode it themselves.

export type Parameters = Record<string, string | number | Uint8Array | null>;
type Row = Record<string, unknown>;

/** What the two drivers have in common. */
interface Driver {
  exec(sql: string): void;
  prepare(sql: string): Statement;
  close(): void;
}

interface Statement {
  get(parameters: Parameters): Row | undefined;
  all(parameters: Parameters): Row[];
  run(parameters: Parameters): void;
  setReadBigInts?(isOn: boolean): void;
}

type DriverClass = new (path: string, options: { defensive: boolean }) => Driver;

/** How long a lock is waited for in silence, and in all. */
const LOCK_WAIT_MS = { silent: 500, total: 30_000 };

/** SQLite's result codes. An extended code that is not here goes by its low byte. */
const CODE_NAMES: Record<number, string> = {
  1: 'ERROR',
  3: 'PERM',
  5: 'BUSY',
  6: 'LOCKED',
  8: 'READONLY',
  10: 'IOERR',
  11: 'CORRUPT',
  13: 'FULL',
  14: 'CANTOPEN',
  19: 'CONSTRAINT',
  26: 'NOTADB',
  1032: 'READONLY_DBMOVED',
};

function nodeDriver(): DriverClass | undefined {
  // Some versions announce on loading that it is experimental, which is nothing a technician can act on.
  const { emitWarning } = process;
  process.emitWarning = () => {};
  try {
    return (process.getBuiltinModule('node:sqlite') as { DatabaseSync: DriverClass } | undefined)?.DatabaseSync;
  } finally {
    process.emitWarning = emitWarning;
  }
}

function libsqlDriver(): DriverClass {
  try {
    return createRequire(import.meta.url)('libsql');
  } catch (error) {
    throw new StorageError(
      `The log needs SQLite. Node ${process.versions.node} has none, and the libsql package does not load (${messageOf(error).split('\n')[0]}).\nInstall Node 22.13 or later, which has SQLite built in.`,
    );
  }
}

/** Gives either driver's failure the same `code`, such as SQLITE_BUSY. */
function withCode<Result>(action: () => Result): Result {
  try {
    return action();
  } catch (error) {
    const { errcode, rawCode } = error as { errcode?: number; rawCode?: number };
    const number = errcode ?? rawCode;
    if (number === undefined) throw error;
    throw Object.assign(error as Error, {
      code: `SQLITE_${CODE_NAMES[number] ?? CODE_NAMES[number & 0xff] ?? number}`,
    });
  }
}

function parameterNamesIn(sql: string): string[] {
  return [...sql.matchAll(/'[^']*'|--.*|:(\w+)/g)].flatMap((match) => match[1] ?? []);
}

function plainRow(found: Row): Row {
  const row: Row = {};
  for (const name in found) {
    const value = found[name];
    if (value instanceof Uint8Array) row[name] = Buffer.from(value.buffer, value.byteOffset, value.length);
    else if (value instanceof ArrayBuffer) row[name] = Buffer.from(value);
    else if (name !== '_metadata') row[name] = typeof value === 'bigint' ? Number(value) : value;
  }
  return row;
}

/** A connection that behaves alike on both drivers. Parameters are written `:name`; spare ones are ignored. */
export class Sqlite {
  readonly #driver: Driver;
  readonly #statements = new Map<string, { statement: Statement; names: string[] }>();
  #hasWaited = false;

  /** `path` must be absolute, or it may be taken for a URL. */
  constructor(
    path: string,
    private readonly onWait?: () => void,
    isDamaged = false,
  ) {
    const Database = nodeDriver() ?? libsqlDriver();
    this.#driver = withCode(() => new Database(path, { defensive: !isDamaged }));
    // Only with this set does SQLite read a file that is cut short, and in defensive mode it ignores the setting.
    if (isDamaged) this.exec('PRAGMA writable_schema = ON');
    this.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS.silent}`);
  }

  /** The first row, with blobs as Buffers. */
  get(sql: string, parameters: Parameters = {}): Row | undefined {
    const row = this.#patiently(() => this.#execute('get', sql, parameters));
    return row ? plainRow(row) : undefined;
  }

  all(sql: string, parameters: Parameters = {}): Row[] {
    return this.#patiently(() => this.#execute('all', sql, parameters)).map(plainRow);
  }

  run(sql: string, parameters: Parameters = {}): void {
    this.#patiently(() => this.#execute('run', sql, parameters));
  }

  /** Several statements, which start again from the first after waiting for a lock. */
  exec(sql: string): void {
    this.#patiently(() => this.#driver.exec(sql));
  }

  /** Does `work` without the long wait for another program's lock. */
  withoutWaiting(work: () => void): void {
    const hasWaited = this.#hasWaited;
    this.#hasWaited = true;
    try {
      work();
    } finally {
      this.#hasWaited = hasWaited;
    }
  }

  close(): void {
    // libsql keeps a closed connection, and its lock, until its statements are garbage-collected.
    try {
      this.#driver.exec('ROLLBACK');
    } catch {
      // There was no transaction, or its journal stays on the disk and the next connection rolls back from it.
    }
    this.#driver.close();
  }

  #execute<Method extends 'get' | 'all' | 'run'>(
    method: Method,
    sql: string,
    given: Parameters,
  ): ReturnType<Statement[Method]> {
    let prepared = this.#statements.get(sql);
    if (!prepared) {
      prepared = { statement: this.#driver.prepare(sql), names: parameterNamesIn(sql) };
      // Or Node throws at a huge number, which only damage can put there, before a check can name the entry.
      prepared.statement.setReadBigInts?.(true);
      this.#statements.set(sql, prepared);
    }
    const parameters: Parameters = {};
    for (const name of prepared.names) parameters[name] = given[name] ?? null;
    try {
      return prepared.statement[method](parameters) as ReturnType<Statement[Method]>;
    } catch (error) {
      // In libsql a statement that has met damage fails from then on, whichever row it is asked for.
      if (/malformed/.test(messageOf(error))) this.#statements.delete(sql);
      throw error;
    }
  }

  #patiently<Result>(action: () => Result): Result {
    try {
      return withCode(action);
    } catch (error) {
      if (codeOf(error) !== 'SQLITE_BUSY' || this.#hasWaited) throw error;
      this.#hasWaited = true;
      this.onWait?.();
      this.exec(`PRAGMA busy_timeout = ${LOCK_WAIT_MS.total - LOCK_WAIT_MS.silent}`);
      return withCode(action);
    }
  }
}
