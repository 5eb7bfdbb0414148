import { baselineFor } from '../../drives/baseline.js';
import type { DriveSnapshot } from '../../drives/drive.js';
import { snapshotOf } from '../../drives/drive.js';
import { requireFor } from '../../drives/obstacles.js';
import type { DriveOptions } from '../../drives/options.js';
import { solve } from '../../drives/solve.js';
import { changedOptions, mergeDriveOptions, parseSpec } from '../../drives/spec.js';
import type { OutboxEdit } from '../../log/outbox/record.js';
import { outboxEdit } from '../../log/outbox/record.js';
import { nextRevision } from '../../register/next-revision.js';
import { keyOf } from '../../text.js';
import type { RouteDrive } from '../route-file.js';
import type { RecordSummary } from './storage.js';

// A drive that is added or corrected on the phone. It reaches the register as any other log's edit does.

export interface PhoneEdit {
  item: OutboxEdit;
  editedAt: string;
  drive: RouteDrive;
}

/** `changes` go over what the list has for the drive. Throws an InputError unless they make one that can be measured. */
export function phoneEdit(
  tag: string,
  { location, ...changes }: DriveOptions,
  listed: RouteDrive | undefined,
  technician: string | null,
): PhoneEdit {
  const register = listed?.phone.register;
  const options = mergeDriveOptions(register?.options ?? {}, changes);
  const spec = parseSpec(options);
  const isSameBelt = changedOptions(register?.options ?? {}, options).every(
    ({ invalidates, key }) => !invalidates.includes('mass') && key !== 'mass' && key !== 'weighed',
  );
  const calibrations = isSameBelt ? (listed?.phone.calibrations ?? []) : [];
  const context = { calibratedMass: (calibrations.length > 0 && listed?.phone.drive?.massKgPerM) || undefined };
  const kept = baselineFor(spec, register?.kept ?? null, context);
  const condition = changes.condition ? spec.condition : (listed?.phone.drive?.condition ?? spec.condition);
  const inCondition = (each: typeof condition): DriveSnapshot =>
    snapshotOf(requireFor(solve({ ...spec, condition: each }, kept, context), 'register'));
  const drive = inCondition(condition);

  const place = {
    tag: listed?.tag ?? tag,
    location: (location ?? listed?.location) || null,
    route: listed?.route ?? null,
  };
  const state = { ...place, intervalDays: register?.intervalDays ?? null, options, isRetired: false };
  const previous = register && { ...state, ...register, takenAt: '', technician: null };
  const notes = { technician, kept, replaces: register?.replaces ?? [], isRenewed: changes.condition === 'new' };
  const revision = nextRevision(previous, state, notes);
  const item = outboxEdit('drive', revision);
  const unvisited = { clocks: [], units: null, due: 'never measured', dueAt: null, last: null, received: [] };
  const phone = {
    ...(listed?.phone ?? unvisited),
    ...{ writtenAt: listed?.phone.writtenAt ?? revision.takenAt, drive, problem: null, calibrations },
    inOtherCondition: inCondition(drive.condition === 'new' ? 'used' : 'new'),
    register: { ...revision, replaces: [item.hash] },
  };
  return { item, editedAt: revision.takenAt, drive: { ...place, retired: false, phone } };
}

/** A list of drives with the edits that it does not know of yet. */
export function withEdits(listed: RouteDrive[], summaries: RecordSummary[]): RouteDrive[] {
  const drives = new Map(listed.map((drive) => [keyOf(drive.tag), drive]));
  const listedMs = Date.parse(listed[0]?.phone.writtenAt ?? '') || 0;
  for (const { drive, state, takenAt } of summaries.toReversed()) {
    if (drive && (state !== 'logged' || Date.parse(takenAt) > listedMs)) drives.set(keyOf(drive.tag), drive);
  }
  return [...drives.values()];
}
