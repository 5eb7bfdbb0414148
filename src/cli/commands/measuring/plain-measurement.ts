import type { Command } from 'commander';
import { obstaclesTo, whyIncomplete } from '../../../drives/obstacles.js';
import type { DriveOptions } from '../../../drives/options.js';
import { InputError, NoReadingError } from '../../../errors.js';
import type { Plant } from '../../../register/plant.js';
import { plural, shellWord } from '../../../text.js';
import { parseQuantity } from '../../../units/quantity.js';
import type { HeardPluck } from '../../../visit/listening/heard.js';
import { enteredLater } from '../../../visit/local-time.js';
import type { Measurement } from '../../../visit/measurement.js';
import { assembleMeasurement, type Job } from '../../../visit/session/assemble.js';
import { readingOfGauge } from '../../../visit/session/reading.js';
import { Session } from '../../../visit/session/session.js';
import { measuringOptionsOf } from '../../options/measuring-options.js';
import { reportMeasurement } from '../../text/measurement-output.js';
import { printAside } from '../../text/output.js';
import { takePlucks, typedReadings } from './take-plucks.js';

interface Typed {
  hz?: string[];
  asFound?: string[];
  eachBelt?: true;
  deflection?: string;
  force?: string;
  date?: string;
}

/** Measures a drive without asking anything, saves it unless `isLogged` is false, and prints the result. */
export async function measurePlainly(
  command: Command,
  plant: Plant,
  tag: string | undefined,
  typed: DriveOptions,
  isLogged: boolean,
): Promise<Measurement> {
  const { date, hz, deflection } = command.opts<Typed>();
  if (date !== undefined && hz === undefined && deflection === undefined) {
    throw new InputError(
      '--date is for readings that were written down. Add them with --hz, or --deflection and --force.',
    );
  }
  const when = date === undefined ? {} : enteredLater(date);
  // An incomplete drive keeps the options that are typed for it, once they have served for a measurement.
  const toComplete = tag !== undefined && plant.isIncomplete(tag) ? tag : null;
  const [gap] = toComplete === null ? [] : obstaclesTo(plant.solve(tag, typed), 'pluck');
  if (toComplete !== null && gap && whyIncomplete(plant.solve(tag, typed))) {
    throw new InputError(
      `${tag} is incomplete. ${gap.message}\nGive that to \`beltsonic measure ${shellWord(toComplete)}\`, and it is kept.`,
    );
  }
  const measurement = { ...(await takeMeasurement(command, plant, plant.job(tag, typed))), ...when };
  let id: string | null = null;
  try {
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

async function takeMeasurement(command: Command, plant: Plant, job: Job): Promise<Measurement> {
  const { hz, asFound, eachBelt, deflection, force } = command.opts<Typed>();
  const options = measuringOptionsOf(command);
  if (deflection !== undefined || force !== undefined) return gaugeCheck(job, deflection, force, options.note);
  if (asFound && !hz)
    throw new InputError('--as-found goes with typed readings. Give those after adjusting with --hz.');
  const beltCount = eachBelt ? job.drive.beltCount : 1;
  // Whoever types the readings has chosen how many to take.
  const session = new Session(job, hz ? { ...options, plucksWanted: 1 } : options);
  if (hz) enterReadings(session, byBelt(hz, beltCount, '--hz'), asFound && byBelt(asFound, beltCount, '--as-found'));
  else await hearPlucks(session, takePlucks(command, job.drive, plant), beltCount);
  const apart = session.whyNoReading();
  if (apart) throw new NoReadingError(apart);
  return session.measurement() as Measurement;
}

async function hearPlucks(session: Session, events: ReturnType<typeof takePlucks>, beltCount: number): Promise<void> {
  for await (const event of events) {
    session.meter.hear(event);
    // With nothing on a screen to steer by, plucks that differ are scatter and not an adjustment.
    if (event.kind === 'pluck') session.setPlucks({ found: null, recent: [...session.plucksOf().recent, event.pluck] });
    if (session.plucksOf().recent.length < session.plucksWanted) continue;
    if (session.beltIndex === beltCount - 1) return;
    session.moveToBelt(1);
    if (process.stderr.isTTY) printAside(`Now belt ${session.beltIndex + 1}.`);
  }
}

function enterReadings(session: Session, asLeft: HeardPluck[][], asFound: HeardPluck[][] | undefined): void {
  for (const [index, recent] of asLeft.entries()) {
    session.setPlucks({ found: asFound?.[index] ?? null, recent });
    session.moveToBelt(1);
  }
}

function byBelt(texts: string[], beltCount: number, optionName: string): HeardPluck[][] {
  const readings = typedReadings(texts, optionName);
  const each = readings.length / beltCount;
  if (!Number.isInteger(each)) {
    throw new InputError(
      `${plural(readings.length, 'reading')} cannot be shared among ${beltCount} belts. Give ${optionName} as many for each belt, belt by belt.`,
    );
  }
  return Array.from({ length: beltCount }, (_, index) => readings.slice(index * each, (index + 1) * each));
}

function gaugeCheck(
  job: Job,
  deflection: string | undefined,
  force: string | undefined,
  note: string | null,
): Measurement {
  if (deflection === undefined || force === undefined) {
    throw new InputError('A gauge check needs both figures, such as: --deflection 19mm --force 62N');
  }
  const gauge = {
    deflectionM: parseQuantity(deflection, 'length', '--deflection'),
    forceN: parseQuantity(force, 'force', '--force'),
  };
  return assembleMeasurement(job, {
    evidence: 'gauge',
    gauge,
    meter: null,
    calibrations: [],
    belts: [{ number: 1, beforeAdjustment: null, asLeft: readingOfGauge(gauge, job.drive) }],
    plucksWanted: 0,
    warnings: [],
    note,
  });
}
