import type { Command } from 'commander';
import type { Drive, DriveSnapshot } from '../../../drives/drive.js';
import { forAnyBelt } from '../../../drives/drive.js';
import type { Use } from '../../../drives/obstacles.js';
import { obstaclesTo } from '../../../drives/obstacles.js';
import type { DriveOptions } from '../../../drives/options.js';
import { InputError, NoReadingError } from '../../../errors.js';
import type { Plant } from '../../../register/plant.js';
import { plural, shellWord } from '../../../text.js';
import { parseQuantity } from '../../../units/quantity.js';
import { nameBelts } from '../../../visit/decision/advice.js';
import type { Heard, HeardPluck } from '../../../visit/listening/heard.js';
import { enteredLater } from '../../../visit/local-time.js';
import type { Measurement } from '../../../visit/measurement.js';
import { median } from '../../../visit/readings/agreement.js';
import { gaugeReading } from '../../../visit/readings/reading.js';
import type { Job } from '../../../visit/record.js';
import { Session } from '../../../visit/session/session.js';
import type { ReadingStep, Visit } from '../../../visit/visit.js';
import { The } from '../../../words.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { printAside } from '../../text/output.js';
import { takePlucks, typedReadings } from './take-plucks.js';

interface Typed {
  hz?: string[];
  tension?: string[];
  asFound?: string[];
  eachBelt?: true;
  deflection?: string;
  force?: string;
  date?: string;
}

function kindOfReading({ tension, deflection, force }: Typed): Use {
  return tension ? 'tension' : deflection !== undefined || force !== undefined ? 'gauge' : 'pluck';
}

/** Measures a drive without asking anything, saves it unless `isLogged` is false, and prints the result. */
export async function measurePlainly(
  command: Command,
  plant: Plant,
  tag: string | undefined,
  typed: DriveOptions,
  isLogged: boolean,
): Promise<Measurement> {
  const given = command.opts<Typed>();
  const use = kindOfReading(given);
  if (given.date !== undefined && !given.hz && use === 'pluck') {
    throw new InputError(
      '--date is for readings that were written down. Add them with --hz, or --deflection and --force.',
    );
  }
  const when = given.date === undefined ? {} : enteredLater(given.date);
  const toComplete = tag !== undefined && plant.isIncomplete(tag) ? tag : null;
  if (toComplete !== null) refuseIncomplete(plant.solve(toComplete, typed), toComplete, use);
  const job = plant.job(tag, typed, use);
  const measurement = {
    ...(await takeMeasurement(command, plant, given.eachBelt ? job : { ...job, drive: forAnyBelt(job.drive) })),
    ...when,
  };

  let id: string | null = null;
  try {
    // An incomplete drive keeps the options that are typed for it, once they have served for a measurement.
    if (isLogged && toComplete !== null && Object.keys(typed).length > 0) {
      plant.complete(toComplete, typed);
      printAside(`${measurement.tag} was incomplete, so the register keeps what was typed for it.`);
    }
    if (isLogged)
      id = plant.save(measurement, () => printAside('Waiting to save: another program has the log locked.'));
  } finally {
    // A reading that could not be saved is still shown, before the error.
    reportMeasurement(command, measurement, id);
  }
  return measurement;
}

function refuseIncomplete(drive: Drive, tag: string, use: Use): void {
  const [gap] = obstaclesTo(drive, use);
  if (!gap || drive.problems.length > 0) return;
  throw new InputError(
    `${tag} is incomplete. ${gap.message}\nGive that to \`beltsonic measure ${shellWord(tag)}\`, and it is kept.`,
  );
}

async function takeMeasurement(command: Command, plant: Plant, job: Job): Promise<Measurement> {
  const typed = command.opts<Typed>();
  const session = new Session(job, measuringOptionsOf(command));
  const beltCount = typed.eachBelt ? job.drive.beltCount : 1;
  const steps = typedSteps(typed, job.drive, beltCount);
  if (steps) session.visit = { ...session.visit, steps };
  else await hearPlucks(session, takePlucks(command, job.drive, plant), beltCount);

  const measurement = session.measurement();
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
  { hz, tension, asFound, deflection, force }: Typed,
  drive: DriveSnapshot,
  beltCount: number,
): Visit['steps'] | null {
  if (force !== undefined || deflection !== undefined) {
    if (force === undefined)
      throw new InputError('A gauge check needs both figures, such as: --deflection 19mm --force 62N');
    const deflectionM = deflection === undefined ? undefined : parseQuantity(deflection, 'length', The.deflection);
    return [{ belt: 0, ...gaugeReading(parseQuantity(force, 'force', The.force), deflectionM, drive) }];
  }
  const after = hz ?? tension;
  if (asFound && !after)
    throw new InputError('--as-found goes with typed readings. Give those after adjusting with --hz.');
  if (!after) return null;

  const stepsOf = (texts: string[], flag: string): ReadingStep[] =>
    byBelt(texts, beltCount, flag).map((ofBelt, belt) =>
      hz
        ? { belt, isWhole: true, plucks: typedReadings(ofBelt, flag) }
        : { belt, tensionN: median(ofBelt.map((text) => parseQuantity(text, 'force', flag))) },
    );
  const asLeft = stepsOf(after, hz ? '--hz' : '--tension');
  return asFound ? [...stepsOf(asFound, '--as-found'), 'adjustment', ...asLeft] : asLeft;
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
