import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import jsQR from 'jsqr';
import { expect, test } from 'vitest';
import { textOf, transmissionsOf } from '../meters/collect.js';
import { start } from '../support/command.js';
import { pluckSound } from './browser.js';
import { hosted, PATIENTLY, phone, plant } from './phone.js';

const FAN = ['--belt', 'SPB2500', '--pulleys', '180mm,355mm'];
const FAN_ADDRESS = 'tag=AHU-3&belt=SPB2500&pulleys=180mm,355mm';
const MARKUP = '<img src=x onerror="alert(1)">&#1';

test('with no signal: pluck to verdict as `analyze` gives it, then save, export and merge', async (context) => {
  const { folder, command } = plant();
  const sound = join(folder, 'plucks.wav');
  writeFileSync(sound, pluckSound([61.3, 61.3, 61.3]));
  const host = await hosted({ folder, command });
  const sizes = readdirSync(join(folder, 'site')).map(
    (name) => gzipSync(readFileSync(join(folder, 'site', name))).length,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(300_000);

  const { page, mishaps, tap, shows, exported, status } = await phone(context, sound, {
    viewport: { width: 320, height: 568 },
  });
  const origins = new Set();
  page.context().on('request', (request) => origins.add(new URL(request.url()).origin));
  await page.goto(`${host.url}index.html#${FAN_ADDRESS}`);
  await page.evaluate(() => navigator.serviceWorker.ready);
  host.close();
  await page.reload();
  await tap('Listen');
  await shows(/61\.3 Hz\s+Too tight\s+Slacken to/, status);
  await tap('Save');
  await shows('1 unsent');
  await shows(/slacken to [\d.]+ Hz/i);
  expect(await page.getByRole('img', { name: /Ring|Spectrum/ }).count()).toBe(2);
  expect(await page.evaluate(() => document.documentElement.scrollWidth)).toBe(320);

  await page.reload();
  await shows('1 unsent');
  await tap('Begin another visit');
  await page.getByLabel('Open a recording').setInputFiles(sound);
  await shows('This is a new visit');
  await shows(/61\.3 Hz\s+Too tight\s+Slacken to/, status);
  await tap('Save');
  await shows('2 unsent');
  const outbox = await exported(join(folder, 'outbox.json'));
  await shows('not known to be merged');
  await shows('2 unsent');

  const merges = await command('log', 'merge', outbox, outbox);
  expect(merges.map(({ added }) => added.measurement)).toEqual([2, 0]);
  const [analysed] = await command('analyze', sound, ...FAN);
  const records = await command('log', 'list');
  const [heard, recorded] = ['microphone', 'file'].map((kind) => records.find(({ meter }) => meter.kind === kind));
  expect(heard).toMatchObject({ tag: 'AHU-3', evidence: 'plucks', verdict: 'high', target: analysed.target });
  expect(heard.frequencyHz / analysed.frequencyHz).toBeCloseTo(1, 3);
  expect(recorded.tensionN).toBeCloseTo(analysed.tensionN, 6);
  await command('log', 'verify');
  await command('report', '--out', 'report.html');
  expect(readFileSync(join(folder, 'report.html'), 'utf8')).toContain('Spectrum');
  expect([...origins]).toEqual([new URL(host.url).origin]);
  expect(mishaps).toEqual([]);
});

test('served over HTTPS: lists what is due, measures a set, and sends once the log is back', async (context) => {
  const { folder, env, command } = plant();
  await command('drives', 'add', MARKUP, '--target', '45Hz..60Hz', '--belts', '2', '--location', MARKUP);
  const server = start(['web', '--lan', '--host', '127.0.0.1', '--port', '0', '--json'], { env });
  await expect.poll(() => server.output.stdout, PATIENTLY).toContain('\n');
  const { page, mishaps, tap, shows, type, exported, status } = await phone(context, undefined, {
    ignoreHTTPSErrors: true,
  });
  await page.goto(JSON.parse(server.output.stdout).url);
  await shows('Due: never measured');
  expect(page.url()).not.toContain('token');
  await page.getByRole('link', { name: MARKUP }).click();
  await shows(MARKUP, page.getByRole('heading', { level: 1 }));
  await tap('Listen');
  await shows('allow the microphone');

  await type(40);
  await shows('Pluck belt 2', status);
  await type(41);
  await shows(/40\.0 Hz\s+Too loose\s+Tighten to/, status);
  await type(52, 52);
  await tap('Next');
  await shows(/As found\s+40\.0 Hz\s+too loose\s+As left\s+52\.0 Hz\s+in range/);
  await page.getByLabel('Your name').fill('Ada');
  await page.context().setOffline(true);
  await tap('Save');
  await shows(/Saved.* Not sent yet. The log is out of reach/);
  await shows('1 unsent');
  const outbox = await exported(join(folder, 'outbox.json'));
  await page.context().setOffline(false);
  await shows('0 unsent');

  const [record, ...others] = await command('log', 'list');
  expect([record, others]).toMatchObject([{ tag: MARKUP, technician: 'Ada', evidence: 'typed', tensionN: null }, []]);
  expect(record.belts.map(({ asFound }) => asFound.frequencyHz)).toEqual([40, 41]);
  expect(await command('log', 'merge', outbox)).toMatchObject([{ added: { measurement: 0 } }]);
  await tap('Begin another visit');
  await type(60);
  await tap('Next');
  await shows(/Plucks\s+60\.0\s+✓[\s\S]*Last check/);
  await tap('Change');
  await shows('0 of 1 due');
  expect([await page.locator('img').count(), mishaps]).toEqual([0, []]);
});

/** The address in each label's QR code, read from its picture as a camera would. */
async function scanLabels(page, path: string) {
  await page.goto(`file://${path}`);
  const codes = await page.getByRole('img', { name: 'QR code' }).evaluateAll((svgs) =>
    Promise.all(
      svgs.map(async (svg) => {
        const drawing = new OffscreenCanvas(360, 360).getContext('2d');
        const scale = 360 / svg.viewBox.baseVal.width;
        drawing.fillStyle = 'white';
        drawing.fillRect(0, 0, 360, 360);
        drawing.scale(scale, scale);
        drawing.fillStyle = 'black';
        drawing.fill(new Path2D(svg.querySelector('path').getAttribute('d')));
        return drawing.getImageData(0, 0, 360, 360).data.join();
      }),
    ),
  );
  return codes.map((pixels) => jsQR(Uint8ClampedArray.from(pixels.split(',')), 360, 360).data);
}

test("a label and a route file give the terminal's target, and a later route file confirms what was merged", async (context) => {
  const { folder, command } = plant();
  const own = {
    name: 'Kiln strap',
    family: 'v',
    masses: [{ mass: '0.21kg/m', source: 'Works' }],
    target: { band: '400N..480N', source: 'Works' },
  };
  writeFileSync(join(folder, 'own.json'), JSON.stringify({ belts: [own] }));
  await command(
    'drives',
    'add',
    'K-1',
    '--belt',
    'Kiln strap',
    '--span',
    '500mm',
    '--route',
    'yard',
    '--catalogue',
    'own.json',
  );
  await command('calibrate', 'K-1', '--clip', '12g', '--hz', '45', '--clipped-hz', '40.8', '--catalogue', 'own.json');
  const [{ target }] = await command('target', 'K-1', '--catalogue', 'own.json');
  const host = await hosted({ folder, command });
  await command('labels', '--url', `${host.url}?token=secret`, '--out', 'labels.html', '--catalogue', 'own.json');
  expect(readFileSync(join(folder, 'labels.html'), 'utf8')).not.toContain('secret');

  const { page, mishaps, tap, shows, type, exported, status } = await phone(context);
  const [address] = await scanLabels(page, join(folder, 'labels.html'));
  const measure = async (unsent: number) => {
    await type(45);
    await shows(/In range/, status);
    await tap('Save');
    await shows(`${unsent} unsent`);
  };
  await page.goto(address);
  await measure(1);

  await page.goto(`${host.url}#tag=k-1`);
  await shows('does not know k-1');
  await page.getByLabel('Open a route file').setInputFiles(join(folder, 'own.json'));
  await shows('own.json is not a whole route file');
  const openRoute = async () => {
    await command('drives', 'export', '--out', 'route.json', '--catalogue', 'own.json');
    await page.getByLabel('Open a route file').setInputFiles(join(folder, 'route.json'));
  };
  await openRoute();
  await shows('Kiln strap');
  await tap('Begin another visit');
  await measure(2);

  await command('log', 'merge', await exported(join(folder, 'outbox.json')));
  const records = await command('log', 'list', '--route', 'yard');
  expect(records).toHaveLength(2);
  for (const key of ['minN', 'maxN', 'minHz', 'nominalHz', 'maxHz']) {
    for (const record of records) expect(record.target[key]).toBeCloseTo(target[key], 3);
  }
  await tap('Change');
  await openRoute();
  await shows('0 unsent');

  await page.goto(`${host.url}#belt=${encodeURIComponent(MARKUP)}&span=400mm`);
  await shows('<img src=x');
  await page.getByText('A range in Hz').click();
  await page.getByLabel('From', { exact: true }).fill('100');
  await page.getByLabel('To', { exact: true }).fill('120');
  await page.keyboard.press('Enter');
  await shows('Target 100.0–120.0 Hz');
  expect([await page.locator('img').count(), mishaps]).toEqual([0, []]);
});

test('says what is wrong, and loses nothing: an insecure address, a hidden page, a pulled cable, a full disk', async (context) => {
  const { folder, command } = plant();
  const sound = join(folder, 'quiet.wav');
  writeFileSync(sound, pluckSound([2]));
  const host = await hosted({ folder, command });
  const { page, mishaps, tap, shows, exported, status } = await phone(context, sound);
  await page.goto(host.url.replace('127.0.0.1', 'plant.test'));
  await tap('Listen');
  await shows('only to a secure address');

  await page.addInitScript(
    (frames) => {
      const readable = new Blob([frames]).stream();
      const port = { readable, open: async () => {}, close: async () => {} };
      Object.defineProperty(navigator, 'serial', { value: { requestPort: async () => port } });
      IDBObjectStore.prototype.put = () => {
        throw new DOMException('The disk is full.', 'QuotaExceededError');
      };
    },
    textOf(transmissionsOf([110, 110, 110])),
  );
  await page.goto(host.url);
  await tap('Listen');
  await shows('Pluck the belt', status);
  await page.evaluate(() => {
    Object.defineProperty(document, 'hidden', { value: true });
    document.dispatchEvent(new Event('visibilitychange'));
  });
  await shows('went off when this page was hidden');

  await tap('Serial meter');
  await shows('Lost the serial meter');
  await shows(/110\.\d Hz\s+No target/, status);
  await tap('Save');
  await shows('Saved.');
  await page.reload();
  await shows(/Past readings\s+110/);
  await command('log', 'merge', await exported(join(folder, 'outbox.json')));
  expect(await command('log', 'list')).toMatchObject([{ tag: null, verdict: 'none', meter: { serial: 'T1' } }]);
  expect(mishaps).toEqual([]);
});
