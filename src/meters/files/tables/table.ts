import { InputError } from '../../../errors.js';
import { type Source, warningEvent } from '../../events.js';
import { MAX_NEWEST_FIRST_MIB } from '../../limits.js';
import type { MeterEvent } from '../../meter.js';
import { isChatter, isClimbing } from '../../rows.js';
import { Lines } from '../text-lines.js';
import { splitCells } from './cells.js';
import { type Claims, chooseClock } from './clock.js';
import { findGrid, type SampleColumn, type SampleGrid } from './columns.js';
import { cellValue } from './numbers.js';
import { assignRoles, isNewestFirst } from './roles.js';
import { type Row, Timeline, timesOf } from './timeline.js';

/** A few lines that are not samples are a footer or a note, and need no warning. */
export const FOOTER_LINES = 20;

/** The samples of a plain table: columns of numbers, under a header or none. The head of `table` has been filled. */
export async function* readTable(table: Lines, source: Source, claims: Claims): AsyncGenerator<MeterEvent> {
  const { lines, grid } = await oldestFirst(table, source);
  const { time, channels } = assignRoles(grid.columns, source.name);
  lines.head = lines.head.slice(grid.firstDataLine);
  // A capture may begin in mid-line.
  const [first = '', ...others] = lines.head;
  if (!time && !grid.hasHeader && others.every((line) => line.length > first.length)) lines.head = others;
  const columns = time ? [...channels, time] : channels;
  const parse = (line: string): Row => parseRow(line, grid, columns);
  const clock = chooseClock(source.name, time, timesOf(lines.head.map(parse), channels.length), claims);
  const timeline = new Timeline(channels.length, clock, source);
  yield* [...timeline.begin(), ...clock.warnings];
  let unreadCount = 0;
  for await (const batch of lines.batches()) {
    const rows = batch.map(parse);
    unreadCount += rows.filter((row) => row === null).length;
    yield* timeline.push(rows.filter((row, at) => row !== null || !isChatter(batch[at] ?? '')));
  }
  yield* timeline.endStretch();
  if (unreadCount <= FOOTER_LINES) return;
  yield warningEvent('rows-ignored', `${unreadCount} lines of ${source.name} hold no samples and were passed over.`);
}

export function notATableError(name: string): InputError {
  return new InputError(
    `${name} is not a recording, a table of samples or a meter's capture.\nUse WAV, m4a, mp3, ogg, flac, CSV or TSV; for a capture, check the baud rate.`,
  );
}

async function oldestFirst(lines: Lines, { name }: Source): Promise<{ lines: Lines; grid: SampleGrid }> {
  const grid = findGrid(lines.head);
  if (grid === null) throw notATableError(name);
  if (!isNewestFirst(grid.columns)) return { lines, grid };
  lines.head = lines.head.slice(grid.firstDataLine);
  // What climbs as time falls only numbers the rows.
  const kept = grid.columns.filter(({ values }) => !isClimbing(values));
  const columns = kept.map((column) => ({ ...column, values: column.values.toReversed() }));
  return { lines: await new Lines(backwards(lines, name)).fillHead(), grid: { ...grid, columns, firstDataLine: 0 } };
}

async function* backwards(lines: Lines, name: string): AsyncGenerator<string[]> {
  // Joined, a batch takes a fraction of the memory of its lines.
  const held: string[] = [];
  let size = 0;
  for await (const batch of lines.batches()) {
    if (batch.length === 0) continue;
    const text = batch.reverse().join('\n');
    held.push(text);
    size += text.length;
    if (size <= MAX_NEWEST_FIRST_MIB * 2 ** 20) continue;
    throw new InputError(
      `${name} has its newest row first, and is over the limit of ${MAX_NEWEST_FIRST_MIB} MiB for such a table. Sort it oldest first, or cut it down to the plucks.`,
    );
  }
  for (const text of held.reverse()) yield text.split('\n');
}

function parseRow(line: string, { separator, width }: SampleGrid, columns: SampleColumn[]): Row {
  const cells = splitCells(line, separator);
  // Two rows that ran together, when a line end was lost.
  if (cells.length > width && !Number.isNaN(cellValue(cells[width] ?? '', ','))) return null;
  const row = columns.map(({ column, read }) => read(cells[column] ?? ''));
  return row.includes(Number.NaN) ? null : row;
}
