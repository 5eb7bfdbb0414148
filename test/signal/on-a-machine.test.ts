import { describe, expect, test } from 'vitest';
import { scoreCondition } from '../bench/signal/accuracy.js';
import { shapeOf } from '../bench/signal/conditions.js';
import { MACHINE_CONDITIONS } from '../bench/signal/machine.js';
import { Random } from '../bench/signal/random.js';
import { fromDb, type PluckShape, Scene } from '../bench/signal/scene.js';
import { eventsOf, plucksIn, readCase } from '../bench/signal/score.js';

const scene = (rateHz = 8000) => new Scene(rateHz, 3, new Random(1)).whiteNoise(fromDb(-45));
const shape = (hz: number, fixed: Partial<PluckShape> = {}) =>
  shapeOf(new Random(hz), { hz, q: 50, amplitudes: [1, 0.6, 0.4, 0.2], stiffness: 0, glide: 0, click: 0.5, ...fixed });
const eventsIn = (made: Scene) => eventsOf([Float32Array.from(made.samples)], made.rateHz);
const plucksOf = (made: Scene) => plucksIn(eventsIn(made));
const near = (hz: number) => expect.toSatisfy((heardHz: number) => Math.abs(heardHz / hz - 1) < 0.003);

test('on a machine, 95 % of plucks are read, none wrongly, and 93 % within their uncertainty', {
  timeout: 120_000,
}, () => {
  const cases = 5;
  const scores = MACHINE_CONDITIONS.map((condition) => scoreCondition(condition, 2026, cases, [readCase])[0]!);
  expect(MACHINE_CONDITIONS.filter((_, at) => scores[at]!.wrong > 0)).toEqual([]);
  const total = (key: 'plucks' | 'read' | 'covered') => scores.reduce((sum, score) => sum + score[key], 0);
  expect(total('read') / total('plucks')).toBeGreaterThanOrEqual(0.95);
  expect(total('covered') / total('read')).toBeGreaterThanOrEqual(0.93);
});

test('on rubber, the stated uncertainty holds the truth 93 % of the time', { timeout: 120_000 }, () => {
  const condition = MACHINE_CONDITIONS.find(({ name }) => name === 'rubber')!;
  const { covered, read } = scoreCondition(condition, 2026, 60, [readCase])[0]!;
  expect(covered / read).toBeGreaterThanOrEqual(0.93);
});

describe('stiffness', () => {
  test.for([0, 0.003, 0.03, 0.12])('a B of %f is given, and the first mode is left as it rang', (stiffness) => {
    const [pluck] = plucksOf(scene().pluck(0.5, shape(61, { stiffness })));
    expect(pluck!.frequencyHz).toEqual(near(61));
    expect(Math.abs(pluck!.stiffness! - stiffness)).toBeLessThan(0.003);
  });

  test.for([[[1]], [[1, 0.5]]])('modes of levels %j do not give it', ([amplitudes]) => {
    const [pluck] = plucksOf(scene().pluck(0.5, shape(61, { stiffness: 0.06, amplitudes })));
    expect(pluck!.frequencyHz).toEqual(near(61));
    expect(pluck).not.toHaveProperty('stiffness');
  });
});

describe('a lower ring beside a higher one', () => {
  test('a first mode that still rings from the last strike is not taken for background', () => {
    const made = scene(4000).ring(0.1, 80.5, 2500, 1);
    for (const order of [2, 3, 4, 5, 6, 7, 8]) {
      made.ring(0.1, 80.5 * order, 500 * Math.sqrt(order), 0.35);
      if (order % 2 === 0) made.ring(1.3, 80.5 * order, 500 * Math.sqrt(order), 0.3);
    }
    const events = eventsIn(made.knock(1.3, 0.5, 0.002));
    expect(events).toHaveLength(2);
    expect(plucksIn(events).length).toBeGreaterThan(0);
    for (const { frequencyHz } of plucksIn(events)) expect(frequencyHz).toEqual(near(80.5));
  });

  test('two new overtones are enough beside a first mode that still rings', () => {
    const made = scene(4000).pluck(0.3, shape(69, { q: 300, amplitudes: [1, 0.1, 0.05] }));
    const again = made.pluck(1.5, shape(69, { q: 300, amplitudes: [0, 1, 0.7] }));
    expect(plucksOf(again)).toMatchObject([{ frequencyHz: near(69) }, { frequencyHz: near(69) }]);
  });

  test('a higher mode that outlasts it is not read', () => {
    const made = scene().ring(0.3, 1190, 100, 1).ring(0.3, 1859, 620, 0.8);
    expect(plucksOf(made)).toMatchObject([{ frequencyHz: near(1190) }]);
  });

  test('no first mode is inferred from inharmonic partials', () => {
    const made = scene(16_000).ring(0.3, 1190, 127, 0.9).ring(0.3, 1859, 564, 1);
    made.ring(0.3, 2481, 720, 0.14).ring(0.3, 2642, 790, 0.2).ring(0.3, 3094, 485, 0.16);
    const events = eventsIn(made);
    expect(events).toHaveLength(1);
    for (const { frequencyHz } of plucksIn(events)) expect(frequencyHz).toEqual(near(1190));
  });

  test('a sheave that rings louder and longer is passed over', () => {
    const made = scene().pluck(0.5, shape(90)).ring(0.5, 830, 600, 4).ring(0.5, 2290, 600, 2);
    expect(plucksOf(made)).toMatchObject([{ frequencyHz: near(90), warnings: [] }]);
  });

  test('rumble is not read for a clear tone', () => {
    const made = scene()
      .ring(0.5, 12, 9, 1)
      .pluck(0.5, shape(87, { q: 300 }));
    expect(plucksOf(made)).toMatchObject([{ frequencyHz: near(87) }]);
  });

  test.for([
    ['new', 1.5, 0.25],
    ['still sounding', 0.3, 1.5],
  ] as const)('one that is %s and taken for another span is named', ([, atS, level]) => {
    const made = scene().pluck(atS, shape(71, { q: 150, amplitudes: [level] }));
    expect(plucksOf(made.pluck(1.5, shape(83, { q: 150 }))).at(-1)).toMatchObject({
      frequencyHz: near(83),
      warnings: [{ code: 'other-ring', message: expect.stringContaining('71 Hz') }],
    });
  });
});

test.for([49.6, 49.9, 50, 50.1, 50.4])('a pluck at %f Hz under louder hum is read or gets a message', (hz) => {
  const events = eventsIn(
    scene()
      .tones(0, [3], () => 50)
      .pluck(1, shape(hz, { amplitudes: [1], click: 0 })),
  );
  expect(events).toHaveLength(1);
  for (const { frequencyHz } of plucksIn(events)) expect(frequencyHz).toEqual(near(hz));
});

test('soft plucks beside hum are noticed a second after listening begins', () => {
  const hiss = new Random(1);
  const unnoticed = Array.from({ length: 20 }, (_, index) => 58 + index / 5).filter((hz) => {
    const samples = Float32Array.from({ length: 3 * 4000 }, (_, at) => {
      const [hum, ringS] = [(2 * Math.PI * 60 * at) / 4000, at / 4000 - 1];
      const ring = ringS < 0 ? 0 : 0.3 * Math.exp(-2 * ringS) * Math.sin(2 * Math.PI * hz * ringS);
      return Math.sin(hum) + 0.4 * Math.sin(2 * hum + 1) + 0.3 * Math.sin(3 * hum + 2) + ring + 0.01 * hiss.normal();
    });
    return eventsOf([samples], 4000).length === 0;
  });
  expect(unnoticed).toEqual([]);
});
