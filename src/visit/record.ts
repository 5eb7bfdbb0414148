// What a visit comes to: the measurement that every screen shows, and that is saved.

import type { Warning } from '../errors.js';
import type { ReadDrive } from './decision/belt-set.js';
import { decidingBelt, spreadOf } from './decision/belt-set.js';
import { decide } from './decision/decide.js';
import { newestOfEachKind, visitWarnings } from './decision/warnings.js';
import { localTime } from './local-time.js';
import type { BeltReadings, DecisionCode, Evidence, Measurement } from './measurement.js';
import { whyTooFarApart } from './readings/agreement.js';
import { beltReadings } from './readings/belt-readings.js';
import type { Visit } from './visit.js';

/** The drive being measured, and by whom. `calibrations` holds the one that gave its mass, if any. */
export type Job = Pick<Measurement, 'drive' | 'tag' | 'location' | 'route' | 'technician' | 'calibrations'>;

/** The figures that a record repeats from its belts. */
export function summaryOf(
  read: ReadDrive,
): Pick<Measurement, 'frequencyHz' | 'tensionN' | 'verdict' | 'setSpread'> & { decision: DecisionCode } {
  const { frequencyHz, tensionN, verdict } = decidingBelt(read).asLeft;
  return { frequencyHz, tensionN, verdict, decision: decide(read).code, setSpread: spreadOf(read) };
}

/** A record is only as good as its weakest reading, so it is named by that. Each pluck says its own. */
function evidenceOf(belts: BeltReadings[]): Evidence {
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

/** Null before the first reading, and while `whyNoReading`. */
export function measurementOf(job: Job, visit: Visit, meterWarnings: Warning[] = []): Measurement | null {
  const read = { drive: job.drive, belts: beltReadings(visit, job.drive) };
  const { belts } = read;
  if (belts.length === 0 || whyNoReading(read)) return null;

  const steps = visit.steps.filter((step) => step !== 'adjustment' && 'plucks' in step);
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
    ...summary,
    warnings: visitWarnings(read, summary.decision, visit.plucksWanted, [
      ...newestOfEachKind(ofPlucks),
      ...meterWarnings,
    ]),
    note: visit.note,
  };
}
