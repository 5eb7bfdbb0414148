import type { DriveSnapshot } from '../../drives/drive.js';
import type { DriveOptions } from '../../drives/options.js';
import { UserError } from '../../errors.js';
import { isDescriptionName, nameOfDescription } from '../../log/identity.js';
import { solveDrive } from '../../register/figures.js';
import { isIncomplete } from '../../register/job.js';
import { registerDrive } from '../../workspace/edit-drive.js';
import type { ChosenDrive, Workplace } from '../workplace.js';
import { Interview } from './interview.js';

const TAG_QUESTION = {
  key: 'tag',
  label: 'Tag',
  hint: 'A name such as AHU-3 keeps this drive in the register. Leave it empty to measure just this once.',
};

const described = (options: DriveOptions): ChosenDrive => ({ id: nameOfDescription(options), overrides: options });

/** Asks for a drive in a few prompts, showing its target as it forms. Null on backing out of the first. */
export async function describeDrive(workplace: Workplace): Promise<ChosenDrive | null> {
  const interview = new Interview(workplace, 'Describe the drive', {}, () => false);
  for (;;) {
    const options = await interview.complete();
    if (!options) return null;
    const chosen = workplace.logging === 'off' ? described(options) : await askTag(workplace, interview, options);
    if (chosen) return chosen;
    interview.stepBack();
  }
}

/** The first visit to an incomplete drive asks for what it lacks, and the register keeps that. Null on backing out. */
export async function completed(workplace: Workplace, chosen: ChosenDrive): Promise<ChosenDrive | null> {
  const { id, overrides } = chosen;
  const found = isDescriptionName(id) ? null : workplace.workspace.find(id);
  if (!found || !isIncomplete(found.drive, found.plant)) return chosen;
  const hasTarget = (drive: DriveSnapshot): boolean => drive.target !== null;
  const known = solveDrive(found.drive, found.plant, overrides).options;
  const answers = await new Interview(workplace, `${found.drive.tag} needs a little more`, known, hasTarget).complete();
  if (!answers) return null;
  const options = { ...overrides, ...answers };
  return workplace.logging === 'off' ? { id, overrides: options } : { id, overrides: {}, corrections: options };
}

async function askTag(
  { workspace }: Workplace,
  interview: Interview,
  options: DriveOptions,
): Promise<ChosenDrive | null> {
  let [tag, problem]: (string | null)[] = ['', null];
  for (;;) {
    tag = await interview.ask(TAG_QUESTION, tag ?? '', problem ?? null);
    if (tag === null) return null;
    if (!tag) return described(options);
    const details = { tag, location: null, route: null, intervalDays: null, options };
    try {
      return { id: workspace.write((log) => registerDrive(log, details, workspace)).id, overrides: {} };
    } catch (error) {
      if (!(error instanceof UserError)) throw error;
      problem = error.words.plain;
    }
  }
}
