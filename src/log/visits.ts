// What a visit's entries come to. Each save is a version, and the latest counts. A void or a move applies to them all.

import { keyOf } from '../text.js';
import { describeEvents } from '../visit/findings.js';
import { localTime } from '../visit/local-time.js';
import type { Measurement, Verdict } from '../visit/measurement.js';
import { measurementJson } from '../visit/measurement-json.js';
import { refiled } from '../visit/record.js';
import { compareOrder, isInFuture } from './clock.js';
import { visitIdIn } from './identity.js';
import type { Entry, EntryContent, Voiding } from './kinds.js';
import { entriesOfKind, idOf } from './kinds.js';
import { caveatsOf, dayOf } from './wording.js';

/** A visit, as its latest version has it. */
export interface LogRecord {
  /** The start of the latest version's hash. */
  id: string;
  hash: string;
  visitId: string;
  order: string;
  /** Without its rings, which the store keeps under `ringsHash`. */
  measurement: Measurement;
  ringsHash: string | null;
  /** The hashes of the visit's other versions, oldest first. */
  earlier: string[];
  voided: Voiding | null;
  /** The latest version, or the correction that voids it, does not match its hash. */
  isAltered: boolean;
  /** The record reached a log before its own date. */
  isEarly: boolean;
  /** As in `Entry`, for the visit's first version. */
  follows?: string[];
}

/** When a version was saved. A record of an older format was saved when it was taken. */
export const savedAtOf = ({ visit, takenAt }: Measurement): string => visit?.savedAt ?? takenAt;

type Version = Entry<'measurement'>;

const movesOf = ({ data }: Version): number => data.visit?.moves ?? 0;
const numberOf = ({ data }: Version): number => data.visit?.version ?? 1;
const savedMsOf = ({ data }: Version): number => Date.parse(savedAtOf(data));

function compareVersions(a: Version, b: Version): number {
  return numberOf(a) - numberOf(b) || movesOf(a) - movesOf(b) || savedMsOf(a) - savedMsOf(b) || compareOrder(a, b);
}

/** `entries` are those of one visit. Null where it has no version. */
export function recordOf(entries: Entry[]): LogRecord | null {
  const versions = entriesOfKind(entries, 'measurement').sort(compareVersions);
  const [first] = versions;
  const latest = versions.at(-1);
  if (!first || !latest) return null;
  const [voiding] = entriesOfKind(entries, 'void').sort(compareOrder);
  // A device that had not heard of a move may have saved the visit again, under the drive that it was moved from.
  const moved = versions.toSorted((a, b) => movesOf(a) - movesOf(b)).at(-1) ?? latest;
  return {
    id: idOf(latest.hash),
    hash: latest.hash,
    visitId: visitIdIn(latest) ?? '',
    order:
      versions
        .map(({ order }) => order)
        .sort()
        .at(-1) ?? '',
    measurement: moved === latest ? latest.data : followingMove(latest.data, moved.data),
    ringsHash: latest.ringsHash ?? null,
    earlier: versions.slice(0, -1).map(({ hash }) => hash),
    voided: voiding?.data ?? null,
    isAltered: Boolean(latest.isAltered || voiding?.isAltered),
    isEarly: Boolean(first.isEarly),
    ...(first.follows && { follows: first.follows }),
  };
}

function followingMove(latest: Measurement, moved: Measurement): Measurement {
  const visit = latest.visit && { ...latest.visit, moves: moved.visit?.moves };
  return { ...refiled(latest, moved), visit, movedFrom: moved.movedFrom };
}

/** Every visit among `entries`, void ones too, oldest first. */
export function recordsIn(entries: Entry[]): LogRecord[] {
  const byVisit = new Map<string | null, Entry[]>();
  for (const entry of entries) {
    const id = visitIdIn(entry);
    if (!byVisit.get(id)?.push(entry)) byVisit.set(id, [entry]);
  }
  return [...byVisit.values()].flatMap((ofVisit) => recordOf(ofVisit) ?? []).sort(compareOrder);
}

/** The entry that withdraws a visit. */
export function voidingOf(
  { hash, visitId }: Pick<LogRecord, 'hash' | 'visitId'>,
  reason: string,
  technician: string | null,
): EntryContent<'void'> {
  return { kind: 'void', data: { record: hash, visit: visitId, reason, takenAt: localTime().takenAt, technician } };
}

export interface RecordFilter {
  tag?: string;
  /** As the record has it, whatever the register says now. */
  route?: string;
  verdicts?: Verdict[];
  /** The technician, in any letter case. */
  by?: string;
  /** First and last day as YYYY-MM-DD, each judged by the record's own wall clock. */
  from?: string;
  to?: string;
}

/** Whether a record passes a filter. The tag is left to the register, which knows each drive's records. */
export function matches({ route, verdict, takenAt, technician }: Measurement, filter: RecordFilter): boolean {
  const day = dayOf(takenAt);
  return (
    (filter.route === undefined || keyOf(filter.route) === keyOf(route ?? '')) &&
    (filter.by === undefined || keyOf(filter.by) === keyOf(technician ?? '')) &&
    (filter.verdicts?.includes(verdict) ?? true) &&
    day >= (filter.from ?? day) &&
    day <= (filter.to ?? day)
  );
}

/** What a list says of a record besides its figures. */
export function remarksOf({ measurement, isAltered, isEarly }: LogRecord): string[] {
  return [
    ...(isAltered ? ['does not match its hash'] : []),
    ...(isEarly ? [isInFuture(measurement.takenAt) ? 'dated in the future' : 'came before its date'] : []),
    ...describeEvents(measurement),
    ...caveatsOf(measurement),
  ];
}

export function recordJson(record: LogRecord): Record<string, unknown> {
  const { id, hash, measurement, earlier, voided, isAltered } = record;
  const voiding = voided && { reason: voided.reason, at: voided.takenAt, technician: voided.technician };
  return {
    ...measurementJson(measurement, id),
    hash,
    earlierIds: earlier.map(idOf),
    voided: voiding,
    altered: isAltered,
  };
}
