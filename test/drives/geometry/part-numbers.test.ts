import fc from 'fast-check';
import { expect, test } from 'vitest';
import { isPartNumber } from '../../../src/drives/geometry/part-numbers.js';
import { typedUnits } from '../../../src/drives/spec.js';
import { InputError } from '../../../src/errors.js';
import { anySolved, snapshot, solved } from '../../support/drives.js';

const inches = (size) => size * 25.4;
const teeth = (count, pitchMm) => (count * pitchMm) / Math.PI;

// belt, part number, then the pitch or datum diameter in mm and the number of belts
test.for([
  ['A', 'AK41', inches(3.7), 1],
  ['3L', 'AK41', inches(3.36), 1],
  ['4L', 'ak54 x 5/8', inches(5), 1],
  ['B', '2BK70H', inches(6.4), 2],
  ['AX', 'BK70X1-1/8', inches(6), 1],
  ['B', 'BK36', inches(3.4), 1],
  ['B', 'BK25', inches(2.3), 1],
  ['A', 'BK27', inches(2.1), 1],
  ['4L', 'AK20', inches(1.8), 1],
  ['BX', '1VP56', inches(4.7), 1],
  ['B', '3MVP60B74P', inches(6.7), 3],
  ['BX', '2B5V68', inches(6.8), 2],
  ['5VX', '3/5V9.25', inches(9.15), 3],
  ['5V', '6-5V-925-R', inches(9.15), 6],
  ['5V', '2Q5V90', inches(8.9), 2],
  ['3VX', '2 3V 220 JA', inches(2.15), 2],
  ['C', '3C110', inches(11), 3],
  ['B', '1 B 34 TB', inches(3.4), 1],
  ['XPB', 'SPB280-3', 280, 3],
  ['SPA', '140 SPA 2', 140, 2],
  ['3/SPB2500', '3SPB280 TB2517', 280, 1],
  ['8M-30', 'P32-8M-30', teeth(32, 8), 1],
  ['G14M-68', '14MX-40S-68', teeth(40, 14), 1],
  ['H150', 'TL40H150', teeth(40, 12.7), 1],
  ['16T5', '21 T5/20-2', teeth(20, 5), 1],
] as const)('%s on %s', ([belt, pulleys, mm, beltCount]) => {
  const drive = solved({ belt, pulleys, span: '900mm' });
  const { geometry } = drive;
  expect(geometry.pulleys).toMatchObject([{ diameterM: expect.closeTo(mm / 1000, 6) }]);
  expect(drive.beltCount).toBe(beltCount);
  expect(drive.warnings.map(({ code }) => code)).not.toContain('inputs-disagree');
});

test.for([
  'AK54,AK74',
  'AK54; AK74',
  'AK54 AK74',
  'AK54/AK74',
  'AK54X5/8, AK74H x 1',
  'AK54,7in',
  '5",AK74',
  '5,0in,AK74',
])('%s is two pulleys, answered in inches', (pulleys) => {
  const { geometry, units } = solved({ belt: 'A60', pulleys });
  expect([geometry.pulleys.map(({ diameterM }) => diameterM), units]).toEqual([[0.127, 0.1778], 'imperial']);
});

test('sizes are no part numbers, and metric part numbers leave the units metric', () => {
  expect(['280mm', '48T', '5.4 in', '3 3/4"', '280', '1e2mm', ''].filter(isPartNumber)).toEqual([]);
  expect(typedUnits({ pulleys: 'SPB180-3,SPB355-3' })).toBe('metric');
});

test('the sheave with fewer grooves gives the number of belts, unless that is typed', () => {
  const options = { belt: '5VX800', pulleys: '2B5V68,3/5V9.25' };
  expect(snapshot(options)).toMatchObject({
    beltCount: 2,
    notes: expect.arrayContaining([expect.stringContaining('2 grooves')]),
  });
  expect(snapshot({ ...options, belts: '1' }).beltCount).toBe(1);
  expect(snapshot({ belt: 'B60', pulleys: 'BK52,2BK70' }).beltCount).toBe(1);
});

test('a variable-pitch sheave needs taped centres for a verdict', () => {
  const options = { belt: 'AX38', pulleys: '1VP44,AK64' };
  expect(anySolved(options)).toMatchObject({ problems: [], missing: [{ part: 'exactSpan' }, { part: 'load' }] });
  expect(() => snapshot(options)).toThrow(/variable-pitch.*--centre/);
  for (const centre of ['11.9in', '12.6in']) expect(snapshot({ ...options, centre }).warnings).toEqual([]);
  expect(anySolved(options)).toMatchObject({
    spanM: { uncertainty: expect.closeTo(0.04, 2) },
    warnings: [{ code: 'rough-span' }],
  });
});

test.for([
  ['B56', 'AK54'],
  ['1200-8M-30', 'P32-5M-15'],
  ['SPB2500', 'P64-8M-30'],
])('%s on %s is pointed out', ([belt, pulleys]) => {
  const { warnings } = snapshot({ belt, pulleys, span: '400mm' });
  expect(warnings).toContainEqual(
    expect.objectContaining({ code: 'inputs-disagree', message: expect.stringContaining('not a pulley for') }),
  );
});

test('an unknown part number is named', () => {
  expect(() => snapshot({ belt: 'A60', pulleys: 'AK54,XY9' })).toThrow(/"XY9" is not a size or a known part number/);
});

test('no text crashes the parser or gives a senseless pulley', () => {
  const piece = fc.constantFrom(...'0123458 -/.,;XBCH', 'AK', 'BK', 'VP', '5V', 'SPB', '8M', 'T', 'in', '54', '280');
  const property = fc.property(fc.string({ unit: piece, maxLength: 7 }), (pulleys) => {
    try {
      const { geometry } = solved({ belt: 'B', pulleys, span: '9m' });
      return geometry.pulleys.every(({ diameterM }) => diameterM > 0 && diameterM <= 6);
    } catch (error) {
      return error instanceof InputError;
    }
  });
  fc.assert(property, { seed: 8, numRuns: 5000 });
});
