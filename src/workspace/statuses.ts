// Each drive's status, kept in a derived table of the log so that a list of thousands is prompt. The table is neither
// hashed nor merged, and can always be worked out again. A log that cannot be written to does without it.
import manifest from '../../package.json' with { type: 'json' };
import { ownBeltsIn } from '../belts/catalogue/catalogue.js';
import type { DriveContext } from '../drives/drive.js';
import { snapshotOf } from '../drives/drive.js';
import { CLOCK_SLACK_MS } from '../log/clock.js';
import { nameOfTag } from '../log/identity.js';
import { endOf, queryJson, sha256 } from '../log/store/entries.js';
import { filedEntry, firstUnfiled } from '../log/store/filing.js';
import type { Log } from '../log/store/log.js';
import { lostEntries } from '../log/store/notes.js';
import type { PublishedStatus } from '../log/sync/index.js';
import type { History } from '../register/history/history.js';
import { historyAt, historyOf, isInRegister } from '../register/history/history.js';
import type { Status } from '../register/history/status.js';
import { statusOf } from '../register/history/status.js';
import type { DriveEntries, Plant } from '../register/registered-drive.js';
import { driveOf } from '../register/registered-drive.js';
import { keyOf } from '../text.js';
import type { Listing } from './directory.js';
import { directoryOf, entriesOf, listingsUnder, unlisted, unregisteredNames } from './directory.js';
import type { DriveFilter } from './drives.js';
import { inTagOrder, isChosen, listingOf, plantOf } from './drives.js';

/** The build's own fingerprint, so that two builds of one version do not share statuses. */
declare const BUILD_ID: string | undefined;

/** Gives what a phone is to have of a drive, as text. */
export type ForPhone = (stored: DriveEntries) => string;

/** One drive's row, with its JSON as text. `status` is "null" for a unit that has nothing left to show. */
interface Row {
  drive: string;
  /** The time from which the status holds. A clock that is set back may make an entry one of the future. */
  fromMs: number;
  status: string;
  forPhone: string | null;
}

/** All that every status depends on besides its own drive's entries; null where no stored status can be trusted. */
function basisOf(log: Log, { catalogue, calibrations }: Plant): string | null {
  if (!log.exists || firstUnfiled(log) !== null) return null;
  // An SQL editor must drop the log's triggers before it can alter an entry, and that changes the schema's version.
  const state = log.row<{ schema: number; guards: number; notes: number }>(
    `SELECT schema_version AS schema, (SELECT count(*) FROM sqlite_schema WHERE name LIKE 'entries_no_%') AS guards,
       (SELECT count(*) FROM entries WHERE kind IN ('arrival', 'rename')) AS notes FROM pragma_schema_version`,
  );
  const build = typeof BUILD_ID === 'string' ? BUILD_ID : manifest.version;
  const masses = calibrations.filter(({ kind }) => kind === 'mass');
  const lost = [...lostEntries(log).keys()];
  return state?.guards === 2 ? sha256(JSON.stringify([build, state, lost, masses, ownBeltsIn(catalogue)])) : null;
}

/** The ids of the drives that the entries after `seq` bear on: their own, those of the same visits, and their namesakes. */
function changedSince(log: Log, seq: number): Set<string> {
  const names = queryJson<string>(
    log,
    `SELECT json_group_array(drive) FROM (SELECT drive FROM filing WHERE seq > :seq
       UNION SELECT drive FROM filing WHERE visit IN (SELECT visit FROM filing WHERE seq > :seq)) WHERE typeof(drive) = 'text'`,
    { seq },
  );
  const listings = names.flatMap((name) => listingsUnder(log, name));
  const namesakes = listings.flatMap(({ tags }) => tags.flatMap((tag) => directoryOf(log).tagged(tag)));
  return new Set([...names, ...[...listings, ...namesakes].flatMap(({ ids }) => ids)]);
}

/** The registered drives that the entries after `seq` bear on. */
function listingsChangedSince(log: Log, seq: number): Listing[] {
  const changed = changedSince(log, seq);
  return directoryOf(log)
    .all()
    .filter(({ ids: [id = ''] }) => changed.has(id));
}

/** The last entry that the stored statuses take in; undefined where none was stored on this basis. */
function storedUpTo(log: Log, basis: string): { lastSeq: number } | undefined {
  return log.row('SELECT last_seq AS lastSeq FROM status_basis WHERE basis = :basis', { basis });
}

/** The drive of the last record is nearly always today's, and is then left out, since parsing is most of a list's time. */
function statusText(status: Status | null): string {
  if (!status?.last) return JSON.stringify(status);
  const { last, today } = status;
  const isSame = JSON.stringify(snapshotOf(last.measurement.drive)) === JSON.stringify(snapshotOf(today));
  return JSON.stringify(
    isSame ? { ...status, last: { ...last, measurement: { ...last.measurement, drive: undefined } } } : status,
  );
}

export function parseStatus(text: string): Status | null {
  const status: Status | null = JSON.parse(text);
  if (status?.last) status.last.measurement.drive ??= snapshotOf(status.today);
  return status;
}

const BATCH_ROWS = 500;

/** The rows that still hold. One whose text does not match its checksum is left out. */
function storedRows(
  log: Log,
  basis: string,
  units: string,
  now: Date,
  withPhone: boolean,
): { rows: Map<string, Row>; lastSeq: number | null } {
  const rows = new Map<string, Row>();
  const known = storedUpTo(log, basis);
  if (!known) return { rows, lastSeq: null };
  const stale = changedSince(log, known.lastSeq);
  const sql = `SELECT CAST(drive AS BLOB) AS drive, from_ms AS fromMs, CAST(status AS BLOB) AS status,
      ${withPhone ? 'CAST(for_phone AS BLOB)' : 'NULL'} AS forPhone
    FROM statuses WHERE units = :units AND from_ms <= :nowMs AND drive > :after ORDER BY drive LIMIT ${BATCH_ROWS}`;
  const checked = (bytes: Buffer | null): string | null =>
    bytes && sha256(bytes.subarray(64)) === bytes.toString('latin1', 0, 64) ? bytes.toString('utf8', 64) : null;
  for (let after = '', count = BATCH_ROWS; count === BATCH_ROWS; ) {
    const batch = log.rows<Record<'drive' | 'status' | 'forPhone', Buffer> & { fromMs: number }>(sql, {
      units,
      nowMs: now.getTime(),
      after,
    });
    for (const { drive, fromMs, ...texts } of batch) {
      after = String(drive);
      const status = checked(texts.status);
      if (status !== null && !stale.has(after))
        rows.set(after, { drive: after, fromMs, status, forPhone: checked(texts.forPhone) });
    }
    count = batch.length;
  }
  return { rows, lastSeq: known.lastSeq };
}

function keepRows(log: Log, rows: Row[], units: string, { basis, lastSeq }: { basis: string; lastSeq: number }): void {
  log.writeIfFree(() => {
    const known = storedUpTo(log, basis);
    // Another process may have stored later statuses meanwhile.
    if (known && known.lastSeq > lastSeq) return;
    if (!known) log.run('DELETE FROM statuses');
    for (const drive of known ? changedSince(log, known.lastSeq) : [])
      log.run("DELETE FROM statuses WHERE units IN ('', 'metric', 'imperial') AND drive = :drive", { drive });
    log.run('DELETE FROM status_basis');
    log.run('INSERT INTO status_basis VALUES (:basis, :lastSeq)', { basis, lastSeq });
    const sealed = (text: string | null): string | null => text && sha256(text) + text;
    for (const { drive, fromMs, status, forPhone } of rows) {
      log.run('INSERT OR REPLACE INTO statuses VALUES (:drive, :units, :fromMs, :status, :forPhone)', {
        drive,
        units,
        fromMs,
        status: sealed(status),
        forPhone: sealed(forPhone),
      });
    }
  });
}

/** Every drive, and every unit that has records but is not in the register. */
function allListings(log: Log): Listing[] {
  return [...directoryOf(log).all(), ...unregisteredNames(log).map(unlisted)];
}

function rowOf(
  log: Log,
  listing: Listing,
  plant: Plant,
  now: Date,
  forPhone?: ForPhone,
): Row & Pick<Status, 'isPassing'> {
  const stored = entriesOf(log, listing);
  const drive = driveOf(stored);
  const status = drive && statusOf(drive, plant, now);
  return {
    drive: listing.ids[0] ?? '',
    fromMs: now.getTime() - CLOCK_SLACK_MS,
    status: statusText(status),
    forPhone: forPhone?.(stored) ?? null,
    isPassing: status?.isPassing ?? false,
  };
}

/** The rows of the drives that the entries after `seq` bear on; null where they may bear on any, as a calibration does. */
export function rowsChangedSince(
  log: Log,
  seq: number,
  context: DriveContext,
  now: Date,
  forPhone: ForPhone,
): Row[] | null {
  const sql = 'SELECT seq FROM filing WHERE seq > :seq AND drive IS NULL AND visit IS NULL LIMIT 1';
  const voidsCalibration = `SELECT seq FROM entries WHERE seq > :seq AND kind = 'void'
    AND subject IN (SELECT hash FROM entries WHERE kind = 'calibration') LIMIT 1`;
  if (log.row(sql, { seq }) || log.row(voidsCalibration, { seq })) return null;
  const plant = plantOf(log, context);
  return listingsChangedSince(log, seq).map((listing) => rowOf(log, listing, plant, now, forPhone));
}

/** Every drive's row. Those that are missing or stale are worked out, and stored for the next time. */
export function statusRows(log: Log, context: DriveContext, now: Date, forPhone?: ForPhone): Row[] {
  const plant = plantOf(log, context);
  const basis = basisOf(log, plant);
  // The figures in a status's messages are in the units that the user chose.
  const units = context.units ?? '';
  const { lastSeq } = endOf(log);
  const listings = allListings(log);
  const known = basis === null ? null : storedRows(log, basis, units, now, forPhone !== undefined);
  const fresh: Row[] = [];
  const rows = listings.map((listing) => {
    const [id = ''] = listing.ids;
    const row = known?.rows.get(id);
    if (row && (!forPhone || row.forPhone !== null)) return row;
    const { isPassing, ...worked } = rowOf(log, listing, plant, now, forPhone);
    if (!isPassing) fresh.push(worked);
    return worked;
  });
  if (basis !== null && (fresh.length > 0 || known?.lastSeq !== lastSeq))
    keepRows(log, fresh, units, { basis, lastSeq });
  return rows;
}

/** Makes the next list work every status out afresh, after damage has been found that the stored ones may not show. */
export function forgetStatuses(log: Log): void {
  if (log.isCurrentFormat) log.writeIfFree(() => log.run('DELETE FROM status_basis'));
}

export interface HistoryFilter extends DriveFilter {
  /** Units that have records but are not in the register, too. */
  orUnregistered?: boolean;
}

function chosen(histories: History[], filter: HistoryFilter): History[] {
  const wanted = histories.filter(
    (history) => (filter.orUnregistered || isInRegister(history)) && isChosen(history.drive, filter),
  );
  return inTagOrder(wanted, ({ drive }) => drive);
}

/** In order of tag. */
export function historiesOf(log: Log, filter: HistoryFilter, now: Date, context: DriveContext = {}): History[] {
  const statuses = statusRows(log, context, now).flatMap(({ status }): Status | [] => parseStatus(status) ?? []);
  return chosen(
    statuses.map((status) => historyAt(status, now)),
    filter,
  );
}

/** The same from the entries alone, as things stood at the end of `lastDay` if that is given. */
export function freshHistories(
  log: Log,
  filter: HistoryFilter & { ids?: string[] },
  now: Date,
  context: DriveContext = {},
  lastDay?: string,
): History[] {
  const plant = plantOf(log, context, lastDay);
  const drives = (filter.ids?.map((id) => listingOf(log, id)) ?? allListings(log)).flatMap((listing) => {
    const drive = driveOf(entriesOf(log, listing), { lastDay });
    return drive ? historyOf(drive, plant, now) : [];
  });
  return chosen(drives, filter);
}

/** What a site's views are to say of the drives that these entries bear on, or with null of all. */
export function siteStatuses(log: Log, hashes: string[] | null, context: DriveContext): PublishedStatus[] {
  const firstSeq = hashes?.reduce(
    (first, hash) => Math.min(first, filedEntry(log, hash)?.seq ?? first),
    endOf(log).lastSeq + 1,
  );
  const ids = firstSeq === undefined ? null : listingsChangedSince(log, firstSeq - 1).map(({ ids: [id = ''] }) => id);
  const histories = ids
    ? freshHistories(log, { orRetired: true, ids }, log.now(), context)
    : historiesOf(log, { orRetired: true }, log.now(), context);
  return histories.flatMap(({ drive, last, decision, dueAt, routineAt, why, findings }) => {
    const { id, tag, location, route, intervalDays, isRetired, options, editedAt, isEditedApart } = drive;
    const listing = listingOf(log, id);
    const isShared = (key: string): boolean => directoryOf(log).tagged(keyOf(key)).length > 1;
    const tagKey = drive.namesakes.length > 0 || (isRetired && isShared(tag)) ? `${keyOf(tag)} ${id}` : keyOf(tag);
    const { verdict = null, frequencyHz = null, tensionN = null } = last?.measurement ?? {};
    const status = {
      key: id,
      id,
      tagKey,
      tag,
      location,
      route,
      intervalDays,
      isRetired,
      options,
      editedAt,
      isEditedApart,
      lastHash: last?.hash ?? null,
      verdict,
      frequencyHz,
      tensionN,
      decision: decision?.code ?? null,
      dueAt: last ? dueAt : (dueAt ?? routineAt),
      why,
      findings,
    };
    const ownTags = listing.tags.filter((key) => !isShared(key)).map(nameOfTag);
    const otherNames = new Set([...listing.ids.slice(1), ...ownTags]);
    return [status, ...[...otherNames].map((key) => ({ key, id, tagKey }))];
  });
}
