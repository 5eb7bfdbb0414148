import { baselineOf } from '../../drives/baseline.js';
import { haveSameFigures } from '../../drives/differences.js';
import type { DriveSnapshot } from '../../drives/drive.js';
import { remarks, snapshotOf } from '../../drives/drive.js';
import { parseCondition } from '../../drives/duty/duty.js';
import { requireFor } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import { solve } from '../../drives/solve.js';
import { changedOptions, mergeDriveOptions, parseSpec } from '../../drives/spec.js';
import { InputError, messageOf } from '../../errors.js';
import { keyOf } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import type { Job } from '../../visit/record.js';
import { asWords, bare, listOf } from '../../words.js';
import { addressOf, parseAddress } from '../address.js';
import { labelledDrive, parseLabel } from '../label-figures.js';
import type { RouteDrive } from '../route-file.js';
import { unitOfTag } from './round.js';

/** The drive that the page's address stands for. */
export interface Choice {
  /** With no drive, or one that has a `problem`, that of a plain frequency meter. */
  job: Job;
  isDescribed: boolean;
  isLabel: boolean;
  /** The same for every address of one machine: its drafts and its past readings go by this. */
  unit: string;
  /** The drive with a new belt, of the same marking unless another is given. It may throw an InputError. */
  withNewBelt(marking: string): Pick<Job, 'drive' | 'calibrations'>;
  /** What to fill the form with. */
  typed: DriveOptions;
  problem: string | null;
  caution: string | null;
  /** The address with a new belt for a used one, or the reverse; null where the target would not change. */
  otherCondition: string | null;

  units: UnitSystem | null;
}

type Found = Pick<Job, 'drive' | 'calibrations'> & Pick<Choice, 'caution'>;

const LONGEST_NAME = 200;

const PLAIN_METER: Choice = {
  job: {
    tag: null,
    location: null,
    route: null,
    technician: null,
    calibrations: [],
    drive: {
      ...snapshotOf(solve(parseSpec({}))),
      ...remarks(asWords('Choose a drive to get a verdict.'), []),
      plain: undefined,
    },
  },
  isDescribed: false,
  isLabel: false,
  unit: '',
  withNewBelt: () => PLAIN_METER.job,
  typed: {},
  problem: null,
  caution: null,
  otherCondition: null,

  units: null,
};

const unlisted = (drive: DriveSnapshot, caution: string | null = null): Found => ({
  drive: snapshotOf(drive),
  calibrations: [],
  caution,
});

function listedDrive({ tag, retired, phone }: RouteDrive, condition: string | undefined): Found {
  if (retired) throw new InputError(`${tag} is retired. Restore it in the register, or describe it with no tag.`);
  if (!phone.drive) throw new InputError(`${tag}: ${phone.problem}`);
  const wanted = condition === undefined ? phone.drive.condition : parseCondition(condition);
  const drive =
    wanted === phone.drive.condition ? phone.drive : (phone.inOtherCondition ?? { ...phone.drive, condition: wanted });
  return { drive, calibrations: phone.calibrations, caution: null };
}

/** Of a label and the list, the later holds. */
function fromLabel(text: string, options: DriveOptions, listed: RouteDrive | undefined): Found {
  const label = parseLabel(text);
  if (!listed || label.printedMs > Date.parse(listed.phone.writtenAt)) return unlisted(labelledDrive(options, label));
  const found = listedDrive(listed, options.condition);
  const isCurrent = haveSameFigures(
    found.drive,
    labelledDrive({ ...options, condition: found.drive.condition }, label),
  );
  const caution = "The register's figures have changed since this label was printed. They are used: print a new label.";
  return isCurrent ? found : { ...found, caution };
}

/** Options override a listed drive's own, as they do on the command line. */
function fromOptions(tag: string | undefined, options: DriveOptions, listed: RouteDrive | undefined): Found {
  if (!listed) {
    if (Object.keys(options).length > 0) return unlisted(requireFor(solve(parseSpec(options)), 'register'));
    throw new InputError(`This phone does not know ${tag}. Scan its label, open a route file, or describe its belt.`);
  }
  const found = listedDrive(listed, options.condition);
  const registered = found.drive.options;
  const merged = mergeDriveOptions(registered, options);
  const changed = changedOptions(registered, merged).map(({ key }) => key);
  if (changed.every((key) => key === 'condition')) return found;
  const drive = requireFor(solve(parseSpec(merged), baselineOf(found.drive)), 'register');
  return unlisted(
    drive,
    `This is not quite ${listed.tag} as it is registered. Check its ${listOf(changed.map((key) => bare[key])).plain}.`,
  );
}

/** An old label still has a renamed drive's old tag. */
export function listedAs(tag: string, drives: RouteDrive[]): RouteDrive | undefined {
  return drives.find((drive) =>
    [drive.tag, ...(drive.phone.formerTags ?? [])].some((each) => keyOf(each) === keyOf(tag)),
  );
}

function choiceOf(fields: DriveOptions, drives: RouteDrive[]): Choice {
  const { tag, location, route, units, label, ...options } = fields;
  if ([tag, location, route].some((name) => name && name.length > LONGEST_NAME)) {
    throw new InputError(`A tag, location or route has at most ${LONGEST_NAME} characters. Shorten it.`);
  }
  const listed = tag === undefined ? undefined : listedAs(tag, drives);
  const find = (given: DriveOptions): Found =>
    label === undefined ? fromOptions(tag, given, listed) : fromLabel(label, given, listed);
  const { drive, calibrations, caution } = find(options);
  const condition = drive.condition === 'new' ? 'used' : 'new';
  const other = unlessRefused(() => find({ ...options, condition }).drive);
  const isOtherwise = !(other instanceof InputError) && !haveSameFigures(drive, other);
  const place = listed ?? { tag: tag ?? null, location: location ?? null, route: route ?? null };
  return {
    job: { tag: place.tag, location: place.location, route: place.route, technician: null, drive, calibrations },
    isDescribed: true,
    isLabel: label !== undefined,
    unit:
      place.tag === null
        ? addressOf(Object.fromEntries(Object.entries({ ...options, location, condition: '' }).sort()))
        : unitOfTag(place.tag),
    withNewBelt(belt) {
      const asNew = find({ ...options, condition: 'new' });
      const merged = mergeDriveOptions(asNew.drive.options, { belt: belt || undefined, condition: 'new' });
      if (changedOptions(asNew.drive.options, merged).every(({ key }) => key === 'condition'))
        return { drive: asNew.drive, calibrations: asNew.calibrations };
      const baseline = listed?.phone.register?.kept ?? baselineOf(asNew.drive);
      return { drive: snapshotOf(requireFor(solve(parseSpec(merged), baseline), 'register')), calibrations: [] };
    },
    typed: { tag: place.tag ?? undefined, location: place.location ?? undefined, ...drive.options },
    problem: null,
    caution,
    otherCondition: isOtherwise ? addressOf({ ...fields, condition }) : null,

    units: units === 'metric' || units === 'imperial' ? units : (listed?.phone.units ?? null),
  };
}

/** Whatever an address holds, the page must still open. */
function unlessRefused<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    return error instanceof InputError ? error : new InputError(`The address cannot be used: ${messageOf(error)}`);
  }
}

export function choiceAt(address: string, drives: RouteDrive[]): Choice {
  const fields = unlessRefused(() => parseAddress(address));
  if (fields instanceof InputError) return { ...PLAIN_METER, problem: fields.words.plain };
  if (Object.keys(fields).every((key) => key === 'units')) return PLAIN_METER;
  const choice = unlessRefused(() => choiceOf(fields, drives));
  if (!(choice instanceof InputError)) return choice;
  // A listed drive that is incomplete is completed from what the register has.
  const listed = fields.tag === undefined ? undefined : listedAs(fields.tag, drives);
  const typed = {
    ...listed?.phone.register?.options,
    ...(listed?.location && { location: listed.location }),
    ...fields,
  };
  return { ...PLAIN_METER, typed, problem: choice.words.plain };
}
