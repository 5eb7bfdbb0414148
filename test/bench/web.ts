// From a pluck to its reading on the page, in Chromium with its processor slowed four times.
import { execFileSync } from 'node:child_process';
import { existsSync, mkdtempSync, readdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { hostFiles, launch, PHONE, PLUCK_EVERY_S, pluckSound } from '../web/browser.js';

const SLOWDOWN = 4;
const LIMIT_S = 1.5;
const FREQUENCIES_HZ = [30, 61.3, 110, 240];
const ROUNDS = 5;

const chromium = process.env.PATH.split(delimiter)
  .map((folder) => join(folder, 'chromium'))
  .find(existsSync);
if (!chromium) throw new Error('This benchmark needs chromium on PATH.');

/** Chromium's own throttle leaves workers alone, so this makes the engine's thread wait out the difference. */
const SLOW_WORKER = `{
  let startMs = 0;
  const waitOut = () => {
    for (const untilMs = startMs + ${SLOWDOWN} * (performance.now() - startMs); performance.now() < untilMs; );
    startMs = performance.now();
  };
  addEventListener('message', ({ data: { port } }) => {
    const post = port.postMessage.bind(port);
    port.postMessage = (message) => (waitOut(), post(message));
    port.addEventListener('message', () => (startMs = performance.now()));
    // A listener added after the engine's runs when all its work on that message is done.
    setTimeout(() => port.addEventListener('message', waitOut));
    startMs = performance.now();
  });
}`;

/** Notes when each pluck entered the page's audio, and when the status first showed a new number after it. */
const STOPWATCH = `
  window.timings = [];
  let onsetMs = null;
  window.AudioWorkletNode = class extends AudioWorkletNode {
    constructor(context, ...rest) {
      super(context, ...rest);
      const msOf = (index) => (1000 * index) / context.sampleRate;
      let [lagsMs, loudIndex] = [[], -Infinity];
      this.port.addEventListener('message', ({ data: { startIndex, samples } }) => {
        // The promptest of the latest blocks ties the sound's clock to the page's.
        lagsMs = [...lagsMs.slice(-10), performance.now() - msOf(startIndex + samples.length)];
        const loud = samples.findIndex((sample) => Math.abs(sample) > 0.1);
        if (loud < 0) return;
        if (msOf(startIndex - loudIndex) > 1000) onsetMs = msOf(startIndex + loud) + Math.min(...lagsMs);
        loudIndex = startIndex;
      });
    }
  };
  let shown = NaN;
  new MutationObserver(() => {
    const hz = parseFloat(document.querySelector('[role=status]')?.textContent);
    if (!hz || hz === shown || onsetMs === null) return;
    const fromMs = onsetMs;
    shown = hz;
    requestAnimationFrame(() => {
    timings.push({ hz, seconds: (performance.now() - fromMs) / 1000 });
    // Or the next pluck would be taken as scatter beside this one.
    [...document.querySelectorAll('button')].find(({ textContent }) => textContent === 'Start again').click();
  });
  }).observe(document, { subtree: true, childList: true, characterData: true });
`;

async function timePlucks(folder: string): Promise<{ hz: number; seconds: number }[]> {
  const [site, sound] = [join(folder, 'built', 'web'), join(folder, 'plucks.wav')];
  writeFileSync(sound, pluckSound(FREQUENCIES_HZ));
  writeFileSync(join(site, 'engine.js'), SLOW_WORKER + readFileSync(join(site, 'engine.js'), 'utf8'));
  const host = await hostFiles(site);
  const browser = await launch(chromium, sound);
  try {
    const page = await (await browser.newContext(PHONE)).newPage();
    await page.addInitScript(STOPWATCH);
    await (await page.context().newCDPSession(page)).send('Emulation.setCPUThrottlingRate', { rate: SLOWDOWN });
    await page.goto(`${host.url}#target=55Hz..65Hz`);
    await page.getByRole('button', { name: 'Listen' }).click();
    await page.waitForTimeout(1000 * (ROUNDS * FREQUENCIES_HZ.length * PLUCK_EVERY_S + 0.5));
    return await page.evaluate('timings');
  } finally {
    await browser.close();
    host.close();
  }
}

const folder = mkdtempSync(join(tmpdir(), 'beltsonic-bench-'));
try {
  execFileSync(process.execPath, ['scripts/build.js', join(folder, 'built')]);
  const site = join(folder, 'built', 'web');
  const bytes = readdirSync(site).reduce((sum, name) => sum + gzipSync(readFileSync(join(site, name))).length, 0);
  console.log(`The page is ${Math.round(bytes / 1000)} KB gzipped. With the processor slowed ${SLOWDOWN} times:`);
  const timings = await timePlucks(folder);
  for (const frequencyHz of FREQUENCIES_HZ) {
    const seconds = timings.flatMap(({ hz, seconds }) => (Math.abs(hz / frequencyHz - 1) < 0.01 ? seconds : []));
    seconds.sort((a, b) => a - b);
    const [median, slowest] = [seconds[seconds.length >> 1], seconds.at(-1)].map((value) => value?.toFixed(2));
    console.log(`${frequencyHz} Hz: ${seconds.length} of ${ROUNDS} read, median ${median} s, slowest ${slowest} s`);
    if (!(seconds.at(-1) <= LIMIT_S)) process.exitCode = 1;
  }
} finally {
  rmSync(folder, { recursive: true, force: true });
}
