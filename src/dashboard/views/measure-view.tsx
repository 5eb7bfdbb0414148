import { Box } from 'ink';
import type { ReactElement } from 'react';
import { targetToSet } from '../../drives/meantime.js';
import type { History } from '../../register/history/history.js';
import type { UnitSystem } from '../../units/format.js';
import { adviceOn, type Message } from '../../visit/session/guidance.js';
import { nextStep, stepInWords } from '../../visit/session/next-step.js';
import type { Session } from '../../visit/session/session.js';
import { describeJob } from '../../visit/wording.js';
import type { Size } from '../terminal/terminal.js';
import { Frame, innerSize } from './frame.js';
import { GAUGE_ROWS, Gauge } from './gauge.js';
import { Messages, messageRows } from './messages.js';
import { MeterStatus } from './meter-status.js';
import { PluckLines, pluckLineRows } from './pluck-lines.js';
import { hasRoomForDigits, Readout, readoutRows } from './readout.js';
import { RingCharts } from './ring-charts.js';
import { SafeText } from './safe-text.js';

const DOUBLE_SIZE_FROM: Size = { columns: 120, rows: 32 };
const CHART_ROWS = { least: 2, most: 16 };

export interface MeasureViewProps {
  size: Size;
  session: Session;
  /** The visit is in the log as it stands. */
  isSaved?: boolean;
  /** The drive as it was before this visit. */
  previous: History | null;
  units: UnitSystem;
  /** Null when the readings are typed. */
  levelBars: number | null;
  /** The most pressing first. */
  messages: Message[];
  footer: string | ReactElement;
}

export function MeasureView(props: MeasureViewProps): ReactElement {
  const { size, session, isSaved = false, previous, units, levelBars, messages, footer } = props;
  const { columns, rows } = innerSize(size);
  const target = targetToSet(session.drive);
  const next = nextStep(session, units);
  const { reading, decision } = next;
  const step: Message = {
    tone: 'advice',
    text: adviceOn(next, session, {
      isTyped: levelBars === null,
      isSaved,
      units,
      answer: 'Press a if you adjusted it, o if it is another belt, or i if the earlier reading was wrong.',
      isMicrophone: session.meter.info?.kind === 'microphone',
    }),
  };
  const [pressing, ...others] = messages;
  // The next step stands second at worst, and the screen gives up its pictures before either is cut.
  const foremost = pressing && pressing.tone !== 'advice' ? [pressing, step] : [step, ...messages.slice(0, 1)];
  const wordRows = pluckLineRows(session) + messageRows(foremost, columns);
  const fits = (scale: number): boolean => readoutRows(scale) + wordRows <= rows;
  const isLarge = size.columns >= DOUBLE_SIZE_FROM.columns && size.rows >= DOUBLE_SIZE_FROM.rows;
  const scale = isLarge ? 2 : hasRoomForDigits(columns) && fits(1) ? 1 : 0;
  const gaugeRows = readoutRows(scale) + wordRows + GAUGE_ROWS <= rows ? GAUGE_ROWS : 0;
  const { ring, frequencyHz = 0 } = reading?.plucks.at(-1) ?? {};
  // With no ring to draw, the charts' room goes to the other messages.
  const wantedRows = ring ? wordRows : pluckLineRows(session) + messageRows([...foremost, ...others], columns);
  const spareRows = rows - readoutRows(scale) - gaugeRows - Math.max(wantedRows, pluckLineRows(session) + 2 + scale);
  // In a small window the blank lines go first, then the charts.
  const gap = spareRows >= CHART_ROWS.least + 2 ? 1 : 0;
  const chartRows = Math.min(CHART_ROWS.most, Math.max(0, spareRows - 2 * gap));
  const shown = fits(scale) ? [...foremost, ...others] : [step, ...messages];
  const status =
    levelBars === null ? (
      <SafeText>typed readings</SafeText>
    ) : (
      <MeterStatus meter={session.meter} levelBars={levelBars} />
    );
  return (
    <Frame
      size={size}
      title={describeJob({ ...session.job, drive: session.drive }, units)}
      status={status}
      footer={footer}
    >
      <Readout
        step={{ ...next, words: stepInWords(next, isSaved) }}
        session={session}
        units={units}
        columns={columns}
        scale={scale}
      />
      <Box height={gaugeRows} marginTop={gap}>
        {target?.minHz && gaugeRows > 0 && (
          <Gauge target={target} frequencyHz={reading?.frequencyHz} tone={decision?.tone ?? 'none'} columns={columns} />
        )}
      </Box>
      <Box height={chartRows} marginTop={gap}>
        {ring && chartRows >= CHART_ROWS.least && (
          <RingCharts ring={ring} frequencyHz={frequencyHz} columns={columns} rows={chartRows} />
        )}
      </Box>
      <PluckLines session={session} previous={previous} units={units} columns={columns} />
      <Messages messages={shown} />
    </Frame>
  );
}
