import { closeSync, openSync, readSync, statSync } from 'node:fs';
import { codeOf, messageOf, StorageError } from '../../errors.js';
import { APPLICATION_ID } from './schema.js';

const SQLITE_MAGIC = 'SQLite format 3\0';
const FORMAT_OFFSET = 60;
const APPLICATION_ID_OFFSET = 68;

export type LogFile = { kind: 'absent' } | { kind: 'foreign' } | { kind: 'log'; format: number };

/** What is at `path`, judged by its header: SQLite itself may write to a database that it only opens. */
export function inspectLogFile(path: string): LogFile {
  const stats = statSync(path, { throwIfNoEntry: false });
  if (stats && !stats.isFile()) return { kind: 'foreign' };
  if (!stats?.size) return { kind: 'absent' };
  const header = Buffer.alloc(100);
  const file = openSync(path, 'r');
  try {
    readSync(file, header);
  } finally {
    closeSync(file);
  }
  const isLog =
    header.toString('latin1').startsWith(SQLITE_MAGIC) && header.readInt32BE(APPLICATION_ID_OFFSET) === APPLICATION_ID;
  return isLog ? { kind: 'log', format: header.readUInt32BE(FORMAT_OFFSET) } : { kind: 'foreign' };
}

const PROBLEMS: [codes: RegExp, problem: string][] = [
  [/FULL|ENOSPC|EDQUOT/, 'the disk is full. Free some space and try again'],
  [/BUSY|LOCKED/, 'another program keeps it locked. Close that program and try again'],
  [/DBMOVED/, 'it was moved or deleted while in use. Put it back and try again'],
  [/READONLY|EROFS/, 'it or its folder is read-only. Allow writing, or name another log with --log'],
  [/CORRUPT|NOTADB|SQLITE_ERROR/, 'the file is damaged. Keep it as it is and go back to your latest copy'],
  [/IOERR/, 'the disk is full, over a size limit or failing. Free some space or check the disk, and try again'],
  [/ENOTDIR|EEXIST/, 'part of its path is a file and not a folder. Name another log with --log'],
  [/CANTOPEN|EACCES|PERM|Unable to open/, 'it or its folder cannot be opened. Check the permissions and free space'],
];

/** A failure of SQLite or the file system, in words that a technician can act on. */
export function logFailure(path: string, error: unknown): StorageError {
  const symptom = codeOf(error) || messageOf(error);
  const problem = PROBLEMS.find(([codes]) => codes.test(symptom))?.[1] ?? `${messageOf(error)}. Check the path`;
  return new StorageError(`Cannot use the log ${path}: ${problem}.`, { cause: error });
}
