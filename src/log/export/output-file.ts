import { randomUUID } from 'node:crypto';
import { existsSync, realpathSync, rmSync, statSync } from 'node:fs';
import { open, rename } from 'node:fs/promises';
import { basename, dirname, join, resolve } from 'node:path';
import { codeOf, InputError, StorageError, UserError } from '../../errors.js';
import { inspectLogFile } from '../store/file-header.js';
import type { Log } from '../store/log.js';

export type Chunks = Iterable<string | Uint8Array>;

const BATCH_BYTES = 2 ** 16;

const WRITE_PROBLEMS: Record<string, string> = {
  ENOSPC: 'the disk is full. Free some space and try again',
  EDQUOT: 'the disk is full. Free some space and try again',
  EFBIG: 'it would pass the limit on file size. Choose fewer records or another disk',
  EACCES: 'permission is denied. Choose another folder',
  EROFS: 'the disk is read-only. Choose another folder',
  EPERM: 'it is protected or open in another program. Close it or choose another name',
  EBUSY: 'it is open in another program. Close it and try again',
};

/** Where the file really goes, once it is certain that no log is there. */
export function safeDestination(log: Log, path: string): string {
  if (!statSync(dirname(path), { throwIfNoEntry: false })?.isDirectory()) {
    throw new InputError(`Cannot write ${path}: there is no folder ${dirname(path)}. Create it or choose another.`);
  }
  const destination = existsSync(path) ? realpathSync(path) : resolve(path);
  if (statSync(destination, { throwIfNoEntry: false })?.isFile() === false) {
    throw new InputError(`Cannot write ${path}: it is a folder or a device. Give --out a file name.`);
  }
  const isOwnLog = [log.path, `${log.path}-journal`].some((own) => resolve(own) === destination);
  if (isOwnLog || inspectLogFile(destination).kind === 'log') {
    throw new InputError(`${path} is an audit log, and was left as it is. Give --out another name.`);
  }
  return destination;
}

function* batched(chunks: Chunks): Generator<Buffer> {
  let batch: Uint8Array[] = [];
  let size = 0;
  for (const chunk of chunks) {
    batch.push(typeof chunk === 'string' ? Buffer.from(chunk) : chunk);
    size += chunk.length;
    if (size < BATCH_BYTES) continue;
    yield Buffer.concat(batch);
    [batch, size] = [[], 0];
  }
  yield Buffer.concat(batch);
}

async function replaceFile(destination: string, chunks: Chunks): Promise<void> {
  const draft = join(dirname(destination), `.${basename(destination).slice(0, 40)}.${randomUUID()}.part`);
  const discard = (): void => rmSync(draft, { force: true });
  const interrupt = (signal: NodeJS.Signals): void => {
    discard();
    process.kill(process.pid, signal);
  };
  process.once('SIGINT', interrupt).once('SIGTERM', interrupt);
  try {
    const file = await open(draft, 'wx', statSync(destination, { throwIfNoEntry: false })?.mode);
    try {
      for (const bytes of batched(chunks)) await file.writeFile(bytes);
      await file.sync();
    } finally {
      await file.close();
    }
    await rename(draft, destination);
  } finally {
    process.off('SIGINT', interrupt).off('SIGTERM', interrupt);
    discard();
  }
}

/** Writes something made from a log: the whole file or, leaving any older one in place, nothing. */
export async function writeOutputFile(log: Log, path: string, chunks: Chunks): Promise<void> {
  try {
    await replaceFile(safeDestination(log, path), chunks);
  } catch (error) {
    const code = codeOf(error);
    if (error instanceof UserError || code === undefined) throw error;
    throw new StorageError(`Cannot write ${path}: ${WRITE_PROBLEMS[code] ?? `${code}. Check the path and the disk`}.`);
  }
}
