// Targets as machines' manuals give them.
import { expect, test } from 'vitest';
import { baselineFor } from '../../../src/drives/baseline.js';
import { parseSpec } from '../../../src/drives/spec.js';
import { anySolved, snapshot, solved, working } from '../../support/drives.js';
import { optionsOf } from '../options-of.js';

const LBF = 4.4482216152605;
const codesOf = (line) => anySolved(optionsOf(line)).warnings.map(({ code }) => code);

test.for([
  ['90 ~ 110 N', 90, 110],
  ['90～110N', 90, 110],
  ['40 ÷ 47 N', 40, 47],
] as const)('%s is a range', ([target, minN, maxN]) => {
  expect(snapshot({ mass: '50g/m', span: '300mm', target }).target).toMatchObject({ minN, maxN });
});

test.for(['5lb..7lb at 3/8in', '5 to 7 lb at 3/8"', '5-7 lbs @ 3/8 in deflection', '6lb ±1lb at 9.525mm'])(
  'the gauge target %s needs no mass, and gives a tension with a span',
  (target) => {
    const { target: found } = working({ span: '24in', target });
    expect(found).toMatchObject({
      minHz: null,
      aimHz: null,
      minN: expect.closeTo(80 * LBF),
      maxN: expect.closeTo(112 * LBF),
    });
    expect(found.gauge).toMatchObject({ minN: expect.closeTo(5 * LBF), deflectionM: expect.closeTo(0.009525, 9) });
    expect(solved({ target }).target).toMatchObject({
      minN: null,
      pressed: { min: { forceN: expect.closeTo(5 * LBF) } },
    });
  },
);

test("a gauge target gives its own forces back, whatever the belt's stretch", () => {
  const { target } = working({ belt: '500-5M-15', span: '160mm', target: '0.8kg..1kg at 3mm' });
  expect(target.gauge).toMatchObject({ minN: expect.closeTo(7.845, 2), maxN: expect.closeTo(9.807, 2) });
  expect(target.minN).toBeLessThan((7.845 * 160) / 12);
  expect(target.minHz).toBeGreaterThan(0);
});

test.for([
  ['50Hz at 3mm', /only a gauge's force/],
  ['5lb at 3', /deflection: "3" has no unit/],
  ['5lb at 8in', /do not suit this span/],
] as const)('%s is refused', ([target, message]) => {
  expect(() => solved({ span: '24in', target })).toThrow(message);
});

test('a new belt takes its own band, and an edit of that leaves the used one alone', () => {
  const options = { target: '40Hz..43Hz', targetNew: '47Hz..50Hz' };
  const baseline = baselineFor(parseSpec(options), null);
  const minHzOf = (more) => snapshot({ ...options, ...more }, { baseline }).target.minHz;
  expect([{}, { condition: 'new' }, { condition: 'new', targetNew: '48Hz..51Hz' }].map(minHzOf)).toEqual([40, 47, 48]);
});

test("a new belt's band alone leaves a used belt to its maker's method, or says why there is no target", () => {
  expect(snapshot(optionsOf('--belt SPB2500 --pulleys 180mm,355mm --target-new 45Hz')).target.kind).toBe('table');
  expect(snapshot({ targetNew: '45Hz' })).toMatchObject({
    target: null,
    targetHint: expect.stringContaining('--condition new'),
  });
});

test('a wear limit is known in both units where the mass and span are', () => {
  const { replaceBelow } = snapshot({ mass: '10g/m', span: '250mm', target: '26N..32N', replaceBelow: '16N' });
  expect(replaceBelow).toEqual({ tensionN: 16, frequencyHz: expect.closeTo(80) });
  expect(codesOf('--target 40Hz..43Hz --replace-below 42Hz')).toEqual(['inputs-disagree']);
});

test.for([
  ['--mass 0.04kg/m --width 20mm --span 200mm --target 250N', /--width is not used.*by width/],
  ['--target 40Hz..43Hz --replace-below 15N', /--replace-below is not used/],
  ['--belt SPB2500 --span 800mm --peak-force 800N', /--peak-force is not used/],
  ['--belt SPB2500 --span 800mm --machine fan --hours 8', /No use is made of --machine and --hours/],
  ['--mass 0.2kg/m --span 800mm --target 500N --maker gates --power 5kW', /No use is made of --maker and --power/],
] as const)('%s names what it leaves unused', ([line, message]) => {
  const { warnings, notes = [] } = snapshot(optionsOf(line));
  expect([...warnings.map((each) => each.message), ...notes].join(' ')).toMatch(message);
});

test("correcting the mass corrects a load formula's target, in an edit and for one visit", () => {
  const wrong = optionsOf(
    '--belt SPB2500 --pulleys 180mm,355mm --belts 3 --power 11kW --rpm 2900 --mass 0.6kg/m --maker optibelt',
  );
  const right = { ...wrong, mass: '0.2kg/m' };
  const before = baselineFor(parseSpec(wrong), null);
  for (const baseline of [before, baselineFor(parseSpec(right), before)]) {
    expect(snapshot(right, { baseline }).target).toMatchObject({
      minN: expect.closeTo(254, 0),
      maxN: expect.closeTo(330, 0),
    });
  }
});

test('three pulleys are refused in the words of each surface', () => {
  const [{ message, plain }] = anySolved({ pulleys: '10T,20T,30T' }).problems;
  expect(message).toBe('--pulleys takes two pulleys. Describe three or more with --layout FILE.');
  expect(plain).toBe('Give at most two pulleys. Leave out any idlers, and tape the span.');
});
