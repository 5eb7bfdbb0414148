// The commands in a plant of 300 drives and of 3,000, beside an earlier commit. Needs Linux, tmux and PostgreSQL's server
// programs. Each figure is the command's own processor time, so that a busy machine changes it little.

import { execFileSync, execSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { copyFileSync, mkdirSync, mkdtempSync, readFileSync, rmSync, symlinkSync } from 'node:fs';
import { cpus, tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { startPostgres } from '../support/postgres.js';
import { costOf } from './cost.js';

/** Version 0.2.0. Its own code makes the plants, so both sides start from the same entries. */
const EARLIER = '932a401';
const SIZES = process.argv[2]?.split(',').map(Number) ?? [300, 3000];
const folder = mkdtempSync(join(tmpdir(), 'beltsonic-bench-'));
const [tree, BUILD] = [join(folder, 'earlier'), '.build/bench-plant'];
const builds = [join(tree, 'dist'), resolve(BUILD)];
const env = { ...process.env, XDG_DATA_HOME: folder, LC_ALL: 'C.UTF-8' };
const earlier = (path: string) => import(join(tree, path));

/** One plant whose records came from the terminal, and one where they came from phones and the fifth round came last. */
async function makePlants(drives: number) {
  const [{ inLog }, { fillEverydayPlant }, { outboxRecord }, { receiveOutbox }, { appendEntry, readEntries }] =
    await Promise.all(
      [
        'test/log/samples.ts',
        'test/report/sample-plant.ts',
        'src/log/outbox/record.ts',
        'src/log/outbox/receive.ts',
        'src/log/store/entries.ts',
      ].map(earlier),
    );
  const [ofTerminal, ofPhones] = ['terminal', 'phones'].map((name) => join(folder, `${name}-${drives}.sqlite`));
  const [revisions, records] = inLog(ofTerminal, (log) => {
    fillEverydayPlant(log, drives);
    return ['drive', 'measurement'].map((kind) => Array.from(readEntries(log, kind), ({ data }) => data));
  });
  records.sort((a, b) => Date.parse(a.takenAt) - Date.parse(b.takenAt));
  inLog(ofPhones, (log) => {
    log.write(() => revisions.map((data) => appendEntry(log, { kind: 'drive', data })));
    for (const round of [0, 1, 2, 3, 5, 6, 7, 8, 9, 4]) {
      receiveOutbox(
        log,
        JSON.parse(JSON.stringify(records.slice(round * drives, (round + 1) * drives).map(outboxRecord))),
      );
    }
  });
  return { ofTerminal, ofPhones };
}

/** The processor time of a process and its threads, in seconds. */
function processorTimeOf(pid: string | number) {
  const ticks = readFileSync(`/proc/${pid}/stat`, 'utf8').split(' ').slice(13, 15);
  return (Number(ticks[0]) + Number(ticks[1])) / 100;
}

async function timeAudit(build: string, log: string) {
  const tmux = (...words: string[]) =>
    execFileSync('tmux', ['-u', '-S', join(folder, 'socket'), ...words], { env, encoding: 'utf8' });
  const shows = async (wanted: RegExp) => {
    for (const untilMs = Date.now() + 120_000; !wanted.test(tmux('capture-pane', '-p')); await sleep(20)) {
      if (Date.now() > untilMs) throw new Error(`${wanted} is not in:\n${tmux('capture-pane', '-p')}`);
    }
    return processorTimeOf(tmux('display-message', '-p', '#{pane_pid}').trim());
  };
  tmux(
    'new-session',
    '-d',
    '-x',
    '80',
    '-y',
    '24',
    process.execPath,
    `${build}/beltsonic.cjs`,
    'audit',
    '--restart',
    '--log',
    log,
  );
  try {
    // The dashboard first asks for the meter, and the last choice is typed readings.
    await shows(/type/i);
    tmux('send-keys', 'End', 'Enter');
    const start = await shows(/AHU-\d+[\s\S]*AHU-\d+/);
    let saving = 0;
    for (let drive = 0; drive < 5; drive++) {
      tmux('send-keys', 'Enter');
      await shows(/typed readings/);
      tmux('send-keys', 'n');
      await sleep(200);
      tmux('send-keys', 'Seen', 'Enter');
      const before = await shows(/Note: Seen/);
      tmux('send-keys', 'Enter');
      saving += (await shows(/AHU-\d+[\s\S]*AHU-\d+[\s\S]*AHU-\d+/)) - before;
    }
    return { 'audit, until its dashboard shows': start, 'audit, after a save': saving / 5 };
  } finally {
    tmux('kill-server');
    await sleep(200);
  }
}

async function timePhonesList(build: string, log: string, addRecord: () => void) {
  const server = spawn(process.execPath, [`${build}/beltsonic.cjs`, 'web', '--port', '0', '--json', '--log', log], {
    env,
  });
  try {
    const url = new URL(JSON.parse(String((await once(server.stdout, 'data'))[0])).url);
    const headers = { authorization: `Bearer ${url.searchParams.get('token')}` };
    const fetchList = async () => (await fetch(new URL('api/drives', url), { headers })).text();
    await fetchList();
    addRecord();
    const before = processorTimeOf(server.pid);
    await fetchList();
    return processorTimeOf(server.pid) - before;
  } finally {
    server.kill();
  }
}

async function timeTasks(build: string, plants, postgres) {
  const [log, ofPhones, merged] = ['log', 'phones', 'merged'].map((name) => join(folder, `${name}.sqlite`));
  copyFileSync(plants.ofTerminal, log);
  copyFileSync(plants.ofPhones, ofPhones);
  rmSync(merged, { force: true });
  const seconds = (line: string, path = log) => costOf(build, [...line.split(' '), '--log', path]).seconds;
  const median = (line: string) => [1, 2, 3, 4, 5].map(() => seconds(line)).sort()[2];
  const addRecord = (path = log) => seconds('measure AHU-1 --finding oil', path);
  const listAfterRecord = (path: string) => [
    addRecord(path),
    seconds('drives list', path),
    addRecord(path),
    seconds('drives list', path),
  ];
  const [upgrade, firstList, , list] = listAfterRecord(log);
  const hz = JSON.parse(costOf(build, ['target', 'AHU-1', '--json', '--log', log]).stdout).target.nominalHz.toFixed(1);
  return {
    'drives list, after one new record': list,
    'the same, of phones with a late round': listAfterRecord(ofPhones)[3],
    "the phone's list, after one new record": await timePhonesList(build, log, addRecord),
    ...(await timeAudit(build, log)),
    report: seconds(`report --out ${folder}/report.html`),
    'measure TAG --hz': median(`measure AHU-1 --hz ${hz}`),
    'a merge of the whole plant': seconds(`log merge ${log}`, merged),
    'a first sync': seconds(`log sync ${(await postgres.newDatabase()).url}`),
    'the first save, with any upgrade': upgrade,
    'the first list after it': firstList,
    ...Object.fromEntries(
      ['drives show AHU-1', 'drives spares', 'drives edit AHU-1 --location Yard', 'log list', 'log verify'].map(
        (line) => [line, seconds(line)],
      ),
    ),
    ...Object.fromEntries(
      [
        'drives export --out x.xlsx',
        'drives export --out x.json',
        'drives sheet --out x.html',
        'labels --url https://example.com/ --out x.html',
        'log export --out x.csv',
      ].map((line) => [line.replace(/--url \S+ /, ''), seconds(line.replace(' x.', ` ${folder}/x.`))]),
    ),
  };
}

/** How many times faster each task must be in the largest plant. */
const GOALS = {
  'drives list, after one new record': 5,
  "the phone's list, after one new record": 5,
  'audit, until its dashboard shows': 8,
  report: 2,
  'measure TAG --hz': 1 / 1.2,
  'a merge of the whole plant': 1 / 1.2,
  'a first sync': 1 / 1.2,
};

const postgres = await startPostgres();
try {
  mkdirSync(tree);
  execSync(`git archive ${EARLIER} | tar -x -C "${tree}"`);
  symlinkSync(resolve('node_modules'), join(tree, 'node_modules'));
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: tree });
  execFileSync(process.execPath, ['scripts/build.js', BUILD]);
  const columns = [];
  for (const size of SIZES) {
    const plants = await makePlants(size);
    for (const build of builds) columns.push(await timeTasks(build, plants, postgres));
  }
  const row = (name: string, cells: string[]) =>
    console.log(name.padEnd(40) + cells.map((cell) => cell.padStart(13)).join(''));
  console.log(`${cpus()[0]?.model}, Node ${process.version}`);
  row('processor seconds', [...SIZES.flatMap((size) => [`${size} earlier`, `${size} now`]), 'times faster']);
  const [before, now] = columns.slice(-2);
  const misses = [];
  for (const task of Object.keys(now)) {
    row(
      task,
      [...columns.map((column) => column[task]), before[task] / now[task]].map((figure) => figure.toFixed(2)),
    );
    if (before[task] / now[task] < (GOALS[task] ?? 0)) misses.push(task);
  }
  if (now['audit, after a save'] > 1.5 * columns[1]['audit, after a save']) misses.push('audit, after a save');
  if (now['the same, of phones with a late round'] > 1.5 * now['drives list, after one new record'])
    misses.push("phones' records");
  for (const task of misses) console.log(`MISSED: ${task}`);
  process.exitCode = Math.min(1, misses.length);
} finally {
  await postgres.stop();
  for (const path of [folder, BUILD]) rmSync(path, { recursive: true, force: true });
}
