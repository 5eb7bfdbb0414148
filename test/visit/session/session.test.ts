import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finishedReading } from '../../../src/visit/listening/heard.js';
import { summarizePlucks } from '../../../src/visit/readings/agreement.js';
import { measurementOf } from '../../../src/visit/record.js';
import { adviceOn, messagesOf, questionBeforeSaving } from '../../../src/visit/session/guidance.js';
import { nextStep } from '../../../src/visit/session/next-step.js';
import type { Session } from '../../../src/visit/session/session.js';
import { give, pluck, sessionOf, type, typeEach } from '../jobs.js';

const codes = (session: Session) => session.measurement()!.warnings.map((warning) => warning.code);
const recentHz = (session: Session) => session.readingsOf()!.asLeft.plucks.map((each) => each.frequencyHz);

describe('one belt', () => {
  test('there is no measurement before a pluck', () => {
    expect(sessionOf().measurement()).toBeNull();
  });

  test.each([
    [47.3, 446.7, 'ok'],
    [38.1, 289.9, 'low'],
    [52, 539.9, 'high'],
  ])('three plucks at %d Hz are %d N, %s', (hz, tensionN, verdict) => {
    const measurement = pluck(sessionOf(), hz, hz, hz).measurement()!;
    expect(measurement.tensionN).toBeCloseTo(tensionN, 1);
    expect(measurement.verdict).toBe(verdict);
    expect(measurement.belts[0]!.beforeAdjustment).toBeNull();
  });

  test('after an adjustment the new plucks replace the old, and the first agreed reading stays as found', () => {
    const session = pluck(sessionOf(), 38, 38.1, 38.2, 42);
    expect([recentHz(session), nextStep(session, 'metric').words]).toEqual([[38, 38.1, 38.2], 'Pluck again']);
    pluck(session, 42, 42, 45, 47.2, 47.3, 47.4);
    const [belt] = session.measurement()!.belts;
    expect([belt!.beforeAdjustment!.frequencyHz, belt!.asLeft.frequencyHz]).toEqual([38.1, 47.3]);
    expect(codes(session)).not.toContain('plucks-disagree');
  });

  test('more plucks of an untouched belt are no adjustment', () => {
    const session = pluck(sessionOf(), 47.3, 47.3, 47.3, 47.4, 47.2, 47.4);
    expect(session.readingsOf()!.beforeAdjustment).toBeNull();
  });

  test('a slight adjustment that changes the verdict keeps the as-found reading', () => {
    const session = pluck(sessionOf(), 44.7, 44.7, 44.7, 44.9, 44.9, 44.9);
    expect([session.readingsOf()!.beforeAdjustment?.verdict, session.measurement()!.verdict]).toEqual(['low', 'ok']);
  });

  test('dropping a stray pluck brings back the reading that it replaced', () => {
    const session = pluck(sessionOf(), 47.2, 47.3, 47.4, 95);
    session.dropLast();
    expect(recentHz(session)).toEqual([47.2, 47.3, 47.4]);
    for (let press = 0; press < 5; press++) session.dropLast();
    expect(session.measurement()).toBeNull();
  });

  test('scattered plucks are never accepted, and their spread is told', () => {
    const session = give(sessionOf(), 50, 57, 65);
    expect(session.isRead()).toBe(false);
    expect(session.measurement()!.frequencyHz).toBe(57);
    expect(session.measurement()!.warnings[0]).toEqual({
      code: 'plucks-disagree',
      message: expect.stringContaining('26.3 %, from 50.0 to 65.0 Hz'),
    });
  });

  test.each([[[60, 120]], [[60, 60, 120]], [[60, 90, 61]], [[80, 100]], [[60, 60, 120, 120]]])(
    'plucks of %j Hz give no reading',
    (all) => {
      const session = give(sessionOf(), ...all);
      expect(session.measurement()).toBeNull();
      expect(session.whyNoReading()).toContain('too far apart');
    },
  );

  test('one stray among four leaves the median standing, with the spread', () => {
    const session = give(sessionOf(), 47, 47, 47, 94);
    expect([session.measurement()!.frequencyHz, codes(session)[0]]).toEqual([47, 'plucks-disagree']);
  });

  test.each([
    ['in steps', [38, 38, 38, 41, 43, 47, 47, 47], 38],
    ['past the band and back', [38, 38, 38, 53, 53, 53, 47, 47, 47], 38],
    ['within the band', [38, 38, 38, 45, 47, 47, 47], 38],
  ])('an adjustment %s is followed, and never called run-out', (_, all, foundHz) => {
    const session = sessionOf();
    for (const hz of all)
      expect(
        messagesOf(pluck(session, hz))
          .map(({ text }) => text)
          .join(),
      ).not.toMatch(/disagree|No reading/);
    expect([session.readingsOf()!.beforeAdjustment?.frequencyHz, session.measurement()!.frequencyHz]).toEqual([
      foundHz,
      47,
    ]);
  });

  test('plucks that go up and down are scatter, and the screen says so', () => {
    const session = pluck(sessionOf(), 40, 37, 42, 38.5);
    expect(adviceOn(nextStep(session, 'metric'), session, { units: 'metric' })).toContain('out of true');
  });

  test.each([[[230]], [[105]], [[105, 105]], [[30, 38, 43]]])(
    'stray plucks of %j Hz are never an as-found',
    (strays) => {
      const { belts } = pluck(sessionOf(), ...strays, 47, 47, 47).measurement()!;
      expect(belts).toMatchObject([{ beforeAdjustment: null, asLeft: { frequencyHz: 47 } }]);
    },
  );

  test.each([
    ['adjusted', 47, 40],
    ['another belt', undefined, 47],
    ['earlier was wrong', undefined, 40],
  ] as const)('a change that was not asked for gets a question, with the answer "%s"', (answer, foundHz, leftHz) => {
    const session = pluck(sessionOf(), 47, 47, 47, 40, 40, 40);
    expect([nextStep(session, 'metric').kind, session.measurement()!.frequencyHz]).toEqual(['answer', 47]);
    session.answer(answer);
    const { beforeAdjustment, asLeft } = session.readingsOf()!;
    expect([beforeAdjustment?.frequencyHz, asLeft.frequencyHz]).toEqual([foundHz, leftHz]);
  });

  test('whatever is plucked, a finished reading rests on three plucks that agree', () => {
    const frequencies = fc.array(fc.constantFrom(38, 38.5, 39, 44, 47, 47.3, 48, 94), { minLength: 1, maxLength: 30 });
    const property = fc.property(frequencies, (all) => {
      const [belt] = pluck(sessionOf(), ...all).belts;
      for (const { plucks } of [belt?.beforeAdjustment, belt?.asLeft].filter(Boolean)) {
        expect([plucks.length, summarizePlucks(plucks).agree]).toEqual([3, true]);
      }
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('the median of an even number of plucks lies between the middle two', () => {
    expect(summarizePlucks([87.3, 90, 87.1, 80].map((hz) => finishedReading(hz))).frequencyHz).toBeCloseTo(87.2, 9);
  });
});

describe('warnings', () => {
  test.each([
    ['few-plucks', {}, [47.3, 47.3]],
    ['marginal-verdict', {}, [43.6, 43.6, 43.6]],
    ['above-working-limit', {}, [95, 95, 95]],
    ['implausible-frequency', {}, [473, 473, 473]],
    ['set-incomplete', { belts: '2' }, [47.3, 47.3, 47.3]],
  ])('%s', (code, options, frequenciesHz) => {
    expect(codes(pluck(sessionOf(options), ...frequenciesHz))).toContain(code);
  });

  test.each([
    ['far from the band', {}, 38],
    ['in range', {}, 45.9],
    ['already weighed', { weighed: '324.5g' }, 43.6],
    ['judged by frequency', { target: '44.8Hz..49Hz' }, 43.6],
  ])('weighing is not suggested for a belt %s', (_, options, hz) => {
    expect(codes(pluck(sessionOf(options), hz, hz, hz))).not.toContain('marginal-verdict');
  });
});

describe('stiffness', () => {
  const shortSpanWarnings = (options: object, stiffness?: number) => {
    const session = sessionOf(options);
    session.hearRecording([{ ...finishedReading(47.3), stiffness }]);
    return session.measurement()!.warnings.filter(({ code }) => code === 'short-span');
  };

  test('where the overtones give it, it decides the short-span warning', () => {
    expect(shortSpanWarnings({ span: '150mm' })).toEqual([]);
    expect(shortSpanWarnings({ span: '150mm' }, 0.01)).toEqual([]);
    expect(shortSpanWarnings({}, 0.062)[0]!.message).toContain('about 6 % high');
  });
});

describe('a set of belts', () => {
  function setOf(...frequenciesHz: number[]) {
    const session = sessionOf({ belts: `${frequenciesHz.length}` });
    for (const hz of frequenciesHz) pluck(session, hz, hz, hz);
    return session;
  }

  test('one slack belt decides the verdict, and the spread is told', () => {
    const measurement = setOf(47.3, 40, 47).measurement()!;
    expect(measurement).toMatchObject({ verdict: 'low', frequencyHz: 40 });
    expect(measurement.setSpread).toBeCloseTo((47.3 ** 2 - 40 ** 2) / ((47.3 ** 2 + 40 ** 2 + 47 ** 2) / 3), 9);
    expect(measurement.warnings.map((warning) => warning.code)).toContain('set-mismatch');
  });

  test('a belt last read before the adjustment is pointed out until it is read again', () => {
    const session = pluck(setOf(40, 40.2), 47, 47, 47);
    expect(codes(session)).toContain('read-before-adjustment');
    expect(codes(pluck(session, 47.2, 47.2, 47.2))).not.toContain('read-before-adjustment');
  });
});

describe('typed readings', () => {
  test('one is a finished reading, and the first is the as-found', () => {
    const session = type(sessionOf(), 38);
    expect([session.isRead(), session.measurement()!.decision, codes(session)]).toEqual([true, 'tighten', []]);
    const [belt] = type(session, 47, 47, 47).measurement()!.belts;
    expect([belt!.beforeAdjustment!.frequencyHz, belt!.asLeft.frequencyHz]).toEqual([38, 47]);
  });

  test('each reading says where it came from, and the record claims no more than its weakest', () => {
    const { evidence, belts } = pluck(type(sessionOf({ belts: '2' }), 47), 47.2, 47.2, 47.2).measurement()!;
    expect([evidence, ...belts.map(({ asLeft }) => asLeft.plucks[0].evidence)]).toEqual(['typed', 'typed', 'plucks']);
  });

  test('one that no log would take is refused as it is typed', () => {
    expect(() => type(sessionOf(), 35000)).toThrow(/outside 1 to 20000 Hz/);
  });

  test("a force is a tension, unless the target is a gauge's", () => {
    expect(type(sessionOf(), '440 N').measurement()).toMatchObject({ evidence: 'gauge', tensionN: 440, verdict: 'ok' });
    const gauged = () => sessionOf({ belt: '', span: '24in', target: '5lb..7lb at 3/8in' });
    for (const text of ['6lb', '6 lb at 3/8in', '8lb @ 1/2"']) {
      expect(type(gauged(), text).measurement()).toMatchObject({
        frequencyHz: null,
        tensionN: expect.closeTo(427.03, 1),
        decision: 'leave',
      });
    }
    expect(() => type(gauged(), 47)).toThrow(/needs the belt's mass/);
  });
});

describe('readings round a crank', () => {
  const BICYCLE = { belt: '', span: '', target: '45Hz..60Hz' };

  test.for([pluck, type, give])('give their median however they come: %#', (enter) => {
    for (const options of [BICYCLE, { ...BICYCLE, preset: 'carbon-drive-hub' }]) {
      const session = enter(sessionOf(options), 47, 53, 50, 56);
      expect(session.measurement()).toMatchObject({
        frequencyHz: 51.5,
        decision: 'leave',
        belts: [{ beforeAdjustment: null }],
      });
      expect(JSON.stringify(session.measurement().warnings).includes('run-out')).toBe(!options.preset);
    }
    if (enter === type) return;
    expect(enter(sessionOf(BICYCLE), 36, 41, 38, 43).measurement()).toMatchObject({
      frequencyHz: 39.5,
      decision: 'tighten',
    });
  });

  test('a second round after an adjustment is the as-left', () => {
    const session = pluck(
      sessionOf({ belt: '', span: '', target: '', preset: 'carbon-drive-hub' }),
      28,
      31,
      30,
      33,
      40,
      44,
      42,
      46,
    );
    expect(session.readingsOf()).toMatchObject({
      beforeAdjustment: { frequencyHz: 30.5 },
      asLeft: { frequencyHz: 43 },
    });
  });
});

test('belts that were not read after an adjustment decide nothing, and saving asks first', () => {
  const session = type(sessionOf({ belts: '3', target: '72Hz..80Hz', span: '250mm' }), 59, 61, 60, 77);
  expect(session.measurement()).toMatchObject({ verdict: 'ok', decision: 'read-again', setSpread: null });
  expect(nextStep(session, 'metric').words).toBe('Pluck belt 2');
  expect(questionBeforeSaving(session)).toContain('belts 2 and 3');
  expect(typeEach(session, 78, 76).measurement()).toMatchObject({ decision: 'leave', warnings: [] });
  expect(questionBeforeSaving(session)).toBeNull();
});

test('a visit is plain data, and stays small however long the meter listens', () => {
  const session = pluck(sessionOf(), 38, 38, 38, ...Array.from({ length: 500 }, (_, at) => 47 + (at % 3) / 10));
  expect(session.visit.steps.length).toBeLessThan(50);
  const { belts } = measurementOf(session.job, JSON.parse(JSON.stringify(session.visit)))!;
  expect([belts, belts[0]!.beforeAdjustment!.frequencyHz]).toEqual([session.belts, 38]);
});

test.for([
  ['microphone', 1, 'read-again', ['lone-mode']],
  ['file', 1, 'read-again', ['lone-mode']],
  ['file', 2, 'leave', []],
  ['serial', 1, 'leave', []],
])('a low reading in range from a %s, on %i modes, is to %s', ([kind, modeCount, decision, warned]) => {
  const session = sessionOf();
  session.hear({
    kind: 'identity',
    info: { kind, name: 'test', protocol: null, sensor: null, model: null, serial: null },
  });
  for (const atS of [1, 2, 3]) session.hear({ kind: 'pluck', pluck: { ...finishedReading(47, atS), modeCount } });
  expect([session.measurement().decision, codes(session)]).toEqual([decision, warned]);
});

test('says that a target is a general figure before an adjustment, and only then', () => {
  const codesAt = (ratio) => {
    const session = sessionOf({ belt: '400-2GT-6', span: '150mm', target: '' });
    return type(session, ratio * session.drive.target.nominalHz)
      .measurement()
      .warnings.map(({ code }) => code);
  };
  expect([codesAt(0.8), codesAt(1)]).toEqual([expect.arrayContaining(['general-figure']), []]);
});

test('two readings on either side of the range do not pass by their median, as a round of the pulley does', () => {
  const decisionOn = (...all) =>
    give(sessionOf({ belt: '', span: '', target: '104Hz..108Hz' }), ...all).measurement().decision;
  expect([decisionOn(100, 100, 100, 112, 112, 112), decisionOn(100, 103, 109, 112)]).toEqual(['read-again', 'leave']);
});
