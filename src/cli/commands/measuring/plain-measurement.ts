import type { Command } from 'commander';
import type { Drive, DriveSnapshot } from '../../../drives/drive.js';
import { forAnyBelt } from '../../../drives/drive.js';
import type { Use } from '../../../drives/obstacles.js';
import { obstaclesTo } from '../../../drives/obstacles.js';
import type { DriveOptions } from '../../../drives/options.js';
import { InputError, NoReadingError } from '../../../errors.js';
import { differencesFrom } from '../../../register/edit-drive.js';
import { findDrive } from '../../../register/register.js';
import type { Workspace } from '../../../register/workspace.js';
import { plural, shellWord } from '../../../text.js';
import { parseQuantity } from '../../../units/quantity.js';
import { nameBelts } from '../../../visit/decision/advice.js';
import { describeBriefing, NO_BRIEFING } from '../../../visit/findings.js';
import type { Heard, HeardPluck } from '../../../visit/listening/heard.js';
import { enteredLater } from '../../../visit/local-time.js';
import type { Measurement } from '../../../visit/measurement.js';
import { median, whyTooFarApart } from '../../../visit/readings/agreement.js';
import { typedGaugeReading } from '../../../visit/readings/reading.js';
import type { Job } from '../../../visit/record.js';
import { Session } from '../../../visit/session/session.js';
import type { ReadingStep, Visit } from '../../../visit/visit.js';
import { withFittedBelt } from '../../../visit/visit.js';
import { flagOf } from '../../../words.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { printAside } from '../../text/output.js';
import { takePlucks, typedReadings } from './take-plucks.js';
import { isWithoutReading, newMarkingOf, visitOptionsOf } from './visit-options.js';

interface Typed {
  hz?: string[];
  tension?: string[];
  asFound?: string[];
  eachBelt?: true;
  deflection?: string;
  force?: string;
  date?: string;
  correct?: true;
}

function kindOfReading({ tension, deflection, force }: Typed): Use {
  return tension ? 'tension' : deflection !== undefined || force !== undefined ? 'gauge' : 'pluck';
}

/** Measures a drive without asking anything, saves it unless `isLogged` is false, and prints the result. */
export async function measurePlainly(
  command: Command,
  workspace: Workspace,
  tag: string | undefined,
  typed: DriveOptions,
  isLogged: boolean,
): Promise<Measurement> {
  const given = command.opts<Typed>();
  const use = isWithoutReading(command) ? 'note' : kindOfReading(given);
  if (given.date !== undefined && !given.hz && use === 'pluck') {
    throw new InputError(
      '--date is for readings that were written down. Add them with --hz, or --deflection and --force.',
    );
  }
  const when = given.date === undefined ? {} : enteredLater(given.date);
  const toComplete = tag !== undefined && use !== 'note' && workspace.isIncomplete(tag) ? tag : null;
  if (toComplete !== null) refuseIncomplete(workspace.solve(toComplete, typed), toComplete, use);
  const job = workspace.job(tag, typed, use);
  const session = sessionFor(command, workspace, job, typed);
  const measurement = { ...(await takeMeasurement(command, workspace, session)), ...when };
  const differences =
    tag !== undefined && toComplete === null && isLogged ? fittedOtherwise(workspace, tag, typed) : {};

  let id: string | null = null;
  try {
    // An incomplete drive keeps the options that are typed for it, once they have served for a measurement.
    if (isLogged && toComplete !== null && Object.keys(typed).length > 0) {
      workspace.complete(toComplete, typed);
      printAside(`${measurement.tag} was incomplete, so the register keeps what was typed for it.`);
    }
    if (tag !== undefined && given.correct && Object.keys(differences).length > 0) {
      workspace.correct(tag, differences);
      printAside('The register is corrected.');
    }
    if (isLogged)
      id = workspace.save(measurement, () => printAside('Waiting to save: another program has the log locked.'));
  } finally {
    // A reading that could not be saved is still shown, before the error.
    reportMeasurement(command, measurement, id, session.briefing);
  }
  if (job.tag !== null && !given.correct && !measurement.newBelt) offerCorrection(job.tag, differences);
  return measurement;
}

export function fittedOtherwise(workspace: Workspace, tag: string, typed: DriveOptions): DriveOptions {
  return workspace.read((log) => differencesFrom(findDrive(log, tag), typed));
}

function offerCorrection(tag: string, differences: DriveOptions): void {
  const options = Object.entries(differences).map(([key, value = '']) => `--${flagOf(key)} ${shellWord(value)}`);
  if (options.length === 0) return;
  printAside(`The register describes ${tag} otherwise. If this is what is fitted, correct it:`);
  printAside(`  beltsonic drives edit ${shellWord(tag)} ${options.join(' ')}`);
}

function sessionFor(command: Command, workspace: Workspace, job: Job, typed: DriveOptions): Session {
  const asRead = <Part extends Pick<Job, 'drive'>>(part: Part): Part =>
    command.opts<Typed>().eachBelt ? part : { ...part, drive: forAnyBelt(part.drive) };
  const session = new Session(asRead(job), visitOptionsOf(command), workspace.pastOf(job.tag) ?? NO_BRIEFING);
  const marking = newMarkingOf(command);
  if (marking !== null)
    session.change((visit) => withFittedBelt(visit, asRead(workspace.withNewBelt(job.tag, typed, marking))));
  const open = [...session.briefing.findings, ...(session.visit.findings ?? [])].map(({ code }) => code);
  for (const code of session.visit.fixed ?? []) {
    if (!open.includes(code)) printAside(`Warning: this log has no open finding ${code} for this drive.`);
  }
  return session;
}

function refuseIncomplete(drive: Drive, tag: string, use: Use): void {
  const [gap] = obstaclesTo(drive, use);
  if (!gap || drive.problems.length > 0) return;
  throw new InputError(
    `${tag} is incomplete. ${gap.message}\nGive that to \`beltsonic measure ${shellWord(tag)}\`, and it is kept.`,
  );
}

async function takeMeasurement(command: Command, workspace: Workspace, session: Session): Promise<Measurement> {
  const typed = command.opts<Typed>();
  const [{ drive }, { newBelt }] = [session.job, session.visit];
  const beltCount = typed.eachBelt ? drive.beltCount : 1;
  const asLeft = typedSteps(typed, drive, beltCount);
  if (typed.asFound && !(typed.hz ?? typed.tension ?? newBelt)) {
    throw new InputError('--as-found goes with typed readings. Give those after adjusting with --hz.');
  }
  const asFound = typed.asFound ? stepsOf(typed.asFound, '--as-found', !typed.tension, beltCount) : [];
  for (const step of asFound) {
    const apart = newBelt && 'plucks' in step && whyTooFarApart(step.plucks);
    if (apart) throw new NoReadingError(apart);
  }
  session.change((visit) =>
    newBelt
      ? { ...visit, steps: asLeft ?? [], newBelt: { ...newBelt, oldSteps: asFound } }
      : { ...visit, steps: [...asFound, ...(typed.asFound ? ['adjustment' as const] : []), ...(asLeft ?? [])] },
  );
  if (!asLeft && !isWithoutReading(command)) {
    if (process.stderr.isTTY) for (const line of describeBriefing(session.briefing)) printAside(line);
    await hearPlucks(session, takePlucks(command, drive, workspace), beltCount);
  }
  const measurement = isWithoutReading(command) ? session.record() : session.measurement();
  if (!measurement) throw new NoReadingError(session.whyNoReading() ?? 'No reading was taken.');
  return measurement;
}

/** With nothing on a screen to steer by, the plucks of a belt are one reading, and any difference is scatter. */
async function hearPlucks(session: Session, events: AsyncIterable<Heard>, beltCount: number): Promise<void> {
  let plucks: HeardPluck[] = [];
  const finishBelt = (): void => {
    if (plucks.length > 0) session.add({ belt: session.beltIndex, isWhole: true, ...session.meter.stepOf(plucks) });
    plucks = [];
  };
  for await (const event of events) {
    session.meter.hear(event);
    if (event.kind !== 'pluck' || plucks.push(event.pluck) < session.visit.plucksWanted) continue;
    finishBelt();
    if (session.beltIndex === beltCount - 1) return;
    session.moveToBelt(1);
    if (process.stderr.isTTY) printAside(`Now ${nameBelts([session.beltIndex + 1], session.job.drive)}.`);
  }
  finishBelt();
}

/** Null where nothing was typed, and a meter is to be listened to. */
function typedSteps(
  { hz, tension, deflection, force }: Typed,
  drive: DriveSnapshot,
  beltCount: number,
): Visit['steps'] | null {
  if (force !== undefined || deflection !== undefined) {
    return [{ belt: 0, ...typedGaugeReading(force, deflection, drive) }];
  }
  if (hz) return stepsOf(hz, '--hz', true, beltCount);
  return tension ? stepsOf(tension, '--tension', false, beltCount) : null;
}

function stepsOf(texts: string[], flag: string, isHertz: boolean, beltCount: number): ReadingStep[] {
  return byBelt(texts, beltCount, flag).map((ofBelt, belt) =>
    isHertz
      ? { belt, isWhole: true, plucks: typedReadings(ofBelt, flag) }
      : { belt, tensionN: median(ofBelt.map((text) => parseQuantity(text, 'force', flag))) },
  );
}

function byBelt(texts: string[], beltCount: number, flag: string): string[][] {
  const each = texts.length / beltCount;
  if (!Number.isInteger(each)) {
    throw new InputError(
      `${plural(texts.length, 'reading')} cannot be shared among ${beltCount} belts. Give ${flag} as many for each belt, belt by belt.`,
    );
  }
  return Array.from({ length: beltCount }, (_, index) => texts.slice(index * each, (index + 1) * each));
}
