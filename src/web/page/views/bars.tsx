import type { VNode } from 'preact';
import { decisionNow } from '../../../visit/session/guidance.js';
import { addressOf } from '../../address.js';
import type { App } from '../app.js';

export function TopBar({ app }: { app: App }): VNode {
  const { unsent, summaries } = app.outbox;
  return (
    <header>
      <h1>{app.choice.job.tag ?? 'beltsonic'}</h1>
      {!app.isOwner && <span class={unsent.length > 0 ? 'unsent some' : 'unsent'}>{unsent.length} unsent</span>}
      <button type="button" disabled={summaries.length === 0} onClick={() => app.export('download')}>
        Export
      </button>
    </header>
  );
}

/** Under the thumb, wherever the page is scrolled to. The button for the next step stands out. */
export function BottomBar({ app, onListen }: { app: App; onListen(): void }): VNode {
  const { visit, next: nextDrive } = app;
  const { session } = visit;
  const maySave = visit.isUnsaved && session.record() !== null;
  const isFinished =
    session.isComplete() || (maySave && session.belts.length === 0 && decisionNow(session, 'metric') !== null);
  const step = nextDrive ? 'next' : isFinished ? 'save' : session.isRead() ? 'next' : visit.input ? 'pluck' : 'listen';
  const listen = (): void => {
    app.listen('microphone');
    onListen();
  };
  const moveOn = (): void => {
    if (nextDrive) location.hash = addressOf({ tag: nextDrive.tag });
    else visit.turnTo((session.beltIndex + 1) % session.job.drive.beltCount);
  };
  return (
    <footer>
      <button type="button" class={step === 'listen' ? 'main' : ''} onClick={visit.input ? () => visit.stop() : listen}>
        {visit.input ? 'Stop' : 'Listen'}
      </button>
      {(nextDrive || session.job.drive.beltCount > 1) && (
        <button type="button" class={step === 'next' ? 'main' : ''} onClick={moveOn}>
          Next
        </button>
      )}
      <button
        type="button"
        class={step === 'save' && maySave ? 'main' : ''}
        disabled={!maySave}
        onClick={() => app.save()}
      >
        Save
      </button>
    </footer>
  );
}
