import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { builtCommand } from '../support/command.js';
import { freePort } from '../support/postgres.js';
import { inTerminal } from '../support/tmux.js';
import { anyLuck, anyMachine, doAsTold, trueBelts } from '../visit/session/technician.js';
import { hosted, PATIENTLY, phone, plant, served, showToCamera } from './phone.js';

const RANGE = ['--target', '45Hz..60Hz'];
const flagsOf = (options) => Object.entries(options).flatMap(([key, value]) => [`--${key}`, value]);
const runs = (seed: number, slips: string[]) => fc.sample(fc.tuple(anyMachine, anyLuck(slips)), { seed, numRuns: 3 });

async function expectOneTrueVisit(site, { foundHz }, { leftHz }) {
  await expect.poll(() => site.command('log', 'list'), PATIENTLY).toMatchObject([{ decision: 'leave' }]);
  const [{ belts }] = await site.command('log', 'list');
  expect(
    belts.map(({ asFound, asLeft }) => ({
      found: asFound.frequencyHz,
      left: asLeft.frequencyHz,
      verdict: asLeft.verdict,
    })),
  ).toEqual(trueBelts(expect, foundHz, leftHz));
}

test.for(runs(31, ['save twice', 'take a change back', 'restart']))(
  'the page leads a technician through a visit: %#',
  async ([machine, luck], context) => {
    const site = plant();
    await site.command('drives', 'add', 'F', ...flagsOf(machine.options));
    const { page, type } = await phone(context);
    await page.goto(`${(await served(site)).url}#tag=F`);
    const ready = () => page.getByRole('heading', { name: 'F', exact: true }).waitFor();
    await ready();
    const screen = {
      plucksWanted: 1,
      words: () => page.locator('.step').innerText(),
      pluck: (hz) => type(Number(hz.toFixed(2))),
      answer: () => page.getByRole('button', { name: 'I adjusted it' }).click(),
      save: () => page.getByRole('button', { name: 'Save' }).click({ force: true }),
      async takeChangeBack() {
        for (const note of ['Wrong', '']) await page.getByLabel('Note for the record').fill(note);
      },
      restart: () => page.reload().then(ready),
    };
    await expectOneTrueVisit(site, machine, await doAsTold(screen, machine, luck));
  },
);

test.for(runs(32, ['restart']))(
  'the dashboard leads a technician through a visit, though it is killed: %#',
  async ([machine, luck], context) => {
    const site = plant();
    await site.command('drives', 'add', 'F', ...flagsOf(machine.options));
    const pidFile = join(site.folder, 'pid');
    const program = ['sh', '-c', 'echo $$ >"$0"; exec "$@"', pidFile, process.execPath, builtCommand];
    let terminal = null;
    const open = async () => {
      if (terminal) process.kill(Number(readFileSync(pidFile, 'utf8')), 'SIGKILL');
      terminal = inTerminal(context, ['measure', 'F'], { env: site.env, program });
      terminal.resize(150, 12);
      await terminal.shows('Which meter?');
      terminal.press('Enter');
      await terminal.shows('typed readings');
    };
    // The units show in the title, so a change of them tells that every key before it has been taken.
    const press = async (...keys) => {
      const wasMetric = terminal.screen().includes('300 mm');
      terminal.press(...keys, 'u');
      await terminal.shows(wasMetric ? /span [\d.]+ in/ : '300 mm');
    };
    await open();
    const screen = {
      plucksWanted: 1,
      words: () => /\b(Pluck|Tighten|Slacken|Was it|Save)\b.*/.exec(terminal.screen())?.[0].trim(),
      pluck: (hz) => press(hz.toFixed(2), 'Enter'),
      answer: () => press('a'),
      save: () => terminal.press('Enter'),
      restart: open,
    };
    await expectOneTrueVisit(
      site,
      machine,
      await doAsTold(screen, machine, { ...luck, slips: luck.slips.slice(0, 6) }),
    );
  },
);

test('two plants at one address keep their records apart, and Scan takes the code of a server that was started again', async (context) => {
  const [north, south, port] = [plant(), plant(), `${await freePort()}`];
  for (const site of [north, south]) await site.command('drives', 'add', 'AHU-1', ...RANGE);
  const camera = join(north.folder, 'camera.y4m');
  showToCamera(camera, 'nothing');
  const { page, tap, shows, type } = await phone(context, undefined, { camera });
  const first = await served(north, '--port', port);
  await page.goto(`${first.url}#tag=AHU-1`, { waitUntil: 'networkidle' });
  await first.stop();
  await type(50);
  await tap('Save');
  await shows('Not sent yet');

  const second = await served(south, '--port', port);
  await page.goto(`${second.url}#tag=AHU-1`);
  await shows("1 record for another plant's log");
  await type(55);
  await tap('Save');
  await shows('in the log');
  await second.stop();

  showToCamera(camera, (await served(north, '--port', port)).url);
  await tap('Scan');
  await expect.poll(() => north.command('log', 'list'), PATIENTLY).toMatchObject([{ frequencyHz: 50 }]);
  expect(await south.command('log', 'list')).toMatchObject([{ frequencyHz: 55 }]);
});

test('a visit is corrected, moved and withdrawn on the page, with its belt change', async (context) => {
  const site = plant();
  for (const tag of ['P-7', 'EF-1'])
    await site.command('drives', 'add', tag, '--belt', 'A48', '--span', '400mm', ...RANGE, '--route', 'Roof');
  await site.command('drives', 'add', 'CT-1', ...RANGE, '--route', 'Yard');
  const { page, mishaps, tap, shows } = await phone(context);
  const belts = () =>
    site.command('drives', 'list').then((drives) => drives.map(({ tag, options }) => `${tag} ${options.belt}`).join());
  const change = async (label: string | RegExp, value: string) => {
    await tap('Change');
    await page.getByText('Correct this drive').click();
    await page.getByLabel(label).first().fill(value);
    await tap('Use this');
  };
  await page.goto(`${(await served(site, '--route', 'Roof')).url}#tag=P-7`);
  await shows('Due: never measured');
  await page.getByLabel('A new belt').check();
  await change(/^Belt/, 'A52');
  await page.getByLabel("type a meter's reading").fill('50');
  await tap('Save');
  await expect.poll(belts, PATIENTLY).toBe('CT-1 undefined,EF-1 A48,P-7 A52');

  await page.getByText('Wrong drive?').click();
  await page.getByLabel('The right drive').selectOption({ label: 'EF-1' });
  await page.getByRole('button', { name: 'Move', exact: true }).click();
  await expect.poll(belts, PATIENTLY).toBe('CT-1 undefined,EF-1 A52,P-7 A48');
  await shows('EF-1', page.getByRole('heading', { level: 1 }));

  await change('Tag, if it has one', 'CT-1');
  await page.getByLabel('Tag, if it has one').fill('P-7');
  await tap('Use this');
  expect(mishaps).toEqual([
    expect.stringContaining('CT-1 is a drive on another route'),
    expect.stringContaining('P-7 is another drive'),
  ]);
  page.removeAllListeners('dialog').on('dialog', (dialog) => dialog.accept());
  await tap('Withdraw this visit');
  await expect.poll(belts, PATIENTLY).toBe('CT-1 undefined,EF-1 A48,P-7 A48');

  await page.evaluate(() => (location.hash = 'tag=P-7'));
  await change('Tag, if it has one', 'EF-9');
  await shows('EF-9', page.getByRole('heading', { level: 1 }));
  await expect.poll(() => site.command('drives', 'list', '--route', 'Roof'), PATIENTLY).toHaveLength(3);
});

test("an owner's machines are named, corrected and deleted, and two tabs make one visit", async (context) => {
  const { page, tap, shows, type } = await phone(context);
  const { url } = await hosted(plant());
  page.removeAllListeners('dialog').on('dialog', (dialog) => dialog.accept());
  await page.goto(`${url}#target=100Hz..120Hz&location=Left`);
  await shows('Left');
  await type(95);
  const other = await page.context().newPage();
  await other.goto(page.url());
  await other.getByRole('button', { name: 'Save' }).click();
  await shows(/Saved[\s\S]*Past readings\s+95\.0 Hz, too loose\s+\S+ \S+\s+Where/);

  await tap('Change');
  await page.getByText('A range in Hz').click();
  await page.getByLabel('From', { exact: true }).fill('90');
  await page.keyboard.press('Enter');
  await shows(/Past readings\s+95\.0 Hz, in range/);
  for (const name of ['Garage', 'Attic']) {
    await tap('Change');
    await page.getByText('A printer, a bicycle').click();
    await page.getByLabel('Its name').fill(name);
    await page.keyboard.press('Enter');
    await shows(name, page.getByRole('heading', { level: 2 }));
  }
  await tap('Change');
  await tap('Delete this machine');
  await shows('No drive chosen');
  await page.reload();
  await expect
    .poll(
      () =>
        page
          .getByRole('link')
          .allInnerTexts()
          .then((names) => names.map((name) => name.trim()).sort()),
      PATIENTLY,
    )
    .toEqual(['Garage', 'Left']);
});

test('an unsaved gauge check is shown as a tension, and can be saved after its drive is retired', async (context) => {
  const site = plant();
  await site.command('drives', 'add', 'G', '--belt', '600-5M-15', '--span', '200mm', '--target', '110Hz..120Hz');
  const { page, tap, shows, status } = await phone(context);
  await page.goto(`${(await served(site)).url}#tag=G`);
  await shows('600-5M-15');
  await page.getByLabel("type a meter's reading").fill('130N');
  await tap('Add');
  await site.command('drives', 'retire', 'G');
  await page.reload({ waitUntil: 'networkidle' });
  await shows(/^130 N/, status);
  await tap('Save');
  await expect.poll(() => site.command('log', 'list'), PATIENTLY).toMatchObject([{ tag: 'G', tensionN: 130 }]);
});

test("a link to a drive does not take over the plain meter's unsaved reading", async (context) => {
  const { page, shows, type, status } = await phone(context);
  const { url } = await hosted(plant());
  await page.goto(url);
  await type(95);
  await page.goto(`${url}index.html#tag=X&target=45Hz..60Hz`);
  await shows('Target 45.0');
  expect(await status.innerText()).not.toContain('95');
});
