import fc from 'fast-check';
import { expect, test } from 'vitest';
import { relaxations } from '../../../src/drives/design/relax.js';
import { parseRequest } from '../../../src/drives/design/request.js';
import { selectDrives } from '../../../src/drives/design/select.js';
import { STOCK_SECTIONS } from '../../../src/drives/ratings/stock.js';
import { checked, solved } from '../../support/drives.js';

type Options = Partial<Record<string, string>>;

const FAN = { power: '15kW', rpm: '1440', drivenRpm: '720', centre: '600mm', serviceFactor: '1.4' };
const select = (options: Options) => selectDrives(parseRequest(options, 'metric'));
const relax = (options: Options) => relaxations(parseRequest(options, 'metric'));

const duty = fc.oneof(
  fc.record({ serviceFactor: fc.constantFrom('1', '1.3', '2') }),
  fc.record({
    machine: fc.constantFrom('fan', 'crusher', 'lathe', 'heavy', '2'),
    start: fc.constantFrom('soft', 'heavy'),
    hours: fc.constantFrom('4', '16', '24'),
  }),
);

const rotary = fc
  .record({
    size: fc.integer({ min: 0, max: 40 }),
    rpm: fc.constantFrom(300, 720, 960, 1450, 1750, 2900),
    ratio: fc.integer({ min: 5, max: 40 }),
    reach: fc.integer({ min: 70, max: 200 }),
  })
  .map(({ size, rpm, ratio, reach }) => ({
    power: `${Math.round(20 * 10 ** (size / 10))}W`,
    rpm: `${rpm}`,
    drivenRpm: `${Math.round((rpm * 10) / ratio)}`,
    centre: `${Math.round(reach * 10 ** (size / 40))}mm`,
  }));

const linear = fc
  .record({
    force: fc.integer({ min: 50, max: 9000 }),
    speed: fc.integer({ min: 1, max: 6 }),
    centre: fc.integer({ min: 500, max: 6000 }),
  })
  .map(({ force, speed, centre }) => ({ peakForce: `${force}N`, speed: `${speed}m/s`, centre: `${centre}mm` }));

test('whatever is offered passes check, keeps to the limits, and is taken as written with no fault found', () => {
  let offered = 0;
  const holds = (load: Options, service: Options) => {
    for (const candidate of select({ ...load, ...service })) {
      offered += 1;
      const check = checked(candidate.options);
      expect(check).toMatchObject({ rating: { verdict: 'adequate', capacityW: candidate.capacityW }, warnings: [] });
      expect(check.others.filter(({ verdict }) => verdict !== 'adequate')).toEqual([]);
      expect(candidate.options).toMatchObject({ belt: candidate.belt, pulleys: candidate.pulleys, ...service });
      const plan = solved(candidate.options);
      // A long or a short span is harder to measure, which is no fault of the drive.
      const faults = plan.warnings.filter(({ code }) => code !== 'low-frequency' && code !== 'short-span');
      expect(faults).toEqual([]);
      expect(plan).toMatchObject({
        beltCount: candidate.belts,
        target: { nominalHz: candidate.target.nominalHz },
      });
      expect(plan.geometry.centreM).toBe(candidate.centreM);
      expect(Math.abs((1000 * candidate.centreM) / Number.parseFloat(load.centre ?? '') - 1)).toBeLessThan(0.102);
      if (load.drivenRpm) expect(Math.abs(candidate.drivenRpm / Number(load.drivenRpm) - 1)).toBeLessThan(0.020001);
    }
  };
  fc.assert(fc.property(rotary, duty, holds), { seed: 15, numRuns: 50 });
  fc.assert(fc.property(linear, duty, holds), { seed: 15, numRuns: 8 });
  expect(offered).toBeGreaterThan(250);
});

test.each(STOCK_SECTIONS.filter((section) => section !== '20M'))('%s can be offered', (section) => {
  const loads = section.includes('U')
    ? [{ peakForce: '500N', speed: '1m/s', centre: '1500mm' }]
    : ['10W', '500W', '20kW'].map((power) => ({ power, rpm: '1000', drivenRpm: '1000' }));
  expect(loads.some((load) => select({ ...load, section, top: '1' }).length > 0)).toBe(true);
});

test('the list offers a choice of sections, and the limits narrow it', () => {
  expect(new Set(select(FAN).map(({ section }) => section)).size).toBe(8);
  const limited = select({
    ...FAN,
    section: 'wedge',
    maxPulley: '315mm',
    maxBelts: '4',
    speedTolerance: '0%',
    centre: '590-610mm',
  });
  expect(limited.length).toBeGreaterThan(1);
  for (const { belt, belts, pulleys, drivenRpm, centreM } of limited) {
    expect([belt.slice(0, 2), drivenRpm]).toEqual(['SP', 720]);
    expect(belts).toBeLessThanOrEqual(4);
    expect(Number.parseFloat(pulleys.split(',')[1] ?? '')).toBeLessThanOrEqual(315);
    expect(Math.abs(centreM - 0.6)).toBeLessThanOrEqual(0.01);
  }
});

test('a new V-belt is fitted tighter than it runs', () => {
  const [best] = select({ ...FAN, section: 'SPB' });
  expect((best?.target.aimN ?? 0) / (best?.runInTarget?.aimN ?? 0)).toBeCloseTo(700 / 550);
});

test.each<[Options, RegExp]>([
  [{ ...FAN, section: 'SPB', maxPulley: '200mm' }, /^--max-pulley 280mm$/],
  [{ ...FAN, section: 'SPZ', maxBelts: '2' }, /^--max-belts \d$/],
  [{ ...FAN, section: 'SPC', centre: '200mm' }, /^--centre \d+mm$/],
  [{ ...FAN, section: '8M', drivenRpm: '731', speedTolerance: '0.1' }, /^--speed-tolerance [\d.]+%$/],
  [{ ...FAN, section: '3M' }, /^--section \w+$/],
  [{ ...FAN, power: '90kW', section: 'SPZ', maxPulley: '200mm' }, /--max-pulley .* --section/],
])('when nothing fits %j, each change that is named is enough', (options, expected) => {
  expect(select(options)).toEqual([]);
  const changes = relax(options);
  expect(changes).toContainEqual(expect.stringMatching(expected));
  for (const change of changes) {
    const pairs = [...change.matchAll(/--(\S+) (\S+)/g)].map(([, flag = '', value]) => [
      flag.replace(/-(.)/, (_, letter) => letter.toUpperCase()),
      value,
    ]);
    expect(select({ ...options, ...Object.fromEntries(pairs) }).length).toBeGreaterThan(0);
  }
});

test('no change is named for a load beyond the tables', () => {
  expect(relax({ ...FAN, power: '4000kW' })).toEqual([]);
});

test.each<[Options, RegExp]>([
  [{ power: '15kW' }, /Add --rpm 1440 and --driven-rpm 720/],
  [{ ...FAN, section: '4L' }, /both ratings and stock sizes/],
  [{ ...FAN, section: 'constructor' }, /both ratings and stock sizes/],
  [{ ...FAN, torque: '10Nm' }, /load once/],
  [{ ...FAN, speedTolerance: 'lots' }, /--speed-tolerance/],
  [{ peakForce: '500N', speed: '3', centre: '1m' }, /like 3m\/s/],
  [{ peakForce: '500N', speed: '3m/s' }, /--centre/],
  [{ peakForce: '500N', speed: '3m/s', centre: '1m', section: 'SPB' }, /open-ended/],
  [{ carriage: '50kg', speed: '3m/s', centre: '1m' }, /--acceleration/],
])('%j is refused', (options, message) => {
  expect(() => select(options)).toThrow(message);
});

test('a pulley that may not take its shaft ranks low, and says so', () => {
  const found = select({ ...FAN, section: '8G', top: '30', minPulley: '50mm' });
  const isTight = found.map(({ warnings }) => warnings.some(({ code }) => code === 'tight-on-shaft'));
  expect([isTight[0], isTight[found.findIndex(({ pulleys }) => pulleys === '22T,44T')]]).toEqual([false, true]);
});

const FANS = { 1: 2.2, 3: 2.4, 7.5: 3, 15: 4.4, 30: 5.2, 50: 6.8, 75: 8.6, 100: 8.6, 150: 10.5 };

test.each(Object.entries(FANS))(
  "a fan of %s hp gets North American V-belts, on the motor's least pulley of %f in or more",
  (hp, leastIn) => {
    const found = select({ power: `${hp}hp`, rpm: '1750', drivenRpm: '900', machine: 'fan' });
    expect(found[0]).toMatchObject({
      kind: expect.stringMatching(/(classical|narrow) V-belt/),
      pulleys: expect.stringMatching(/in,.*in$/),
    });
    const vBelts = found.filter(({ kind }) => kind.endsWith('V-belt'));
    expect(Math.min(...vBelts.map(({ pulleysM }) => pulleysM[0] ?? 0))).toBeGreaterThan(leastIn * 0.0254 - 0.0005);
  },
);

test.each<[Options, RegExp]>([
  [{ power: '110kW', rpm: '985', drivenRpm: '280', machine: 'jaw crusher', centre: '1800mm' }, /wedge V-belt/],
  [FAN, /wedge V-belt/],
  [{ ...FAN, power: '20hp' }, /wedge V-belt/],
  [{ ...FAN, centre: '24in' }, /(classical|narrow) V-belt/],
  [{ ...FAN, section: 'classical' }, /classical V-belt/],
  [{ ...FAN, section: 'timing' }, /timing belt/],
  [{ ...FAN, speedTolerance: '0' }, /timing belt/],
  [{ power: '40W', rpm: '1440', drivenRpm: '720' }, /timing belt/],
  [{ power: '200W', rpm: '1440', drivenRpm: '720', machine: 'filling machine' }, /timing belt/],
])('%j is first offered a %s', (options, kind) => {
  expect(select(options)[0]?.kind).toMatch(kind);
});

test('a timing belt is still among the choices', () => {
  expect(select({ ...FAN, top: '4' }).map(({ kind }) => kind.includes('timing'))).toEqual([false, false, false, true]);
});

test("a pulley under the motor's least is offered only on request, last, and with a note", () => {
  const job = { power: '200hp', rpm: '1750', drivenRpm: '900', machine: 'fan', centre: '73in' };
  expect([select(job), relax(job)]).toEqual([[], [expect.stringMatching(/^--min-pulley/)]]);
  const noted = select({ ...FAN, section: 'XPZ', minPulley: '80mm', top: '50' }).map(({ warnings }) =>
    warnings.some(({ code }) => code === 'small-for-motor'),
  );
  expect([noted[0], noted.at(-1)]).toEqual([false, true]);
});

test("the tension allows for the rating's own service factor", () => {
  const candidates = select({ ...FAN, serviceFactor: undefined, machine: 'fan' });
  expect(candidates.map(({ serviceFactor }) => serviceFactor)).toContain(1.3);
  for (const { options, serviceFactor, target } of candidates) {
    const drive = solved(options);
    expect([drive.duty.serviceFactor, drive.target?.minN]).toEqual([serviceFactor, target.minN]);
  }
});
