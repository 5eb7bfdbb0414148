import type { VNode } from 'preact';
import { describeOtherMethod, type Message, messagesOf, nextStep } from '../../../../visit/session/guidance.js';
import type { App } from '../../app.js';
import type { PageVisit } from '../../visit.js';
import { NewBeltTick } from '../choosing/drive-heading.js';
import { Notes } from '../notes.js';
import { TypedReading } from './other-inputs.js';
import { BeltSet, PluckFacts, RingCharts } from './plucks.js';
import { Readout } from './readout.js';

function messagesFor({ session, notice, input }: PageVisit): (Message | null | false)[] {
  const isTyped = !input && session.measurement()?.evidence === 'typed';
  const sensor = input === 'serial' ? undefined : "the phone's microphone";
  const all = messagesOf(session);

  return [
    notice,
    ...all.filter(({ tone }) => tone === 'bad'),
    {
      tone: 'advice',
      text: nextStep(session, {
        isTyped,
        sensor,
        isMicrophone: input !== 'serial',
        enter: 'tap Add',
        nextBelt: 'Tap Next',
      }),
    },
    ...all.filter(({ tone }) => tone !== 'bad'),
  ];
}

function Corrections({ app }: { app: App }): VNode {
  const { visit } = app;
  const { session } = visit;
  return (
    <>
      <div class="row">
        <button type="button" onClick={() => visit.change(() => session.drop('last'))}>
          Drop a pluck
        </button>
        <button type="button" onClick={() => app.startAgain()}>
          Start again
        </button>
      </div>
      <label>
        Note for the record
        <input
          maxLength={1000}
          value={session.visit.note ?? ''}
          onInput={({ currentTarget: { value } }) => visit.change(() => session.setNote(value))}
        />
      </label>
    </>
  );
}

export function Measuring({ app }: { app: App }): VNode {
  const { visit, units } = app;
  const { session } = visit;
  const newest = session.readingsOf()?.asLeft.plucks.at(-1);
  const other = describeOtherMethod(session, units);
  return (
    <>
      <Readout visit={visit} units={units} />
      {session.job.drive.beltCount > 1 && <BeltSet visit={visit} units={units} />}
      <Notes messages={messagesFor(visit)} />
      {other && (
        <details>
          <summary>The other method</summary>
          <p>{other}</p>
        </details>
      )}
      <PluckFacts app={app} />
      {newest?.ring && <RingCharts ring={newest.ring} frequencyHz={newest.frequencyHz} />}
      {!visit.input && <TypedReading app={app} />}
      {session.job.drive.condition === 'used' && <NewBeltTick choice={app.choice} />}
      {session.readingsOf() && <Corrections app={app} />}
    </>
  );
}
