import type { VNode } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Level } from '../../../../drives/targets/target.js';
import { dayOf } from '../../../../log/wording.js';
import { historyOf } from '../../../../register/history/history.js';
import { driveOf } from '../../../../register/registered-drive.js';
import { ringChart, spectrumChart } from '../../../../report/ring-charts.js';
import type { Ring } from '../../../../signal/types.js';
import type { UnitSystem } from '../../../../units/format.js';
import type { Tone } from '../../../../visit/decision/decide.js';
import type { Verdict } from '../../../../visit/measurement.js';
import { asFound } from '../../../../visit/measurement.js';
import { VERDICT_WORDS } from '../../../../visit/readings/verdict.js';
import { describePlucks } from '../../../../visit/session/guidance.js';
import { pendingAt } from '../../../../visit/visit.js';
import { asTaken, describeReading } from '../../../../visit/wording.js';
import { summaryOf } from '../../../route-file.js';
import type { App } from '../../app.js';
import { Shape } from './readout.js';

export function BeltSet({ app }: { app: App }): VNode {
  const { visit: session, units } = app;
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
            onClick={() => app.act(() => session.turnTo(index))}
          >
            <small>Belt {session.job.drive.namedBelts?.[index]?.name ?? index + 1}</small>
            <span class={reading?.verdict} title={reading && VERDICT_WORDS[reading.verdict]}>
              {reading && <Shape tone={reading.verdict} />} {reading ? describeReading(asTaken(reading), units) : '–'}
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
      {describeReading(asTaken(reading), units)}{' '}
      <span class={tone}>
        <Shape tone={tone} />
        {headline}
      </span>
    </>
  );
}

/** The plucks, as found and as left, and the last audit. */
export function PluckFacts({ app: { visit: session, choice, units } }: { app: App }): VNode {
  const { subject, id } = session;
  const last = useMemo(() => {
    const before = driveOf(subject.stored, { withoutVisit: id });
    const history = before && historyOf(before, subject.plant);
    const summary = history && summaryOf(history).last;
    const listed = choice.known?.listed?.phone;
    const { gauge, plucks } = history?.last?.measurement.belts[0]?.asLeft ?? {};
    return summary ? { ...summary, gauge, plucks } : listed?.madeFrom ? listed.last : null;
  }, [subject.stored, subject.plant, id, choice]);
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
      {(belt || pendingAt(session.visit, session.beltIndex).length > 0) && (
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
      {last && (
        <>
          <dt>Last check</dt>
          <dd>
            <Told reading={{ tensionN: null, ...last }} units={units} />{' '}
            <small class="quiet">{dayOf(last.takenAt)}</small>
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
