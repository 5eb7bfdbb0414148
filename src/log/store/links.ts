import type { Log } from './log.js';

// Which entry was written after which, as the hashes say. `seq` numbers the entries of one file, each after its
// parents, and nearly every entry's only parent is the one before it. So only the others, the branch points, are loaded.

type BranchPoint = [seq: number, parents: number[]];

interface BranchPoints {
  from: number;
  to: number;
  /** In order of `seq`. */
  points: BranchPoint[];
}

const loaded = new WeakMap<Log, BranchPoints>();

function readBranchPoints(log: Log, from: number, to: number): BranchPoint[] {
  if (from > to) return [];
  const sql = `SELECT CAST(json_group_array(json_array(seq, json((
        SELECT json_group_array(parent.seq) FROM json_each(iif(json_valid(child.body), child.body, '{}'), '$.parents')
        JOIN entries AS parent ON parent.hash = value)))) AS BLOB) AS points
    FROM entries AS child WHERE seq BETWEEN :from AND :to
      AND substr(body, 1, 79) IS NOT '{"parents":["' || (SELECT hash FROM entries WHERE seq = child.seq - 1) || '"]'`;
  const points: BranchPoint[] = JSON.parse(String(log.row<{ points: Buffer }>(sql, { from, to })?.points ?? '[]'));
  return points.sort(([a], [b]) => a - b);
}

function branchPointsBetween(log: Log, from: number, to: number): BranchPoint[] {
  let known = loaded.get(log) ?? { from, to: from - 1, points: [] };
  if (from < known.from || to > known.to) {
    const points = [
      ...readBranchPoints(log, from, known.from - 1),
      ...known.points,
      ...readBranchPoints(log, known.to + 1, to),
    ];
    known = { from: Math.min(from, known.from), to: Math.max(to, known.to), points };
    loaded.set(log, known);
  }
  return known.points.filter(([seq]) => seq >= from && seq <= to);
}

/** Whether each entry in this stretch of the file follows the one before. */
export function isOneLine(log: Log, from: number, to: number): boolean {
  return branchPointsBetween(log, from + 1, to).every(([seq, parents]) => parents.includes(seq - 1));
}

function lastIndexUpTo(sorted: number[], most: number): number {
  let [low, high] = [-1, sorted.length - 1];
  while (low < high) {
    const middle = Math.ceil((low + high) / 2);
    if ((sorted[middle] ?? most) <= most) low = middle;
    else high = middle - 1;
  }
  return low;
}

/**
 * Visits the entries `seqs` in topological order, carrying a value along the links. Each is given the greatest value
 * that its visited ancestors returned.
 */
export function propagate<Value>(
  log: Log,
  seqs: number[],
  compare: (a: Value, b: Value) => number,
  visit: (seq: number, inherited: Value | undefined) => Value | undefined,
): void {
  const points = new Map(branchPointsBetween(log, seqs[0] ?? 1, seqs.at(-1) ?? 0));
  const visited = new Set(seqs);
  const stops = [...new Set([...seqs, ...points.keys()])].sort((a, b) => a - b);
  const passedOn: (Value | undefined)[] = [];
  for (const seq of stops) {
    const fromParents = (points.get(seq) ?? [seq - 1]).map((parent) => passedOn[lastIndexUpTo(stops, parent)]);
    const inherited = fromParents.filter((value) => value !== undefined).sort(compare);
    passedOn.push(visited.has(seq) ? visit(seq, inherited.at(-1)) : inherited.at(-1));
  }
}

/** Whether the log that `later` was written in already held `earlier`. Both are hashes. */
export function follows(log: Log, later: string, earlier: string): boolean {
  const sql = `SELECT (SELECT seq FROM entries WHERE hash = :earlier) AS first,
    (SELECT seq FROM entries WHERE hash = :later) AS last`;
  const { first = 0, last = 0 } = log.row<{ first: number; last: number }>(sql, { earlier, later }) ?? {};
  if (!first || first >= last) return false;
  let isReached = false;
  propagate<true>(
    log,
    [first, last],
    () => 0,
    (_, inherited) => {
      isReached = inherited ?? false;
      return true;
    },
  );
  return isReached;
}
