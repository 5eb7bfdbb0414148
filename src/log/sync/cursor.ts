import type { Log } from '../store/log.js';
import type { Mark, Site } from './site.js';

/**
 * How far a log and a site are known to agree. It only saves time: without one, a sync compares everything.
 * It lives in the log, so that a copied or restored log brings the cursor that is true of it.
 */
export interface Cursor {
  /** The site has every entry of the log up to this one. */
  sentSeq: number;
  /** The log has every row of the site up to this one. */
  receivedSeq: number;
  /** The site's last row at the time. While that stands, so do all before it. */
  mark: Mark;
}

/** Null if there is none, or if the site or the log has since lost something. */
export async function loadCursor(log: Log, site: Site): Promise<Cursor | null> {
  const row = log.row<{ sentSeq: number; receivedSeq: number; seq: number; stamp: Buffer }>(
    `SELECT entries.seq AS sentSeq, received_seq AS receivedSeq, mark_seq AS seq, CAST(mark_stamp AS BLOB) AS stamp
     FROM sites JOIN entries ON hash = sent_hash WHERE name = :name`,
    { name: site.name },
  );
  if (!row) return null;
  const mark = await site.mark(row.seq);
  return mark.stamp === String(row.stamp) ? { sentSeq: row.sentSeq, receivedSeq: row.receivedSeq, mark } : null;
}

export function saveCursor(log: Log, { name }: Site, { sentSeq, receivedSeq, mark }: Cursor): void {
  log.run(
    `UPDATE sites SET sent_hash = (SELECT hash FROM entries WHERE seq = :sentSeq), received_seq = :receivedSeq,
       mark_seq = :seq, mark_stamp = :stamp WHERE name = :name`,
    { name, sentSeq, receivedSeq, ...mark },
  );
}
