import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { STOCKS } from '../../src/report/paper/label-stock.js';
import { run, scratchFolder } from '../support/command.js';
import { phone, plant } from './phone.js';

const PLANT = `Tag,Location,Route,Belt,Pulleys,Belts,Condition
AHU-3,<b>Roof</b>,Roof,SPB2500,"180mm,355mm",2,new
EF-9,,Roof,SPZ1500,,,
P-7,,Yard,XPA1400,"125mm,200mm",,
`;

test("labels and the route sheet give the terminal's targets, and say which drive has none", async () => {
  const cwd = scratchFolder();
  const command = (...args: string[]) => run([...args, '--log', 'log.sqlite'], { cwd });
  writeFileSync(join(cwd, 'plant.csv'), PLANT);
  await command('drives', 'import', 'plant.csv');
  const bands = [];
  for (const condition of ['new', 'used']) {
    const [{ target }] = (await command('target', 'AHU-3', '--condition', condition, '--json')).json();
    bands.push(`${target.minHz.toFixed(1)}–${target.maxHz.toFixed(1)} Hz`, `${target.gauge.minN.toFixed(1)}–`);
  }
  const [newHertz, newGauge, usedHertz, usedGauge] = bands;

  const labelled = await command('labels', '--route', 'roof', '--url', 'http://plant.example/', '--out', 'labels.html');
  expect(labelled).toMatchObject({ status: 0, stdout: expect.stringContaining('Wrote 1 drive') });
  expect(labelled.stderr).toMatch(/EF-9 has no target.*only to an https/s);
  const labels = readFileSync(join(cwd, 'labels.html'), 'utf8');
  for (const text of ['2 × SPB2500', newHertz, usedHertz, usedGauge, '&lt;b&gt;Roof']) expect(labels).toContain(text);

  expect((await command('drives', 'sheet', '--route', 'roof', '--out', 'route.html')).status).toBe(0);
  const sheet = readFileSync(join(cwd, 'route.html'), 'utf8');
  for (const text of [`<b>${newHertz}`, newGauge, `Once run in: ${usedHertz}`, 'No target', '&lt;b&gt;Roof']) {
    expect(sheet).toContain(text);
  }
  expect([sheet.match(/class="number"/g).length, sheet.includes('P-7')]).toEqual([3, false]);
  expect(await command('drives', 'sheet', '--route', 'rof', '--out', 'route.html')).toMatchObject({
    status: 2,
    stderr: expect.stringContaining('Did you mean Roof'),
  });
});

test.for(Object.keys(STOCKS))('labels on %s hold all their words, and fill whole sheets', async (stock, context) => {
  const { folder, env, command } = plant();
  const long = ['--location', 'Building 12, roof plant room, east side, behind the chiller', '--replace-below', '20lb'];
  await command(
    'drives',
    'add',
    'AHU-12-SUPPLY-FAN-2',
    '--belt',
    'B56',
    '--pulleys',
    '4.4in,8in',
    '--power',
    '40hp',
    '--rpm',
    '1750',
    ...long,
  );
  await command('drives', 'add', 'GT', '--belt', '400-2GT-6', '--span', '150mm');
  await command('drives', 'add', 'PRINTER', '--preset', 'voron-ab');
  writeFileSync(
    join(folder, 'more.csv'),
    `Tag,Belt,Span\n${Array.from({ length: 8 }, (_, at) => `F-${at},A48,16in`).join('\n')}`,
  );
  await command('drives', 'import', 'more.csv');
  const { stderr } = await run(
    ['labels', '--url', 'https://10.0.0.7:8440/', '--stock', stock, '--out', 'labels.html'],
    { env, cwd: folder },
  );
  expect(stderr).toContain('likely to change');
  const { page } = await phone(context, undefined, { isMobile: false, viewport: { width: 1000, height: 1200 } });
  await page.goto(`file://${folder}/labels.html`);
  const overflows = await page
    .locator('article')
    .evaluateAll((labels) => labels.map((label) => label.scrollHeight - label.clientHeight));
  expect(overflows).toEqual(Array(11).fill(0));
  expect(await page.locator('body').innerText()).toMatch(/Overloaded[\s\S]*1\/4 in[\s\S]*manual wins/);
  const sheets = (await page.pdf({ preferCSSPageSize: true })).toString('latin1').match(/\/Type\s*\/Page\b/g);
  expect(sheets).toHaveLength(2);
});

test("paper takes a manual's own terms, has a tick for an open finding, and fits a phone's screen", async (context) => {
  const { folder, command } = plant();
  await command(
    'drives',
    'add',
    'TOWER',
    '--target',
    '1/4in..5/16in at 10lb',
    '--target-new',
    'max 1/4in at 10lb',
    '--run-in',
    '2h',
  );
  await command('drives', 'add', 'FAN', '--belt', 'A48', '--span', '16in', '--replace-below', '25Hz');
  await command('measure', 'TOWER', '--deflection', '3/8in');
  await command('measure', 'FAN', '--hz', '60', '--finding', 'worn-sheave');
  await command('labels', '--url', 'https://example.com/', '--out', 'labels.html', '--units', 'imperial');
  await command('drives', 'sheet', '--out', 'route.html', '--units', 'imperial');
  const { page, shows } = await phone(context);
  for (const name of ['labels', 'route']) {
    await page.goto(`file://${folder}/${name}.html`);
    await shows('1/4 to 5/16 in under 10lb');
    await shows('at most 1/4 in under 10lb');
    await shows('Replace below 25.0 Hz');
    const boxes = await page
      .locator('article, td[rowspan]:not(:empty)')
      .evaluateAll((all) => all.map((each) => each.getBoundingClientRect().toJSON()));
    const screenWidth = page.viewportSize().width;
    expect(
      boxes.filter(({ left, right, width }) => left < 0 || right > screenWidth || width < screenWidth / 2),
    ).toEqual([]);
  }
  await shows(/Open finding: .* Fixed/);
  await shows('10.0 lbf at 3/8 in, too loose');
});
