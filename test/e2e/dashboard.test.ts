import { mkdirSync, rmSync } from 'node:fs';
import { expect, type TestContext, test } from 'vitest';
import { openLog } from '../../src/log/store/log.js';
import { run, start } from '../support/command.js';
import { CONVEYOR, fileHolding, logIn, recordsIn } from '../support/measuring.js';
import { ptyPair } from '../support/pty.js';
import { inTerminal } from '../support/tmux.js';

/** The dashboard on a meter that sends finished readings, so that the test decides what is heard and when. */
async function onReadingsMeter(context: TestContext, args: string[], env?: Record<string, string>) {
  const cable = await ptyPair(context);
  const terminal = inTerminal(context, ['measure', '--port', cable.hostPath, '--protocol', 'readings', ...args], {
    env,
  });
  await terminal.shows('Nothing has arrived');
  const hear = (...frequenciesHz: number[]) => cable.send(`\r\n${frequenciesHz.map((hz) => `${hz} Hz\r\n`).join('')}`);
  return { ...terminal, cable, hear };
}

const bellsIn = (output: string) => output.split('\x07').length - 1;

test('a pluck on a serial meter is drawn with its ring and spectrum, and saved with enter', async (context) => {
  const log = logIn();
  const cable = await ptyPair(context);
  start(['simulate', '--port', cable.meterPath, '--hz', '47.3']);
  const terminal = inTerminal(context, ['measure', '--port', cable.hostPath, ...CONVEYOR, ...log], {
    env: { CI: 'true' },
  });
  expect(await terminal.shows('✓ IN RANGE')).toMatch(/● host 4 kHz[\s\S]*47.3 Hz · 44\d N[\s\S]*ring, .*↑ 47.3 Hz/);
  terminal.press('Enter', 'q');
  expect(await terminal.exits()).toBe(0);
  expect(terminal.screen()).toContain(`Saved as record ${(await recordsIn(log))[0].id}`);
  // biome-ignore lint/suspicious/noControlCharactersInRegex: erasing the whole screen is what flickers.
  expect(terminal.output()).not.toMatch(/\x1b\[[23]J/);
});

test('a belt is adjusted hands-free, with a bell for each accepted reading until muted', async (context) => {
  const log = logIn();
  const dashboard = await onReadingsMeter(context, [...CONVEYOR, ...log]);
  await dashboard.hear(38.1, 38.1, 38.1);
  expect(await dashboard.shows('▲ TOO LOOSE')).toContain('Tighten to 46.9 Hz');
  await expect.poll(() => bellsIn(dashboard.output())).toBe(1);
  dashboard.press('m');
  await dashboard.shows('muted');
  await dashboard.hear(43, 47.3, 47.3, 47.3, 90);
  await dashboard.shows(/90\.0 Hz[\s\S]*1 of 3/);
  dashboard.press('BSpace', 'n', 'idler noisy', 'Enter', 'u');
  await dashboard.shows('as found 65.2 lbf ▲ too loose  →  as left 100 lbf ✓ in range');
  dashboard.press('C-c');
  await dashboard.shows('Save this measurement before leaving?');
  dashboard.press('y');
  expect([await dashboard.exits(), bellsIn(dashboard.output())]).toEqual([0, 1]);
  expect(await recordsIn(log)).toMatchObject([
    { note: 'idler noisy', belts: [{ asFound: { frequencyHz: 38.1 }, asLeft: { frequencyHz: 47.3 } }] },
  ]);
});

test('a failed save keeps the reading on the screen to retry', async (context) => {
  const log = logIn();
  const dashboard = await onReadingsMeter(context, [...CONVEYOR, ...log]);
  await dashboard.hear(38.1, 38.1, 38.1);
  await dashboard.shows('TOO LOOSE');
  mkdirSync(log[1]);
  dashboard.press('Enter');
  expect(await dashboard.shows('NOT SAVED')).toContain('38.1 Hz');
  rmSync(log[1], { recursive: true });
  dashboard.press('Enter', 'Enter', 'q');
  expect(await dashboard.exits()).toBe(4);
  expect(await recordsIn(log)).toHaveLength(1);
});

test('a failed save is shown until one succeeds, whatever is plucked or pressed meanwhile', async (context) => {
  const log = logIn();
  const dashboard = await onReadingsMeter(context, [...CONVEYOR, ...log]);
  await dashboard.hear(38.1, 38.1, 38.1);
  await dashboard.shows('TOO LOOSE');
  mkdirSync(log[1]);
  dashboard.press('Enter');
  await dashboard.shows('NOT SAVED');
  await dashboard.hear(47.3, 47.3, 47.3);
  expect(await dashboard.shows('✓ IN RANGE')).toContain('NOT SAVED');
  dashboard.press('u');
  expect(await dashboard.shows('lbf')).toContain('NOT SAVED');
  rmSync(log[1], { recursive: true });
  dashboard.press('Enter');
  expect(await dashboard.shows('Saved as record')).not.toContain('NOT SAVED');
});

test('a pulled cable is shown, and the plucks outlast it', async (context) => {
  const dashboard = await onReadingsMeter(context, CONVEYOR);
  await dashboard.hear(47.3, 47.3);
  await dashboard.shows('(2 of 3)');
  await dashboard.cable.unplug();
  await dashboard.shows('meter lost');
  await dashboard.cable.plug();
  await dashboard.shows(/waiting for the meter|● host/);
  await dashboard.hear(47.3);
  expect(await dashboard.shows('IN RANGE')).toContain('✓ agree');
});

test('it follows the window, lists its keys, and reads in ASCII without colour', async (context) => {
  const log = logIn();
  const dashboard = await onReadingsMeter(context, [...CONVEYOR, ...log], { LC_ALL: 'C', NO_COLOR: '1' });
  await dashboard.hear(52, 52, 52);
  await dashboard.shows('v TOO TIGHT');
  dashboard.resize(140, 45);
  await dashboard.shows(/^ -{138}\n #{12}/m);
  dashboard.resize(30, 8);
  await dashboard.shows(/^ -{28}\n enter save/m);
  dashboard.resize(80, 24);
  await dashboard.shows(/^ -{78}\n enter save.*q quit\n$/m);
  dashboard.press('?');
  await dashboard.shows('drop the last pluck');
  expect(dashboard.output()).toMatch(/^\p{ASCII}*$/u);
  expect(dashboard.output()).not.toMatch(/\[3\dm/);
  dashboard.press('x', 'q', 'n');
  expect([await dashboard.exits(), await recordsIn(log)]).toEqual([4, []]);
});

test('a port that does not open is told on the ordinary screen', async (context) => {
  const terminal = inTerminal(context, ['measure', '--port', 'no-such-port', ...CONVEYOR]);
  expect(await terminal.exits()).toBe(2);
  expect(terminal.screen()).toMatch(/beltsonic: .*no-such-port/);
});

async function pickHandHeldMeter(terminal: ReturnType<typeof inTerminal>) {
  await terminal.shows('Which meter?');
  // Counted from the end, as the machine may have serial ports of its own at the top.
  terminal.press('Up', 'Up', 'Up', 'Enter');
}

test('with nothing given it leads the way, and the drive is in the register next time', async (context) => {
  const log = logIn();
  const first = inTerminal(context, log);
  await pickHandHeldMeter(first);
  first.press('SPB2500', 'Enter', '800', 'Enter');
  await first.shows('has no unit');
  first.press('C-u', 'Enter', '250mm,315mm');
  await first.shows('Target 35.8–46.4 Hz, 630–1061 N');
  first.press('Enter', '2', 'Enter', 'Enter');
  await first.shows('Motor power');
  first.press('Enter', 'Enter', 'AHU-3', 'Enter');
  first.press('44', 'Enter', '45', 'Enter', 'Enter');
  await first.shows('Saved as record');
  first.press('q');
  expect(await first.exits()).toBe(0);
  expect(await recordsIn(log)).toMatchObject([{ tag: 'AHU-3', evidence: 'typed', belts: [{}, {}] }]);

  await run(['drives', 'add', 'CV-1', ...CONVEYOR, ...log]);
  const second = inTerminal(context, ['measure', '--technician', 'Night shift', ...log]);
  await pickHandHeldMeter(second);
  second.press('spb');
  expect(await second.shows('Search: spb')).not.toContain('CV-1');
  second.press('Enter');
  await second.shows(/AHU-3 · 2 × SPB2500[\s\S]*last audit 9\d\d N/);
  second.press('q');
  expect(await second.exits()).toBe(3);
});

test('an audit walks its route, and resumes after a quit', async (context) => {
  const log = logIn();
  for (const tag of ['A-1', 'A-2', 'A-3']) await run(['drives', 'add', tag, '--route', 'Roof', ...CONVEYOR, ...log]);
  const readings = (hz: string) => ['Enter', hz, 'Enter', hz, 'Enter', hz, 'Enter', 'Enter'];
  const first = inTerminal(context, ['audit', 'Roof', ...log]);
  await pickHandHeldMeter(first);
  first.press(...readings('38.1'));
  expect(await first.shows('1 of 3 done · 1 out of range')).toMatch(/A-1 +✓ done +▲ too loose.*\n › A-2 +● due/);
  first.press('q');
  expect(await first.exits()).toBe(4);

  const plain = await run(['audit', '--route', 'roof', '--hz', '47.3', ...log, '--json']);
  expect([plain.json()[0].tag, plain.stderr]).toEqual(['A-2', expect.stringContaining('resumes at A-3')]);

  const last = inTerminal(context, ['audit', 'Roof', ...log]);
  await pickHandHeldMeter(last);
  last.press(...readings('47.3'));
  await last.shows('Every drive is done');
  const due = await run(['audit', '--hz', '47.3', ...log, '--json']);
  expect(due.json()[0].tag).toBe('A-1');
  expect((await run(['audit', ...log])).stderr).toContain('Nothing is due');
});

test('the questions take a frequency alone, with an unknown marking as its label, and name no flag', async (context) => {
  const log = logIn();
  const terminal = inTerminal(context, log);
  await pickHandHeldMeter(terminal);
  terminal.press('Acme treadmill', 'Enter');
  expect(await terminal.shows(/keep it as a\s+label/)).not.toMatch(/--[a-z]/);
  terminal.press('Enter', '45Hz..60Hz', 'Enter', 'TM-1', 'Enter', ...['52', '52', '52'].flatMap((hz) => [hz, 'Enter']));
  expect(await terminal.shows('IN RANGE')).toContain('tension unknown');
  terminal.press('Enter', 'q');
  expect(await terminal.exits()).toBe(0);
  expect(await recordsIn(log)).toMatchObject([{ tag: 'TM-1', marking: 'Acme treadmill', tensionN: null }]);
});

test('the first visit to an incomplete drive asks for what it lacks, and keeps it', async (context) => {
  const log = logIn();
  await run(['drives', 'import', fileHolding('Tag,Belt\nCV-1,1040-8M-50\nCV-2,1040-8M-50\n', 'plant.csv'), ...log]);
  const terminal = inTerminal(context, ['measure', 'CV-1', ...log]);
  await pickHandHeldMeter(terminal);
  expect(await terminal.shows('CV-1 needs a little more')).toContain('Span:');
  terminal.press('400mm', 'Enter');
  await terminal.shows('CV-1 · 1040-8M-50 · span 400 mm');

  const refused = await run(['measure', 'CV-2', '--hz', '60', ...log]);
  expect([refused.status, refused.stderr]).toEqual([2, expect.stringMatching(/CV-2 is incomplete.*span/)]);
  await run(['measure', 'CV-2', '--span', '350mm', '--hz', '60', ...log]);
  expect((await run(['drives', 'list', ...log, '--json'])).json()).toMatchObject([{ spanM: 0.4 }, { spanM: 0.35 }]);
});

test('a save that waits on a locked log says so, and then succeeds', async (context) => {
  const log = logIn();
  await run(['drives', 'add', 'CV-1', ...CONVEYOR, ...log]);
  const dashboard = await onReadingsMeter(context, ['CV-1', ...log]);
  await dashboard.hear(47.3, 47.3, 47.3);
  await dashboard.shows('IN RANGE');
  const other = openLog(log[1], { create: false });
  other.run('BEGIN IMMEDIATE');
  dashboard.press('Enter');
  await dashboard.shows('Waiting to save').finally(() => other.close());
  expect(await dashboard.shows('Saved as record')).not.toContain('Waiting');
});
