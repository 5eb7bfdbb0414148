// The report of a large plant: its size and time, with few exceptions and with nothing but exceptions.
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, statSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join } from 'node:path';
import { inLog } from '../log/samples.js';
import { fillLargePlant } from '../report/sample-plant.js';
import { costOf } from './cost.js';

const BUILD = '.build/bench-report';
const DRIVES = 5000;
const MOST_MEGABYTES = 5;
const PLANTS = [
  { visits: 4, troubledShare: 0.1 },
  { visits: 4, troubledShare: 1 },
  { visits: 20, troubledShare: 0.1 },
];

const folder = mkdtempSync(join(tmpdir(), 'beltsonic-bench-'));
try {
  execFileSync(process.execPath, ['scripts/build.js', BUILD]);
  console.log(`${cpus()[0]?.model}, Node ${process.version}, ${DRIVES} drives`);
  for (const [index, plant] of PLANTS.entries()) {
    const [path, page] = [join(folder, `${index}.sqlite`), join(folder, 'audit.html')];
    inLog(path, (log) => fillLargePlant(log, { drives: DRIVES, ...plant }));
    const startMs = performance.now();
    const { seconds, mebibytes, stdout } = costOf(BUILD, ['report', '--out', page, '--json', '--log', path]);
    const elapsedS = (performance.now() - startMs) / 1000;
    const megabytes = statSync(page).size / 1e6;
    const isWithin = megabytes < MOST_MEGABYTES;
    console.log(
      `${DRIVES * plant.visits} records, ${JSON.parse(stdout).exceptions} exceptions: ${megabytes.toFixed(2)} MB, ` +
        `${elapsedS.toFixed(1)} s, ${seconds.toFixed(1)} processor s, peak ${mebibytes.toFixed(0)} MiB${isWithin ? '' : '  OVER'}`,
    );
    if (!isWithin) process.exitCode = 1;
    rmSync(path);
  }
} finally {
  for (const path of [folder, BUILD]) rmSync(path, { recursive: true, force: true });
}
