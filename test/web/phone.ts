import { join } from 'node:path';
import { expect, onTestFinished } from 'vitest';
import { run, scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';
import { hostFiles, launch, PHONE } from './browser.js';

export const PATIENTLY = { timeout: 60_000 };

export function plant() {
  const folder = scratchFolder();
  const env = { BELTSONIC_LOG: join(folder, 'log.sqlite'), XDG_DATA_HOME: folder };
  const command = async (...args: string[]) => {
    const result = await run([...args, '--json'], { env, cwd: folder });
    expect([0, 4], result.stderr).toContain(result.status);
    return result.json();
  };
  return { folder, env, command };
}

export async function phone(context, microphone?: string, { camera, ...options } = {}) {
  const browser = await launch(needProgram(context, 'chromium'), microphone, camera);
  onTestFinished(() => browser.close());
  const page = await (await browser.newContext({ ...PHONE, ...options })).newPage();
  page.setDefaultTimeout(PATIENTLY.timeout);
  const mishaps: string[] = [];
  page.on('pageerror', (error) => mishaps.push(error.message));
  page.on('dialog', (dialog) => mishaps.push(dialog.message()) && dialog.dismiss());
  const tap = (name: string) => page.getByRole('button', { name }).click();
  const shows = (wanted: string | RegExp, where = page.locator('body')) =>
    expect.poll(() => where.innerText(), PATIENTLY).toMatch(wanted);
  const type = async (...readings: number[]) => {
    for (const reading of readings) {
      await page.getByLabel("type a meter's reading").fill(String(reading));
      await tap('Add');
    }
  };
  const exported = async (path: string) => {
    const [download] = await Promise.all([page.waitForEvent('download'), tap('Export')]);
    await download.saveAs(path);
    return path;
  };
  return { page, mishaps, tap, shows, type, exported, status: page.getByRole('status') };
}

export async function hosted({ folder, command }) {
  await command('web', '--out', 'site');
  const host = await hostFiles(join(folder, 'site'));
  onTestFinished(host.close);
  return host;
}
