import type { DriveContext } from '../../drives/drive.js';
import type { Warning } from '../../errors.js';
import { latestRecords } from '../../log/latest.js';
import type { LogRecord } from '../../log/records.js';
import { standingRecords } from '../../log/records.js';
import type { Log } from '../../log/store/log.js';
import { dayOf } from '../../log/wording.js';
import type { Decision } from '../../visit/decision/decide.js';
import { decide } from '../../visit/decision/decide.js';
import type { Briefing } from '../../visit/findings.js';
import type { Measurement, Verdict } from '../../visit/measurement.js';
import { isMeasured } from '../../visit/measurement.js';
import type { LoggedDrive } from '../drive-setup.js';
import { solveInLog } from '../drive-setup.js';
import type { BeltLife, DriveEvent } from '../events.js';
import {
  beltLives,
  currentOptions,
  eventOf,
  eventsOf,
  isOfFormerBelt,
  openFindings,
  presentFitting,
} from '../events.js';
import { dayAt, intervalOf } from '../interval.js';
import type { RegisteredDrive } from '../revisions.js';
import { driveDoubts, recordDoubts } from './doubts.js';
import type { Correction } from './rejudge.js';
import { judgedToday } from './rejudge.js';
import type { TensionLoss } from './trend.js';
import { tensionLoss } from './trend.js';

// What the log knows of one drive, before anything is made of it.

export interface Facts extends Briefing {
  drive: RegisteredDrive;
  /** As it would be measured today. */
  today: LoggedDrive;
  /** Its latest record that holds a reading, judged by the target that the drive has today. */
  last: LogRecord | null;
  /** The verdict that `last` was saved with, where that is another. */
  formerVerdict: Verdict | null;
  /** What `last` comes to. */
  decision: Decision | null;
  corrected: Correction | null;
  isOrderInDoubt: boolean;
  /** Its latest record, with or without a reading. */
  lastVisit: LogRecord | null;
  /** Why a visit since `last` could take no reading. */
  notMeasured: string | null;
  /** The fitting of a belt that has not been measured since. */
  unreadBelt: DriveEvent | null;
  belts: BeltLife[];
  losingTension: TensionLoss | null;
  /** A conflict, a wrong clock or an altered entry. */
  doubts: Warning[];
}

/** Several readers each want the first few of the same records, which are read only once. */
function replayable<Item>(source: Iterator<Item>): (isWanted?: (item: Item) => boolean) => Generator<Item> {
  const seen: Item[] = [];
  return function* (isWanted = () => true) {
    for (let at = 0; ; at++) {
      const next = at < seen.length ? { value: seen[at] as Item, done: false } : source.next();
      if (next.done) return;
      seen[at] = next.value;
      if (isWanted(next.value)) yield next.value;
    }
  };
}

const hasReading = ({ measurement }: LogRecord): boolean => isMeasured(measurement);

/** Newest first: the visits since the last reading, that reading, and any others of its day. */
function latestVisits(newestFirst: Iterable<LogRecord>): Measurement[] {
  const visits: Measurement[] = [];
  for (const { measurement } of newestFirst) {
    const read = visits.find(isMeasured);
    if (read && dayOf(read.takenAt) !== dayOf(measurement.takenAt)) break;
    visits.push(measurement);
  }
  return visits;
}

/** `lone` stands for all the records of a unit that has no tag. */
export function factsOf(log: Log, drive: RegisteredDrive, now: Date, context: DriveContext, lone?: LogRecord): Facts {
  const { tag } = drive;
  const records = replayable(lone ? [lone].values() : standingRecords(log, { tag }));
  const events = lone ? [eventOf(lone)] : eventsOf(log, drive);
  const today = solveInLog(log, drive, context, {}, lone ? drive.options : currentOptions(log, drive, now, events));
  const latest = latestRecords(log, tag, records(hasReading));
  const saved = latest?.last;
  const judged = saved && judgedToday(log, saved.measurement, today, context);
  const last = saved && judged ? { ...saved, measurement: judged.measurement } : null;

  const [lastVisit = null] = records();
  const visits = latestVisits(records());
  const noted = visits.find(({ note }) => note);
  const latestTry = visits.find((visit) => visit.notMeasured || isMeasured(visit));
  const fitting = presentFitting(drive, events);
  const unreadBelt = fitting && (!saved || isOfFormerBelt(log, fitting, saved)) ? fitting : null;
  return {
    drive,
    today,
    last,
    lastVisit,
    unreadBelt,
    formerVerdict: saved && saved.measurement.verdict !== last?.measurement.verdict ? saved.measurement.verdict : null,
    decision: last && decide(last.measurement, today.units),
    corrected: judged?.corrected ?? null,
    isOrderInDoubt: latest?.isOrderInDoubt ?? false,
    notMeasured: latestTry?.notMeasured ?? null,
    findings: openFindings(log, events),
    lastNote: noted?.note ? { text: noted.note, day: dayOf(noted.takenAt) } : null,
    belts: beltLives(drive, events, dayAt(now)),
    losingTension: last && !unreadBelt ? tensionLoss(records(), last.measurement, intervalOf(drive)) : null,
    doubts: [...driveDoubts(drive), ...(latest ? recordDoubts(latest, now) : [])],
  };
}
