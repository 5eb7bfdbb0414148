import { Box } from 'ink';
import type { ReactElement } from 'react';
import { spectrumOf } from '../../signal/spectrum.js';
import { formatFrequency } from '../../units/format.js';
import type { Heard } from '../../visit/listening/heard.js';
import { type Levels, liveliestOf, spreadOf } from '../../visit/listening/input-watch.js';
import { factsOf, type MeterTest } from '../../visit/listening/meter-test.js';
import type { Message } from '../../visit/session/guidance.js';
import type { Size, Terminal } from '../terminal/terminal.js';
import { Frame, innerSize } from '../views/frame.js';
import { Messages, messageRows } from '../views/messages.js';
import { Chart, columnPeaks } from '../views/ring-charts.js';
import { SafeText } from '../views/safe-text.js';

const TRACE_S = 2;
const REDRAW_MS = 200;
const SPECTRUM_TOP_HZ = 600;
const LABEL_COLUMNS = 10;
const GAP_COLUMNS = 4;
const CHART_ROWS = { least: 3, most: 9 };
const SHOWN_LINES = 2;
const LEAVING_KEYS = ['q', 'enter', 'escape', 'ctrl-c'];
const FIT: Message = { tone: 'good', text: 'Pluck the belt. A firm pluck should fill about half of the trace.' };
const WAITING: Message = { tone: 'advice', text: 'Waiting for the meter.' };

/** Shows a meter live, so that its gain or gap can be set while plucking, until the user leaves. */
export async function showMeterTest(terminal: Terminal, test: MeterTest, events: AsyncIterable<Heard>): Promise<void> {
  let channels: number[][] = [];
  async function listen(): Promise<void> {
    for await (const event of events) {
      test.hear(event);
      if (event.kind === 'stream') channels = [];
      if (event.kind !== 'samples') continue;
      const length = Math.ceil(TRACE_S * (test.meter.sampleRateHz ?? 0));
      channels = event.block.channels.map((samples, at) => (channels[at] ?? []).concat([...samples]).slice(-length));
    }
  }
  async function awaitLeaving(): Promise<void> {
    const view = (size: Size): ReactElement => <MeterTestView size={size} test={test} trace={liveliestOf(channels)} />;
    while (!LEAVING_KEYS.includes(await terminal.ask(view)));
  }
  const timer = setInterval(() => terminal.redraw(), REDRAW_MS);
  await Promise.race([listen(), awaitLeaving()]).finally(() => clearInterval(timer));
}

function MeterTestView({ size, test, trace }: { size: Size; test: MeterTest; trace: number[] }): ReactElement {
  const { columns, rows } = innerSize(size);
  const report = test.report();
  const { levels, sampleRateHz, problems, firstLines, plucksHz } = report;
  const facts = [
    ...firstLines.slice(0, SHOWN_LINES).map((line, at) => [at === 0 ? 'Arrives' : '', line]),
    ...factsOf(report),
  ];
  const isStarting = !levels && plucksHz.length === 0 && !test.meter.link?.problem && !test.meter.inputProblem;
  const found = problems.map(({ message }): Message => ({ tone: 'bad', text: message }));
  const messages = isStarting ? [WAITING] : found.length > 0 ? found : [FIT];
  const chartRows = Math.min(CHART_ROWS.most, rows - facts.length - messageRows(messages, columns) - 1);
  return (
    <Frame size={size} title="Meter test" footer="q finish">
      <Messages messages={messages} />
      <Box flexDirection="column" marginBottom={1}>
        {facts.map(([label = '', text], at) => (
          // biome-ignore lint/suspicious/noArrayIndexKey: a meter may print the same line twice.
          <SafeText key={at}>{label.padEnd(LABEL_COLUMNS) + text}</SafeText>
        ))}
      </Box>
      {sampleRateHz !== null && levels && chartRows >= CHART_ROWS.least && (
        <Charts trace={trace} sampleRateHz={sampleRateHz} range={levels.range} size={{ columns, rows: chartRows }} />
      )}
    </Frame>
  );
}

interface ChartsProps {
  trace: number[];
  sampleRateHz: number;
  range: Levels['range'];
  size: Size;
}

function Charts({ trace, sampleRateHz, range, size }: ChartsProps): ReactElement {
  const columns = Math.max(1, Math.floor((size.columns - GAP_COLUMNS) / 2));
  const { rest } = spreadOf(trace);
  const samples = Float32Array.from(trace, (sample) => sample - rest);
  const swing = samples.reduce((peak, sample) => Math.max(peak, Math.abs(sample)), 0);
  // The trace is drawn against the converter's range, where that is known, so that its height shows the gain.
  const share = range ? Math.min(1, (2 * swing) / (range.max - range.min)) : 1;
  const { binHz, magnitudes } = spectrumOf({ sampleRateHz, samples });
  const shown = magnitudes.subarray(0, Math.ceil(SPECTRUM_TOP_HZ / binHz));
  const peakHz = shown.indexOf(Math.max(...shown)) * binHz;
  return (
    <Box gap={GAP_COLUMNS}>
      <Chart
        heights={columnPeaks(samples, columns).map((height) => height * share)}
        rows={size.rows}
        caption={`trace, ${TRACE_S} s${range ? `, peak ${Math.round(100 * share)} % of full scale` : ''}`}
      />
      <Chart
        heights={columnPeaks(shown, columns)}
        rows={size.rows}
        caption={`spectrum to ${Math.round(shown.length * binHz)} Hz, peak ${formatFrequency(peakHz)}`}
      />
    </Box>
  );
}
