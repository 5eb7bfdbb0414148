/** "BELT", kept in the SQLite header so that a log is known without opening it. */
export const APPLICATION_ID = 0x42454c54;

function appendOnly(table: string): string {
  return ['UPDATE', 'DELETE']
    .map(
      (change) => `CREATE TRIGGER ${table}_no_${change.toLowerCase()} BEFORE ${change} ON ${table}
        BEGIN SELECT RAISE(ABORT, 'the log is append-only: use beltsonic log void'); END;`,
    )
    .join('\n');
}

/** A record that opens or closes a finding, or replaces a belt. Only a query in these very words uses their index. */
export const IS_EVENTFUL = `(instr(body, '"findings":[{') OR instr(body, '"fixed":["') OR instr(body, '"newBelt":{'))`;

/**
 * Step n takes a log from format n to format n + 1. Add steps; never change one that was released,
 * and never rewrite a `body`, because its hash is its identity.
 */
export const MIGRATIONS: readonly string[] = [
  `CREATE TABLE entries (
    seq INTEGER PRIMARY KEY,
    hash TEXT NOT NULL UNIQUE,
    kind TEXT NOT NULL,
    subject TEXT,
    at_ms INTEGER NOT NULL,
    day TEXT NOT NULL,
    route TEXT,
    verdict TEXT,
    body TEXT NOT NULL
  );
  CREATE INDEX entries_by_subject ON entries (kind, subject, at_ms);
  CREATE INDEX entries_by_time ON entries (kind, at_ms);
  CREATE TABLE rings (hash TEXT PRIMARY KEY, data BLOB NOT NULL);
  CREATE TABLE heads (hash TEXT PRIMARY KEY) WITHOUT ROWID;
  CREATE TABLE walks (route TEXT PRIMARY KEY, started_ms INTEGER NOT NULL) WITHOUT ROWID;
  ${appendOnly('entries')}
  ${appendOnly('rings')}`,
  // Logs of format 1 are read without this step, so only a write may rely on it. Those that had synced have the table.
  `CREATE TABLE IF NOT EXISTS sites (
     name TEXT PRIMARY KEY, sent_hash TEXT, received_seq INTEGER, mark_seq INTEGER, mark_stamp TEXT
   ) WITHOUT ROWID;
   ALTER TABLE sites ADD COLUMN first_hash TEXT;
   ALTER TABLE sites ADD COLUMN is_left INTEGER NOT NULL DEFAULT 0;
   CREATE INDEX eventful_entries ON entries (kind, subject, at_ms) WHERE ${IS_EVENTFUL}`,
];
