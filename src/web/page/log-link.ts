import { InputError, messageOf, StorageError, UserError } from '../../errors.js';
import { outboxText, type Receipt } from '../../log/outbox/record.js';
import { localTime } from '../../visit/local-time.js';
import { DRIVES_PATH, LACKING_PATH, OUTBOX_PATH, TOKEN_KEY } from '../api.js';
import { MOST_ROUTE_MIB, parseRoute, type RouteDrive } from '../route-file.js';
import type { Outbox } from './outbox.js';
import { withEdits } from './register-edit.js';
import { changeSettings, PAGE_FOLDER, type RecordSummary, settings, withDatabase } from './storage.js';

const REQUEST_TIMEOUT_MS = 60_000;
const OUT_OF_REACH = 'The log is out of reach. Records wait here, and are sent when it is back.';

/** Keeps the token from the address, and takes it out, so that a link that is passed on does not carry it. */
export function takeToken(): void {
  const address = new URL(location.href);
  const token = address.searchParams.get(TOKEN_KEY);
  if (token === null) return;
  changeSettings({ token });
  address.searchParams.delete(TOKEN_KEY);
  history.replaceState(null, '', address);
}

async function request(path: string, body?: string): Promise<string> {
  const response = await fetch(path, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { Authorization: `Bearer ${settings().token}`, 'Content-Type': 'application/json' },
    body,
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  });
  const text = await response.text();
  if (response.ok) return text;
  throw new UserError(text.slice(0, 300));
}

/** The page's two ways to and from a log: the server that it came from, and files. */
export class LogLink {
  private listed: RouteDrive[] = [];
  private edited: { listed: RouteDrive[]; edits: string; drives: RouteDrive[] } | null = null;
  private hasCompared = false;
  /** Why the last exchange with the server failed. */
  problem: string | null = null;
  private exchanging = Promise.resolve();

  constructor(
    private readonly outbox: Outbox,
    private readonly onChange: () => void,
  ) {}

  /** The list, with what has been added or corrected here since. */
  get drives(): RouteDrive[] {
    const { listed } = this;
    const summaries = this.outbox.summaries.filter(({ drive }) => drive);
    const edits = summaries.map(({ hash, state }) => hash + state).join();
    if (this.edited?.listed !== listed || this.edited.edits !== edits)
      this.edited = { listed, edits, drives: withEdits(listed, summaries) };
    return this.edited.drives;
  }

  get isServed(): boolean {
    return settings().token !== undefined;
  }

  async loadDrives(): Promise<void> {
    this.listed = (await withDatabase((database) => database.get('route', PAGE_FOLDER)).catch(() => null)) ?? [];
  }

  /** Sends what is unsent and fetches the drives, after any exchange that is under way. It never fails. */
  exchange(): Promise<void> {
    this.exchanging = this.exchanging.then(async () => {
      if (!this.isServed) return;
      try {
        await this.findLacking();
        for (const summary of this.outbox.unsent.toReversed()) await this.send(summary);
        await this.adopt(parseRoute(await request(DRIVES_PATH), 'The list of drives'));
        this.problem = null;
      } catch (error) {
        this.problem = error instanceof UserError ? messageOf(error) : OUT_OF_REACH;
      }
      this.onChange();
    });
    return this.exchanging;
  }

  async openRouteFile(file: File): Promise<void> {
    if (file.size > MOST_ROUTE_MIB * 2 ** 20) {
      throw new InputError(
        `${file.name} is larger than the limit of ${MOST_ROUTE_MIB} MiB. Export one route at a time.`,
      );
    }
    await this.adopt(parseRoute(await file.text(), file.name));
    this.onChange();
  }

  /** Hands over one file of these records, by download or the share sheet. */
  async export(
    summaries: RecordSummary[],
    way: 'download' | 'share',
    noun: string,
  ): Promise<{ name: string; count: number }> {
    const items = await this.outbox.itemsOf(summaries);
    if (items.length === 0)
      throw new StorageError('the browser cannot read its storage. Reload the page, and try again.');
    const text = outboxText(items);
    const name = `beltsonic-${noun}-${localTime().takenAt.slice(0, 19).replace(/[T:]/g, '-')}`;
    // Chrome's share sheet refuses .json, and `log merge` goes by content.
    const file =
      way === 'share'
        ? new File([text], `${name}.txt`, { type: 'text/plain' })
        : new File([text], `${name}.json`, { type: 'application/json' });
    if (way === 'share') await navigator.share({ files: [file] });
    else Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name }).click();
    const exported = new Set(items.map(({ hash }) => hash));
    await this.outbox.mark(
      this.outbox.unsent.filter(({ hash }) => exported.has(hash)),
      { state: 'exported' },
    );
    return { name: file.name, count: items.length };
  }

  /** What went to another log, such as a new one under a mistyped name, is unsent as far as this one goes. */
  private async findLacking(): Promise<void> {
    const logged = this.outbox.summaries.filter(({ state }) => state === 'logged');
    if (!this.hasCompared && logged.length > 0) {
      const lacking = new Set(JSON.parse(await request(LACKING_PATH, JSON.stringify(logged.map(({ hash }) => hash)))));
      await this.outbox.mark(
        logged.filter(({ hash }) => lacking.has(hash)),
        { state: 'waiting' },
      );
    }
    this.hasCompared = true;
  }

  private async send(summary: RecordSummary): Promise<void> {
    const body = outboxText(await this.outbox.itemsOf([summary]));
    const { held, refused }: Receipt = JSON.parse(await request(OUTBOX_PATH, body));
    const isHeld = held.includes(summary.hash);
    await this.outbox.mark(
      [summary],
      isHeld ? { state: 'logged', refusal: null } : { refusal: refused[0]?.reason ?? null },
    );
  }

  private async adopt(drives: RouteDrive[]): Promise<void> {
    this.listed = drives;
    // Unstored, the list still serves until the page is closed.
    await withDatabase((database) => database.put('route', drives, PAGE_FOLDER)).catch(() => {});
    const received = new Set(drives.flatMap(({ phone }) => phone.received));
    await this.outbox.mark(
      this.outbox.unsent.filter(({ hash, replacedBy }) => received.has(hash) || received.has(replacedBy ?? '')),
      { state: 'logged', refusal: null },
    );
  }
}
