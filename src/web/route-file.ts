import * as z from 'zod/mini';
import type { Baseline } from '../drives/baseline.js';
import type { DriveSnapshot } from '../drives/drive.js';
import { InputError } from '../errors.js';
import type { DriveRevision } from '../log/kinds.js';
import { calibrationShape, driveShape, momentShape, verdictShape } from '../log/outbox/shape.js';
import type { UnitSystem } from '../units/format.js';
import type { Decision, Tone } from '../visit/decision/decide.js';
import { TONE_SHAPES } from '../visit/decision/decide.js';
import type { Briefing, OpenFinding } from '../visit/findings.js';
import type { Calibration, Measurement } from '../visit/measurement.js';

export const MOST_ROUTE_MIB = 50;

/** One drive of a route file, which is what `drives export` writes as JSON, and of the list that `web` serves. */
export interface RouteDrive {
  tag: string;
  location: string | null;
  route: string | null;
  retired: boolean;
  phone: {
    writtenAt: string;
    /** As the terminal works it out on that day; null where `problem` says why it cannot. */
    drive: DriveSnapshot | null;
    /** The same with a new belt for a used one, or the reverse. Null where the target would not change. */
    inOtherCondition: DriveSnapshot | null;
    problem: string | null;
    /** The one that gave its mass, if any. */
    calibrations: Calibration[];
    /** Of the plant's serial meters. */
    clocks: Calibration[];
    units: UnitSystem | null;
    /** Why it is due, in words; null when it is not. */
    due: string | null;
    dueAt: string | null;
    last:
      | (Pick<Measurement, 'takenAt' | 'frequencyHz' | 'verdict'> & { tensionN?: number | null } & Partial<
            Pick<Decision, 'headline' | 'tone'>
          >)
      | null;
    /** These four are absent in a file of version 1. */
    findings?: OpenFinding[];
    lastNote?: Briefing['lastNote'];
    formerTags?: string[];
    /** What an edit on the phone starts from. `replaces` names the revisions that such an edit supersedes. */
    register?: Pick<DriveRevision, 'options' | 'intervalDays' | 'newBeltAt' | 'unsettled' | 'kept' | 'replaces'>;
    /** The hashes of its latest records from phones: those that a phone may count as sent. */
    received: string[];
  };
}

const text = z.nullable(z.string());

const routeShape: z.ZodMiniType<RouteDrive[]> = z.array(
  z.object({
    tag: z.string(),
    location: text,
    route: text,
    retired: z.boolean(),
    phone: z.object({
      writtenAt: momentShape,
      drive: z.nullable(driveShape),
      inOtherCondition: z.nullable(driveShape),
      problem: text,
      calibrations: z.array(calibrationShape),
      clocks: z.array(calibrationShape),
      units: z.nullable(z.enum(['metric', 'imperial'])),
      due: text,
      dueAt: text,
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
      lastNote: z.optional(z.nullable(z.object({ text: z.string(), day: z.string() }))),
      formerTags: z.optional(z.array(z.string())),
      register: z.optional(
        z.object({
          options: z.record(z.string(), z.string()),
          intervalDays: z.nullable(z.number()),
          newBeltAt: text,
          unsettled: z.optional(z.array(z.object({ field: z.string(), kept: text, setAside: text }))),
          // The log checks these figures when they come back in an edit.
          kept: z.nullable(z.custom<Baseline>((kept) => typeof kept === 'object')),
          replaces: z.array(z.string()),
        }),
      ),
      received: z.array(z.string()),
    }),
  }),
);

function jsonOf(content: string): unknown {
  try {
    const whole = content.trim();
    return whole.startsWith('[') ? JSON.parse(whole) : whole.split(/\s*\n\s*/).map((line) => JSON.parse(line));
  } catch {
    return null;
  }
}

export function parseRoute(content: string, name: string): RouteDrive[] {
  const { data } = routeShape.safeParse(jsonOf(content));
  if (data) return data;
  throw new InputError(
    `${name} is not a whole route file. Write one with \`beltsonic drives export --out route.json\`.`,
  );
}
