import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { run, scratchFolder } from '../support/command.js';
import { CONVEYOR, logIn, recordsIn } from '../support/measuring.js';
import { inTerminal } from '../support/tmux.js';

const SHIFTED = new URL('../support/shifted-clock.js', import.meta.url).href;
const FAN = ['--belt', 'A48', '--pulleys', '4in,8in'];

function plant() {
  const folder = scratchFolder();
  let day = 0;
  const beltsonic = (...args) =>
    run([...args, '--log', 'plant.sqlite'], {
      cwd: folder,
      env: { SHIFT_DAYS: `${day - 400}`, NODE_OPTIONS: `--import=${SHIFTED}` },
    });
  const json = async (...args) => (await beltsonic(...args, '--json')).json();
  return {
    beltsonic,
    json,
    goTo: (next) => (day = next),
    due: async (...more) =>
      Object.fromEntries((await json('drives', 'list', '--due', ...more)).map(({ tag, why }) => [tag, why])),
    written: async (name, ...args) =>
      (await beltsonic(...args, '--out', name)) && readFileSync(join(folder, name), 'utf8'),
  };
}

it('lives a year at a plant', async () => {
  const { beltsonic, json, goTo, due, written } = plant();
  for (const tag of ['STEADY', 'SLIPPING', 'LOCKED']) await beltsonic('drives', 'add', tag, ...CONVEYOR);
  for (const tag of ['WORN', 'CRACKED']) await beltsonic('drives', 'add', tag, ...FAN, '--belts', '2');
  const hzOf = async (...more) => `${(await json('target', ...FAN, ...more))[0].target.aimHz.toFixed(1)}`;
  const [usedHz, newHz] = [await hzOf(), await hzOf('--condition', 'new')];

  await beltsonic('measure', 'STEADY', '--hz', '48.8', '--technician', 'Early shift');
  await beltsonic('measure', 'SLIPPING', '--hz', '47');
  await beltsonic('measure', 'WORN', '--hz', usedHz, '--finding', 'worn-sheave: motor side');
  await beltsonic('measure', 'CRACKED', '--hz', usedHz, '--finding', 'cracked-belt', '--note', 'Order two.');
  expect(
    (await beltsonic('measure', 'LOCKED', '--not-measured', 'no-access', '--note', 'Ask for the key.')).status,
  ).toBe(0);
  expect(await json('log', 'list', '--tag', 'LOCKED')).toMatchObject([
    { frequencyHz: null, notMeasured: 'no-access', findings: [] },
  ]);
  expect(await due()).toEqual({ CRACKED: 'finding', LOCKED: 'not-measured', WORN: 'finding' });
  expect(await json('log', 'list', '--by', 'early SHIFT')).toMatchObject([{ tag: 'STEADY' }]);
  expect((await beltsonic('log', 'list', '--technician', 'Early shift')).stderr).toContain('--by "Early shift"');

  goTo(70);
  expect(Object.keys(await due('--within', '30d'))).toHaveLength(5);
  expect(await json('drives', 'spares', '--due')).toMatchObject([
    { belt: '1040-8M-50', belts: 1, drives: 1 },
    { belt: 'A48', belts: 4, drives: 2 },
  ]);
  const lists = [
    (await beltsonic('drives', 'list')).stdout,
    (await beltsonic('drives', 'show', 'WORN')).stdout,
    await written('work.csv', 'drives', 'list', '--due'),
    await written('sheet.html', 'drives', 'sheet'),
    (await written('audit.html', 'report')).split('<h2>Results')[0],
    (await beltsonic('measure', 'WORN', '--hz', usedHz, '--no-log')).stdout,
  ];
  for (const list of lists) expect(list).toContain('worn sheave');
  expect((await json('diagnose', 'loses-tension', '--tag', 'WORN'))[0]).toMatchObject({
    cause: 'worn-pulley',
    standing: 'found',
  });

  goTo(90);
  await beltsonic('measure', 'STEADY', '--hz', '47.8');
  await beltsonic('measure', 'SLIPPING', '--as-found', '43.3', '--hz', '47');
  const [replaced] = await json(
    'measure',
    'CRACKED',
    '--as-found',
    usedHz,
    '--new-belt',
    '--hz',
    newHz,
    '--note',
    'Both belts.',
  );
  expect(replaced).toMatchObject({ decision: 'leave', note: 'Both belts.', openFindings: [] });
  expect(replaced.belts).toMatchObject([
    { asFound: { frequencyHz: +usedHz, verdict: 'ok' }, asLeft: { frequencyHz: +newHz } },
  ]);
  expect(await due()).toEqual({ CRACKED: 'new-belt', LOCKED: 'not-measured', WORN: 'finding' });
  goTo(91);
  expect((await beltsonic('measure', 'CRACKED', '--hz', usedHz)).stdout).toMatch(/Note of .*Both belts[\s\S]*in range/);
  expect((await beltsonic('measure', 'WORN', '--fixed', 'worn-sheave')).status).toBe(0);
  expect(await due()).toEqual({ LOCKED: 'not-measured', WORN: 'interval' });

  goTo(180);
  await beltsonic('measure', 'STEADY', '--hz', '46.9');
  await beltsonic('measure', 'SLIPPING', '--as-found', '43.3', '--hz', '47');
  expect((await beltsonic('measure', 'WORN', '--belt', 'A47', '--hz', usedHz)).stderr).toContain(
    'drives edit WORN --belt A47',
  );
  expect(await json('measure', 'WORN', '--belt', 'A47', '--hz', usedHz, '--correct')).toMatchObject([
    { verdict: 'ok' },
  ]);
  const [stray] = await json('measure', ...CONVEYOR, '--hz', '40');
  const strayName = `No tag, ${stray.id.slice(0, 6)}`;
  expect(await due()).toEqual({ LOCKED: 'not-measured', SLIPPING: 'losing-tension', [strayName]: 'out-of-range' });
  await beltsonic('drives', 'add', 'FOUND', ...CONVEYOR);
  expect(await json('log', 'move', stray.id, 'FOUND')).toMatchObject([
    { tag: 'FOUND', frequencyHz: 40, takenAt: stray.takenAt },
  ]);
  await beltsonic('drives', 'rename', 'STEADY', 'CV-1');
  await beltsonic('drives', 'add', 'NEVER', ...CONVEYOR);

  goTo(270);
  expect(await json('measure', 'STEADY', '--hz', '46')).toMatchObject([{ tag: 'CV-1' }]);
  expect((await beltsonic('drives', 'add', 'STEADY', ...CONVEYOR)).stderr).toContain('was the tag of CV-1');
  await beltsonic('measure', 'CRACKED', '--finding', 'broken-belt');
  await beltsonic('measure', 'CRACKED', '--new-belt', 'A49');

  goTo(355);
  expect(await json('drives', 'show', 'CV-1')).toMatchObject([
    { isDue: false, losingTension: null, history: [{}, {}, {}, {}] },
  ]);
  const [cracked] = await json('drives', 'show', 'CRACKED');
  expect(cracked).toMatchObject({ why: 'new-belt', findings: [], options: { belt: 'A49', condition: 'new' } });
  expect(cracked.belts.map(({ marking, days }) => [marking, days])).toEqual([
    ['A48', 90],
    ['A48', 180],
    ['A49', 85],
  ]);
  const report = await written('audit.html', 'report');
  expect(report).toMatch(/NEVER[^\n]*85 days overdue/);
  expect(report).toMatch(/LOCKED[^\n]*no access\. Ask for the key[^\n]*355 days overdue/);
  expect(await json('log', 'verify')).toMatchObject([{ ok: true }]);
}, 400_000);

it('applies a mass that is far from the catalogue only after a yes, and takes it back', async () => {
  const { beltsonic, json } = plant();
  for (const [tag, belt] of [
    ['B-1', 'B56'],
    ['B-2', 'B60'],
    ['A-1', 'A48'],
  ])
    await beltsonic('drives', 'add', tag, '--belt', belt, '--span', '500mm');
  const masses = async () => (await json('drives', 'list')).map(({ massKgPerM }) => massKgPerM);
  const [before, clip] = [await masses(), ['calibrate', 'B-1', '--clip', '38g', '--hz', '40', '--clipped-hz', '32.4']];
  expect(await beltsonic(...clip)).toMatchObject({
    status: 2,
    stdout: expect.stringContaining('2 drives: B-1, B-2'),
    stderr: expect.stringContaining('--yes'),
  });
  expect(await masses()).toEqual(before);
  const [{ id, value }] = await json(...clip, '--yes');
  expect(await masses()).toEqual([before[0], value, value]);
  expect((await beltsonic('log', 'void', id, '--reason', 'the clip weighs 25 g')).status).toBe(0);
  expect(await masses()).toEqual(before);
});

it('records a finding, a new belt and a locked room in the dashboard', async (context) => {
  const log = logIn();
  for (const tag of ['A-1', 'A-2'])
    await run(['drives', 'add', tag, ...CONVEYOR, '--target-new', '500N..600N', '--route', 'roof', ...log]);
  await run(['measure', 'A-1', '--finding', 'oil: from the gearbox', '--technician', 'Night shift', ...log]);
  const terminal = inTerminal(context, ['audit', 'roof', ...log]);
  const press = async (keys, wanted) => {
    for (const key of keys) terminal.press(key);
    await terminal.shows(wanted);
  };
  await terminal.shows('Which meter?');
  await press(['Enter'], 'open finding: oil');
  await press(['Enter'], 'from the gearbox');
  await press(['40', 'Enter'], 'TOO LOOSE');
  await press(['f'], 'Fixed: oil');
  await press(['Space', 'Down', 'Down', 'Space'], '1° out of line');
  await press(['n', 'by 2 mm', 'Enter', 'Enter', 'b'], /target 500–600 N[\s\S]*belt replaced/);
  await press(['52.5', 'Enter'], /IN RANGE[\s\S]*old belt 319 N ▲ too loose +→ +new belt/);
  await press(['Enter'], 'Saved A-1');
  await press(['Enter'], 'A-2 ·');
  await press(['n', 'locked', 'Enter', 'x'], 'Why is there no reading?');
  await press(['Enter'], 'NO ACCESS');
  await press(['Escape'], 'Save this visit');
  await press(['y'], /A-2.*not measured/i);
  terminal.press('q');
  expect(await terminal.exits()).toBe(0);
  expect((await recordsIn(log)).slice(1)).toMatchObject([
    {
      fixed: ['oil'],
      findings: [{ code: 'misaligned', note: 'by 2 mm' }],
      belts: [{ asFound: { frequencyHz: 40 }, asLeft: { verdict: 'ok' } }],
    },
    { tag: 'A-2', notMeasured: 'no-access', note: 'locked' },
  ]);
});

it('offers in the dashboard to correct the register', async (context) => {
  const log = logIn();
  await run(['drives', 'add', 'RTU-3', ...FAN, ...log]);
  const terminal = inTerminal(context, ['measure', 'RTU-3', '--belt', 'A47', ...log]);
  await terminal.shows('Which meter?');
  terminal.press('Enter');
  await terminal.shows('Correct the register to belt A47?');
  terminal.press('y');
  await terminal.shows('The register is corrected');
  terminal.press('e', 'Enter', '2', 'Enter', 'Enter', 'Enter');
  await terminal.shows('2 × A47');
  expect((await run(['drives', 'list', '--json', ...log])).json()).toMatchObject([
    { options: { belt: 'A47', belts: '2' } },
  ]);
});

it("a new belt keeps the new belt's target for its run-in time", async () => {
  const folder = scratchFolder();
  const after = (hours: number, line: string) =>
    run([...line.split(' '), '--json'], {
      env: {
        BELTSONIC_LOG: join(folder, 'log.sqlite'),
        SHIFT_DAYS: String(hours / 24),
        NODE_OPTIONS: `--import=${SHIFTED}`,
      },
    });
  const decided = async (hours: number, line: string) => (await after(hours, `measure ${line}`)).json()[0].decision;
  const robot = '--target 73.4-78.5Hz --target-new 87.8-92.1Hz --condition new';
  await after(0, `drives add R ${robot}`);
  await after(0, `drives add S ${robot} --run-in 3d`);
  await after(0, `drives add T ${robot}`);
  expect([await decided(0, 'R --hz 90'), await decided(0, 'R --hz 89'), await decided(0, 'S --hz 90')]).toEqual([
    'leave',
    'leave',
    'leave',
  ]);
  expect([await decided(1, 'T --hz 76 --condition used'), await decided(1, 'T --hz 76')]).toEqual(['leave', 'leave']);
  expect([await decided(11, 'R --hz 89'), await decided(13, 'R --hz 89')]).toEqual(['leave', 'slacken']);
  expect([await decided(48, 'S --hz 89'), await decided(73, 'S --hz 89')]).toEqual(['leave', 'slacken']);
  expect([await decided(80, 'R --new-belt --hz 90'), await decided(81, 'R --hz 89')]).toEqual(['leave', 'leave']);
  await after(82, 'drives edit R --condition used');
  expect(await decided(83, 'R --hz 76')).toBe('leave');
});
