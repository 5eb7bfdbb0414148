import { copyFileSync } from 'node:fs';
import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { BUILT_IN, extendCatalogue } from '../../src/belts/catalogue/catalogue.js';
import { aimOf } from '../../src/drives/targets/target.js';
import { saveCalibration } from '../../src/log/calibrations.js';
import { VisitController } from '../../src/register/visit-controller.js';
import { localTime } from '../../src/visit/local-time.js';
import { withFinding, withFixed } from '../../src/visit/visit.js';
import { summaryOf } from '../../src/web/route-file.js';
import { historiesOf } from '../../src/workspace/statuses.js';
import { Workspace } from '../../src/workspace/workspace.js';
import { newLogPath } from '../log/log-files.js';
import { inLog, sampleDrive } from '../log/samples.js';
import { addDrive } from '../support/register.js';
import { Phone } from '../web/on-phone.js';

afterEach(() => vi.useRealTimers());

const STRAP = {
  name: 'Strap 5',
  masses: [{ mass: '0.09kg/m', source: 'Works' }],
  target: { band: '200N..240N', source: 'Works' },
};
const context = { catalogue: extendCatalogue(BUILT_IN, [STRAP]) };

const DRIVES = [
  { options: { belt: 'SPB2500', pulleys: '180mm,355mm' }, markings: ['SPB2650', 'SPA2500'] },
  { options: { belt: 'A48', span: '400mm', belts: '2', weighed: '130g' }, markings: ['A52', 'B50'] },
  { options: { belt: 'Strap 5', span: '400mm' }, markings: ['Strap 5', 'A48'] },
  { options: { belt: '1040-8M-50', span: '300mm', target: '60Hz+-5%' }, markings: ['1040-8M-30', '1120-8M-50'] },
];

const anyVisit = fc.record({
  hoursLater: fc.constantFrom(0.1, 2, 30, 3000),
  newBelt: fc.option(fc.constantFrom(-1, 0, 1), { freq: 2 }),
  isTakenBack: fc.boolean(),
  correction: fc.option(fc.constantFrom({ span: '420mm' }, { span: '380mm' }, { belts: '3' }), { freq: 2 }),
  isForRegister: fc.boolean(),
  finding: fc.option(fc.constantFrom('oil', 'other', 'broken-belt'), { freq: 2 }),
  fixes: fc.boolean(),
  share: fc.constantFrom(0.8, 0.99, 1, 1.2),
  isWithdrawn: fc.constantFrom(false, false, false, true),
});

function play(controller: VisitController, visit, markings: string[]) {
  const [open] = controller.briefing.findings;
  if (visit.newBelt !== null) controller.fitBelt(markings[visit.newBelt] ?? '');
  if (visit.correction) controller.correct(visit.correction, visit.isForRegister);
  if (visit.finding) controller.change((now) => withFinding(now, visit.finding, 'seen'));
  if (visit.fixes && open) controller.change((now) => withFixed(now, open, true));
  for (let belt = 0; belt < controller.job.drive.beltCount; belt++) {
    controller.type((visit.share * aimOf(controller.drive.target).frequencyHz).toFixed(1));
    if (controller.visit.queried?.length) controller.answer('adjusted');
  }
  const saved = controller.save();
  if (visit.isTakenBack && visit.newBelt !== null) {
    controller.fitBelt(null);
    controller.save();
  }
  if (visit.isWithdrawn) controller.withdraw('wrong drive');
  return saved?.measurement.decision;
}

/** Hashes differ, since a laptop's entries are linked and a phone's are not, and so do the random ids of visits. */
const comparable = (value) =>
  JSON.parse(JSON.stringify(value).replace(/"([0-9a-f]{64}|[0-9a-f]{16}|[0-9a-f]{6}-[a-z-]+)"/g, '""'));

test('the same visits give the same decisions, entries and status on the page as on the terminal', () => {
  const decisions = new Set();
  const anyVisits = fc.array(anyVisit, { minLength: 1, maxLength: 4 });
  const property = fc.property(
    fc.constantFrom(...DRIVES),
    fc.boolean(),
    anyVisits,
    ({ options, markings }, isCalibrated, visits) => {
      vi.setSystemTime(new Date('2026-03-02T08:00'));
      const laptop = new Workspace(newLogPath(), context, null, () => {});
      const { id } = laptop.write((log) => addDrive(log, sampleDrive('F', { options }), null, context));
      if (isCalibrated) {
        const { massSubject: subject, massKgPerM } = laptop.solve('F');
        const calibration = {
          kind: 'mass',
          subject,
          value: 0.85 * massKgPerM.value,
          uncertainty: 0.01,
          reference: '400 N',
        };
        laptop.write((log) => saveCalibration(log, { ...calibration, takenAt: localTime().takenAt, technician: null }));
      }
      const [phone, office] = [new Phone(), newLogPath()];
      copyFileSync(laptop.logPath, office);
      laptop.read((log) => phone.fetchFrom(log, context));

      const stores = [laptop.storeFor(id), phone.storeAt('tag=F')];
      for (const visit of visits) {
        const startMs = Date.now() + visit.hoursLater * 3_600_000;
        const [onTerminal, onPage] = stores.map((store) => {
          vi.setSystemTime(startMs);
          const entries = [];
          const add = (added) => [entries.push(...added), store.add(added), vi.setSystemTime(Date.now() + 1000)];
          const decision = play(
            new VisitController({ ...store, add }, { plucksWanted: 3, note: null }),
            visit,
            markings,
          );
          return comparable({ decision, entries });
        });
        expect(onPage).toEqual(onTerminal);
        decisions.add(onPage.decision);
      }
      expect(inLog(office, (log) => phone.sendTo(log)).refused).toEqual([]);
      const summaryIn = (path) => inLog(path, (log) => summaryOf(historiesOf(log, {}, new Date(), context)[0]));
      const expected = comparable(summaryIn(laptop.logPath));
      expect(comparable(phone.register.summaryOf(phone.register.drives[0]))).toEqual(expected);
      expect(comparable(summaryIn(office))).toEqual(expected);
    },
  );
  fc.assert(property, { seed: 30, numRuns: 60 });
  expect([...decisions]).toEqual(expect.arrayContaining(['leave', 'tighten', 'slacken']));
});
