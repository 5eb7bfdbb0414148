import { dayOf } from '../../log/wording.js';
import { keyOf } from '../../text.js';
import type { Briefing } from '../../visit/findings.js';
import { openAfter } from '../../visit/findings.js';
import type { RouteDrive } from '../route-file.js';
import type { RecordSummary } from './storage.js';

// What this phone knows of a round: the list as it was written, and what has been saved here since.

export const unitOfTag = (tag: string): string => `tag ${keyOf(tag)}`;

/** The records of one unit, newest first. Version 1 noted no unit, so those with no tag count as the plain meter's. */
export function visitsTo(unit: string, visits: RecordSummary[]): RecordSummary[] {
  return visits.filter(({ tag, visit }) => (tag === null ? (visit?.unit ?? '') : unitOfTag(tag)) === unit);
}

/** Those that the list does not take into account. */
function unlisted(listed: RouteDrive | undefined, visits: RecordSummary[]): RecordSummary[] {
  const writtenMs = Date.parse(listed?.phone.writtenAt ?? '') || 0;
  return visits.filter(({ state, takenAt }) => state !== 'logged' || Date.parse(takenAt) > writtenMs);
}

export interface Past extends Briefing {
  last: RouteDrive['phone']['last'];
}

/** `visits` are the drive's own. */
export function pastOf(listed: RouteDrive | undefined, visits: RecordSummary[]): Past {
  const past: Past = {
    findings: listed?.phone.findings ?? [],
    lastNote: listed?.phone.lastNote ?? null,
    last: listed?.phone.last ?? null,
  };
  for (const { visit, takenAt, frequencyHz, verdict } of unlisted(listed, visits).toReversed()) {
    past.findings = openAfter(past.findings, visit ?? {}, dayOf(takenAt));
    if (Date.parse(takenAt) < Date.parse(past.last?.takenAt ?? '')) continue;
    if (visit?.note) past.lastNote = { text: visit.note, day: dayOf(takenAt) };
    if (visit?.isMeasured ?? true) past.last = { ...visit, takenAt, frequencyHz, verdict };
  }
  return past;
}

/** A drive with an open finding is still due after its visit, but it is done for this round. */
const ROUND_MS = 12 * 3_600_000;

/** The units that were visited on this round. */
export function doneUnits(drives: RouteDrive[], visits: RecordSummary[]): Set<string> {
  const sinceMs = Math.min(Date.now() - ROUND_MS, Date.parse(drives[0]?.phone.writtenAt ?? '') || Infinity);
  return new Set(
    visits.flatMap(({ tag, takenAt }) => (tag !== null && Date.parse(takenAt) > sinceMs ? unitOfTag(tag) : [])),
  );
}

/** The drive to go to next: one on the same route if there is one, and after this one in the list. */
export function nextDue(
  drives: RouteDrive[],
  visits: RecordSummary[],
  from: RouteDrive | undefined,
): RouteDrive | undefined {
  const [done, at] = [doneUnits(drives, visits), from ? drives.indexOf(from) : -1];
  const due = [...drives.slice(at + 1), ...drives.slice(0, Math.max(0, at))].filter(
    ({ tag, retired, phone }) => phone.due && !retired && !done.has(unitOfTag(tag)),
  );
  return due.find(({ route }) => route === from?.route) ?? due[0];
}
