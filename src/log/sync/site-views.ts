// What dashboards read. Their grants and their own views rest on these, so add columns at the end, and change none.

export const IS_INTACT = "hash = encode(sha256(convert_to(body, 'UTF8')), 'hex')";

/** As `visitIdIn` and `driveNamesIn` give them for a row. `row` is its table's name with a dot, or ''. */
export const visitOf = (row: string): string =>
  `coalesce(${row}data #>> '{visit,id}', CASE ${row}kind WHEN 'void' THEN coalesce(${row}data ->> 'visit', left(${row}subject, 12)) ELSE left(${row}hash, 12) END)`;
export const driveNameOf = (row: string): string =>
  `coalesce(${row}data ->> 'driveId', ${row}data ->> 'id', 'tag:' || ${row}subject)`;

const IS_VOID = `EXISTS (SELECT FROM beltsonic.entries AS other WHERE other.kind = 'void' AND ${visitOf('other.')} = ${visitOf('record.')})`;

const rankOf = (row: string): string =>
  `(coalesce(${row}data #> '{visit,moves}', '0'), coalesce(${row}data #> '{visit,version}', '1'), coalesce(${row}data #>> '{visit,savedAt}', ''), ${row}hash)`;

const IS_LATEST_VERSION = `NOT EXISTS (SELECT FROM beltsonic.entries AS other
  WHERE other.kind = 'measurement' AND ${visitOf('other.')} = ${visitOf('record.')} AND ${rankOf('other.')} > ${rankOf('record.')})`;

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
  data ->> 'note' AS note, ${IS_VOID} AS is_void, ${IS_INTACT} AS is_intact, coalesce(status ->> 'tagKey', subject) AS tag_key, hash, data,
  data ->> 'decision' AS decision, coalesce(data -> 'findings', '[]') AS findings, data ->> 'notMeasured' AS not_measured,
  coalesce(status ->> 'id', data ->> 'driveId') AS drive_id, ${visitOf('')} AS visit_id
FROM beltsonic.entries AS record LEFT JOIN beltsonic.statuses ON key = ${driveNameOf('')}
WHERE kind = 'measurement' AND ${IS_LATEST_VERSION};

CREATE OR REPLACE VIEW beltsonic.drives AS
WITH named AS NOT MATERIALIZED (
  SELECT entries.*, coalesce(status ->> 'id', ${driveNameOf('')}) AS id, status ->> 'tagKey' AS tag_key
  FROM beltsonic.entries LEFT JOIN beltsonic.statuses ON key = ${driveNameOf('')}
), unpublished AS (
  SELECT id, max(seq) AS seq FROM named WHERE seq > (SELECT published_seq FROM beltsonic.site) GROUP BY id
), revision AS (
  -- An edit counts before a first registration, which another laptop may have made later from the same list.
  SELECT DISTINCT ON (id) id, coalesce(tag_key, subject) AS tag_key, subject, taken_at, data FROM named WHERE kind = 'drive'
  ORDER BY id, data -> 'replaces' = '[]', taken_at DESC, hash DESC
), judged AS (
  -- A sync that was cut off leaves entries that no status knows of. The latest edit and record then stand as they were saved.
  SELECT revision.id, tag_key, subject, status, coalesce(status, data) AS data,
    coalesce((status ->> 'editedAt')::timestamptz, taken_at) AS edited_at
  FROM revision LEFT JOIN unpublished USING (id)
  LEFT JOIN beltsonic.statuses ON key = id AND statuses.seq >= coalesce(unpublished.seq, 0)
)
SELECT data ->> 'tag' AS tag, data ->> 'location' AS location, data ->> 'route' AS route,
  data #>> '{options,belt}' AS belt, ${number('intervalDays')} AS interval_days, data -> 'isRetired' = 'true' AS is_retired,
  data -> 'options' AS options, edited_at, coalesce(status -> 'isEditedApart' = 'true', false) AS has_concurrent_edits,
  last_id, last_taken_at, coalesce(status ->> 'verdict', last_verdict) AS last_verdict,
  coalesce((status ->> 'frequencyHz')::float8, last_frequency_hz) AS last_frequency_hz,
  coalesce((status ->> 'tensionN')::float8, last_tension_n) AS last_tension_n, tag_key,
  status ->> 'decision' AS last_decision, due_at, CASE WHEN status IS NOT NULL THEN due_reason IS NOT NULL END AS is_due,
  due_reason, status -> 'findings' AS open_findings, id AS drive_id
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
    WHERE kind = 'measurement' AND ${driveNameOf('')} IN (judged.id, 'tag:' || judged.subject) AND data @? '$.belts[0]'
      AND NOT ${IS_VOID} AND ${IS_LATEST_VERSION}
    ORDER BY taken_at DESC LIMIT 1
  ) END
) AS last ON true;
`;
