// Every kind of entry that a log holds. These shapes are stored for good: add to them, but never rename a key or
// change its meaning.

import type { z as Zod } from 'zod';
import type { Baseline } from '../drives/baseline.js';
import type { DriveOptions } from '../drives/options.js';
import { keyOf } from '../text.js';
import type { Calibration, Measurement } from '../visit/measurement.js';

/** Who made a change and when, in ISO 8601 local time with its offset. */
export interface Signature {
  takenAt: string;
  technician: string | null;
}

export interface Voiding extends Signature {
  /** The hash of the record or calibration that no longer counts. */
  record: string;
  reason: string;
}

export interface DriveDetails {
  tag: string;
  location: string | null;
  route: string | null;
  /** Null for the default. */
  intervalDays: number | null;
  options: DriveOptions;
}

/** A drive in the register after one edit. */
export interface DriveRevision extends DriveDetails, Signature {
  isRetired: boolean;
  /** When its condition was last set to new. */
  newBeltAt: string | null;
  /** The revisions that this one supersedes: several after a merge. */
  replaces: string[];
  /** The figures that it is measured by. Null while it is incomplete, and absent in the oldest logs of format 1. */
  kept?: Baseline | null;
  /** What logs disagreed on before this edit, and it left undecided. */
  unsettled?: Difference[];
  /** What each list said of it, by field, when it was last imported. The latest list comes last. */
  imported?: Record<string, Partial<Record<string, string>>>;
}

/** One field of a drive, as two logs have it. */
export interface Difference {
  field: string;
  kept: string | null;
  setAside: string | null;
}

export interface Renaming extends Signature {
  from: string;
  to: string;
}

/** Entries that had reached a log by `takenAt`, although they are dated later. */
export interface Arrival extends Signature {
  early: string[];
}

/** What could not be saved from a damaged log. Entries that follow a lost one are sound without it. */
export interface Loss extends Signature {
  lost: { hash: string; what: string }[];
}

export interface DataByKind {
  measurement: Measurement;
  void: Voiding;
  drive: DriveRevision;
  calibration: Calibration;
  rename: Renaming;
  arrival: Arrival;
  loss: Loss;
}

export type Kind = keyof DataByKind;
export type EntryContent = { [K in Kind]: { kind: K; data: DataByKind[K] } }[Kind];

/** The parts that shapes are made of. zod is handed in, since only the commands that take entries in should load it. */
export function shapeParts(z: typeof Zod) {
  const [text, figure] = [z.string().nullable(), z.number().nullable()];
  const time = z.string().refine((typed) => /^\d{4}-\d\d-\d\dT/.test(typed) && Number.isFinite(Date.parse(typed)));
  const signed = <Shape extends Zod.ZodRawShape>(shape: Shape) =>
    z.object({ takenAt: time, technician: text, ...shape });
  return {
    ...{ z, text, figure, time, signed },
    hash: z.string().regex(/^[0-9a-f]{64}$/),
    options: z.record(z.string(), z.string()),
    calibration: signed({ kind: z.string(), subject: z.string(), value: z.number().positive() }),
  };
}

interface KindRules<Data> {
  /** What people call one. */
  noun: string;
  /** What queries find it by. */
  subject(data: Data): string | null;
  /** Nothing can be taken out of a log, so this is all that its readers rely on. It is no more: later versions add keys. */
  shape(parts: ReturnType<typeof shapeParts>): Zod.ZodType;
}

export function calibrationKey(kind: Calibration['kind'], subject: string): string {
  return `${kind}:${subject}`;
}

export const KINDS: { [K in Kind]: KindRules<DataByKind[K]> } = {
  measurement: {
    noun: 'record',
    subject: ({ tag }) => (tag === null ? null : keyOf(tag)),
    shape({ z, signed, text, figure, options, calibration }) {
      const warnings = z.array(z.object({ code: z.string(), message: z.string() }));
      const sourced = z.object({ value: z.number(), source: z.string() }).nullable();
      const outcome = { frequencyHz: figure, tensionN: figure, verdict: z.enum(['low', 'ok', 'high', 'none']) };
      const reading = z.object({ ...outcome, plucks: z.array(z.object({ frequencyHz: z.number() })) });
      const target = z.object({ minHz: figure, nominalHz: figure, maxHz: figure, minN: figure, maxN: figure });
      return signed({
        ...{ tag: text, location: text, route: text, note: text, ...outcome, warnings },
        enteredAt: z.string().optional(),
        evidence: z.string(),
        drive: z.object({ options, massKgPerM: sourced, spanM: sourced, target: target.nullable(), warnings }),
        belts: z.array(z.object({ beforeAdjustment: reading.nullable(), asLeft: reading })),
        calibrations: z.array(calibration),
        findings: z.array(z.object({ code: z.string(), note: text })).optional(),
        fixed: z.array(z.string()).optional(),
        notMeasured: z.string().optional(),
      });
    },
  },
  void: {
    noun: 'correction',
    subject: ({ record }) => record,
    shape: ({ z, signed, hash }) => signed({ record: hash, reason: z.string() }),
  },
  drive: {
    noun: 'register edit',
    subject: ({ tag }) => keyOf(tag),
    shape({ z, signed, text, figure, time, hash, options }) {
      const sourced = z
        .object({ value: z.number().positive(), uncertainty: z.number(), source: z.string() })
        .nullable();
      const band = { min: z.number(), nominal: z.number(), max: z.number() };
      const target = z
        .object({ method: z.string(), source: z.string(), basis: z.enum(['force', 'frequency']), ...band })
        .nullable();
      return signed({
        kept: z.object({ options, mass: sourced, span: sourced, target, newTarget: target.optional() }).nullish(),
        ...{ tag: z.string().min(1), location: text, route: text, intervalDays: figure, options },
        ...{ isRetired: z.boolean(), newBeltAt: time.nullable(), replaces: z.array(hash) },
        unsettled: z.array(z.object({ field: z.string(), kept: text, setAside: text })).optional(),
        imported: z.record(z.string(), options).optional(),
      });
    },
  },
  calibration: {
    noun: 'calibration',
    subject: ({ kind, subject }) => calibrationKey(kind, subject),
    shape: ({ calibration }) => calibration,
  },
  rename: {
    noun: 'new name',
    subject: ({ from }) => keyOf(from),
    shape: ({ z, signed }) => signed({ from: z.string().min(1), to: z.string().min(1) }),
  },
  arrival: {
    noun: 'clock note',
    subject: () => null,
    shape: ({ z, signed, hash }) => signed({ early: z.array(hash) }),
  },
  loss: {
    noun: 'loss note',
    subject: () => null,
    shape: ({ z, signed, hash }) => signed({ lost: z.array(z.object({ hash, what: z.string() })) }),
  },
};

/** Undefined for a kind that only a newer version knows. Such an entry is kept and passed on, but not read. */
export function rulesOf(kind: string): KindRules<unknown> | undefined {
  return Object.hasOwn(KINDS, kind) ? (KINDS[kind as Kind] as KindRules<unknown>) : undefined;
}

export function nounOf(kind: string): string {
  return rulesOf(kind)?.noun ?? 'newer item';
}

/** How many entries there are of each kind. */
export type Counts = Record<string, number>;

/** Scripts expect these four even where they are nought. */
export function noEntries(): Counts {
  return Object.assign(Object.create(null), { measurement: 0, void: 0, drive: 0, calibration: 0 });
}

export function totalOf(counts: Counts): number {
  return Object.values(counts).reduce((sum, count) => sum + count, 0);
}
