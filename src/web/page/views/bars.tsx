import type { VNode } from 'preact';
import { nextStep } from '../../../visit/session/next-step.js';
import type { App } from '../app.js';
import { addressOfDrive } from '../choice.js';
import { countVisits, exportRecords } from '../handing-over.js';

export function TopBar({ app }: { app: App }): VNode {
  const { unsent, visit, link } = app;
  const visits = countVisits(unsent);
  const hasAny = link.register.slips.some(({ state }) => state !== 'own') || visit.hasChanged;
  return (
    <header>
      <h1>{visit.job.tag ?? 'beltsonic'}</h1>
      {!app.isOwner && (
        <span class={unsent.length > 0 ? 'unsent some' : 'unsent'}>
          {visits === 0 && unsent.length > 0 ? 'Edits' : visits} unsent
        </span>
      )}
      <button type="button" disabled={!hasAny} onClick={() => exportRecords(app, 'download')}>
        Export
      </button>
    </header>
  );
}

/** Under the thumb, wherever the page is scrolled to. No button moves, so that a double tap does nothing more. */
export function BottomBar({ app, onListen }: { app: App; onListen(): void }): VNode {
  const { visit, listener, link, next: nextDrive } = app;
  const { kind } = nextStep(visit, app.units);
  const isSet = visit.job.drive.beltCount > 1;
  const maySave = visit.hasChanged || app.typed.trim() !== '';
  const isFinished = kind === 'save' || kind === 'repair';
  const listen = (): void => {
    app.listen('microphone');
    onListen();
  };
  const moveOn = (): void => {
    if (nextDrive) location.hash = addressOfDrive(nextDrive, link.register);
    else app.act(() => visit.turnTo(visit.beltIndex + 1));
  };
  return (
    <footer>
      <button
        type="button"
        class={!listener.input && !isFinished && kind !== 'answer' && !nextDrive ? 'main' : ''}
        onClick={listener.input ? () => listener.stop() : listen}
      >
        {listener.input ? 'Stop' : 'Listen'}
      </button>
      {(isSet || link.register.drives.some((drive) => app.isOnList(drive))) && (
        <button type="button" class={nextDrive ? 'main' : ''} disabled={!nextDrive && !isSet} onClick={moveOn}>
          Next
        </button>
      )}
      <button type="button" class={isFinished && maySave ? 'main' : ''} disabled={!maySave} onClick={() => app.save()}>
        Save
      </button>
    </footer>
  );
}
