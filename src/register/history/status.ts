// What a drive's entries say of it, as plain data that holds from one day to the next, so that a log can store it.

import { targetJson } from '../../drives/details.js';
import type { DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { obstaclesTo, whyIncomplete } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import type { TargetJson } from '../../drives/targets/target.js';
import type { Warning } from '../../errors.js';
import { compareOrder, isInFuture } from '../../log/clock.js';
import { isDescriptionName } from '../../log/identity.js';
import type { LogRecord } from '../../log/visits.js';
import { dayOf } from '../../log/wording.js';
import type { UnitSystem } from '../../units/format.js';
import { hasBrokenBelt } from '../../visit/decision/belt-set.js';
import type { Decision } from '../../visit/decision/decide.js';
import { decide } from '../../visit/decision/decide.js';
import type { Briefing } from '../../visit/findings.js';
import { BROKEN_BELT } from '../../visit/findings.js';
import type { Measurement, Verdict } from '../../visit/measurement.js';
import { isMeasured } from '../../visit/measurement.js';
import type { Words } from '../../words.js';
import { currentOptions, isOfFormerBelt, openFindings, presentFitting } from '../events.js';
import { solveDrive } from '../figures.js';
import { intervalOf } from '../interval.js';
import type { Plant, RegisteredDrive } from '../registered-drive.js';
import { isRegistered } from '../registered-drive.js';
import { DOUBT_CODES, driveDoubts, latestRecords, lossDoubts, recordDoubts } from './doubts.js';
import type { Correction } from './rejudge.js';
import { judgedToday } from './rejudge.js';
import type { TensionLoss } from './trend.js';
import { tensionLoss } from './trend.js';

export type DriveFacts = Pick<
  RegisteredDrive,
  | 'id'
  | 'tag'
  | 'location'
  | 'route'
  | 'intervalDays'
  | 'options'
  | 'isRetired'
  | 'formerTags'
  | 'conflicts'
  | 'namesakes'
> & {
  /** Null for a unit that was measured but never registered. */
  registeredAt: string | null;
  editedAt: string | null;
  /** Two logs have edited it, and no edit has seen both. */
  isEditedApart: boolean;
};

/** A drive in a word or three. The code is `leave` only where nothing casts doubt on that. */
export type Outcome = Pick<Decision, 'code' | 'tone' | 'headline'>;

export interface Status extends Briefing {
  drive: DriveFacts;
  /** The drive as it would be measured today. */
  today: DriveSnapshot &
    Pick<TargetJson, 'centreM' | 'alternatives'> & { units: UnitSystem; registeredOptions: DriveOptions };
  /** What stands in the way of measuring it, if anything. */
  obstacle: Words | null;
  /** What must be added before it can be judged; null when nothing is missing. */
  incomplete: Words | null;
  /** The target is one that the belt cannot bear. */
  isOverLimit: boolean;
  /** The latest reading of the belt that is on the drive, judged by the target that the drive has today. */
  last: LogRecord | null;
  /** The verdict that `last` was saved with, where that is another. */
  formerVerdict: Verdict | null;
  /** Null for a drive that was never measured. */
  decision: Outcome | null;
  corrected: Correction | null;
  isOrderInDoubt: boolean;
  /** When the latest visit was, with or without a reading. */
  lastVisitAt: string | null;
  /** When that visit was last worked at, which is later where it was continued. */
  lastWorkedAt: string | null;
  /** Why a visit since `last` could take no reading. */
  notMeasured: string | null;
  /** When the belt that was last measured was replaced or found broken. Its readings count for nothing since. */
  beltEndedAt: string | null;
  losingTension: TensionLoss | null;
  /** A conflict, a clash of tags, a wrong clock, or an entry that was altered or lost. */
  doubts: Warning[];
  /** The status can change with the clock alone: a belt is running in, or an entry is dated in the future. */
  isPassing: boolean;
}

const NEW_BELT: Outcome = { code: 'read-again', tone: 'doubt', headline: 'new belt, not yet measured' };
const BROKEN: Outcome = { code: 'replace', tone: 'stop', headline: 'broken belt' };
const IN_DOUBT: Outcome = { code: 'read-again', tone: 'doubt', headline: 'record in doubt' };

export function isDamaged({ doubts }: Pick<Status, 'doubts'>): boolean {
  return doubts.some(({ code }) => code === DOUBT_CODES.altered || code === DOUBT_CODES.lost);
}

/** Newest first: the visits since the last reading, that reading, and any others of its day. */
function latestVisits(records: LogRecord[]): Measurement[] {
  const visits: Measurement[] = [];
  for (const { measurement } of records.toReversed()) {
    const read = visits.find(isMeasured);
    if (read && dayOf(read.takenAt) !== dayOf(measurement.takenAt)) break;
    visits.push(measurement);
  }
  return visits;
}

/** What earlier visits have left for the next. A note on one untagged machine says nothing of a like one. */
export function briefingOf(drive: RegisteredDrive): Briefing {
  const noted = isDescriptionName(drive.id) ? undefined : latestVisits(drive.records).find(({ note }) => note);
  return {
    findings: openFindings(drive),
    lastNote: noted?.note ? { text: noted.note, day: dayOf(noted.takenAt) } : null,
  };
}

/** When the belt of `saved` was replaced or found broken. */
function endOfBelt(drive: RegisteredDrive, saved: LogRecord | undefined): string | null {
  const fitting = presentFitting(drive);
  if (fitting && (saved ? isOfFormerBelt(fitting, saved) : fitting.record)) return fitting.takenAt;
  const broken = drive.records.findLast(({ measurement }) => hasBrokenBelt(measurement));
  return broken && (!saved || compareOrder(saved, broken) <= 0) ? broken.measurement.takenAt : null;
}

/** A move also saves a version, but nobody is then at the drive. */
function lastWorkedAt({ takenAt, visit }: Measurement): string {
  return visit && visit.version > 1 && dayOf(visit.savedAt) === dayOf(takenAt) ? visit.savedAt : takenAt;
}

function factsOf(drive: RegisteredDrive): DriveFacts {
  const { id, tag, location, route, intervalDays, options, isRetired, formerTags, conflicts, namesakes, revisions } =
    drive;
  const registeredAt = revisions[0]?.data.takenAt ?? null;
  const openEdits = revisions.filter(({ hash, data }) => drive.heads.includes(hash) && data.replaces.length > 0);
  const isEditedApart = openEdits.length > 1 || conflicts.length > 0;
  const editedAt = revisions.at(-1)?.data.takenAt ?? null;
  return {
    id,
    tag,
    location,
    route,
    intervalDays,
    options,
    isRetired,
    formerTags,
    conflicts,
    namesakes,
    registeredAt,
    editedAt,
    isEditedApart,
  };
}

export function statusOf(drive: RegisteredDrive, plant: Plant, now: Date): Status {
  const { records, revisions } = drive;
  const today = solveDrive(drive, plant, {}, isRegistered(drive) ? currentOptions(drive, now) : drive.options);
  const latest = latestRecords(drive);
  const beltEndedAt = endOfBelt(drive, latest?.last);
  const saved = beltEndedAt === null ? latest?.last : undefined;
  const judged = saved && judgedToday(saved.measurement, drive, today, plant);
  const last = saved && judged ? { ...saved, measurement: judged.measurement } : null;
  const briefing = briefingOf(drive);
  const doubts = [...driveDoubts(drive), ...lossDoubts(drive, latest), ...(last ? recordDoubts(latest, now) : [])];

  const outcomeOf = (): Outcome | null => {
    if (beltEndedAt !== null) return briefing.findings.some(({ code }) => code === BROKEN_BELT) ? BROKEN : NEW_BELT;
    if (!last) return null;
    const { code, tone, headline } = decide(last.measurement, today.units);
    return code === 'leave' && (judged?.corrected || isDamaged({ doubts })) ? IN_DOUBT : { code, tone, headline };
  };
  const { centreM, alternatives } = targetJson(today);
  const { units, registeredOptions } = today;
  const times = [...revisions.map(({ data }) => data), ...records.map(({ measurement }) => measurement)];
  const measurements = records.map(({ measurement }) => measurement).reverse();
  return {
    drive: factsOf(drive),
    today: { ...snapshotOf(today), centreM, alternatives, units, registeredOptions },
    obstacle: obstaclesTo(today, 'register')[0] ?? null,
    incomplete: whyIncomplete(today),
    isOverLimit: today.problems.some(({ part }) => part === 'limit'),
    last,
    formerVerdict: saved && saved.measurement.verdict !== last?.measurement.verdict ? saved.measurement.verdict : null,
    decision: outcomeOf(),
    corrected: judged?.corrected ?? null,
    isOrderInDoubt: Boolean(last && latest?.isOrderInDoubt),
    lastWorkedAt: measurements[0] ? lastWorkedAt(measurements[0]) : null,
    lastVisitAt: records.at(-1)?.measurement.takenAt ?? null,
    notMeasured: latestVisits(records).find((visit) => visit.notMeasured || isMeasured(visit))?.notMeasured ?? null,
    beltEndedAt,
    ...briefing,
    losingTension:
      last && !isDescriptionName(drive.id) ? tensionLoss(measurements, last.measurement, intervalOf(drive)) : null,
    doubts,
    isPassing: today.condition === 'new' || times.some(({ takenAt }) => isInFuture(takenAt, now)),
  };
}
