import samplePlant from '../../../../fixtures/sample-plant.csv';
import { aimOf, isInBothUnits } from '../../../drives/targets/target.js';
import { saveMeasurement } from '../../../log/records.js';
import type { Log } from '../../../log/store/log.js';
import { DAY_MS } from '../../../units/format.js';
import { localTime } from '../../../visit/local-time.js';
import type { Measurement } from '../../../visit/measurement.js';
import { isOutOfRange } from '../../../visit/readings/verdict.js';
import type { Job } from '../../../visit/record.js';
import { Session } from '../../../visit/session/session.js';
import { withFinding, withFittedBelt } from '../../../visit/visit.js';
import { listDrives } from '../../../workspace/drives.js';
import { importRegister } from '../../../workspace/import/index.js';
import type { Workspace } from '../../../workspace/workspace.js';

export const DEMO_ROUTE = 'Ground floor';
export const FIRST_DRIVE = 'BC-1';

const PAST_AUDITS_DAYS_AGO = [455, 365, 275, 185, 95];

/** Each drive's frequency at those audits and today, over the one to aim for. The others hold their tension. */
const FOUND_RATIOS: Record<string, number[]> = {
  'BC-1': [1.01, 0.99, 1.0, 0.98, 0.98, 0.84],
  'P-7': [1.0, 0.99, 1.01, 1.0, 1.02, 1.14],
  'EF-1': [0.98, 0.92, 0.89, 0.86, 0.82, 1],
  'CT-1': [1.02, 1.01, 0.99, 0.97, 0.88, 1],
};
const STEADY_RATIOS = [1.012, 1.006, 1.003, 0.998, 0.994, 0.992];
const LEFT_UNADJUSTED = 'CT-1';
const NEW_BELT = { tag: 'EF-2', audit: 2 };
const FINDINGS = [
  { tag: 'EF-1', audit: 4, code: 'worn-sheave', note: 'The motor sheave is dished by about 1 mm.' },
  { ...NEW_BELT, code: 'cracked-belt', note: 'Cracks across the underside.' },
];

/** What a belt of the sample plant rings at: as found at an audit (today's by default), and once adjusted. */
export function sampleFrequencies(
  { tag, drive }: Job,
  beltIndex: number,
  audit = -1,
): { foundHz: number; aimHz: number } {
  if (!isInBothUnits(drive.target)) throw new Error(`the sample drive ${tag} has no target`);
  const aimHz = aimOf(drive.target).frequencyHz * (1 - 0.008 * beltIndex);
  return { aimHz, foundHz: aimHz * ((FOUND_RATIOS[tag ?? ''] ?? STEADY_RATIOS).at(audit) ?? 1) };
}

/** Fills an empty log with the sample plant and its past audits. */
export async function loadSamplePlant(log: Log, workspace: Workspace): Promise<void> {
  const timeOf = (daysAgo: number): ReturnType<typeof localTime> => localTime(new Date(Date.now() - daysAgo * DAY_MS));
  const { context, technician } = workspace;
  const { takenAt } = timeOf(1 + Math.max(...PAST_AUDITS_DAYS_AGO));
  await importRegister(log, Buffer.from(samplePlant), { context, technician, takenAt });
  const jobs = listDrives(log).map(({ tag }) => workspace.job(tag, {}));
  log.write(() => {
    for (const [audit, daysAgo] of PAST_AUDITS_DAYS_AGO.entries()) {
      const when = timeOf(daysAgo);
      for (const job of jobs) saveMeasurement(log, { ...pastAudit(workspace, job, audit), ...when });
    }
  });
}

function pastAudit(workspace: Workspace, job: Job, audit: number): Measurement {
  const session = new Session(job, { plucksWanted: 1, note: null });
  const readAll = (which: 'foundHz' | 'aimHz'): void => {
    for (let belt = 0; belt < job.drive.beltCount; belt++) {
      session.turnTo(belt);
      session.type(String(sampleFrequencies(session.job, belt, audit)[which]));
    }
  };
  readAll('foundHz');
  for (const { code, note } of FINDINGS.filter((each) => each.tag === job.tag && each.audit === audit)) {
    session.change((visit) => withFinding(visit, code, note));
  }
  if (job.tag === NEW_BELT.tag && audit === NEW_BELT.audit) {
    const { drive, calibrations } = workspace.job(job.tag, { condition: 'new' });
    session.change((visit) => withFittedBelt(visit, { marking: '', drive, calibrations }));
    readAll('aimHz');
  } else if (session.belts.some(({ asLeft }) => isOutOfRange(asLeft.verdict)) && job.tag !== LEFT_UNADJUSTED) {
    session.markAdjusted();
    readAll('aimHz');
  }
  return session.measurement() as Measurement;
}
