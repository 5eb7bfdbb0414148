import { Box } from 'ink';
import { memo, type ReactElement } from 'react';
import { spectrumOf } from '../../signal/spectrum.js';
import type { Ring } from '../../signal/types.js';
import { formatFrequency, significant } from '../../units/format.js';
import { Picture, SafeText } from './safe-text.js';

const EIGHTHS = ' ▁▂▃▄▅▆▇█';
const GAP_COLUMNS = 4;

/** Far enough to show the third mode. */
const SPECTRUM_REACH = 3.6;

/** The largest magnitude that falls in each column, from 0 to 1. */
export function columnPeaks(values: Float32Array, columns: number): number[] {
  const peaks = Array.from({ length: columns }, (_, column) => {
    const from = Math.floor((column * values.length) / columns);
    const to = Math.max(from + 1, Math.floor(((column + 1) * values.length) / columns));
    return values.subarray(from, to).reduce((peak, value) => Math.max(peak, Math.abs(value)), 0);
  });
  const tallest = Math.max(...peaks) || 1;
  return peaks.map((peak) => peak / tallest);
}

function barRows(heights: number[], rows: number): string[] {
  return Array.from({ length: rows }, (_, row) => {
    const eighthsBelow = (rows - 1 - row) * 8;
    const filled = (height: number): number => Math.max(1, Math.round(height * rows * 8)) - eighthsBelow;
    return heights.map((height) => EIGHTHS[Math.min(8, Math.max(0, filled(height)))]).join('');
  });
}

export function Chart({ heights, rows, caption }: { heights: number[]; rows: number; caption: string }): ReactElement {
  return (
    <Box flexDirection="column" width={heights.length}>
      <Picture rows={barRows(heights, rows - 1)} color="cyan" />
      <SafeText dimColor>{caption}</SafeText>
    </Box>
  );
}

interface RingChartsProps {
  ring: Ring;
  frequencyHz: number;
  columns: number;
  rows: number;
}

/** A pluck's decay, and its spectrum with the chosen mode marked. */
export const RingCharts = memo(({ ring, frequencyHz, columns, rows }: RingChartsProps): ReactElement => {
  const chartColumns = Math.max(1, Math.floor((columns - GAP_COLUMNS) / 2));
  const { binHz, magnitudes } = spectrumOf(ring);
  const shown = magnitudes.subarray(0, Math.ceil((SPECTRUM_REACH * frequencyHz) / binHz));
  const chosenColumn = Math.floor((frequencyHz / binHz / shown.length) * chartColumns);
  return (
    <Box gap={GAP_COLUMNS}>
      <Chart
        heights={columnPeaks(ring.samples, chartColumns)}
        rows={rows}
        caption={`ring, ${significant(ring.samples.length / ring.sampleRateHz, 2)} s`}
      />
      <Chart
        // The square root keeps a weak first mode in sight beside a loud second.
        heights={columnPeaks(shown, chartColumns).map(Math.sqrt)}
        rows={rows}
        caption={`${'spectrum'.slice(0, chosenColumn).padEnd(chosenColumn)}↑ ${formatFrequency(frequencyHz)}`}
      />
    </Box>
  );
});
