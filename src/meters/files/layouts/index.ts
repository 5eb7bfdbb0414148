import type { MeterEvent } from '../../meter.js';
import { notATableError, readTable } from '../tables/table.js';
import { Lines } from '../text-lines.js';
import { audacity } from './audacity.js';
import { duet } from './duet.js';
import { labview } from './labview.js';
import type { Export, Layout, NextTable, Translation } from './layout.js';
import { plotter } from './plotter.js';
import { rigol } from './rigol.js';
import { rateInTitles } from './stated-rate.js';
import { universalFile } from './universal-file.js';

const LAYOUTS: Layout[] = [universalFile, labview, rigol, duet, audacity, plotter];

/** The samples of a text file in one of the layouts, or else of a plain table. */
export async function* readExport(file: Export): AsyncGenerator<MeterEvent> {
  const { source, rateHz } = file;
  const translation = await translate(file);
  let isEmpty = true;
  for await (const { lines, statedHz } of tablesOf(file.text, translation)) {
    isEmpty = false;
    yield* translation.warnings?.splice(0) ?? [];
    yield* readTable(lines, source, { statedHz, rateHz });
  }
  if (isEmpty) throw translation.ifEmpty ?? notATableError(source.name);
}

async function translate(file: Export): Promise<Translation> {
  for (const layout of LAYOUTS) {
    const translation = await layout(file);
    if (translation) return translation;
  }
  return { statedHz: rateInTitles(file) };
}

/** Each table must be read to its end before the next is asked for. */
async function* tablesOf(
  text: Lines,
  { statedHz, rewrite }: Translation,
): AsyncGenerator<NextTable & { lines: Lines }> {
  if (!rewrite) return yield { statedHz, lines: text };
  const batches = text.batches();
  const starts: NextTable[] = [{ statedHz }];
  let items: Iterator<string | NextTable, undefined> = [].values();
  const untilNextTable = async function* (): AsyncGenerator<string[]> {
    for (;;) {
      const lines: string[] = [];
      let item = items.next().value;
      for (; typeof item === 'string'; item = items.next().value) lines.push(item);
      yield lines;
      if (item) return void starts.push(item);
      const { done, value } = await batches.next();
      if (done) return;
      items = value.flatMap((line: string) => rewrite(line)).values();
    }
  };
  for (let start = starts.pop(); start; start = starts.pop()) {
    const lines = await new Lines(untilNextTable()).fillHead();
    if (lines.head.length > 0) yield { ...start, lines };
  }
}
