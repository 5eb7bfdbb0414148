import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'uqr';
import { expect, test } from 'vitest';
import { start } from '../support/command.js';
import { CONVEYOR } from '../support/measuring.js';
import { freePort } from '../support/postgres.js';
import { inTerminal } from '../support/tmux.js';
import { pluckSound } from './browser.js';
import { hosted, PATIENTLY, phone, plant } from './phone.js';

/** One frame of video with a QR code in its middle, for Chromium's camera. */
function showToCamera(path: string, text: string) {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const [width, height, scale] = [640, 480, Math.floor(420 / size)];
  const moduleAt = (x, y) => data[Math.floor((y - 30) / scale)]?.[Math.floor((x - 110) / scale)];
  const luma = Buffer.from(
    Array.from({ length: width * height }, (_, at) => (moduleAt(at % width, Math.floor(at / width)) ? 30 : 220)),
  );
  const header = `YUV4MPEG2 W${width} H${height} F10:1 Ip A1:1 C420jpeg\nFRAME\n`;
  writeFileSync(path, Buffer.concat([Buffer.from(header), luma, Buffer.alloc((width * height) / 2, 128)]));
}

async function served({ env }, ...more: string[]) {
  const server = start(['web', '--port', '0', '--json', ...more], { env });
  await expect.poll(() => server.output.stdout, PATIENTLY).toContain('\n');
  const stop = async () => server.child.kill() && (await server.finished);
  return { url: JSON.parse(server.output.stdout).url, stop, output: server.output };
}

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
  await shows(/Belt 1\s+47\.0 Hz\s+Belt 2\s+47\.0 Hz/);
  await tap('Save');
  await shows(/Saved\. Not sent yet\. The log is out of reach[\s\S]*Go to A-2/);
  await page.getByLabel('Note for the record').fill('Guard bolt is stiff.');
  await tap('Save');
  await shows('3 unsent');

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
  await shows(/Past readings\s+110\.0 Hz, in range\s+[^\n]*After the move\.\s+Where/);
  await tap('Share this result');
  await shows(
    /Belt tension of My printer[\s\S]*110\.0 Hz \(found at 95\.0 Hz\)\s+Target: 100\.0–120\.0 Hz\s+Result: in range/,
  );
  const file = await exported(join(site.folder, 'mine.json'));
  await shows('1 record in');
  expect(await page.locator('body').innerText()).not.toMatch(/outbox|unsent|beltsonic (log|web|drives)|--/);
  expect(JSON.parse(readFileSync(file, 'utf8'))).toMatchObject({
    version: 1,
    records: [{ measurement: { note: 'After the move.' } }],
  });

  await page.goto(host.url);
  await shows(/My printer[\s\S]*Last check\s+110\.0 Hz/);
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
  await site.command('measure', 'F-1', '--each-belt', '--as-found', '25', '25.5', '--hz', '30', '30.2');

  const terminal = inTerminal(context, ['measure', 'F-1'], { env: site.env });
  await terminal.shows('Which meter?');
  terminal.press('Enter');
  await terminal.shows('F-1 ·');
  for (const hz of ['25', '25.5', '30', '30.2']) terminal.press(hz, 'Enter', 'Tab');
  terminal.press('Enter');
  await terminal.shows('Saved as record');

  const { page, tap, shows, type } = await phone(context);
  await page.goto(`${(await served(site)).url}#tag=F-1`);
  await shows('2 × SPB2500');
  for (const hz of [25, 25.5, 30, 30.2]) await type(hz).then(() => tap('Next'));
  await tap('Save');
  await shows('in the log');
  const records = (await site.command('log', 'list')).map(
    ({ id, hash, takenAt, timeZone, technician, ...same }) => same,
  );
  expect(records).toEqual(Array(3).fill(records[0]));
});

test("opens a phone's storage of the first version whole", async (context) => {
  const site = plant();
  const { page, shows, exported } = await phone(context);
  await page.goto((await hosted(site)).url);
  const [record] = JSON.parse(readFileSync('fixtures/outbox-version-1.json', 'utf8')).records;
  const route = JSON.parse(readFileSync('fixtures/route-version-1.json', 'utf8'));
  await shows('No drive chosen');
  await page.evaluate(
    async ([record, route]) => {
      localStorage.setItem('beltsonic settings', '{"technician":"Day shift"}');
      const opening = indexedDB.open('beltsonic', 1);
      await new Promise((resolve) => opening.addEventListener('success', resolve));
      const writing = opening.result.transaction(['records', 'slips', 'route'], 'readwrite');
      const { takenAt, tag, frequencyHz, verdict } = record.measurement;
      writing.objectStore('records').put(record);
      writing
        .objectStore('slips')
        .put({ hash: record.hash, takenAt, tag, frequencyHz, verdict, state: 'waiting', refusal: null });
      writing.objectStore('route').put(route, location.pathname);
      await new Promise((resolve) => writing.addEventListener('complete', resolve));
    },
    [record, route],
  );
  await page.reload();
  await shows(/1 unsent[\s\S]*HTD-1[\s\S]*CONV-1 46\.1 Hz, in range/);
  expect(await page.getByLabel('Your name').inputValue()).toBe('Day shift');
  const merged = await site.command('log', 'merge', await exported(join(site.folder, 'outbox.json')));
  expect(merged).toMatchObject([{ added: { measurement: 1 } }]);
});
