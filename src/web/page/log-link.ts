import { InputError, messageOf, StorageError, UserError } from '../../errors.js';
import { outboxText, type Receipt } from '../../log/outbox/record.js';
import { localTime } from '../../visit/local-time.js';
import { DRIVES_PATH, LACKING_PATH, OUTBOX_PATH, TOKEN_KEY } from '../api.js';
import type { RouteDrive, RoutePlant } from '../route-file.js';
import { entriesIn, MOST_ROUTE_MIB, NO_PLANT } from '../route-file.js';
import { parseRoute, routeOfAnyVersion } from '../route-versions.js';
import type { Outbox } from './outbox.js';
import { PhoneRegister } from './phone-register.js';
import type { Slip } from './storage.js';
import { isOfPlant, PAGE_FOLDER, tokens, withDatabase } from './storage.js';

const REQUEST_TIMEOUT_MS = 60_000;
const OUT_OF_REACH =
  'The log is out of reach, and records wait here. If `beltsonic web` was started again, tap Scan and scan its new code.';

/** Keeps the token from an address of this page. False where the address has none, or is another page's. */
export function takeToken(typed: string): boolean {
  // URL.canParse is newer than the phones that the page is built for.
  const [page = '', query] = typed.split(/[?#]/);
  const token = new URLSearchParams(query).get(TOKEN_KEY);
  if (!token || page.replace(/[^/]*$/, '') !== new URL('.', location.href).href) return false;
  tokens.put(PAGE_FOLDER, token);
  return true;
}

async function request(path: string, body?: string): Promise<string> {
  const response = await fetch(path, {
    method: body === undefined ? 'GET' : 'POST',
    headers: { Authorization: `Bearer ${tokens.get(PAGE_FOLDER)}`, 'Content-Type': 'application/json' },
    body,
    signal: AbortSignal.timeout(REQUEST_TIMEOUT_MS),
  });
  const text = await response.text();
  if (response.ok) return text;
  throw new UserError(text.slice(0, 300));
}

export const isUnsent = ({ state }: Slip): boolean => state === 'waiting' || state === 'exported';

/** The page's two ways to and from a log: the server that it came from, and files. An entry goes to its own plant alone. */
export class LogLink {
  /** Why the last exchange with the server failed. */
  problem: string | null = null;
  private listed: RouteDrive[] = [];
  private known: { slips: Slip[]; register: PhoneRegister } | null = null;
  /** The token of the server that gave the whole list. It need only be asked what has changed. */
  private listedBy: string | undefined;
  private exchanging = Promise.resolve();

  constructor(
    private readonly outbox: Outbox,
    private readonly onChange: () => void,
  ) {}

  get plant(): RoutePlant {
    return this.listed[0]?.phone.plant ?? NO_PLANT;
  }

  /** The list, with what has been saved here for the same plant. */
  get register(): PhoneRegister {
    const { listed, plant, outbox } = this;
    if (this.known?.slips !== outbox.slips || this.known.register.listed !== listed) {
      const slips = outbox.slips.filter((slip) => this.isOurs(slip));
      this.known = { slips: outbox.slips, register: new PhoneRegister(plant, listed, slips) };
    }
    return this.known.register;
  }

  /** What has not reached the logs of other plants, by plant. */
  get unsentElsewhere(): Slip[][] {
    const others = this.outbox.slips.filter((slip) => isUnsent(slip) && !this.isOurs(slip));
    const keyOf = ({ plant, folder }: Slip): string => plant.at(-1) ?? folder;
    return [...new Set(others.map(keyOf))].map((key) => others.filter((slip) => keyOf(slip) === key));
  }

  get isServed(): boolean {
    return tokens.get(PAGE_FOLDER) !== undefined;
  }

  async loadDrives(): Promise<void> {
    this.listed =
      routeOfAnyVersion(await withDatabase((database) => database.get('route', PAGE_FOLDER)).catch(() => null)) ?? [];
  }

  /** Fetches the drives and sends what is unsent, after any exchange that is under way. It never fails. */
  exchange(): Promise<void> {
    this.exchanging = this.exchanging.then(async () => {
      if (!this.isServed) return;
      try {
        // The list says which plant the server is of, so it comes before anything is sent.
        const isNewServer = this.listedBy !== tokens.get(PAGE_FOLDER);
        if (isNewServer) await this.meetServer();
        const unsent = this.register.slips.filter(isUnsent);
        for (const slip of unsent) await this.send(slip);
        if (!isNewServer || unsent.length > 0) await this.fetchChanges();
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
    this.listedBy = undefined;
    const { register } = this;
    const unsent = register.slips.filter(isUnsent);
    const names = new Set(unsent.map(({ name }) => name));
    const visited = register.drives.flatMap(
      (drive) => (register.namesOf(drive).some((name) => names.has(name)) && drive.listed) || [],
    );
    const received = new Set(visited.flatMap((drive) => entriesIn(drive).entries.map(({ hash }) => hash)));
    await this.markLogged(unsent.filter(({ hash }) => received.has(hash)));
    this.onChange();
  }

  /** Hands over one file of these entries, by download or the share sheet, and gives those that it holds. */
  async export(slips: Slip[], way: 'download' | 'share', noun: string): Promise<{ name: string; exported: Slip[] }> {
    const items = await this.outbox.itemsOf(slips);
    if (items.length === 0)
      throw new StorageError('the browser cannot read its storage. Reload the page, and try again.');
    const text = outboxText(items, [...new Set(slips.flatMap(({ plant }) => plant))]);
    const name = `beltsonic-${noun}-${localTime().takenAt.slice(0, 19).replace(/[T:]/g, '-')}`;
    // Chrome's share sheet refuses .json, and `log merge` goes by content.
    const file =
      way === 'share'
        ? new File([text], `${name}.txt`, { type: 'text/plain' })
        : new File([text], `${name}.json`, { type: 'application/json' });
    if (way === 'share') await navigator.share({ files: [file] });
    else Object.assign(document.createElement('a'), { href: URL.createObjectURL(file), download: file.name }).click();
    const hashes = new Set(items.map(({ hash }) => hash));
    const exported = slips.filter(({ hash }) => hashes.has(hash));
    await this.outbox.mark(exported.filter(isUnsent), { state: 'exported' });
    return { name: file.name, exported };
  }

  /** An entry that was made with no list is of the plant whose page it was made on. An owner's machines are of none. */
  private isOurs({ plant, folder, state }: Slip): boolean {
    return state === 'own' || (plant.length > 0 ? isOfPlant(plant, this.plant.ids) : folder === PAGE_FOLDER);
  }

  private async meetServer(): Promise<void> {
    const token = tokens.get(PAGE_FOLDER);
    const [first, ...others] = parseRoute(await request(DRIVES_PATH), 'The list of drives');
    const { slips } = this.outbox;
    const asked = [
      ...new Set(slips.flatMap(({ plant, hash, state }) => (state === 'logged' ? [...plant, hash] : plant))),
    ];
    const lacking = new Set(asked.length > 0 ? JSON.parse(await request(LACKING_PATH, JSON.stringify(asked))) : []);
    // Another laptop of the plant may know it by other ids, which this log holds too.
    const held = slips.flatMap(({ plant }) => plant.filter((id) => !lacking.has(id)));
    const { plant = NO_PLANT } = first?.phone ?? {};
    await this.adopt(
      first ? [withPlant(first, { ...plant, ids: [...new Set([...plant.ids, ...held])] }), ...others] : [],
    );
    // What went to another log of the plant, or to a new one under a mistyped name, is unsent as far as this one goes.
    const logged = this.register.slips.filter(({ state }) => state === 'logged');
    await this.outbox.mark(
      logged.filter(({ hash }) => lacking.has(hash)),
      { state: 'waiting' },
    );
    await this.markLogged(logged.filter(({ hash, plant: ids }) => ids.length === 0 && !lacking.has(hash)));
    this.listedBy = token;
  }

  private async fetchChanges(): Promise<void> {
    const { ids, end, otherTags } = this.plant;
    const drives = parseRoute(await request(end ? `${DRIVES_PATH}?since=${end}` : DRIVES_PATH), 'The list of drives');
    const plant = drives[0]?.phone.plant;
    if (!plant) return;
    const changed = new Map(drives.flatMap((drive) => drive.phone.ids.map((id) => [id, drive] as const)));
    const inPlace = this.listed.map((drive) => drive.phone.ids.flatMap((id) => changed.get(id) ?? [])[0] ?? drive);
    const [first, ...others] = plant.isPartial ? new Set([...inPlace, ...drives]) : drives;
    const header = plant.isPartial ? { ...plant, ids: [...new Set([...ids, ...plant.ids])], otherTags } : plant;
    if (first) await this.adopt([withPlant(first, header), ...others]);
  }

  private async send(slip: Slip): Promise<void> {
    const body = outboxText(await this.outbox.itemsOf([slip]), slip.plant);
    const { held, refused }: Receipt = JSON.parse(await request(OUTBOX_PATH, body));
    if (held.includes(slip.hash)) await this.markLogged([slip]);
    else await this.outbox.mark([slip], { refusal: refused[0]?.reason ?? null });
  }

  private markLogged(slips: Slip[]): Promise<void> {
    return this.outbox.mark(slips, { state: 'logged', refusal: null, plant: this.plant.ids });
  }

  private async adopt(drives: RouteDrive[]): Promise<void> {
    this.listed = drives;
    // Unstored, the list still serves until the page is closed.
    await withDatabase((database) => database.put('route', drives, PAGE_FOLDER)).catch(() => {});
  }
}

function withPlant(drive: RouteDrive, plant: RoutePlant): RouteDrive {
  return { ...drive, phone: { ...drive.phone, plant } };
}
