import type { Meter } from '../meters/meter.js';
import type { Plant } from '../register/plant.js';
import { bandFor, type MeasuringOptions } from '../visit/listening/measuring-options.js';
import { listenWithin } from '../visit/listening/timeout.js';
import type { Job } from '../visit/record.js';
import { Session } from '../visit/session/session.js';
import { MeasureScreen, type VisitResult } from './screens/measure-screen.js';
import type { Terminal } from './terminal/terminal.js';

/** What every screen of one run of the dashboard works with. */
export interface Workplace {
  terminal: Terminal;
  plant: Plant;
  options: MeasuringOptions;
  /** With `demo`, leaving never asks about saving. */
  logging: 'on' | 'off' | 'demo';
}

/** Measures one drive. With no meter, the readings are typed. */
export function visitDrive(
  { terminal, plant, options, logging }: Workplace,
  job: Job,
  meter: Meter | null,
  isOnRoute: boolean,
): Promise<VisitResult> {
  const listening = { ...options, band: bandFor(options.band, job.drive), calibrations: plant };
  return new MeasureScreen(terminal, {
    session: new Session(job, options),
    previous: plant.previousAudit(job),
    listen: meter && ((signal) => listenWithin(meter, listening, signal)),
    save: logging === 'off' ? null : (measurement, onWait) => plant.save(measurement, onWait),
    offersToSave: logging === 'on',
    isOnRoute,
  }).run();
}
