// Brings what versions 1 and 2 of the page stored up to date: its settings, its records' slips, and its drafts.

import type { DriveSnapshot } from '../../drives/drive.js';
import { attempt } from '../../errors.js';
import { randomId } from '../../log/identity.js';
import { idOf } from '../../log/kinds.js';
import type { VisitState } from '../../register/draft.js';
import { parseDraft, storeDraft } from '../../register/draft.js';
import { jobFor } from '../../register/job.js';
import { keyOf } from '../../text.js';
import { withAnswer, withPluck, withReading } from '../../visit/session/taking.js';
import type { NewBelt, ReadingStep, Visit, VisitStep } from '../../visit/visit.js';
import { newVisit } from '../../visit/visit.js';
import { parseAddress } from '../address.js';
import type { RouteDrive } from '../route-file.js';
import { routeOfAnyVersion } from '../route-versions.js';
import type { App } from './app.js';
import { choiceAt } from './choice.js';
import { keepMachine } from './describing.js';
import { slipFor } from './outbox.js';
import { changeSettings, PAGE_FOLDER, Shelf, settings, tokens, withDatabase } from './storage.js';

type FormerStep = ReadingStep & { isWhole?: true };

interface FormerVisit extends Pick<Visit, 'plucksWanted' | 'note' | 'findings' | 'notMeasured'> {
  steps: FormerStep[];
  fixed?: string[];
  newBelt?: Pick<NewBelt, 'drive' | 'calibrations'> & { oldSteps: FormerStep[] };
}

interface FormerDraft {
  address: string;
  title: string;
  changedAt: string;
  beltIndex: number;
  visit: FormerVisit;
  forgotten: FormerVisit | null;
  saved: { hash: string } | null;
}

/** The id of the machine that an address with no tag describes; undefined where it describes none. */
function machineAt(app: App, address: string | undefined): string | undefined {
  if (!address || address.startsWith('tag ') || /(^|&)tag=/.test(address)) return undefined;
  const id = attempt(() => keepMachine(app, parseAddress(address)));
  return typeof id === 'string' ? id : undefined;
}

/** A record is of the plant whose list, in this folder or another, has its tag. */
async function upgradeSlips(app: App): Promise<void> {
  const { outbox } = app;
  const stored = await withDatabase(
    async (database) => [await database.getAllKeys('route'), await database.getAll('route')] as const,
  ).catch(() => [[], []]);
  const lists = stored[0].map((folder, at) => ({ folder, drives: routeOfAnyVersion(stored[1][at]) ?? [] }));
  lists.sort((a, b) => Number(b.folder === PAGE_FOLDER) - Number(a.folder === PAGE_FOLDER));
  for (const former of outbox.formerSlips) {
    const [item] = await outbox.itemsOf([former]);
    if (!item) continue;
    const slip = slipFor(item, [], machineAt(app, 'visit' in former ? former.visit?.unit : undefined));
    const tag = 'tag' in slip.entry.data ? keyOf(slip.entry.data.tag ?? '') : '';
    const hasTag = (drive: RouteDrive): boolean =>
      [drive.tag, ...drive.phone.formerTags].some((each) => keyOf(each) === tag);
    const { folder = PAGE_FOLDER, drives = [] } =
      lists.find((list) => list.drives.some(hasTag)) ?? lists.find((list) => list.folder === PAGE_FOLDER) ?? {};
    await outbox.mark([former], {
      ...slip,
      state: former.state,
      refusal: former.refusal,
      folder,
      plant: drives[0]?.phone.plant?.ids ?? [],
    });
  }
  await outbox.reload();
}

/** Versions 1 and 2 took any change in a belt's reading for an adjustment. */
function replayed(steps: FormerStep[], start: Visit, drive: DriveSnapshot): Visit {
  return steps.reduce((visit, { isWhole, ...step }) => {
    const isPluck = 'plucks' in step && !isWhole && step.plucks[0]?.evidence === 'plucks';
    const taken = isPluck ? withPluck(visit, step, drive) : withReading(visit, step, drive);
    return taken.queried?.length ? withAnswer(taken, 'adjusted', drive) : taken;
  }, start);
}

function upgradedVisit(former: FormerVisit, drive: DriveSnapshot): Visit {
  const { steps, fixed, newBelt } = former;
  const start = { ...newVisit(former), closes: fixed?.map((code) => ({ id: '', code, note: null })) };
  if (!newBelt) return replayed(steps, start, drive);
  const oldSteps: VisitStep[] = replayed(newBelt.oldSteps, start, drive).steps;
  const { belt = '' } = newBelt.drive.options;
  return replayed(
    steps,
    { ...start, newBelt: { ...newBelt, oldSteps, marking: belt === drive.options.belt ? '' : belt } },
    newBelt.drive,
  );
}

function upgradeDrafts(app: App): void {
  const shelf = new Shelf<string>(`beltsonic draft ${PAGE_FOLDER} `);
  for (const key of shelf.keys()) {
    const former = parseDraft<FormerDraft>(shelf.get(key));
    if (!former) continue;
    const { address, title, changedAt: readAt, beltIndex, saved, forgotten } = former;
    machineAt(app, address);
    const { names, subject, overrides, use, problem } = choiceAt(address, app.link.register);
    // The draft's drive may be in a list that is still to come.
    if (problem !== null) continue;
    const { drive } = jobFor({ ...subject, technician: null }, { overrides }, use);
    const stateOf = (visit: FormerVisit, id: string): VisitState => ({
      id,
      visit: upgradedVisit(visit, drive),
      overrides,
      readAt,
    });
    const state = stateOf(former.visit, saved ? idOf(saved.hash) : randomId());
    const draft = {
      ...state,
      token: randomId(),
      title,
      beltIndex,
      forgotten: forgotten && stateOf(forgotten, randomId()),
    };
    if (storeDraft(app.drafts.slot(names, address), draft)) shelf.remove(key);
  }
}

export async function upgradeStorage(app: App): Promise<void> {
  const { token, machines = [] } = settings();
  if (token && !app.link.isServed) tokens.put(PAGE_FOLDER, token);
  const [lastMachine] = machines.flatMap((address) => machineAt(app, address) ?? []);
  if (app.outbox.formerSlips.length > 0) await upgradeSlips(app);
  upgradeDrafts(app);
  if (token || machines.length > 0)
    changeSettings({ token: undefined, machines: undefined, ...(lastMachine && { lastMachine }) });
}
