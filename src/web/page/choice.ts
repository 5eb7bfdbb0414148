// The drive that the page's address stands for.

import { haveSameFigures } from '../../drives/differences.js';
import type { Use } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import { changedOptions, mergeDriveOptions } from '../../drives/spec.js';
import { InputError, messageOf } from '../../errors.js';
import { nameOfDescription, nameOfTag } from '../../log/identity.js';
import type { Entry } from '../../log/kinds.js';
import { currentOptions } from '../../register/events.js';
import { solveDrive } from '../../register/figures.js';
import type { Subject } from '../../register/job.js';
import { jobFor } from '../../register/job.js';
import { areSameOptions, driveOf } from '../../register/registered-drive.js';
import { keyOf } from '../../text.js';
import type { UnitSystem } from '../../units/format.js';
import { localTime } from '../../visit/local-time.js';
import { bare, listOf } from '../../words.js';
import { addressOf, parseAddress } from '../address.js';
import { labelBaseline, labelledDrive, parseLabel } from '../label-figures.js';
import type { KnownDrive, PhoneRegister } from './phone-register.js';

export interface Choice {
  /** What the drive's entries and its draft are filed under: the first is its id. */
  names: string[];
  /** Undefined for a drive that is known only from the address, or from a label. */
  known?: KnownDrive;
  subject: Omit<Subject, 'technician'>;
  /** Options in the address, which hold for the visit alone. */
  overrides: DriveOptions;
  use: Use;
  /** False for the plain frequency meter, which also stands in for a drive that has a `problem`. */
  isDescribed: boolean;
  /** The address as fields. Where there is a problem, with what the register has, so that the form can complete it. */
  fields: DriveOptions;
  problem: string | null;
  caution: string | null;
  units: UnitSystem | null;
}

type Found = Pick<Choice, 'names' | 'subject' | 'overrides'> & Partial<Pick<Choice, 'known' | 'caution'>>;

const LONGEST_NAME = 200;

/** By its tag where that is enough, so that a link reads well and works on another phone. */
export function addressOfDrive(drive: KnownDrive, register: PhoneRegister): string {
  const isPlain = !drive.isMachine && register.withTag(drive.tag).length === 1;
  return addressOf(isPlain ? { tag: drive.tag } : { id: drive.ids[0] });
}

function unregistered(register: PhoneRegister, name: string, overrides: DriveOptions, names?: Subject['names']): Found {
  const stored = register.withOwnEntries({ ids: [name], entries: [] });
  return { names: [name], subject: { stored, plant: register.plant, names }, overrides };
}

/** Options override a known drive's own, as they do on the command line. */
function registered(register: PhoneRegister, known: KnownDrive, options: DriveOptions): Found {
  const stored = register.entriesOf(known);
  const drive = driveOf(stored);
  const current = drive ? currentOptions(drive) : {};
  const changed = changedOptions(current, mergeDriveOptions(current, options)).map(({ key }) => key);
  const others = changed.filter((key) => key !== 'condition').map((key) => bare[key]);
  return {
    names: register.namesOf(known),
    known,
    subject: { stored, plant: register.plant, isReadOnly: known.listed?.phone.madeFrom === 1 },
    overrides: changed.length > 0 ? options : {},
    caution:
      others.length > 0
        ? `This is not quite ${known.tag} as it is registered. Check its ${listOf(others).plain}.`
        : null,
  };
}

/** Of a label and the list, the later holds. */
function labelled(
  register: PhoneRegister,
  known: KnownDrive | undefined,
  fields: DriveOptions,
  options: DriveOptions,
): Found {
  const label = parseLabel(fields.label ?? '');
  const { condition, ...described } = options;
  const overrides = condition ? { condition } : {};
  const listed = known && registered(register, known, overrides);
  const drive = listed && driveOf(listed.subject.stored);
  if (listed && drive) {
    const today = solveDrive(drive, register.plant);
    if (haveSameFigures(today, labelledDrive({ ...described, condition: today.condition }, label))) return listed;
    const knownAt = [known.listed?.phone.writtenAt, drive.revisions.at(-1)?.data.takenAt];
    const caution =
      "The register's figures have changed since this label was printed. They are used: print a new label.";
    if (knownAt.some((time) => time && Date.parse(time) >= label.printedMs)) return { ...listed, caution };
  }
  const { tag = '', location = null, route = null } = fields;
  const { takenAt } = localTime(new Date(label.printedMs));
  const details = { tag, location, route, intervalDays: null, options: described, isRetired: false, newBeltAt: null };
  const data = { ...details, takenAt, technician: null, replaces: [], kept: labelBaseline(described, label) };
  const revision: Entry = { kind: 'drive', data, hash: '', order: '' };
  const names = listed?.names ?? [nameOfTag(tag)];
  const { stored, plant } = listed?.subject ?? unregistered(register, nameOfTag(tag), {}).subject;
  const entries = [revision, ...stored.entries.filter(({ kind }) => kind !== 'drive')];
  // The label's figures include any calibration.
  return {
    names,
    subject: { stored: { ...stored, entries }, plant: { ...plant, calibrations: [] }, isReadOnly: true },
    overrides,
  };
}

/** The owner's machine that has this description and name. */
export function machineLike(
  register: PhoneRegister,
  { condition: _, ...options }: DriveOptions,
  name = '',
): KnownDrive | undefined {
  return register.drives.find((drive) => {
    const machine =
      drive.isMachine && keyOf(drive.location ?? '') === keyOf(name) && driveOf(register.entriesOf(drive));
    return machine && areSameOptions({ ...machine.options, condition: undefined }, options);
  });
}

function knownAs({ id, tag, belt }: DriveOptions, register: PhoneRegister): KnownDrive | undefined {
  if (id !== undefined) return register.withId(id);
  const bearers = tag === undefined ? [] : register.withTag(tag);
  if (bearers.length < 2) return bearers[0];
  const alike = bearers.filter(
    (drive) => belt && keyOf(driveOf(register.entriesOf(drive))?.options.belt ?? '') === keyOf(belt),
  );
  if (alike.length === 1) return alike[0];
  throw new InputError(`${bearers.length} drives have the tag ${tag}. Choose this one from the list, by its place.`);
}

/** The drive options among an address's fields. */
export function optionsIn({ id, tag, location, route, units, label, ...options }: DriveOptions): DriveOptions {
  return options;
}

function find(fields: DriveOptions, register: PhoneRegister): Found {
  const { id, tag, location = null, route = null, label } = fields;
  if ([tag, location, route].some((name) => name && name.length > LONGEST_NAME)) {
    throw new InputError(`A tag, location or route has at most ${LONGEST_NAME} characters. Shorten it.`);
  }
  const options = optionsIn(fields);
  const known =
    id === undefined && tag === undefined ? machineLike(register, options, location ?? '') : knownAs(fields, register);
  if (known?.retired && id === undefined) {
    throw new InputError(`${known.tag} is retired. Restore it in the register, or describe it with no tag.`);
  }
  if (label !== undefined) return labelled(register, known, fields, options);
  if (known) return registered(register, known, options);
  if (id !== undefined) throw new InputError('This phone does not have that machine. Choose another, or describe it.');
  if (tag === undefined)
    return unregistered(register, nameOfDescription(options, location), options, { tag: null, location, route });
  if (Object.keys(options).length > 0) return unregistered(register, nameOfTag(tag), options, { tag, location, route });
  throw new InputError(`This phone does not know ${tag}. Scan its label, open a route file, or describe its belt.`);
}

/** Whatever an address holds, the page must still open. */
function unlessRefused<Result>(work: () => Result): Result | InputError {
  try {
    return work();
  } catch (error) {
    return error instanceof InputError ? error : new InputError(`The address cannot be used: ${messageOf(error)}`);
  }
}

export function choiceAt(address: string, register: PhoneRegister): Choice {
  const parsed = unlessRefused(() => parseAddress(address));
  const fields = parsed instanceof InputError ? {} : parsed;
  const units = fields.units === 'metric' || fields.units === 'imperial' ? fields.units : register.header.units;
  const plain: Choice = {
    ...unregistered(register, nameOfDescription({}), {}),
    ...{ use: 'note', isDescribed: false, fields, caution: null, units },
    problem: parsed instanceof InputError ? parsed.words.plain : null,
  };
  if (Object.keys(fields).every((key) => key === 'units')) return plain;
  const found = unlessRefused(() => {
    const drive = find(fields, register);
    jobFor({ ...drive.subject, technician: null }, { overrides: drive.overrides }, 'register');
    return drive;
  });
  if (!(found instanceof InputError)) return { ...plain, ...found, use: 'register', isDescribed: true };
  // A registered drive that is incomplete is completed from what the register has.
  const known = unlessRefused(() => knownAs(fields, register));
  const drive =
    known && !(known instanceof InputError) ? unlessRefused(() => driveOf(register.entriesOf(known))) : null;
  const has =
    drive && !(drive instanceof InputError)
      ? { ...drive.options, tag: drive.tag, location: drive.location ?? undefined }
      : {};
  return { ...plain, fields: { ...has, ...fields }, problem: found.words.plain };
}
