// What a visit comes to: the measurement that every screen shows, and that is saved.

import type { DriveSnapshot } from '../drives/drive.js';
import { forAnyBelt, forBelt, snapshotOf } from '../drives/drive.js';
import type { Warning } from '../errors.js';
import type { ReadDrive } from './decision/belt-set.js';
import { decidingBelt, missingBelts, spreadOf } from './decision/belt-set.js';
import { decide } from './decision/decide.js';
import { newestOfEachKind, visitWarnings } from './decision/warnings.js';
import { localTime } from './local-time.js';
import type { BeltReadings, DecisionCode, Evidence, Measurement, Reading } from './measurement.js';
import { asFound, isMeasured } from './measurement.js';
import { whyTooFarApart } from './readings/agreement.js';
import { beltReadings, levelOf } from './readings/belt-readings.js';
import { readingOfForce, readingOfPlucks } from './readings/reading.js';
import type { Visit } from './visit.js';

/** The drive being measured, and by whom. `calibrations` holds the one that gave its mass, if any. */
export type Job = Pick<Measurement, 'drive' | 'driveId' | 'tag' | 'location' | 'route' | 'technician' | 'calibrations'>;

/** The figures that a record repeats from its belts. */
export function summaryOf(
  read: ReadDrive,
): Pick<Measurement, 'frequencyHz' | 'tensionN' | 'verdict' | 'setSpread'> & { decision: DecisionCode } {
  const { frequencyHz, tensionN, verdict } = decidingBelt(read).asLeft;
  return { frequencyHz, tensionN, verdict, decision: decide(read).code, setSpread: spreadOf(read) };
}

/** A record is only as good as its weakest reading, so it is named by that. Each pluck says its own. */
function evidenceOf(belts: BeltReadings[]): Evidence {
  if (belts.length === 0) return 'none';
  const kinds = belts.flatMap(({ asLeft }) =>
    asLeft.plucks.length > 0 ? asLeft.plucks.map(({ evidence }) => evidence) : 'gauge',
  );
  return (['gauge', 'typed', 'meter-readings'] as const).find((kind) => kinds.includes(kind)) ?? 'plucks';
}

/** Why the plucks of some belt give no reading at all; null when nothing is wrong with them. */
export function whyNoReading({ drive, belts }: ReadDrive): string | null {
  for (const { number, beforeAdjustment, asLeft } of belts) {
    const reason = whyTooFarApart(asLeft.plucks) ?? whyTooFarApart(beforeAdjustment?.plucks ?? []);
    if (reason) return drive.beltCount > 1 ? `Belt ${number}: ${reason}` : reason;
  }
  return null;
}

/** The job as it stands: with the new belt, once the old one has been replaced. */
export function jobAt(job: Job, { newBelt }: Visit): Job {
  return newBelt ? { ...job, drive: newBelt.drive, calibrations: newBelt.calibrations } : job;
}

/** Where the belt was replaced, the old one's reading is the as-found. It is stale until the new one has been read. */
function withOldBelts(job: Job, visit: Visit, belts: BeltReadings[]): BeltReadings[] {
  const old = visit.newBelt ? beltReadings(visit.newBelt.oldSteps, job.drive) : [];
  const replaced = old
    .filter((belt) => !whyTooFarApart(asFound(belt).plucks))
    .map((oldBelt): BeltReadings => {
      const found = { ...asFound(oldBelt), isOfOldBelt: true as const };
      const belt = belts.find(({ number }) => number === oldBelt.number);
      if (!belt) return { number: oldBelt.number, beforeAdjustment: null, asLeft: found, isStale: true };
      const before = belt.previous ?? belt.beforeAdjustment;
      return {
        ...belt,
        beforeAdjustment: found,
        ...(before && { previous: levelOf(before) }),
      };
    });
  return [...new Map([...belts, ...replaced].map((belt) => [belt.number, belt])).values()].sort(
    (a, b) => a.number - b.number,
  );
}

/** A finding with no note of its own takes the visit's. A note and nothing else says that the drive was not measured. */
function eventsOf(
  { drive }: Job,
  visit: Visit,
  hasReading: boolean,
): Pick<Measurement, 'findings' | 'fixed' | 'closes' | 'newBelt' | 'corrections' | 'notMeasured'> {
  const { findings = [], closes = [], corrections = {}, newBelt, note } = visit;
  const events = {
    ...(findings.length > 0 && { findings: findings.map((each) => ({ code: each.code, note: each.note ?? note })) }),
    ...(closes.length > 0 && { fixed: [...new Set(closes.map(({ code }) => code))], closes }),
    ...(newBelt && {
      newBelt: {
        oldMarking: drive.marking,
        ...(newBelt.marking && { marking: newBelt.marking }),
        ...(newBelt.changes && { changes: newBelt.changes }),
      },
    }),
  };
  const notMeasured = visit.notMeasured ?? (note && Object.keys(events).length === 0 ? 'other' : undefined);
  return {
    ...events,
    ...(Object.keys(corrections).length > 0 && { corrections }),
    ...(notMeasured && !hasReading && { notMeasured }),
  };
}

/** Null while there is nothing to record, and while `whyNoReading`, unless the visit has other news. */
export function measurementOf(given: Job, visit: Visit, meterWarnings: Warning[] = []): Measurement | null {
  const job = jobAt(given, visit);
  const heard = beltReadings(visit.steps, job.drive);
  const isUsable = !whyNoReading({ drive: job.drive, belts: heard });
  const belts = withOldBelts(given, visit, isUsable ? heard : []);
  const events = eventsOf(given, visit, isMeasured({ belts }));
  // A correction is in the register already, and makes no record by itself.
  if (belts.length === 0 && Object.keys(events).every((key) => key === 'corrections')) return null;
  const unread = belts.length > 0 && !visit.isSpotCheck ? missingBelts({ drive: job.drive, belts }) : [];
  const read = { drive: job.drive, belts, ...(unread.length > 0 && { unread }), ...events };
  const steps = [...(visit.newBelt?.oldSteps ?? []), ...visit.steps].filter((step) => 'plucks' in step);
  const { meter = null, clock } = steps.findLast((step) => step.meter) ?? {};
  const counted = new Set(belts.flatMap(({ asLeft }) => asLeft.plucks.map(({ frequencyHz }) => frequencyHz)));
  const ofPlucks = steps.flatMap(({ plucks }) =>
    plucks.flatMap((pluck) => (counted.has(pluck.frequencyHz) ? pluck.warnings : [])),
  );
  const summary = summaryOf(read);
  return {
    ...localTime(),
    ...job,
    evidence: evidenceOf(belts),
    gauge: decidingBelt(read).asLeft.gauge ?? null,
    meter,
    calibrations: [...(clock ? [clock] : []), ...job.calibrations],
    belts,
    ...(unread.length > 0 && { unread }),
    ...summary,
    warnings: visitWarnings(read, summary.decision, visit.plucksWanted, [
      ...newestOfEachKind(ofPlucks),
      ...newestOfEachKind([...(visit.savedWarnings ?? []), ...meterWarnings]),
    ]),
    note: visit.note,
    ...events,
  };
}

function rejudged(reading: Reading, drive: DriveSnapshot): Reading {
  const { plucks, tensionN, gauge, isOfOldBelt } = reading;
  if (isOfOldBelt) return reading;
  const judged = plucks.length > 0 ? readingOfPlucks(plucks, drive) : readingOfForce({ tensionN, gauge }, drive);
  return { ...reading, ...judged };
}

/** A record's readings against another description of its drive. What was measured stays as it is. */
export function judgedBy(measurement: Measurement, described: DriveSnapshot): Measurement {
  const drive = measurement.drive.namedBelts ? snapshotOf(described) : forAnyBelt(snapshotOf(described));
  const belts = measurement.belts.map((belt) => ({
    ...belt,
    beforeAdjustment: belt.beforeAdjustment && rejudged(belt.beforeAdjustment, forBelt(drive, belt.number)),
    asLeft: rejudged(belt.asLeft, forBelt(drive, belt.number)),
  }));
  return { ...measurement, drive, belts, ...summaryOf({ ...measurement, drive, belts }) };
}

/** The warnings that came from the meter and the sound, which the record's figures cannot give again. */
export function heardWarnings(measurement: Measurement): Warning[] {
  const derived = visitWarnings(measurement, decide(measurement).code, Infinity, []);
  return measurement.warnings.filter(({ code }) => !derived.some((each) => each.code === code));
}

/** A record as one of another drive, and judged by that drive's figures. */
export function refiled(measurement: Measurement, to: Omit<Job, 'technician'>): Measurement {
  const { driveId, tag, location, route } = to;
  const isSpotCheck = measurement.belts.length < measurement.drive.beltCount && !measurement.unread;
  const missing = isMeasured(measurement) && !isSpotCheck ? missingBelts({ ...measurement, drive: to.drive }) : [];
  const judged = judgedBy({ ...measurement, unread: missing.length > 0 ? missing : undefined }, to.drive);
  return {
    ...judged,
    driveId,
    tag,
    location,
    route,
    calibrations: [
      ...measurement.calibrations.filter(({ kind }) => kind !== 'mass'),
      ...to.calibrations.filter(({ kind }) => kind === 'mass'),
    ],
    warnings: visitWarnings(judged, decide(judged).code, 1, heardWarnings(measurement)),
  };
}
