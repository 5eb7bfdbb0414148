// What the page and the server agree on.

/** The token's name in the address that `web` prints. The page sends it back as a bearer token. */
export const TOKEN_KEY = 'token';

/** GET gives what a route file holds, or with `?since=END` only the drives that have changed. */
export const DRIVES_PATH = 'api/drives';

/** POST takes an outbox and gives its receipt. */
export const OUTBOX_PATH = 'api/outbox';
/** POST takes a list of hashes, and gives those that the log lacks. */
export const LACKING_PATH = 'api/lacking';
