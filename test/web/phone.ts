import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { encode } from 'uqr';
import { expect, onTestFinished } from 'vitest';
import { run, scratchFolder, start } from '../support/command.js';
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

/** One frame of video with a QR code in its middle, for Chromium's camera. */
export function showToCamera(path: string, text: string) {
  const { data, size } = encode(text, { ecc: 'M', border: 4 });
  const [width, height, scale] = [640, 480, Math.floor(420 / size)];
  const moduleAt = (x, y) => data[Math.floor((y - 30) / scale)]?.[Math.floor((x - 110) / scale)];
  const luma = Buffer.from(
    Array.from({ length: width * height }, (_, at) => (moduleAt(at % width, Math.floor(at / width)) ? 30 : 220)),
  );
  const header = `YUV4MPEG2 W${width} H${height} F10:1 Ip A1:1 C420jpeg\nFRAME\n`;
  writeFileSync(path, Buffer.concat([Buffer.from(header), luma, Buffer.alloc((width * height) / 2, 128)]));
}

export async function served({ env }, ...more: string[]) {
  const server = start(['web', '--port', '0', '--json', ...more], { env });
  await expect.poll(() => server.output.stdout, PATIENTLY).toContain('\n');
  const stop = async () => server.child.kill() && (await server.finished);
  return { url: JSON.parse(server.output.stdout).url, stop, output: server.output };
}
