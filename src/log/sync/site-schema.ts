import { driveNameOf, VIEWS, visitOf } from './site-views.js';

const FORMAT_1 = String.raw`
-- An owner may have made the empty schema beforehand.
DO $$ BEGIN IF to_regnamespace('beltsonic') IS NULL THEN CREATE SCHEMA beltsonic; END IF; END $$;
CREATE TABLE beltsonic.site (format integer NOT NULL, edition uuid NOT NULL DEFAULT gen_random_uuid());
INSERT INTO beltsonic.site VALUES (1);

-- jsonb holds no NUL and no half of a surrogate pair, both of which a note may.
CREATE FUNCTION beltsonic.data_of(body text) RETURNS jsonb LANGUAGE plpgsql IMMUTABLE AS $$
BEGIN
  RETURN regexp_replace(replace(body, E'\\\\', E'\\u005c'), E'\\\\u(0000|d[89a-f]..)', '?', 'g')::jsonb -> 'data';
EXCEPTION WHEN data_exception THEN
  RETURN NULL;
END $$;

-- Laptops read only hash, body and rings. The columns after those serve the views.
CREATE TABLE beltsonic.entries (
  seq bigint GENERATED ALWAYS AS IDENTITY PRIMARY KEY,
  received_at timestamptz NOT NULL DEFAULT clock_timestamp(),
  hash text NOT NULL UNIQUE,
  body text NOT NULL,
  rings bytea,
  kind text,
  subject text,
  taken_at timestamptz,
  data jsonb GENERATED ALWAYS AS (beltsonic.data_of(body)) STORED
);
CREATE INDEX ON beltsonic.entries (kind, subject, taken_at);

-- Inserts take turns from before they draw a seq until they commit, so no row ever appears behind a laptop's cursor.
CREATE FUNCTION beltsonic.take_turn() RETURNS trigger LANGUAGE plpgsql AS $$
BEGIN
  PERFORM pg_advisory_xact_lock(TG_RELID::bigint);
  RETURN NULL;
END $$;
CREATE TRIGGER take_turn BEFORE INSERT ON beltsonic.entries EXECUTE FUNCTION beltsonic.take_turn();

-- Any other change makes every laptop compare all it has, and so send again what was deleted.
CREATE FUNCTION beltsonic.new_edition() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = '' AS $$
BEGIN
  UPDATE beltsonic.site SET edition = DEFAULT;
  RETURN NULL;
END $$;
CREATE TRIGGER new_edition AFTER UPDATE OR DELETE OR TRUNCATE ON beltsonic.entries
  EXECUTE FUNCTION beltsonic.new_edition();
`;

const FORMAT_2 = `
-- A table that is published for replication cannot be updated without a key.
ALTER TABLE beltsonic.site ADD PRIMARY KEY (format), ADD COLUMN published_seq bigint NOT NULL DEFAULT 0;

-- What laptops make of each drive, so that SQL needs no copy of their rules. seq is the last entry that they knew.
CREATE TABLE beltsonic.statuses (key text PRIMARY KEY, seq bigint NOT NULL, status jsonb NOT NULL);

-- Whoever may add entries may publish, so that this needs no grant of its own.
CREATE FUNCTION beltsonic.publish(known_seq bigint, statuses jsonb, is_last boolean) RETURNS void
LANGUAGE plpgsql SECURITY DEFINER SET search_path = '' AS $$
BEGIN
  IF NOT has_table_privilege(coalesce(nullif(current_setting('role'), 'none'), session_user), 'beltsonic.entries', 'INSERT') THEN
    RAISE insufficient_privilege;
  END IF;
  PERFORM pg_advisory_xact_lock('beltsonic.statuses'::regclass::oid::bigint);
  INSERT INTO beltsonic.statuses AS old SELECT value ->> 'key', known_seq, value FROM jsonb_array_elements(statuses)
  ON CONFLICT (key) DO UPDATE SET seq = excluded.seq, status = excluded.status WHERE excluded.seq >= old.seq;
  UPDATE beltsonic.site SET published_seq = known_seq WHERE is_last AND published_seq < known_seq;
END $$;

CREATE OR REPLACE FUNCTION beltsonic.new_edition() RETURNS trigger LANGUAGE plpgsql SECURITY DEFINER SET search_path = '' AS $$
BEGIN
  UPDATE beltsonic.site SET edition = DEFAULT, published_seq = 0;
  DELETE FROM beltsonic.statuses;
  RETURN NULL;
END $$;
`;

const FORMAT_3 = `
CREATE INDEX ON beltsonic.entries (kind, (${visitOf('')}));
CREATE INDEX ON beltsonic.entries (kind, (${driveNameOf('')}));

-- Statuses are now kept by the drive's id, so the next sync publishes them all again.
DELETE FROM beltsonic.statuses;
UPDATE beltsonic.site SET published_seq = 0;
`;

/** Step n takes a database from format n to format n + 1. Add steps; never change one that was released. */
const STEPS = [FORMAT_1, FORMAT_2, FORMAT_3];

/** A site's database with a higher number is refused. */
export const SITE_FORMAT = STEPS.length;

/** Sent as one message, so it is done whole or not at all. */
export function schemaFrom(format: number): string {
  return `${STEPS.slice(format).join('')} UPDATE beltsonic.site SET format = ${SITE_FORMAT}; ${VIEWS}`;
}
