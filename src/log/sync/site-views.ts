// What dashboards read. Their grants and their own views rest on these, so add columns at the end, and change none.

export const IS_INTACT = "hash = encode(sha256(convert_to(body, 'UTF8')), 'hex')";
const IS_VOID = "EXISTS (SELECT FROM beltsonic.entries WHERE kind = 'void' AND subject = record.hash)";
/** The key of a drive's present tag, for an entry that may name a former one. */
const DRIVE_KEY = "coalesce(status ->> 'driveKey', subject)";

/** Null for anything but a number, so that one bad row cannot break a view. */
function number(path: string): string {
  return `CASE jsonb_typeof(data #> '{${path}}') WHEN 'number' THEN (data #>> '{${path}}')::float8 END`;
}

export const VIEWS = `
CREATE OR REPLACE VIEW beltsonic.records AS
SELECT left(hash, 12) AS id, taken_at, data ->> 'tag' AS tag, data ->> 'location' AS location, data ->> 'route' AS route,
  data ->> 'technician' AS technician, data #>> '{drive,marking}' AS belt, data ->> 'verdict' AS verdict,
  ${number('frequencyHz')} AS frequency_hz, ${number('tensionN')} AS tension_n,
  ${number('drive,target,minHz')} AS target_min_hz, ${number('drive,target,maxHz')} AS target_max_hz,
  ${number('drive,target,minN')} AS target_min_n, ${number('drive,target,maxN')} AS target_max_n,
  ${number('drive,massKgPerM,value')} AS mass_kg_per_m, ${number('drive,spanM,value')} AS span_m,
  data @? '$.belts[*].beforeAdjustment.frequencyHz' AS was_adjusted, data ->> 'evidence' AS evidence,
  data ->> 'note' AS note, ${IS_VOID} AS is_void, ${IS_INTACT} AS is_intact, ${DRIVE_KEY} AS tag_key, hash, data,
  data ->> 'decision' AS decision, coalesce(data -> 'findings', '[]') AS findings, data ->> 'notMeasured' AS not_measured
FROM beltsonic.entries AS record LEFT JOIN beltsonic.statuses ON key = subject
WHERE kind = 'measurement';

CREATE OR REPLACE VIEW beltsonic.drives AS
WITH replaced AS (
  SELECT jsonb_array_elements_text(data -> 'replaces') AS hash FROM beltsonic.entries
  WHERE kind = 'drive' AND jsonb_typeof(data -> 'replaces') = 'array'
), unreplaced AS (
  SELECT hash, ${DRIVE_KEY} AS subject, taken_at, data, data - '{takenAt,technician,replaces,newBeltAt,imported}'::text[] AS state
  FROM beltsonic.entries AS revision LEFT JOIN beltsonic.statuses ON key = subject
  WHERE kind = 'drive' AND NOT EXISTS (SELECT FROM replaced WHERE hash = revision.hash)
), drive AS (
  -- An edit counts before a first registration, which another laptop may have made later from the same sheet.
  SELECT DISTINCT ON (subject) *, count(*) OVER (PARTITION BY subject) > 1 AS has_concurrent_edits
  FROM (SELECT DISTINCT ON (subject, state) * FROM unreplaced ORDER BY subject, state, taken_at DESC) AS differing
  ORDER BY subject, data -> 'replaces' = '[]', taken_at DESC, hash DESC
), judged AS (
  -- A sync that was cut off leaves entries that no status knows of. The record then stands as it was saved.
  SELECT drive.*, status FROM drive LEFT JOIN beltsonic.statuses ON key = subject AND NOT EXISTS (
    SELECT FROM beltsonic.entries WHERE kind IN ('measurement', 'drive') AND subject = key AND seq > statuses.seq
  )
)
SELECT coalesce(status, data) ->> 'tag' AS tag, data ->> 'location' AS location, data ->> 'route' AS route,
  data #>> '{options,belt}' AS belt, ${number('intervalDays')} AS interval_days, data -> 'isRetired' = 'true' AS is_retired,
  data -> 'options' AS options, taken_at AS edited_at, has_concurrent_edits, last_id, last_taken_at,
  coalesce(status ->> 'verdict', last_verdict) AS last_verdict, last_frequency_hz,
  coalesce((status ->> 'tensionN')::float8, last_tension_n) AS last_tension_n, subject AS tag_key,
  status ->> 'decision' AS last_decision, due_at, CASE WHEN status IS NOT NULL THEN due_reason IS NOT NULL END AS is_due,
  due_reason, status -> 'findings' AS open_findings
FROM judged
CROSS JOIN LATERAL (
  SELECT (status ->> 'dueAt')::date AS due_at,
    coalesce(status ->> 'why', CASE WHEN (status ->> 'dueAt')::date <= current_date THEN 'interval' END) AS due_reason
) AS due
LEFT JOIN LATERAL (
  SELECT left(hash, 12) AS last_id, taken_at AS last_taken_at, data ->> 'verdict' AS last_verdict,
    ${number('frequencyHz')} AS last_frequency_hz, ${number('tensionN')} AS last_tension_n
  FROM beltsonic.entries WHERE ${IS_INTACT} AND hash = CASE WHEN status IS NOT NULL THEN status ->> 'lastHash' ELSE (
    SELECT hash FROM beltsonic.entries AS record
    WHERE kind = 'measurement' AND subject = judged.subject AND data @? '$.belts[0]' AND NOT ${IS_VOID}
    ORDER BY taken_at DESC LIMIT 1
  ) END
) AS last ON true;
`;
