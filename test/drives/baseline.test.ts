import { describe, expect, test } from 'vitest';
import { BUILT_IN, extendCatalogue } from '../../src/belts/catalogue/catalogue.js';
import { baselineFor } from '../../src/drives/baseline.js';
import { describeDifferences } from '../../src/drives/differences.js';
import { format1Baseline } from '../../src/drives/format-1-baseline.js';
import { massCalibrationKey } from '../../src/drives/solve.js';
import { mergeDriveOptions, parseSpec } from '../../src/drives/spec.js';
import { snapshot } from '../support/drives.js';
// Options, then the method, mass, span and band that the writer of log format 1 gave for them.
import FORMAT_1_DRIVES from './format-1-drives.json' with { type: 'json' };
import { optionsOf } from './options-of.js';

const todays = (options, { baseline = null, ...context } = {}) => baselineFor(parseSpec(options), baseline, context);
const differences = (options, baseline) =>
  describeDifferences(snapshot(options, { baseline }), snapshot(options), 'metric');
const stored = (figures) => JSON.parse(JSON.stringify(figures));

/** A drive that was registered with `line`, and is used with `typed` on top. */
function registered(line, keep = todays, context = {}) {
  const options = optionsOf(line);
  const kept = stored(keep(options, context));
  const use = (typed = '', more = {}) =>
    snapshot(mergeDriveOptions(options, optionsOf(typed)), { baseline: kept, ...more });
  return { options, kept, use };
}

test.for(FORMAT_1_DRIVES)('a drive from a log of format 1 keeps its figures: %s', ([line, method, ...figures]) => {
  const { target, massKgPerM, spanM } = registered(line, format1Baseline).use();
  expect(target?.method ?? null).toBe(method);
  const found = [massKgPerM?.value, spanM?.value, target?.minN, target?.nominalN, target?.maxN];
  expect(found.map((value) => (value ? Number(value.toPrecision(7)) : null))).toEqual(figures);
});

describe('a drive whose figures differ from today’s', () => {
  const { options, kept, use } = registered('--belt 5V1000 --pulleys 7.1in,14in --belts 3', format1Baseline);

  test('keeps its method for a used and a new belt', () => {
    expect(use().target).toMatchObject({ method: 'challenge', nominalN: expect.closeTo(781.5, 1) });
    expect(use('--condition new').target).toMatchObject({ method: 'challenge', nominalN: expect.closeTo(1011.3, 1) });
  });

  test('keeps its tension on another span, and under a calibrated mass', () => {
    const calibratedMass = { value: 0.2, uncertainty: 0.01, source: 'calibrated' };
    expect(use('--span 30in').target?.nominalN).toBe(use().target?.nominalN);
    expect(use('', { calibratedMass })).toMatchObject({
      massKgPerM: calibratedMass,
      target: { minN: use().target?.minN },
    });
  });

  test.for([
    ['--method optibelt-v-table', 'optibelt-v-table'],
    ['--target 700N', 'user'],
    ['--belt 5VX1000', 'makers'],
    ['--power 40hp --rpm 1750', 'makers'],
  ])('is worked out afresh with %s', ([typed, method]) => {
    expect(use(typed).target?.method).toBe(method);
  });

  test('says how, and keeps its figures through an edit that does not touch them', () => {
    expect(differences(options, kept)).toEqual([
      expect.stringMatching(
        /^target .* N \(all makers; aim: Challenge table\) in place of 703–860 N \(Challenge table\)$/,
      ),
      'mass 0.195 kg/m in place of 0.232 kg/m',
    ]);
    const edited = { ...options, hours: '16', condition: 'new' };
    expect(todays(edited, { baseline: kept })).toEqual({ ...kept, options: edited });
    expect(differences(options, todays(options))).toEqual([]);
  });
});

test('a drive registered with no target gains none by itself', () => {
  const { options, kept, use } = registered('--belt SPB2500 --span 800mm', format1Baseline);
  expect(use()).toMatchObject({ target: null, targetHint: expect.stringContaining('drives show') });
  expect(differences(options, kept)).toEqual([expect.stringContaining('in place of none')]);
});

describe('a target in hertz', () => {
  test('keeps its tension on another span', () => {
    const { use } = registered('--belt 1040-8M-50 --span 276mm --target 93Hz');
    expect(use('--span 350mm')).toMatchObject({
      target: { nominalN: expect.closeTo(822.2, 1), nominalHz: expect.closeTo((93 * 276) / 350, 9) },
      notes: [expect.stringContaining('276 mm')],
    });
    expect(use('--span 350mm --target 80Hz').target?.nominalHz).toBe(80);
  });

  test('does so with no mass', () => {
    const { use } = registered('--span 400mm --target 50Hz');
    expect(use('--span 500mm').target).toMatchObject({ nominalHz: 40, nominalN: null });
  });

  test('stays as typed when an edit corrects the span', () => {
    const { options, kept } = registered('--span 400mm --target 50Hz');
    const edited = { ...options, span: '500mm' };
    expect(snapshot(edited, { baseline: todays(edited, { baseline: kept }) }).target?.nominalHz).toBe(50);
  });
});

describe("a belt of the user's own", () => {
  const masses = [{ mass: '0.21 kg/m', source: 'Plant' }];
  const target = { band: '600N..700N', source: 'manual' };
  const catalogue = extendCatalogue(BUILT_IN, [
    { name: 'FLAT-30', masses, target },
    { name: 'SPB', masses, target },
  ]);

  test.for([
    ['FLAT-30', todays],
    ['SPB2500', todays],
    ['SPB2500', format1Baseline],
  ] as const)('%s needs no catalogue once it is kept', ([belt, keep]) => {
    const { options, kept, use } = registered(`--belt ${belt} --span 800mm`, keep, { catalogue });
    for (const typed of ['', '--span 600mm --belts 2']) {
      expect(use(typed)).toMatchObject({ massKgPerM: { value: 0.21 }, target: { minN: 600, maxN: 700 } });
    }
    expect(massCalibrationKey(parseSpec(options), kept)).toBe(massCalibrationKey(parseSpec(options), null, catalogue));
  });
});

test('a kept target past what the belt can bear is refused', () => {
  const { use } = registered('--belt SPB2500 --pulleys 180mm,355mm --target 550Hz', format1Baseline);
  expect(use).toThrow(/more than SPB2500 can bear/);
});

test('options that describe no drive keep nothing', () => {
  expect([todays({ belt: 'SPB2500' }), format1Baseline({ belt: 'banana' })]).toEqual([null, null]);
});
