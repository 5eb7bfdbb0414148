import type { VNode } from 'preact';
import { useState } from 'preact/hooks';
import { describeDraft, describeMovedChanges, describeStanding } from '../../../../register/visit-wording.js';
import type { Message } from '../../../../visit/session/guidance.js';
import { adviceOn, messagesOf } from '../../../../visit/session/guidance.js';
import type { NextStep } from '../../../../visit/session/next-step.js';
import { nextStep } from '../../../../visit/session/next-step.js';
import type { Answer } from '../../../../visit/session/taking.js';
import { hasNews, hasReadings } from '../../../../visit/visit.js';
import type { App } from '../../app.js';
import { addressOfDrive } from '../../choice.js';
import { shareResult } from '../../handing-over.js';
import { Notes } from '../notes.js';
import { Findings, NewBelt, OpenFindings } from './findings.js';
import { MicrophoneChoice, TypedReading } from './other-inputs.js';
import { BeltSet, PluckFacts, RingCharts } from './plucks.js';
import { Readout } from './readout.js';

const ANSWERS: [Answer, string][] = [
  ['adjusted', 'I adjusted it'],
  ['another belt', 'It is another belt'],
  ['earlier was wrong', 'The earlier one was wrong'],
];

function messagesFor(app: App, step: NextStep): (Message | null | false)[] {
  const { visit, notice, units, choice } = app;
  const { input } = app.listener;
  const all = messagesOf(visit, { showsFindings: true });
  const screen = {
    isTyped: !input && visit.measurement()?.evidence === 'typed',
    units,
    sensor: input === 'serial' ? undefined : "the phone's microphone",
    isMicrophone: input !== 'serial',
    answer: 'Tap the answer.',
    enter: 'tap Add',
    save: 'Tap Save',
  };
  const isOver = visit.isSaved && !visit.readingsOf();
  const isPlain = !choice.isDescribed && step.decision;
  const due =
    choice.known && !choice.known.isMachine && !visit.isUnsaved && app.link.register.summaryOf(choice.known).due;
  return [
    app.savedMessage,
    notice,
    app.isDraftFound && describeDraft(visit),
    !visit.isDraftSafe &&
      visit.isUnsaved && {
        tone: 'warning',
        text: 'This browser stores nothing, so a reload would lose these readings.',
      },
    ...all.filter(({ tone }) => tone === 'bad'),
    !isOver && { tone: 'advice', text: isPlain ? 'Choose a drive to get a verdict.' : adviceOn(step, visit, screen) },
    ...(due ? [{ tone: 'warning' as const, text: `${visit.saved ? 'Still due' : 'Due'}: ${due}.` }] : []),
    ...all.filter(({ tone }) => tone !== 'bad'),
    describeStanding(visit),
  ];
}

function Answers({ app }: { app: App }): VNode {
  return (
    <div class="row">
      {ANSWERS.map(([answer, label]) => (
        <button key={answer} type="button" class="main" onClick={() => app.act((visit) => visit.answer(answer))}>
          {label}
        </button>
      ))}
    </div>
  );
}

/** Files the visit under the drive that it was really made at. */
function Move({ app }: { app: App }): VNode | null {
  const [isOpen, setOpen] = useState(false);
  const others = app.link.register.drives.filter(({ ids, retired }) => !retired && ids[0] !== app.choice.names[0]);
  if (others.length === 0) return null;
  const changes = describeMovedChanges(app.visit);
  const submit = (event: Event & { currentTarget: HTMLFormElement }): void => {
    event.preventDefault();
    const drive = app.link.register.withId(String(new FormData(event.currentTarget).get('drive')));
    if (drive) app.moveTo(drive);
  };
  return (
    <details onToggle={({ currentTarget }) => setOpen(currentTarget.open)}>
      <summary>Wrong drive? Move this visit</summary>
      {isOpen && (
        <form onSubmit={submit}>
          <select name="drive" aria-label="The right drive" required>
            <option value="">–</option>
            {others.map((drive) => (
              <option key={drive.ids[0]} value={drive.ids[0]}>
                {[drive.tag, drive.location].filter(Boolean).join(', ') ||
                  app.link.register.historyOf(drive)?.today.machine ||
                  'No name'}
              </option>
            ))}
          </select>
          {changes && <p class="quiet">That drive then has {changes}, as this visit found.</p>}
          <button type="submit">Move</button>
        </form>
      )}
    </details>
  );
}

function Corrections({ app, step }: { app: App; step: NextStep }): VNode {
  const { visit } = app;
  const standing = describeStanding(visit);
  const button = (isShown: unknown, label: string, work: () => void): VNode | false =>
    Boolean(isShown) && (
      <button type="button" onClick={() => app.act(work)}>
        {label}
      </button>
    );
  return (
    <>
      <label>
        Note for the record
        <input
          maxLength={1000}
          value={visit.visit.note ?? ''}
          onInput={({ currentTarget: { value } }) => app.change((now) => ({ ...now, note: value || null }))}
        />
      </label>
      <div class="row">
        {button(visit.isRead() && step.kind !== 'answer', 'I adjusted it', () => visit.markAdjusted())}
        {button(hasReadings(visit.visit), 'Drop a pluck', () => visit.dropLast())}
        {button(hasNews(visit.visit), 'Start again', () => visit.startAgain())}
      </div>
      {standing && (
        <div class="row">
          {button(true, standing.otherwise, () => visit.switchVisit())}
          {button(visit.saved, 'Withdraw this visit', () => app.withdraw())}
        </div>
      )}
      {(visit.saved || visit.hasChanged) && <Move app={app} />}
    </>
  );
}

export function Measuring({ app }: { app: App }): VNode {
  const { visit, units, next } = app;
  const step = nextStep(visit, units);
  const newest = step.reading?.plucks.at(-1);
  return (
    <>
      <Readout app={app} step={step} />
      {step.kind === 'answer' && <Answers app={app} />}
      {visit.job.drive.beltCount > 1 && <BeltSet app={app} />}
      <div class="notes" aria-live="polite">
        <Notes messages={messagesFor(app, step)} />
      </div>
      {next && (
        <a class="button" href={`#${addressOfDrive(next, app.link.register)}`}>
          Go to {[next.tag, next.location].filter(Boolean).join(', ')}
        </a>
      )}
      {visit.forgotten && !hasNews(visit.visit) && (
        <button type="button" onClick={() => app.act(() => visit.undoStartAgain())}>
          Undo: bring the readings back
        </button>
      )}
      <OpenFindings app={app} />
      <PluckFacts app={app} />
      {newest?.ring && <RingCharts ring={newest.ring} frequencyHz={newest.frequencyHz} />}
      <MicrophoneChoice app={app} />
      {!app.listener.input && <TypedReading app={app} />}
      <Findings app={app} />
      <NewBelt app={app} />
      <Corrections app={app} step={step} />
      {visit.measurement() && (
        <button type="button" onClick={() => shareResult(app)}>
          Share this result
        </button>
      )}
    </>
  );
}
