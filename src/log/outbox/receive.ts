import * as z from 'zod/mini';
import { InputError } from '../../errors.js';
import { type Measurement, plucksOf } from '../../visit/measurement.js';
import { measurementShape } from '../../visit/measurement-shape.js';
import type { MeasuredPluck } from '../../visit/plucks.js';
import { LOGGABLE_HZ } from '../../visit/readings/reading.js';
import { hashOf } from '../identity.js';
import type { EntryInTransit } from '../ingest.js';
import { ingest, noteEarlyEntries } from '../ingest.js';
import type { Counts } from '../kinds.js';
import { noEntries, totalOf } from '../kinds.js';
import { hasEntry } from '../store/entries.js';
import type { Log } from '../store/log.js';
import { unpackRings } from '../store/rings.js';
import { bodyOf, OUTBOX_FORMAT, type Receipt } from './record.js';

// docs/phone.md states these.
const MOST_RECORDS = 10_000;
const MOST_BODY_CHARACTERS = 2 ** 19;
const MOST_RING_BYTES = 2 ** 22;
const MOST_NOTE_CHARACTERS = 10_000;

const TOO_LARGE = 'it is larger than the limit for one record';

const outboxShape = z.object({
  format: z.literal(OUTBOX_FORMAT.format),
  version: z.int(),
  /** The ids of the plant that the records are of. Empty or absent where the phone knew of none. */
  plant: z.optional(z.array(z.string())),
  records: z.array(z.unknown()),
});

const recordShape = z.object({
  hash: z.string(),
  measurement: measurementShape,
  rings: z.nullable(z.string().check(z.maxLength(2 * MOST_RING_BYTES))),
});

const editShape = z.object({ hash: z.string(), kind: z.enum(['drive', 'void']), data: z.unknown() });

/** An outbox whose records are as yet unchecked. */
export type Outbox = z.infer<typeof outboxShape>;

/** `name` is where the text came from. */
export function readOutbox(text: string, name: string): Outbox {
  let json: unknown;
  try {
    json = JSON.parse(text);
  } catch {
    throw new InputError(`${name} is cut short or damaged. Export it from the phone again.`);
  }
  const { data: outbox } = outboxShape.safeParse(json);
  if (!outbox) throw new InputError(`${name} is neither a log nor a phone's outbox. Give the file that Export wrote.`);
  if (outbox.version > OUTBOX_FORMAT.version) {
    throw new InputError(`${name} was written by a newer page (outbox format ${outbox.version}). Update beltsonic.`);
  }
  if (outbox.records.length > MOST_RECORDS) {
    throw new InputError(
      `${name} holds more than the limit of ${MOST_RECORDS} records. Check that it is the right file.`,
    );
  }
  return outbox;
}

function areRingsOf(measurement: Measurement, packed: Uint8Array): boolean {
  try {
    const rings = unpackRings(packed, MOST_RING_BYTES);
    const areSound = rings.every(
      (ring) => !ring || (ring.sampleRateHz >= 1 && ring.sampleRateHz < 1e6 && ring.samples.every(Number.isFinite)),
    );
    return areSound && rings.length === plucksOf(measurement).length;
  } catch {
    return false;
  }
}

function bodyWithinLimit(...content: Parameters<typeof bodyOf>): string | null {
  try {
    const body = bodyOf(...content);
    return body.length > MOST_BODY_CHARACTERS ? null : body;
  } catch {
    // Nested too deeply to be written out.
    return null;
  }
}

/** The entry that a record becomes, or why it may not. */
function entryFrom(arrived: unknown): EntryInTransit | string {
  const { data: edit } = editShape.safeParse(arrived);
  if (edit) {
    const body = bodyWithinLimit(edit.data, null, edit.kind);
    return body === null ? TOO_LARGE : { hash: edit.hash, body, rings: null };
  }
  const { data: record, error } = recordShape.safeParse(arrived);
  if (!record) return `its ${error.issues[0]?.path.join('.') || 'shape'} is missing or out of range`;
  // The hash covers any keys that a newer page has added, which parsing leaves out.
  const { hash, measurement } = arrived as typeof record;
  if ((measurement.note?.length ?? 0) > MOST_NOTE_CHARACTERS) return 'its measurement.note is missing or out of range';
  const isLoggable = ({ frequencyHz }: MeasuredPluck): boolean =>
    frequencyHz >= LOGGABLE_HZ.min && frequencyHz <= LOGGABLE_HZ.max;
  if (!plucksOf(measurement).every(isLoggable)) return 'a frequency in it is out of range';
  const rings = record.rings === null ? null : Buffer.from(record.rings, 'base64');
  const body = bodyWithinLimit(measurement, rings);
  if (body === null) return TOO_LARGE;
  if (rings && !areRingsOf(measurement, rings)) return 'its rings are damaged';

  return hashOf(body) === hash ? { hash, body, rings } : 'it was changed after it was saved';
}

/** Adds each sound record that the log lacks, whether or not its drive is registered. A bad one holds up no other. */
export function receiveOutbox(log: Log, records: unknown[], added: Counts = noEntries()): Receipt {
  const receipt: Receipt = { added: 0, held: [], refused: [] };
  function* entries(): Generator<EntryInTransit & { number: number }> {
    for (const [index, record] of records.entries()) {
      const arriving = entryFrom(record);
      if (typeof arriving === 'string') receipt.refused.push({ number: index + 1, reason: arriving });
      else {
        yield { ...arriving, number: index + 1 };
        if (hasEntry(log, arriving.hash)) receipt.held.push(arriving.hash);
      }
    }
  }
  return log.write(() => {
    ingest(log, entries(), ({ number }, { problem }) => receipt.refused.push({ number, reason: problem }), added);
    noteEarlyEntries(log);
    return { ...receipt, added: totalOf(added) };
  });
}
