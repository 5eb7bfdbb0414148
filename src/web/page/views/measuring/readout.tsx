import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import type { Band } from '../../../../signal/types.js';
import { frequencyDigits, type UnitSystem } from '../../../../units/format.js';
import { LEVEL_BARS } from '../../../../visit/listening/input-level.js';
import type { Reading, Verdict } from '../../../../visit/measurement.js';
import { headlineOf, shownReading } from '../../../../visit/session/guidance.js';
import type { Session } from '../../../../visit/session/session.js';
import { actionFor, actionOf } from '../../../../visit/verdict/advice.js';
import { describeTarget, describeTension } from '../../../../visit/wording.js';
import type { Visit } from '../../visit.js';

/** The terminal's shapes, drawn, since a phone's fonts make them thin or turn them into emoji. */
const SHAPES: Record<Verdict, string> = {
  low: 'M12 2 23 21H1z',
  ok: 'm1 13 3.5-3.5 5 5L19.5 3 23 6.5 9.5 21.5z',
  high: 'M12 22 1 3h22z',
  none: 'M12 5a7 7 0 1 0 .01 0z',
};

const LEVEL_INTERVAL_MS = 120;

export function Shape({ verdict }: { verdict: Verdict }): VNode {
  return (
    <svg class="shape" viewBox="0 0 24 24" aria-hidden="true">
      <path d={SHAPES[verdict]} />
    </svg>
  );
}

function Level({ visit }: { visit: Visit }): VNode {
  const [bars, setBars] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setBars(visit.level.takeBars()), LEVEL_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [visit]);
  return (
    <span class="level" role="img" aria-label="Input level">
      {Array.from(LEVEL_BARS, (name, bar) => (
        <i key={name} class={bar < bars ? 'lit' : ''} />
      ))}
    </span>
  );
}

/** The band takes the middle third of the track; a reading beyond either end rests on it. */
function Gauge({ target: { minHz, maxHz }, reading }: { target: Band; reading: Reading | null }): VNode {
  const share = reading && (1 + (reading.frequencyHz - minHz) / (maxHz - minHz || 1)) / 3;
  return (
    <div class="gauge">
      <div class="track" aria-hidden="true">
        {share !== null && <i style={{ left: `${100 * Math.min(0.98, Math.max(0.02, share))}%` }} />}
      </div>
      <div class="ends">
        <small>loose</small>
        <b>{frequencyDigits(minHz)}</b>
        <b>{frequencyDigits(maxHz)} Hz</b>
        <small>tight</small>
      </div>
    </div>
  );
}

/** Once every belt is read, the action is the whole drive's: the last one may be in range beside a slack one. */
function actionNow(session: Session, reading: Reading, units: UnitSystem): string {
  const whole = session.isComplete() && session.measurement();
  if (!whole) return actionFor(reading.verdict, session.job.drive, units);
  const deciding = whole.belts.find(({ asLeft }) => asLeft.frequencyHz === whole.frequencyHz);
  return `${whole.verdict === reading.verdict ? '' : `belt ${deciding?.number}: `}${actionOf(whole, units)}`;
}

/** The part that is read at arm's length. A verdict gets its colour and shape only once the plucks agree. */
export function Readout({ visit, units }: { visit: Visit; units: UnitSystem }): VNode {
  const { session, input } = visit;
  const { target } = session.job.drive;
  const reading = shownReading(session);
  const verdict = reading && session.isAgreed() ? reading.verdict : null;
  const waiting = input === 'file' ? 'reading the file' : input ? null : 'tap Listen';
  return (
    <section class="readout" aria-label="Reading">
      <div class={`panel ${verdict ?? ''}`}>
        <div role="status">
          <p class="digits">
            <b class={reading ? '' : 'blank'}>{reading ? frequencyDigits(reading.frequencyHz) : '––.–'}</b> Hz{' '}
          </p>
          <p class={verdict || !reading ? 'headline' : 'headline long'}>
            {verdict && <Shape verdict={verdict} />}
            <span>{(!reading && waiting) || headlineOf(session).toLowerCase()}</span>
          </p>
        </div>
        {target && reading && <p class="action">{actionNow(session, reading, units)}</p>}
        {input && <Level visit={visit} />}
      </div>
      {target?.minHz && <Gauge target={target} reading={reading} />}
      <p class="figures">
        {reading?.tensionN && <b>{describeTension(reading, units)}</b>}
        {target && <span>Target {describeTarget(target, units)}</span>}
      </p>
    </section>
  );
}
