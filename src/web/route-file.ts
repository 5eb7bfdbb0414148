// What a phone has of a plant: the list that `web` serves, which is also what `drives export` writes as JSON. Each drive
// carries its own entries, so that the page works it out by the terminal's rules.

import { deflateSync, inflateSync, strFromU8, strToU8 } from 'fflate';
import * as z from 'zod/mini';
import type { CatalogueEntry } from '../belts/catalogue/schema.js';
import { InputError } from '../errors.js';
import { base64Of, bytesOfBase64 } from '../log/store/ring-bytes.js';
import type { History } from '../register/history/history.js';
import { whyDue } from '../register/history/wording.js';
import type { DriveEntries } from '../register/registered-drive.js';
import type { Tone } from '../visit/decision/decide.js';
import { TONE_SHAPES } from '../visit/decision/decide.js';
import { calibrationShape, momentShape, verdictShape } from '../visit/measurement-shape.js';

export const MOST_ROUTE_MIB = 50;

const text = z.nullable(z.string());
const texts = z.array(z.string());

/** What the list shows of a drive, so that a page need not work out thousands. */
export const summaryShape = z.object({
  /** Why the drive is due, in words; null when it is not. */
  due: text,
  dueAt: text,
  lastVisitAt: z.optional(text),
  last: z.nullable(
    z.object({
      takenAt: z.string(),
      frequencyHz: z.nullable(z.number()),
      tensionN: z.optional(z.nullable(z.number())),
      verdict: verdictShape,
      headline: z.optional(z.string()),
      tone: z.optional(z.enum(Object.keys(TONE_SHAPES) as Tone[])),
    }),
  ),
  findings: z.optional(z.array(z.object({ code: z.string(), note: text, since: z.string() }))),
});

const plantShape = z.object({
  /** The hashes that the plant is known by. */
  ids: texts,
  calibrations: z.array(calibrationShape),
  ownBelts: z.array(z.custom<CatalogueEntry>((entry) => typeof (entry as CatalogueEntry | null)?.name === 'string')),
  units: z.nullable(z.enum(['metric', 'imperial'])),
  /** The one route that the list holds, if it is not the whole register. */
  route: text,
  /** The tags of the drives on other routes. */
  otherTags: texts,
  /** The hash of the log's last entry, after which a page may ask for what has changed. */
  end: z.optional(z.string()),
  /** The list holds only the drives that have changed. */
  isPartial: z.optional(z.boolean()),
});

export const placeShape = { tag: z.string(), location: text, route: text, retired: z.boolean() };

const driveShape = z.object({
  ...placeShape,
  phone: z.extend(summaryShape, {
    writtenAt: momentShape,
    ids: texts,
    formerTags: texts,
    /** The drive's `DriveEntries` as JSON, deflated, in base64. */
    entries: z.string(),
    /** The entries were made from a file of version 1 or 2, and hold no readings. Version 1 allows no edit either. */
    madeFrom: z.optional(z.literal([1, 2])),
    /** On the first drive alone. */
    plant: z.optional(plantShape),
  }),
});

export type DriveSummary = z.infer<typeof summaryShape>;
export type RoutePlant = z.infer<typeof plantShape>;
export type RouteDrive = z.infer<typeof driveShape>;

export const NO_PLANT: RoutePlant = {
  ids: [],
  calibrations: [],
  ownBelts: [],
  units: null,
  route: null,
  otherTags: [],
};

export function summaryOf(history: History): DriveSummary {
  const { dueAt, lastVisitAt, findings, last, decision } = history;
  const { headline, tone } = decision ?? {};
  const { takenAt = '', frequencyHz = null, tensionN, verdict = 'none' } = last?.measurement ?? {};
  return {
    due: whyDue(history),
    dueAt,
    lastVisitAt,
    last: last && { takenAt, frequencyHz, tensionN, verdict, headline, tone },
    findings: findings.map(({ code, note, since }) => ({ code, note, since })),
  };
}

export function packEntries(stored: DriveEntries, deflate: (bytes: Uint8Array) => Uint8Array = deflateSync): string {
  return base64Of(deflate(strToU8(JSON.stringify(stored))));
}

export function entriesIn({ tag, phone }: RouteDrive): DriveEntries {
  try {
    return JSON.parse(strFromU8(inflateSync(bytesOfBase64(phone.entries))));
  } catch {
    throw new InputError(`The route file is damaged at ${tag}. Write another with \`beltsonic drives export\`.`);
  }
}

export function jsonOfRoute(content: string): unknown {
  try {
    const whole = content.trim();
    return whole.startsWith('[') ? JSON.parse(whole) : whole.split(/\s*\n\s*/).map((line) => JSON.parse(line));
  } catch {
    return null;
  }
}

/** Null unless it is a route of the present version. */
export function routeIn(json: unknown): RouteDrive[] | null {
  return z.array(driveShape).safeParse(json).data ?? null;
}
