import type { VNode } from 'preact';
import type { App } from '../app.js';
import { microphoneMeter } from '../meters/microphone.js';

export function TopBar({ app }: { app: App }): VNode {
  const { unsent, slips } = app.outbox;
  return (
    <header>
      <h1>{app.choice.job.tag ?? 'beltsonic'}</h1>
      <span class={unsent.length > 0 ? 'unsent some' : 'unsent'}>{unsent.length} unsent</span>
      <button type="button" disabled={slips.length === 0} onClick={() => app.export('download')}>
        Export
      </button>
    </header>
  );
}

/** Under the thumb, wherever the page is scrolled to. The button for the next step stands out. */
export function BottomBar({ app, onListen }: { app: App; onListen(): void }): VNode {
  const { visit } = app;
  const { session } = visit;
  const maySave = visit.isUnsaved && session.measurement() !== null;
  const next = session.isComplete() ? 'save' : session.isRead() ? 'belt' : visit.input ? 'pluck' : 'listen';
  const listen = (): void => {
    app.listen('microphone', microphoneMeter);
    onListen();
  };
  const nextBelt = (): void => {
    session.moveToBelt(1);
    visit.tell(null);
  };
  return (
    <footer>
      <button type="button" class={next === 'listen' ? 'main' : ''} onClick={visit.input ? () => visit.stop() : listen}>
        {visit.input ? 'Stop' : 'Listen'}
      </button>
      {session.job.drive.beltCount > 1 && (
        <button type="button" class={next === 'belt' ? 'main' : ''} onClick={nextBelt}>
          Next
        </button>
      )}
      <button
        type="button"
        class={next === 'save' && maySave ? 'main' : ''}
        disabled={!maySave}
        onClick={() => app.save()}
      >
        Save
      </button>
    </footer>
  );
}
