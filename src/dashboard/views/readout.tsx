import { Box } from 'ink';
import type { ReactElement } from 'react';
import { targetToSet } from '../../drives/meantime.js';
import type { UnitSystem } from '../../units/format.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import { decisionNow } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import { describeBand, describeReading, describeTarget, describeTension, largeFigure } from '../../visit/wording.js';
import { bigDigits, DIGIT_ROWS, digitColumns, enlarged } from './big-digits.js';
import { Picture, SafeText, wrapped } from './safe-text.js';
import { TONE_STYLE } from './verdict-style.js';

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

function targetLine({ drive }: Session, units: UnitSystem, columns: number): string {
  const target = targetToSet(drive);
  if (!target) return '';
  const inFull = `target ${describeTarget(target, units)}`;
  return inFull.length <= columns ? inFull : `target ${describeBand(target, units)}`;
}

/** The part that is read from two metres away. It has no colour until the plucks are enough. */
export function Readout({ session, units, columns, scale }: ReadoutProps): ReactElement {
  const [reading, decision] = [session.readingsOf()?.asLeft, decisionNow(session, units)];
  const style = decision && !reading?.isUnfinished ? TONE_STYLE[decision.tone] : null;
  const words =
    decision?.headline.replace(/[^:]*$/, (last) => last.toUpperCase()) ??
    (session.drive.target?.minHz === null ? 'PRESS THE BELT' : 'PLUCK THE BELT');
  const headline = style && decision ? `${TONE_SHAPES[decision.tone]} ${words}` : words;
  const action = decision?.action ?? 'machine stopped and isolated?';
  const { digits } = reading ? largeFigure(reading, units, session.drive.target) : { digits: '--.-' };
  const figures = reading
    ? [reading.frequencyHz && describeReading(reading, units, session.drive.target), describeTension(reading, units)]
        .filter(Boolean)
        .join(' · ')
    : 'Hz';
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
  const digitRows = bigDigits(digits, scale);
  const numberColumns = Math.max(digitColumns(scale), digitRows[0]?.length ?? 0) + 2;
  const panelColumns = columns - numberColumns;
  const picture = enlarged(style?.picture ?? [], scale);
  const shape = panelColumns - (picture[0]?.length ?? 0) > ACTION_COLUMNS ? picture : [];
  const bannerColumns = panelColumns - (shape[0] ? shape[0].length + 1 : 0);
  const actionParts = action.length <= bannerColumns ? [action] : action.split(/ (?=\()/);
  const actionRows = actionParts.flatMap((part) => wrapped(part, bannerColumns)).slice(0, 2);
  return (
    <Box height={readoutRows(scale)}>
      <Box flexDirection="column" width={numberColumns} flexShrink={0}>
        <Picture rows={digitRows} color={style?.colour} dimColor={!reading} />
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
