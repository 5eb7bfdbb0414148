/** The latest samples of one channel, addressed by their number in the stream. */
export class RecentSamples {
  private readonly samples: Float64Array;
  /** How many samples have been added. */
  length = 0;

  constructor(capacity: number) {
    this.samples = new Float64Array(capacity);
  }

  add(samples: Float64Array): void {
    const at = this.length % this.samples.length;
    const fits = this.samples.length - at;
    if (samples.length <= fits) this.samples.set(samples, at);
    else {
      this.samples.set(samples.subarray(0, fits), at);
      this.samples.set(samples.subarray(fits));
    }
    this.length += samples.length;
  }

  /** A copy of the samples from `from` up to `to`, which must still be held. */
  slice(from: number, to: number): Float64Array {
    const copy = new Float64Array(to - from);
    const at = from % this.samples.length;
    const head = this.samples.subarray(at, at + copy.length);
    copy.set(head);
    copy.set(this.samples.subarray(0, copy.length - head.length), head.length);
    return copy;
  }
}
