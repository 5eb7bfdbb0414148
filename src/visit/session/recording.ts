import type { Warning } from '../../errors.js';
import type { Rejection } from '../../signal/types.js';
import type { Heard } from '../listening/heard.js';
import { MeterState } from '../listening/meter-state.js';
import type { MeasuredPluck, Measurement } from '../measurement.js';
import { disagreementWarnings, summarizePlucks, whyTooFarApart } from './agreement.js';
import { assembleMeasurement, distinctWarnings, type Job, newestOfEachKind } from './assemble.js';
import { readingOfPlucks } from './reading.js';

export interface Analysis {
  /** Null for a capture of finished readings. */
  sampleRateHz: number | null;
  /** The median of the plucks; null when there are none, or they are too far apart to be one span. */
  frequencyHz: number | null;
  plucks: MeasuredPluck[];
  rejected: Rejection[];
  warnings: Warning[];
}

/** Every pluck of one recording. The rings are let go, so a long recording needs no more memory than a short one. */
export class Recording {
  private readonly meter = new MeterState();
  private readonly plucks: MeasuredPluck[] = [];
  private readonly rejected: Rejection[] = [];
  private readonly pluckWarnings: Warning[] = [];

  hear(event: Heard): void {
    this.meter.hear(event);
    if (event.kind === 'rejected') this.rejected.push(event.rejection);
    if (event.kind !== 'pluck') return;
    const { ring: _ring, warnings, ...pluck } = event.pluck;
    this.plucks.push(pluck);
    this.pluckWarnings.push(...warnings);
  }

  analysis(): Analysis {
    const { meter, plucks, rejected, pluckWarnings } = this;
    const hasPlucks = plucks.length > 0;
    const apart = whyTooFarApart(plucks);
    const scatter = apart
      ? [{ code: 'plucks-disagree', message: apart }]
      : hasPlucks
        ? disagreementWarnings(plucks)
        : [];
    const warnings = [...scatter, ...newestOfEachKind(pluckWarnings), ...meter.warnings];
    return {
      sampleRateHz: meter.sampleRateHz,
      frequencyHz: hasPlucks && !apart ? summarizePlucks(plucks).frequencyHz : null,
      plucks,
      rejected,
      warnings: distinctWarnings(warnings),
    };
  }

  /** The plucks taken as one belt of a drive; null when they give no reading. */
  measurement(job: Job): Measurement | null {
    const { frequencyHz, plucks, warnings } = this.analysis();
    if (frequencyHz === null) return null;
    return assembleMeasurement(job, {
      ...this.meter.provenance(),
      belts: [{ number: 1, beforeAdjustment: null, asLeft: readingOfPlucks(plucks, job.drive) }],
      plucksWanted: 1,
      warnings,
      note: null,
    });
  }
}
