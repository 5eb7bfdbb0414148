import type { VNode } from 'preact';
import { useEffect, useState } from 'preact/hooks';
import { targetToSet } from '../../../../drives/meantime.js';
import type { AnyTarget } from '../../../../drives/targets/target.js';
import { aimOf } from '../../../../drives/targets/target.js';
import type { Band } from '../../../../signal/types.js';
import { frequencyDigits } from '../../../../units/format.js';
import type { Tone } from '../../../../visit/decision/decide.js';
import { LEVEL_BARS } from '../../../../visit/listening/input-level.js';
import type { Reading } from '../../../../visit/measurement.js';
import type { NextStep } from '../../../../visit/session/next-step.js';
import { stepInWords } from '../../../../visit/session/next-step.js';
import { asTaken, describeTarget, describeTension, largeFigure } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import type { Listener } from '../../listener.js';

/** The terminal's shapes, drawn, since a phone's fonts make them thin or turn them into emoji. */
const SHAPES: Record<Tone, string> = {
  mild: 'M12 22 1 3h22z',
  stop: 'M9 1h6l-1 14h-4zM9.5 18h5v5h-5z',
  doubt: 'M5 8a7 7 0 1 1 10 6.3V16h-5v-5h2a2.5 2.5 0 1 0-2.5-3zM10 18h5v5h-5z',
  low: 'M12 2 23 21H1z',
  ok: 'm1 13 3.5-3.5 5 5L19.5 3 23 6.5 9.5 21.5z',
  high: 'M12 22 1 3h22z',
  none: 'M12 5a7 7 0 1 0 .01 0z',
};

const LEVEL_INTERVAL_MS = 120;
const LONGEST_LARGE_STEP = 16;

export function Shape({ tone }: { tone: Tone }): VNode {
  return (
    <svg class="shape" viewBox="0 0 24 24" aria-hidden="true">
      <path d={SHAPES[tone]} />
    </svg>
  );
}

function LevelBars({ listener }: { listener: Listener }): VNode {
  const [bars, setBars] = useState(0);
  useEffect(() => {
    const timer = setInterval(() => setBars(listener.level.takeBars()), LEVEL_INTERVAL_MS);
    return () => clearInterval(timer);
  }, [listener]);
  return (
    <span class="level" role="img" aria-label="Input level">
      {Array.from(LEVEL_BARS, (name, bar) => (
        <i key={name} class={bar < bars ? 'lit' : ''} />
      ))}
    </span>
  );
}

/** The band takes the middle third of the track, with a mark at the aim. A reading beyond either end rests on it. */
function Gauge({ target, reading }: { target: AnyTarget & Band; reading: Reading | undefined }): VNode {
  const { minHz, maxHz } = target;
  const aimHz = aimOf(target).frequencyHz ?? minHz;
  const placed = (hz: number): { left: string } => {
    const share = (1 + (hz - minHz) / (maxHz - minHz || 1)) / 3;
    return { left: `${100 * Math.min(0.98, Math.max(0.02, share))}%` };
  };
  return (
    <div class="gauge">
      <p class="aim" style={placed(aimHz)}>
        aim {frequencyDigits(aimHz)}
      </p>
      <div class="track" aria-hidden="true">
        <b style={placed(aimHz)} />
        {reading?.frequencyHz && <i style={placed(reading.frequencyHz)} />}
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

/** The part that is read at arm's length. It has no colour until the plucks are enough. */
export function Readout({ app, step }: { app: App; step: NextStep }): VNode {
  const { visit, listener, units } = app;
  const { input } = listener;
  const target = targetToSet(visit.drive);
  const { reading, decision } = step;
  const tone = decision?.tone;
  const { digits, unit } = reading ? largeFigure(asTaken(reading), units, target) : { digits: '––.–', unit: 'Hz' };
  const words = input === 'file' ? 'Reading the file' : stepInWords(step, visit.isSaved);
  const mustListen = step.kind === 'pluck' && !input && target?.minHz !== null;
  const state = decision?.headline ?? (mustListen ? 'tap Listen' : '');
  return (
    <section class="readout" aria-label="Reading">
      <div class={`panel ${tone ?? ''}`}>
        <div role="status">
          <p class="digits">
            <b class={reading ? '' : 'blank'}>{digits}</b> {unit}{' '}
          </p>
          <p class="state">
            {tone && <Shape tone={tone} />}
            <span>{state}</span>{' '}
          </p>
          <p class={words.length > LONGEST_LARGE_STEP ? 'step long' : 'step'}>
            <span>
              {words.split(/(\(.*?\))/).map((part, at) =>
                at % 2 === 1 ? (
                  <span key={part} class="figure">
                    {part}
                  </span>
                ) : (
                  part
                ),
              )}
            </span>
          </p>
        </div>
        {input && <LevelBars listener={listener} />}
      </div>
      {target?.minHz && <Gauge target={target} reading={reading} />}
      <p class="figures">
        {reading?.tensionN && <b>{describeTension(reading, units)}</b>}
        {target && <span>Target {describeTarget(target, units)}</span>}
      </p>
    </section>
  );
}
