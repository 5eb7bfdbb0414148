// Three laptops and two phones at one plant, beside a model of which machines, visits and findings really exist.

import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { InputError } from '../../src/errors.js';
import { newDriveId } from '../../src/log/identity.js';
import { mergeLog } from '../../src/log/merge.js';
import { readRecords, voidRecord } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { editOf } from '../../src/register/edit.js';
import { driveOf } from '../../src/register/registered-drive.js';
import { VisitController } from '../../src/register/visit-controller.js';
import { tileOf } from '../../src/report/overview.js';
import { gatherDrives } from '../../src/report/reported-drives.js';
import { withFinding, withFixed } from '../../src/visit/visit.js';
import { summaryOf } from '../../src/web/route-file.js';
import { loadDrive } from '../../src/workspace/drives.js';
import { editDrive, moveRecord, registerDrive, renameDrive } from '../../src/workspace/edit-drive.js';
import { importRegister } from '../../src/workspace/import/index.js';
import { freshHistories, historiesOf } from '../../src/workspace/statuses.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { newLogPath } from '../log/log-files.js';
import { inLog, sampleDrive } from '../log/samples.js';
import { newSite, sync } from '../log/sync/sites.js';
import { Phone } from '../web/on-phone.js';

afterEach(() => vi.useRealTimers());

const EDITOR = { context: {} };
const TAGS = ['P-7', 'P-8', 'P-9', 'EF-1'];
const described = (belt: string) => ({ belt, span: '400mm', target: '55Hz..65Hz' });
const LISTED = ['AHU-1', 'AHU-2'].map((tag) =>
  sampleDrive(tag, { location: `Roof ${tag}`, options: described('A48') }),
);
const LIST = `Tag,Location,Belt,Span,Target\n${LISTED.map(({ tag, location }) => `${tag},${location},A48,400mm,55Hz..65Hz\n`).join('')}`;

/** What happened, oldest first. Every clock is right, so of two edits the later stands. */
function truthOf(events) {
  const of = (kind) => events.filter((event) => event.kind === kind);
  const machineOf = ({ id, machine }) =>
    of('move')
      .filter((move) => move.id === id)
      .sort((a, b) => a.moves - b.moves)
      .at(-1)?.machine ?? machine;
  const standing = of('visit').filter(({ id }) => !of('void').some((voiding) => voiding.id === id));
  return [...new Map(of('register').map((event) => [event.machine, event])).values()].map(
    ({ machine, tag, location, belt }) => {
      const visits = standing.filter((visit) => machineOf(visit) === machine);
      const last = (kind, holds = (_event) => true) =>
        of(kind).findLast((event) => event.machine === machine && holds(event));
      return {
        id: machine,
        tag: last('rename')?.tag ?? tag,
        location: last('place')?.location ?? location,
        belt: last('belt', ({ id }) => visits.some((visit) => visit.id === id))?.belt ?? belt,
        readings: visits.map(({ hz }) => hz),
        findings: visits.flatMap(({ finding }) =>
          finding && !visits.some(({ fixed }) => fixed === finding) ? finding : [],
        ),
      };
    },
  );
}

const byId = (items) => items.toSorted((a, b) => (a.id < b.id ? -1 : 1));

function asInTruth(history, { records }) {
  const { id, tag, location, options } = history.drive;
  const readings = records.map(({ measurement }) => measurement.frequencyHz);
  expect(history.last?.measurement.frequencyHz).toBe(readings.at(-1));
  return { id, tag, location, belt: options.belt, readings, findings: history.findings.map(({ note }) => note) };
}

class Plant {
  events = [];
  laptops = [0, 1, 2].map(() => ({ workspace: new Workspace(newLogPath(), {}, null, () => {}), knows: new Set() }));
  phones = [0, 1].map(() => ({ phone: new Phone(), knows: new Set(), own: new Set() }));
  serial = 0;

  tell(device, event) {
    this.events.push(event);
    device.knows.add(event);
    device.own?.add(event);
  }

  known(device, kind, pick) {
    const events = this.events.filter((event) => event.kind === kind && device.knows.has(event));
    return events[pick % events.length];
  }

  merge(into, from) {
    from.workspace.write(() => {});
    if (into !== from) into.workspace.write((log) => from.workspace.read((other) => mergeLog(log, other)));
    for (const event of from.knows) into.knows.add(event);
  }

  visit(device, machine, flags) {
    const store = device.phone?.storeAt(`id=${machine}`) ?? device.workspace.storeFor(machine);
    const controller = new VisitController(store, { plucksWanted: 3, note: null, isAfresh: true });
    const { id, briefing } = controller;
    const [belt, finding] = [flags & 1 && `A${50 + this.serial}`, flags & 2 && `fault ${this.serial}`];
    const fixed = flags & 4 ? briefing.findings[0] : undefined;
    const hz = (flags & 8 ? 45 : 58) + this.serial / 8;
    if (belt) controller.fitBelt(belt);
    if (finding) controller.change((visit) => withFinding(visit, 'other', finding));
    if (fixed) controller.change((visit) => withFixed(visit, fixed, true));
    controller.type(String(hz));
    controller.save();
    this.tell(device, { kind: 'visit', id, machine, hz, belt, finding, fixed: fixed?.note });
    if (belt) this.tell(device, { kind: 'belt', id, machine, belt });
    // A finding is ticked and unticked, with a save after each.
    for (const note of flags & 16 ? [null, undefined] : []) {
      vi.setSystemTime(Date.now() + 1000);
      controller.change((visit) => withFinding(visit, 'oil', note));
      controller.save();
    }
    if (flags % 7 > 0) return;
    controller.withdraw('wrong drive');
    this.tell(device, { kind: 'void', id });
  }

  async act([kind, a, b, c]) {
    vi.setSystemTime(Date.now() + 3_600_000);
    const serial = ++this.serial;
    const [laptop, mobile] = [this.laptops[a % 3], this.phones[a % 2]];
    const device = kind.endsWith('by phone') ? mobile : laptop;
    const { machine } = this.known(device, 'register', b) ?? {};
    const visit = this.known(laptop, 'visit', c);
    const write = (work) => laptop.workspace.write(work);
    const recordOf = (log) => [...readRecords(log, { visits: [visit.id] })][0];
    const tag = TAGS[c % TAGS.length];
    const location = `Hall ${serial}`;
    if (kind === 'add') {
      const { id } = write((log) =>
        registerDrive(log, sampleDrive(tag, { location, options: described('A48') }), EDITOR),
      );
      this.tell(laptop, { kind: 'register', machine: id, tag, location, belt: 'A48' });
    } else if (kind === 'import') {
      const log = openLog(laptop.workspace.logPath, { create: true });
      const { badRows } = await importRegister(log, Buffer.from(LIST), EDITOR).finally(() => log.close());
      for (const drive of badRows.length > 0 ? [] : LISTED)
        this.tell(laptop, { kind: 'register', machine: newDriveId(drive), ...drive, belt: 'A48' });
    } else if (kind === 'merge') this.merge(laptop, this.laptops[b % 3]);
    else if (kind === 'sync a phone') {
      // A phone meets the laptop that it has its list from, or one that has merged with it.
      for (const other of this.laptops)
        if ([...other.knows].some((event) => mobile.knows.has(event))) this.merge(this.laptops[b % 3], other);
      this.exchange(mobile, this.laptops[b % 3]);
    } else if (!machine) return;
    else if (kind.startsWith('visit')) this.visit(device, machine, c);
    else if (kind === 'rename') {
      write((log) => renameDrive(log, machine, tag, EDITOR));
      this.tell(laptop, { kind: 'rename', machine, tag });
    } else if (kind.startsWith('place')) {
      const { register } = mobile.phone;
      if (device === laptop) write((log) => editDrive(log, machine, { location, options: {} }, EDITOR));
      else
        mobile.phone.add([
          {
            kind: 'drive',
            data: editOf(
              driveOf(register.entriesOf(register.withId(machine))),
              { location, options: {} },
              register.plant,
            ),
          },
        ]);
      this.tell(device, { kind: 'place', machine, location });
    } else if (kind === 'void' && visit) {
      write((log) => voidRecord(log, recordOf(log).id, 'wrong span', null));
      this.tell(laptop, { kind: 'void', id: visit.id });
    } else if (kind === 'move' && visit) {
      const { id, belt } = visit;
      const { moves } = write((log) => moveRecord(log, recordOf(log).id, machine, EDITOR)).measurement.visit;
      const hasBeenThere = [...laptop.knows].some(
        (event) => event.kind === 'belt' && event.id === id && event.machine === machine,
      );
      this.tell(laptop, { kind: 'move', id, machine, moves });
      if (belt && !hasBeenThere) this.tell(laptop, { kind: 'belt', id, machine, belt });
    }
  }

  exchange(mobile, laptop) {
    laptop.workspace.write((log) => {
      expect(mobile.phone.sendTo(log).refused).toEqual([]);
      mobile.phone.fetchFrom(log);
    });
    for (const event of mobile.own) laptop.knows.add(event);
    mobile.knows = new Set(laptop.knows);
  }

  /** The stored statuses are used at every step, so that a stale one would show. */
  expectTruthAt({ workspace, knows }) {
    return workspace.write((log) => {
      const histories = historiesOf(log, {}, new Date());
      expect(JSON.parse(JSON.stringify(histories))).toEqual(
        JSON.parse(JSON.stringify(freshHistories(log, {}, new Date()))),
      );
      const truth = truthOf(this.events.filter((event) => knows.has(event)));
      expect(byId(histories.map((history) => asInTruth(history, loadDrive(log, history.drive.id))))).toEqual(
        byId(truth),
      );
      return histories;
    });
  }

  /** Gives what every copy then lists. */
  async play(actions) {
    if (this.serial === 0) vi.setSystemTime(new Date('2026-03-02T08:00'));
    for (const action of actions) {
      // What a device refuses, such as a tag that is taken, has not happened.
      await this.act(action).catch((error) => expect(error).toBeInstanceOf(InputError));
      this.expectTruthAt(this.laptops[action[1] % 3]);
    }
    const [first, second, third] = this.laptops;
    this.merge(first, third);
    this.merge(first, second);
    for (const mobile of [...this.phones, ...this.phones]) this.exchange(mobile, first);
    this.merge(second, first);
    this.merge(third, second);
    const [histories] = this.laptops.map((laptop) => this.expectTruthAt(laptop));
    for (const { workspace } of this.laptops) expect(workspace.read(verifyLog).fault).toBeNull();
    return histories;
  }
}

const KINDS = [
  'add',
  'add',
  'import',
  'rename',
  'place',
  'place by phone',
  'visit',
  'visit',
  'visit by phone',
  'visit by phone',
  'void',
  'move',
  'move',
  'merge',
  'merge',
  'sync a phone',
  'sync a phone',
];
const anyActions = fc.array(fc.tuple(fc.constantFrom(...KINDS), fc.nat(5), fc.nat(11), fc.nat(31)), {
  minLength: 30,
  maxLength: 45,
});

test('every copy, list, report and phone agrees with what really happened', async () => {
  const seen = new Set();
  const property = fc.asyncProperty(anyActions, async (actions) => {
    const plant = new Plant();
    const histories = await plant.play(actions);
    const { drives } = inLog(plant.laptops[2].workspace.logPath, (log) =>
      gatherDrives(log, { filter: {}, now: new Date() }),
    );
    expect(drives).toHaveLength(histories.length);
    for (const history of histories) {
      const reported = drives.find((drive) => drive.history.drive.id === history.drive.id);
      expect([reported.outcome, tileOf(reported) === 'ok']).toEqual([
        history.decision,
        history.decision?.code === 'leave',
      ]);
      for (const { register } of plant.phones.map(({ phone }) => phone)) {
        const drive = register.withId(history.drive.id);
        expect([register.summaryOf(drive), summaryOf(register.historyOf(drive))]).toMatchObject([
          summaryOf(history),
          summaryOf(history),
        ]);
      }
      const namesakes = histories.filter(({ drive }) => drive.tag === history.drive.tag);
      expect(history.drive.namesakes).toHaveLength(namesakes.length - 1);
      if (namesakes.length > 1) seen.add('clash');
    }
    for (const { kind } of plant.events) seen.add(kind);
  });
  await fc.assert(property, { seed: 30, numRuns: 25, endOnFailure: true });
  expect([...seen].sort()).toEqual(['belt', 'clash', 'move', 'place', 'register', 'rename', 'visit', 'void']);
});

test('the SQL view agrees with the list for every drive', async (context) => {
  for (const actions of fc.sample(anyActions, { seed: 32, numRuns: 3 })) {
    const { url, sql } = await newSite(context);
    const plant = new Plant();
    await plant.play(actions.slice(0, 20));
    await sync(plant.laptops[0].workspace.logPath, url);
    const histories = await plant.play(actions.slice(20));
    await sync(plant.laptops[1].workspace.logPath, url);
    const rows = await sql(
      'SELECT drive_id AS id, tag, location, belt, last_id, last_decision, due_reason FROM beltsonic.drives',
    );
    const listed = histories.map(({ drive: { id, tag, location, options }, last, decision, why }) => ({
      ...{ id, tag, location, belt: options.belt },
      ...{ last_id: last?.id ?? null, last_decision: decision?.code ?? null, due_reason: why },
    }));
    expect(byId([...rows])).toEqual(byId(listed));
  }
});
