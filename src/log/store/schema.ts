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

/** The table that filing.ts fills. `temp` holds it for a log that may not be written to. */
export function filingTable(schema: 'main' | 'temp'): string {
  return `CREATE TABLE IF NOT EXISTS ${schema}.filing (
      seq INTEGER PRIMARY KEY, clock TEXT, position TEXT, drive TEXT, alias TEXT, visit TEXT, changes INTEGER,
      run INTEGER, ancestors TEXT
    );
    CREATE INDEX IF NOT EXISTS ${schema}.filing_by_drive ON filing (drive, visit, changes);
    CREATE INDEX IF NOT EXISTS ${schema}.filing_by_alias ON filing (alias) WHERE alias IS NOT NULL;
    CREATE INDEX IF NOT EXISTS ${schema}.filing_by_visit ON filing (visit)`;
}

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
  // Logs of format 1 are read without this step or the next, so only a write may rely on it. Those that had synced have the table.
  `CREATE TABLE IF NOT EXISTS sites (
     name TEXT PRIMARY KEY, sent_hash TEXT, received_seq INTEGER, mark_seq INTEGER, mark_stamp TEXT
   ) WITHOUT ROWID;
   ALTER TABLE sites ADD COLUMN first_hash TEXT;
   ALTER TABLE sites ADD COLUMN is_left INTEGER NOT NULL DEFAULT 0;
   CREATE INDEX eventful_entries ON entries (kind, subject, at_ms)
     WHERE (instr(body, '"findings":[{') OR instr(body, '"fixed":["') OR instr(body, '"newBelt":{'))`,
  // Format 3 adds tables that are derived from the entries. The first write fills `filing`, and the first list `statuses`.
  `DROP INDEX IF EXISTS eventful_entries;
   ${filingTable('main')};
   CREATE TABLE statuses (
     drive TEXT, units TEXT, from_ms INTEGER, status TEXT, for_phone TEXT, PRIMARY KEY (units, drive)
   );
   CREATE TABLE status_basis (basis TEXT NOT NULL, last_seq INTEGER NOT NULL)`,
];
