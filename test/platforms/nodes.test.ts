// One build, made by the Node that runs the tests, on each of the others.
import { spawn, spawnSync } from 'node:child_process';
import { expect, onTestFinished, test } from 'vitest';
import { builtCommand, isolatedEnvironment, run } from '../support/command.js';
import { CONVEYOR, fileHolding, logIn } from '../support/measuring.js';
import { ptyPair } from '../support/pty.js';
import { needNode } from './builds.js';

const WITH_LIBSQL = ['20.19', '22.12'];
const WITH_OWN_SQLITE = ['22.13', '22', '24'];
const TYPED = ['measure', ...CONVEYOR, '--hz', '47.3'];

function runOn(node: string, args: string[], preload?: string) {
  const flags = preload ? ['--require', fileHolding(preload, 'preload.cjs')] : [];
  return spawnSync(node, [...flags, builtCommand, ...args], { encoding: 'utf8', env: isolatedEnvironment() });
}

const WITHOUT_LIBSQL = `const Module = require('node:module');
  const load = Module._load;
  Module._load = (name, ...rest) => load(name === 'libsql' ? 'libsql-is-not-installed' : name, ...rest);`;

test.for([...WITH_LIBSQL, ...WITH_OWN_SQLITE])(
  'Node %s measures, into a log from another',
  async (version, context) => {
    const node = needNode(context, version);
    const log = logIn();
    await run([...TYPED, ...log]);
    const cable = await ptyPair(context);
    const meter = spawn(node, [builtCommand, 'simulate', '--port', cable.meterPath, '--hz', '47.3']);
    onTestFinished(() => void meter.kill());
    const { status, stdout, stderr } = runOn(node, [
      'measure',
      ...CONVEYOR,
      '--port',
      cable.hostPath,
      '--json',
      ...log,
    ]);
    expect([status, stderr]).toEqual([0, '']);
    expect(JSON.parse(stdout).tensionN / 446.7).toBeCloseTo(1, 2);
    expect((await run(['log', 'verify', '--json', ...log])).json()).toMatchObject([{ ok: true, records: 2 }]);
  },
);

test.for(WITH_OWN_SQLITE)('Node %s needs no libsql', (version, context) => {
  expect(runOn(needNode(context, version), TYPED, WITHOUT_LIBSQL)).toMatchObject({ status: 0, stderr: '' });
});

test.for(WITH_LIBSQL)(
  'Node %s without libsql says what to install, and still gives the reading',
  (version, context) => {
    expect(runOn(needNode(context, version), TYPED, WITHOUT_LIBSQL)).toMatchObject({
      status: 1,
      stdout: expect.stringContaining('446.7 N'),
      stderr: expect.stringContaining('Install Node 22.13 or later'),
    });
  },
);

test('the demo ends quietly when its log cannot be removed, as with libsql on Windows', (context) => {
  const busy = `const fs = require('node:fs');
    const { rmSync } = fs;
    fs.rmSync = (...args) => { rmSync(...args); throw new Error('EBUSY'); };`;
  const { status, stderr } = runOn(needNode(context, '20.19'), ['demo'], busy);
  expect([status, stderr]).toEqual([0, expect.not.stringContaining('EBUSY')]);
});

test.for(['20.19', '22.13', '24'])("the log's tests pass on Node %s", { timeout: 900_000 }, (version, context) => {
  const vitest = ['node_modules/vitest/vitest.mjs', 'run', '--project', 'product', '--reporter', 'dot'];
  const files = ['test/log/', 'test/e2e/durability', 'test/e2e/log'];
  const { status, stdout, stderr } = spawnSync(needNode(context, version), [...vitest, ...files], { encoding: 'utf8' });
  expect(status, stdout + stderr).toBe(0);
});
