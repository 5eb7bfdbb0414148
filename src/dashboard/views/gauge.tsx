import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { AnyTarget } from '../../drives/targets/target.js';
import { aimOf } from '../../drives/targets/target.js';
import type { Band } from '../../signal/types.js';
import { formatFrequency, frequencyDigits } from '../../units/format.js';
import type { Tone } from '../../visit/decision/decide.js';
import { SafeText } from './safe-text.js';
import { TONE_STYLE } from './verdict-style.js';

export const GAUGE_ROWS = 2;
const [LOW_END, HIGH_END] = ['LOOSE ', ' TIGHT'];

/** The band takes the middle third of the track; a reading beyond either end rests on it. */
export function gaugeColumn(frequencyHz: number, { minHz, maxHz }: Band, trackColumns: number): number {
  const first = Math.round(trackColumns / 3);
  const last = trackColumns - 1 - first;
  const column = first + ((frequencyHz - minHz) / (maxHz - minHz || 1)) * (last - first);
  // Rounding must not carry a reading that is out of range onto the band.
  const whole = column < first ? Math.floor(column) : column > last ? Math.ceil(column) : Math.round(column);
  return Math.min(trackColumns - 1, Math.max(0, whole));
}

interface GaugeProps {
  target: AnyTarget & Band;
  frequencyHz: number | null | undefined;
  tone: Tone;
  columns: number;
}

export function Gauge({ target, frequencyHz, tone, columns }: GaugeProps): ReactElement {
  const trackColumns = Math.max(12, columns - LOW_END.length - HIGH_END.length);
  const [first, last] = [
    gaugeColumn(target.minHz, target, trackColumns),
    gaugeColumn(target.maxHz, target, trackColumns),
  ];
  const aimHz = aimOf(target).frequencyHz ?? target.minHz;
  const aim = Math.min(last - 1, Math.max(first + 1, gaugeColumn(aimHz, target, trackColumns)));
  const band = `[${'═'.repeat(aim - first - 1)}╪${'═'.repeat(last - aim - 1)}]`;
  const track = ('─'.repeat(first) + band).padEnd(trackColumns, '─');
  const needle = frequencyHz ? gaugeColumn(frequencyHz, target, trackColumns) : trackColumns;
  const lowLabel = frequencyDigits(target.minHz).padStart(LOW_END.length + first + 2);
  const ends = lowLabel.padEnd(LOW_END.length + last - 1) + formatFrequency(target.maxHz);
  const legend = `╪ aim ${frequencyDigits(aimHz)}`;
  const labels = ends.length + legend.length < columns ? ends.padEnd(columns - legend.length) + legend : ends;
  return (
    <Box flexDirection="column">
      <Box>
        <SafeText>{LOW_END + track.slice(0, needle)}</SafeText>
        {!!frequencyHz && (
          <SafeText bold inverse color={TONE_STYLE[tone].colour}>
            ●
          </SafeText>
        )}
        <SafeText>{track.slice(needle + 1) + HIGH_END}</SafeText>
      </Box>
      <SafeText dimColor>{labels}</SafeText>
    </Box>
  );
}
