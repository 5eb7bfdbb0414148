import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Level } from '../../../../drives/targets/target.js';
import { dayOf } from '../../../../log/wording.js';
import { ringChart, spectrumChart } from '../../../../report/ring-charts.js';
import type { Ring } from '../../../../signal/types.js';
import type { UnitSystem } from '../../../../units/format.js';
import type { Tone } from '../../../../visit/decision/decide.js';
import type { Verdict } from '../../../../visit/measurement.js';
import { asFound } from '../../../../visit/measurement.js';
import { VERDICT_WORDS } from '../../../../visit/readings/verdict.js';
import { describePlucks } from '../../../../visit/session/guidance.js';
import { describeReading } from '../../../../visit/wording.js';
import type { App } from '../../app.js';
import type { PageVisit } from '../../page-visit.js';
import { Shape } from './readout.js';

export function BeltSet({ visit, units }: { visit: PageVisit; units: UnitSystem }): VNode {
  const { session } = visit;
  const beltIndices = [...Array(session.job.drive.beltCount).keys()];

  return (
    <div class="belts">
      {beltIndices.map((index) => {
        const reading = session.isRead(index) ? session.readingsOf(index)?.asLeft : undefined;
        return (
          <button
            key={index}
            type="button"
            aria-pressed={index === session.beltIndex}
            onClick={() => visit.turnTo(index)}
          >
            <small>Belt {session.job.drive.namedBelts?.[index]?.name ?? index + 1}</small>
            <span class={reading?.verdict} title={reading && VERDICT_WORDS[reading.verdict]}>
              {reading && <Shape tone={reading.verdict} />} {reading ? describeReading(reading, units) : '–'}
            </span>
          </button>
        );
      })}
    </div>
  );
}

function Told({
  reading,
  units,
}: {
  reading: Level & { verdict: Verdict; headline?: string; tone?: Tone };
  units: UnitSystem;
}): VNode {
  const { verdict, headline = VERDICT_WORDS[verdict], tone = verdict } = reading;
  return (
    <>
      {describeReading(reading, units)}{' '}
      <span class={tone}>
        <Shape tone={tone} />
        {headline}
      </span>
    </>
  );
}

/** The plucks, as found and as left, and the last audit. */
export function PluckFacts({ app: { visit, past, units } }: { app: App }): VNode {
  const { session } = visit;
  const belt = session.readingsOf();
  const old = session.oldBelt();
  return (
    <dl>
      {old && (
        <>
          <dt>Old belt</dt>
          <dd>
            <Told reading={old} units={units} />
          </dd>
        </>
      )}
      {belt && (
        <>
          <dt>Plucks</dt>
          <dd>{describePlucks(session)}</dd>
        </>
      )}
      {belt && !old && (belt.beforeAdjustment || belt.isStale || session.isRead()) && (
        <>
          <dt>As found</dt>
          <dd>
            <Told reading={asFound(belt)} units={units} />
          </dd>
          <dt>As left</dt>
          <dd>
            {!session.isRead() ? (
              '–'
            ) : belt.beforeAdjustment ? (
              <Told reading={belt.asLeft} units={units} />
            ) : (
              'the same'
            )}
          </dd>
        </>
      )}
      {past.last && (
        <>
          <dt>Last check</dt>
          <dd>
            <Told reading={{ tensionN: null, ...past.last }} units={units} />{' '}
            <small class="quiet">{dayOf(past.last.takenAt)}</small>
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
