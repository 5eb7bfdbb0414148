import { symlinkSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { coreAudioInputsIn } from '../../src/meters/microphone/list.js';
import { noise, seededRandom } from '../../src/meters/simulator/sounds.js';
import { fileOf, pluckedWav, textOf, transmissionsOf } from '../meters/collect.js';
import { run, scratchFolder, start } from '../support/command.js';
import { needProgram } from '../support/needs.js';
import { ptyPair } from '../support/pty.js';
import { inTerminal } from '../support/tmux.js';

const random = seededRandom(1);
const printed = (countAt, rate = 2000) =>
  Array.from({ length: 3 * rate }, (_, n) => `${Math.max(0, Math.min(1023, Math.round(countAt(n / rate))))}\n`).join(
    '',
  );
const sine = (hz, counts) => (atS) => 512 + counts * Math.sin(2 * Math.PI * hz * atS) + noise(random);

test('a good capture is fit, with its meter, lines, levels and range', async () => {
  const file = ['meter', 'test', '--file', fileOf(textOf(transmissionsOf([47.3])))];
  const [text, { status, json }] = await Promise.all([run(file), run([...file, '--json'])]);
  expect([status, json()]).toMatchObject([
    0,
    [{ meter: { serial: 'T1', sensor: 'mic' }, sampleRateHz: 4000, problems: [] }],
  ]);
  expect(text.stdout).toMatch(
    /^Arrives +\$HELLO.*native, 4000.*rests at 50.0 %.*belts from 30 to 1600 Hz.*47.3 Hz\nFit to use/s,
  );
});

test.for([
  ['no-signal', printed(() => 0), '2000'],
  ['saturated', printed(() => 1023), '2000'],
  ['saturated', printed((atS) => sine(87, atS < 1 ? 0 : 3000 * Math.exp(-4 * (atS - 1)))(atS)), '2000'],
  ['hum', printed(sine(60, 200)), '2000'],
  ['slow-rate', printed(sine(0, 0), 192), '192'],
  ['samples-lost', textOf(transmissionsOf([]).filter((_, n) => n % 20 !== 10)), '4000'],
])('a capture with the problem %s', async ([code, content, rate]) => {
  const { status, json } = await run(['meter', 'test', '--file', fileOf(content), '--rate', rate, '--json']);
  expect([status, json()[0].problems]).toMatchObject([3, [{ code }]]);
});

test('a silent port has no signal', async (context) => {
  const { status, json } = await run([
    'meter',
    'test',
    '--port',
    (await ptyPair(context)).hostPath,
    '--timeout',
    '3',
    '--json',
  ]);
  expect([status, json()[0].problems]).toMatchObject([3, [{ code: 'no-signal' }]]);
});

test('on a terminal it stays live, and leaves its report behind', async (context) => {
  const cable = await ptyPair(context);
  start(['simulate', '--port', cable.meterPath, '--hz', '47.3']);
  const terminal = inTerminal(context, ['meter', 'test', '--port', cable.hostPath]);
  await terminal.shows(/Plucks +47.3 Hz.*trace, 2 s.*spectrum to/s);
  terminal.press('q');
  expect(await terminal.exits()).toBe(0);
  await terminal.shows('Fit to use.');
});

test('the dashboard names a flat input in place of asking for a pluck', async (context) => {
  const folder = scratchFolder();
  const silence = pluckedWav([47.3]).fill(0, 44);
  writeFileSync(join(folder, 'arecord'), `#!/bin/sh\ncat '${fileOf(silence)}'\nexec sleep 30\n`, { mode: 0o755 });
  const env = { PATH: `${folder}:${process.env.PATH}` };
  const terminal = inTerminal(context, ['measure', '--mic', '--target', '45Hz..50Hz', '--no-log'], { env });
  expect(await terminal.shows(/No signal.*muted/s)).not.toMatch(/pluck it/);
});

test('ports lists an ALSA input, which is read although it records only in stereo', async (context) => {
  const folder = scratchFolder();
  symlinkSync(needProgram(context, 'arecord'), join(folder, 'arecord'));
  const card = `{ type file slave.pcm { type null } file "/dev/null" infile "/dev/zero" format raw }`;
  const channels = 'bindings.0 { slave a channel 0 } bindings.1 { slave a channel 1 }';
  writeFileSync(
    join(folder, 'alsa.conf'),
    `pcm.belt { type multi slaves.a { pcm ${card} channels 2 } ${channels} hint { show on description "Belt sensor" } }
     pcm.plug { @args [ SLAVE ] @args.SLAVE { type string } type plug slave.pcm $SLAVE }`,
  );
  const options = { env: { PATH: folder, ALSA_CONFIG_PATH: join(folder, 'alsa.conf') } };
  expect((await run(['ports'], options)).stdout).toMatch(/--mic belt +Belt sensor/);
  const { json, stderr } = await run(['meter', 'test', '--mic', 'belt', '--json'], options);
  expect(json(), stderr).toMatchObject([{ sampleRateHz: 48_000, problems: [{ code: 'no-signal' }] }]);
});

test("macOS's inputs are told from its outputs", () => {
  const device = (name, channels) =>
    `        ${name}:\n\n          ${channels}: 1\n          Manufacturer: Apple Inc.\n\n`;
  const listing = `Audio:\n\n    Devices:\n\n${device('Speakers', 'Output Channels')}${device('Microphone', 'Input Channels')}`;
  expect(coreAudioInputsIn(listing)).toEqual([{ name: 'Microphone', description: 'Apple Inc.' }]);
});
