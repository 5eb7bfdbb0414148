// What the page's forms for a drive come to: an edit, a correction of the visit, a new drive or a machine of the owner's.

import type { DriveOptions } from '../../drives/options.js';
import { changedOptions } from '../../drives/spec.js';
import { InputError } from '../../errors.js';
import { randomId } from '../../log/identity.js';
import type { DriveRevision } from '../../log/kinds.js';
import { checkTag, editOf, registrationOf } from '../../register/edit.js';
import { currentOptions } from '../../register/events.js';
import { asNamesake } from '../../register/history/doubts.js';
import { isIncomplete } from '../../register/job.js';
import { driveOf } from '../../register/registered-drive.js';
import type { VisitController } from '../../register/visit-controller.js';
import { keyOf } from '../../text.js';
import { addressOf } from '../address.js';
import type { Choice } from './choice.js';
import { addressOfDrive, choiceAt, machineLike, optionsIn } from './choice.js';
import type { LogLink } from './log-link.js';
import type { Outbox } from './outbox.js';
import type { KnownDrive } from './phone-register.js';
import { technicianName } from './storage.js';

export interface Description {
  /** The tag, the place or name, and the drive options, as the form has them. */
  fields: DriveOptions;
  /** What the form began with. Only what differs is an edit, since the register may have changed meanwhile. */
  shown?: DriveOptions;
  isForRegister?: boolean;
  /** The owner's machine on the screen stays as it is. */
  isAnother?: boolean;
}

/** What the page has open. */
interface Page {
  address: string;
  choice: Choice;
  visit: VisitController;
  link: LogLink;
  outbox: Outbox;
  isOwner: boolean;
}

/** '' clears an option. */
function changesFrom(before: DriveOptions, after: DriveOptions): DriveOptions {
  return Object.fromEntries(
    changedOptions(optionsIn(before), optionsIn(after)).map(({ key }) => [key, after[key] ?? '']),
  );
}

function keep(page: Page, data: DriveRevision | null, isOwn: boolean): void {
  if (data) page.outbox.add([{ kind: 'drive', data }], page.link.plant.ids, isOwn);
}

function edit(
  page: Page,
  known: KnownDrive,
  details: { tag?: string; location?: string },
  options: DriveOptions,
): void {
  const { register } = page.link;
  const drive = driveOf(register.entriesOf(known));
  if (!drive) return;
  const notes = {
    technician: technicianName(),
    adoptsFigures: Object.keys(options).length > 0 && isIncomplete(drive, register.plant),
  };
  keep(page, editOf(drive, { ...details, options }, register.plant, notes), known.isMachine);
}

/** Gives the id of the owner's machine with this description and name, which is made if there is none. */
export function keepMachine(page: Page, fields: DriveOptions): string {
  const { register } = page.link;
  const { condition: _condition, ...options } = optionsIn(fields);
  const [id = randomId()] = machineLike(register, options, fields.location)?.ids ?? [];
  const details = { tag: '', location: fields.location || null, route: null, intervalDays: null, options };
  if (!register.withId(id)) keep(page, registrationOf(details, register.plant, { id }), true);
  return id;
}

/** The drive on the screen was found to be otherwise. */
function correct(page: Page, { fields, shown = {}, isForRegister = false }: Description): void {
  const { known, subject } = page.choice;
  const changed = (key: string): string | undefined =>
    (fields[key] ?? '') === (shown[key] ?? '') ? undefined : (fields[key] ?? '');
  const options = changesFrom(shown, fields);
  if (known?.isMachine && !page.visit.visit.newBelt)
    edit(page, known, { tag: changed('tag'), location: changed('location') }, options);
  else {
    if (Object.keys(options).length > 0) page.visit.correct(options, isForRegister);
    if (known && (isForRegister || known.isMachine) && !subject.isReadOnly)
      edit(page, known, { location: changed('location') }, {});
  }
}

/** The description is of a drive that the list has, which is not the one on the screen. */
function overwrite(page: Page, known: KnownDrive, { fields }: Description): boolean {
  const drive = driveOf(page.link.register.entriesOf(known));
  if (!drive) return false;
  const options = changesFrom(currentOptions(drive), fields);
  const location = fields.location || undefined;
  const isNews = Object.keys(options).length > 0 || (location ?? drive.location) !== drive.location;
  // A drive that could not be opened, because it is incomplete, is the one that the form was opened for.
  const isMeant = !page.choice.isDescribed && keyOf(page.choice.fields.tag ?? '') === keyOf(known.tag);
  const { belt, location: place } = asNamesake(drive);
  const question = `${known.tag} is another drive: ${[belt, place].filter(Boolean).join(', ')}. Change it to this description?`;
  if (isNews && !isMeant && !confirm(question)) return false;
  edit(page, known, { location }, options);
  return true;
}

/** Gives the address to turn to, or null to stay. Throws an InputError if the description makes no drive. */
export function describeDrive(page: Page, description: Description): string | null {
  const { fields, isForRegister = false, isAnother = false } = description;
  const { choice, link } = page;
  const { plant, header } = link.register;
  const tag = fields.tag ?? '';
  if (tag) checkTag(tag);
  const [known] = tag ? link.register.withTag(tag) : [];
  const isSameTag = tag !== '' && keyOf(tag) === keyOf(page.visit.job.tag ?? '');
  // Another name with another description is no slip.
  const { shown = {} } = description;
  const isUnlike =
    shown.location && fields.location !== shown.location && Object.keys(changesFrom(shown, fields)).length > 0;
  const isSameMachine = choice.known?.isMachine && !isAnother && !isUnlike && (!tag || (page.isOwner && !known));
  if (choice.isDescribed && (isSameMachine || (isSameTag && (choice.known || choice.subject.isReadOnly)))) {
    correct(page, description);
    return choice.known?.isMachine ? addressOf({ id: choice.known.ids[0] }) : page.address;
  }
  const asTyped = addressOf(fields);
  const { problem } = known && isForRegister ? { problem: null } : choiceAt(asTyped, link.register);
  if (problem !== null) throw new InputError(problem);
  if (!tag)
    return addressOf({ id: keepMachine(page, fields), condition: fields.condition === 'new' ? 'new' : undefined });
  if (!isForRegister || known?.listed?.phone.madeFrom === 1) return asTyped;
  if (known) return overwrite(page, known, description) ? addressOfDrive(known, link.register) : null;
  if (header.otherTags.some((other) => keyOf(other) === keyOf(tag))) {
    const question = `${tag} is a drive on another route. Measure under that tag, and leave the register as it is?`;
    return confirm(question) ? asTyped : null;
  }
  const details = {
    tag,
    location: fields.location || null,
    route: header.route,
    intervalDays: null,
    options: optionsIn(fields),
  };
  keep(page, registrationOf(details, plant, { technician: technicianName() }), false);
  return addressOf({ tag });
}
