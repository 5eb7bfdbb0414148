import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { CONVEYOR } from '../support/measuring.js';
import { freePort } from '../support/postgres.js';
import { inTerminal } from '../support/tmux.js';
import { pluckSound } from './browser.js';
import { hosted, PATIENTLY, phone, plant, served, showToCamera } from './phone.js';

test('walks a route with the server stopped, scanning labels that name an address which is gone', async (context) => {
  const site = plant();
  const { folder, command } = site;
  for (const tag of ['A-1', 'A-2', 'A-3'])
    await command('drives', 'add', tag, ...CONVEYOR, '--target-new', '500N..600N', '--route', 'roof');
  await command('drives', 'edit', 'A-1', '--belts', '2');
  await command('measure', 'A-2', '--finding', 'oil: from the gearbox', '--note', 'Bring rags.');
  await command('labels', '--url', 'https://192.168.1.20:8440/', '--out', 'labels.html');
  await command('drives', 'rename', 'A-3', 'B-3');
  const labels = Array.from(readFileSync(join(folder, 'labels.html'), 'utf8').matchAll(/href="([^"]*)"/g), ([, href]) =>
    href.replaceAll('&amp;', '&'),
  );
  const [camera, sound] = [join(folder, 'camera.y4m'), join(folder, 'plucks.wav')];
  showToCamera(camera, 'no label');
  writeFileSync(sound, pluckSound([47, 47, 47]));
  const server = await served(site, '--lan', '--host', '127.0.0.1');
  const { page, mishaps, tap, shows, type, exported, status } = await phone(context, sound, {
    camera,
    ignoreHTTPSErrors: true,
    serviceWorkers: 'block',
  });
  await page.goto(server.url, { waitUntil: 'networkidle' });
  await shows('3 of 3 due');
  await server.stop();
  const heading = page.getByRole('heading', { level: 1 });
  const scan = async (label: string, tag: string) => {
    showToCamera(camera, label);
    await tap('Scan');
    await shows(tag, heading);
  };

  await scan(labels[0], 'A-1');
  await tap('Listen');
  await shows(/Microphone/);
  await shows(/Belt 1\s+47\.0 Hz/);
  await shows(/Belt 2\s+47\.0 Hz/);
  await tap('Save');
  await shows(/Saved\. Not sent yet\. The log is out of reach[\s\S]*Go to A-2/);
  await page.getByLabel('Note for the record').fill('Guard bolt is stiff.');
  await tap('Save');
  await shows('1 unsent');

  await tap('Next');
  await shows(/Bring rags[\s\S]*Open finding: oil/);
  await type(40);
  await tap('Fixed');
  await tap('Findings');
  await page.getByLabel('Cracked belt').check();
  await page.getByLabel('A new belt').check();
  await scan(labels[2], 'B-3');
  await tap('Findings');
  await page.getByLabel('No access').check();
  await shows(/No access/, status);
  await tap('Save');
  await tap('Change');
  await page.getByRole('link', { name: /A-2.*Not saved/ }).click();
  await page.getByText('A spring gauge').click();
  await page.getByLabel('Force, in N').fill('37');
  await page.getByLabel('Deflection, in mm').fill('6.25');
  await tap('Record the check');
  await shows(/In range/, status);
  await tap('Save');

  await tap('Change');
  await page.getByText('Correct this drive').click();
  await page.getByLabel('Tag, if it has one').fill('NEW-1');
  await page.getByLabel(/^Span/).fill('500');
  await tap('Use this');
  await shows('NEW-1', heading);
  await page.evaluate(() => (location.hash = 'tag=A-3'));
  await shows('B-3', heading);
  await tap('Change');
  await page.getByText('Correct this drive').click();
  await page.getByLabel(/^Span/).fill('450');
  await tap('Use this');
  await shows('span 450 mm');

  await command('log', 'merge', await exported(join(folder, 'outbox.json')));
  expect((await command('log', 'list')).filter(({ voided }) => !voided).slice(1)).toMatchObject([
    { tag: 'A-1', note: 'Guard bolt is stiff.', belts: [{}, {}] },
    { tag: 'B-3', notMeasured: 'no-access' },
    {
      tag: 'A-2',
      fixed: ['oil'],
      evidence: 'gauge',
      belts: [{ asFound: { frequencyHz: 40 }, asLeft: { verdict: 'ok' } }],
    },
  ]);
  expect(await command('drives', 'list')).toMatchObject([
    { tag: 'A-1', isDue: false },
    { tag: 'A-2', why: 'new-belt', findings: [] },
    { tag: 'B-3', why: 'not-measured', spanM: 0.45, warnings: [] },
    { tag: 'NEW-1', spanM: 0.5 },
  ]);
  expect(mishaps).toEqual([]);
}, 300_000);

test('an owner loses no reading, finds the machine again, and meets none of the words of a plant', async (context) => {
  const site = plant();
  const host = await hosted(site);
  const { page, mishaps, tap, shows, type, exported, status } = await phone(context);
  await page.goto(host.url);
  await type(95);
  await page.reload();
  await shows('has not been saved yet');
  await page.getByText('A range in Hz').click();
  await page.getByLabel('From', { exact: true }).fill('100');
  await page.getByLabel('To', { exact: true }).fill('120');
  await page.getByLabel('What to call it').fill('My printer');
  await page.keyboard.press('Enter');
  await shows(/95\.0 Hz\s+Too loose/, status);
  await tap('Start again');
  await page.reload();
  await tap('Undo');
  await type(110);
  await tap('Save');
  await shows('Saved.');
  await page.getByLabel('Note for the record').fill('After the move.');
  await tap('Save');
  await shows(/Past readings\s+110\.0 Hz \(found at 95\.0 Hz\), in range\s+[^\n]*After the move\.\s+Where/);
  await tap('Share this result');
  await shows(
    /Belt tension of My printer[\s\S]*110\.0 Hz \(found at 95\.0 Hz\)\s+Target: 100\.0–120\.0 Hz\s+Result: in range/,
  );
  const file = await exported(join(site.folder, 'mine.json'));
  await shows('1 record in');
  expect(await page.locator('body').innerText()).not.toMatch(/outbox|unsent|beltsonic (log|web|drives)|--/);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({
    version: 3,
    records: [{}, { measurement: { note: 'After the move.' } }],
  });

  await page.goto(host.url);
  await shows(/My printer[\s\S]*As left\s+110\.0 Hz/);
  await type(80);
  await page.setViewportSize({ width: 844, height: 390 });
  await page.mouse.wheel(0, 500);
  const { y, height } = await status.boundingBox();
  expect([y >= 0, y + height <= 390, mishaps]).toEqual([true, true, []]);
});

test('keeps a record when the database fails, and exports what it can read', async (context) => {
  const site = plant();
  const { page, tap, shows, type, exported } = await phone(context);
  await page.goto(`${(await hosted(site)).url}#tag=X&target=45Hz..60Hz`);
  await type(50);
  await tap('Save');
  await shows('1 unsent');
  await page.evaluate(() => {
    IDBFactory.prototype.open = () => {
      throw new DOMException('Connection to Indexed Database server lost.', 'UnknownError');
    };
  });
  await page.evaluate(() => (location.hash = 'tag=Y&target=45Hz..60Hz'));
  await shows('Y', page.getByRole('heading', { level: 1 }));
  await type(55);
  await tap('Save');
  await shows('2 unsent');
  await site.command('log', 'merge', await exported(join(site.folder, 'part.json')));
  await shows('1 more cannot be read just now');
  expect(await site.command('log', 'list')).toMatchObject([{ frequencyHz: 55 }]);
  await page.reload();
  await site.command('log', 'merge', await exported(join(site.folder, 'all.json')));
  expect(await site.command('log', 'list')).toHaveLength(2);
});

test('sends again what went to a mistyped log', async (context) => {
  const [site, port] = [plant(), `${await freePort()}`];
  const { page, tap, shows, type } = await phone(context);
  const wrong = await served(site, '--port', port, '--log', join(site.folder, 'typo.sqlite'));
  expect(wrong.output.stderr).toContain('There is no log');
  await page.goto(`${wrong.url}#tag=X&target=45Hz..60Hz`);
  await type(50);
  await tap('Save');
  await shows('in the log');
  await wrong.stop();
  await page.goto((await served(site, '--port', port)).url);
  await expect.poll(() => site.command('log', 'list'), PATIENTLY).toMatchObject([{ tag: 'X' }]);
});

test('the same visit gives the same record on the page, in the dashboard and by the plain command', async (context) => {
  const site = plant();
  const drive = ['--belt', 'SPB2500', '--pulleys', '180mm,355mm', '--belts', '2'];
  await site.command('drives', 'add', 'F-1', ...drive);
  await site.command(
    'measure',
    'F-1',
    '--technician',
    'Night shift',
    '--each-belt',
    '--as-found',
    '25',
    '25.5',
    '--hz',
    '30',
    '30.2',
  );

  const terminal = inTerminal(context, ['measure', 'F-1'], { env: site.env });
  await terminal.shows('Which meter?');
  terminal.press('Enter');
  await terminal.shows('F-1 ·');
  for (const hz of ['25', '25.5', '30', '30.2']) terminal.press(hz, 'Enter');
  terminal.press('Enter');
  await terminal.shows('Saved as record');

  const { page, tap, shows, type } = await phone(context);
  await page.goto(`${(await served(site)).url}#tag=F-1`);
  await shows('2 × SPB2500');
  await type(25, 25.5, 30, 30.2);
  await tap('Save');
  await shows('in the log');
  const records = (await site.command('log', 'list')).map(
    ({ id, hash, takenAt, timeZone, technician, ...same }) => same,
  );
  expect(records).toEqual(Array(3).fill(records[0]));
});
