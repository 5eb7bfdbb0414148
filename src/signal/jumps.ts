// Finds where a ring jumps, as it does where samples are missing. Linear prediction from each side shows such a jump,
// and tells it from a click, which spoils the predictions on both sides.

/** Past samples used for a prediction. */
const ORDER = 20;
/** The usual prediction error is taken afresh over this many samples, as it falls with the ring. */
const LOCAL = 64;
/** The predictions for this many samples on each side of a jump must be good, or it is a click. */
const BESIDE = 8;
/** A jump counts only where the signal is this many times the usual error. */
const LEAST_SIGNAL = 4;
/** Across a smooth join a clear ring keeps most of its level, and the errors stay near the usual one. */
const SMOOTH = { leastSignal: 7, levelKept: 0.6, mostError: 2.2 };
/** A signal that grows so many times over so long has been plucked, which is a jump too. */
const ONSET = { growth: 2, withinS: 0.05 };
/** A fall is measured only in a ring that repeats itself this closely, and whose decay differs no more than this. */
const LEAST_LIKENESS = 0.97;
const STEADY_DECAY = 0.04;
/** Even a ring with no noise decays a little unevenly. */
const LEAST_FALL_DEVIATION = 0.002;

export interface Jump {
  /** The jump's size, in standard deviations of the noise around it. */
  deviations: number;
  isSmooth: boolean;
}

/** The jump before each sample that follows a stretch of ringing, by its index. */
export function jumpsIn(given: number[], sampleRateHz: number): Map<number, Jump> {
  const onsetLength = Math.ceil(ONSET.withinS * sampleRateHz);
  const rest = given.reduce((sum, sample) => sum + sample, 0) / given.length;
  const samples = Float64Array.from(given, (sample) => sample - rest);
  const { forward, backward } = predictionErrors(samples);
  const [signal, ahead, behind] = [runningLevel(samples), runningLevel(forward), runningLevel(backward)];
  const clipped = runningLevel(clippedSamples(samples));
  // A step raises the forward error after it, and lowers the backward error before it.
  const stepAt = (index: number): number => Math.abs(forward[index]! - backward[index - 1]!) / 2;
  const jumps = new Map<number, Jump>();
  for (let from = ORDER + BESIDE; from + LOCAL + ORDER + BESIDE < samples.length; from += LOCAL) {
    const indices = Array.from({ length: LOCAL }, (_, offset) => from + offset);
    // The median of a normal variable's magnitude is 0.6745 standard deviations.
    const usual = Float64Array.from(indices, stepAt).sort()[LOCAL / 2]! / 0.6745;
    for (const index of indices) {
      // A sensor that is polled faster than it updates gives a staircase.
      if (samples[index - 2] === samples[index - 1] && samples[index] === samples[index + 1]) continue;
      const noise = Math.max(
        usual,
        ahead(index - BESIDE, index) / Math.SQRT2,
        behind(index, index + BESIDE) / Math.SQRT2,
      );
      const before = signal(index - onsetLength, index);
      if (!(noise > 0 && before > LEAST_SIGNAL * noise) || clipped(index - ORDER, index + ORDER) > 0) continue;
      const after = signal(index, index + onsetLength);
      if (after > ONSET.growth * before) continue;
      const isSmooth =
        before > SMOOTH.leastSignal * noise &&
        after > SMOOTH.levelKept * before &&
        Math.max(stepAt(index), ahead(index, index + BESIDE)) < SMOOTH.mostError * noise;
      jumps.set(index, { deviations: stepAt(index) / noise, isSmooth });
    }
  }
  return jumps;
}

/**
 * How far a ring falls at `index` beyond its decay on either side, in standard deviations of its noise.
 * A gap of whole cycles shows only in this. No other gap may lie within `room` samples.
 */
export function fallAt(given: number[], index: number, room: number): number {
  if (index < room || index + room > given.length) return 0;
  const stretch = given.slice(index - room, index + room);
  const rest = stretch.reduce((sum, sample) => sum + sample, 0) / stretch.length;
  const product = (first: number, second: number, length: number): number => {
    let sum = 0;
    for (let offset = 0; offset < length; offset++) {
      sum += (given[first + offset]! - rest) * (given[second + offset]! - rest);
    }
    return sum;
  };
  const likeness = (lag: number): number =>
    product(index, index + lag, lag) / Math.sqrt(product(index, index, lag) * product(index + lag, index + lag, lag));
  // The lag that is nearest to a whole number of cycles.
  const lags = Array.from({ length: Math.floor(room / 3) }, (_, at) => Math.floor(room / 2) - at);
  const likenesses = lags.map(likeness);
  const best = Math.max(...likenesses);
  const lag = lags[likenesses.indexOf(best)];
  if (lag === undefined || best < LEAST_LIKENESS) return 0;
  const gainAt = (start: number): number => product(start, start - lag, lag) / product(start - lag, start - lag, lag);
  const [before, across, after] = [gainAt(index - lag), gainAt(index), gainAt(index + lag)];
  if (Math.abs(before - after) > STEADY_DECAY) return 0;
  // What two stretches do not share is noise. The three gains draw on four, which makes five times the variance.
  const variance = (5 * (1 - best)) / lag;
  return ((before + after) / 2 - across) / Math.max(Math.sqrt(variance), LEAST_FALL_DEVIATION);
}

/** Marks with 1 each sample at an extreme that recurs. Clipping cannot be foretold either. */
function clippedSamples(samples: Float64Array): Float64Array {
  const extremes = [Math.min(...samples), Math.max(...samples)];
  const rails = extremes.filter((extreme) => samples.filter((sample) => sample === extreme).length > 2);
  return samples.map((sample) => Number(rails.includes(sample)));
}

/** Gives the root mean square of any stretch of `values`, in one step. */
function runningLevel(values: Float64Array): (start: number, end: number) => number {
  const sums = new Float64Array(values.length + 1);
  for (const [index, value] of values.entries()) sums[index + 1] = sums[index]! + value ** 2;
  return (start, end) => {
    const [from, to] = [Math.max(0, start), Math.min(values.length, end)];
    return Math.sqrt((sums[to]! - sums[from]!) / (to - from));
  };
}

/** What each sample holds that those before it, and those after it, did not foretell. This is Burg's lattice. */
function predictionErrors(samples: Float64Array): { forward: Float64Array; backward: Float64Array } {
  const forward = samples.slice();
  const backward = samples.slice();
  for (let lag = 1; lag <= ORDER; lag++) {
    let cross = 0;
    let energy = 0;
    for (let index = lag; index < samples.length; index++) {
      cross += forward[index]! * backward[index - lag]!;
      energy += forward[index]! ** 2 + backward[index - lag]! ** 2;
    }
    const reflection = energy > 0 ? (-2 * cross) / energy : 0;
    for (let index = lag; index < samples.length; index++) {
      const ahead = forward[index]!;
      forward[index] = ahead + reflection * backward[index - lag]!;
      backward[index - lag] = backward[index - lag]! + reflection * ahead;
    }
  }
  return { forward, backward };
}
