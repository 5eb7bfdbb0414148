import { expect, it } from 'vitest';
import { optionsFrom } from '../../src/drives/questions.js';
import { run } from '../support/command.js';
import { fileHolding, logIn } from '../support/measuring.js';

const measure = async (...args) => {
  const { status, json } = await run(['measure', ...args, '--no-log', '--json']);
  return { status, ...json()[0] };
};

it('takes a tension that is read off a gauge, with no mass or span', async () => {
  expect(await measure('--target', '350N..400N', '--tension', '380N')).toMatchObject({
    status: 0,
    tensionN: 380,
    frequencyHz: null,
  });
  expect(await measure('--target', '350N..400N', '--as-found', '200N', '--tension', '300N')).toMatchObject({
    status: 4,
    decision: 'tighten',
    advice: expect.stringContaining('three quarters of that again'),
  });
});

it('checks by force and deflection with no mass', async () => {
  const checked = await measure('--span', '24in', '--deflection', '3/8in', '--force', '6lb', '--target', '90lb..100lb');
  expect(checked).toMatchObject({ verdict: 'ok', tensionN: expect.closeTo(96 * 4.448, 0) });
});

it('leaves an incomplete drive as it was when the reading cannot be used', async () => {
  const log = logIn();
  await run(['drives', 'import', fileHolding('Tag,Belt\nX,SPB2500\n', 'list.csv'), ...log]);
  expect((await run(['measure', 'X', '--span', '500mm', '--target', '400N..450N', '--hz', 'abc', ...log])).status).toBe(
    2,
  );
  expect((await run(['drives', 'list', '--json', ...log])).json()[0].options).toEqual({ belt: 'SPB2500' });
});

it("takes a manual's three figures in the dashboard's one question", () => {
  expect(optionsFrom('target', '40Hz..43Hz, new 47Hz..50Hz, replace below 30Hz')).toEqual({
    target: '40Hz..43Hz',
    targetNew: '47Hz..50Hz',
    replaceBelow: '30Hz',
  });
});
