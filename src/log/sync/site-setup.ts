import { StorageError } from '../../errors.js';
import type { Connection } from './connection.js';
import { SITE_FORMAT, schemaFrom } from './site-schema.js';

// Makes a site's schema, or brings it up to date.

interface SiteState {
  /** 0 where there is no schema. */
  format: number;
  edition: string;
  isOwner: boolean;
  nowMs: number;
}

async function stateOf(connection: Connection): Promise<SiteState> {
  const none = { format: 0, edition: '', isOwner: true, nowMs: Date.now() };
  if ((await connection.query("SELECT WHERE to_regclass('beltsonic.site') IS NOT NULL")).length === 0) return none;
  const [state] = await connection.query<SiteState>(
    `SELECT format, edition, pg_has_role(relowner, 'USAGE') AS "isOwner", 1000 * extract(epoch FROM now())::float8 AS "nowMs"
     FROM beltsonic.site, pg_class WHERE pg_class.oid = 'beltsonic.site'::regclass`,
  );
  return state ?? none;
}

async function requireUnicode(connection: Connection): Promise<void> {
  const [row] = await connection.query<{ server_encoding: string }>('SHOW server_encoding');
  if (['UTF8', 'SQL_ASCII'].includes(row?.server_encoding ?? '')) return;
  throw new StorageError(
    `${connection.name} is in ${row?.server_encoding}, which cannot hold every name and note.\nUse a database created with ENCODING 'UTF8'.`,
  );
}

export async function prepareSite(connection: Connection): Promise<SiteState> {
  const found = await stateOf(connection);
  if (found.format > SITE_FORMAT) {
    throw new StorageError(`${connection.name} was set up by a newer beltsonic, and was left as it is. Update.`);
  }
  if (found.format === SITE_FORMAT || !found.isOwner) return found;
  if (found.format === 0) await requireUnicode(connection);
  try {
    await connection.query(schemaFrom(found.format));
  } catch (error) {
    // Another laptop may have done it at the same moment.
    if ((await stateOf(connection)).format !== SITE_FORMAT) throw error;
  }
  return stateOf(connection);
}
