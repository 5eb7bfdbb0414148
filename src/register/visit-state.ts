// What a visit that is under way comes to beside its drive's entries: the figures that it is judged by, the saved visit
// that it may continue, and its next version.
import { forAnyBelt } from '../drives/drive.js';
import type { Use } from '../drives/obstacles.js';
import type { DriveOptions } from '../drives/options.js';
import { isDescriptionName } from '../log/identity.js';
import type { LogRecord } from '../log/visits.js';
import { savedAtOf } from '../log/visits.js';
import { dayOf } from '../log/wording.js';
import type { Briefing } from '../visit/findings.js';
import { foundAt, NO_BRIEFING, openAfter } from '../visit/findings.js';
import { localTime } from '../visit/local-time.js';
import type { Measurement } from '../visit/measurement.js';
import { changesOf } from '../visit/measurement.js';
import type { Job } from '../visit/record.js';
import type { NewBelt, Visit } from '../visit/visit.js';
import type { VisitState } from './draft.js';
import { briefingOf } from './history/status.js';
import type { Subject } from './job.js';
import { jobFor } from './job.js';
import type { RegisteredDrive } from './registered-drive.js';
import { areSameOptions, driveOf } from './registered-drive.js';

/** A new reading continues a visit for this long after its last save. */
export const CONTINUES_MS = 15 * 60_000;

/** The date of a visit whose readings were typed in later. */
export type Dating = Pick<Measurement, 'takenAt' | 'timeZone' | 'enteredAt'>;

export const isWithin = (ms: number, time: string): boolean => Math.abs(Date.now() - Date.parse(time)) <= ms;
export const isOfToday = ({ measurement }: LogRecord): boolean =>
  dayOf(measurement.takenAt) === dayOf(localTime().takenAt);

function jobWith(subject: Subject, { id, visit, overrides }: VisitState, changes: DriveOptions, use: Use): Job {
  const job = jobFor(subject, { visitId: id, changes, overrides }, use);
  return visit.isSpotCheck ? { ...job, drive: forAnyBelt(job.drive) } : job;
}

/** The drive as the visit found it. `recorded` is the visit's latest version, if it has one. */
export function jobAsFound(subject: Subject, state: VisitState, use: Use, recorded?: Measurement): Job {
  // A belt keeps the condition that it was read in, although that reading or the time since has run it in.
  const condition = recorded && !recorded.newBelt && recorded.drive.condition === 'new' ? { condition: 'new' } : {};
  return jobWith(
    subject,
    { ...state, overrides: { ...condition, ...state.overrides } },
    state.visit.corrections ?? {},
    use,
  );
}

/** The drive with a new belt, of the same marking where `marking` is empty. */
export function newBeltFor(subject: Subject, state: VisitState, use: Use, marking: string): NewBelt {
  const { corrections, newBelt } = state.visit;
  const changes = changesOf({ corrections, newBelt: { ...newBelt, marking } });
  const { belt: _belt, ...others } = state.overrides;
  const overrides = { ...(marking ? others : state.overrides), condition: 'new' };
  const { drive, calibrations } = jobWith(subject, { ...state, overrides }, changes, use);
  return { marking, changes: newBelt?.changes, drive, calibrations };
}

/** What earlier visits left. A finding that this visit has saved is open too, and may be fixed before the day is out. */
export function briefingFor({ stored }: Subject, { id, visit }: VisitState, recorded?: Measurement): Briefing {
  const before = driveOf(stored, { withoutVisit: id });
  const briefing = before ? briefingOf(before) : NO_BRIEFING;
  if (!recorded) return briefing;
  const findings = recorded.findings?.filter(({ code }) => visit.findings?.some((each) => each.code === code));
  const sighting = { visitId: id, day: dayOf(recorded.takenAt), findings, visit: recorded.visit };
  return { ...briefing, findings: openAfter(briefing.findings, sighting) };
}

/** The visit without the repair of a finding of its own that has since been taken back. */
export function withoutIdleRepairs(subject: Subject, state: VisitState, recorded?: Measurement): Visit {
  const { id, visit } = state;
  const own = foundAt({ visitId: id, day: '', findings: recorded?.findings }).map((finding) => finding.id);
  const open = briefingFor(subject, state, recorded).findings.map((finding) => finding.id);
  return {
    ...visit,
    closes: visit.closes?.filter((closure) => !own.includes(closure.id) || open.includes(closure.id)),
  };
}

/**
 * The state with what was found to be on the machine. With a registered drive that is a change to the register, and
 * otherwise it holds for this visit alone. After a replacement it describes the new belt, and not the old.
 */
export function corrected(state: VisitState, options: DriveOptions, registered: RegisteredDrive | null): VisitState {
  const { visit } = state;
  const { belt, ...others } = options;
  const changes = visit.newBelt ? others : options;
  const newBelt = visit.newBelt && { ...visit.newBelt, marking: belt ?? visit.newBelt.marking };
  const without = (from: DriveOptions = {}): DriveOptions =>
    Object.fromEntries(Object.entries(from).filter(([key]) => !(key in changes)));
  if (!registered) return { ...state, visit: { ...visit, newBelt }, overrides: { ...state.overrides, ...changes } };
  const overrides = without(state.overrides);
  if (newBelt)
    return {
      ...state,
      visit: { ...visit, newBelt: { ...newBelt, changes: { ...newBelt.changes, ...changes } } },
      overrides,
    };
  const differing = Object.entries(changes).filter(([key, value]) => value !== (registered.options[key] ?? ''));
  return {
    ...state,
    visit: { ...visit, corrections: { ...without(visit.corrections), ...Object.fromEntries(differing) } },
    overrides,
  };
}

/**
 * The visit with this id, or else the drive's latest if it was made with the same overrides, provided that it is of today.
 * Machines with no tag cannot be told apart, so they continue no visit but their own.
 */
export function visitOfToday(
  { stored }: Subject,
  id: string,
  overrides: DriveOptions,
  isOwnOnly: boolean,
): LogRecord | undefined {
  const records = driveOf(stored)?.records ?? [];
  const mayContinue = ({ measurement: { visit, enteredAt } }: LogRecord): boolean =>
    visit !== undefined && !enteredAt && areSameOptions({ ...visit.overrides, ...overrides }, visit.overrides ?? {});
  const others = isOwnOnly || isDescriptionName(stored.ids[0] ?? '') ? [] : records.slice(-1);
  const record = records.find(({ visitId }) => visitId === id) ?? others.find(mayContinue);
  return record && !record.isAltered && (isOfToday(record) || isWithin(CONTINUES_MS, savedAtOf(record.measurement)))
    ? record
    : undefined;
}

/** A record as the visit's next version. Every version keeps the date of the first, which is that of its last reading. */
export function nextVersion(
  record: Measurement,
  { id, overrides, readAt }: VisitState,
  last?: Measurement,
  dating?: Dating,
): Measurement {
  const now = localTime();
  const savedAt = now.takenAt;
  const first = { ...now, takenAt: isWithin(CONTINUES_MS, readAt) ? savedAt : readAt, ...dating };
  const { takenAt, timeZone, enteredAt } = last ?? first;
  const visit = {
    id,
    version: last ? (last.visit?.version ?? 1) + 1 : 1,
    savedAt,
    moves: last?.visit?.moves,
    overrides: Object.keys(overrides).length > 0 ? overrides : undefined,
  };
  return { ...record, takenAt, timeZone, enteredAt, movedFrom: last?.movedFrom, visit };
}
