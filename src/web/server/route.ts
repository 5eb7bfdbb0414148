import { deflateRawSync } from 'node:zlib';
import { ownBeltsIn } from '../../belts/catalogue/catalogue.js';
import type { DriveContext } from '../../drives/drive.js';
import { calibrationsInForce } from '../../log/calibrations.js';
import type { Entry } from '../../log/kinds.js';
import { filedEntry } from '../../log/store/filing.js';
import type { Log } from '../../log/store/log.js';
import { recordsIn } from '../../log/visits.js';
import { historyAt, isInRegister } from '../../register/history/history.js';
import type { Status } from '../../register/history/status.js';
import { HISTORY_LENGTH } from '../../register/history/trend.js';
import type { DriveEntries } from '../../register/registered-drive.js';
import { isOfDrive } from '../../register/registered-drive.js';
import { describeEvents } from '../../visit/findings.js';
import { localTime } from '../../visit/local-time.js';
import { isMeasured } from '../../visit/measurement.js';
import { inTagOrder, isChosen, listingOf } from '../../workspace/drives.js';
import { exportedDrive } from '../../workspace/export.js';
import { plantIdsOf } from '../../workspace/plant.js';
import { parseStatus, rowsChangedSince, statusRows } from '../../workspace/statuses.js';
import type { RouteDrive, RoutePlant } from '../route-file.js';
import { packEntries, summaryOf } from '../route-file.js';

/** Leaves out what no rule looks at: what lists said, and old visits that were nothing but a reading. */
function forPhone(stored: DriveEntries): string {
  const readings = recordsIn(stored.entries).filter(
    (record) => !record.voided && isOfDrive(stored, record) && isMeasured(record.measurement),
  );
  const unneeded = readings
    .slice(0, -(HISTORY_LENGTH + 1))
    .filter(
      ({ measurement, isAltered, follows }) =>
        !(describeEvents(measurement).length || measurement.corrections || isAltered || follows),
    );
  const hashes = new Set(unneeded.flatMap(({ hash, earlier }) => [hash, ...earlier]));
  const entries = stored.entries
    .filter(({ hash }) => !hashes.has(hash))
    .map(
      (entry): Entry => (entry.kind === 'drive' ? { ...entry, data: { ...entry.data, imported: undefined } } : entry),
    );
  return packEntries({ ...stored, entries }, (bytes) => deflateRawSync(bytes, { level: 3 }));
}

export interface RouteChoice {
  route?: string;
  /** The `end` of a list that the page has. The drives that have changed since are given, whatever their route. */
  since?: string;
}

export function routeOf(log: Log, context: DriveContext, { route, since }: RouteChoice = {}): RouteDrive[] {
  const now = new Date();
  // Read first, so that what another process saves meanwhile is sent again the next time.
  const end = log.row<{ hash: Buffer }>('SELECT CAST(hash AS BLOB) AS hash FROM entries ORDER BY seq DESC LIMIT 1');
  const sinceSeq = since === undefined ? undefined : filedEntry(log, since)?.seq;
  const changed = sinceSeq === undefined ? null : rowsChangedSince(log, sinceSeq, context, now, forPhone);
  const all = (changed ?? statusRows(log, context, now, forPhone)).flatMap((row) => {
    const status = parseStatus(row.status);
    return status && isInRegister(status) ? { status, entries: row.forPhone ?? '' } : [];
  });
  const isOnRoute = ({ status }: { status: Status }): boolean =>
    changed !== null || isChosen(status.drive, { route, orRetired: true });
  const plant: RoutePlant = {
    ids: plantIdsOf(log),
    calibrations: calibrationsInForce(log),
    ownBelts: ownBeltsIn(context.catalogue),
    units: context.units ?? null,
    route: route ?? null,
    otherTags: all.flatMap((each) => (isOnRoute(each) ? [] : each.status.drive.tag)),
    end: end?.hash.toString(),
    isPartial: changed ? true : undefined,
  };
  const writtenAt = localTime(now).takenAt;
  return inTagOrder(all.filter(isOnRoute), ({ status }) => status.drive).map(({ status, entries }, at) => {
    const { id, formerTags } = status.drive;
    const phone = { writtenAt, ...summaryOf(historyAt(status, now)), ids: listingOf(log, id).ids, formerTags, entries };
    return { ...exportedDrive(status), phone: at === 0 ? { ...phone, plant } : phone };
  });
}
