import FFT from 'fft.js';

interface Plan {
  fft: FFT;
  input: Float64Array;
  output: Float64Array;
}

const plans = new Map<number, Plan>();

function planFor(size: number): Plan {
  const plan = plans.get(size) ?? {
    fft: new FFT(size),
    input: new Float64Array(size),
    output: new Float64Array(2 * size),
  };
  plans.set(size, plan);
  return plan;
}

/** The transform length that holds `length` samples. */
export function fftSizeFor(length: number): number {
  return 2 ** Math.ceil(Math.log2(Math.max(length, 4)));
}

/** The real and imaginary part of each bin of `samples`, zero-padded to `size`. The result is valid until the next call. */
export function complexSpectrum(samples: ArrayLike<number>, size: number): Float64Array {
  const { fft, input, output } = planFor(size);
  input.fill(0, samples.length).set(samples);
  fft.realTransform(output, input);
  return output;
}

/** Squared magnitudes of the first `binCount` bins of `samples`, zero-padded to `size`. */
export function powerSpectrum(samples: ArrayLike<number>, size: number, binCount = size / 2): Float64Array {
  const output = complexSpectrum(samples, size);
  const power = new Float64Array(binCount);
  for (let bin = 0; bin < binCount; bin++) power[bin] = output[2 * bin]! ** 2 + output[2 * bin + 1]! ** 2;
  return power;
}

/** The mean power of noise, from a quantile of its exponential distribution; infinite if there are no powers. */
export function noisePowerOf(powers: Float64Array, quantile: number): number {
  return (powers.toSorted()[Math.floor(quantile * powers.length)] ?? Infinity) / -Math.log(1 - quantile);
}
