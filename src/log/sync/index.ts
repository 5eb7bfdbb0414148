// Exchanges a log's entries with a site's PostgreSQL database.

export { siteAddress } from './address.js';
export { type PublishedStatus, Site } from './site.js';
export { type SyncResult, syncLog } from './sync.js';
