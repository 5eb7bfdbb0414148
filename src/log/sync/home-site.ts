import { InputError } from '../../errors.js';
import { hasEntry } from '../store/entries.js';
import type { Log } from '../store/log.js';
import type { Site } from './site.js';

// A log knows its site, so that one sync to the wrong address cannot join two plants for good.

interface KnownSite {
  name: Buffer;
  firstHash: Buffer | null;
  isLeft: number;
}

/**
 * Throws an InputError unless the site is the log's own, or `isJoining`. A site is its own if it has the same address,
 * or if its oldest entry is one that the log holds, as after a move. An empty database may be filled by any log.
 */
export async function enterSite(log: Log, site: Site, isJoining: boolean): Promise<void> {
  const firstHash = await site.firstHash();
  log.write(() => {
    const known = log.rows<KnownSite>(
      'SELECT CAST(name AS BLOB) AS name, CAST(first_hash AS BLOB) AS firstHash, is_left AS isLeft FROM sites',
    );
    const isThis = (each: KnownSite): boolean =>
      String(each.name) === site.name || String(each.firstHash) === firstHash;
    const homes = known.filter(({ isLeft }) => !isLeft);
    const isAkin = homes.length === 0 || firstHash === null || hasEntry(log, firstHash);
    const isHome = homes.some(isThis) || (isAkin && !known.some(isThis));
    if (!isHome && !isJoining) {
      throw new InputError(
        `${log.path} belongs to the site ${homes[0]?.name}, and ${site.name} holds another. Nothing was synced.\nCheck the address, or give each site its own --log. To join the two for good, add --join.`,
      );
    }
    if (!isHome) log.run('UPDATE sites SET is_left = 1');
    log.run(
      `INSERT INTO sites (name, first_hash) VALUES (:name, :firstHash)
       ON CONFLICT (name) DO UPDATE SET first_hash = :firstHash, is_left = 0`,
      { name: site.name, firstHash },
    );
  });
}
