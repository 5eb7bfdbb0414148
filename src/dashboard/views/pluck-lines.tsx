import { Box } from 'ink';
import type { ReactElement } from 'react';
import type { History } from '../../register/history/history.js';
import type { UnitSystem } from '../../units/format.js';
import { TONE_SHAPES } from '../../visit/decision/decide.js';
import { asFound, type Reading } from '../../visit/measurement.js';
import { describePlucks } from '../../visit/session/guidance.js';
import type { Session } from '../../visit/session/session.js';
import { describeLevel } from '../../visit/wording.js';
import { SafeText } from './safe-text.js';
import { TONE_STYLE, verdictLabel } from './verdict-style.js';

export const pluckLineRows = ({ job }: Session): number => (job.drive.beltCount > 1 ? 3 : 2);

/** Columns that one belt of a set takes, with its gap. */
const BELT_COLUMNS = 13;

interface PluckLinesProps {
  session: Session;
  previous: History | null;
  units: UnitSystem;
  columns: number;
}

/** The plucks and whether they agree, as-found and as-left, the last audit, and each belt of a set. */
export function PluckLines({ session, previous, units, columns }: PluckLinesProps): ReactElement {
  const last = previous?.last?.measurement;
  const shape = previous?.decision && TONE_SHAPES[previous.decision.tone];
  const lastAudit = last && `last audit ${describeLevel(last, units)} ${shape} ${last.takenAt.slice(0, 10)}`;
  return (
    <Box flexDirection="column">
      <Box justifyContent="space-between" gap={2}>
        <SafeText>{`plucks   ${describePlucks(session)}`}</SafeText>
        <SafeText dimColor>{lastAudit ?? ''}</SafeText>
      </Box>
      <SafeText>{describeAdjustment(session, units)}</SafeText>
      {session.job.drive.beltCount > 1 && <BeltSet session={session} units={units} columns={columns} />}
    </Box>
  );
}

function describeAdjustment(session: Session, units: UnitSystem): string {
  const belt = session.readingsOf();
  const told = (reading: Reading): string => `${describeLevel(reading, units)} ${verdictLabel(reading.verdict)}`;
  const old = session.oldBelt();
  if (old) return `old belt ${told(old)}  →  new belt ${belt && session.isRead() ? told(belt.asLeft) : '–'}`;
  if (!belt || !(belt.beforeAdjustment || belt.isStale || session.isRead())) return 'as found –';
  const asLeft = !session.isRead() ? '–' : belt.beforeAdjustment ? told(belt.asLeft) : 'the same';
  return `as found ${told(asFound(belt))}  →  as left ${asLeft}`;
}

function BeltSet({ session, units, columns }: Omit<PluckLinesProps, 'previous'>): ReactElement {
  const { beltIndex, job } = session;
  const label = `belt ${beltIndex + 1} of ${job.drive.beltCount}`;
  const room = Math.max(1, Math.floor((columns - label.length) / BELT_COLUMNS));
  const first = Math.floor(beltIndex / room) * room;
  const shown = Array.from({ length: Math.min(room, job.drive.beltCount - first) }, (_, place) => first + place);
  return (
    <Box gap={1}>
      <SafeText>{label}</SafeText>
      {shown.map((index) => {
        const reading = session.isRead(index) ? session.readingsOf(index)?.asLeft : undefined;
        const name = job.drive.namedBelts?.[index]?.name ?? index + 1;
        return (
          <SafeText key={index} inverse={index === beltIndex} color={reading && TONE_STYLE[reading.verdict].colour}>
            {` ${name}: ${reading ? `${describeLevel(reading, units)} ${TONE_SHAPES[reading.verdict]}` : '–'} `}
          </SafeText>
        );
      })}
    </Box>
  );
}
