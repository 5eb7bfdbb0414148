// Route files of versions 1 and 2 held each drive worked out, in place of its entries. Phones may still hold one.

import * as z from 'zod/mini';
import type { Baseline } from '../drives/baseline.js';
import { baselineOf } from '../drives/baseline.js';
import type { DriveSnapshot } from '../drives/drive.js';
import { InputError } from '../errors.js';
import { stampsFor } from '../log/clock.js';
import { hashOf, nameOfTag } from '../log/identity.js';
import type { DriveRevision, Entry } from '../log/kinds.js';
import { localTime } from '../visit/local-time.js';
import { calibrationShape, driveShape, momentShape, optionsShape } from '../visit/measurement-shape.js';
import { measurementOf } from '../visit/record.js';
import type { Visit } from '../visit/visit.js';
import type { RouteDrive } from './route-file.js';
import { jsonOfRoute, NO_PLANT, packEntries, placeShape, routeIn, summaryShape } from './route-file.js';

const formerShape = z.object({
  ...placeShape,
  phone: z.extend(summaryShape, {
    writtenAt: momentShape,
    drive: z.nullable(driveShape),
    inOtherCondition: z.nullable(driveShape),
    calibrations: z.array(calibrationShape),
    clocks: z.array(calibrationShape),
    units: z.nullable(z.enum(['metric', 'imperial'])),
    received: z.array(z.string()),
    lastNote: z.optional(z.nullable(z.object({ text: z.string(), day: z.string() }))),
    formerTags: z.optional(z.array(z.string())),
    /** Absent in version 1. */
    register: z.optional(
      z.object({
        options: optionsShape,
        intervalDays: z.nullable(z.number()),
        newBeltAt: z.nullable(z.string()),
        kept: z.nullable(z.custom<Baseline>((kept) => typeof kept === 'object')),
        replaces: z.array(z.string()),
      }),
    ),
  }),
});

type FormerDrive = z.infer<typeof formerShape>;

function baselineIn(drive: DriveSnapshot, other: DriveSnapshot | null): Baseline {
  const [used, asNew] = drive.condition === 'new' ? [other ?? drive, drive] : [drive, other ?? drive];
  return { ...baselineOf(used), options: drive.options, newTarget: baselineOf(asNew).target };
}

/** The description, under the hash of each revision that an edit on the phone is to replace. */
function revisionsIn({ tag, location, route, retired, phone }: FormerDrive): Entry[] {
  const { register, drive, inOtherCondition, writtenAt } = phone;
  const isNew = drive?.condition === 'new';
  const options = drive?.options ?? register?.options ?? {};
  const data: DriveRevision = {
    ...{ tag, location, route, isRetired: retired, intervalDays: register?.intervalDays ?? null },
    ...{ takenAt: writtenAt, technician: null, replaces: [] },
    options: isNew ? { ...options, condition: 'new' } : options,
    newBeltAt: isNew ? (register?.newBeltAt ?? writtenAt) : null,
    kept: register?.kept ?? (drive && baselineIn(drive, inOtherCondition)),
  };
  return (register?.replaces ?? [hashOf(tag)]).map((hash) => ({ kind: 'drive', data, hash, order: '' }));
}

/** Each open finding, and the last note, as a visit of its day. */
function visitsIn({ tag, location, route, phone: { drive, findings = [], lastNote } }: FormerDrive): Entry[] {
  if (!drive) return [];
  const job = { tag, location, route, drive, technician: null, calibrations: [] };
  const visitOf = (day: string, news: Pick<Visit, 'note' | 'findings'>): Entry[] => {
    const record = measurementOf(job, { steps: [], plucksWanted: 1, ...news }, []);
    const midnight = new Date(`${day}T00:00`);
    if (!record || Number.isNaN(midnight.getTime())) return [];
    const content = {
      kind: 'measurement' as const,
      data: { ...record, ...localTime(midnight), notMeasured: undefined },
    };
    return [{ ...content, hash: hashOf(JSON.stringify([day, news])), order: stampsFor(content, '').order }];
  };
  return [
    ...findings.flatMap(({ code, note, since }) => visitOf(since, { note: null, findings: [{ code, note }] })),
    ...(lastNote ? visitOf(lastNote.day, { note: lastNote.text }) : []),
  ];
}

function upgraded(drives: FormerDrive[]): RouteDrive[] {
  const [first] = drives;
  const plant = {
    ...NO_PLANT,
    ids: drives.flatMap(({ phone }) => phone.register?.replaces ?? phone.received).slice(0, 2),
    calibrations: [...(first?.phone.clocks ?? []), ...drives.flatMap(({ phone }) => phone.calibrations)],
    units: first?.phone.units ?? null,
  };
  return drives.map((drive) => {
    const { writtenAt, due, dueAt, last, findings, formerTags = [], register } = drive.phone;
    const ids = [nameOfTag(drive.tag)];
    const entries = packEntries({ ids, entries: [...revisionsIn(drive), ...visitsIn(drive)] });
    const phone = { writtenAt, due, dueAt, last, findings, formerTags, ids, entries };
    return { ...drive, phone: { ...phone, madeFrom: register ? 2 : 1, plant: drive === first ? plant : undefined } };
  });
}

/** A route of any version; null where it is none. */
export function routeOfAnyVersion(json: unknown): RouteDrive[] | null {
  const former = (): FormerDrive[] | undefined => z.array(formerShape).safeParse(json).data;
  const present = routeIn(json);
  const drives = present ? undefined : former();
  return drives ? upgraded(drives) : present;
}

export function parseRoute(content: string, name: string): RouteDrive[] {
  const drives = routeOfAnyVersion(jsonOfRoute(content));
  if (drives) return drives;
  throw new InputError(
    `${name} is not a whole route file. Write one with \`beltsonic drives export --out route.json\`.`,
  );
}
