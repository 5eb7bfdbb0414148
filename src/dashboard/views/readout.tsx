import { Box } from 'ink';
import type { ReactElement } from 'react';
import { formatFrequency, frequencyDigits, type UnitSystem } from '../../units/format.js';
import { headlineOf, shownReading } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import { actionFor, actionOf } from '../../visit/verdict/advice.js';
import { describeBand, describeTarget, describeTension } from '../../visit/wording.js';
import { bigDigits, DIGIT_ROWS, digitColumns, enlarged } from './big-digits.js';
import { Picture, SafeText, wrapped } from './safe-text.js';
import { VERDICT_STYLE } from './verdict-style.js';

const BANNER_ROWS = 3;
/** The words come first: the large shape is drawn only where it leaves them this much. */
const ACTION_COLUMNS = 32;
/** Likewise the large digits. */
const LEAST_PANEL_COLUMNS = 22;
const WORD_ROWS = 4;

/** A scale of 0 is words alone. */
export const readoutRows = (scale: number): number => (scale === 0 ? WORD_ROWS : DIGIT_ROWS * scale + 1);

export const hasRoomForDigits = (columns: number): boolean => columns >= digitColumns(1) + 2 + LEAST_PANEL_COLUMNS;

interface ReadoutProps {
  session: Session;
  units: UnitSystem;
  columns: number;
  scale: number;
}

function actionNow(session: Session, units: UnitSystem): string {
  const reading = shownReading(session);
  if (!reading) return 'machine stopped and isolated?';
  const whole = reading.verdict === 'ok' && session.isComplete() && session.measurement();
  return whole && whole.verdict === 'ok'
    ? actionOf(whole, units)
    : actionFor(reading.verdict, session.job.drive, units);
}

function targetLine(
  {
    job: {
      drive: { target },
    },
  }: Session,
  units: UnitSystem,
  columns: number,
): string {
  if (!target) return '';
  const inFull = `target ${describeTarget(target, units)}`;
  return inFull.length <= columns ? inFull : `target ${describeBand(target, units)}`;
}

/** The part that is read from two metres away. A verdict gets its colour and shape only once the plucks agree. */
export function Readout({ session, units, columns, scale }: ReadoutProps): ReactElement {
  const reading = shownReading(session);
  const style = reading && session.isAgreed() ? VERDICT_STYLE[reading.verdict] : null;
  const headline = style ? `${style.shape} ${headlineOf(session)}` : headlineOf(session);
  const action = actionNow(session, units);
  const figures = reading ? `${formatFrequency(reading.frequencyHz)} · ${describeTension(reading, units)}` : 'Hz';
  if (scale === 0) {
    return (
      <Box flexDirection="column" height={WORD_ROWS}>
        <Picture rows={[centred(headline, columns)]} color={style?.colour} inverse={style !== null} bold />
        <Picture
          rows={[action, reading ? figures : ' '].map((row) => centred(row, columns))}
          color={style?.colour}
          bold
        />
        <SafeText>{centred(targetLine(session, units, columns), columns)}</SafeText>
      </Box>
    );
  }
  const numberColumns = digitColumns(scale) + 2;
  const panelColumns = columns - numberColumns;
  const picture = enlarged(style?.picture ?? [], scale);
  const shape = panelColumns - (picture[0]?.length ?? 0) > ACTION_COLUMNS ? picture : [];
  const bannerColumns = panelColumns - (shape[0] ? shape[0].length + 1 : 0);
  const actionParts = action.length <= bannerColumns ? [action] : action.split(/ (?=\()/);
  const actionRows = actionParts.flatMap((part) => wrapped(part, bannerColumns)).slice(0, 2);
  return (
    <Box height={readoutRows(scale)}>
      <Box flexDirection="column" width={numberColumns} flexShrink={0}>
        <Picture
          rows={bigDigits(reading ? frequencyDigits(reading.frequencyHz) : '--.-', scale)}
          color={style?.colour}
          dimColor={!reading}
        />
        <SafeText bold>{figures}</SafeText>
      </Box>
      <Box flexDirection="column" width={panelColumns} justifyContent="space-between">
        <Box justifyContent="space-between">
          <Picture rows={shape} color={style?.colour} />
          <Box flexDirection="column">
            <Picture
              rows={banner(headline, bannerColumns, scale)}
              color={style?.colour}
              inverse={style !== null}
              bold
            />
            <Picture rows={actionRows.map((row) => centred(row, bannerColumns))} color={style?.colour} bold />
          </Box>
        </Box>
        <SafeText>{targetLine(session, units, panelColumns).padStart(panelColumns)}</SafeText>
      </Box>
    </Box>
  );
}

function banner(text: string, columns: number, scale: number): string[] {
  const rows = BANNER_ROWS * scale;
  const lines = text.length <= columns ? [text] : text.split(/(?<=:) /);
  const first = Math.floor(rows / 2) - (lines.length - 1);
  return Array.from({ length: rows }, (_, row) => centred(lines[row - first] ?? '', columns));
}

function centred(text: string, columns: number): string {
  return text.padStart(Math.floor((columns + text.length) / 2)).padEnd(columns);
}
