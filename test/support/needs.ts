import { existsSync } from 'node:fs';
import { delimiter, join, resolve } from 'node:path';
import type { TestContext } from 'vitest';

/** The path of a program on PATH. Without it the test skips, except in CI, which must install everything. */
export function needProgram(context: TestContext, name: string) {
  const path = [...(process.env.PATH ?? '').split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
  return path ?? skipWithout(context, name);
}

/** The same for a file or folder that a system package installs. */
export function needInstalled(context: TestContext, path: string) {
  return existsSync(path) ? path : skipWithout(context, path);
}

function skipWithout(context: TestContext, name: string) {
  if (process.env.CI) throw new Error(`${name} is not installed, and CI must run every test`);
  console.warn(`Skipped "${context.task.name}": ${name} is not installed.`);
  return context.skip(`${name} is not installed`);
}

/** Public test data is not part of the project: it is read from beside the checkout. */
export const publicDataFolder = resolve(process.env.BELTSONIC_TEST_DATA ?? '../shared');

/** The path of a public data file; the test skips when it is absent. */
export function needPublicData(context: TestContext, relativePath: string) {
  const path = join(publicDataFolder, relativePath);
  if (existsSync(path)) return path;
  console.warn(`Skipped "${context.task.name}": public test data is absent (${path}).`);
  return context.skip('public test data is absent');
}
