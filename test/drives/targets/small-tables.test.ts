import { expect, test } from 'vitest';
import { format1Baseline } from '../../../src/drives/format-1-baseline.js';
import { solved } from '../../support/drives.js';
import { optionsOf } from '../options-of.js';

const AT_SIXTY_FOURTH = 16 * 4.44822;
const driveOf = (line: string) => solved(optionsOf(line));

// the drive, its method, and the band in newtons
test.for([
  ['--belt 8V2000 --pulleys 14in,30in', 'bando', 26 * AT_SIXTY_FOURTH, 33.8 * AT_SIXTY_FOURTH],
  ['--belt 8V2000 --pulleys 4/8V17.0,4/8V30.0', 'bando', 30 * AT_SIXTY_FOURTH, 39 * AT_SIXTY_FOURTH],
  [
    '--belt E240 --pulleys 24in,40in --condition new',
    'bando',
    0.9 * 52.5 * AT_SIXTY_FOURTH,
    1.1 * 52.5 * AT_SIXTY_FOURTH,
  ],
  ['--belt 300-3GT-4 --span 100mm', 'mitsubishi', 18, 22],
  ['--belt 400-2GT-20 --span 144mm', 'mitsubishi', 84, 95],
  ['--belt 300-EV3GT-9 --span 100mm', 'mitsubishi', 59.4, 72.6],
] as const)('%s has a target', ([line, method, minN, maxN]) => {
  expect(driveOf(line).target).toMatchObject({ method, minN: expect.closeTo(minN, 1), maxN: expect.closeTo(maxN, 1) });
});

// Bando's forces in lbf: new, then the most and the least on retensioning
test.for([
  ['3L', 1.5, 1.4, 1.1, 0.8],
  ['3L', 2.55, 2.5, 2, 1.5],
  ['4L', 2.35, 2.4, 1.8, 1.4],
  ['4L', 5, 3.1, 2.3, 1.8],
  ['5L', 3.25, 4.1, 3.2, 2.4],
  ['5L', 4.25, 5.1, 3.9, 3],
] as const)('%s on a datum of %f in is in range when set by Bando', ([belt, inches, fitted, most, least]) => {
  for (const [condition, lbf] of [
    ['new', fitted],
    ['used', most],
    ['used', least],
  ] as const) {
    const { minN, maxN } = solved({ belt, pulleys: `${inches}in`, span: '14in', condition }).target;
    expect(lbf * AT_SIXTY_FOURTH).toSatisfy((tensionN) => tensionN > minN && tensionN < maxN);
  }
});

test("SDP/SI's figure is said to be general, without a warning", () => {
  const { chosen, warnings } = driveOf('--belt 300-3GT-9 --span 100mm');
  expect(chosen).toMatchObject({ target: { method: 'sdp-general' }, reminder: { code: 'general-figure' } });
  expect([chosen.working.at(-1), warnings]).toEqual([expect.stringMatching(/general figure.*manual wins/), []]);
  expect(driveOf('--belt 300-3GT-9 --span 100mm --power 20W').warnings).toMatchObject([{ code: 'load-unused' }]);
});

test('a log of format 1 keeps the mass of S3M, and gains none of these targets', () => {
  const baselineOf = (line: string) => format1Baseline(optionsOf(line));
  expect(baselineOf('--belt 100S3M300 --span 100mm')?.mass?.value).toBeCloseTo(0.0296, 6);
  const lines = [
    '--belt 8V2000 --pulleys 14in,30in',
    '--belt E240 --pulleys 24in,40in --centre 70in',
    '--belt 300-3GT-4 --span 100mm',
  ];
  expect(lines.map((line) => baselineOf(line)?.target)).toEqual([null, null, null]);
  expect(baselineOf('--belt 8V2000 --pulleys 14in,30in --belts 4 --power 150hp --rpm 1160')?.target?.method).toBe(
    'optibelt-v-load',
  );
});
