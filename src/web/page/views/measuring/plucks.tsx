import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import { dayOf } from '../../../../log/wording.js';
import { ringChart, spectrumChart } from '../../../../report/ring-charts.js';
import type { Ring } from '../../../../signal/types.js';
import { formatFrequency } from '../../../../units/format.js';
import { asFound, type Reading } from '../../../../visit/measurement.js';
import { describePlucks } from '../../../../visit/session/guidance.js';
import { VERDICT_WORDS } from '../../../../visit/verdict/verdict.js';
import type { App } from '../../app.js';
import type { Visit } from '../../visit.js';
import { Shape } from './readout.js';

export function BeltSet({ visit }: { visit: Visit }): VNode {
  const { session } = visit;
  const beltIndices = [...Array(session.job.drive.beltCount).keys()];
  const turnTo = (index: number): void => {
    session.beltIndex = index;
    visit.tell(null);
  };
  return (
    <div class="belts">
      {beltIndices.map((index) => {
        const reading = session.isAgreed(index) ? session.readingsOf(index)?.asLeft : undefined;
        return (
          <button key={index} type="button" aria-pressed={index === session.beltIndex} onClick={() => turnTo(index)}>
            <small>Belt {index + 1}</small>
            <span class={reading?.verdict} title={reading && VERDICT_WORDS[reading.verdict]}>
              {reading && <Shape verdict={reading.verdict} />}
              {reading ? formatFrequency(reading.frequencyHz) : '–'}
            </span>
          </button>
        );
      })}
    </div>
  );
}

function Told({ reading }: { reading: Pick<Reading, 'frequencyHz' | 'verdict'> }): VNode {
  return (
    <>
      {formatFrequency(reading.frequencyHz)}{' '}
      <span class={reading.verdict}>
        <Shape verdict={reading.verdict} />
        {VERDICT_WORDS[reading.verdict]}
      </span>
    </>
  );
}

/** The plucks, as found and as left, and the last audit. */
export function PluckFacts({ app: { visit, choice } }: { app: App }): VNode {
  const { session } = visit;
  const belt = session.readingsOf();
  return (
    <dl>
      {belt && (
        <>
          <dt>Plucks</dt>
          <dd>{describePlucks(session)}</dd>
        </>
      )}
      {belt && session.plucksOf().found && (
        <>
          <dt>As found</dt>
          <dd>
            <Told reading={asFound(belt)} />
          </dd>
          <dt>As left</dt>
          <dd>{!session.isAgreed() ? '–' : belt.beforeAdjustment ? <Told reading={belt.asLeft} /> : 'the same'}</dd>
        </>
      )}
      {choice.last && (
        <>
          <dt>Last check</dt>
          <dd>
            <Told reading={choice.last} /> <small class="quiet">{dayOf(choice.last.takenAt)}</small>
          </dd>
        </>
      )}
    </dl>
  );
}

export function RingCharts({ ring, frequencyHz }: { ring: Ring; frequencyHz: number }): VNode {
  const markup = useMemo(() => ringChart(ring).markup + spectrumChart(ring, frequencyHz).markup, [ring, frequencyHz]);
  // biome-ignore lint/security/noDangerouslySetInnerHtml: the report's own charts, made of numbers alone
  return <div class="charts" dangerouslySetInnerHTML={{ __html: markup }} />;
}
