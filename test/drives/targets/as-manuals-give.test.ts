import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { targetText } from '../../../src/cli/text/target-text.js';
import { baselineFor } from '../../../src/drives/baseline.js';
import { snapshotOf } from '../../../src/drives/drive.js';
import { fittedQuestions, optionsFrom, QUESTIONS } from '../../../src/drives/questions.js';
import { isRunningIn, runInMs } from '../../../src/drives/run-in.js';
import { parseSpec } from '../../../src/drives/spec.js';
import { paperTarget } from '../../../src/report/paper/paper-drive.js';
import { decide } from '../../../src/visit/decision/decide.js';
import { measurementShape } from '../../../src/visit/measurement-shape.js';
import { Session } from '../../../src/visit/session/session.js';
import { describeReading } from '../../../src/visit/wording.js';
import { labelledDrive, labelText, parseLabel } from '../../../src/web/label-figures.js';
import { solved } from '../../support/drives.js';
import { type, typeEach } from '../../visit/jobs.js';
import { optionsOf } from '../options-of.js';

const NO_NAMES = { tag: null, location: null, route: null, technician: null, calibrations: [] };
const sessionAt = (drive) => new Session({ ...NO_NAMES, drive: snapshotOf(drive) }, { plucksWanted: 3, note: null });
const at = (line: string) => sessionAt(solved(optionsOf(line)));

function outcome(session: Session, units?) {
  const measurement = session.measurement()!;
  const { code, action, advice } = decide(measurement, units);
  return { code, action, said: [advice, ...measurement.warnings].map(({ message }) => message).join(' ') };
}

describe.each(['', ' --span 600mm', ' --span 600mm --belt SPB2500'])('a deflection test%s', (more) => {
  test.for([
    ['1/4in..5/16in at 10lb', '3/8in', ['5/16in', '1/4 in', '9/32in at 10lb', '10lb at 7mm'], '3/16in'],
    ['1/4-5/16" deflection under 10 lb', '0.32in', ['0.3in'], '0.24in'],
    ['10lb at 1/4in-5/16in', '9mm', ['7mm'], '6mm'],
    ['7mm +-1mm with 45N', '8.1mm', ['8mm', '6mm'], '5.9mm'],
    ['max 10mm at 3.5kg', '10.5mm', ['10mm', '4mm under 3.5kg', '2mm'], null],
    ['at most 10 mm under 3.5 kg', '11mm', ['9mm'], null],
    ['5lb..7lb at 3/8in', '4.9lb', ['5lb', '7lb', '4lb at 1/4in'], '7.1lb'],
  ] as const)('%s is judged as given', ([target, loose, inRange, tight]) => {
    const codeAt = (reading: string) => outcome(type(at(`--target ${target}${more}`), reading)).code;
    expect(codeAt(loose)).toBe('tighten');
    for (const reading of inRange) expect(codeAt(reading), reading).toBe('leave');
    if (tight) expect(codeAt(tight)).toBe('slacken');
  });

  test('is advised and printed in its own terms, and comes back from a label and from the register', () => {
    const options = optionsOf(`--target 1/4in..5/16in at 10lb${more}`);
    const drive = solved(options);
    const label = parseLabel(labelText(new Date(), { used: drive, new: drive }));
    const baseline = JSON.parse(JSON.stringify(baselineFor(parseSpec(options), null)));
    for (const each of [drive, labelledDrive(options, label), solved(options, { baseline })]) {
      expect(outcome(type(sessionAt(each), '1/2in'), 'imperial').action).toBe('tighten to 9/32 in under 10lb');
      expect(paperTarget(each).gauge).toBe('1/4 to 5/16 in under 10lb');
      expect(targetText(each, undefined).join(' ')).toContain('1/4 to 5/16 in under 10lb');
    }
  });
});

test('a deflection test has the same verdict with a span as without', () => {
  const anyTest = fc.record({ least: fc.integer({ min: 4, max: 12 }), width: fc.integer({ min: 1, max: 5 }) });
  const property = fc.property(anyTest, fc.integer({ min: 20, max: 200 }), ({ least, width }, tenths) => {
    const expected = tenths < 10 * least ? 'slacken' : tenths > 10 * (least + width) ? 'tighten' : 'leave';
    for (const span of ['', ' --span 450mm']) {
      expect(outcome(type(at(`--target ${least}-${least + width}mm at 4kg${span}`), `${tenths / 10}mm`)).code).toBe(
        expected,
      );
    }
  });
  fc.assert(property, { seed: 35, numRuns: 300 });
});

test("a gauge check with no span makes a record that a phone's outbox can carry", () => {
  const measurement = type(at('--target 5lb..7lb at 5/16in'), '4lb').measurement();
  expect(measurementShape.parse(measurement)).toMatchObject({ tensionN: null, verdict: 'low' });
  expect(decide(measurement, 'imperial').action).toBe('tighten to 6.00 lbf at 5/16 in');
});

test.for([
  ['--target 1/4in..5/16in', /needs the force that gives it/],
  ['--target 1/4in..5/16in at 9lb..10lb', /a range for only one of them/],
  ['--target 8mm at 9mm', /a force and a deflection/],
  ['--target max 6lb at 9mm', /is not a length/],
  ['--target 40Hz --adjusters both', /must be one .* or each/],
  ['--target 40Hz --run-in 12', /with its unit, like 30min or 12h/],
  ['--span 200mm --mass 34g/m/0mm --width 8mm', /is not a mass per length/],
] as const)('%s is refused', ([line, message]) => {
  expect(() => solved(optionsOf(line))).toThrow(message);
});

test.for([
  ['10lb', /needs both figures/],
  ['45', /the deflection under 10lb with its unit/],
] as const)('against a fixed force, a reading of %s is refused', ([reading, message]) => {
  expect(() => type(at('--target 1/4in..5/16in at 10lb'), reading)).toThrow(message);
});

describe('belts that are each within a typed target, but differ', () => {
  const TOWERS = '--target 38-41Hz --belts 3';

  test.for([
    ['', 'leave'],
    [' --adjusters each', 'even-up'],
    [' --adjusters one', 'replace'],
  ])('with "%s" come to %s', ([adjusters, code]) => {
    const decided = outcome(typeEach(at(TOWERS + adjusters), 38, 41, 39.5));
    expect([decided.code, /replace/i.test(decided.action + decided.said)]).toEqual([code, code === 'replace']);
  });

  test('are adjusted by name once one with its own adjuster is out of range', () => {
    expect(outcome(typeEach(at(`${TOWERS} --adjusters each`), 40, 34, 39.5)).action).toBe('tighten belt 2 to 39.5 Hz');
    expect(outcome(typeEach(at('--preset voron-ab'), 96, 110)).action).toMatch(/^tighten belt A to 110/);
  });
});

test.for([
  [{}, 0.5],
  [{ targetNew: '90Hz' }, 12],
  [{ targetNew: '90Hz', runIn: '2 days' }, 48],
  [{ runIn: '0' }, 0],
] as const)('with %j a belt is new for %d hours', ([options, hours]) => {
  expect(runInMs(options)).toBe(hours * 3_600_000);
  const fittedAt = '2027-03-01T08:00:00.000+01:00';
  const after = (ms: number) => isRunningIn(options, fittedAt, new Date(Date.parse(fittedAt) + ms));
  expect([after(1000), after(hours * 3_600_000)]).toEqual([hours > 0, false]);
});

test('a new belt in range is told how long to run in', () => {
  const robot = '--belt 3GT-6 --span 200mm --target 73.4-78.5Hz --target-new 87.8-92.1Hz --condition new';
  expect(outcome(type(at(robot), 90)).said).toContain('run it for about 12 hours');
  expect(outcome(type(at(`${robot} --run-in 90min`), 90)).said).toContain('about 90 minutes');
});

test.for(['34g/m/10mm', '34 g/m per 10 mm', '0.034 kg/m per 10 mm width', '8.5g/m/2.5mm', '3,4 g/m per 1 mm'])(
  'a mass of %s is 27.2 g/m on a belt 8 mm wide',
  (mass) => {
    expect(solved({ mass, width: '8mm', span: '200mm' }).massKgPerM.value).toBeCloseTo(0.0272, 9);
  },
);

test('the wizard asks of the adjusters and the run-in time only where a typed target calls for them', () => {
  const asked = (options) => QUESTIONS.filter(({ isAsked }) => isAsked(solved(options))).map(({ key }) => key);
  const towers = optionsFrom('target', '38-41Hz, new 45Hz, belts 3');
  expect(asked(towers)).toEqual(expect.arrayContaining(['adjusters', 'runIn']));
  expect(asked({ belt: 'SPB2500', pulleys: '180mm,355mm', belts: '3' }).join()).not.toMatch(/adjusters|runIn/);
});

test('a deflection just past the end of its range is not rounded onto it', () => {
  const [{ asLeft }] = type(at('--target 1/4in..5/16in at 10lb'), '0.315in').measurement().belts;
  expect([asLeft.verdict, describeReading(asLeft, 'imperial')]).toEqual(['low', '10.0 lbf at 0.315 in']);
});

test.for([
  [{ pulleys: '1VP44,AK64', centre: '17in' }, ['centre']],
  [{ pulleys: '1VP44,AK64', span: '16in' }, ['centre', 'span']],
  [{ pulleys: 'AK34,AK74' }, ['span']],
] as const)('correcting %j at the machine asks for its %j', ([options, keys]) => {
  expect(Object.keys(fittedQuestions(options))).toEqual(['belt', 'belts', 'pulleys', ...keys]);
});
