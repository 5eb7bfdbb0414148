import { strToU8, unzipSync, zipSync } from 'fflate';
import { expect, onTestFinished } from 'vitest';
import { openLog } from '../../src/log/store/log.js';
import { xlsxChunks } from '../../src/sheets/write-xlsx.js';
import { listDrives } from '../../src/workspace/drives.js';
import { importRegister } from '../../src/workspace/import/import.js';
import { newLogPath } from '../log/log-files.js';

export const SHEET = 'xl/worksheets/sheet1.xml';

export function newLog() {
  const log = openLog(newLogPath(), { create: true });
  onTestFinished(() => log.close());
  return log;
}

export const load = (log, file, more = {}) => importRegister(log, Buffer.from(file), { context: {}, ...more });
export const workbook = (rows) => Buffer.concat([...xlsxChunks(rows, 'Drives')]);

/** A workbook with some of its parts' XML changed or added. */
export function edited(bytes, edits: Record<string, (xml: string) => string>) {
  const parts = unzipSync(bytes);
  for (const [name, edit] of Object.entries(edits)) {
    parts[name] = strToU8(edit(Buffer.from(parts[name] ?? '').toString()));
  }
  return zipSync(parts);
}

/** Imports a good file into a new log. `said` is every warning, the rows' too. */
export async function read(file, columns: string[] = []) {
  const log = newLog();
  const result = await load(log, file, { columns });
  expect(result.badRows).toEqual([]);
  const drives = listDrives(log);
  const warnings = [...result.warnings, ...result.rows.flatMap((row) => row.warnings ?? [])];
  return { ...result, log, drives, drive: drives[0]!, said: warnings.map(({ message }) => message).join('\n') };
}

/** Each drive of a good file on one line, like "AHU-1 B56 x2". */
export async function beltsOf(file, columns: string[] = []) {
  const { drives } = await read(file, columns);
  return drives.map(({ tag, options }) => `${tag} ${options.belt} x${options.belts ?? '?'}`);
}

export async function errorOf(file, columns: string[] = []) {
  return (await load(newLog(), file, { columns, dryRun: true })).badRows[0]?.error;
}
