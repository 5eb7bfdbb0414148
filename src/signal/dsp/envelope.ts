/** One channel around a pluck. Times are in seconds from `start`. */
export interface Trace {
  samples: Float64Array;
  rateHz: number;
  /** Samples before this one are background. */
  quietEnd: number;
  /** The first sample of the ring. */
  start: number;
}

/** The complex amplitude of a narrow band over time: a sinusoid at `centreHz` is a constant. */
export interface Envelope {
  centreHz: number;
  hopS: number;
  times: Float64Array;
  re: Float64Array;
  im: Float64Array;
}

/**
 * The envelope of `samples[from..to)` around `centreHz`, one point every `hop` samples. Each point is a triangular
 * average over two hops, which has double nulls at every multiple of the hop rate: with one hop a period, it is
 * deaf to all other modes of the string.
 */
export function envelopeOf(trace: Trace, centreHz: number, hop: number, from: number, to: number): Envelope {
  const { samples, rateHz, start } = trace;
  const count = Math.max(0, Math.floor((to - from) / hop) - 1);
  const envelope = emptyEnvelope(centreHz, hop / rateHz, count);
  const step = (2 * Math.PI * centreHz) / rateHz;
  const [cosines, sines] = kernel(step, hop);
  for (let point = 0; point < count; point++) {
    const first = from + point * hop;
    let re = 0;
    let im = 0;
    for (let tap = 1; tap < 2 * hop; tap++) {
      const sample = samples[first + tap]!;
      re += sample * cosines[tap]!;
      im -= sample * sines[tap]!;
    }
    const cos = Math.cos(step * (first - start));
    const sin = Math.sin(step * (first - start));
    envelope.times[point] = (first + hop - start) / rateHz;
    envelope.re[point] = re * cos + im * sin;
    envelope.im[point] = im * cos - re * sin;
  }
  return envelope;
}

function kernel(step: number, hop: number): [Float64Array, Float64Array] {
  const cosines = new Float64Array(2 * hop);
  const sines = new Float64Array(2 * hop);
  const [turnCos, turnSin] = [Math.cos(step), Math.sin(step)];
  let cos = 1;
  let sin = 0;
  for (let tap = 0; tap < 2 * hop; tap++) {
    const weight = (2 * (hop - Math.abs(tap - hop))) / hop ** 2;
    cosines[tap] = weight * cos;
    sines[tap] = weight * sin;
    const turned = cos * turnCos - sin * turnSin;
    sin = sin * turnCos + cos * turnSin;
    cos = turned;
  }
  return [cosines, sines];
}

export function emptyEnvelope(centreHz: number, hopS: number, count: number): Envelope {
  return { centreHz, hopS, times: new Float64Array(count), re: new Float64Array(count), im: new Float64Array(count) };
}

export function joinEnvelopes(first: Envelope, second: Envelope): Envelope {
  const joined = emptyEnvelope(first.centreHz, first.hopS, first.times.length + second.times.length);
  for (const key of ['times', 're', 'im'] as const) {
    joined[key].set(first[key]);
    joined[key].set(second[key], first.times.length);
  }
  return joined;
}

/** The summed squared magnitude of points `from` up to `to`. */
export function energyOf({ re, im }: Envelope, from = 0, to = re.length): number {
  let energy = 0;
  for (let point = from; point < to; point++) energy += re[point]! ** 2 + im[point]! ** 2;
  return energy;
}

/** The root mean square magnitude of those points from `from` up to `to` that exist; 0 if none do. */
export function signalLevelOf(envelope: Envelope, from: number, to: number): number {
  const [first, end] = [Math.max(0, from), Math.min(Math.round(to), envelope.times.length)];
  return Math.sqrt(energyOf(envelope, first, end) / (end - first)) || 0;
}
