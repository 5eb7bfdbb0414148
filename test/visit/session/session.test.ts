import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { finishedReading } from '../../../src/visit/listening/heard.js';
import { summarizePlucks } from '../../../src/visit/session/agreement.js';
import { messagesOf } from '../../../src/visit/session/guidance.js';
import type { Session } from '../../../src/visit/session/session.js';
import { actionFor, adviceFor } from '../../../src/visit/verdict/advice.js';
import { jobOf, pluck, sessionOf } from '../jobs.js';

const codes = (session: Session) => session.measurement()!.warnings.map((warning) => warning.code);
const recentHz = (session: Session) => session.plucksOf().recent.map((each) => each.frequencyHz);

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
    expect(recentHz(session)).toEqual([42]);
    expect(session.isAgreed()).toBe(false);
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
    session.dropPluck();
    expect(recentHz(session)).toEqual([47.2, 47.3, 47.4]);
    for (let press = 0; press < 5; press++) session.dropPluck();
    expect(session.measurement()).toBeNull();
  });

  test('scattered plucks are never accepted, and their spread is told', () => {
    const session = pluck(sessionOf(), 50, 57, 65);
    expect(session.isAgreed()).toBe(false);
    expect(session.measurement()!.frequencyHz).toBe(57);
    expect(session.measurement()!.warnings[0]).toEqual({
      code: 'plucks-disagree',
      message: expect.stringContaining('26.3 %, from 50.0 to 65.0 Hz'),
    });
  });

  test.each([[[60, 120]], [[60, 60, 120]], [[60, 90, 61]], [[80, 100]], [[60, 60, 120, 120]]])(
    'plucks of %j Hz give no reading',
    (all) => {
      const session = sessionOf();
      session.setPlucks({ found: null, recent: all.map((hz) => finishedReading(hz)) });
      expect(session.measurement()).toBeNull();
      expect(session.whyNoReading()).toContain('too far apart');
    },
  );

  test('one stray among four leaves the median standing, with the spread', () => {
    const session = sessionOf();
    session.setPlucks({ found: null, recent: [47, 47, 47, 94].map((hz) => finishedReading(hz)) });
    expect([session.measurement()!.frequencyHz, codes(session)[0]]).toEqual([47, 'plucks-disagree']);
  });

  test.each([
    ['in steps', [38, 38, 38, 41, 43, 47, 47, 47], 38],
    ['past the band and back', [38, 38, 38, 53, 47, 47, 47], 38],
    ['after two plucks', [38, 38, 47, 47, 47], 38],
    ['after each single pluck', [30, 38, 43, 47, 47, 47], undefined],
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
    expect(messagesOf(pluck(sessionOf(), 40, 37, 42))[0]!.text).toContain('run-out');
  });

  test('whatever is plucked, an accepted reading rests on the newest plucks, within 2 % of each other', () => {
    const frequencies = fc.array(fc.constantFrom(38, 38.5, 39, 44, 47, 47.3, 48, 94), { minLength: 1, maxLength: 30 });
    const property = fc.property(frequencies, (all) => {
      const session = pluck(sessionOf(), ...all);
      const recent = recentHz(session);
      expect(recent).toEqual(all.slice(-recent.length));
      const isClose = Math.max(...recent) / Math.min(...recent) < 1.021;
      expect(!session.isAgreed() || (recent.length === 3 && isClose)).toBe(true);
    });
    fc.assert(property, { seed: 1, numRuns: 60 });
  });

  test('the median of an even number of plucks lies between the middle two', () => {
    expect(summarizePlucks([87.3, 90, 87.1, 80].map((hz) => finishedReading(hz))).frequencyHz).toBeCloseTo(87.2, 9);
  });
});

describe('warnings', () => {
  test.each([
    ['few-plucks', {}, [47.3]],
    ['marginal-verdict', {}, [45.9, 45.9, 45.9]],
    ['above-working-limit', {}, [95, 95, 95]],
    ['implausible-frequency', {}, [473, 473, 473]],
    ['set-incomplete', { belts: '2' }, [47.3, 47.3, 47.3]],
  ])('%s', (code, options, frequenciesHz) => {
    expect(codes(pluck(sessionOf(options), ...frequenciesHz))).toContain(code);
  });

  test.each([
    ['far from the band', {}, 38],
    ['already weighed', { weighed: '324.5g' }, 45.9],
    ['judged by frequency', { target: '44.8Hz..49Hz' }, 45.9],
  ])('weighing is not suggested for a belt %s', (_, options, hz) => {
    expect(codes(pluck(sessionOf(options), hz, hz, hz))).not.toContain('marginal-verdict');
  });
});

describe('stiffness', () => {
  const shortSpanWarnings = (options: object, stiffness?: number) => {
    const session = sessionOf(options);
    session.hear({ kind: 'pluck', pluck: { ...finishedReading(47.3), stiffness } });
    return session.measurement()!.warnings.filter(({ code }) => code === 'short-span');
  };

  test('where the overtones give it, it decides the short-span warning', () => {
    expect(shortSpanWarnings({ span: '150mm' })).toHaveLength(1);
    expect(shortSpanWarnings({ span: '150mm' }, 0.01)).toEqual([]);
    expect(shortSpanWarnings({}, 0.062)[0]!.message).toContain('about 6 % high');
  });
});

describe('a set of belts', () => {
  function setOf(...frequenciesHz: number[]) {
    const session = sessionOf({ belts: `${frequenciesHz.length}` });
    for (const hz of frequenciesHz) pluck(session, hz, hz, hz).moveToBelt(1);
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
    session.moveToBelt(1);
    expect(codes(pluck(session, 47.2, 47.2, 47.2))).not.toContain('read-before-adjustment');
  });
});

describe('advice', () => {
  test('says which way to adjust and to what', () => {
    expect(actionFor('low', jobOf().drive, 'metric')).toBe('tighten to 46.9 Hz (440 N)');
    expect(actionFor('high', jobOf().drive, 'imperial')).toBe('slacken to 46.9 Hz (98.9 lbf)');
  });

  test('a new V-belt is rechecked after running in; a new timing belt is not', () => {
    expect(adviceFor('ok', jobOf({ belt: 'SPB2500', condition: 'new' }).drive)).toMatch(/30 minutes.*recheck/);
    expect(adviceFor('ok', jobOf({ condition: 'new' }).drive)).not.toMatch(/recheck/);
  });
});
