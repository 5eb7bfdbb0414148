import { render } from 'preact';
import { App } from './app.js';
import { unsavedDrafts } from './drafts.js';
import { takeToken } from './log-link.js';
import { fetchDecoder } from './scanner.js';
import { settings } from './storage.js';
import { Page } from './views/page.js';

const RESEND_MS = 15_000;

let isDrawDue = false;
const app = new App(() => {
  if (isDrawDue) return;
  isDrawDue = true;
  queueMicrotask(() => {
    isDrawDue = false;
    render(<Page app={app} />, document.body);
  });
});

async function catchUp(): Promise<void> {
  await app.outbox.reload();
  await app.link.exchange();
}

function onVisibilityChange(): void {
  if (!document.hidden) {
    void catchUp();
  } else if (app.visit.input === 'microphone') {
    // In a pocket it would hear anything but the belt.
    app.visit.stop();
    app.visit.tell({
      tone: 'warning',
      text: 'The microphone went off when this page was hidden. Tap Listen to go on.',
    });
  }
}

/** A service worker is refused under a self-signed certificate. The page then works for as long as it stays open. */
async function keepForOffline(): Promise<void> {
  const registration = await navigator.serviceWorker?.register('service-worker.js').catch(() => null);
  if (!registration) await fetchDecoder().catch(() => {});
}

async function start(): Promise<void> {
  takeToken();
  await Promise.all([app.link.loadDrives(), app.outbox.reload()]);
  const [machine] = settings().machines ?? [];
  if (machine && !location.hash && app.isOwner && !unsavedDrafts().has(''))
    history.replaceState(null, '', `#${machine}`);
  app.open(location.hash.slice(1));
  addEventListener('hashchange', () => {
    app.open(location.hash.slice(1));
    scrollTo(0, 0);
  });
  addEventListener('online', catchUp);
  addEventListener('beforeunload', (event) => app.outbox.isAtRisk && event.preventDefault());
  document.addEventListener('visibilitychange', onVisibilityChange);
  setInterval(() => app.link.problem && app.outbox.unsent.length > 0 && catchUp(), RESEND_MS);
  void keepForOffline();
  await catchUp();
}

void start();
