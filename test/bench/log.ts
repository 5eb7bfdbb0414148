// How saving, a drive's history, export and verify scale from one plant to one ten times its size.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { saveMeasurement } from '../../src/log/records.js';
import { type Log, openLog } from '../../src/log/store/log.js';
import { findDrive } from '../../src/workspace/drives.js';
import { inLog, sampleDrive, sampleMeasurement } from '../log/samples.js';
import { addDrive } from '../support/register.js';
import { costOf } from './cost.js';

const SIZES = [
  { drives: 500, records: 10_000 },
  { drives: 5000, records: 100_000 },
];

const BUILD = '.build/bench-log';
const template = sampleMeasurement();
let serial = 0;

function nextMeasurement(drives: number) {
  serial++;
  // Identical rings would be stored only once.
  const samples = template.belts[0]!.asLeft.plucks[0]!.ring!.samples;
  samples.set([(serial % 1000) / 2000, Math.floor(serial / 1000) / 2000]);
  const takenAt = new Date(Date.UTC(2020, 0) + serial * 600_000).toISOString().replace('Z', '+00:00');
  return { ...template, takenAt, tag: `D-${serial % drives}` };
}

function fill(log: Log, { drives, records }: (typeof SIZES)[number]) {
  log.write(() => {
    for (let index = 0; index < drives; index++) addDrive(log, sampleDrive(`D-${index}`));
    for (let index = 0; index < records; index++) saveMeasurement(log, nextMeasurement(drives));
  });
}

/** The median milliseconds at each size. The sizes take turns, so that a busy machine slows both alike. */
function medianMs(paths: string[], work: (log: Log) => unknown) {
  const times = paths.map((): number[] => []);
  for (let round = 0; round < 101; round++) {
    for (const [index, path] of paths.entries()) {
      const startMs = performance.now();
      const log = openLog(path, { create: false });
      work(log);
      log.close();
      times[index]!.push(performance.now() - startMs);
    }
  }
  return times.map((each) => each.sort((a, b) => a - b)[50]!);
}

function printRow(name: string, [small = 0, large = 0]: number[], limit?: number) {
  const ratio = large / small;
  const outcome = limit && (ratio <= limit ? `within ${limit}` : `OVER ${limit}`);
  const figures = [small, large, ratio].map((figure) => figure.toFixed(2).padStart(10));
  console.log(`${name.padEnd(30)}${figures.join('')}  ${outcome ?? ''}`);
  if (limit && ratio > limit) process.exitCode = 1;
}

const folder = mkdtempSync(join(tmpdir(), 'beltsonic-bench-'));
try {
  execFileSync(process.execPath, ['scripts/build.js', BUILD]);
  const paths = SIZES.map(({ records }) => join(folder, `${records}.sqlite`));
  for (const [index, path] of paths.entries()) inLog(path, (log) => fill(log, SIZES[index]!));
  console.log(`${cpus()[0]?.model}, Node ${process.version}`);
  console.log(
    'records'.padEnd(30) +
      [...SIZES.map(({ records }) => `${records}`), 'ratio'].map((text) => text.padStart(10)).join(''),
  );
  const sizes = paths.map((path) => statSync(path).size / 2 ** 20);
  const saving = medianMs(paths, (log) => saveMeasurement(log, { ...nextMeasurement(500), tag: 'D-2' }));
  const history = medianMs(paths, (log) => findDrive(log, 'D-1'));
  printRow('file, MiB', sizes);
  printRow('open and save, ms', saving, 1.5);
  printRow("open a drive's history, ms", history, 1.5);
  const exports = ['csv', 'xlsx', 'json'].map((type) => [
    `export ${type}`,
    'export',
    '--out',
    join(folder, `out.${type}`),
  ]);
  for (const [name, ...args] of [['verify', 'verify'], ...exports]) {
    const costs = paths.map((path) => costOf(BUILD, ['log', ...args, '--log', path]));
    const [seconds, mebibytes] = [costs.map((cost) => cost.seconds), costs.map((cost) => cost.mebibytes)];
    printRow(`${name}, processor s`, seconds, 10);
    printRow(`${name}, peak MiB`, mebibytes, name === 'export xlsx' ? undefined : 1.5);
  }
} finally {
  for (const path of [folder, BUILD]) rmSync(path, { recursive: true, force: true });
}
