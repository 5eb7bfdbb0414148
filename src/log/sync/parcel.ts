import { z } from 'zod';
import { type Body, sha256 } from '../store/entries.js';
import { unpackRings } from '../store/rings.js';

/** An entry on its way between a log and a site. */
export interface Parcel {
  hash: string;
  body: string;
  rings: Uint8Array | null;
}

// Nothing can be taken out of a log, so it must not take in what its readers would fail on. Only what they all
// rely on is checked: later versions add keys.
const hash = z.string().regex(/^[0-9a-f]{64}$/);
const text = z.string().nullable();
const figure = z.number().nullable();
const signature = {
  takenAt: z.string().refine((time) => /^\d{4}-\d\d-\d\dT/.test(time) && Number.isFinite(Date.parse(time))),
  technician: text,
};
const options = z.record(z.string(), z.string());
const warnings = z.array(z.object({ code: z.string(), message: z.string() }));
const sourced = z.object({ value: z.number(), source: z.string() }).nullable();
const outcome = { frequencyHz: z.number(), tensionN: figure, verdict: z.enum(['low', 'ok', 'high', 'none']) };
const reading = z.object({ ...outcome, plucks: z.array(z.object({ frequencyHz: z.number() })) });
const target = z.object({ minHz: figure, nominalHz: figure, maxHz: figure, minN: figure, maxN: figure });
const calibration = z.object({ ...signature, kind: z.string(), subject: z.string(), value: z.number().positive() });
const place = { location: text, route: text };

const DATA: Record<Body['kind'], z.ZodType> = {
  measurement: z.object({
    ...signature,
    ...place,
    ...outcome,
    enteredAt: z.string().optional(),
    tag: text,
    note: text,
    evidence: z.string(),
    drive: z.object({ options, massKgPerM: sourced, spanM: sourced, target: target.nullable(), warnings }),
    belts: z.array(z.object({ beforeAdjustment: reading.nullable(), asLeft: reading })).min(1),
    calibrations: z.array(calibration),
    warnings,
  }),
  void: z.object({ ...signature, record: hash, reason: z.string() }),
  drive: z.object({
    ...signature,
    ...place,
    tag: z.string().min(1),
    intervalDays: figure,
    options,
    isRetired: z.boolean(),
    newBeltAt: signature.takenAt.nullable(),
    replaces: z.array(hash),
    unsettled: z.array(z.object({ field: z.string(), kept: text, setAside: text })).optional(),
  }),
  calibration,
};

const ENVELOPE = z.object({ parents: z.array(hash), ringsHash: hash.nullable(), kind: z.string(), data: z.unknown() });

/** The parcel's body, or what is wrong with it. */
export function openParcel({ hash, body, rings }: Parcel): Body | string {
  if (sha256(body) !== hash) return 'its contents do not match its hash';
  try {
    const { kind, data, ringsHash } = ENVELOPE.parse(JSON.parse(body));
    if (!Object.hasOwn(DATA, kind)) return 'it is of a kind that only a newer beltsonic can read';
    DATA[kind as Body['kind']].parse(data);
    if (ringsHash !== null && !rings) return 'its rings are missing';
    if ((rings && sha256(rings)) !== ringsHash) return 'its rings do not match their hash';
    if (rings) unpackRings(rings);
    return JSON.parse(body);
  } catch {
    return 'it is not a valid entry';
  }
}
