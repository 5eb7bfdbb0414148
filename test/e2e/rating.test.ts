import { join } from 'node:path';
import { expect, test } from 'vitest';
import { run, scratchFolder } from '../support/command.js';

const WEDGE = '--belt SPA1857 --pulleys 140mm,280mm --power 15kW --rpm 1440';
const DUTY = '--machine fan --start heavy --hours 24';

function inNewLog() {
  const env = { BELTSONIC_LOG: join(scratchFolder(), 'audit.sqlite') };
  return (line: string) => run(line.split(' '), { env });
}

const widest = (text: string) =>
  Math.max(...text.split('\n').map((line) => (line.startsWith('beltsonic ') ? 0 : line.length)));

test('check shows its working and a remedy, and exits with 4 only when overloaded', async () => {
  const beltsonic = inNewLog();
  const text = await beltsonic(`check ${WEDGE} ${DUTY} --belts 3`);
  for (const part of ['Overloaded: 8.1 % short', 'Fit 4 belts', '× 1.4', '6.33 kW', '× 0.95', 'Challenge'])
    expect(text.stdout).toContain(part);
  expect([text.status, widest(text.stdout) <= 80]).toEqual([4, true]);
  const adequate = await beltsonic(`check ${WEDGE} ${DUTY} --belts 4 --json`);
  expect(adequate.json()).toMatchObject([
    { verdict: 'adequate', designPowerW: expect.closeTo(21_000), capacityW: expect.closeTo(25_732, 0), warnings: [] },
  ]);
  const unrated = await beltsonic('check --belt 5L560 --pulleys 5in,7in --power 1hp --rpm 1750 --json');
  expect(unrated.json()).toMatchObject([{ verdict: 'not-rated', capacityW: null }]);
  expect([adequate.status, unrated.status]).toEqual([0, 0]);
});

test('a registered drive keeps its duty, is warned of everywhere, and is diagnosed from the log', async () => {
  const beltsonic = inNewLog();
  expect(await beltsonic(`drives add F-1 ${WEDGE} --machine fna`)).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('--machine'),
  });
  expect((await beltsonic(`drives add F-1 ${WEDGE} ${DUTY} --belts 3`)).stdout).toContain('overloaded');
  expect((await beltsonic('check F-1')).status).toBe(4);
  for (const line of ['target F-1 --json', 'measure F-1 --hz 40 --json']) {
    expect((await beltsonic(line)).json().at(-1).warnings).toContainEqual(
      expect.objectContaining({ code: 'overloaded' }),
    );
  }
  const causes = (await beltsonic('diagnose belts squeal --tag f-1 --json')).json();
  expect(causes.slice(0, 2)).toMatchObject([
    {
      symptom: 'slips',
      cause: 'too-loose',
      remedy: 'Tighten to the target',
      evidence: expect.stringContaining('40.0 Hz'),
    },
    { cause: 'overloaded', evidence: expect.stringContaining('Fit 4 belts') },
  ]);
  expect(widest((await beltsonic('diagnose runs-hot --tag F-1')).stdout)).toBeLessThanOrEqual(80);
});

test('the command that select prints registers a drive that passes check', async () => {
  const beltsonic = inNewLog();
  const { stdout } = await beltsonic(`select --power 15kW --rpm 1440 --driven-rpm 720 --centre 24in ${DUTY}`);
  expect(stdout).toMatch(/hp against .* lbf/s);
  expect(widest(stdout)).toBeLessThanOrEqual(80);
  const added = await beltsonic(/^beltsonic (drives add .*)$/m.exec(stdout)?.[1] ?? '');
  expect([added.status, added.stdout.includes('Warning')]).toEqual([0, false]);
  expect((await beltsonic('check TAG --json')).json()).toMatchObject([{ verdict: 'adequate', warnings: [] }]);
});

test('select says which limit to relax, and prints no candidate', async () => {
  const result = await inNewLog()(
    'select --power 15kW --rpm 1440 --driven-rpm 720 --section SPB --max-pulley 200mm --json',
  );
  expect(result).toMatchObject({ status: 4, stdout: '', stderr: expect.stringContaining('--max-pulley 280mm') });
});

test('diagnose lists the symptoms', async () => {
  expect((await inNewLog()('diagnose')).stdout).toMatch(/^jumps-teeth +Belt jumps teeth/m);
});
