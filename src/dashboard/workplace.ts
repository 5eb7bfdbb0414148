import type { DriveOptions } from '../drives/options.js';
import type { Meter } from '../meters/meter.js';
import { differencesFrom } from '../register/edit-drive.js';
import type { Workspace } from '../register/workspace.js';
import { NO_BRIEFING } from '../visit/findings.js';
import { bandFor, type MeasuringOptions } from '../visit/listening/measuring-options.js';
import { listenWithin } from '../visit/listening/timeout.js';
import type { Job } from '../visit/record.js';
import { Session } from '../visit/session/session.js';
import { withFittedBelt } from '../visit/visit.js';
import type { Errand } from './screens/errand.js';
import { MeasureScreen, type VisitResult } from './screens/measure-screen.js';
import type { Terminal } from './terminal/terminal.js';

/** What every screen of one run of the dashboard works with. */
export interface Workplace {
  terminal: Terminal;
  workspace: Workspace;
  options: MeasuringOptions;
  /** With `demo`, leaving never asks about saving. */
  logging: 'on' | 'off' | 'demo';
}

/** Measures one drive. With no meter, the readings are typed. */
export function visitDrive(
  { terminal, workspace, options, logging }: Workplace,
  job: Job,
  meter: Meter | null,
  isOnRoute: boolean,
  { typed = {}, newMarking = null }: { typed?: DriveOptions; newMarking?: string | null } = {},
): Promise<VisitResult> {
  const past = workspace.pastOf(job.tag);
  const session = new Session(job, options, past ?? NO_BRIEFING);
  let overrides = job.tag === null ? job.drive.options : typed;
  const withNewBelt: Errand['withNewBelt'] = (marking) => workspace.withNewBelt(job.tag, overrides, marking);
  if (newMarking !== null) session.change((visit) => withFittedBelt(visit, withNewBelt(newMarking)));
  return new MeasureScreen(terminal, {
    session,
    previous: past?.last?.measurement ?? null,
    listen:
      meter &&
      ((signal) =>
        listenWithin(
          meter,
          { ...options, band: bandFor(options.band, session.job.drive), calibrations: workspace },
          signal,
        )),
    save: logging === 'off' ? null : (measurement, onWait) => workspace.save(measurement, onWait),
    differences: past && logging === 'on' ? differencesFrom(past.drive, typed) : {},
    withNewBelt,
    correct(changes) {
      const corrected = workspace.job(job.tag ?? undefined, { ...overrides, ...changes }, 'register');
      overrides = { ...overrides, ...changes };
      if (job.tag === null || logging === 'off') return corrected;
      workspace.correct(job.tag, changes);
      return workspace.job(job.tag, overrides, 'register');
    },
    offersToSave: logging === 'on',
    isOnRoute,
  }).run();
}
