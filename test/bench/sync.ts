// How a sync scales from one site to one ten times its size. Needs PostgreSQL's server programs.

import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { saveMeasurement } from '../../src/log/records.js';
import { openLog } from '../../src/log/store/log.js';
import { siteAddress } from '../../src/log/sync/address.js';
import { Site } from '../../src/log/sync/site.js';
import { syncLog } from '../../src/log/sync/sync.js';
import { siteStatuses } from '../../src/workspace/statuses.js';
import { inLog, sampleMeasurement } from '../log/samples.js';
import { startPostgres } from '../support/postgres.js';
import { costOf } from './cost.js';

const SIZES = [10_000, 100_000];
const ROUNDS = 21;
const LIMIT = 1.5;
const BUILD = '.build/bench-sync';
const template = sampleMeasurement();
let serial = 0;

function addRecords(path: string, count: number) {
  const save = (log) => saveMeasurement(log, { ...template, tag: `D-${serial++ % 500}` });
  inLog(path, (log) => log.write(() => Array.from({ length: count }, () => save(log))));
}

/** From connecting to closing, without Node's start-up, which would flatter the ratio. */
async function msToSendTen({ path, url }) {
  addRecords(path, 10);
  const startMs = performance.now();
  const [site, log] = [await Site.open(siteAddress(url, {})), openLog(path, { create: false })];
  const { sent } = await syncLog(log, site, { statusesOf: (tags) => siteStatuses(log, tags, {}) });
  for (const side of [site, log]) side.close();
  if (sent !== 10) throw new Error(`${sent} were sent`);
  return performance.now() - startMs;
}

function compare(name: string, figures: number[], isLimited = true) {
  const ratio = figures[1]! / figures[0]!;
  const isOver = isLimited && ratio > LIMIT;
  console.log(`${name.padEnd(34)}${[...figures, ratio].map((each) => each.toFixed(2).padStart(10)).join('')}`);
  if (isOver) console.log(`  OVER ${LIMIT}`);
  if (isOver) process.exitCode = 1;
}

const folder = mkdtempSync(join(tmpdir(), 'beltsonic-bench-'));
const postgres = await startPostgres();
try {
  execFileSync(process.execPath, ['scripts/build.js', BUILD]);
  console.log(`${cpus()[0]?.model}, Node ${process.version}; ${SIZES.join(' and ')} records, and their ratio`);
  const sites = [];
  for (const size of SIZES) {
    sites.push({ path: join(folder, `${size}.sqlite`), url: (await postgres.newDatabase()).url });
    addRecords(sites.at(-1)!.path, size);
  }
  for (const [way, suffix] of Object.entries({ up: '', down: '.new' })) {
    const costs = sites.map(({ path, url }) => costOf(BUILD, ['log', 'sync', url, '--log', path + suffix]));
    const each = (figure) => costs.map((cost) => cost[figure]);
    compare(`first sync ${way}, processor s`, each('seconds'), false);
    compare(`first sync ${way}, peak MiB`, each('mebibytes'));
  }
  // The sizes take turns, so that a busy machine slows both alike.
  const times = sites.map((): number[] => []);
  for (let round = 0; round < ROUNDS; round++) {
    for (const [index, site] of sites.entries()) times[index]!.push(await msToSendTen(site));
  }
  const medians = times.map((each) => each.sort((a, b) => a - b)[ROUNDS >> 1]!);
  compare('send ten records, ms', medians);
} finally {
  await postgres.stop();
  for (const path of [folder, BUILD]) rmSync(path, { recursive: true, force: true });
}
