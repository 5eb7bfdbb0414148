import { spawn, spawnSync } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { buildSync } from 'esbuild';
import { beforeAll, describe, expect, it, onTestFinished, type TestContext } from 'vitest';
import { readRecords, saveMeasurement } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { verifyLog } from '../../src/log/store/verify.js';
import { newLogPath } from '../log/log-files.js';
import { inLog, sampleMeasurement } from '../log/samples.js';
import { builtCommand, isolatedEnvironment, run, scratchFolder } from '../support/command.js';
import { needProgram } from '../support/needs.js';

const MEASURE = ['measure', '--hz', '47.3', '--mass', '0.312kg/m', '--span', '400mm', '--json'];
const writerScript = join(dirname(builtCommand), 'writer.js');

beforeAll(() => {
  const options = { bundle: true, packages: 'external', platform: 'node', format: 'esm' } as const;
  buildSync({ ...options, entryPoints: ['test/log/writer.ts'], outfile: writerScript, loader: { '.csv': 'text' } });
});

function startWriter(path: string, count: number) {
  const child = spawn(process.execPath, [writerScript, path, `${count}`], { stdio: ['ignore', 'pipe', 'inherit'] });
  onTestFinished(() => void child.kill('SIGKILL'));
  let printed = '';
  child.stdout.on('data', (text) => {
    printed += text;
  });
  return { child, acknowledged: once(child, 'close').then(() => printed.split('\n').filter(Boolean)) };
}

/** The ids in a log that verifies. */
function idsIn(path: string) {
  return inLog(path, (log) => {
    expect(verifyLog(log).fault).toBeNull();
    return Array.from(readRecords(log), (record) => record.id).sort();
  });
}

it('loses nothing acknowledged to kill -9 in the middle of a save', async () => {
  const path = newLogPath();
  const acknowledged: string[] = [];
  let interruptedSaves = 0;
  for (let round = 0; interruptedSaves < 3; round++) {
    const writer = startWriter(path, Infinity);
    await once(writer.child.stdout, 'data');
    await sleep(round % 7);
    writer.child.kill('SIGKILL');
    acknowledged.push(...(await writer.acknowledged));
    if (existsSync(`${path}-journal`)) interruptedSaves++;
    expect(idsIn(path)).toEqual(expect.arrayContaining(acknowledged));
  }
});

it('keeps one unbroken chain when processes create and write the log at once', async () => {
  const path = newLogPath();
  const writers = [1, 2].map(() => startWriter(path, 40));
  const commands = [1, 2, 3].map(async () => (await run([...MEASURE, '--log', path])).json()[0].id);
  // Until the first save there is no log to verify.
  await Promise.race(writers.map(({ child }) => once(child.stdout, 'data')));
  const checks = [1, 2].map(() => run(['log', 'verify', '--log', path]));
  const acknowledged = (await Promise.all([...writers.map((writer) => writer.acknowledged), ...commands])).flat();
  expect(acknowledged).toHaveLength(83);
  expect(idsIn(path)).toEqual(acknowledged.sort());
  expect(inLog(path, verifyLog).newestHashes).toHaveLength(1);
  expect((await Promise.all(checks)).map(({ stderr }) => stderr)).toEqual(['', '']);
});

describe('under a limit on file size', () => {
  function runLimited(context: TestContext, bytes: number, args: string[]) {
    const script = `ulimit -f ${Math.floor(bytes / 1024)}; exec "$@"`;
    const command = ['-c', script, 'bash', process.execPath, builtCommand, ...args];
    return spawnSync(needProgram(context, 'bash'), command, { encoding: 'utf8', env: isolatedEnvironment() });
  }

  it('says that the measurement was not saved, and leaves the log as it was', (context) => {
    const path = newLogPath();
    const ids = [inLog(path, (log) => saveMeasurement(log, sampleMeasurement()))];
    const { size } = statSync(path);
    const measure = () => runLimited(context, size, [...MEASURE, '--log', path]);
    // A record or two may still fit in the pages that the file has.
    let result = measure();
    for (; result.status === 0; result = measure()) ids.push(JSON.parse(result.stdout).id);
    expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(/disk is full/)]);
    expect(result.stdout).not.toMatch(/"id":"/);
    expect(idsIn(path)).toEqual(ids.sort());
  });

  it('leaves the older report, and no half of the new one', (context) => {
    const [path, out] = [newLogPath(), join(scratchFolder(), 'audit.html')];
    inLog(path, (log) => saveMeasurement(log, sampleMeasurement()));
    writeFileSync(out, 'older');
    const result = runLimited(context, 2048, ['report', '--out', out, '--log', path]);
    expect([result.status, result.stderr]).toEqual([1, expect.stringMatching(/Cannot write .*audit.html/)]);
    expect([readdirSync(dirname(out)), readFileSync(out, 'utf8')]).toEqual([['audit.html'], 'older']);
  });
});

describe('on a small disk of its own', () => {
  function smallDisk(context: TestContext) {
    const folder = scratchFolder();
    const mount = (options: string) => spawnSync('mount', ['-t', 'tmpfs', '-o', options, 'tmpfs', folder]).status;
    if (mount('size=512k') !== 0) context.skip('mounting a tmpfs is not allowed here');
    onTestFinished(() => void spawnSync('umount', ['--lazy', folder]));
    return { folder, mount };
  }

  it('fails cleanly when it is full, and saves on the same handle once there is room', (context) => {
    const { folder } = smallDisk(context);
    writeFileSync(join(folder, 'ballast'), Buffer.alloc(256 * 1024));
    const log = openLog(join(folder, 'audit.sqlite'), { create: true });
    const acknowledged: string[] = [];
    const save = () => acknowledged.push(saveMeasurement(log, sampleMeasurement({ hz: 40 + acknowledged.length })));
    expect(() => Array.from({ length: 200 }, save)).toThrow(/disk is full/);
    expect(idsIn(log.path)).toEqual(acknowledged.toSorted());
    rmSync(join(folder, 'ballast'));
    save();
    expect(idsIn(log.path)).toEqual(acknowledged.toSorted());
    log.close();
  });

  it('reads a log on a read-only disk, and saves on the same handle once it is writable', async (context) => {
    const { folder, mount } = smallDisk(context);
    const path = join(folder, 'audit.sqlite');
    const { id } = (await run([...MEASURE, '--log', path])).json()[0];
    expect(mount('remount,ro')).toBe(0);
    expect((await run(['log', 'list', '--json', '--log', path])).json()).toMatchObject([{ id }]);
    inLog(path, (log) => {
      expect(() => saveMeasurement(log, sampleMeasurement())).toThrow(/read-only/);
      mount('remount,rw');
      saveMeasurement(log, sampleMeasurement());
    });
    expect(idsIn(path)).toHaveLength(2);
  });
});
