import { forAnyBelt } from '../../drives/drive.js';
import type { Warning } from '../../errors.js';
import type { Rejection } from '../../signal/types.js';
import { distinctWarnings, newestOfEachKind } from '../decision/warnings.js';
import type { Heard } from '../listening/heard.js';
import { MeterState } from '../listening/meter-state.js';
import type { Measurement } from '../measurement.js';
import type { Analysis, MeasuredPluck } from '../plucks.js';
import { disagreementWarnings, PLUCKS_DISAGREE, summarizePlucks, whyTooFarApart } from '../readings/agreement.js';
import { type Job, measurementOf } from '../record.js';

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
    const scatter = apart ? [{ code: PLUCKS_DISAGREE, message: apart }] : hasPlucks ? disagreementWarnings(plucks) : [];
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
    const { meter, plucks, pluckWarnings } = this;
    if (plucks.length === 0) return null;
    const step = {
      belt: 0,
      ...meter.stepOf(plucks.map((pluck) => ({ ...pluck, warnings: [] }))),
    };
    const visit = { steps: [step], plucksWanted: 1, isSpotCheck: true, note: null };
    return measurementOf({ ...job, drive: forAnyBelt(job.drive) }, visit, [
      ...newestOfEachKind(pluckWarnings),
      ...meter.warnings,
    ]);
  }
}
