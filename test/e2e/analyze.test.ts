import { expect, test } from 'vitest';
import { encodeWav } from '../../src/meters/files/audio/encode-wav.js';
import { shapeOf } from '../bench/signal/conditions.js';
import { Random } from '../bench/signal/random.js';
import { Scene } from '../bench/signal/scene.js';
import { run } from '../support/command.js';
import { CONVEYOR, captureOf, fileHolding, logIn, recordsIn } from '../support/measuring.js';
import { needPublicData } from '../support/needs.js';

test('a capture gives each pluck with its time and uncertainty', async () => {
  const file = await captureOf('--hz', '87.1', '87.3', '87.6');
  const result = await run(['analyze', file, '--json']);
  const [analysis] = result.json();
  expect([result.status, analysis]).toMatchObject([0, { file, sampleRateHz: 4000, rejected: [], warnings: [] }]);
  expect(analysis.frequencyHz).toBeCloseTo(87.3, 1);
  expect(analysis.plucks.map(Object.keys)).toEqual(
    Array(3).fill(['atS', 'frequencyHz', 'uncertaintyHz', 'modeCount', 'stiffness']),
  );
  expect(analysis.plucks[1].atS - analysis.plucks[0].atS).toBeCloseTo(2, 1);
});

test('scatter is a warning with its spread', async () => {
  const { stdout } = await run(['analyze', await captureOf('--hz', '50', '57', '65')]);
  expect(stdout).toMatch(/57.0 Hz from 3 plucks[\s\S]*Warning: The plucks disagree: a spread of 26.\d %/);
});

test('with a drive it gives the verdict, and logs nothing', async () => {
  const log = logIn();
  const result = await run(['analyze', await captureOf('--hz', '38.1'), ...CONVEYOR, ...log, '--json']);
  expect([result.status, result.json()]).toMatchObject([4, [{ id: null, verdict: 'low', massKgPerM: 0.312 }]]);
  expect(await recordsIn(log)).toEqual([]);
});

test.for([
  ['23.5 Hz with only its second mode heard', 23.5, [0, 0.5], 'read-again', ['lone-mode']],
  ['27 Hz, whose second mode reads too tight', 27, [0, 0.5], 'read-again', ['lone-mode']],
  ['19 Hz, which is too loose either way', 19, [0, 0.5], 'tighten', []],
  ['47 Hz with two modes heard', 47, [0.5, 0.2], 'leave', []],
] as const)('a recording of a belt at %s', async ([, hz, amplitudes, decision, codes]) => {
  const random = new Random(hz);
  const scene = new Scene(8000, 10, random).whiteNoise(0.002);
  const shape = shapeOf(random, { hz, q: 40, amplitudes: [...amplitudes], click: 0, glide: 0 });
  for (const atS of [1, 4, 7]) scene.pluck(atS, shape);
  const file = fileHolding(encodeWav({ sampleRateHz: 8000, samples: Float32Array.from(scene.samples) }), 'belt.wav');
  const result = await run(['analyze', file, ...CONVEYOR, '--json']);
  expect(result.json()).toMatchObject([{ decision, warnings: codes.map((code) => ({ code })) }]);
});

test('one bad file does not stop the rest, and the gravest status stands', async () => {
  const [loose, tone] = [await captureOf('--hz', '38.1'), await captureOf('--tone', '47')];
  const result = await run(['analyze', loose, fileHolding('Dear all,\n', 'letter.wav'), tone, ...CONVEYOR, '--json']);
  expect(result.json()).toMatchObject([
    { verdict: 'low' },
    { frequencyHz: null, error: expect.any(String) },
    { frequencyHz: null, tensionN: null, verdict: 'none' },
  ]);
  expect([result.status, result.stderr]).toEqual([2, expect.stringContaining('letter.wav')]);
  expect((await run(['analyze', loose, tone, ...CONVEYOR])).status).toBe(3);
});

test('a band that leaves out the first mode gives no reading, and a missing channel is refused', async () => {
  const file = await captureOf('--hz', '40');
  expect((await run(['analyze', file, '--band', '60Hz..200Hz'])).status).toBe(3);
  expect(await run(['analyze', file, '--channel', '2'])).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('no channel 2'),
  });
});

test.for([
  ['1', 114.8],
  ['4', 111.4],
  ['7', 106.2],
] as const)('the real belt pluck A_%s is read within 2 %', async ([number, hz], context) => {
  const file = needPublicData(context, `recordings/belt/adxl345-calibration_A_${number}.csv`);
  const [analysis] = (await run(['analyze', file, '--belt', 'GT2-6mm', '--span', '150mm', '--json'])).json();
  expect(Math.abs(analysis.frequencyHz / hz - 1)).toBeLessThan(0.02);
});
