import fc from 'fast-check';
import { afterEach, expect, test, vi } from 'vitest';
import { recordsIn } from '../../../src/log/visits.js';
import { registrationOf } from '../../../src/register/edit.js';
import { VisitController } from '../../../src/register/visit-controller.js';
import { asFound } from '../../../src/visit/measurement.js';
import { questionBeforeSaving } from '../../../src/visit/session/guidance.js';
import { nextStep } from '../../../src/visit/session/next-step.js';
import { withFinding, withFixed } from '../../../src/visit/visit.js';
import { sampleDrive } from '../../log/samples.js';
import { Phone } from '../../web/on-phone.js';
import { pluck, type } from '../jobs.js';
import { anyLuck, anyMachine, doAsTold, TARGET, trueBelts } from './technician.js';

afterEach(() => vi.useRealTimers());

const later = (minutes: number) => vi.setSystemTime(Date.now() + minutes * 60_000);

/** A drive with a store of its own. Each `open` is another screen on it, or the same one after a restart. */
function siteWith(options) {
  vi.setSystemTime(new Date('2026-03-02T08:00'));
  const phone = new Phone();
  phone.add([{ kind: 'drive', data: registrationOf(sampleDrive('F', { options }), { calibrations: [] }) }]);
  const kept = new Map();
  const draft = {
    get: () => kept.get('F') ?? null,
    put: (text) => Boolean(kept.set('F', text)),
    remove: () => kept.clear(),
  };
  const open = () => new VisitController({ ...phone.storeAt('tag=F'), draft }, { plucksWanted: 3, note: null });
  const visits = () => recordsIn(phone.storeAt('tag=F').load().stored.entries).filter(({ voided }) => !voided);
  return { open, visits };
}

const words = (controller) => nextStep(controller, 'metric').words;

function screenOn(site) {
  let controller = site.open();
  const then = (work) => (argument) => [later(0.1), work(argument)];
  return {
    plucksWanted: 3,
    words: () => words(controller),
    pluck: then((hz) => pluck(controller, hz)),
    answer: then((wasAdjusted) => controller.answer(wasAdjusted ? 'adjusted' : 'another belt')),
    // He says no to a question before saving.
    save: then(() => questionBeforeSaving(controller) ?? controller.save()),
    takeChangeBack: then(() => {
      for (const note of [null, undefined]) controller.change((visit) => withFinding(visit, 'oil', note));
      controller.startAgain();
      controller.undoStartAgain();
    }),
    restart: then(() => {
      controller = site.open();
    }),
  };
}

test('whoever does as the large words say leaves the belts in range, and one true visit in the log', async () => {
  const property = fc.asyncProperty(anyMachine, anyLuck(), async (machine, luck) => {
    const site = siteWith(machine.options);
    const { leftHz } = await doAsTold(screenOn(site), machine, luck);
    const [visit, ...others] = site.visits();
    const { belts, decision, findings = [] } = visit.measurement;
    expect([others, decision, findings]).toEqual([[], 'leave', []]);
    expect(
      belts.map((belt) => ({
        found: asFound(belt).frequencyHz,
        left: belt.asLeft.frequencyHz,
        verdict: belt.asLeft.verdict,
      })),
    ).toEqual(trueBelts(expect, machine.foundHz, leftHz));
  });
  await fc.assert(property, { seed: 31, numRuns: 300 });
});

test('a sound single belt takes three plucks and one key', async () => {
  const site = siteWith(TARGET);
  const { plucks } = await doAsTold(screenOn(site), { foundHz: [85] }, { slips: [], misses: [] });
  expect([plucks, site.visits().length]).toEqual([3, 1]);
});

test("a printer's belts are named, and the screen turns to the one that is to be adjusted", () => {
  const prusa = pluck(siteWith({ preset: 'prusa-mk4' }).open(), 74, 74, 74, 85, 85, 85);
  expect(words(prusa)).toMatch(/^Tighten belt X to/);
  expect(words(pluck(prusa, 99, 99, 99))).toMatch(/^Slacken belt X to/);
  expect(words(type(siteWith({ preset: 'voron-ab' }).open(), 96, 110))).toMatch(/^Tighten belt A to/);
});

test('a note joins the visit of today, and a reading begins another after 15 minutes unless the user says otherwise', () => {
  const site = siteWith(TARGET);
  type(site.open(), 72).save();
  later(60);
  const noting = site.open();
  noting.change((visit) => ({ ...visit, note: 'No spanner.' }));
  noting.save();
  later(60);
  const reading = type(site.open(), 85);
  expect([site.visits().length, reading.saved, reading.earlier?.measurement.note]).toEqual([1, null, 'No spanner.']);
  reading.switchVisit();
  reading.save();
  expect(site.visits()).toMatchObject([
    { measurement: { belts: [{ beforeAdjustment: { frequencyHz: 72 }, asLeft: { frequencyHz: 85 } }] } },
  ]);
  later(16);
  type(site.open(), 84).save();
  expect(site.visits()).toHaveLength(2);
});

test('two screens on one drive make one visit', () => {
  const site = siteWith({ ...TARGET, belts: '2' });
  const [first, second] = [site.open(), site.open()];
  type(first, 85);
  type(second, 86).save();
  later(1);
  first.save();
  expect(site.visits().map(({ measurement }) => measurement.belts.map(({ asLeft }) => asLeft.frequencyHz))).toEqual([
    [85, 86],
  ]);
});

test('a saved visit of which everything is taken back is withdrawn', () => {
  const site = siteWith(TARGET);
  const controller = site.open();
  for (const notMeasured of ['no-access', undefined]) {
    controller.change((visit) => ({ ...visit, notMeasured }));
    controller.save();
    expect(site.visits()).toHaveLength(notMeasured ? 1 : 0);
  }
});

test('taking a new belt back keeps what was read since as the as-left', () => {
  const site = siteWith({ ...TARGET, belt: 'A48' });
  const controller = type(site.open(), 72);
  controller.fitBelt('A52');
  type(controller, 85).save();
  later(1);
  controller.fitBelt(null);
  const { newBelt, belts, drive } = controller.save().measurement;
  expect([newBelt, drive.marking, belts[0].beforeAdjustment.frequencyHz, belts[0].asLeft.frequencyHz]).toEqual([
    undefined,
    'A48',
    72,
    85,
  ]);
});

test('a finding that the visit has saved can be marked as fixed on the same day', () => {
  const site = siteWith(TARGET);
  const morning = site.open();
  morning.change((visit) => withFinding(visit, 'oil', null));
  morning.save();
  later(240);
  const afternoon = site.open();
  afternoon.change((visit) => withFixed(visit, afternoon.briefing.findings[0], true));
  expect(afternoon.save().measurement).toMatchObject({ findings: [{ code: 'oil' }], fixed: ['oil'] });
  later(24 * 60);
  expect(site.open().briefing.findings).toEqual([]);
});

test('a reading that was to be taken again is replaced by the next, and is no as-found', () => {
  const controller = type(siteWith(TARGET).open(), 850, 85);
  expect(controller.save().measurement.belts).toMatchObject([{ beforeAdjustment: null, asLeft: { frequencyHz: 85 } }]);
});

test("a new belt's span is not the old belt's, and goes when the belt is taken back", () => {
  const controller = type(siteWith(TARGET).open(), 85);
  const { tensionN } = controller.measurement();
  controller.fitBelt('');
  controller.correct({ span: '280mm' });
  const { belts, drive } = type(controller, 85).save().measurement;
  expect([belts[0].beforeAdjustment.tensionN, drive.spanM.value]).toEqual([tensionN, 0.28]);
  later(1);
  controller.fitBelt(null);
  expect(controller.save().measurement.drive.spanM.value).toBe(0.3);
});

test('a saved finding that is taken back is neither open nor fixed', () => {
  const controller = type(siteWith(TARGET).open(), 85);
  controller.change((visit) => withFinding(visit, 'oil', null));
  controller.save();
  controller.change((visit) => withFixed(visit, controller.briefing.findings[0], true));
  controller.change((visit) => withFinding(visit, 'oil'));
  expect([controller.briefing.findings, controller.record().fixed]).toEqual([[], undefined]);
});
