import type { VNode } from 'preact';
import { type Message, messagesOf, nextStep } from '../../../../visit/session/guidance.js';
import type { App } from '../../app.js';
import type { Visit } from '../../visit.js';
import { NewBeltTick } from '../choosing/drive-heading.js';
import { Notes } from '../notes.js';
import { PHONE_FLOOR, PHONE_FLOOR_HZ, TypedReading } from './other-inputs.js';
import { BeltSet, PluckFacts, RingCharts } from './plucks.js';
import { Readout } from './readout.js';

function messagesFor({ session, notice, input }: Visit): (Message | null | false)[] {
  const { target } = session.job.drive;
  const isTyped = !input && session.meter.info === null && session.measurement() !== null;
  const sensor = input === 'serial' ? undefined : "the phone's microphone";
  const all = messagesOf(session);
  const isLow = (target?.minHz ?? Infinity) < PHONE_FLOOR_HZ;
  return [
    notice,
    ...all.filter(({ tone }) => tone === 'bad'),
    { tone: 'advice', text: nextStep(session, { isTyped, sensor, enter: 'tap Add', nextBelt: 'Tap Next' }) },
    ...all.filter(({ tone }) => tone !== 'bad'),
    input === 'microphone' && isLow && !session.isAgreed() && { tone: 'warning', text: PHONE_FLOOR },
  ];
}

function Corrections({ app }: { app: App }): VNode {
  const { visit } = app;
  const { session } = visit;
  return (
    <>
      <div class="row">
        <button type="button" onClick={() => visit.change(() => session.dropPluck())}>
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
          value={session.note ?? ''}
          onInput={({ currentTarget: { value } }) => visit.change(() => (session.note = value || null))}
        />
      </label>
    </>
  );
}

export function Measuring({ app }: { app: App }): VNode {
  const { visit, units } = app;
  const { session } = visit;
  const newest = session.plucksOf().recent.at(-1);
  return (
    <>
      <Readout visit={visit} units={units} />
      {session.job.drive.beltCount > 1 && <BeltSet visit={visit} />}
      <Notes messages={messagesFor(visit)} />
      <PluckFacts app={app} />
      {newest?.ring && <RingCharts ring={newest.ring} frequencyHz={newest.frequencyHz} />}
      {!visit.input && <TypedReading app={app} />}
      {session.job.drive.condition === 'used' && <NewBeltTick choice={app.choice} />}
      {newest && <Corrections app={app} />}
    </>
  );
}
