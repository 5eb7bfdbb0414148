import { render } from 'preact';
import { addressOf } from '../address.js';
import { TOKEN_KEY } from '../api.js';
import { App } from './app.js';
import { takeToken } from './log-link.js';
import { fetchDecoder } from './scanner.js';
import { settings } from './storage.js';
import { upgradeStorage } from './upgrade.js';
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
  } else if (app.listener.input === 'microphone') {
    // In a pocket it would hear anything but the belt.
    app.listener.stop();
    app.tell({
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
  // The token is taken out of the address, so that a link which is passed on does not carry it.
  const address = new URL(location.href);
  address.searchParams.delete(TOKEN_KEY);
  if (takeToken(location.href)) history.replaceState(null, '', address);
  await Promise.all([app.link.loadDrives(), app.outbox.reload()]);
  await upgradeStorage(app);
  const { lastMachine: id } = settings();
  if (id && app.link.register.withId(id) && !location.hash && app.isOwner && !app.visit.isUnsaved)
    history.replaceState(null, '', `#${addressOf({ id })}`);
  app.open(location.hash.slice(1));
  addEventListener('hashchange', () => {
    app.open(location.hash.slice(1));
    scrollTo(0, 0);
  });
  addEventListener('storage', () => app.outbox.reload());
  addEventListener('online', catchUp);
  addEventListener('beforeunload', (event) => app.outbox.isAtRisk && event.preventDefault());
  document.addEventListener('visibilitychange', onVisibilityChange);
  setInterval(() => app.link.problem && app.unsent.length > 0 && catchUp(), RESEND_MS);
  void keepForOffline();
  await catchUp();
}

void start();
