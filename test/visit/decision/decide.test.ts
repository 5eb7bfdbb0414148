import { readFileSync } from 'node:fs';
import { parse } from 'csv-parse/sync';
import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { forBelt, snapshotOf } from '../../../src/drives/drive.js';
import { obstaclesTo } from '../../../src/drives/obstacles.js';
import { aimOf } from '../../../src/drives/targets/target.js';
import { frequencyDigits } from '../../../src/units/format.js';
import { decidingBelt } from '../../../src/visit/decision/belt-set.js';
import { decide } from '../../../src/visit/decision/decide.js';
import { finishedReading } from '../../../src/visit/listening/heard.js';
import { Session } from '../../../src/visit/session/session.js';
import { optionsOf } from '../../drives/options-of.js';
import { anySolved, snapshot, working } from '../../support/drives.js';
import { needPublicData } from '../../support/needs.js';
import { anyDrive } from '../../support/seeded-drives.js';
import { pluck, type, typeEach } from '../jobs.js';

const sessionAt = (drive) => new Session({ tag: null, calibrations: [], drive }, { plucksWanted: 3, note: null });
const at = (line: string) => sessionAt(snapshot(optionsOf(line)));

function outcome(session: Session, units?) {
  const measurement = session.measurement()!;
  const { advice, ...decision } = decide(measurement, units);
  return { ...measurement, ...decision, advice: advice.message, codes: measurement.warnings.map(({ code }) => code) };
}

const CONVEYOR = '--belt 1040-8M-50 --span 400mm --target 400N..480N';
const FAN = '--belt SPB2500 --pulleys 180mm,355mm --belts 3';

test('says which way to adjust, and to what', () => {
  expect(outcome(type(at(CONVEYOR), 38))).toMatchObject({ code: 'tighten', action: 'tighten to 46.9 Hz (440 N)' });
  expect(outcome(type(at(CONVEYOR), 55), 'imperial')).toMatchObject({
    action: 'slacken to 46.9 Hz (98.9 lbf)',
    advice: expect.stringContaining('cold'),
  });
  expect(outcome(typeEach(at(FAN), 55, 55, 55)).advice).not.toContain('cold');
});

test('a new V-belt is rechecked after running in, and a new timing belt is not', () => {
  expect(outcome(type(at('--belt SPB2500 --span 800mm --target 40Hz --condition new'), 40)).advice).toMatch(
    /30 minutes.*recheck/,
  );
  expect(outcome(type(at(`${CONVEYOR} --condition new`), 47)).advice).not.toMatch(/recheck/);
});

test.for([
  [[36, 40.7], 'about 1½ times that again'],
  [[36, 50.2], 'back by a quarter of that'],
  [[30, 36, 41.8], 'about as much as that again'],
  [[40, 36], 'back by 3 times that'],
] as const)('after readings of %j, the last adjustment measures the next', ([readings, words]) => {
  const session = type(at(CONVEYOR), ...readings);
  // A change against the advice is asked about.
  session.answer('adjusted');
  expect(outcome(session).advice).toContain(words);
});

describe('the first that applies wins', () => {
  test('several times the target is in doubt, unless enough modes were heard', () => {
    const heard = (modeCount) => {
      const session = at('--belt B56 --span 500mm --target 42Hz..48Hz');
      for (let count = 0; count < 3; count++)
        session.hear({ kind: 'pluck', pluck: { ...finishedReading(92), modeCount } });
      return outcome(session);
    };
    expect(heard(1)).toMatchObject({
      code: 'read-again',
      verdict: 'high',
      advice: expect.stringContaining('a quarter of the way'),
    });
    expect(heard(4).code).toBe('slacken');
  });

  test('an overloaded drive is told so, and never sent past what its belt can bear', () => {
    const line = '--belt 1200-8M-30 --pulleys 32T,64T --power 1.5kW --rpm 95';
    expect(working(optionsOf(line)).target.maxN).toBeCloseTo(935.4, 0);
    expect(outcome(type(at(line), 135))).toMatchObject({
      code: 'change-drive',
      verdict: 'high',
      action: expect.stringMatching(/meanwhile slacken.*\(893 N\)/),
    });
    expect(outcome(type(at(line), 60)).action).toMatch(/meanwhile tighten.*\(893 N\)/);
    const strained = outcome(
      typeEach(at('--belt SPB2500 --pulleys 180mm,355mm --belts 2 --power 45kW --rpm 1470'), 54, 54),
    );
    expect(strained).toMatchObject({ code: 'change-drive', tone: 'stop', action: expect.stringContaining('slacken') });
  });

  test('a likely typo in the description says what to check, and comes before any other warning', () => {
    expect(outcome(pluck(at(`${FAN} --target 1.200N`), 39, 39, 39))).toMatchObject({
      code: 'check-description',
      action: 'check the target',
      advice: expect.stringMatching(/^Do not act on this/),
      codes: ['implausible-target', 'set-incomplete'],
    });
  });

  test('no tension cures an uneven set, but a slack one is judged by the spread that it will have', () => {
    const set = '--belt XPA1600 --pulleys 140mm,250mm --belts 3 --power 18.5kW --rpm 2940';
    for (const readings of [
      [56, 55, 49],
      [62, 61, 56],
    ]) {
      expect(outcome(typeEach(at(set), ...readings))).toMatchObject({
        code: 'replace',
        action: expect.stringContaining('alignment'),
      });
    }
    expect(outcome(typeEach(at(set), 20, 20, 17)).code).toBe('tighten');
  });

  test('a used belt that was found below its wear limit is replaced, however it was left', () => {
    const robot = '--mass 10g/m --span 250mm --target 26N..32N --replace-below 15N';
    expect([['13N'], ['13N', '29N'], ['20N']].map((texts) => outcome(type(at(robot), ...texts)).code)).toEqual([
      'replace',
      'replace',
      'tighten',
    ]);
    expect(outcome(type(at(`${robot} --condition new`), '13N')).code).toBe('tighten');
  });

  test('belts with a tensioner each are evened up, each on its own span', () => {
    expect(outcome(typeEach(at('--preset voron-ab'), 105, 115))).toMatchObject({
      code: 'even-up',
      action: 'even up the belts: slacken belt B to 110.0 Hz (8.49 N)',
    });
    const { belts, code, warnings } = outcome(typeEach(at('--preset prusa-core-one'), 95.6, 92.1));
    expect([code, warnings, ...belts.map(({ asLeft }) => asLeft.tensionN.toFixed(1))]).toEqual([
      'leave',
      [],
      '19.0',
      '19.0',
    ]);
    expect(outcome(typeEach(at('--preset prusa-mk4'), 82, 88)).code).toBe('leave');
  });
});

describe("a belt that is tighter than its load needs, but within a maker's table,", () => {
  const LOADED = `${FAN} --power 11kW --rpm 1470`;

  test('is left alone by default', () => {
    expect(outcome(typeEach(at(LOADED), 39, 39, 39))).toMatchObject({ code: 'leave', warnings: [] });
  });

  test("is no danger by one maker's load formula", () => {
    expect(outcome(typeEach(at(`${LOADED} --maker optibelt`), 39, 39, 39))).toMatchObject({
      code: 'slacken',
      tone: 'mild',
      advice: expect.stringContaining('tighter than this load needs'),
      warnings: [],
    });
  });
});

test("PowerGrip HTD's load method aims at 0.55 of the pull, and at its top for shocks", () => {
  const line = '--belt 2100-14M-85 --pulleys 29T,56T --power 15kW --rpm 1750';
  const shares = ['', ' --machine crusher'].map((more) => {
    const { target, duty } = anySolved(optionsOf(line + more));
    return aimOf(target).tensionN / duty.pullN;
  });
  expect(shares).toEqual([expect.closeTo(0.55), expect.closeTo(0.615)]);
});

test('a gauge check is answered with the force to aim for, and that force is in range', () => {
  const pressed = (pounds) =>
    outcome(type(at('--mass 0.2kg/m --span 32in --target 90lbf..110lbf'), `${pounds}lb at 1/2in`), 'imperial');
  expect(pressed(3).action).toMatch(
    /^tighten until it takes 6.25 lbf \(5.6\d–6.8\d lbf\) to deflect the span 1\/2 in$/,
  );
  expect(pressed(3).advice).not.toMatch(/pluck|Hz/);
  expect(pressed(6.25).code).toBe('leave');
});

const aimsOf = (drive) =>
  Array.from({ length: drive.beltCount }, (_, index) => aimOf(forBelt(drive, index + 1).target).frequencyHz);
const isPluckable = (drive) => drive.target?.minHz && obstaclesTo(drive, 'pluck').length === 0;

function readAt(drive, frequenciesHz: number[]) {
  const session = sessionAt(snapshotOf(drive));
  for (const hz of frequenciesHz) pluck(session, hz, hz, hz);
  return outcome(session);
}

test('the everyday drives, set as advised, give no warning unless they are overloaded', (context) => {
  const rows = parse(readFileSync(needPublicData(context, 'faults/everyday-drives.csv')), { columns: true });
  const drives = rows.map(({ options }) => anySolved(optionsOf(options.replaceAll("'", '')))).filter(isPluckable);
  const warned = drives.flatMap((drive) => {
    const { codes, code } = readAt(
      drive,
      aimsOf(drive).map((hz) => Number(frequencyDigits(hz))),
    );
    return code === 'change-drive' || (code === 'leave' && codes.length === 0) ? [] : [[drive.options, code, codes]];
  });
  expect([drives.length > 40, warned]).toEqual([true, []]);
});

test('no warning contradicts a headline, and no advice that is followed is then reversed', () => {
  const ALLOWED = {
    overloaded: ['read-again', 'change-drive'],
    'implausible-target': ['read-again', 'change-drive', 'check-description'],
    'implausible-mass': ['read-again', 'change-drive', 'check-description'],
    'inputs-disagree': ['read-again', 'change-drive', 'check-description'],
    'target-above-limit': ['read-again', 'change-drive', 'check-description'],
    'implausible-frequency': ['read-again'],
    'above-working-limit': ['read-again', 'change-drive', 'check-description', 'replace', 'even-up', 'slacken'],
    'set-mismatch': ['change-drive', 'check-description', 'replace', 'even-up', 'leave'],
    'marginal-verdict': ['tighten', 'slacken'],
  };
  const seen = new Set();
  let followed = 0;
  const share = (min, max) => fc.integer({ min: 1000 * min, max: 1000 * max }).map((value) => value / 1000);
  const offsets = fc.tuple(fc.constantFrom(0, 0.1, 0.4), fc.array(share(-0.5, 0.5), { minLength: 8, maxLength: 8 }));
  const property = fc.property(anyDrive, share(0.3, 2.8), offsets, (options, level, [width, each]) => {
    const drive = anySolved(options);
    if (!isPluckable(drive)) return;
    const aims = aimsOf(drive);
    const shares = aims.map((_, belt) => level + width * each[belt]);
    const before = readAt(
      drive,
      shares.map((value, belt) => aims[belt] * Math.sqrt(value)),
    );
    seen.add(before.code);
    for (const code of before.codes) if (ALLOWED[code]) expect(ALLOWED[code], code).toContain(before.code);
    expect(before.tone === 'ok').toBe(before.code === 'leave');
    if (before.code === 'leave') expect(before.belts.every(({ asLeft }) => asLeft.verdict === 'ok')).toBe(true);
    if (drive.workingLimitN && !before.codes.includes('implausible-mass')) {
      expect(Number(/\((\d+) N\)/.exec(before.action)?.[1] ?? 0)).toBeLessThanOrEqual(drive.workingLimitN);
    }
    if (before.code !== 'tighten' && before.code !== 'slacken') return;

    // One adjuster adds the same tension to every belt of a set.
    const deciding = decidingBelt(before).number - 1;
    const added = (Number(/to ([\d.]+) Hz/.exec(before.action)[1]) / aims[deciding]) ** 2 - shares[deciding];
    const after = readAt(
      drive,
      shares.map((value, belt) => aims[belt] * Math.sqrt(drive.isAdjustedSeparately ? 1 : value + added)),
    );
    followed++;
    expect(after.code).not.toBe(before.code === 'tighten' ? 'slacken' : 'tighten');
  });
  fc.assert(property, { seed: 21, numRuns: 6000 });
  expect([followed > 1000, seen.size >= 7]).toEqual([true, true]);
});
