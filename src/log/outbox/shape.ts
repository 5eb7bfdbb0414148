// The small form of zod, because the page checks its route files with the same shapes.

import * as z from 'zod/mini';
import { PROTOCOLS } from '../../meters/meter.js';
import type { Measurement } from '../../visit/measurement.js';
import { LOGGABLE_HZ } from '../../visit/readings/reading.js';

// Keys that a newer version has added pass through, and are stored with the rest.

const MOST_BELTS = 50;
const MOST_PLUCKS = 1000;

const name = z.string().check(z.maxLength(1000));
const prose = z.string().check(z.maxLength(10_000));
const positive = z.number().check(z.positive(), z.lte(1e9));
const amount = z.number().check(z.gte(0), z.lte(1e9));
const flag = z.optional(z.literal(true));
const level = { tensionN: z.nullable(positive), frequencyHz: z.nullable(positive) };
const gauge = z.looseObject({ deflectionM: positive, forceN: positive });
const beltNumber = z.int().check(z.gte(1), z.lte(MOST_BELTS));
const warnings = z
  .array(z.looseObject({ code: name, message: prose, plain: z.optional(prose) }))
  .check(z.maxLength(500));
const sourced = z.looseObject({ value: positive, uncertainty: amount, source: prose });

export const momentShape = z.iso.datetime({ offset: true, precision: 3 });
export const verdictShape = z.enum(['low', 'ok', 'high', 'none']);

const pressed = z.looseObject({ min: gauge, nominal: gauge, max: gauge, under: z.optional(name), isOneSided: flag });
const naming = {
  method: name,
  label: name,
  source: prose,
  kind: z.optional(z.enum(['load', 'table'])),
  basis: z.enum(['force', 'frequency']),
  pressed: z.optional(pressed),
};
const forces = <Value extends z.ZodMiniType>(value: Value) => ({ minN: value, nominalN: value, maxN: value });
const frequencies = <Value extends z.ZodMiniType>(value: Value) => ({ minHz: value, nominalHz: value, maxHz: value });
const fullTarget = z.looseObject({ ...naming, ...forces(positive), ...frequencies(positive) });
const frequencyTarget = z.looseObject({ ...naming, ...forces(z.null()), ...frequencies(positive) });
const forceTarget = z.looseObject({ ...naming, ...forces(positive), ...frequencies(z.null()) });
const gaugeTarget = z.looseObject({ ...naming, ...forces(z.null()), ...frequencies(z.null()), pressed });
const remarks = { targetHint: z.nullable(prose), notes: z.optional(z.array(prose)) };

export const driveShape = z.looseObject({
  options: z.record(name, prose),
  marking: z.nullable(name),
  family: z.nullable(z.enum(['timing', 'v', 'ribbed'])),
  beltCount: beltNumber,
  condition: z.enum(['new', 'used']),
  massKgPerM: z.nullable(sourced),
  spanM: z.nullable(sourced),
  target: z.nullable(z.union([fullTarget, frequencyTarget, forceTarget, gaugeTarget])),
  ...remarks,
  plain: z.optional(z.looseObject(remarks)),
  replaceBelow: z.optional(z.looseObject(level)),
  workingLimitN: z.nullable(positive),
  gaugeStretchN: z.optional(amount),
  gaugeDeflection: z.optional(positive),
  otherTargets: z.optional(z.array(fullTarget)),
  isAdjustedSeparately: flag,
  isIndependent: flag,
  isReadRound: flag,
  isGaugeTarget: flag,
  machine: z.optional(name),
  namedBelts: z.optional(z.array(z.looseObject({ name, spanM: z.optional(positive) }))),
  pluckAt: z.optional(prose),
  warnings,
});

export const calibrationShape = z.looseObject({
  kind: z.enum(['clock', 'mass']),
  subject: name,
  value: positive,
  uncertainty: amount,
  reference: name,
  takenAt: momentShape,
  technician: z.nullable(name),
});

const pluck = z.looseObject({
  atS: z.number(),
  frequencyHz: z.number().check(z.gte(LOGGABLE_HZ.min), z.lte(LOGGABLE_HZ.max)),
  uncertaintyHz: amount,
  modeCount: z.optional(amount),
  stiffness: z.optional(z.number()),
  ring: z.optional(z.never()),
});

const reading = z.looseObject({
  ...level,
  uncertaintyN: z.nullable(amount),
  verdict: verdictShape,
  plucks: z.array(pluck).check(z.maxLength(MOST_PLUCKS)),
  gauge: z.optional(gauge),
  isUnfinished: flag,
  isOfOldBelt: flag,
});

const belt = z.looseObject({
  number: beltNumber,
  beforeAdjustment: z.nullable(reading),
  previous: z.optional(z.looseObject(level)),
  asLeft: reading,
  isStale: flag,
});

const meter = z.looseObject({
  kind: z.enum(['serial', 'file', 'microphone', 'simulator', 'typed']),
  name,
  protocol: z.nullable(z.enum(PROTOCOLS)),
  sensor: z.nullable(name),
  model: z.nullable(name),
  serial: z.nullable(name),
});

export const measurementShape: z.ZodMiniType<Measurement> = z.looseObject({
  takenAt: momentShape,
  enteredAt: z.optional(momentShape),
  timeZone: name,
  technician: z.nullable(name),
  tag: z.nullable(name),
  location: z.nullable(prose),
  route: z.nullable(prose),
  evidence: z.enum(['plucks', 'meter-readings', 'typed', 'gauge', 'none']),
  gauge: z.nullable(gauge),
  meter: z.nullable(meter),
  calibrations: z.array(calibrationShape).check(z.maxLength(10)),
  drive: driveShape,
  belts: z.array(belt).check(z.maxLength(MOST_BELTS)),
  ...level,
  verdict: verdictShape,
  setSpread: z.nullable(amount),
  warnings,
  note: z.nullable(prose),
  findings: z.optional(z.array(z.looseObject({ code: name, note: z.nullable(prose) })).check(z.maxLength(100))),
  fixed: z.optional(z.array(name).check(z.maxLength(100))),
  notMeasured: z.optional(name),
  newBelt: z.optional(z.looseObject({ oldMarking: z.nullable(name) })),
});
