import { extname } from 'node:path';
import { InputError } from '../../errors.js';
import type { Rows } from '../../sheets/cells.js';
import type { Log } from '../store/log.js';
import { type Chunks, writeOutputFile } from './output-file.js';

/** The same items two ways, of which only one is read. */
export interface Exportable {
  sheetName: string;
  rows(): Rows;
  objects(): Iterable<unknown>;
}

function* jsonArray(objects: Iterable<unknown>): Generator<string> {
  let separator = '';
  yield '[';
  for (const object of objects) {
    yield `${separator}\n${JSON.stringify(object)}`;
    separator = ',';
  }
  yield '\n]\n';
}

function* jsonLines(objects: Iterable<unknown>): Generator<string> {
  for (const object of objects) yield `${JSON.stringify(object)}\n`;
}

async function chunksFor(path: string, content: Exportable): Promise<Chunks> {
  switch (extname(path).toLowerCase()) {
    case '.csv':
      return (await import('../../sheets/write-csv.js')).csvChunks(content.rows());
    case '.xlsx':
      return (await import('../../sheets/write-xlsx.js')).xlsxChunks(content.rows(), content.sheetName);
    case '.json':
      return jsonArray(content.objects());
    case '.jsonl':
      return jsonLines(content.objects());
    default:
      throw new InputError(`Cannot tell what format ${path} should be. End its name in .csv, .xlsx, .json or .jsonl.`);
  }
}

/** Streams `content` in the format that the file's extension names. */
export async function writeExportFile(log: Log, path: string, content: Exportable): Promise<void> {
  await writeOutputFile(log, path, await chunksFor(path, content));
}
