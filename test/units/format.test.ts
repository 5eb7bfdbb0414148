import { expect, test } from 'vitest';
import { formatDeflection } from '../../src/units/format.js';
import { parseQuantity } from '../../src/units/quantity.js';

test.for([
  [16, '1/4 in'],
  [22.4, '11/32 in'],
  [64, '1 in'],
  [69, '1 5/64 in'],
  [5.5, '0.086 in'],
] as const)('a 64th of a span of %d in is %s, which can be typed back', ([spanIn, text]) => {
  const metres = (spanIn * 0.0254) / 64;
  expect(formatDeflection(metres, 'imperial')).toBe(text);
  expect(parseQuantity(text, 'length', '--deflection') / metres).toBeCloseTo(1, 1);
});

test('a metric deflection is in millimetres', () => {
  expect(formatDeflection(0.01904, 'metric')).toBe('19 mm');
});
