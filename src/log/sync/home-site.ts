import { InputError } from '../../errors.js';
import { keyOf, nameSome } from '../../text.js';
import { describeOtherMachines } from '../identity.js';
import { entriesOfKind } from '../kinds.js';
import { findEntries, hasEntry, queryJson } from '../store/entries.js';
import type { Log } from '../store/log.js';
import type { Site } from './site.js';

// A log knows its site, so that one sync to the wrong address cannot join two plants for good.

interface KnownSite {
  name: Buffer;
  firstHash: Buffer | null;
  isLeft: number;
}

const HASHES_A_QUERY = 1000;

async function sharesEntry(log: Log, site: Site): Promise<boolean> {
  const hashes = queryJson<string>(log, 'SELECT json_group_array(hash) FROM entries');
  for (let start = 0; start < hashes.length; start += HASHES_A_QUERY) {
    if ((await site.holding(hashes.slice(start, start + HASHES_A_QUERY))).size > 0) return true;
  }
  return false;
}

/** The log's tags that the site has too, but has never given the belt and place that the log has. */
async function tagsOfOtherMachines(log: Log, site: Site): Promise<string[]> {
  const revisions = entriesOfKind(findEntries(log, "kind = 'drive'").entries, 'drive').map(({ data }) => data);
  const there = new Map<string, Awaited<ReturnType<Site['descriptions']>>>();
  for (const each of revisions.length > 0 ? await site.descriptions() : [])
    there.set(each.key, [...(there.get(each.key) ?? []), each]);
  const agreeing = revisions.filter((own) =>
    there.get(keyOf(own.tag))?.some((other) => !describeOtherMachines(own, other)),
  );
  const agreed = new Set(agreeing.map(({ tag }) => keyOf(tag)));
  return [...new Set(revisions.map(({ tag }) => tag))].filter(
    (tag) => there.has(keyOf(tag)) && !agreed.has(keyOf(tag)),
  );
}

/** A log that has never synced is another plant's if it shares nothing with the site, and its tags mean other machines. */
export async function requireSamePlant(log: Log, site: Site): Promise<void> {
  const hasSynced = log.write(() => log.row('SELECT 1 FROM sites') !== undefined);
  const firstHash = hasSynced ? null : await site.firstHash();
  if (firstHash === null || hasEntry(log, firstHash)) return;
  const tags = await tagsOfOtherMachines(log, site);
  if (tags.length === 0 || (await sharesEntry(log, site))) return;
  throw new InputError(
    `${log.path} seems to be another plant's log: at ${site.name}, ${nameSome(tags, 5)} ${tags.length > 1 ? 'have' : 'has'} another belt or place. Nothing was synced.\nCheck the address and --log. To join the two for good, add --join: drives that share a tag then stay apart.`,
  );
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
