import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { describeBelt } from '../../../src/belts/belt-json.js';
import { BUILT_IN, extendCatalogue, nameKey } from '../../../src/belts/catalogue/catalogue.js';
import { parseBeltsFile } from '../../../src/belts/catalogue/schema.js';
import limits from '../../../src/belts/limits.json' with { type: 'json' };
import continental from '../../../src/drives/targets/continental.json' with { type: 'json' };
import { PRESETS } from '../../../src/drives/targets/presets.js';
import { PUBLICATIONS } from '../../../src/drives/targets/stated.js';
import tables from '../../../src/drives/targets/tables.json' with { type: 'json' };
import { METHODS } from '../../../src/drives/targets/targets.js';
import { snapshot } from '../../support/drives.js';

const isRising = (values) => values.every((value, index) => index === 0 || value >= values[index - 1]);

describe('the built-in data', () => {
  const entries = parseBeltsFile(readFileSync('src/belts/catalogue/belts.json', 'utf8'), 'belts.json');
  const allTables = [
    ...Object.values(tables.byWidthMm),
    ...Object.values(tables.bySmallPulley),
    ...Object.values(continental.bySheave),
  ];

  test('fits the schema, and each section is known by its name', () => {
    expect(entries.map(({ name }) => describeBelt(name).profile)).toEqual(
      [...BUILT_IN.values()].map(({ name }) => name),
    );
  });

  test('credits every figure to a publication', () => {
    const masses = entries.flatMap((entry) => entry.masses ?? []);
    const figures = [
      ...masses,
      ...allTables,
      tables.allowableTension,
      tables.arcOfContactFactor,
      tables.gatesVBelt,
      tables.gatesAutomotive,
      continental.timing,
      ...PRESETS,
      ...METHODS,
    ];
    for (const { source } of figures) expect(Object.keys(PUBLICATIONS)).toContain(source);
  });

  test('names only sections that exist', () => {
    const names = [
      ...allTables.flatMap(({ bySection }) =>
        Object.keys(bySection).flatMap((key) => key.replace(/^EV/, '').split(' ')),
      ),
      ...Object.keys(tables.allowableTension.newtonsPerInch),
      ...Object.keys(continental.timing.bySection).map((name) => name.replace('Hawk-', '')),
      ...[limits.leastTeeth, limits.leastDiameterMm, limits.topSpeedMPerS]
        .flatMap((table) => Object.values(table).flatMap(Object.keys))
        .concat(limits.strongSections)
        .flatMap((key) => key.split(' '))
        .filter((name) => !(name in limits.waveSpeedMPerS)),
      ...entries.flatMap(({ massLike }) => massLike ?? []),
    ];
    expect(names.filter((name) => !BUILT_IN.has(nameKey(name)))).toEqual([]);
  });

  test('gives more force to a wider belt, a larger pulley and a new belt', () => {
    for (const row of Object.values(tables.byWidthMm).flatMap(({ bySection }) => Object.values(bySection))) {
      const forces = Object.entries(row).sort(([a], [b]) => Number(a) - Number(b));
      expect(forces.map(([, force]) => force)).toSatisfy(isRising);
    }
    for (const classes of Object.values(tables.bySmallPulley).flatMap(({ bySection }) => Object.values(bySection))) {
      expect(classes.map(({ used }) => used[0])).toSatisfy(isRising);
      expect(classes.map(({ toMm = Infinity }) => toMm)).toSatisfy(isRising);
      for (const found of classes)
        expect(Number((found.new[0] / found.used[0]).toFixed(9))).toSatisfy((ratio) => ratio > 1.1 && ratio <= 1.75);
    }
  });
});

describe("a user's own belts", () => {
  const load = (...belts) => extendCatalogue(BUILT_IN, parseBeltsFile(JSON.stringify({ belts }), 'own.json'));
  const masses = (mass) => [{ mass, source: 'Plant' }];

  test('a belt with any name brings its mass, target and limit', () => {
    const target = { band: '300N..350N', source: 'manual' };
    const workingLimit = { force: '1 kN', source: 'manual' };
    const catalogue = load({ name: 'Flat-30', masses: masses('0.12 kg/m'), target, workingLimit });
    expect(snapshot({ belt: 'flat 30', span: '500mm' }, { catalogue })).toMatchObject({
      marking: 'Flat-30',
      massKgPerM: { value: 0.12, source: 'Plant' },
      target: { method: 'catalogue', source: 'manual', minN: 300, maxN: 350 },
      workingLimitN: 1000,
    });
    expect(() => describeBelt('flat 31', catalogue)).toThrow(/Did you mean Flat-30/);
  });

  test('a new section is read between a length and a width', () => {
    const catalogue = load({ name: 'HPF5', pitch: '5 mm', masses: masses('4 g/m/mm') });
    expect(describeBelt('1200-hpf5-25', catalogue)).toMatchObject({
      pitchLengthM: 1.2,
      massKgPerM: 0.1,
      family: 'timing',
    });
  });

  test('a built-in section takes their mass first and keeps the others', () => {
    const catalogue = load({ name: 'spb', masses: masses('0.21 kg/m') });
    expect(describeBelt('SPB2500', catalogue).massKgPerM).toBe(0.21);
    expect(describeBelt('SPB2500', catalogue, 'challenge').massKgPerM).toBe(0.19);
    expect(describeBelt('SPB2500').massKgPerM).toBe(0.19);
  });

  test('a mass per millimetre of width that is written as g/m is caught, and gives no target', () => {
    const catalogue = load({ name: 'G14M', masses: masses('7.9 g/m') });
    expect(snapshot({ belt: '14MGT-2380-37', pulleys: '36T,80T' }, { catalogue })).toMatchObject({
      target: null,
      warnings: [{ code: 'implausible-mass', message: expect.stringMatching(/your catalogue.*7.90g\/m\/mm/) }],
    });
    expect(describeBelt('14MGT-2380-37', catalogue).note).toMatch(/implausible/);
  });

  test("one part's figure is for that whole part alone", () => {
    const catalogue = load(
      { name: '390H075DD', masses: masses('0.1 kg/m') },
      { name: '4/B75', masses: masses('1 kg/m') },
    );
    expect(describeBelt('TP 390H075', catalogue)).toMatchObject({ massKgPerM: 0.1, pitchM: 0.0127 });
    expect(describeBelt('420H075DD', catalogue).massKgPerM).toBeNull();
    expect(describeBelt('4/B75', catalogue).massKgPerM).toBe(1);
  });

  test.for([
    [
      '{"belts": [{"name": "X", "masses": [{"mass": "0.12", "source": "s"}]}]}',
      /belts no\. 1 masses no\. 1 mass: .*no unit/,
    ],
    ['{"belts": [{"name": "X", "masses": [{"mass": "1 kg/m"}]}]}', /source/],
    ['{"belts": [{"name": "X", "mas": 1}]}', /"mas"/],
    ['[]', /top level/],
    ['{"belts": [', /own\.json is not JSON/],
  ] as const)('a faulty file is refused with the place: %s', ([text, message]) => {
    expect(() => parseBeltsFile(text, 'own.json')).toThrow(message);
  });
});
