import type { Command } from 'commander';
import { InputError } from '../../../errors.js';
import { writeOutputFile } from '../../../log/export/output-file.js';
import { findVersion, hasIntactRings, readRecords, withRings } from '../../../log/records.js';
import type { Log } from '../../../log/store/log.js';
import { type LogRecord, recordJson } from '../../../log/visits.js';
import { encodeWav } from '../../../meters/files/audio/encode-wav.js';
import { parseWholeNumber } from '../../../units/number.js';
import { plucksOf } from '../../../visit/measurement.js';
import { noRecordsMessage } from '../../options/record-filter.js';
import { settingsOf } from '../../options/settings.js';
import { addExamples } from '../../text/help.js';
import { print, printAside, printJson } from '../../text/output.js';
import { field, recordText } from '../../text/record-text.js';
import { withLog } from '../../workspace.js';
import { ShownRecords } from './shown-records.js';

interface ShowOptions {
  wav?: string;
  pluck?: string;
}

/** Returns the number of the pluck that was written. */
async function writeRing(log: Log, record: LogRecord, path: string, typedNumber?: string): Promise<number> {
  const rings = plucksOf(withRings(log, record)).map((pluck) => pluck.ring);
  const isChosen = typedNumber !== undefined && rings.length > 0;
  const number = isChosen ? parseWholeNumber(typedNumber, '--pluck', { min: 1, max: rings.length }) : rings.length;
  const ring = rings[number - 1];
  if (!ring) throw new InputError(`Record ${record.id} has no such ring. Only plucks that beltsonic heard keep one.`);
  await writeOutputFile(log, path, [encodeWav(ring)]);
  return number;
}

function showRecord(id: string | undefined, { wav, pluck }: ShowOptions, command: Command): Promise<void> {
  if (pluck !== undefined && wav === undefined)
    throw new InputError('--pluck chooses a ring to write. Add --wav FILE.');
  return withLog(command, { create: false }, async (log, { json }) => {
    const named = id === undefined ? null : findVersion(log, id);
    const [found] = named ? [named.version] : readRecords(log, {}, true);
    const replacedBy = named && named.record !== named.version ? named.record.id : null;
    if (!found) return (json ? printAside : print)(noRecordsMessage(log, {}));
    const shown = new ShownRecords();
    const record = shown.note({ ...found, isAltered: found.isAltered || !hasIntactRings(log, found) });
    const { units } = settingsOf(command, record.measurement.drive.options);
    const written = wav !== undefined && (await writeRing(log, record, wav, pluck));
    if (json) printJson({ ...recordJson(record), ...(replacedBy && { replacedBy }), ...(written && { wav }) });
    else
      print(
        ...recordText(record, units, replacedBy),
        ...field('Ring', written !== false && `#${written} written to ${wav}`),
      );
    shown.finish();
  });
}

export function defineShow(parent: Command): void {
  const command = parent
    .command('show')
    .description('show one record in full')
    .argument('[id]', 'from log list; its first 4 characters or more (default: the newest)')
    .option('--wav <file>', "write a pluck's ring as sound")
    .option('--pluck <number>', 'which pluck, as numbered here (default: the last)')
    .action(showRecord);
  addExamples(command, 'log show 3fa9c2', 'log show 3fa9c2 --wav ring.wav --pluck 1');
}
