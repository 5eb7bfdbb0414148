// The stored shape of each kind of entry, from which its type is inferred. Nothing can be taken out of a log, so add
// keys, and never rename one or change its meaning. Import only types from here unless you check data.

import * as z from 'zod/mini';
import type { Baseline } from '../drives/baseline.js';
import { calibrationShape, measurementShape, momentShape, optionsShape } from '../visit/measurement-shape.js';

const text = z.string();
const tag = text.check(z.minLength(1));
export const hashShape = text.check(z.regex(/^[0-9a-f]{64}$/));

/** Who made a change, and when. */
const signature = { takenAt: momentShape, technician: z.nullable(text) };

const figure = { value: z.number().check(z.positive()), uncertainty: z.number(), source: text };
const statedTarget = z.nullable(
  z.object({
    method: text,
    source: text,
    basis: z.enum(['force', 'frequency']),
    min: z.number(),
    nominal: z.number(),
    max: z.number(),
  }),
);

// Only the figures that a target rests on are checked. The rest of a baseline is words, and the user's own belt.
const baseline = z.object({
  options: optionsShape,
  mass: z.nullable(z.object(figure)),
  span: z.nullable(z.object(figure)),
  target: statedTarget,
  newTarget: z.optional(statedTarget),
}) as unknown as z.ZodMiniType<Baseline>;

/** A drive in the register after one edit. */
const drive = z.object({
  ...signature,
  /** The drive's id. Before format 3 a drive was known by its tag. */
  id: z.optional(text),
  /** The id that another log gives this drive, if it first meets it in the list that this edit was imported from. */
  alias: z.optional(text),
  tag,
  location: z.nullable(text),
  route: z.nullable(text),
  /** Null for the default. */
  intervalDays: z.nullable(z.number()),
  options: optionsShape,
  isRetired: z.boolean(),
  /** When the belt's condition was last set to new. */
  newBeltAt: z.nullable(momentShape),
  /** The edits that this one has seen: several after a merge. */
  replaces: z.array(hashShape),
  /** The fields that this edit sets. The others only repeat what its author saw. Absent before format 3. */
  changed: z.optional(z.array(text)),
  /** The visit that the edit was made at. The edit counts while that visit stands here with these changes. */
  visit: z.optional(z.object({ id: text, changes: optionsShape })),
  /** The figures that the drive is measured by. Null while it is incomplete, and absent in the oldest logs. */
  kept: z.optional(z.nullable(baseline)),
  /** Before format 3: the fields that logs disagreed on, and that this edit left undecided. */
  unsettled: z.optional(z.array(z.object({ field: text }))),
  /** What each list said of the drive, by field, when it was last imported. The latest list comes last. */
  imported: z.optional(z.record(text, optionsShape)),
});

export const SHAPES = {
  measurement: measurementShape,
  void: z.object({
    ...signature,
    /** The hash of the record or calibration that no longer counts. */
    record: hashShape,
    /** The visit that is withdrawn, with all its versions. Absent before format 3. */
    visit: z.optional(text),
    reason: text,
  }),
  drive,
  calibration: calibrationShape,
  /** Before format 3, the link between a drive's old tag and its new one. */
  rename: z.object({ ...signature, from: tag, to: tag }),
  /** Entries that had reached a log by `takenAt`, although they are dated later. */
  arrival: z.object({ ...signature, early: z.array(hashShape) }),
  /** What could not be saved from a damaged log. Entries that follow a lost one are sound without it. */
  loss: z.object({
    ...signature,
    lost: z.array(
      z.object({
        hash: hashShape,
        what: text,
        /** The key of the tag that the lost entry was filed under; '' if it bears on no drive. Absent if unknown. */
        subject: z.optional(text),
      }),
    ),
  }),
};
