// Playwright drives only its own builds of Firefox and WebKit, so Debian's are driven by their own protocols.

import { execFile, spawn } from 'node:child_process';
import { readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { promisify } from 'node:util';
import puppeteer from 'puppeteer-core';
import { expect, onTestFinished, test } from 'vitest';
import { scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';
import { freePort } from '../support/postgres.js';
import { pluckSound } from './browser.js';
import { hosted, PATIENTLY, plant } from './phone.js';

const run = promisify(execFile);

function background(program: string, args: string[], env) {
  const child = spawn(program, args, { env, detached: true, stdio: 'ignore' });
  onTestFinished(() => void process.kill(-child.pid, 'SIGKILL'));
}

/** A sound server of the test's own, whose microphone hears what is played into its room. */
async function soundServer(context, home: string) {
  const env = { ...process.env, HOME: home, XDG_RUNTIME_DIR: home, PULSE_SERVER: `unix:${home}/pulse.sock` };
  const modules = [
    `module-native-protocol-unix auth-anonymous=1 socket=${home}/pulse.sock`,
    'module-null-sink sink_name=speaker',
    'module-null-sink sink_name=room rate=48000 channels=1',
    'module-remap-source source_name=mic master=room.monitor',
  ];
  const args = [
    '-n',
    '--daemonize=no',
    '--exit-idle-time=-1',
    '--disable-shm',
    ...modules.flatMap((each) => ['-L', each]),
  ];
  background(needProgram(context, 'pulseaudio'), args, env);
  await expect.poll(() => run('pactl', ['set-default-source', 'mic'], { env }), PATIENTLY).toBeTruthy();
  await run('pactl', ['set-default-sink', 'speaker'], { env });
  return env;
}

async function firefox(context, env) {
  const browser = await puppeteer.launch({
    ...{ browser: 'firefox', executablePath: needProgram(context, 'firefox-esr'), env, timeout: PATIENTLY.timeout },
    extraPrefsFirefox: {
      'media.navigator.permission.disabled': true,
      'media.cubeb.sandbox': false,
      'browser.download.folderList': 2,
      'browser.download.dir': env.HOME,
    },
  });
  onTestFinished(() => browser.close());
  const page = await browser.newPage();
  return {
    open: (url) => page.goto(url),
    reload: () => page.reload(),
    click: (xpath) => page.click(`xpath/${xpath}`),
    text: () => page.evaluate('document.body.innerText'),
  };
}

async function webkit(context, env) {
  const [driver, port] = [needProgram(context, 'WebKitWebDriver'), await freePort()];
  const args = ['-a', 'dbus-launch', '--exit-with-session', driver, `--port=${port}`, '--host=127.0.0.1'];
  background(needProgram(context, 'xvfb-run'), args, env);
  const post = async (path, body = {}) => {
    const { value } = await (
      await fetch(`http://127.0.0.1:${port}${path}`, { method: 'POST', body: JSON.stringify(body) })
    ).json();
    if (value?.error) throw new Error(`${value.error}: ${value.message}`);
    return value;
  };
  await expect.poll(() => fetch(`http://127.0.0.1:${port}/status`), PATIENTLY).toBeTruthy();
  const binary = (await run('sh', ['-c', 'ls /usr/lib/*/webkit2gtk-4.1/MiniBrowser'])).stdout.trim();
  const options = { binary, args: ['--automation', '--enable-media-stream=true', '--enable-webaudio=true'] };
  const { sessionId } = await post('/session', {
    capabilities: { alwaysMatch: { 'webkitgtk:browserOptions': options } },
  });
  const command = (path, body?) => post(`/session/${sessionId}/${path}`, body);
  return {
    open: (url) => command('url', { url }),
    reload: () => command('refresh'),
    click: async (value) =>
      command(`element/${Object.values(await command('element', { using: 'xpath', value }))[0]}/click`),
    text: () => command('execute/sync', { script: 'return document.body.innerText', args: [] }),
  };
}

test.for([
  ['Firefox', firefox],
  ['WebKit', webkit],
])('%s: pluck, reload, save, reload, export and merge', { timeout: 240_000 }, async ([, launchIn], context) => {
  const site = plant();
  const [home, sound] = [scratchFolder(), join(site.folder, 'plucks.wav')];
  writeFileSync(sound, pluckSound([61.3]));
  const env = await soundServer(context, home);
  const browser = await launchIn(context, env);
  const shows = (wanted) => expect.poll(browser.text, PATIENTLY).toMatch(wanted);
  const tap = (name) => browser.click(`//button[normalize-space()="${name}"]`);

  await browser.open(`${(await hosted(site)).url}#tag=P-1&target=55Hz..65Hz`);
  await shows('P-1');
  await tap('Listen');
  await shows(/Listening to/);
  const pluckAndLook = () => run('paplay', ['-d', 'room', sound], { env }).then(browser.text);
  await expect.poll(pluckAndLook, { timeout: 120_000 }).toMatch('✓ agree');
  await browser.reload();
  await shows(/in range[\s\S]*has not been saved yet/i);
  await tap('Save');
  await shows('1 unsent');
  await browser.reload();
  await shows('1 unsent');
  await tap('Export');
  const exported = () =>
    join(
      home,
      readdirSync(home, { recursive: true }).find((name) => /beltsonic-outbox.*\.json$/.test(name)),
    );
  await expect.poll(() => JSON.parse(readFileSync(exported(), 'utf8')).records, PATIENTLY).toHaveLength(1);

  await site.command('log', 'merge', exported());
  const [record] = await site.command('log', 'list');
  expect(record).toMatchObject({ tag: 'P-1', verdict: 'ok', evidence: 'plucks' });
  expect(Math.abs(record.frequencyHz / 61.3 - 1)).toBeLessThan(0.005);
  await site.command('log', 'show', record.id, '--wav', 'ring.wav');
});
