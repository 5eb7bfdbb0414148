import type { SampleBlock } from '../../signal/types.js';

export const LEVEL_BARS = '▁▂▃▄▅▆▇█';

/** The meter's bars span this much below full scale. */
const RANGE_DB = 56;

/** The input's swing since it was last read, as a count of bars. */
export class InputLevel {
  private swing = 0;
  private fullSwing = 0;

  /** With no stated full scale, the largest swing so far stands for it. */
  start(fullScale: number | null): void {
    this.fullSwing = 2 * (fullScale ?? 0);
  }

  add({ channels }: SampleBlock): void {
    for (const samples of channels) {
      let [lowest, highest] = [Infinity, -Infinity];
      for (const sample of samples) {
        if (sample < lowest) lowest = sample;
        if (sample > highest) highest = sample;
      }
      this.swing = Math.max(this.swing, highest - lowest);
    }
    this.fullSwing = Math.max(this.fullSwing, this.swing);
  }

  takeBars(): number {
    const decibels = this.swing > 0 ? 20 * Math.log10(this.swing / this.fullSwing) : -Infinity;
    this.swing = 0;
    return Math.max(0, Math.ceil(LEVEL_BARS.length * (1 + decibels / RANGE_DB)));
  }
}
