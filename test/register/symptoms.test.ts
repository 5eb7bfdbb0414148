import { expect, test } from 'vitest';
import { type Knowledge, rankCauses } from '../../src/register/symptoms/evidence.js';
import { type BeltKind, causesOf, findSymptom, listSymptoms } from '../../src/register/symptoms/symptoms.js';
import { at, lossIn, sampleMeasurement } from '../log/samples.js';
import { checked } from '../support/drives.js';

const HTD = { belt: '1040-8M-50', pulleys: '48T,72T', power: '15kW', rpm: '2000' };
const reading = (day: string, sample = {}) => sampleMeasurement({ ringLength: 0, takenAt: at(day), ...sample });

function standings(symptom: string, known: Partial<Knowledge>, kind: BeltKind = 'timing') {
  const causes = rankCauses(causesOf(findSymptom(symptom, kind), kind), {
    history: [],
    isStale: false,
    check: null,
    findings: [],
    losingTension: lossIn(known.history ?? []),
    ...known,
  });
  return { causes, of: Object.fromEntries(causes.map(({ cause, standing }) => [cause, standing])) };
}

test('every symptom is found by its id and by its description', () => {
  for (const symptom of listSymptoms(null)) {
    expect(findSymptom(symptom.symptom, null)).toEqual(symptom);
    expect(findSymptom(symptom.description, null)).toEqual(symptom);
    expect(causesOf(symptom, null).length).toBeGreaterThan(0);
  }
});

test.each<[string, BeltKind | null, string]>([
  ['the belt is squealing', null, 'slips'],
  ['NOISY', null, 'noise'],
  ['keeps losing tension', null, 'loses-tension'],
  ['skipping teeth', null, 'jumps-teeth'],
  ['worn pulleys', null, 'pulley-wear'],
  ['belt snapped', null, 'belt-breaks'],
  ['belt snapped', 'v', 'early-failure'],
  ['slipping', 'timing', 'jumps-teeth'],
  ['runs very hot', null, 'runs-hot'],
  ['vibrating', null, 'vibration'],
  ['cracked', null, 'back-cracks'],
  ['belts turn over', 'v', 'turns-over'],
  ['the belt keeps flipping', 'v', 'turns-over'],
  ['comes off', 'v', 'turns-over'],
  ['cracks', 'v', 'back-cracks'],
  ['misaligned', 'v', 'misaligned'],
  ['swollen and sticky', 'v', 'back-soft'],
  ['no take-up left', 'v', 'no-take-up'],
  ['one belt is slack', 'v', 'uneven-stretch'],
])('"%s" on %s is %s', (words, kind, id) => {
  expect(findSymptom(words, kind).symptom).toBe(id);
});

test.each<BeltKind>(['v', 'timing'])("no symptom gives a %s belt the other kind's causes", (kind) => {
  for (const { symptom } of listSymptoms(null).filter(({ symptom }) => symptom !== 'gains-tension')) {
    expect(new Set(causesOf(findSymptom(symptom, kind), kind).map(({ belts }) => belts))).toEqual(new Set([kind]));
  }
  expect(() => findSymptom('gains-tension', 'v')).toThrow(/No causes .* this kind of belt/);
});

test('words that name no symptom, or two, are refused', () => {
  expect(() => findSymptom('vibraton', null)).toThrow(/Did you mean vibration/);
  expect(() => findSymptom('hot and noisy', null)).toThrow(/noise or runs-hot/);
  expect(() => findSymptom('belt', null)).toThrow(/not a known symptom/);
});

test('with no log, the causes that most makers name come first', () => {
  const causes = rankCauses(causesOf(findSymptom('belt-breaks', null), null), null);
  expect(causes.map(({ cause }) => cause)).toEqual(['handling', 'overloaded', 'small-pulley', 'debris', 'misaligned']);
  expect(causes.map(({ evidence }) => evidence)).toEqual(Array(5).fill(null));
});

test('the last reading puts one fault of tension first and rules the other out', () => {
  const { causes } = standings('tooth-wear', { history: [reading('2026-03-02', { hz: 40 })] });
  expect(causes[0]).toMatchObject({
    cause: 'too-loose',
    standing: 'found',
    evidence: expect.stringMatching(/2026-03-02: 40.0 Hz/),
  });
  expect(causes.at(-1)).toMatchObject({ cause: 'too-tight', standing: 'ruled-out' });
});

test('a fault that was put right is still suspected, in one record or two', () => {
  expect(standings('vibration', { history: [reading('2026-03-02', { foundHz: 55 })] }).of['too-tight']).toBe(
    'suspected',
  );
  expect(
    standings('vibration', { history: [reading('2026-03-02', { hz: 55 }), reading('2026-03-02')] }).of['too-tight'],
  ).toBe('suspected');
});

test('an old reading proves nothing', () => {
  const { of } = standings('vibration', { history: [reading('2020-03-02', { hz: 40 })], isStale: true });
  expect(of).toMatchObject({ 'too-loose': 'suspected', 'too-tight': 'unlikely' });
});

test('lost tension points to the mounts and pulleys, and held tension away from the mounts', () => {
  const history = (...readings: number[]) => readings.map((hz, index) => reading(`2026-0${index + 1}-02`, { hz }));
  const losing = { history: history(48.9, 47.5, 46.2, 45) };
  expect(standings('loses-tension', losing).of).toMatchObject({
    'loose-mount': 'suspected',
    'worn-pulley': 'suspected',
    'running-in': 'ruled-out',
  });
  expect(standings('jumps-teeth', losing).of['too-loose']).toBe('open');
  expect(standings('loses-tension', { history: history(47, 47, 47) }).of['loose-mount']).toBe('unlikely');
});

test('scatter between plucks points to run-out', () => {
  const scattered = reading('2026-03-02');
  scattered.belts[0]!.asLeft.plucks[0]!.frequencyHz = 45;
  expect(standings('vibration', { history: [scattered] }).causes[0]).toMatchObject({
    cause: 'run-out',
    standing: 'suspected',
  });
  expect(standings('vibration', { history: [reading('2026-03-02')] }).of['run-out']).toBe('open');
});

test('an uneven set points to itself and to the alignment', () => {
  const set = (hz: number[]) => ({ history: [reading('2026-03-02', { hz })] });
  expect(standings('early-failure', set([45, 48.9]), 'v').of['uneven-set']).toBe('found');
  expect(standings('side-wear', set([45, 48.9]), 'v').of.misaligned).toBe('suspected');
  expect(standings('early-failure', set([47, 47.2]), 'v').of['uneven-set']).toBe('ruled-out');
});

test.each([
  [{ serviceFactor: '2.5' }, 'found'],
  [{ power: '20kW' }, 'suspected'],
  [{ power: '' }, 'open'],
  [{ belt: '1040-S8M-500' }, 'open'],
  [{ power: '5kW' }, 'unlikely'],
  [{ serviceFactor: '1.2' }, 'ruled-out'],
])('overload with %j is %s', (options, standing) => {
  expect(standings('belt-breaks', { check: checked({ ...HTD, ...options }) }).of.overloaded).toBe(standing);
});

test('the geometry finds or clears a small pulley and too few teeth', () => {
  expect(standings('belt-breaks', { check: checked({ ...HTD, pulleys: '22T,44T' }) }).of['small-pulley']).toBe('found');
  expect(standings('belt-breaks', { check: checked(HTD) }).of['small-pulley']).toBe('ruled-out');
  expect(standings('jumps-teeth', { check: checked({ belt: '330-5M-9', pulleys: '14T,60T' }) }).of['few-teeth']).toBe(
    'found',
  );
  expect(standings('jumps-teeth', { check: checked(HTD) }).of['few-teeth']).toBe('ruled-out');
});
