import { afterAll, type TestContext } from 'vitest';
import { saveMeasurement } from '../../../src/log/records.js';
import { endOf, storedEntries } from '../../../src/log/store/entries.js';
import { openLog } from '../../../src/log/store/log.js';
import { verifyLog } from '../../../src/log/store/verify.js';
import { siteAddress } from '../../../src/log/sync/address.js';
import { Site } from '../../../src/log/sync/site.js';
import { type Stage, syncLog } from '../../../src/log/sync/sync.js';
import { siteStatuses } from '../../../src/workspace/statuses.js';
import { needProgram } from '../../support/needs.js';
import { postgresFolder, startPostgres } from '../../support/postgres.js';
import { newLogPath } from '../log-files.js';
import { inLog, sampleMeasurement } from '../samples.js';

let cluster: ReturnType<typeof startPostgres> | undefined;
afterAll(async () => (await cluster)?.stop());

/** A new database, in a cluster that the tests of one file share. */
export async function newSite(context: TestContext, how?: string) {
  if (!postgresFolder) needProgram(context, 'initdb');
  cluster ??= startPostgres();
  const { port, folder, newDatabase } = await cluster;
  return { port, folder, ...(await newDatabase(how)) };
}

export async function sync(path: string, url: string, stage?: Stage, isJoining = false) {
  const site = await Site.open(siteAddress(url, {}));
  const log = openLog(path, { create: true });
  try {
    return await syncLog(log, site, { stage, isJoining, statusesOf: (tags) => siteStatuses(log, tags, {}) });
  } finally {
    log.close();
    site.close();
  }
}

let serial = 0;

/** Adds records to a log, and returns their ids. */
export function measure(path: string, count = 1, details = {}) {
  const sample = sampleMeasurement({ ringLength: 50, ...details });
  const save = (log) => saveMeasurement(log, { ...sample, technician: `fitter ${serial++}` });
  return inLog(path, (log) => log.write(() => Array.from({ length: count }, () => save(log))));
}

export function laptopWith(count: number) {
  const path = newLogPath();
  measure(path, count);
  return path;
}

/** The hashes in a log, which must verify. */
export function hashesIn(path: string) {
  return inLog(path, (log) => {
    const { fault } = verifyLog(log);
    if (fault) throw new Error(fault.message);
    return Array.from(storedEntries(log, endOf(log).lastSeq), ({ hash }) => hash).sort();
  });
}
