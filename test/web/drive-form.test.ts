import { expect, test } from 'vitest';
import { analyzeSamples } from '../../src/index.js';
import { noise, seededRandom } from '../../src/meters/simulator/sounds.js';
import { CHIME } from '../../src/web/page/chime.js';
import { formOf, hertzTarget } from '../../src/web/page/drive-form.js';

const keysOf = (typed) => formOf(typed, 'metric').asked.map(({ key }) => key);

test('asks for the belt or a target, and then only for what that drive calls for', () => {
  expect(keysOf({})).toEqual(['belt', 'target']);
  expect(keysOf({ target: '45Hz..60Hz' })).toEqual(['belt', 'target']);
  expect(keysOf({ belt: '1040-8M-50' })).toEqual(['belt', 'span', 'pulleys', 'target']);
  expect(keysOf({ belt: 'SPB2500', pulleys: '180, 355' })).toContain('power');
});

test.for([
  ['SPB2500', '180, 355', 'metric', '180mm,355mm'],
  ['SPB2500', '180,355', 'metric', '180mm,355mm'],
  ['SPB2500', '180,5 355', 'metric', '180.5mm,355mm'],
  ['B56', '4.4, 8', 'imperial', '4.4in,8in'],
  ['B56', '2BK45, 8', 'imperial', '2BK45,8in'],
  ['B56', '120mm,200mm', 'imperial', '120mm,200mm'],
  ['1040-8M-50', '36, 56', 'imperial', '36T,56T'],
])('on a %s, pulleys of %s in %s are %s', ([belt, pulleys, units, expected]) => {
  expect(formOf({ belt, pulleys }, units)).toMatchObject({ options: { pulleys: expected }, isReady: true });
});

test.for([
  [{ belt: 'SPX99', span: '400' }, 'belt'],
  [{ belt: 'SPB2500', span: 'long' }, 'span'],
  [{ belt: 'SPB2500', pulleys: 'big' }, 'pulleys'],
  [{ belt: 'SPB2500', span: '400', target: '60..' }, 'target'],
  [{ belt: 'SPB2500', span: '400', hours: '99' }, 'hours'],
])('the fault in %j stands beside its field', ([typed, key]) => {
  const { asked, others, isReady } = formOf(typed, 'metric');
  const faults = [...asked, ...others].filter(({ problem }) => problem);
  expect([isReady, faults.map((field) => field.key), faults[0].problem.includes('--')]).toEqual([false, [key], false]);
});

test('the engine takes the sound of agreement for no pluck', () => {
  const [sampleRateHz, random] = [48_000, seededRandom(3)];
  const { hz, lengthS, everyS, gain } = CHIME;
  const samples = Float32Array.from({ length: 3 * sampleRateHz }, (_, index) => {
    const ageS =
      [1, 1 + everyS].map((startS) => index / sampleRateHz - startS).find((age) => age >= 0 && age < lengthS) ?? 0;
    return 0.001 * noise(random) + gain * Math.sin((Math.PI * ageS) / lengthS) ** 2 * Math.sin(2 * Math.PI * hz * ageS);
  });
  const { plucks, rejected } = analyzeSamples(samples, sampleRateHz);
  expect([plucks, rejected.filter(({ mayBePluck }) => mayBePluck !== false)]).toEqual([[], []]);
});

test.for([
  ['45', '60', [45, 60]],
  ['45Hz', '60 hz', [45, 60]],
  ['100', '', [95, 105]],
  ['100', '100', [95, 105]],
  ['45-60', '', [45, 60]],
] as const)('a range from "%s" to "%s" is %j', ([from, to, ends]) => {
  const { target } = formOf({ target: hertzTarget(from, to) }, 'metric').drive;
  expect([target.minHz, target.maxHz]).toEqual(ends);
});
