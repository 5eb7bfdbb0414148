import type { VNode } from 'preact';
import type { Message } from '../../../../visit/session/guidance.js';
import { messagesOf, nextStep } from '../../../../visit/session/guidance.js';
import { hasNews } from '../../../../visit/visit.js';
import { addressOf } from '../../../address.js';
import type { App } from '../../app.js';
import { Notes } from '../notes.js';
import { Findings, NewBelt, OpenFindings } from './findings.js';
import { MicrophoneChoice, TypedReading } from './other-inputs.js';
import { BeltSet, PluckFacts, RingCharts } from './plucks.js';
import { Readout } from './readout.js';

function messagesFor(app: App): (Message | null | false)[] {
  const { session, notice, input, saved, isUnsaved } = app.visit;
  const isTyped = !input && session.measurement()?.evidence === 'typed';
  const sensor = input === 'serial' ? undefined : "the phone's microphone";
  const all = messagesOf(session, { showsFindings: true });
  const screen = {
    isTyped,
    sensor,
    isMicrophone: input !== 'serial',
    enter: 'tap Add',
    save: 'Tap Save',
    nextBelt: 'Tap Next',
  };
  const isOver = saved && !isUnsaved && !session.readingsOf();
  return [
    app.savedMessage,
    notice,
    ...all.filter(({ tone }) => tone === 'bad'),
    !isOver && { tone: 'advice', text: nextStep(session, screen) },
    ...all.filter(({ tone }) => tone !== 'bad'),
  ];
}

function Corrections({ app }: { app: App }): VNode {
  const { visit } = app;
  const { session } = visit;
  const hasAny = hasNews(session.visit);
  return (
    <>
      <label>
        Note for the record
        <input
          maxLength={1000}
          value={session.visit.note ?? ''}
          onInput={({ currentTarget: { value } }) => app.change((now) => ({ ...now, note: value || null }))}
        />
      </label>
      <div class="row">
        {session.readingsOf() && (
          <button type="button" onClick={() => visit.change(() => session.drop('last'))}>
            Drop a pluck
          </button>
        )}
        {hasAny && (
          <button type="button" onClick={() => visit.startAgain()}>
            Start again
          </button>
        )}
      </div>
    </>
  );
}

export function Measuring({ app }: { app: App }): VNode {
  const { visit, units, next } = app;
  const { session } = visit;
  const newest = session.readingsOf()?.asLeft.plucks.at(-1);
  return (
    <>
      <Readout visit={visit} units={units} />
      {session.job.drive.beltCount > 1 && <BeltSet visit={visit} units={units} />}
      <div class="notes" aria-live="polite">
        <Notes messages={messagesFor(app)} />
      </div>
      {next && (
        <a class="button" href={`#${addressOf({ tag: next.tag })}`}>
          Go to {[next.tag, next.location].filter(Boolean).join(', ')}
        </a>
      )}
      {visit.forgotten && !hasNews(session.visit) && (
        <button type="button" onClick={() => visit.undo()}>
          Undo: bring the readings back
        </button>
      )}
      <OpenFindings app={app} />
      <PluckFacts app={app} />
      {newest?.ring && <RingCharts ring={newest.ring} frequencyHz={newest.frequencyHz} />}
      <MicrophoneChoice app={app} />
      {!visit.input && <TypedReading app={app} />}
      <Findings app={app} />
      <NewBelt app={app} />
      <Corrections app={app} />
      {session.measurement() && (
        <button type="button" onClick={() => app.share()}>
          Share this result
        </button>
      )}
    </>
  );
}
