// The stored shape of a visit's record, from which its types are inferred. Logs and phones hold records for good, so
// add keys, and never rename one or change its meaning. Keys that a newer version has added are stored with the rest.
// Import only types from here unless you check data: loading zod slows a command's start.

import * as z from 'zod/mini';
import type { DriveSnapshot } from '../drives/drive.js';
import type { DriveOptions } from '../drives/options.js';
import type { Warning } from '../errors.js';
import type { MeterInfo } from '../meters/meter.js';
import { PROTOCOLS } from '../meters/meter.js';
import type { MeasuredPluck } from './plucks.js';

const MOST_BELTS = 50;

const text = z.string();
const positive = z.number().check(z.positive());
const amount = z.number().check(z.gte(0));
const flag = z.optional(z.literal(true));
const level = { tensionN: z.nullable(positive), frequencyHz: z.nullable(positive) };
const beltNumber = z.int().check(z.gte(1), z.lte(MOST_BELTS));
const sourced = z.object({ value: positive, uncertainty: amount, source: text });
const warnings: z.ZodMiniType<Warning[]> = z.array(z.object({ code: text, message: text, plain: z.optional(text) }));

/** ISO 8601 local time with its offset, to the millisecond. */
export const momentShape = z.iso.datetime({ offset: true });
export const optionsShape: z.ZodMiniType<DriveOptions> = z.record(text, text);
export const verdictShape = z.enum(['low', 'ok', 'high', 'none']);
export const decisionShape = z.enum([
  'read-again',
  'change-drive',
  'check-description',
  'replace',
  'even-up',
  'tighten',
  'slacken',
  'leave',
  'none',
]);

const gauge = z.object({ deflectionM: positive, forceN: positive });
const pressed = z.object({ min: gauge, nominal: gauge, max: gauge, under: z.optional(text), isOneSided: flag });
const naming = {
  method: text,
  label: text,
  source: text,
  kind: z.optional(z.enum(['load', 'table'])),
  basis: z.enum(['force', 'frequency']),
  pressed: z.optional(pressed),
};
const forces = <Value extends z.ZodMiniType>(value: Value) => ({ minN: value, nominalN: value, maxN: value });
const frequencies = <Value extends z.ZodMiniType>(value: Value) => ({ minHz: value, nominalHz: value, maxHz: value });
const fullTarget = z.object({ ...naming, ...forces(positive), ...frequencies(positive) });
const frequencyTarget = z.object({ ...naming, ...forces(z.null()), ...frequencies(positive) });
const forceTarget = z.object({ ...naming, ...forces(positive), ...frequencies(z.null()) });
const gaugeTarget = z.object({ ...naming, ...forces(z.null()), ...frequencies(z.null()), pressed });
const remarks = { targetHint: z.nullable(text), notes: z.optional(z.array(text)) };

export const driveShape: z.ZodMiniType<DriveSnapshot> = z.object({
  options: optionsShape,
  marking: z.nullable(text),
  family: z.nullable(z.enum(['timing', 'v', 'ribbed'])),
  beltCount: beltNumber,
  condition: z.enum(['new', 'used']),
  massKgPerM: z.nullable(sourced),
  spanM: z.nullable(sourced),
  target: z.nullable(z.union([fullTarget, frequencyTarget, forceTarget, gaugeTarget])),
  ...remarks,
  plain: z.optional(z.object(remarks)),
  replaceBelow: z.optional(z.object(level)),
  workingLimitN: z.nullable(positive),
  gaugeStretchN: z.optional(amount),
  gaugeDeflection: z.optional(positive),
  otherTargets: z.optional(z.array(fullTarget)),
  isAdjustedSeparately: flag,
  isIndependent: flag,
  isReadRound: flag,
  isGaugeTarget: flag,
  machine: z.optional(text),
  namedBelts: z.optional(z.array(z.object({ name: text, spanM: z.optional(positive) }))),
  pluckAt: z.optional(text),
  warnings,
});

export const calibrationShape = z.object({
  kind: z.enum(['clock', 'mass']),
  /** The meter's serial, or the belt that was calibrated. */
  subject: text,
  /** Clock: true frequency over indicated frequency. Mass: kg/m. */
  value: positive,
  /** Relative 95 % half-width. */
  uncertainty: amount,
  /** What it was checked against, such as "440 Hz". */
  reference: text,
  takenAt: momentShape,
  technician: z.nullable(text),
});

const pluck: z.ZodMiniType<MeasuredPluck> = z.object({
  atS: z.number(),
  frequencyHz: positive,
  uncertaintyHz: amount,
  modeCount: z.optional(amount),
  isByMicrophone: z.optional(z.boolean()),
  stiffness: z.optional(z.number()),
  // Rings are stored beside the record.
  ring: z.optional(z.never()),
});

/** One belt at one moment. */
export const readingShape = z.object({
  /** The median of the plucks; for a gauge, what the span would ring at, or null where its mass is unknown. */
  frequencyHz: level.frequencyHz,
  /** Null where the drive's mass or span is unknown. */
  tensionN: level.tensionN,
  /** 95 % half-width from frequency, span and mass together. */
  uncertaintyN: z.nullable(amount),
  verdict: verdictShape,
  plucks: z.array(pluck),
  gauge: z.optional(gauge),
  /** The reading was saved on a live screen from fewer plucks than were wanted. */
  isUnfinished: flag,
  /** The belt was then replaced. The reading keeps the verdict of that belt's own target. */
  isOfOldBelt: flag,
});

export const beltShape = z.object({
  /** The belt's place in the set, from 1. */
  number: beltNumber,
  /** The reading before an adjustment; null when there was none, so that the belt was left as found. */
  beforeAdjustment: z.nullable(readingShape),
  /** The level before the last adjustment, where there were several. */
  previous: z.optional(z.object({ ...level, gauge: z.optional(gauge) })),
  asLeft: readingShape,
  /** The drive was adjusted after this belt was last read. */
  isStale: flag,
});

const meter: z.ZodMiniType<MeterInfo> = z.object({
  kind: z.enum(['serial', 'file', 'microphone', 'simulator', 'typed']),
  name: text,
  protocol: z.nullable(z.enum(PROTOCOLS)),
  sensor: z.nullable(text),
  model: z.nullable(text),
  serial: z.nullable(text),
});

/** Something other than the tension that needs attention. The codes are in findings.json. */
export const findingShape = z.object({ code: text, note: z.nullable(text) });

/** Which visit a record is a version of. */
const versionShape = z.object({
  id: text,
  /** From 1. The highest counts. */
  version: z.int().check(z.gte(1)),
  savedAt: momentShape,
  /** How many times the visit has been moved. The version that was moved most often says which drive it is of. */
  moves: z.optional(z.int().check(z.gte(1))),
  /** Drive options that were given for this visit alone. */
  overrides: z.optional(optionsShape),
});

/** One version of the record of one visit to a drive. */
export const measurementShape = z.object({
  takenAt: momentShape,
  /** When a reading from an earlier day was typed in; `takenAt` then tells only that day. */
  enteredAt: z.optional(momentShape),
  /** IANA name. */
  timeZone: text,
  technician: z.nullable(text),
  /** Absent before format 3, where each record is a visit of its own. */
  visit: z.optional(versionShape),
  /** Absent where the drive was known only by its tag or its description. */
  driveId: z.optional(text),
  tag: z.nullable(text),
  location: z.nullable(text),
  route: z.nullable(text),
  /** `gauge` is one that reads force, and `none` a visit with no reading. */
  evidence: z.enum(['plucks', 'meter-readings', 'typed', 'gauge', 'none']),
  gauge: z.nullable(gauge),
  meter: z.nullable(meter),
  /** The calibrations that were applied. */
  calibrations: z.array(calibrationShape),
  drive: driveShape,
  /** The belts that were measured, if any. */
  belts: z.array(beltShape).check(z.maxLength(MOST_BELTS)),
  /** The numbers of the belts that a live screen asked for, and that were not read. */
  unread: z.optional(z.array(beltNumber)),
  /** As left, of the belt furthest from its target; with no target, of the first. */
  frequencyHz: level.frequencyHz,
  tensionN: level.tensionN,
  verdict: verdictShape,
  /** Absent in a record of format 1. */
  decision: z.optional(decisionShape),
  /** (tightest − slackest) / mean tension as left; null for one belt. */
  setSpread: z.nullable(amount),
  warnings,
  note: z.nullable(text),
  findings: z.optional(z.array(findingShape)),
  /** The codes of the findings that were put right. Without `closes`, every open finding of such a code was. */
  fixed: z.optional(z.array(text)),
  /** The findings that were put right, one by one. */
  closes: z.optional(z.array(z.extend(findingShape, { id: text }))),
  /** Why no reading could be taken. */
  notMeasured: z.optional(text),
  /** The belt was replaced at this visit, and `drive` has the new one. `marking` is there if it was typed. */
  newBelt: z.optional(
    z.object({
      oldMarking: z.nullable(text),
      marking: z.optional(text),
      /** Other options that changed with the belt, such as its span. */
      changes: z.optional(optionsShape),
    }),
  ),
  /** The drive options that were found to be otherwise than the register had them. */
  corrections: z.optional(optionsShape),
  /** The hash of the version that held these readings under another drive. */
  movedFrom: z.optional(text),
});
