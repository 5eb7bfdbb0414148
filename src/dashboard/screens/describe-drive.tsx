import type { DriveSnapshot } from '../../drives/drive.js';
import type { DriveOptions } from '../../drives/options.js';
import { UserError } from '../../errors.js';
import { registerDrive } from '../../register/edit-drive.js';
import type { Job } from '../../visit/record.js';
import type { Workplace } from '../workplace.js';
import { Interview } from './interview.js';

const TAG_QUESTION = {
  key: 'tag',
  label: 'Tag',
  hint: 'A name such as AHU-3 keeps this drive in the register. Leave it empty to measure just this once.',
};

/** Asks for a drive in a few prompts, showing its target as it forms. Null on backing out of the first. */
export async function describeDrive(workplace: Workplace): Promise<Job | null> {
  const { workspace, logging } = workplace;
  const interview = new Interview(workplace, 'Describe the drive', {}, () => false);
  for (;;) {
    const options = await interview.complete();
    if (!options) return null;
    const job =
      logging === 'off' ? workspace.job(undefined, options, 'register') : await askTag(workplace, interview, options);
    if (job) return job;
    interview.stepBack();
  }
}

/** The job for a registered drive. The first visit to an incomplete one asks for what it lacks, and keeps that. */
export async function registeredJob(workplace: Workplace, tag: string, typed: DriveOptions = {}): Promise<Job | null> {
  const { workspace, logging } = workplace;
  if (!workspace.isIncomplete(tag)) return workspace.job(tag, typed, 'register');
  const hasTarget = (drive: DriveSnapshot): boolean => drive.target !== null;
  const known = workspace.solve(tag, typed).options;
  const answers = await new Interview(workplace, `${tag} needs a little more`, known, hasTarget).complete();
  if (!answers) return null;
  const options = { ...typed, ...answers };
  if (logging === 'off') return workspace.job(tag, options, 'register');
  workspace.complete(tag, options);
  return workspace.job(tag, {}, 'register');
}

async function askTag({ workspace }: Workplace, interview: Interview, options: DriveOptions): Promise<Job | null> {
  let [tag, problem]: (string | null)[] = ['', null];
  for (;;) {
    tag = await interview.ask(TAG_QUESTION, tag ?? '', problem ?? null);
    if (tag === null) return null;
    if (!tag) return workspace.job(undefined, options, 'register');
    const details = { tag, location: null, route: null, intervalDays: null, options };
    try {
      workspace.write((log) => registerDrive(log, details, workspace));
      return workspace.job(tag, {}, 'register');
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problem = error.words.plain;
    }
  }
}
