import { type BeltDescription, describeBelt } from './belts/belt-json.js';
import { targetJson } from './drives/details.js';
import { requireFor } from './drives/obstacles.js';
import { solve } from './drives/solve.js';
import { parseSpec } from './drives/spec.js';
import type { Target, TargetJson } from './drives/targets/target.js';
import { isInBothUnits } from './drives/targets/target.js';
import { InputError, type Warning } from './errors.js';
import { SAMPLE_RATE_HZ } from './meters/limits.js';
import { PluckFinder } from './signal/pluck-finder.js';
import type { Band } from './signal/types.js';
import type { Analysis } from './visit/plucks.js';
import { Recording } from './visit/session/recording.js';

export { frequencyFromTension, tensionFromFrequency } from './drives/targets/tension.js';
export { type Analysis, type Band, type BeltDescription, InputError, type Target, type Warning };

// Declared here, so that a program's type checker need not load the makers' tables behind the options.
/** A drive as on the command line, by option name in camelCase, with units. */
export type DriveOptions = Partial<Record<string, string>>;

/** Finds the plucks in one channel of samples, or in several of one length, in any unit. */
export function analyzeSamples(
  samples: ArrayLike<number> | ArrayLike<number>[],
  sampleRateHz: number,
  { band }: { band?: Band } = {},
): Analysis {
  const { min, max } = SAMPLE_RATE_HZ;
  if (!(sampleRateHz >= min && sampleRateHz <= max)) {
    throw new InputError(`The sample rate must be from ${min} to ${max} Hz, not ${sampleRateHz}.`);
  }
  const given = (typeof samples[0] === 'object' ? samples : [samples]) as ArrayLike<number>[];
  const channels = given.map((channel) => Float32Array.from(channel));
  if (channels.some((channel) => channel.length !== channels[0]?.length)) {
    throw new InputError('The channels differ in length. Give each the same number of samples.');
  }
  const finder = new PluckFinder({ sampleRateHz, channelCount: channels.length, band });
  const recording = new Recording();
  for (const event of [...finder.push({ startIndex: 0, channels }), ...finder.finish()]) recording.hear(event);
  return { ...recording.analysis(), sampleRateHz };
}

/** What is printed on a belt, as sizes and mass in SI units. Throws an InputError when it is unknown or ambiguous. */
export function decodeMarking(marking: string): BeltDescription {
  return describeBelt(marking);
}

interface ComputedTarget extends TargetJson {
  massKgPerM: number;
  spanM: number;
  target: Target | null;
  warnings: Warning[];
}

/** The tension for a drive, described as on the command line: `{ belt: 'SPB4500', pulleys: '280mm,1000mm' }`. */
export function computeTarget(options: DriveOptions): ComputedTarget {
  const drive = requireFor(solve(parseSpec(options)), 'register');
  const { massKgPerM, spanM, target, ...rest } = targetJson(drive);
  if (massKgPerM === null || spanM === null) {
    throw new InputError("A tension needs the belt's mass and the span. Add a known belt or its mass, and the span.");
  }
  return {
    massKgPerM,
    spanM,
    ...rest,
    target: isInBothUnits(target) ? target : null,
    warnings: drive.warnings.map(({ code, message }) => ({ code, message })),
  };
}
