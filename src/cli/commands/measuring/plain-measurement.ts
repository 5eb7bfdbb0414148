import type { Command } from 'commander';
import type { Drive, DriveSnapshot } from '../../../drives/drive.js';
import type { Use } from '../../../drives/obstacles.js';
import { obstaclesTo } from '../../../drives/obstacles.js';
import type { DriveOptions } from '../../../drives/options.js';
import { InputError, NoReadingError } from '../../../errors.js';
import { nameOfDescription } from '../../../log/identity.js';
import { differencesFrom } from '../../../register/edit.js';
import { solveDrive } from '../../../register/figures.js';
import { isIncomplete } from '../../../register/job.js';
import { VisitController } from '../../../register/visit-controller.js';
import { plural, shellWord } from '../../../text.js';
import { parseQuantity } from '../../../units/quantity.js';
import { nameBelts } from '../../../visit/decision/advice.js';
import { describeBriefing } from '../../../visit/findings.js';
import type { Heard, HeardPluck } from '../../../visit/listening/heard.js';
import { enteredLater } from '../../../visit/local-time.js';
import type { Measurement } from '../../../visit/measurement.js';
import { median, whyTooFarApart } from '../../../visit/readings/agreement.js';
import { typedGaugeReading } from '../../../visit/readings/reading.js';
import type { Session } from '../../../visit/session/session.js';
import type { ReadingStep, Visit } from '../../../visit/visit.js';
import { adjustmentAt } from '../../../visit/visit.js';
import { flagOf } from '../../../words.js';
import type { Workspace } from '../../../workspace/workspace.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { printAside } from '../../text/output.js';
import { takePlucks, typedReadings } from './take-plucks.js';
import { addEvents, isWithoutReading, visitOptionsOf } from './visit-options.js';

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
  const when = given.date === undefined ? undefined : enteredLater(given.date);
  const { drive, plant } = tag === undefined ? { drive: null, plant: null } : workspace.find(tag);
  const isToComplete = drive !== null && use !== 'note' && isIncomplete(drive, plant);
  if (isToComplete) refuseIncomplete(solveDrive(drive, plant, typed), drive.tag, use);
  const differences = drive && !isToComplete && isLogged ? differencesFrom(drive, typed) : {};
  // An incomplete drive keeps the options that are typed for it, once they have served for a measurement.
  const corrections = isToComplete && isLogged ? typed : given.correct ? differences : {};
  const overrides = Object.fromEntries(Object.entries(typed).filter(([key]) => !(key in corrections)));
  const onWait = (): void => printAside('Waiting to save: another program has the log locked.');
  const controller = new VisitController(workspace.storeFor(drive?.id ?? nameOfDescription(typed), { onWait }), {
    ...visitOptionsOf(command),
    overrides,
    corrections,
    use,
    isSpotCheck: !given.eachBelt,
    isAfresh: true,
  });
  addEvents(command, controller);
  let measurement = { ...(await takeMeasurement(command, workspace, controller)), ...when };

  let id: string | null = null;
  try {
    const saved = isLogged ? controller.save(when) : null;
    measurement = saved?.measurement ?? measurement;
    id = saved?.id ?? null;
    if (Object.keys(corrections).length > 0) {
      printAside(
        isToComplete
          ? `${drive.tag} was incomplete, so the register keeps what was typed for it.`
          : 'The register is corrected.',
      );
    }
  } finally {
    // A reading that could not be saved is still shown, before the error.
    reportMeasurement(command, measurement, id, controller.briefing);
  }
  if (drive && !given.correct && !measurement.newBelt) offerCorrection(drive.tag, differences);
  return measurement;
}

function offerCorrection(tag: string, differences: DriveOptions): void {
  const options = Object.entries(differences).map(([key, value = '']) => `--${flagOf(key)} ${shellWord(value)}`);
  if (options.length === 0) return;
  printAside(`The register describes ${tag} otherwise. If this is what is fitted, correct it:`);
  printAside(`  beltsonic drives edit ${shellWord(tag)} ${options.join(' ')}`);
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
      : { ...visit, steps: [...asFound, ...asFound.map(({ belt }) => adjustmentAt(belt)), ...(asLeft ?? [])] },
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
    const step = { belt: session.beltIndex, ...session.meter.stepOf(plucks) };
    if (plucks.length > 0) session.change((visit) => ({ ...visit, steps: [...visit.steps, step] }));
    plucks = [];
  };
  for await (const event of events) {
    session.meter.hear(event);
    if (event.kind !== 'pluck' || plucks.push(event.pluck) < session.visit.plucksWanted) continue;
    finishBelt();
    if (session.beltIndex === beltCount - 1) return;
    session.turnTo(session.beltIndex + 1);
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
      ? { belt, plucks: typedReadings(ofBelt, flag) }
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
