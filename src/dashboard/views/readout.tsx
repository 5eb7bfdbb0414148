import { Box } from 'ink';
import type { ReactElement } from 'react';
import { targetToSet } from '../../drives/meantime.js';
import type { UnitSystem } from '../../units/format.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import type { NextStep } from '../../visit/session/next-step.js';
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
  step: NextStep;
  units: UnitSystem;
  columns: number;
  scale: number;
}

const SAFETY = 'machine stopped, isolated?';

function targetLine({ drive }: Session, units: UnitSystem, columns: number): string {
  const target = targetToSet(drive);
  if (!target) return '';
  const inFull = `target ${describeTarget(target, units)}`;
  return inFull.length <= columns ? inFull : `target ${describeBand(target, units)}`;
}

/** The part that is read from two metres away. It has no colour until the plucks are enough. */
export function Readout({ session, step, units, columns, scale }: ReadoutProps): ReactElement {
  const { reading, decision, words } = step;
  const style = decision && TONE_STYLE[decision.tone];
  const isFirst = !reading && session.belts.length === 0;
  const state = decision ? `${TONE_SHAPES[decision.tone]} ${decision.headline.toUpperCase()}` : isFirst ? SAFETY : ' ';
  const { digits } = reading ? largeFigure(reading, units, session.drive.target) : { digits: '--.-' };
  const figures = reading
    ? [reading.frequencyHz && describeReading(reading, units, session.drive.target), describeTension(reading, units)]
        .filter(Boolean)
        .join(' · ')
    : 'Hz';
  if (scale === 0) {
    return (
      <Box flexDirection="column" height={WORD_ROWS}>
        <Picture rows={banner(words, columns, 2)} color={style?.colour} inverse bold />
        <Picture
          rows={[centred(reading ? `${state.trim()}  ${figures}`.trim() : state, columns)]}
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
            <Picture rows={[centred(state, bannerColumns)]} color={style?.colour} bold />
            <Picture rows={banner(words, bannerColumns, BANNER_ROWS * scale)} color={style?.colour} inverse bold />
          </Box>
        </Box>
        <SafeText>{targetLine(session, units, panelColumns).padStart(panelColumns)}</SafeText>
      </Box>
    </Box>
  );
}

function banner(text: string, columns: number, rows: number): string[] {
  const clauses = text.length <= columns ? [text] : text.split(/(?<=,) /).flatMap((clause) => wrapped(clause, columns));
  const lines = clauses.length <= rows ? clauses : wrapped(text, columns);
  const first = Math.max(0, Math.floor((rows - lines.length) / 2));
  return Array.from({ length: rows }, (_, row) => centred(lines[row - first] ?? '', columns));
}

function centred(text: string, columns: number): string {
  return text.padStart(Math.floor((columns + text.length) / 2)).padEnd(columns);
}
