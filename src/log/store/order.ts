import { CLOCK_SLACK_MS } from '../clock.js';
import { isOneLine, propagate } from './links.js';
import type { Log, Parameters } from './log.js';
import { earlyEntries } from './notes.js';

// The log's own order, by a hybrid logical clock. An entry comes after those that it links to, whatever the clocks said; the clocks decide only
// between entries that were written apart. It is the same in every copy that holds the same entries.

/** An entry's own time; or, where that is not after its ancestors', the latest of theirs and one more step. */
interface Stamp {
  ms: number;
  step: number;
}

interface Place extends Stamp {
  seq: number;
  /** As its own clock had it. */
  atMs: number;
}

export interface Order {
  /** Oldest first. */
  seqs: number[];
  /** Those that are dated in the future, or before one that they follow. */
  misdated: number[];
}

function compareStamps(a: Stamp, b: Stamp): number {
  return a.ms - b.ms || a.step - b.step;
}

/** Two plain lists, since a whole log's worth of objects would show in an export's memory. */
type Times = [seqs: number[], atMs: number[]];

/** An entry that came before its date is kept in the future by this much, so that the date never comes true. */
const FOR_EVER_MS = 1e14;

function readTimes(log: Log, where: string, parameters: Parameters): Times {
  const sql = `SELECT CAST(json_array(json_group_array(seq), json_group_array(CAST(at_ms AS INTEGER))) AS BLOB) AS times
    FROM (SELECT seq, at_ms FROM entries WHERE ${where} ORDER BY +seq)`;
  const [seqs, atMs]: Times = JSON.parse(String(log.row<{ times: Buffer }>(sql, parameters)?.times ?? '[[], []]'));
  const early = earlyEntries(log).seqs;
  return [seqs, early.size === 0 ? atMs : atMs.map((ms, at) => (early.has(seqs[at] ?? 0) ? ms + FOR_EVER_MS : ms))];
}

/** The usual case: the clocks agree with the order of arrival, and none is in the future. */
function isUndisputed(log: Log, [seqs, atMs]: Times): boolean {
  const rises = (values: number[]): boolean => values.every((value, index) => value > (values[index - 1] ?? 0));
  return rises(seqs) && rises(atMs) && (atMs.at(-1) ?? 0) <= log.now().getTime() + CLOCK_SLACK_MS;
}

/** In order of `seq`. A date in the future says nothing, so such an entry is placed by its links alone. */
function placesOf(log: Log, [seqs, times]: Times): Place[] {
  const latestMs = log.now().getTime() + CLOCK_SLACK_MS;
  return seqs
    .map((seq, index) => {
      const atMs = times[index] ?? 0;
      return { seq, atMs, ms: atMs > latestMs ? 0 : atMs, step: 0 };
    })
    .sort((a, b) => a.seq - b.seq);
}

/** The stretch of the file in which the clocks and the order of arrival disagree. Outside it, no link need be read. */
function disputed(places: Place[]): Place[] {
  let highestMs = 0;
  const behind = places.filter(({ ms }) => {
    const isBehind = ms <= highestMs;
    highestMs = Math.max(highestMs, ms);
    return isBehind;
  });
  const last = behind.at(-1);
  if (!last) return [];
  const lowestMs = behind.reduce((lowest, { ms }) => Math.min(lowest, ms), last.ms);
  return places.slice(
    places.findIndex(({ ms }) => ms >= lowestMs),
    places.lastIndexOf(last) + 1,
  );
}

/** Records that were typed in or moved on a later day, and belong under their own. */
function enteredLater(log: Log, seqs: number[]): Set<number> {
  const sql = `SELECT seq FROM json_each(:seqs) CROSS JOIN entries ON seq = value 
    WHERE instr(body, '"enteredAt":"') OR instr(body, '"movedFrom":"')`;
  return new Set(log.rows<{ seq: number }>(sql, { seqs: JSON.stringify(seqs) }).map(({ seq }) => seq));
}

/** Entries of the same millisecond, such as two that were typed in for the same day. */
function breakTie(log: Log, a: Place, b: Place): number {
  const key = "iif(json_valid(body), ifnull(body ->> '$.data.enteredAt', ''), '') || hash";
  const sql = `SELECT 1 FROM entries WHERE seq = :a AND ${key} < (SELECT ${key} FROM entries WHERE seq = :b)`;
  return log.row(sql, { a: a.seq, b: b.seq }) ? -1 : 1;
}

/** Whether the clocks of the entries that meet an SQL condition agree, or else their links alone give their order. */
export function isOrderPlain(log: Log, where: string, parameters: Parameters): boolean {
  const times = readTimes(log, where, parameters);
  if (isUndisputed(log, times)) return true;
  const places = placesOf(log, times);
  return isOneLine(log, places[0]?.seq ?? 0, places.at(-1)?.seq ?? 0);
}

/** The entries that meet an SQL condition. */
export function inLogOrder(log: Log, where: string, parameters: Parameters): Order {
  const times = readTimes(log, where, parameters);
  if (isUndisputed(log, times)) return { seqs: times[0], misdated: [] };
  const places = placesOf(log, times);
  const bySeq = new Map(disputed(places).map((place) => [place.seq, place]));
  let late: Set<number> | undefined;
  propagate<Stamp>(log, [...bySeq.keys()], compareStamps, (seq, before) => {
    const place = bySeq.get(seq);
    if (!place || !before || place.ms > before.ms) return place;
    late ??= enteredLater(log, [...bySeq.keys()]);
    if (place.ms < before.ms && place.ms === place.atMs && late.has(seq)) return before;
    return Object.assign(place, { ms: before.ms, step: before.step + 1 });
  });
  places.sort((a, b) => compareStamps(a, b) || a.atMs - b.atMs || breakTie(log, a, b));
  const misdated = places.filter(({ ms, atMs }) => Math.abs(ms - atMs) > CLOCK_SLACK_MS);
  return { seqs: places.map(({ seq }) => seq), misdated: misdated.map(({ seq }) => seq) };
}

/** Entries of any kind, in the log's own order. */
export function sortEntries<Item extends { hash: string }>(log: Log, items: Item[]): Item[] {
  if (items.length < 2) return items;
  const where = 'hash IN (SELECT value FROM json_each(:hashes))';
  const parameters = { hashes: JSON.stringify(items.map(({ hash }) => hash)) };
  const sql = `SELECT seq, CAST(hash AS BLOB) AS hash FROM entries WHERE ${where}`;
  const hashes = new Map(
    log.rows<{ seq: number; hash: Buffer }>(sql, parameters).map(({ seq, hash }) => [seq, String(hash)]),
  );
  return inLogOrder(log, where, parameters).seqs.flatMap(
    (seq) => items.find(({ hash }) => hash === hashes.get(seq)) ?? [],
  );
}
