import { basename } from 'node:path';
import { Box } from 'ink';
import type { ReactElement } from 'react';
import { LEVEL_BARS } from '../../visit/listening/input-level.js';
import type { MeterState } from '../../visit/listening/meter-state.js';
import { SafeText } from './safe-text.js';

const NAME_COLUMNS = 12;

/** The link's health, the sample rate and the input level. */
export function MeterStatus({ meter, levelBars }: { meter: MeterState; levelBars: number }): ReactElement {
  const { info, link, sampleRateHz } = meter;
  const state = link?.state ?? (info ? 'live' : 'waiting');
  if (state === 'lost') return <SafeText color="red">✗ meter lost, reconnecting</SafeText>;
  if (state === 'waiting' || !info) return <SafeText color="yellow">○ waiting for the meter</SafeText>;
  const name = basename(info.name).slice(-NAME_COLUMNS);
  const lostPercent = Math.ceil(100 * (link?.lossRatio ?? 0));
  const rate = sampleRateHz === null ? 'readings' : `${Number((sampleRateHz / 1000).toFixed(1))} kHz`;
  return (
    <Box gap={1}>
      <SafeText color={lostPercent > 0 ? 'yellow' : 'green'}>
        {`● ${name} ${lostPercent > 0 ? `${lostPercent} % lost` : rate}`}
      </SafeText>
      {sampleRateHz !== null && <SafeText>{LEVEL_BARS.slice(0, levelBars).padEnd(LEVEL_BARS.length)}</SafeText>}
    </Box>
  );
}
