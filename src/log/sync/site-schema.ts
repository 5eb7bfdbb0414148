/** A site's database with a higher number is refused. */
export const SITE_FORMAT = 1;

const TABLES = String.raw`
CREATE TABLE beltsonic.site (format integer NOT NULL, edition uuid NOT NULL DEFAULT gen_random_uuid());
INSERT INTO beltsonic.site VALUES (${SITE_FORMAT});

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

/** Null for anything but a number, so that one bad row cannot break a view. */
function number(path: string): string {
  return `CASE jsonb_typeof(data #> '{${path}}') WHEN 'number' THEN (data #>> '{${path}}')::float8 END`;
}

const VIEWS = `
CREATE VIEW beltsonic.records AS SELECT
  left(hash, 12) AS id,
  taken_at,
  data ->> 'tag' AS tag,
  data ->> 'location' AS location,
  data ->> 'route' AS route,
  data ->> 'technician' AS technician,
  data #>> '{drive,marking}' AS belt,
  data ->> 'verdict' AS verdict,
  ${number('frequencyHz')} AS frequency_hz,
  ${number('tensionN')} AS tension_n,
  ${number('drive,target,minHz')} AS target_min_hz,
  ${number('drive,target,maxHz')} AS target_max_hz,
  ${number('drive,target,minN')} AS target_min_n,
  ${number('drive,target,maxN')} AS target_max_n,
  ${number('drive,massKgPerM,value')} AS mass_kg_per_m,
  ${number('drive,spanM,value')} AS span_m,
  data @? '$.belts[*].beforeAdjustment.frequencyHz' AS was_adjusted,
  data ->> 'evidence' AS evidence,
  data ->> 'note' AS note,
  EXISTS (SELECT FROM beltsonic.entries WHERE kind = 'void' AND subject = record.hash) AS is_void,
  hash = encode(sha256(convert_to(body, 'UTF8')), 'hex') AS is_intact,
  subject AS tag_key,
  hash,
  data
FROM beltsonic.entries AS record WHERE kind = 'measurement';

CREATE VIEW beltsonic.drives AS
WITH unreplaced AS (
  SELECT hash, subject, taken_at, data FROM beltsonic.entries AS revision
  WHERE kind = 'drive' AND NOT EXISTS (
    SELECT FROM beltsonic.entries WHERE kind = 'drive' AND subject = revision.subject AND data -> 'replaces' ? revision.hash
  )
), drive AS (
  -- An edit counts before a first registration, which another laptop may have made later from the same sheet.
  SELECT DISTINCT ON (subject) *, count(*) OVER (PARTITION BY subject) > 1 AS has_concurrent_edits
  FROM (
    SELECT DISTINCT ON (subject, data - '{takenAt,technician,replaces,newBeltAt}'::text[]) * FROM unreplaced
    ORDER BY subject, data - '{takenAt,technician,replaces,newBeltAt}'::text[], taken_at DESC
  ) AS differing
  ORDER BY subject, data -> 'replaces' = '[]', taken_at DESC, hash DESC
)
SELECT
  data ->> 'tag' AS tag,
  data ->> 'location' AS location,
  data ->> 'route' AS route,
  data #>> '{options,belt}' AS belt,
  ${number('intervalDays')} AS interval_days,
  data -> 'isRetired' = 'true' AS is_retired,
  data -> 'options' AS options,
  taken_at AS edited_at,
  has_concurrent_edits,
  last.*,
  subject AS tag_key
FROM drive LEFT JOIN LATERAL (
  SELECT id AS last_id, taken_at AS last_taken_at, verdict AS last_verdict,
    frequency_hz AS last_frequency_hz, tension_n AS last_tension_n
  FROM beltsonic.records WHERE tag_key = drive.subject AND NOT is_void ORDER BY taken_at DESC LIMIT 1
) AS last ON true;
`;

/** Sent as one message, so it is made whole or not at all. An owner may have made the empty schema beforehand. */
export const SITE_SCHEMA = `
DO $$ BEGIN IF to_regnamespace('beltsonic') IS NULL THEN CREATE SCHEMA beltsonic; END IF; END $$;
${TABLES}
${VIEWS}`;
